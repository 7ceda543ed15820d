"""Small Open-PSA files for tests, and SCRAM's answers for them."""

import shutil
import subprocess
from xml.etree import ElementTree

import pytest

needs_scram = pytest.mark.skipif(not shutil.which("scram"), reason="SCRAM is not installed")
TIME = "<system-mission-time/>"


def tag(name, *inside, **attributes):
    """An element. A number inside becomes a <float>."""
    parts = (each if isinstance(each, str) else f'<float value="{each!r}"/>' for each in inside)
    listed = "".join(f' {key}="{value}"' for key, value in attributes.items())
    return f"<{name}{listed}>{''.join(parts)}</{name}>"


def refs(*names):
    return "".join(f'<event name="{name}"/>' for name in names)


def define(kind, name, *inside, **attributes):
    return tag(f"define-{kind}", *inside, **attributes).replace(">", f' name="{name}">', 1)


def events(**values):
    return "".join(define("basic-event", name, value) for name, value in values.items())


def write(folder, *definitions, name="tree.xml"):
    """A file whose nth definition is on line n + 1."""
    lines = ['<opsa-mef><define-fault-tree name="T">', *definitions]
    path = folder / name
    path.write_text("\n".join([*lines, "</define-fault-tree></opsa-mef>"]), encoding="utf-8")
    return path


def scram(path, *options):
    """The report, and each top gate's probability."""
    command = ["scram", "--bdd", "--probability", "true", "--ccf", "true", *options, path]
    run = subprocess.run(command, capture_output=True, timeout=60, check=False)
    assert run.returncode == 0, run.stderr
    report = ElementTree.fromstring(run.stdout)
    tops = report.iter("sum-of-products")
    return report, {top.get("name"): float(top.get("probability")) for top in tops}

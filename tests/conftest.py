"""Fixtures for all tests."""

import json
import shutil
import subprocess
from dataclasses import dataclass
from pathlib import Path

import pytest
from hypothesis import HealthCheck, settings

from bowtie_cli.main import main

settings.register_profile(
    "seeded",
    derandomize=True,
    database=None,
    deadline=None,
    max_examples=40,
    suppress_health_check=[HealthCheck.too_slow, HealthCheck.function_scoped_fixture],
)
settings.load_profile("seeded")


@dataclass
class Run:
    code: int
    out: str
    err: str

    @property
    def json(self):
        assert self.code == 0, self.err
        return json.loads(self.out)


@pytest.fixture
def cli(capsys):
    """Run the `bowtie` command in this process."""

    def run(*arguments):
        capsys.readouterr()
        code = main([str(argument) for argument in arguments])
        return Run(code, *capsys.readouterr())

    return run


@pytest.fixture(scope="session")
def shared():
    """Reference cases and other people's data, which live beside the checkout if at all."""
    folder = Path(__file__).resolve().parents[2] / "shared"
    if not folder.is_dir():
        pytest.skip("no reference data beside the checkout")
    return folder


@pytest.fixture(scope="session")
def libreoffice(tmp_path_factory):
    """Open files in LibreOffice and save them with another extension, in one start."""
    program = shutil.which("soffice")
    if program is None:
        pytest.skip("LibreOffice is not installed")
    profile = tmp_path_factory.mktemp("libreoffice-profile").as_uri()

    def resave(files, extension):
        folder = tmp_path_factory.mktemp("resaved")
        options = [f"-env:UserInstallation={profile}", "--headless", "--convert-to", extension]
        subprocess.run(
            [program, *options, "--outdir", folder, *files],
            check=True,
            capture_output=True,
            timeout=240,
        )
        return [folder / f"{Path(file).stem}.{extension}" for file in files]

    return resave

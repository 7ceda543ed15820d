"""A report as one HTML file that needs no network."""

from functools import cache
from html import escape
from pathlib import Path
from typing import Any

from jinja2 import Environment, FileSystemLoader, StrictUndefined

from reports.document.blocks import Report
from reports.document.layout import POWER, lay_out
from reports.document.palette import COLOURS


def html_text(report: Report, *, template: str = "document/page.html", **more: Any) -> str:
    """The page. Another `template` may extend the plain one, and is given `more`."""
    return _templates().get_template(template).render(lay_out(report) | COLOURS | more)


@cache
def _templates() -> Environment:
    templates = Environment(
        loader=FileSystemLoader(Path(__file__).parents[1]),
        autoescape=True,
        undefined=StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
    )
    templates.filters["escaped"] = _escaped
    return templates


def _escaped(text: str) -> str:
    """Escaped, with each number kept on one line."""
    return POWER.sub(r'<span class="whole">\g<0></span>', escape(text))

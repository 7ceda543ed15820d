"""The one style of all plots, and how a plot becomes SVG."""

import functools
import io
import math
import textwrap
import warnings
from collections.abc import Callable
from typing import TYPE_CHECKING, Any, ParamSpec

from reports.document.layout import TEXT_WIDTH_MM, printable
from reports.document.palette import INK, MUTED, RULE, SERIES

if TYPE_CHECKING:
    from matplotlib.axis import Axis
    from matplotlib.figure import Figure

Arguments = ParamSpec("Arguments")

_SUPERSCRIPT = str.maketrans("-0123456789", "⁻⁰¹²³⁴⁵⁶⁷⁸⁹")
_STYLE: dict[Any, Any] = {
    # Verdana has the widths of DejaVu Sans, and stands in for it in a browser.
    "font.family": "sans-serif",
    "font.sans-serif": ["DejaVu Sans", "Verdana"],
    "font.size": 7.5,
    "text.color": INK,
    "text.parse_math": False,
    "axes.prop_cycle": f"cycler(color={list(SERIES)})",
    "axes.edgecolor": MUTED,
    "axes.labelcolor": INK,
    "axes.linewidth": 0.6,
    "axes.titlesize": 7.5,
    "axes.titlelocation": "left",
    "axes.axisbelow": True,
    "axes.spines.top": False,
    "axes.spines.right": False,
    "grid.color": RULE,
    "grid.linewidth": 0.4,
    "lines.linewidth": 1.3,
    "lines.markersize": 4,
    "legend.frameon": False,
    "xtick.color": MUTED,
    "ytick.color": MUTED,
    "xtick.labelcolor": INK,
    "ytick.labelcolor": INK,
    "xtick.major.width": 0.6,
    "ytick.major.width": 0.6,
    "savefig.dpi": 200,
    "svg.fonttype": "none",
    "svg.hashsalt": "bowtie",
}


def plot(draw: Callable[Arguments, "Figure"]) -> Callable[Arguments, str]:
    """Decorates a function that draws on a `canvas`: it then runs in the style, and returns SVG."""

    @functools.wraps(draw)
    def svg(*args: Arguments.args, **kwargs: Arguments.kwargs) -> str:
        import matplotlib.style

        text = io.StringIO()
        with matplotlib.style.context(["default", _STYLE]), warnings.catch_warnings():
            # The text stays text, so the viewer may well have the glyph.
            warnings.filterwarnings("ignore", "Glyph .* missing from")
            unsigned = dict.fromkeys(("Date", "Creator", "Format", "Type"))
            draw(*args, **kwargs).savefig(text, format="svg", metadata=unsigned)
        return text.getvalue()

    return svg


def canvas(height: float, width: float = TEXT_WIDTH_MM) -> "Figure":
    """An empty figure, sized in millimetres as it will be printed."""
    from matplotlib.figure import Figure

    return Figure(figsize=(width / 25.4, height / 25.4), layout="constrained")


def label(text: str, width: int = 40, lines: int = 2) -> str:
    """A user's text, wrapped and cut to fit beside an axis.

    >>> label("Loss of well integrity through corrosion", 16)
    'Loss of well\\nintegrity…'
    """
    return "\n".join(textwrap.wrap(printable(text), width, max_lines=lines, placeholder="…"))


def powers_of_ten(axis: "Axis") -> None:
    """Label a logarithmic axis. Matplotlib's own labels need the mathematics that is turned off."""
    from matplotlib.ticker import NullFormatter

    axis.set_major_formatter(lambda value, _: power_of_ten(value))
    axis.set_minor_formatter(NullFormatter())


def power_of_ten(value: float) -> str:
    """
    >>> power_of_ten(1e-5), power_of_ten(10)
    ('10⁻⁵', '10')
    """
    exponent = round(math.log10(value))
    return f"{value:g}" if 0 <= exponent <= 2 else "10" + str(exponent).translate(_SUPERSCRIPT)

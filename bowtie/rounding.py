"""Numbers as text, rounded to what is known."""

from fuzzy import TFN


def rounded(value: float, digits: int = 2) -> str:
    """A number to a few significant digits, in the form that Excel also reads.

    >>> [rounded(value) for value in (0, 0.0000123, 0.0456, 1, 1234)]
    ['0', '1.2e-5', '0.046', '1', '1200']
    """
    value = float(f"{value:.{digits}g}")
    if value == 0 or 0.01 <= abs(value) < 1e5:
        return f"{value:g}"
    mantissa, exponent = f"{value:.{digits - 1}e}".split("e")
    return f"{mantissa}e{int(exponent)}"


def rounded_range(number: TFN, digits: int = 2) -> str:
    """The peak, followed by the ends if they differ.

    >>> rounded_range(TFN(0.001, 0.02, 0.3))
    '0.02 (1.0e-3 to 0.3)'
    """
    lower, peak, upper = (rounded(vertex, digits) for vertex in number)
    return peak if lower == upper else f"{peak} ({lower} to {upper})"


def counted(count: int, noun: str) -> str:
    """
    >>> counted(1, "threat"), counted(2000, "threat")
    ('1 threat', '2,000 threats')
    """
    return f"{count:,} {noun}{'s' * (count != 1)}"

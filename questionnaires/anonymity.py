"""Takes the experts' names and codes out of what the rest of the panel will read."""

import re
import unicodedata
from collections.abc import Callable, Iterable

from bowtie.study import Study

HIDDEN = "[name]"
_ADDRESS = r"(?<![\w.+-])[\w.+-]+@[\w-]+(?:\.[\w-]+)+"
_NOT_NAMES = {
    "prof",
    "professor",
    "doctor",
    "dipl",
    "ing",
    "phd",
    "mrs",
    "van",
    "von",
    "der",
    "the",
}
_NOT_NAMES |= {"dr", "mr", "ms", "de", "den", "expert", "simulated"}
_LEAD = r"(?i:expert|panellist|panelist|rater)\s+"


def anonymiser(study: Study, codes: Iterable[str] = ()) -> Callable[[str], str]:
    """A function that hides e-mail addresses, codes, and names or their parts.

    A code that could be an ordinary word or number, such as A or 3, is hidden only after
    "expert" or as a signature. No pattern can hide "as the only geologist here", so the
    facilitator may also edit each comment.
    """
    experts = study.content.experts
    exact, any_case = set(), set()
    for code in {*experts, *codes}:
        if code.isdigit() or (code.isalpha() and len(code) < 3):
            exact |= {_LEAD + re.escape(code), rf"(?<=[.!?] [-–] ){re.escape(code)}$"}
        else:
            any_case.add(re.escape(code))
    for name in (expert.name for expert in experts.values() if expert.name):
        for spelling in {name, _without_accents(name)}:
            any_case.add(r"\s+".join(map(re.escape, spelling.split())))
            for part in re.findall(r"[^\W\d_]{2,}", spelling):
                if part.lower() not in _NOT_NAMES:
                    # "li" or "will" may be words; "Li" and "Will" are taken for names.
                    (any_case if len(part) > 4 else exact).update({part.title(), part.upper()})
    patterns = [*exact, *(f"(?i:{pattern})" for pattern in any_case)]
    longest_first = sorted(patterns, key=lambda pattern: (-len(pattern), pattern))
    pattern = re.compile(rf"{_ADDRESS}|(?<!\w)(?:{'|'.join(longest_first) or '(?!)'})(?!\w)")
    return lambda text: pattern.sub(HIDDEN, unicodedata.normalize("NFC", text))


def _without_accents(text: str) -> str:
    return "".join(c for c in unicodedata.normalize("NFKD", text) if not unicodedata.combining(c))

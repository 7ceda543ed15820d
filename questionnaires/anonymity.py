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
_WRITTEN_OUT = str.maketrans(
    {"ä": "ae", "ö": "oe", "ü": "ue", "ø": "oe", "å": "aa", "æ": "ae", "ß": "ss"}
    | {"Ä": "Ae", "Ö": "Oe", "Ü": "Ue", "Ø": "Oe", "Å": "Aa", "Æ": "Ae"}
)
_LEAD = r"(?i:expert|panellist|panelist|rater)\s+"


def anonymiser(study: Study, codes: Iterable[str] = ()) -> Callable[[str], str]:
    """A function that hides e-mail addresses, codes, and names or their parts.

    A code that could be an ordinary word or number, such as A, 3 or H2, is hidden only after
    "expert" or as a signature. No pattern can hide "as the only geologist here", so the
    facilitator may also edit each comment.
    """
    experts = study.content.experts
    wording = " ".join(
        [study.content.hazard, study.content.top_event, *map(study.name, study.graph)]
    )
    vocabulary = {_singular(word) for word in re.findall(r"\w+", wording)}
    exact, any_case = set(), set()
    for code in {*experts, *codes}:
        if code.isdigit() or (code.isalpha() and len(code) < 3) or _singular(code) in vocabulary:
            exact |= {_LEAD + re.escape(code), rf"(?<=[.!?] [-–] ){re.escape(code)}$"}
        else:
            any_case.add(re.escape(code))
    for name in (expert.name for expert in experts.values() if expert.name):
        for spelling in {name, _without_accents(name), name.translate(_WRITTEN_OUT)}:
            any_case.add(r"\s+".join(map(re.escape, spelling.split())))
            for part in re.findall(r"[^\W\d_]{2,}", spelling):
                if part.lower() not in _NOT_NAMES:
                    # "will" and "wells" may be words; "Will" and "Wells" are taken for names.
                    is_word = len(part) <= 4 or _singular(part) in vocabulary
                    (exact if is_word else any_case).update({part, part.title(), part.upper()})
    patterns = [*exact, *(f"(?i:{pattern})" for pattern in any_case)]
    longest_first = sorted(patterns, key=lambda pattern: (-len(pattern), pattern))
    pattern = re.compile(rf"{_ADDRESS}|(?<!\w)(?:{'|'.join(longest_first) or '(?!)'})(?!\w)")
    return lambda text: pattern.sub(HIDDEN, unicodedata.normalize("NFC", text))


def _singular(word: str) -> str:
    return word.lower().removesuffix("s")


def _without_accents(text: str) -> str:
    return "".join(c for c in unicodedata.normalize("NFKD", text) if not unicodedata.combining(c))

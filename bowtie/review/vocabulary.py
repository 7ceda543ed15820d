"""What the words in a table of records mean: the standard ones, and the study's own."""

from collections import Counter
from fnmatch import fnmatchcase

from bowtie.errors import did_you_mean
from bowtie.review.references import code_key
from bowtie.schema.review import KINDS
from bowtie.study import Study

BLANK = "blank"
"""How the study's mapping names an empty cell."""

_KINDS = {kind: kind for kind in KINDS} | {"proof test": "test", "function test": "test"}
_RESULTS = {
    **dict.fromkeys(("pass", "passed", "ok"), "pass"),
    **dict.fromkeys(("fail", "failed", "not ok", "nok"), "fail"),
}
_MOST_SUGGESTIONS = 200  # each one compares with every id


class Vocabulary:
    """Case and spacing never matter. A word that it does not know gives None."""

    def __init__(self, study: Study) -> None:
        settings, barriers = study.content.review, study.content.barriers
        default = {BLANK: settings.default_kind} if settings.default_kind else {}
        self._kinds = _KINDS | default | {code_key(k): v for k, v in settings.kinds.items()}
        self._results = _RESULTS | {code_key(k): v for k, v in settings.results.items()}
        self._barriers = Names({name: barrier.name for name, barrier in barriers.items()})
        self._tags = {code_key(tag): names for tag, names in settings.tags.items()}
        # The longest pattern is the most particular one. Only * is special in it.
        self._patterns = [
            (tag.replace("[", "[[]").replace("?", "[?]"), self._tags[tag])
            for tag in sorted(self._tags, key=len, reverse=True)
            if "*" in tag
        ]
        self._bare_tags = {_bare(tag): tag for tag in settings.tags}
        self._bare_patterns = [tag for tag in self._bare_tags if "*" in tag and tag.strip("*")]
        self._spellings = {code_key(tag): tag for tag in (*settings.retired_tags, *settings.tags)}
        self._known = [*barriers, *settings.tags]
        self._suggestions: dict[str, str] = {}

    def kind(self, code: str) -> str | None:
        return self._kinds.get(code_key(code) or BLANK)

    def result(self, code: str) -> str | None:
        return self._results.get(code_key(code) or BLANK)

    def barrier(self, text: str) -> str | None:
        """The id of the barrier that has this id or name."""
        return self._barriers.get(text)

    def barriers_of(self, tag: str) -> tuple[str, ...]:
        """The barriers that the study gives a tag to."""
        key = code_key(tag)
        if not key or key in self._tags:
            return self._tags.get(key, ())
        return next((names for pattern, names in self._patterns if fnmatchcase(key, pattern)), ())

    def tag(self, text: str) -> str:
        """One spelling for each tag: the study's, or else the first that was read."""
        return self._spellings.setdefault(code_key(text), text)

    def suggestion(self, text: str) -> str:
        """First, a tag that differs only in its spaces, dashes and other signs."""
        bare = _bare(text)
        bare = next((each for each in self._bare_patterns if fnmatchcase(bare, each)), bare)
        if bare and bare in self._bare_tags:
            return f'Did you mean "{self._bare_tags[bare]}"?'
        if text not in self._suggestions and len(self._suggestions) < _MOST_SUGGESTIONS:
            self._suggestions[text] = did_you_mean(text, self._known)
        return self._suggestions.get(text, "")


def _bare(tag: str) -> str:
    return "".join(sign for sign in code_key(tag) if sign.isalnum() or sign == "*")


class Names:
    """Finds an element by its id, or by an id or name that only it has in any spelling."""

    def __init__(self, names: dict[str, str]) -> None:
        self._ids = names.keys()
        self._loosely: dict[str, str] = {}
        for words in (names, {name: name for name in names}):
            keys = {name: code_key(word) for name, word in words.items() if word}
            count = Counter(keys.values())
            self._loosely |= {key: name for name, key in keys.items() if count[key] == 1}

    def get(self, text: str) -> str | None:
        return text if text in self._ids else self._loosely.get(code_key(text))

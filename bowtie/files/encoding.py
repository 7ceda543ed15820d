"""Bytes into text, in whichever encoding an editor or a spreadsheet chose."""

import codecs
import re

from bowtie.errors import InputError

# UTF-32 comes first because its little-endian mark begins with UTF-16's.
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8-sig"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_LATIN_CODE_PAGES = ("cp1252", "cp1250", "cp850")
_OTHER_CODE_PAGES = ["cp1251", "cp1253", "cp1255", "cp1256", "cp932", "cp949", "cp950", "gb18030"]
# What text looks like in the wrong code page: a sign inside a word, a run of special
# letters and signs, or a byte that has no meaning.
_GARBLED = re.compile(
    r"[A-Za-z][¡-¦¨-¬¯±³¶¸-¿ƒ„†‡‰‹›][a-z]|¨[^\0-\x7f]|[À-ž]{5}|[\x80-\x9f─-■\ufffd]"
    r"|[À-ž][¡-¿][¡-ž]{3}|[¡-¿][À-ž][¡-ž]{3}|([ƒâ])[@-~]\1[@-Z]"
)
_OTHER_SCRIPT_IN_A_WORD = re.compile(r"[A-Za-z]{2}[\u0370-\u1dff\u3000-\uffff]{1,2}[a-z]{2}")
_UTF8_IN_A_WORD = re.compile(r"[A-Za-z][À-ÿ]|[À-ÿ][a-z]")


def decode(content: bytes, place: object) -> str:
    """The text of a file, without its byte-order mark.

    >>> decode("Prüfung".encode("cp1252"), "site.yaml")
    'Prüfung'
    """
    encoding = next((name for mark, name in _MARKS if content.startswith(mark)), None)
    encoding = encoding or _unmarked_utf16(content)
    try:
        text = content.decode(encoding or "utf-8")
    except UnicodeDecodeError:
        text = "\0" if encoding or b"\0" in content else _from_code_page(content, place)
    if "\0" in text:
        raise InputError.at(
            place, "this is not a text file, or it is damaged. Save it again as UTF-8 text."
        )
    return text.lstrip("\ufeff")


def _unmarked_utf16(content: bytes) -> str | None:
    """Latin text in UTF-16 has a zero in every other byte."""
    start = content[:4000]
    even, odd = start[0::2].count(0), start[1::2].count(0)
    if max(even, odd) > len(start) / 8 and min(even, odd) <= max(even, odd) / 10:
        return "utf-16-le" if odd > even else "utf-16-be"
    return None


def _from_code_page(content: bytes, place: object) -> str:
    texts = (content.decode(code_page, errors="replace") for code_page in _LATIN_CODE_PAGES)
    latin = next((text for text in texts if not _GARBLED.search(text)), None)

    as_utf8 = content.decode("utf-8", errors="replace")
    broken = as_utf8.count("\ufffd")
    whole = len(as_utf8) - len(as_utf8.encode("ascii", errors="ignore")) - broken
    # In a code page of two bytes a letter, some pairs are UTF-8 by chance.
    if whole >= 5 * broken or (latin and _UTF8_IN_A_WORD.search(as_utf8)):
        line = as_utf8.count("\n", 0, as_utf8.index("\ufffd")) + 1
        raise InputError.at(
            f"{place}:{line}",
            "this line is in another encoding than the rest, which is UTF-8. Type its special "
            "characters again, and save the file as UTF-8.",
        )
    if latin:
        return latin

    from charset_normalizer import from_bytes

    # Only the words with special letters tell code pages apart.
    words = b" ".join(word for word in content[:200_000].split() if not word.isascii())
    match = from_bytes(words, cp_isolation=_OTHER_CODE_PAGES).best()
    text = "\ufffd" if match is None else content.decode(match.encoding, errors="replace")
    if "\ufffd" not in text and not _OTHER_SCRIPT_IN_A_WORD.search(text):
        return text
    raise InputError.at(place, "the file's encoding cannot be told. Save it again as UTF-8.")

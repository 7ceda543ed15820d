import pytest

from bowtie.errors import InputError
from bowtie.files.encoding import decode

GERMAN = "name: Überdruckprüfung – Gefäß bei 20 °C, größer als 5 m³\n"


@pytest.mark.parametrize(
    "encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32", "cp1252"]
)
def test_western_text(encoding):
    assert decode(GERMAN.encode(encoding), "file") == GERMAN


@pytest.mark.parametrize(
    ("text", "encoding"),
    [
        ("name: Утечка водорода через обсадную колонну скважины\n", "cp1251"),
        ("name: Pęknięcie rury osłonowej, błąd obsługi, zawór bezpieczeństwa\n", "cp1250"),
        ("name: 氢气通过井筒套管泄漏到地面，安全阀失效\n", "gbk"),
        ("name: ケーシングからの水素漏れ\n", "cp932"),
    ],
)
def test_other_windows_code_pages(text, encoding):
    assert decode(text.encode(encoding), "file") == text


@pytest.mark.parametrize(("good", "stray"), [(GERMAN, "é"), ("name: Prüfung\n", GERMAN)])
def test_a_line_pasted_in_another_encoding_is_named(good, stray):
    with pytest.raises(InputError, match="file:2: this line is in another encoding"):
        decode(good.encode("utf-8") + stray.encode("cp1252"), "file")


def test_pairs_that_are_utf8_by_chance_are_no_mixture():
    text = "name: 系统压力协调失效\n"  # in GBK, most of these pairs are valid UTF-8
    assert decode(text.encode("gbk"), "file") == text


def test_an_umlaut_in_a_chinese_code_page_is_not_garbled():
    try:
        assert decode("name: Prüfung\n".encode("gbk"), "file") == "name: Prüfung\n"
    except InputError as error:
        assert "encoding cannot be told" in str(error)


@pytest.mark.parametrize("content", [b"PK\x03\x04\x00\x00\xff\xfe\x80", b"\xff\xfea"])
def test_what_is_not_text_is_refused(content):
    with pytest.raises(InputError, match="not a text file"):
        decode(content, "file")

"""Files as people save them."""

import codecs
import unicodedata

import pytest

from spoqpn_ref import InputError
from spoqpn_ref.language.files import MAX_FILE_BYTES, read_text
from spoqpn_ref.language.reader import load, loads
from tests.language.models import refusal

TEXT = '# café\nplaces = ["prêt"]\nmarked = "prêt"\nsecret = "prêt"\n'


@pytest.mark.parametrize(
    "content",
    [
        TEXT.encode(),
        TEXT.encode("utf-8-sig"),
        TEXT.encode("utf-16"),
        TEXT.encode("utf-16-le"),
        TEXT.encode("utf-16-be"),
        codecs.BOM_UTF16_BE + TEXT.encode("utf-16-be"),
        TEXT.encode("utf-32"),
        codecs.BOM_UTF32_BE + TEXT.encode("utf-32-be"),
        TEXT.encode("cp1252"),
        TEXT.replace("\n", "\r\n").encode(),
        TEXT.replace("\n", "\r").encode(),
        unicodedata.normalize("NFD", TEXT).encode(),
    ],
)
def test_every_encoding_gives_the_clean_text(tmp_path, content):
    path = tmp_path / "net.toml"
    path.write_bytes(content)
    model = load(path)
    assert (model.source.text, model.places, model.name) == (TEXT, ("prêt",), "net")


def test_text_is_cleaned_like_a_file():
    assert loads("\ufeff" + unicodedata.normalize("NFD", TEXT).replace("\n", "\r\n")).source.text == TEXT


def test_escaped_names_are_composed():
    assert loads(TEXT.replace('marked = "prêt"', r'marked = "pre\u0302t"')).marked == ("prêt",)


@pytest.mark.parametrize(
    ("name", "content", "message"),
    [
        ("m.toml", b"PK\x03\x04\0\0", "m.toml: is a binary file"),
        ("m.toml", b"\x89PNG\x81", "is not UTF-8 or Windows-1252 text"),
        ("m.toml", codecs.BOM_UTF16_LE + b"a", "is not UTF-16 text"),
        ("m.toml", b"", "m.toml: is empty"),
        ("m.toml", b"# later", "m.toml: the key `places` is missing"),
        ("m.toml", b"{}", "m.toml:1: not valid TOML"),
        ("m.JSON", b"places = []", "m.JSON:1: not valid JSON"),
        ("m.json", b"[]", "expected a table"),
        ("m.json", b'{"claims": {}, "evidence": {}}', "is a bundle, not a model"),
        ("m.stim", b"H 0\n", "use `spoqpn-ref import`"),
        ("m.xml", b"<pnml/>", "use `spoqpn-ref import`"),
    ],
)
def test_what_is_not_a_model_is_named(tmp_path, name, content, message):
    (tmp_path / name).write_bytes(content)
    assert message in refusal(load, tmp_path / name)


def test_without_a_known_extension_the_text_decides(tmp_path):
    (tmp_path / "m.txt").write_text(' {"places": "a", "marked": [], "secret": false}')
    assert load(tmp_path / "m.txt").source.syntax == "json"


def test_missing_files_folders_and_large_files_are_refused(tmp_path):
    assert refusal(read_text, tmp_path / "none").endswith("none: no such file")
    assert "is a folder" in refusal(read_text, tmp_path)
    assert "is not a file name" in refusal(read_text, tmp_path / "a\0b")
    (tmp_path / "large").write_bytes(b" " * (MAX_FILE_BYTES + 1))
    assert "larger than the limit of 16 MB" in refusal(read_text, tmp_path / "large")


def test_an_endless_run_of_combining_marks_is_refused(tmp_path):
    path = tmp_path / "marks.toml"
    path.write_text("# a" + "\u0301\u0323" * 501, encoding="utf-8")
    with pytest.raises(InputError, match=r"marks.toml: has more than 1,000 combining marks"):
        read_text(path)

"""Reading text as editors save it."""

import codecs
import unicodedata
from pathlib import Path

from ..errors import InputError
from .wording import printable

MAX_FILE_BYTES = 16 * 2**20
MAX_COMBINING = 1000  # putting a run of combining marks in order takes quadratic time

# UTF-32's little-endian mark begins with UTF-16's, so it comes first.
_MARKS = (
    (codecs.BOM_UTF32_LE, "UTF-32"),
    (codecs.BOM_UTF32_BE, "UTF-32"),
    (codecs.BOM_UTF16_LE, "UTF-16"),
    (codecs.BOM_UTF16_BE, "UTF-16"),
    (codecs.BOM_UTF8, "UTF-8"),
)


def read_text(path: Path) -> str:
    """The file's text, with LF line ends and in Unicode NFC."""
    name = printable(str(path))
    try:
        if path.is_dir():
            raise InputError(f"{name}: is a folder; name a file")
        with path.open("rb") as file:
            content = file.read(MAX_FILE_BYTES + 1)
    except FileNotFoundError:
        raise InputError(f"{name}: no such file") from None
    except OSError as error:
        raise InputError(f"{name}: cannot be read: {error.strerror}") from error
    except ValueError as error:
        raise InputError(f"{name}: is not a file name") from error
    check_size(len(content), name)
    text = _decode(content, name)
    if "\0" in text:
        raise InputError(f"{name}: is a binary file, not text")
    if not text.isascii() and b"\1" * (MAX_COMBINING + 1) in bytes(map(_is_combining, text)):
        raise InputError(f"{name}: has more than {MAX_COMBINING:,} combining marks in a row")
    return normalize(text)


def check_size(size: int, name: str) -> None:
    if size > MAX_FILE_BYTES:
        raise InputError(f"{name}: is larger than the limit of {MAX_FILE_BYTES >> 20} MB")


def normalize(text: str) -> str:
    """The text without a byte-order mark, with LF line ends and in Unicode NFC."""
    return unicodedata.normalize("NFC", text.removeprefix("\ufeff").replace("\r\n", "\n").replace("\r", "\n"))


def _is_combining(letter: str) -> bool:
    return unicodedata.category(letter) in ("Mn", "Mc")


def _decode(content: bytes, name: str) -> str:
    """Decodes with the first likely encoding that fits."""
    encodings = _encodings(content)
    for encoding in encodings:
        try:
            return content.decode(encoding)
        except UnicodeDecodeError:
            continue
    raise InputError(f"{name}: is not {' or '.join(encodings)} text; if it is text at all, save it as UTF-8")


def _encodings(content: bytes) -> list[str]:
    """The encodings that the first bytes make likely."""
    for mark, encoding in _MARKS:
        if content.startswith(mark):
            return [encoding]
    if 0 in content[:2]:
        return ["UTF-16-BE" if content[0] == 0 else "UTF-16-LE"]
    return ["UTF-8", "Windows-1252"]

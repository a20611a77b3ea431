"""Bytes to text, whichever editor or spreadsheet saved them."""

import codecs
import re
import unicodedata
from pathlib import Path

from tieline.errors import InputError, Problem, nearest
from tieline.tables import limits

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8-sig"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
ZIP, COMPOUND_FILE = b"PK\x03\x04", b"\xd0\xcf\x11\xe0"
_EAST_ASIAN = ("cp932", "gb18030", "cp950", "cp949")


def read_bytes(path: Path, label: str, largest: int = limits.LARGEST_FILE) -> bytes:
    try:
        if path.stat().st_size > largest:
            raise limits.too_much("MB", largest, label)
        with path.open("rb") as file:
            return file.read(largest)
    except FileNotFoundError:
        others = [other.name for other in path.parent.iterdir()] if path.parent.is_dir() else []
        remedy = nearest(path.name, others) if others else "Check the path."
        raise InputError(Problem("there is no such file.", remedy, label)) from None
    except OSError as error:
        problem = Problem(
            f"it cannot be read: {error.strerror}.", "Check the path and its permissions.", label
        )
        raise InputError(problem) from None


def _legacy_encoding(data: bytes) -> str:
    """A wrong guess can garble names and units, which then fail to match. It cannot change a digit."""
    # Western text has its high bytes one at a time. Big5 writes ℃ and ℉ as A2 and a letter.
    if not re.search(rb"[\x80-\xff]{2}|\xa2[JK]|[\x81\x8d\x8f\x90\x9d]", data):
        return "cp1252"
    # The signs of units tell the code pages apart better than a few words can.
    for encoding in _EAST_ASIAN:
        text = data.decode(encoding, "replace")
        if "\ufffd" not in text and re.search(r"[\d\[( ](?:[℃℉±]|°[CF]|[μµ][Lglm])", text):
            return encoding
    from charset_normalizer import from_bytes

    best = from_bytes(data, cp_isolation=[*_EAST_ASIAN, "cp1252", "cp1250", "cp1251", "cp1253"]).best()
    return best.encoding if best else "latin-1"


def _encoding(data: bytes) -> str:
    for mark, encoding in _MARKS:
        if data.startswith(mark):
            return encoding
    start = data[:400]
    if start.count(0) > len(start) // 4:
        return "utf-16-le" if start[1::2].count(0) > start[::2].count(0) else "utf-16-be"
    try:
        data.decode("utf-8")
    except UnicodeDecodeError:
        text = data.decode("utf-8", "replace")
        mostly_utf8 = len(re.findall(r"[\x80-\ufffc]", text)) > 2 * text.count("\ufffd")
        return "utf-8" if mostly_utf8 else _legacy_encoding(data)
    return "utf-8"


def decode(data: bytes, label: str, remarks: list[str]) -> str:
    """The text, with line feeds for line ends and composed accents."""
    if data.startswith((ZIP, COMPOUND_FILE)):
        raise InputError(
            Problem("this is a workbook or an archive, not text.", "Save the sheet as CSV.", label)
        )
    encoding = _encoding(data)
    try:
        text = data.decode(encoding)
    except UnicodeDecodeError as error:
        line = data[: error.start].count(b"\n") + 1
        raise InputError(
            Problem(f"a letter here is not {encoding}.", "Type it again, and save as UTF-8.", label, line)
        ) from None
    if not encoding.startswith("utf") and re.search(r"[^\x00-\x7f°℃℉μµ±²³]", text):
        remarks.append(
            f"{label} does not say its encoding, and was read as {encoding}. If names look wrong, save it as UTF-8."
        )
    if "\0" in text:
        raise InputError(
            Problem("this is not a text file, or it is damaged.", "Save it again, as UTF-8.", label)
        )
    text = re.sub(r"\r*\n|\r", "\n", text.rstrip("\x1a"))
    return unicodedata.normalize("NFC", re.sub("[\ufeff\u200b]", "", text))


def read_text(path: Path, label: str, remarks: list[str] | None = None) -> str:
    return decode(read_bytes(path, label), label, [] if remarks is None else remarks)

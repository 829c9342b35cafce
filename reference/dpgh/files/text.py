"""From a path to text: standard input, gzip, the size limit, encodings and line ends."""

import codecs
import gzip
import io
import os
import re
import sys
import warnings
import zlib
from collections.abc import Iterator
from contextlib import contextmanager

from dpgh.errors import EncodingGuessWarning, InputError
from dpgh.files import limits

FilePath = str | os.PathLike[str]

_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF8: "utf-8",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
}
_XML_ENCODING = re.compile(rb"""\s*<\?xml[^>]*encoding=["']([\w.-]+)["']""")


@contextmanager
def located(place: object) -> Iterator[None]:
    """Put the place in front of any input error raised inside."""
    try:
        yield
    except InputError as error:
        raise InputError(f"{'standard input' if place == '-' else place}: {error}") from None


def read_text(path: FilePath, encoding: str | None = None) -> str:
    """The file, or standard input for "-", with every line ending in "\\n"."""
    text = _decode(_read_bytes(path), encoding, path).lstrip("\ufeff").rstrip("\x1a")
    if "\0" in text:
        raise InputError("this is not a text file; if it is, name its --encoding")
    return text.replace("\r\n", "\n").replace("\r", "\n")


def _read_bytes(path: FilePath) -> bytes:
    try:
        if path == "-":
            data = sys.stdin.buffer.read(limits.MAX_BYTES + 1)
        else:
            with open(path, "rb") as file:
                data = file.read(limits.MAX_BYTES + 1)
        if data.startswith(b"\x1f\x8b") and len(data) <= limits.MAX_BYTES:
            data = gzip.GzipFile(fileobj=io.BytesIO(data)).read(limits.MAX_BYTES + 1)
    except (gzip.BadGzipFile, EOFError, zlib.error) as error:
        raise InputError(f"damaged gzip data: {error}") from None
    except OSError as error:
        raise InputError(f"cannot read it: {error.strerror}") from None
    if len(data) > limits.MAX_BYTES:
        raise InputError(f"larger than the limit of {limits.MAX_BYTES // 2**20} MiB")
    if data.startswith((b"PK\x03\x04", b"\xd0\xcf\x11\xe0")):
        raise InputError("this is a spreadsheet or a zip archive; save the table as CSV")
    return data


def _declared_encoding(data: bytes) -> str | None:
    for mark, encoding in _MARKS.items():
        if data.startswith(mark):
            return encoding
    even, odd = data[:400:2].count(0), data[1:400:2].count(0)
    if 8 * max(even, odd) > len(data[:400]):
        return "utf-16-be" if even > odd else "utf-16-le"
    declared = _XML_ENCODING.match(data)
    return declared[1].decode() if declared else None


def _decode(data: bytes, encoding: str | None, path: FilePath) -> str:
    known = encoding or _declared_encoding(data)
    try:
        return data.decode(known or "utf-8")
    except LookupError:
        raise InputError(f"unknown encoding {known!r}") from None
    except UnicodeError as error:
        line = data.count(b"\n", 0, getattr(error, "start", 0)) + 1
        problem = f"line {line} is not {known or 'UTF-8'}"
    # Stray bytes among UTF-8 would be read as other names than the same text elsewhere.
    if known or b"\0" in data or not data.decode("utf-8", "ignore").isascii():
        raise InputError(f"{problem}; name the file's --encoding")
    text = _decode(data, "cp1252", path)
    warnings.warn(
        f"{path} is not UTF-8, so it was read as cp1252; if names look wrong, name its --encoding",
        EncodingGuessWarning,
        stacklevel=4,
    )
    return text

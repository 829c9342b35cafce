"""From a path to text: standard input, compression, the size limit, encodings and line ends."""

import bz2
import codecs
import gzip
import io
import lzma
import os
import re
import sys
import warnings
import zlib
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import BinaryIO

from dpgh.errors import EncodingGuessWarning, InputError
from dpgh.files import limits

FilePath = str | os.PathLike[str]

_BLOCK = 2**20
_PACKED: dict[str, tuple[bytes, Callable[[io.BytesIO], io.BufferedIOBase]]] = {
    "gzip": (rb"\x1f\x8b", gzip.open),
    "bz2": (rb"BZh[1-9](1AY&SY|\x17rE8P)", bz2.open),
    "xz": (rb"\xfd7zXZ\0", lzma.open),
}
_BINARY = {
    rb"PK\x03\x04|\xd0\xcf\x11\xe0": "a spreadsheet or a zip archive; save the table as CSV",
    rb"(?s).{257}ustar[ \0]+\0|.{257}ustar\x0000": "a tar archive; unpack it with tar -xf",
    rb"\x28\xb5\x2f\xfd": "compressed with Zstandard; unpack it with unzstd",
    rb"\x93NUMPY": "a NumPy array; convert it with numpy.savetxt(OUT, numpy.load(FILE))",
    rb"PAR1\x15": "Parquet; convert it with pandas.read_parquet(FILE).to_csv(OUT, index=False)",
    rb"MATLAB \d\.\d MAT": "a MATLAB file; convert it with scipy.io.loadmat and scipy.io.mmwrite",
    rb"\x80[\x04\x05]\x95": "a Python pickle; load it, and save the graph with dpgh.write_graph",
}
_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF8: "utf-8",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
}
_XML_ENCODING = re.compile(rb"""(?i)\s*<\?xml[^>]*encoding=["'](?!utf)([\w.-]+)["']""")
_CHUNK = 2**16


@contextmanager
def located(place: object) -> Iterator[None]:
    """Put the place in front of any input error raised inside."""
    try:
        yield
    except InputError as error:
        raise InputError(f"{shown(place)}: {error}") from None


def shown(path: object) -> str:
    return "standard input" if path == "-" else str(path)


def read_text(path: FilePath, encoding: str | None = None) -> str:
    """The file, or standard input for "-", with every line ending in "\\n"."""
    return decode(read_bytes(path), encoding, path)[0]


def numbered_lines(text: str) -> Iterator[tuple[int, str]]:
    """The lines, numbered from 1, without ever holding them all."""
    start, number = 0, 1
    while start <= len(text):
        end = text.find("\n", start + _CHUNK)
        end = len(text) if end < 0 else end
        lines = text[start:end].split("\n")
        yield from enumerate(lines, start=number)
        start, number = end + 1, number + len(lines)


def _up_to_the_limit(stream: BinaryIO | io.BufferedIOBase) -> bytes:
    """And a little past it. A single read would reserve the whole limit for any file."""
    data = io.BytesIO()
    while data.tell() <= limits.MAX_BYTES and (block := stream.read(_BLOCK)):
        data.write(block)
        if len(block) < _BLOCK:  # the end, which a terminal signals only once
            break
    return data.getvalue()


def read_bytes(path: FilePath) -> bytes:
    try:
        if path == "-":
            data = _up_to_the_limit(sys.stdin.buffer)
        else:
            with open(path, "rb") as file:
                data = _up_to_the_limit(file)
    except OSError as error:
        raise InputError(f"cannot read it: {error.strerror}") from None
    for name, (magic, unpack) in _PACKED.items():
        if re.match(magic, data) and len(data) <= limits.MAX_BYTES:
            try:
                data = _up_to_the_limit(unpack(io.BytesIO(data)))
            except (OSError, EOFError, zlib.error, lzma.LZMAError) as error:
                raise InputError(f"damaged {name} data: {error}") from None
    if len(data) > limits.MAX_BYTES:
        raise InputError(f"larger than the limit of {limits.MAX_BYTES // 2**20} MiB")
    for magic, kind in _BINARY.items():
        if re.match(magic, data):
            raise InputError(f"this is {kind}")
    return data


def is_unicode(data: bytes) -> bool:
    """Whether the bytes show their own encoding, with a byte-order mark or as valid UTF-8."""
    plain = b"\0" not in data and data.decode("utf-8", "ignore").encode() == data
    return plain or data.startswith(tuple(_MARKS))


def decode(data: bytes, encoding: str | None, path: FilePath) -> tuple[str, str | None]:
    """The text, and its encoding if that had to be guessed."""
    known = encoding or _declared_encoding(data)
    guessed = None if known else _guess_encoding(data)
    used = known or guessed or "UTF-8"
    try:
        text = data.decode(used).lstrip("\ufeff").rstrip("\x1a")
    except LookupError:
        raise InputError(f"unknown encoding {used!r}") from None
    except UnicodeError as error:
        line = data.count(b"\n", 0, getattr(error, "start", 0)) + 1
        raise InputError(f"line {line} is not {used}; name the file's --encoding") from None
    if "\0" in text:
        raise InputError("this is not a text file; if it is, name its --encoding")
    if guessed == "cp1252":
        message = "is not UTF-8, so it was read as cp1252; if names look wrong, name its --encoding"
        warnings.warn(f"{shown(path)} {message}", EncodingGuessWarning, stacklevel=3)
    # Windows doubles the "\r" of a line end that is written in text mode.
    return text.replace("\r\r\n", "\n").replace("\r\n", "\n").replace("\r", "\n"), guessed


def _declared_encoding(data: bytes) -> str | None:
    for mark, encoding in _MARKS.items():
        if data.startswith(mark):
            return encoding
    declared = _XML_ENCODING.match(data)  # an editor that saves as UTF-8 leaves this line as it was
    return declared[1].decode() if declared and not is_unicode(data) else None


def _guess_encoding(data: bytes) -> str | None:
    """None for UTF-8, also with stray bytes: as cp1252 one name would get two spellings."""
    start = data[:400]
    zeros = [start[offset::4].count(0) for offset in range(4)]
    even, odd = zeros[0] + zeros[2], zeros[1] + zeros[3]
    if start and 4 * min(zeros[1:3]) >= len(start):
        return "utf-32-be" if zeros[0] > zeros[3] else "utf-32-le"
    if 8 * max(even, odd) > len(start):
        return "utf-16-be" if even > odd else "utf-16-le"
    legacy = not data.isascii() and b"\0" not in data and data.decode("utf-8", "ignore").isascii()
    return "cp1252" if legacy else None

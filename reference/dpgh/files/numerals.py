"""Numbers as people write them: either decimal mark, with or without thousands separators."""

import re
from collections.abc import Iterable
from fractions import Fraction

from dpgh.errors import InputError
from dpgh.files.limits import MAX_NUMBER_LENGTH
from dpgh.model.numbers import Weight, exact

_SPACES = " '’_\u00a0\u202f\u2009"
_GROUPERS = {".": f",{_SPACES}", ",": f".{_SPACES}"}
_PATTERNS = {
    mark: re.compile(
        rf"[-+−]?(?:(?:\d+|[1-9]\d{{0,2}}(?:[{groupers}]\d{{2,3}})*[{groupers}]\d{{3}})"
        rf"(?:[{mark}]\d*)?|[{mark}]\d+)(?:[eE][-+]?\d+)?",
        re.ASCII,
    )
    for mark, groupers in _GROUPERS.items()
}
_TO_PLAIN = {
    mark: str.maketrans(f"{mark}−", ".-", groupers) for mark, groupers in _GROUPERS.items()
}


def marks_of(text: str) -> str:
    """The decimal marks with which the text is a number: both for 12 and for 1,234."""
    return "".join(mark for mark, pattern in _PATTERNS.items() if pattern.fullmatch(text))


def is_number(text: str) -> bool:
    return bool(marks_of(text))


def is_wordy(cells: Iterable[str]) -> bool:
    return not any(map(is_number, cells))


def either_way(text: str) -> str:
    return (
        f"{text!r} could have decimals or a thousands separator; "
        "name the decimal mark with --decimal . or --decimal ,"
    )


def to_weight(text: str, mark: str | None = ".") -> Weight:
    """The exact number. With None for the mark it must show its own, as 1,234 does not."""
    if len(text) > MAX_NUMBER_LENGTH:
        raise InputError(f"a number is beyond the limit of {MAX_NUMBER_LENGTH} characters")
    if text.isascii():  # the two usual forms, without a pattern
        if text.isdigit():
            return int(text)
        whole, _, part = text.partition(".")
        if mark != "," and whole.isdigit() and part.isdigit():
            return Fraction(int(whole + part), 10 ** len(part))
    if not text:
        raise InputError("the weight is missing")
    if mark is None:
        marks = marks_of(text)
        if len(marks) > 1 and "," in text:
            raise InputError(either_way(text))
        mark = marks[:1] or "."
    if not _PATTERNS[mark].fullmatch(text):
        reason = f" with the decimal mark {mark!r} (see --decimal)" if is_number(text) else ""
        raise InputError(f"the weight {text[:40]!r} is not a finite number{reason}")
    plain = text.translate(_TO_PLAIN[mark])
    return int(plain) if plain.lstrip("+-").isdigit() else exact(plain, "the weight")


def parse_weight(text: str, place: str, mark: str | None = ".") -> Weight:
    try:
        return to_weight(text, mark)
    except InputError as error:
        raise InputError(f"{place}: {error}") from None


def is_count(text: str) -> bool:
    return text.isascii() and text.isdigit() and len(text) < 19


def parse_count(text: str, place: str) -> int:
    if not is_count(text):
        raise InputError(f"{place}: expected a whole number, not {text[:40]!r}")
    return int(text)

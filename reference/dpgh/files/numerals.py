"""Numbers as people write them: either decimal mark, with or without thousands separators."""

import re
from collections.abc import Sequence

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


def is_number(text: str) -> bool:
    return any(pattern.fullmatch(text) for pattern in _PATTERNS.values())


def parse_weight(text: str, place: str, mark: str = ".") -> Weight:
    if len(text) > MAX_NUMBER_LENGTH:
        raise InputError(f"{place}: a number is beyond the limit of {MAX_NUMBER_LENGTH} characters")
    if text.isascii() and text.isdigit():
        return int(text)
    if not text:
        raise InputError(f"{place}: the weight is missing")
    if not _PATTERNS[mark].fullmatch(text):
        reason = f" with the decimal mark {mark!r} (see --decimal)" if is_number(text) else ""
        raise InputError(f"{place}: the weight {text[:40]!r} is not a finite number{reason}")
    plain = text.translate(_TO_PLAIN[mark])
    return int(plain) if plain.lstrip("+-").isdigit() else exact(plain, f"{place}: the weight")


def parse_count(text: str, place: str) -> int:
    if not (text.isascii() and text.isdigit() and len(text) < 19):
        raise InputError(f"{place}: expected a whole number, not {text[:40]!r}")
    return int(text)


def decimal_mark(cells: Sequence[tuple[str, str]], delimiter: str) -> str:
    """The mark that a table's (text, place) weights use.

    A weight that can be read only one way shows it. One like 1.234 is taken to have a decimal
    point unless the file has semicolons, and 1,234 to be in thousands only if the file has commas.
    No other weight may overturn that: one changed edge would then change all the rest.
    """
    shown = None
    taken: list[str] = []
    unsettled: list[str] = []
    for text, place in cells:
        if "." in text or "," in text:
            fitting = [mark for mark, pattern in _PATTERNS.items() if pattern.fullmatch(text)]
            if len(fitting) == 1:
                shown = shown or fitting[0]
            elif fitting:
                usual = delimiter == "," or (delimiter != ";" and "." in text)
                (taken if usual else unsettled).append(f"{place}: {text!r}")
    if doubts := {None: unsettled, ",": taken}.get(shown):
        raise InputError(
            f"{doubts[0]} could have decimals or a thousands separator; "
            "name the decimal mark with --decimal . or --decimal ,"
        )
    return shown or "."

"""What people call the two ends and the weight of an edge."""

import re
from collections.abc import Mapping, Sequence

from dpgh.errors import InputError
from dpgh.files.numerals import is_number
from dpgh.files.options import ReadOptions

SOURCES = re.compile(r"source|src|from|origin|orig|start|tail|sender|parent")
TARGETS = re.compile(r"target|tgt|dst|dest|destination|to|end|head|sink|receiver|child")
_WEIGHTS = re.compile(
    r"(weight|w|wt|value|count|capacity|cap|flow|amount|strength|volume|freq|frequency)s?"
)
_NOT_WEIGHTS = re.compile(
    r"id|key|index|row|label|name|type|unnamed|year|month|day|date|time(stamp)?|t|ts|at"
)


def is_called(pattern: re.Pattern[str], name: str) -> bool:
    """Whether the name, or one of its words, fits: "Source", "source_id" and "FromNode" do."""
    words = re.findall(r"[A-Z]?[a-z]+|[A-Z]+", name)
    return any(pattern.fullmatch(word.lower()) for word in words)


def is_weight_name(name: str) -> bool:
    return is_called(_WEIGHTS, name)


def pick_weight(samples: Mapping[str, Sequence[str]], options: ReadOptions) -> str | None:
    """Which of an edge's other fields is its weight, given some values of each. None means 1."""
    if options.unweighted:
        return None
    if options.weight is not None:
        chosen = [name for name in samples if name.casefold() == options.weight.casefold()]
        if not chosen:
            raise InputError(f"there is no weight {options.weight!r}, only {list(samples)}")
        return chosen[0]
    numeric = [name for name, values in samples.items() if any(map(is_number, values))]
    unknown = [name for name in numeric if name and not is_called(_NOT_WEIGHTS, name)]
    for candidates in (
        [name for name in samples if name.lower() == "weight"],
        [name for name in samples if is_weight_name(name)],
        unknown,
    ):
        if len(candidates) == 1:
            return candidates[0]
        if candidates:
            break
    if all(name.lower() in ("", "id", "key") for name in samples):
        return None
    raise InputError(
        f"cannot tell which of {list(samples)} is the weight; "
        "name it with --weight, or pass --unweighted"
    )

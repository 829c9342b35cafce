"""Which columns are the ends and the weight of an edge, by what people call them.

Only a known word makes a weight public. The lists of what is no weight can never be complete, so
they decide only between a guess, which is marked as one, and a refusal.
"""

import re
from collections.abc import Mapping, Sequence

from dpgh.errors import InputError

_SOURCES = re.compile(r"source|src|from|origin|orig|start|tail|sender|parent")
_TARGETS = re.compile(r"target|tgt|dst|dest|destination|to|end|head|sink|receiver|child")
_PAIRED = re.compile(r"(?i)u v|i j|a b|s t|(\w+?)[ _.]?[1aiux] \1[ _.]?[2bjvy]")
_WEIGHTS = re.compile(
    r"(weight|wt|value|count|cap|flow|amount|strength|volume|freq)s?|(capacit|frequenc)(y|ies)"
)
_AMOUNTS = re.compile(r"total|sum|n|distance|length|duration|cost|score|traffic|load|bytes|usd|eur")
_IDS = re.compile(
    r"(edge|link|row|record|flow|trip|user|uu|gu|u|f|o|p)?id|idx|key|index|row|label|name|type"
    r"|unnamed|code|zone|rank|seq|serial|msisdn|imsi|imei|ssn|iban|zip|zipcode|postcode|hash"
)
_HOLDERS = re.compile(r"person|user|customer|patient|subscriber|account|card|device|phone|mobile")
_MOMENTS = re.compile(r"(date|unix|start|end)?(date|time|timestamp|stamp)|epoch|utc|when|created")
_PERIODS = re.compile(r"year|month|week|day|hour|t|ts|at|start|end")
TOTALS = re.compile(
    r"(?i)((grand|row|col(umn)?|sub)\W?)?(totals?|sums?)\W?|all|gesamt|summe|totale"
)
_CODE = re.compile(r"\+?\d{9,20}|0\d+")
_TIME = re.compile(
    r"(9|1\d|2[01])\d{8}(\d{3}){0,3}(\.\d+)?"  # since 1970, in seconds or finer
    r"|(19|20)\d\d((0[1-9]|1[0-2])[0-3]\d(\d{4}|\d{6})?)?"
)


def _words(name: str) -> list[str]:
    return [word.lower() for word in re.findall(r"[A-Z]?[a-z]+|[A-Z]+(?![a-z])", name)]


def _is_called(pattern: re.Pattern[str], name: str) -> bool:
    """Whether the name, or one of its words, fits: "Source", "source_id" and "FromNode" do."""
    return any(map(pattern.fullmatch, _words(name)))


def known_ends(names: Sequence[str]) -> tuple[int, int] | None:
    """The columns with names such as "source" and "target"."""
    ends = []
    for pattern in (_SOURCES, _TARGETS):
        exact = [i for i, name in enumerate(names) if pattern.fullmatch(name.lower())]
        ends.append(exact or [i for i, name in enumerate(names) if _is_called(pattern, name)])
    sources, targets = ends
    if not len(sources) == len(targets) == 1 or sources == targets:
        return None
    # After two other columns, "start" and "end" are likelier to be times than vertices.
    source = names[sources[0]]
    timed = "start" in _words(source) or _is_called(_MOMENTS, source)
    return None if sources[0] > 1 and timed else (sources[0], targets[0])


def names_ends_exactly(names: Sequence[str]) -> bool:
    lowered = [name.lower() for name in names]
    return all(any(map(pattern.fullmatch, lowered)) for pattern in (_SOURCES, _TARGETS))


def paired_ends(names: Sequence[str]) -> tuple[int, int] | None:
    """Columns such as "u" and "v", or "node1" and "node2", with only ids and times before them."""
    for i in range(len(names) - 1):
        if _PAIRED.fullmatch(f"{names[i]} {names[i + 1]}") and not is_weight_name(names[i]):
            return i, i + 1
        if could_be_weight(names[i]):
            break
    return None


def ends_by_name(names: Sequence[str], weight: str | None = None) -> tuple[int, int] | None:
    """By their own names, or as the two that are left beside the weight."""
    named = [i for i, name in enumerate(names) if name]
    left = (
        named,
        [i for i in named if names[i].casefold() != (weight or "").casefold()],
        [i for i in named if not is_weight_name(names[i])],
    )
    two = next(((ends[0], ends[1]) for ends in left if len(ends) == 2), None)
    return known_ends(names) or two or (None if names_ends_exactly(names) else paired_ends(names))


def known_weight(names: Sequence[str]) -> str | None:
    """The name that is "weight", or else the only one that is a word for weights and no more."""
    whole = re.compile(rf"(?i)((edge|link|total)[ _.-]?)?({_WEIGHTS.pattern}|w)")
    found = [name for name in names if name.lower() == "weight"]
    found = found or list(filter(whole.fullmatch, names))
    return found[0] if len(found) == 1 else None


def is_weight_name(name: str) -> bool:
    """The last word says what a column holds: "flow_id" is an id, and "zone_flow" a weight."""
    last = "".join(_words(name)[-1:])
    other = _IDS.fullmatch(last) or _MOMENTS.fullmatch(last) or last in ("no", "nr")
    return name.lower() == "w" or (_is_called(_WEIGHTS, name) and not other)


def could_be_weight(name: str) -> bool:
    """Whether nothing in the name suggests an id or a time."""
    other = any(_is_called(pattern, name) for pattern in (_IDS, _MOMENTS, _PERIODS))
    last = "".join(_words(name.lower().removesuffix("number"))[-1:])
    numbered = last in ("no", "nr") or _HOLDERS.fullmatch(last)
    return bool(name.strip("#")) and not other and not numbered


def is_bookkeeping(name: str) -> bool:
    """Fields that programs add to edges without weights."""
    return name.lower() in ("", "id", "key", "networkx_key")


def guess_weight(columns: Mapping[str, Sequence[str]], leading: Sequence[str] = ()) -> str:
    """The one of some numeric columns that can be the weight. `leading` stand before the ends."""
    likely = [name for name in columns if is_weight_name(name)]
    possible = [name for name in columns if name in likely or could_be_weight(name)]
    if len(likely) == 1 and "value" not in _words(likely[0]):  # a p-value is a value too
        possible = likely
    if not columns:
        raise InputError("no field beside the two ends holds numbers")
    if len(columns) == 1 and not possible:
        raise InputError(f"{next(iter(columns))!r} sounds like a time or an id, not a weight")
    if len(possible) != 1:
        raise InputError(f"cannot tell which of the numbers {list(columns)} is the weight")
    [name] = possible
    values = [value for value in columns[name] if value]
    if name in likely or _is_called(_AMOUNTS, name) or not values:
        return name
    keys = name in leading and all(value.isdigit() and len(value) > 2 for value in values)
    plural = any(re.fullmatch(r".+[^sui]s", word) for word in _words(name))
    if are_codes(values) or (not plural and (keys or are_times(values) or count_up(values))):
        raise InputError(f"{name!r} holds what look like ids or times, not weights")
    return name


def are_codes(values: Sequence[str]) -> bool:
    """All padded with zeros, or as long as phone numbers and not all round."""
    return all(map(_CODE.fullmatch, values)) and not all(value.endswith("000") for value in values)


def are_times(values: Sequence[str]) -> bool:
    return len(values) > 1 and all(map(_TIME.fullmatch, values))


def count_up(values: Sequence[str]) -> bool:
    if len(values) < 5 or not re.fullmatch(r"\d{1,18}", values[0]):
        return False
    return list(values) == [str(int(values[0]) + i) for i in range(len(values))]

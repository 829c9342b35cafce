"""How numbers, edges and sides are put into the lines of a report."""

from collections.abc import Iterable, Sequence
from decimal import Decimal
from math import inf

from dpgh.model.numbers import Number, decimal_text, exact


def show_number(value: Number) -> str:
    if value == inf:
        return "inf"
    text = decimal_text(exact(value, "a number"))
    return text if len(text) < 22 or text.isdigit() else f"{Decimal(text):.17g}"


def show_list(items: Iterable[object], most: int = 30, comma: str = ", ") -> str:
    texts = [str(item) for item in items]
    return comma.join(texts[:most]) + (f"{comma}... ({len(texts)} in all)" if texts[most:] else "")


def show_edges(edges: Iterable[tuple[object, object, Number]], link: str = "-") -> str:
    return show_list(f"{u}{link}{v} ({show_number(weight)})" for u, v, weight in edges)


def show_side(side: Iterable[int], names: Sequence[object] | None = None) -> str:
    return "{" + show_list((v if names is None else names[v] for v in sorted(side)), 12) + "}"


def labelled(label: str, text: object) -> str:
    return f"{label:<9} {text}".replace("\n", "\n" + " " * 10)


def counted(count: int, noun: str, plural: str = "") -> str:
    return f"{count:,} {noun if count == 1 else plural or noun + 's'}"

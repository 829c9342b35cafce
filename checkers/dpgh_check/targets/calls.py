"""Calling a Python function by the names in its signature.

The host process imports this beside the target, so it loads nothing heavy.
"""

import inspect
import re
import tokenize
import traceback
from collections.abc import Callable, Iterator, Sequence
from contextlib import suppress
from functools import lru_cache
from io import StringIO
from pathlib import Path
from typing import NamedTuple

from dpgh.errors import InputError
from dpgh_check.records import Edge, Request
from dpgh_check.targets.plain import Entries, plain

Function = Callable[..., object]
_ONLY_BY_NAME = ("delta", "rho", "mu")
"""A target that takes `**keywords` may well hand them on to a function that has none of these."""

pulse: Callable[[], None] = lambda: None  # noqa: E731
"""For a runner that calls the target many times: the next call gets a time limit of its own."""


class Outcome(NamedTuple):
    value: object = None
    error: str | None = None
    trace: str = ""
    skipped: bool = False
    """The target declined the input. There is no answer, and `error` says why."""
    origin: tuple[str, ...] = ()
    """What tells this error from others, whatever the input."""

    @property
    def aborted(self) -> bool:
        """An error whose message starts with "abort" is an algorithm giving up, not a crash."""
        text = (self.error or "").lower()
        return text.startswith("abort") or text.partition(": ")[2].startswith("abort")

    def __str__(self) -> str:
        text = self.error if self.error is not None else _show(self.value)
        return text if len(text) <= 300 else f"{text[:300]}..."


def skipping(why: object) -> Outcome:
    return Outcome(error=f"skipped: {why}"[:1000], skipped=True)


def reported_error(text: str) -> Outcome:
    """A program names no line, so its errors differ in their words before any number or quote."""
    opening = re.split(r"[-\d:'\"(\[{\n]", text, maxsplit=1)[0]
    return Outcome(error=text[:1000], origin=(opening.strip()[:60],))


def _show(value: object) -> str:
    if isinstance(value, Entries):
        return "{" + ", ".join(f"{_show(key)}: {_show(item)}" for key, item in value) + "}"
    return f"[{', '.join(map(_show, value))}]" if isinstance(value, tuple) else str(value)


def call(function: Function, request: Request, seed: int, **extra: object) -> Outcome:
    """One call. The target gets lists of its own, so it may change them."""
    graph = (request["n"], list(request["edges"])) if "n" in request else ()
    offered: dict[str, object] = {**request, "seed": seed, **extra}
    if "terminals" in request:
        offered["terminals"] = list(request["terminals"])
    wanted = _wanted(_Identity(function), len(graph), tuple(offered))
    if "noise" in wanted and "noise" not in offered:
        from dpgh.kernel.source import NoiseSource

        offered["noise"] = NoiseSource(seed)
    keywords = {key: offered[key] for key in wanted}
    try:
        return Outcome(plain(function(*graph, **keywords)))
    except (Exception, SystemExit) as error:
        frames = traceback.extract_tb(error.__traceback__)[1:][-3:]
        if type(error).__name__ == "UnsatisfiedAssumption":  # Hypothesis is too heavy to import
            return skipping((frames[1:] and frames[-2].line) or error)
        text = f"{type(error).__name__}: {error}"[:1000]
        places = [f"{Path(f.filename).name}, line {f.lineno}, in {f.name}" for f in frames]
        origin: tuple[str, ...] = (type(error).__name__,)
        if frames and not isinstance(error, RecursionError | MemoryError):  # those strike anywhere
            origin += (_code(frames[-1].line or frames[-1].name),)
        return Outcome(error=text, trace="\n".join([text, *places]), origin=origin)


def _code(line: str) -> str:
    """The line without its comment. Unlike its number, that outlasts a harmless edit."""
    with suppress(tokenize.TokenError, SyntaxError):  # the statement may go on in the next line
        for token in tokenize.generate_tokens(StringIO(line).readline):
            if token.type == tokenize.COMMENT:
                return line[: token.start[1]].rstrip()
    return line


class _Identity:
    """Lets any callable be a key of a cache."""

    def __init__(self, function: Function) -> None:
        self.function = function

    def __hash__(self) -> int:
        return id(self.function)

    def __eq__(self, other: object) -> bool:
        return isinstance(other, _Identity) and other.function is self.function


def _signature(function: Function) -> inspect.Signature:
    try:
        return inspect.signature(function)
    except (TypeError, ValueError):
        raise InputError("the target shows no signature; wrap it in a Python function") from None


@lru_cache(maxsize=64)
def _wanted(target: _Identity, positional: int, offered: tuple[str, ...]) -> list[str]:
    signature = _signature(target.function)
    offered = tuple(name for name in offered if name not in ("problem", "n", "edges"))
    takes_all = any(p.kind is p.VAR_KEYWORD for p in signature.parameters.values())
    names = [
        name
        for name in offered
        if name in signature.parameters or (takes_all and name not in _ONLY_BY_NAME)
    ]
    noise = signature.parameters.get("noise")
    if noise and noise.default is noise.empty and "noise" not in names:
        names.append("noise")
    try:
        signature.bind(*range(positional), **dict.fromkeys(names))
    except TypeError as error:
        given = ", ".join(["n", "edges"][:positional] + list(offered))
        lacking = (name for name in ("epsilon", *_ONLY_BY_NAME) if f"'{name}'" in str(error))
        hint = "".join(f"; pass --{name}" for name in lacking)
        if hint and {"rho", "mu"} & {*offered}:
            hint += " instead"
        raise InputError(f"the target cannot be called with ({given}): {error}{hint}") from None
    return names


def has_noise_keyword(function: Function, request: Request, seed: int) -> Outcome:
    return Outcome("noise" in _signature(function).parameters)


class Batch(NamedTuple):
    """One request, to be run once for each seed by a function like `call`."""

    request: Request
    seeds: Sequence[int]
    runner: Callable[[Function, Request, int], Outcome] = call
    graphs: Sequence[Sequence[Edge]] = ()
    """For each seed, edges in place of the request's."""

    def calls(self) -> Iterator[tuple[Request, int]]:
        for index, seed in enumerate(self.seeds):
            yield (
                (self.request | {"edges": self.graphs[index]} if self.graphs else self.request),
                seed,
            )

    def run(self, function: Function) -> Iterator[Outcome]:
        return (self.runner(function, request, seed) for request, seed in self.calls())

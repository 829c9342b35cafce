"""How one declaration of an option becomes a flag, a keyword and an entry of the report.

An option is a field `name: Annotated[type, Flag] = default` of a dataclass in `options.py`.
"""

import inspect
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass, fields, replace
from os import PathLike, fspath
from typing import TYPE_CHECKING, Literal, NamedTuple, ParamSpec, TypeVar, get_args

from dpgh.errors import InputError
from dpgh.model.numbers import as_count
from dpgh_check.report import Interrupted, Report

if TYPE_CHECKING:
    from _typeshed import DataclassInstance

P = ParamSpec("P")
Options = TypeVar("Options", bound="DataclassInstance")


@dataclass(frozen=True)
class Flag:
    """A boolean is a switch. Anything else reaches the check as text, unless `kind` says more."""

    help: str
    metavar: str | None = None
    kind: Literal["text", "count", "integer", "seconds", "input", "argument"] = "text"
    """An "input" is a file that is read, and an "argument" comes without a flag."""
    choices: Sequence[str] = ()
    repeats: bool = False
    words: int = 1
    reported: bool = True


def count(text: str, reported: bool = True) -> Flag:
    return Flag(text, "N", "count", reported=reported)


class Option(NamedTuple):
    name: str
    default: object
    keyword_only: bool
    flag: Flag


def declared(options: "DataclassInstance | type[DataclassInstance]") -> Iterator[Option]:
    for field in fields(options):
        yield Option(field.name, field.default, field.kw_only is True, get_args(field.type)[1])


def chosen(
    name: str, values: str | Iterable[str] | None, choices: Sequence[str]
) -> tuple[str, ...]:
    """One word or several, each of which must be among the choices."""
    words = (values,) if isinstance(values, str) else tuple(dict.fromkeys(values or ()))
    for word in words:
        if word not in choices:
            raise InputError(f"{name} must be one of {', '.join(choices)}, not {word!r}")
    return words


def settle(options: "DataclassInstance") -> None:
    """Check counts and choices, and turn a lone choice of a repeating option into a tuple."""
    for name, default, _, flag in declared(options):
        value = getattr(options, name)
        if value is None and default is None:
            continue
        if flag.kind == "count":
            as_count(value, name)
        elif flag.choices and flag.repeats:
            object.__setattr__(options, name, chosen(name, value, flag.choices))
        elif flag.choices:
            chosen(name, [value], flag.choices)


def recorded(options: "DataclassInstance") -> dict[str, object]:
    """The options that differ from their defaults, as plain data."""
    values = {
        name: (_plain(getattr(options, name), flag), _plain(default, flag))
        for name, default, _, flag in declared(options)
        if flag.reported and flag.kind != "argument"
    }
    return {name: value for name, (value, default) in values.items() if value != default}


def _plain(value: object, flag: Flag) -> object:
    if value is None or type(value) in (str, bool, int, float):
        return value
    if isinstance(value, PathLike):
        return fspath(value)
    if flag.kind != "input":
        return list(value) if isinstance(value, tuple) else str(value)
    if isinstance(value, list | tuple) and all(isinstance(x, str | PathLike) for x in value):
        return list(map(fspath, value))
    return "given from Python"


def taking(
    options: Callable[P, Options],
) -> Callable[[Callable[[Options], Report]], Callable[P, Report]]:
    """Give a check of one options object the typed parameters of that object's class."""

    def decorate(check: Callable[[Options], Report]) -> Callable[P, Report]:
        def function(*arguments: P.args, **keywords: P.kwargs) -> Report:
            given = options(*arguments, **keywords)
            said, verbose = recorded(given), bool(keywords.get("verbose"))
            try:
                return replace(check(given), options=said, verbose=verbose)
            except Interrupted as interrupt:
                interrupt.report = replace(interrupt.report, options=said, verbose=verbose)
                raise

        bare = [
            each.replace(annotation=get_args(each.annotation)[0])
            for each in inspect.signature(options).parameters.values()
        ]
        vars(function)["__signature__"] = inspect.Signature(bare, return_annotation=Report)
        for name in ("__module__", "__name__", "__qualname__", "__doc__"):
            setattr(function, name, getattr(check, name))
        return function

    return decorate

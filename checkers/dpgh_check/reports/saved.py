"""The JSON Schemas, and reading a saved report."""

import json
from collections.abc import Callable, Iterable, Mapping
from fractions import Fraction
from functools import cache
from importlib.resources import files
from itertools import chain
from math import inf, isfinite
from typing import TYPE_CHECKING, Any

from dpgh.errors import InputError
from dpgh.files.json_text import INFINITY, parse_json
from dpgh.files.numerals import parse_weight
from dpgh.files.text import FilePath, located, read_text
from dpgh.model.numbers import Weight
from dpgh_check import problems
from dpgh_check.graphs.case import KEYWORDS, Case
from dpgh_check.graphs.reach import has_finite_cut
from dpgh_check.records import Edge, Failure, Request, Witness
from dpgh_check.report import FORMAT, Check, Report

if TYPE_CHECKING:
    from jsonschema.protocols import Validator

_RELEASED_SUMMARIES: dict[str, Failure] = {
    "does not match": ("wrong", "mismatch"),
    "value": ("wrong", "value"),
    "side is not": ("wrong", "side"),
    "parts cost more": ("wrong", "side"),
    "returned graph": ("wrong", "side"),
    "malformed": ("malformed",),
    "outside the noise source": ("replay", "diverged"),
    "more than the kernel charged": ("replay", "undercharged"),
    "more than it declares": ("replay", "overspent"),
    "parallel scope": ("replay", "not parallel"),
    "gave no answer": ("breakdown", "timeout"),
    "ended with status": ("breakdown", "exit"),
}
"""For reports saved before checks had a `failure`."""


def schema_text(name: str) -> str:
    return files(__package__).joinpath(f"{name}.schema.json").read_text(encoding="utf-8")


def read_report(path: FilePath) -> Report:
    with located(path):
        return parse_report(read_text(path))


def parse_report(text: str) -> Report:
    """Its checks, without their figures and evidence."""
    from jsonschema.exceptions import best_match

    document = parse_json(text, _number)
    if not isinstance(document, dict) or document.get("format") != FORMAT:
        raise InputError(f"not a report in the format {FORMAT!r}")
    if error := best_match(_validator().iter_errors(document)):
        raise InputError(f"{error.json_path}: {error.message:.200}")
    checks = []
    for number, saved in enumerate(document["checks"]):
        try:
            checks.append(_check(saved))
        except InputError as reason:
            raise InputError(f"$.checks[{number}].witness: {reason}") from None
    options, partial = document.get("options", {}), document.get("partial", False)
    return Report(checks, document.get("seed"), options, partial)


@cache
def _validator() -> "Validator":
    from jsonschema import Draft202012Validator, validators

    types = Draft202012Validator.TYPE_CHECKER.redefine("integer", lambda _, x: type(x) is int)
    extend: Callable[..., type[Validator]] = validators.extend  # 3.0 is no number of vertices
    return extend(Draft202012Validator, type_checker=types)(json.loads(schema_text("report")))


def _number(text: str) -> Weight | float:
    """A float where the text is one, since that is what the target was given; else exact."""
    if text == INFINITY:
        return inf
    value = parse_weight(text, "in the JSON")
    is_float = not text.lstrip("-").isdigit() and isfinite(float(text))
    return float(text) if is_float and Fraction(repr(float(text))) == value else value


def _check(saved: Mapping[str, Any]) -> Check:
    witness: Witness | None = saved.get("witness")
    if witness and "n" in witness:
        for request in (witness, *witness.get("earlier", ())):
            _require_case(request)
        _require_edges(witness["n"], witness.get("neighbour_edges", ()))
        _require_edges(witness["n"], witness.get("other_edges", ()))
        _require_edges(witness["n"], chain.from_iterable(witness.get("coins", ())))
    if witness and witness["kind"] == "tree":
        _require_edges(len(witness["vertices"]), witness["edges"])
    summary, failure = saved.get("summary", ""), tuple(saved.get("failure", ()))
    if saved["verdict"] == "violation" and not failure:
        failure = _released_failure(summary, witness or {})
    return Check(
        saved["name"],
        saved["verdict"],
        summary,
        saved.get("details", ()),
        witness=witness,
        target=saved.get("target"),
        failure=failure,
    )


def _require_case(request: Request) -> None:
    """A question that has no answer would make any target look wrong."""
    wanted = problems.named(request["problem"]).keywords
    if {key for key in KEYWORDS if key in request} != set(wanted):
        raise InputError(f"{request['problem']} takes {', '.join(wanted) or 'no keywords'}")
    case = Case.from_request(request)
    _require_edges(case.n, case.edges, "infinite" in problems.named(case.problem).allows)
    count = len(case.terminals) if {"source", "terminals"} & set(wanted) else case.k
    different = len(set(case.terminals)) == len(case.terminals)
    if not (2 <= count <= case.n and different and all(t < case.n for t in case.terminals)):
        raise InputError(f"it does not ask for a cut of {case.n} vertices")
    if case.directed and not problems.takes_arcs(case.problem):
        problems.require_support(case.problem, ["directed"])
    if not has_finite_cut(case):
        raise InputError("its minimum cut is infinite")


def _require_edges(n: int, edges: Iterable[Edge], may_be_infinite: bool = False) -> None:
    for u, v, weight in edges:
        if max(u, v) >= n or not (weight < inf or (weight == inf and may_be_infinite)):
            raise InputError(f"{[u, v, weight]} is no edge of a graph of {n} vertices")


def _released_failure(summary: str, witness: Witness) -> Failure:
    if "missed" in witness:
        return ("misses",)
    if witness.get("kind") in ("privacy", "lower-bound"):
        return ("refuted",)
    for words, failure in _RELEASED_SUMMARIES.items():
        if words in summary:
            return failure
    if witness.get("kind") == "breakdown":
        return ("breakdown", "protocol")
    name = witness.get("returned", "").partition(":")[0]
    return ("error", name) if name.isidentifier() else ("error",)

"""`verify --certificate`: an exact tree with a flow for each edge, which others can check."""

import json
import os
from collections.abc import Iterable, Iterator, Sequence
from decimal import Decimal

import numpy as np

from dpgh.errors import InputError
from dpgh.files.output import check_destination, write_whole
from dpgh.files.text import FilePath
from dpgh.model.graph import Graph
from dpgh.model.numbers import Weight
from dpgh.progress import track
from dpgh_check.oracle.all_pairs import TreeEdge, pair_values
from dpgh_check.oracle.flow import Oracle, OracleError
from dpgh_check.oracle.sides import TreeSides
from dpgh_check.problems.judgement import distance
from dpgh_check.report import Check
from dpgh_check.words import counted, show_number

FORMAT = "dpgh.certificate/1"


def check_path(path: FilePath) -> None:
    if not (isinstance(path, str | os.PathLike) and os.fspath(path)):
        raise InputError(f"a certificate needs the path of a file, not {path!r}")
    if path == "-" or _is_standard_output(path):
        raise InputError("a certificate needs a file of its own, not standard output")
    check_destination(path)


def _is_standard_output(path: FilePath) -> bool:
    try:
        return os.path.samestat(os.stat(path), os.fstat(1)) and path != os.devnull
    except (OSError, ValueError):
        return False


def certify(graph: Graph, tree: Sequence[TreeEdge], path: FilePath) -> Check:
    """Write the certificate if the tree is exactly right. No tolerance applies."""
    oracle = Oracle(graph.n, graph.edges)
    if reason := _inexact_edge(oracle, tree, graph.vertices):
        return withheld("the tree is not exact", reason)
    write_whole(path, _document(oracle, tree, graph.vertices))
    return Check("certificate", "pass", f"wrote {path}, with {counted(len(tree), 'flow')}")


def withheld(why: str, *details: str) -> Check:
    """No violation, since the tree may be within its allowed error, and no pass either."""
    return Check("certificate", "inconclusive", f"none was written, since {why}", details)


def _inexact_edge(oracle: Oracle, tree: Sequence[TreeEdge], names: Sequence[object]) -> str | None:
    true, costs = pair_values(oracle), TreeSides(oracle.n, tree).weights(oracle)
    for (a, b, value), cost in zip(tree, costs, strict=True):
        truths = {"the cut that removing it makes": cost, "its ends' minimum cut": true.value(a, b)}
        for cut, weight in truths.items():
            if weight != value:
                return (
                    f"the edge {names[a]}-{names[b]} says {show_number(value)}, but {cut} costs "
                    f"{show_number(weight)}: off by {show_number(distance(value, weight))}"
                )
    return None


def _document(oracle: Oracle, tree: Sequence[TreeEdge], names: Sequence[object]) -> Iterator[str]:
    """In pieces, so that only one flow is held at a time."""
    edges = zip(oracle.u.tolist(), oracle.v.tolist(), oracle.w.tolist(), strict=True)
    whole = [(a, b, int(value * oracle.denominator)) for a, b, value in tree]
    yield (
        f'{{\n  "format": "{FORMAT}",\n'
        f'  "n": {oracle.n},\n'
        f'  "vertices": {json.dumps(names)},\n'
        f'  "denominator": {_digits(oracle.denominator)},\n'
        f'  "edges": {_rows(edges)},\n'
        f'  "tree": {_rows(whole)},\n'
        '  "flows": ['
    )
    for number, (a, b, value) in enumerate(track(tree, "certificate")):
        yield f"{',' if number else ''}\n    {_rows(_flow(oracle, a, b, value))}"
    yield "\n  ]\n}\n"


def _flow(oracle: Oracle, source: int, sink: int, expected: Weight) -> Iterable[tuple[int, int]]:
    value, amounts = oracle.max_flow(source, sink)
    if value != expected:
        raise OracleError(f"two flows between {source} and {sink} disagree")
    used = np.flatnonzero(amounts != 0)
    return zip(used.tolist(), amounts[used].tolist(), strict=True)


def _rows(rows: Iterable[Sequence[int]]) -> str:
    return "[" + ", ".join(f"[{', '.join(map(_digits, row))}]" for row in rows) + "]"


def _digits(number: int) -> str:
    """`str` alone stops at 4,300 digits, which a common denominator can pass."""
    return str(Decimal(number))

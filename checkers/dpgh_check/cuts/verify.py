"""`verify`: one tree against one graph."""

from collections.abc import Iterable, Mapping, Sequence
from numbers import Rational
from typing import NamedTuple

from dpgh.errors import InputError
from dpgh.files.text import FilePath
from dpgh.files.trees import ClaimedTree
from dpgh.model.graph import Graph, GraphLike, as_graph
from dpgh.model.numbers import Number, Weight, as_weight
from dpgh.model.stated import stated_under
from dpgh.model.tree import Privacy, Tree
from dpgh_check.cuts.certificate import certify, check_path, withheld
from dpgh_check.oracle.all_pairs import TreeEdge
from dpgh_check.oracle.flow import Oracle
from dpgh_check.problems.answers import Malformed, as_tree
from dpgh_check.problems.trees import judge_tree
from dpgh_check.records import Witness, as_edges
from dpgh_check.report import Check, Report
from dpgh_check.words import labelled, show_list, show_number

TreeLike = Tree | ClaimedTree | Iterable[Sequence[object]]


class Limits(NamedTuple):
    cut: Weight
    value: Weight
    words: str


def verify_tree(
    graph: GraphLike,
    tree: TreeLike,
    max_error: Number | str | None = None,
    *,
    certificate: FilePath | None = None,
) -> Report:
    """Judge a tree's shape, values and cuts over all pairs.

    The tree is a `dpgh.Tree`, or `(a, b, weight)` edges between the graph's vertex names.
    `max_error` may be "measured" or "guarantee", for what the release states. By default an auto
    release is held to its measured error, one with a certified guarantee to that, and any other
    tree must be exact.

    `certificate` names a file for the graph, the tree and the flows that certify it. Only an exact
    tree gets one, and without it the report is no pass.
    """
    if certificate is not None:
        check_path(certificate)
    named, limits = as_graph(graph), _limits(tree, max_error)
    edges = _numbered(named, tree)
    witness: Witness = {
        "kind": "tree",
        "vertices": named.vertices,
        "edges": as_edges(named.edges),
        "max_error": limits.cut,
    }
    try:
        checked = as_tree(named.n, edges, named.vertices)
    except Malformed as reason:
        check = Check("verify", "violation", f"not a tree: {reason}", witness=witness)
        return Report([check] if certificate is None else [check, withheld("this is not a tree")])
    from_text = isinstance(tree, Tree | ClaimedTree)  # its decimals may have been floats
    rounded = from_text or not all(isinstance(weight, Rational) for _, _, weight in edges)
    check = _judged(named, checked, limits, rounded, witness)
    return Report([check] if certificate is None else [check, certify(named, checked, certificate)])


def _judged(
    graph: Graph, tree: Sequence[TreeEdge], limits: Limits, rounded: bool, witness: Witness
) -> Check:
    judgement = judge_tree(Oracle(graph.n, graph.edges), tree, graph.vertices, rounded)
    figures, errors = judgement.figures(), judgement.error_lines()
    held = list(zip(judgement.flaws, (limits.value, limits.cut), strict=False))
    broken = [(flaw, limit) for flaw, limit in held if flaw.excess > limit]
    if not broken and any(flaw.conspicuous > limit for flaw, limit in held):
        summary = "some light cuts are far off, but floats beside weights this heavy could be too"
        hint = "give the graph and the tree in integers to have them judged exactly"
        return Check("verify", "inconclusive", summary, [*errors, hint], figures)
    if not broken:
        worst = max(figures["max_cut_error"], figures["max_value_error"])
        slack = " and float rounding" if worst > limits.cut else ""
        pairs = graph.n * (graph.n - 1) // 2
        summary = f"cuts and values of all {pairs:,} pairs are within {limits.words}{slack}"
        return Check("verify", "pass", summary, errors, figures)
    flaw, limit = broken[0]
    witness = {**witness, "max_error": limit, "tree": tree, **flaw.shown()}
    details = [*errors, labelled("allowed", limits.words), *flaw.details]
    return Check("verify", "violation", flaw.summary, details, figures, witness)


_STATED = {
    "measured": ("measured_error", "the measured error"),
    "guarantee": ("guarantee", "the stated guarantee"),
}


def _limits(tree: TreeLike, max_error: Number | str | None) -> Limits:
    privacy = getattr(tree, "privacy", {})
    allowed = _by_default(privacy) if max_error is None else max_error
    if not isinstance(allowed, str) or allowed not in _STATED:
        limit = as_weight(allowed, "the largest allowed error")
        return Limits(limit, limit, show_number(limit))
    key, words = _STATED[allowed]
    if key not in privacy:
        raise InputError(
            f"the tree states no privacy.{key}: its method or its file format has none"
        )
    stated = stated_under(privacy, key)
    cut, value, beta = stated.max_cut_error, stated.max_value_error, stated.beta
    figures = f"cuts {show_number(cut)}, values {show_number(value)}, β = {show_number(beta)}"
    return Limits(cut, value, f"{words} ({figures})")


def _by_default(privacy: Privacy) -> str | int:
    if privacy.get("method") == "auto" and "measured_error" in privacy:
        return "measured"
    guarantee = privacy.get("guarantee")
    return "guarantee" if isinstance(guarantee, Mapping) and guarantee.get("certified") else 0


def _triples(tree: Iterable[Sequence[object]]) -> Sequence[Sequence[object]]:
    if isinstance(tree, Iterable):
        edges = list(tree)
        if all(isinstance(edge, Sequence) and len(edge) == 3 for edge in edges):
            return edges
    raise InputError("a tree must be a dpgh.Tree or (vertex, vertex, weight) triples")


def _numbered(graph: Graph, tree: TreeLike) -> list[tuple[int, int, object]]:
    edges = tree.edges if isinstance(tree, Tree | ClaimedTree) else _triples(tree)
    theirs = {str(end) for edge in edges for end in edge[:2]}
    theirs |= set(map(str, getattr(tree, "vertices", ())))
    ours = set(map(str, graph.vertices))
    if theirs - ours:
        extra = show_list(map(repr, sorted(theirs - ours)), 3)
        raise InputError(
            f"the tree is over other vertices: the graph has no {extra}; "
            "if the release had a list of vertices, give that too (--vertices)"
        )
    if ours - theirs and graph.n > 1:
        missing = show_list(map(repr, sorted(ours - theirs)), 3)
        raise InputError(f"the tree is over other vertices: it lacks {missing}")
    return [(graph.index(a), graph.index(b), weight) for a, b, weight in edges]

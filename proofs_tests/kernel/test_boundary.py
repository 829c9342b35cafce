"""What goes into the kernel counts by its value alone, and nothing comes out but noisy answers."""

import traceback
from collections import Counter
from decimal import Decimal
from fractions import Fraction
from functools import partial
from unittest.mock import patch

import numpy as np
import pandas
import pytest
import sympy
from hypothesis import given
from hypothesis import strategies as st

import dpgh
from dpgh import Graph, GridGraph, InputError, NoiseSource, SecretGraph, baselines, progress
from dpgh.cuts import global_cuts, grid
from dpgh.cuts.shape import Shape
from dpgh.errors import KernelError
from dpgh.kernel import secret, source
from proofs_tests.conftest import seeded
from proofs_tests.kernel.programs import DELTA, MEASUREMENTS, RESHAPINGS, measuring, reshaping

pytestmark = pytest.mark.usefixtures("same_examples")

N = 5
LIGHT = [(0, 1, 100), (1, 2, Fraction(5, 2)), (2, 3, 127), (0, 4, 3)]
HEAVY = [(0, 1, 2**62), (1, 3, 2**31 - 1), (3, 4, 255), (2, 4, 2**53), (0, 2, 10**30)]
WIDTHS = [np.int8, np.uint8, np.int16, np.uint16, np.int32, np.uint32, np.int64, np.uint64]


def never(*_, **__):
    raise AssertionError("the kernel computed with the caller's own object")


ARITHMETIC = [f"__{r}{name}__" for name in ("add", "sub", "mul", "truediv") for r in ("", "r")]
NEVER = dict.fromkeys([*ARITHMETIC, "__lt__", "__le__", "__gt__", "__ge__"], never)
OwnInt = type("OwnInt", (int,), NEVER)
OwnFraction = type("OwnFraction", (Fraction,), NEVER)
OwnFloat = type("OwnFloat", (float,), NEVER | {"__repr__": lambda self: "about 1"})
OwnArray = type("OwnArray", (np.ndarray,), {"__array_ufunc__": never, "__matmul__": never})


def inside_fraction(width, value):
    return Fraction(width(value.numerator), width(value.denominator))


def decimal(value):
    return Decimal(value.numerator) / value.denominator


def text(value):
    return np.str_(decimal(value))


def sympy_float(value):
    return sympy.Float(float(value))


def own_array(values):
    return np.array(values).view(OwnArray)


def masked(values):
    return np.ma.array(
        values, mask=np.eye(1, np.size(values), dtype=bool).reshape(np.shape(values))
    )


def series(values):
    return pandas.Series(values, index=range(len(values), 0, -1))


def generator(values):
    """Of rows, it gives one list again and again."""
    row = []
    for value in values:
        if isinstance(value, list):
            row[:] = value
        yield row if isinstance(value, list) else value


def fitting(values):
    return [width for width in WIDTHS if max(values, default=0) <= np.iinfo(width).max]


def number_types(value, whole):
    """Types that hold the value. Where it is a vertex or a count, mostly those of integers."""
    widths = fitting([value.numerator, value.denominator])
    integers = [int, *widths, OwnInt, sympy.Integer, np.array] if isinstance(value, int) else []
    others = [partial(inside_fraction, width) for width in widths]
    others += [Fraction, OwnFraction, sympy.Rational]
    if value.denominator in (1, 2, 4):
        others += [decimal, text]
        if value < 128:
            others += [float, OwnFloat, np.float64, np.float32, np.float16, sympy_float]
    return integers * 40 + others if whole else integers + others


class Dressed:
    """A recipe, so that each run gets a value of its own, and a failure shows the types."""

    def __init__(self, make, *parts):
        self.make, self.parts = make, parts

    def __repr__(self):
        return f"{getattr(self.make, '__name__', self.make)}{self.parts}"


def made(value):
    if isinstance(value, Dressed):
        return value.make(*map(made, value.parts))
    return [made(item) for item in value] if isinstance(value, list) else value


@st.composite
def dressed(draw, value, whole=True):
    if isinstance(value, bool):
        return Dressed(draw(st.sampled_from([bool, np.bool_, int, np.uint8])), value)
    if isinstance(value, int | Fraction):
        return Dressed(draw(st.sampled_from(number_types(value, whole))), value)
    if isinstance(value, Shape):
        return Dressed(Shape, draw(dressed(value.edges)), draw(dressed(value.owner)))
    values = [list(item) if isinstance(item, set) else item for item in value]
    flat = all(isinstance(item, int) for item in values)
    if values and (flat or len({*map(len, values)}) == 1) and draw(st.booleans()):
        arrays = [partial(np.array, dtype=width) for width in fitting(np.ravel(values).tolist())]
        more = [series] if flat else [np.matrix, generator]
        return Dressed(draw(st.sampled_from([own_array, masked, *more * 3, *arrays])), values)
    container = draw(st.sampled_from([list, tuple, generator]))
    return Dressed(container, [draw(dressed(item)) for item in values])


def dressed_edges(edges):
    weights = {weight: dressed(weight, whole=False) for _, _, weight in edges}
    ends = {v: st.sampled_from(WIDTHS).map(lambda width, v=v: width(v)) for v in range(N)}
    rows = [st.tuples(ends[u], ends[v], weights[weight]).map(list) for u, v, weight in edges]
    return st.tuples(*rows).map(list)


NUMBERS = {"epsilon", "scale", "beta", "delta"}


def check_same(draw, run, given, seen):
    """`run(edges, **given)` with other types gives the same, or one refusal on both graphs."""
    other = {key: draw(dressed(value, key not in NUMBERS), key) for key, value in given.items()}
    outcomes = []
    for edges in (LIGHT, HEAVY):
        try:
            answer = run(made(draw(dressed_edges(edges))), **{k: made(v) for k, v in other.items()})
        except InputError as error:
            outcomes.append(str(error))
        else:
            assert repr(answer) == repr(run(edges, **given))  # the types too
            outcomes.append(None)
    assert outcomes[0] == outcomes[1]
    seen["refused" if outcomes[0] else "answered"] += 1


def common(draw):
    return {
        "epsilon": draw(st.sampled_from([1, Fraction(5, 2), 120])),
        "resolution": draw(st.sampled_from([1, 100, 10**6])),
        "seed": draw(st.integers(0, 127)),
    }


SCALES = st.sampled_from([4, 100, Fraction(3, 4), Fraction(127, 113), Fraction(2**31 - 1, 2**30)])


def kernel_program(draw):
    change, name = draw(st.sampled_from(RESHAPINGS)), draw(st.sampled_from(MEASUREMENTS))
    arguments = reshaping(draw, change, N)
    size = getattr(SecretGraph(GridGraph.from_edges(N, []), 1), change)(*arguments).n
    if size < 2:
        change, arguments, size = "without_pairs_at", [0], N
    keywords = measuring(draw, name, size) | {"scale": draw(SCALES)}

    def run(edges, /, n, epsilon, resolution, seed, **rest):
        grid = GridGraph.from_edges(n, edges, resolution)
        graph = SecretGraph(grid, epsilon, NoiseSource(seed), delta=DELTA)
        graph = getattr(graph, change)(*(rest.pop(f"_{i}") for i in range(len(arguments))))
        try:
            answer = getattr(graph, name)(**rest)
        except dpgh.BudgetSpentError:
            answer = "over budget"
        answer = vars(answer) if isinstance(answer, GridGraph) else answer
        return list(answer) if name == "noisy_pairs" else answer, graph.epsilon_spent

    places = {f"_{i}": argument for i, argument in enumerate(arguments)}
    return run, {"n": N, **common(draw), **places, **keywords}


def noise_program(draw):
    def run(edges, n, resolution, seed, values, sources, scale, bound):
        noise, graph = NoiseSource(seed), GridGraph.from_edges(n, edges, resolution)
        noisy = noise.laplace(values, scale)
        side = noise.noisy_min_cut(graph, sources, [4], scale)
        return noisy, noise.choose(noisy, scale), noise.uniform(bound), graph.cut_weight(side)

    given = {"n": N, "values": [127, 0, 2**63 - 1][: draw(st.integers(1, 3))], "sources": [0, 2]}
    given |= {"scale": draw(SCALES), "bound": 127} | common(draw)
    del given["epsilon"]
    return run, given


RELEASES = [
    (partial(dpgh.private_tree, method="filter"), {"beta": Fraction(1, 4)}),
    (partial(dpgh.private_tree, method="auto"), {"beta": Fraction(1, 4)}),
    (partial(dpgh.private_tree, method="spectral"), {"beta": Fraction(1, 4)}),
    (dpgh.private_tree, {"beta": Fraction(1, 4)}),
    (dpgh.private_cut, {"sources": [0, 1], "sinks": 3}),
    (dpgh.private_isolating_cuts, {"terminals": [0, 2, 4]}),
    (dpgh.private_steiner_tree, {"terminals": [1, 2, 3]}),
    (dpgh.synthesize, {}),
    (lambda graph, epsilon, seed, **_: baselines.global_cut(graph, epsilon, seed=seed), {}),
    (lambda graph, epsilon, seed, **_: baselines.classic_tree(graph, epsilon, seed=seed), {}),
]


def release_program(draw):
    release, more = draw(st.sampled_from(RELEASES))

    def run(edges, **rest):
        released = release(Graph.from_edges(edges, range(N)), **rest)
        return released, getattr(released, "privacy", None)

    return run, common(draw) | more


@pytest.mark.filterwarnings("ignore:the matrix subclass")
@pytest.mark.parametrize("times", [1, pytest.param(20, marks=pytest.mark.slow)])
@pytest.mark.parametrize(
    ("program", "count"), [(kernel_program, 500), (noise_program, 100), (release_program, 150)]
)
def test_other_types_change_nothing(program, count, times):
    seen = Counter()

    @seeded(count * times, report_multiple_bugs=False)
    @given(data=st.data())
    def check(data):
        check_same(data.draw, *program(data.draw), seen)

    check()
    assert seen["answered"] > 2 * seen["refused"], seen


def test_a_float_counts_by_its_value_however_numpy_prints_it():
    with np.printoptions(legacy="1.13"):
        graph = Graph.from_edges([(0, 1, np.float64(4.123456789012345)), (1, 2, np.float32(0.1))])
    assert [w for _, _, w in graph.edges] == [Fraction("4.123456789012345"), Fraction("0.1")]


def test_an_array_that_changes_later_changes_nothing():
    label, weights = np.array([0, 1, 1]), np.array([5, 7])
    made = GridGraph(3, np.array([0, 1]), np.array([1, 2]), weights, 1)
    graph = SecretGraph(made, 10**9, NoiseSource(0)).contract(label)
    label[:], weights[:] = 0, 0
    assert graph.noisy_cut_weights([{0}], Fraction(1, 100)).tolist() == [5]
    assert graph.epsilon_spent == 100


TREE = Shape(((0, 1), (1, 2), (2, 3), (3, 4)), tuple(range(N)))
WORK = {
    "contract": (grid, "contract", [0, 1, 1, 2, 2]),
    "plus_edges": (grid, "plus_edges", [0], [1], [1]),
    "split": (secret, "combined_graph", [0, 0, 1, 1, 1]),
    "without_pairs_at": (grid, "without_edges_at", 0),
    "noisy_min_cut": (source, "min_side", [0], [1], 9),
    "noisy_cut_weights": (grid, "disjoint_cut_weights", [{0}], 9),
    "noisy_tree_cuts": (secret, "tree_cut_weights", TREE, 9),
    "noisy_tree_differences": (secret, "tree_cut_differences", TREE, 0, 9),
    "noisy_tree_error": (secret.exact, "gomory_hu_tree", TREE.edges, 9),
    "choose_worst_edge": (secret.tree_error, "edge_errors", TREE.edges, 9),
    "noisy_min_cut_values": (secret.exact, "single_source_values", 0, [1], 9),
    "noisy_all_pair_values": (secret.exact, "all_pair_values", 99),
    "noisy_pairs_at": (grid, "rows", 0, 9),
    "noisy_pairs": (grid, "rows", 9),
    "noisy_heavy_pairs": (grid, "with_edges", 0, 9),
    "noisy_global_cut": (global_cuts, "light_cuts", 9, DELTA),
    "choose_cut": (grid, "cut_weights", np.eye(N), 9),
    "choose_padding": (grid, "cut_weights", np.eye(N), [1] * N, [0], 0, 9),
}


@pytest.mark.parametrize("kind", [InputError, OverflowError, MemoryError])
@pytest.mark.parametrize("name", RESHAPINGS + MEASUREMENTS)
def test_a_failure_beside_the_weights_shows_nothing_of_them(name, kind):
    def failing(graph, *_):
        raise kind(f"cannot handle {graph.w}")

    module, function, *arguments = WORK[name]
    graph = SecretGraph(GridGraph.from_edges(N, [(0, 1, 987654321)]), 1, delta=DELTA)
    with patch.object(module, function, failing), pytest.raises(KernelError) as caught:
        list(getattr(graph, name)(*arguments))
    error = caught.value
    assert isinstance(error, MemoryError) == (kind is MemoryError)
    assert (error.__cause__, error.__context__) == (None, None)
    shown = traceback.TracebackException.from_exception(error, capture_locals=True)
    shown.stack[:] = shown.stack[1:]  # this test's own frame knows the weight
    assert "987654321" not in "".join(shown.format())
    assert (graph.epsilon_spent > 0) == (name in MEASUREMENTS)


def test_the_progress_display_gets_counts_only():
    def watch(edges):
        shown = []

        def display(steps, label):
            shown.append((steps, label))
            return reversed(steps)

        graph = SecretGraph(GridGraph.from_edges(N, edges, 1), 10**9, NoiseSource(0))
        with progress.shown_by(display):
            values = graph.noisy_min_cut_values(0, [1, 2, 3, 4], Fraction(1, 100)).tolist()
            graph.noisy_all_pair_values(1)
        return shown, values

    (shown, values), (on_heavy, _) = watch(LIGHT), watch(HEAVY)
    assert shown == on_heavy
    assert {type(steps) for steps, _ in shown} == {range}
    assert values == [100, 3, 3, 3]

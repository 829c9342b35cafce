"""Writes docs/scoreboard.md and its picture: `python -m proofs_tests.benchmarks.scoreboard`."""

import re
import sys
from dataclasses import dataclass
from importlib.metadata import version
from pathlib import Path
from tempfile import TemporaryDirectory

import jinja2
import matplotlib
from matplotlib.figure import Figure

from dpgh_check import check_cuts
from dpgh_check.report import Check
from dpgh_check.reports.drawing import draw, extent
from dpgh_check.reports.panels import panels
from dpgh_check.reports.pictures import STYLE
from dpgh_check.reports.snippets import snippet
from dpgh_check.words import labelled
from proofs_tests.field import EXAMPLES, HEADERS, build, run_alone

DOCS = EXAMPLES.parent
SEEDS, TIMEOUT, MOST_VERTICES = (1, 2, 3), 10, 40
WEIGHTS = ("int", "decimal", "float")


@dataclass(frozen=True)
class Entry:
    library: str
    function: str
    problem: str
    argument: str = ""
    """For a C++ adapter."""
    assume: tuple[str, ...] = ()
    weights: tuple[str, ...] = WEIGHTS


PICTURED = Entry("Boost", "stoer_wagner_min_cut", "global-cut", assume=("connected",))
ENTRIES = [
    Entry("networkx", "minimum_cut", "st-cut"),
    Entry("networkx", "stoer_wagner", "global-cut"),
    Entry("networkx", "gomory_hu_tree", "gomory-hu"),
    Entry("igraph", "mincut(source, target)", "st-cut"),
    Entry("igraph", "mincut()", "global-cut"),
    Entry("igraph", "gomory_hu_tree", "gomory-hu"),
    Entry("SciPy", "maximum_flow", "st-cut", weights=("int",)),
    Entry("rustworkx", "stoer_wagner_min_cut", "global-cut"),
    Entry("PyMaxflow", "maxflow", "st-cut"),
    Entry("Boost", "boykov_kolmogorov_max_flow", "st-cut"),
    Entry("Boost", "push_relabel_max_flow", "st-cut", "push-relabel"),
    Entry("Boost", "edmonds_karp_max_flow", "st-cut", "edmonds-karp"),
    PICTURED,
    Entry("LEMON", "Preflow", "st-cut"),
    Entry("LEMON", "EdmondsKarp", "st-cut", "edmonds-karp"),
    Entry("LEMON", "NagamochiIbaraki", "global-cut"),
    Entry("LEMON", "HaoOrlin", "global-cut", "hao-orlin"),
    Entry("LEMON", "GomoryHu", "gomory-hu"),
]


@dataclass(frozen=True)
class Score:
    entry: Entry
    weights: str
    """The first kind that did not pass, or else the last."""
    check: Check
    confirmation: str = ""

    @property
    def verdicts(self) -> list[str]:
        passed = WEIGHTS.index(self.weights)
        last = "**violation**" if self.confirmation else self.check.verdict
        return ["pass"] * passed + [last] + [""] * (len(WEIGHTS) - passed - 1)

    @property
    def text(self) -> str:
        said = re.sub(r"(?m)(?<=stderr    ).*: (?=Assertion)", "", str(self.check))
        return f"{said}\n  {labelled('confirmed', self.confirmation)}"


def release(library: str) -> str:
    if library.lower() not in HEADERS:
        return f"{library} {version(library)}"
    header = Path(
        "/usr/include", {"Boost": "boost/version.hpp", "LEMON": "lemon/config.h"}[library]
    )
    [number] = re.findall(r'#define (?:BOOST_LIB|LEMON)_VERSION "(.*)"', header.read_text())
    return f"{library} {number.replace('_', '.')}"


def score(entry: Entry, programs: dict[str, Path]) -> Score:
    name = entry.library.lower()
    target = f"cmd:{programs[name]} {entry.argument}" if name in programs else name
    options = {"max_vertices": MOST_VERTICES, "timeout": TIMEOUT, "assume": entry.assume}

    def run(weights: str, seed: int) -> Check:
        report = check_cuts(
            target, entry.problem, weights=weights, seed=seed, thorough=True, **options
        )
        print(entry.library, entry.function, weights, report, file=sys.stderr, flush=True)
        return report.checks[0]

    for weights in entry.weights:
        if (check := run(weights, SEEDS[0])).verdict != "pass":
            break
    if check.verdict != "violation":
        return Score(entry, weights, check)
    found = [check, *(run(weights, seed) for seed in SEEDS[1:])]
    smallest = min((each for each in found if each.witness), key=size)
    return Score(entry, weights, smallest, confirm(smallest))


def size(check: Check) -> tuple[int, int]:
    return check.witness["n"], len(str(check.witness["edges"]))


def confirm(check: Check) -> str:
    """How the report's snippet failed. Anything but a failure of the library stops the run."""
    result = run_alone(snippet(check, TIMEOUT))
    last = result.stderr.strip().rpartition("\n")[2]
    if last.startswith("AssertionError: "):
        return last.partition(": ")[2]
    if "Timeout" in result.stderr:
        return f"no answer within {TIMEOUT} s"
    if result.returncode < 0 or "died with <Signals" in last:
        return "the process is killed by a signal"
    raise RuntimeError(f"not confirmed:\n{check}\n{result.stderr}")


def picture(found: Score) -> Figure:
    shown = panels(found.check.witness)
    width, height = extent(shown[0])
    figure = Figure(figsize=(len(shown) * width / 72, (height + 56) / 72))
    title = f"{release(found.entry.library)}, {found.entry.function}: {found.check.summary}"
    figure.suptitle(title, size=11, weight="bold")
    for number, panel in enumerate(shown):
        axes = figure.add_axes((number / len(shown), 0, 1 / len(shown), height / (height + 56)))
        draw(axes, panel)
        axes.set_title(f"{panel.title}: {panel.caption}", size=10)
    return figure


def publish(scores: list[Score]) -> None:
    source = Path(__file__).with_suffix(".md.jinja").read_text("utf-8")
    template = jinja2.Template(source, trim_blocks=True, keep_trailing_newline=True)
    settings = {"seeds": SEEDS, "timeout": TIMEOUT, "most_vertices": MOST_VERTICES}
    examples = min(s.check.figures["examples"] for s in scores if s.check.verdict == "pass")
    page = template.render(scores=scores, release=release, examples=examples, **settings)
    (DOCS / "scoreboard.md").write_text(page, "utf-8")
    for found in scores:
        if found.entry == PICTURED and found.confirmation:
            with matplotlib.rc_context(STYLE):
                picture(found).savefig(DOCS / "plots/witness.png", dpi=160)


def main() -> None:
    with TemporaryDirectory() as folder:
        programs = {library: build(library, Path(folder)) for library in HEADERS}
        publish([score(entry, programs) for entry in ENTRIES])


if __name__ == "__main__":
    main()

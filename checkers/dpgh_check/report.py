"""What a check concludes."""

from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, field
from textwrap import indent
from typing import Literal

from dpgh.files.json_text import json_text
from dpgh_check.records import Evidence, Failure, Figures, Witness
from dpgh_check.words import counted

Verdict = Literal["pass", "violation", "inconclusive"]
FORMAT = "dpgh.report/1"


@dataclass(frozen=True)
class Check:
    name: str
    verdict: Verdict
    summary: str
    details: Sequence[str] = ()
    figures: Figures = field(default_factory=lambda: Figures())
    witness: Witness | None = None
    evidence: Evidence | None = None
    target: str | None = None
    failure: Failure = ()
    """The kind of a violation."""
    known: bool = False
    """It is about a failure that `--known` lists: as a violation it is still there, and as a pass
    it is gone. Either way it has no say in the run's verdict."""
    algorithm: str = ""
    brief: str = ""
    """In a run on many targets, the line that this check belongs to, and its words there."""

    @property
    def label(self) -> str:
        if self.known:
            return "known" if self.verdict == "violation" else "gone"
        return self.verdict

    def __str__(self) -> str:
        head = f"{self.label.upper()}  {self.name}: {self.summary}"
        return "\n".join([head, *(indent(line, "  ") for line in self.details)])


@dataclass(frozen=True)
class Report:
    checks: Sequence[Check]
    seed: int | None = None
    options: Mapping[str, object] = field(default_factory=dict)
    """Those that differ from their defaults, and that a verdict can depend on."""
    partial: bool = False
    """The run was interrupted. These are the checks that finished, and they add up to no pass."""
    verbose: bool = False
    """Its text shows every check, with its figures."""

    @property
    def verdict(self) -> Verdict:
        found = {check.verdict for check in self.checks if not check.known}
        if "violation" in found:
            return "violation"
        if self.partial or not self.checks or "inconclusive" in found:
            return "inconclusive"
        return "pass"

    def __str__(self) -> str:
        if self.verbose or len({check.target for check in self.checks}) <= 1:
            table, details = [], self._in_full(self.checks)
        else:
            failed = [check for check in self.checks if check.label != "pass"]
            table, details = self._by_algorithm(), self._in_full(failed)
        gap = [""] if details else []
        return "\n".join([*table, *details, *gap, self.tally()]).lstrip()

    def _in_full(self, checks: Sequence[Check]) -> list[str]:
        several = len({check.target for check in self.checks}) > 1
        lines, target = [], None
        for check in checks:
            if several and check.target != target:
                lines.append(f"\n== {check.target}")
            lines.append(str(check))
            if self.verbose and check.figures:
                figures = (f"{key} {json_text(value)}" for key, value in check.figures.items())
                lines.append(f"  figures   {', '.join(figures)}")
            target = check.target
        return lines

    def _by_algorithm(self) -> list[str]:
        groups: dict[str, list[Check]] = {}
        for check in self.checks:
            groups.setdefault(check.algorithm or f"{check.target} {check.name}", []).append(check)
        width, lines = max(map(len, groups)), []
        for name, checks in groups.items():
            if failed := [check for check in checks if check.label != "pass"]:
                words = f"see below for {len(failed)} of {counted(len(checks), 'check')}"
            else:
                briefs = Counter(check.brief or check.name for check in checks).items()
                words = "; ".join(text if n == 1 else f"{n} × {text}" for text, n in briefs)
            lines.append(f"{Report(checks).verdict.upper()}  {name:<{width}}  {words}")
        return lines

    def tally(self) -> str:
        """The last line of the text."""
        labels = [check.label for check in self.checks]
        total = sum(not check.known for check in self.checks)
        parts = [f"{self.verdict}: {labels.count('pass')} of {total} checks passed"]
        if "known" in labels:
            parts.append(counted(labels.count("known"), "known failure"))
        if "gone" in labels:
            parts.append(f"{counted(labels.count('gone'), 'known failure')} gone")
        if self.partial:
            parts.append("partial, since the run was interrupted")
        return "; ".join(parts) + ("" if self.seed is None else f" (seed {self.seed})")

    def provenance(self, command: str | None) -> dict[str, str]:
        """What it takes to repeat the run. The examples of a seed depend on both versions."""
        from importlib.metadata import version

        facts = {
            "seed": None if self.seed is None else str(self.seed),
            "version": version("dpgh"),
            "hypothesis": version("hypothesis"),
            "command": command,
        }
        return {name: value for name, value in facts.items() if value is not None}

    def to_json(self) -> str:
        """The `dpgh.report/1` document."""
        document = {
            "format": FORMAT,
            "verdict": self.verdict,
            "seed": self.seed,
            "partial": self.partial or None,
            "options": self.options or None,
            "checks": [_saved(check) for check in self.checks],
        }
        return json_text({key: value for key, value in document.items() if value is not None})


def _saved(check: Check) -> dict[str, object]:
    fields = {
        "name": check.name,
        "verdict": check.verdict,
        "summary": check.summary,
        "details": check.details,
        "failure": check.failure or None,
        "known": check.known or None,
        "witness": check.witness,
        "evidence": check.evidence,
        "target": check.target,
        **check.figures,
    }
    return {key: value for key, value in fields.items() if value is not None}


class Interrupted(KeyboardInterrupt):
    """Ctrl-C or SIGTERM, with the report so far."""

    def __init__(self, report: Report) -> None:
        super().__init__()
        self.report = report


def report_of(interrupt: KeyboardInterrupt) -> Report:
    return interrupt.report if isinstance(interrupt, Interrupted) else Report([], partial=True)


@contextmanager
def keeping(checks: Sequence[Check], seed: int | None) -> Iterator[None]:
    """An interrupt inside carries these checks, ahead of any that it already has."""
    try:
        yield
    except KeyboardInterrupt as interrupt:
        finished = [*checks, *report_of(interrupt).checks]
        raise Interrupted(Report(finished, seed, partial=True)) from interrupt

"""What earlier runs found: the witnesses of `--database`, and the failures of `--known`."""

import tempfile
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from os import fspath
from pathlib import Path

from hypothesis.database import DirectoryBasedExampleDatabase

from dpgh.errors import InputError
from dpgh.files.json_text import json_text
from dpgh.files.text import FilePath
from dpgh_check.records import Request, Witness
from dpgh_check.report import Check, Report
from dpgh_check.reports.saved import parse_report, read_report
from dpgh_check.targets.resolve import short_name
from dpgh_check.words import labelled

_INPUT = (*Request.__annotations__, "earlier", "neighbour_edges", "other_edges", "conditions")
"""The fields in which two witnesses must differ for both to be kept."""


@dataclass(frozen=True)
class Memory:
    """The saved violations of one job. A check tries their witnesses before anything else."""

    failing: Sequence[Check] = ()
    mended: Sequence[Check] = ()
    """From the database, by whether they failed when last tried."""
    known: Sequence[Check] = ()
    notes: Sequence[str] = ()

    def recalled(self) -> Iterator[tuple[Check, Witness]]:
        """Each witness once, the likeliest to fail first."""
        seen = set()
        for check in (*self.failing, *self.known, *self.mended):
            if check.witness and _identity(check) not in seen:
                seen.add(_identity(check))
                yield check, check.witness

    def is_known(self, check: Check) -> bool:
        return any(_covers(known, check) for known in self.known)

    def applied_to(self, found: Sequence[Check]) -> list[Check]:
        """The job's checks with the known failures marked, and a line for each that is gone."""
        checks = [self._marked(check) for check in found]
        if checks and not any(check.verdict == "inconclusive" for check in checks):
            for known in self.known:
                if not any(_covers(known, check) for check in found):
                    words = f"this known failure did not show: {known.summary}"
                    lines = [labelled("kind", ", ".join(known.failure))]
                    lines.append("save a new report for --known, or its return will go unnoticed")
                    gone = Check(known.name, "pass", words, lines, known=True)
                    checks.append(replace(gone, target=found[0].target))
        if checks and self.notes:
            checks[0] = replace(checks[0], details=[*checks[0].details, *self.notes])
        return checks

    def _marked(self, check: Check) -> Check:
        known = next((each for each in self.known if _covers(each, check)), None)
        if known and known.target != check.target:
            details = [*check.details, labelled("known", f"from a report on {known.target}")]
            check = replace(check, details=details)
        return replace(check, known=known is not None)


def _covers(known: Check, check: Check) -> bool:
    """An older report may name a kind less closely."""
    is_of_its_kind = check.failure[: len(known.failure)] == known.failure
    return check.verdict == "violation" and check.name == known.name and is_of_its_kind


def _identity(check: Check) -> str:
    fields = {key: value for key, value in (check.witness or {}).items() if key in _INPUT}
    return json_text([check.name, check.failure, sorted(fields.items())])


def known_failures(
    path: FilePath, subjects: Sequence[tuple[str, Sequence[str]]]
) -> list[list[Check]]:
    """For each target and the names of its checks, the violations that the report has of them.

    A function may have been renamed, or moved to another file, but not both.
    """
    saved = read_report(path).checks
    found = [
        [
            check
            for check in saved
            if check.name in names and set(short_name(check.target or "")) & set(short_name(target))
        ]
        for target, names in subjects
    ]
    if not any(found):
        about = f"{saved[0].name} of {saved[0].target}" if saved else "no check"
        raise InputError(
            f"{path}: the report is on {about}, and has no check of this run, "
            f"such as {subjects[0][1][0]} of {subjects[0][0]}"
        )
    return [[check for check in checks if check.verdict == "violation"] for checks in found]


class Database:
    """A Hypothesis example database whose entries are reports of one violation each.

    They hold graphs, and not the choices that drew them, so they outlive a change of strategy.
    A witness that no longer fails is kept, under another key, in case its fault returns.
    """

    def __init__(self, folder: FilePath) -> None:
        self._folder = Path(folder)
        try:
            self._folder.mkdir(parents=True, exist_ok=True)
            tempfile.TemporaryFile(dir=self._folder).close()  # Hypothesis ignores a failed write
        except OSError as error:
            cause = "it is a file" if self._folder.is_file() else str(error.strerror).lower()
            raise InputError(f"cannot keep witnesses in {fspath(folder)}: {cause}") from None
        self._entries = DirectoryBasedExampleDatabase(self._folder)

    def recall(self, job: str, target: str) -> Memory:
        notes: list[str] = []
        failing, mended = (list(self._read(key, notes).values()) for key in _keys(job, target))
        return Memory(failing, mended, notes=notes)

    def keep(self, job: str, target: str, checks: Sequence[Check]) -> None:
        failing, mended = _keys(job, target)
        found = {_identity(check): check for check in checks if check.witness}
        settled = all(check.verdict != "inconclusive" for check in checks)
        stored = set()
        for key, entries in [(key, self._read(key, [])) for key in (failing, mended)]:
            for entry, check in entries.items():
                stored.add(_identity(check))
                if _identity(check) in found:
                    self._entries.move(key, failing, entry)
                elif settled:
                    self._entries.move(key, mended, entry)
        for identity in found.keys() - stored:
            report = Report([replace(found[identity], evidence=None)])
            self._entries.save(failing, f"{report.to_json()}\n".encode())

    def _read(self, key: bytes, notes: list[str]) -> dict[bytes, Check]:
        """The smallest first."""
        found = {}
        for entry in sorted(self._entries.fetch(key), key=lambda entry: (len(entry), entry)):
            try:
                checks = parse_report(entry.decode("utf-8-sig", "replace")).checks
                if len(checks) != 1 or not checks[0].witness:
                    raise InputError("it does not hold one witness")
                found[entry] = checks[0]
            except InputError as error:
                notes.append(labelled("note", f"skipped the damaged {self._file(entry)}: {error}"))
        return found

    def _file(self, entry: bytes) -> str:
        files = (path for path in sorted(self._folder.glob("*/*")) if path.is_file())
        return "entry " + " or ".join(str(path) for path in files if path.read_bytes() == entry)


def _keys(job: str, target: str) -> tuple[bytes, bytes]:
    """For the witnesses that still fail, and for the mended ones."""
    key = f"dpgh-check {job} of {':'.join(short_name(target))}".encode(errors="replace")
    return key, key + b" (mended)"

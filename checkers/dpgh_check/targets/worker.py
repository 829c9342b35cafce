"""Running copies of a target: programs, Python hosts, or a function in this process."""

import json
import os
import pickle
import sys
import threading
import warnings
from collections.abc import Sequence
from dataclasses import dataclass, fields
from math import inf
from typing import Any, Literal, NoReturn

from dpgh.errors import InputError
from dpgh.files.json_text import INFINITY
from dpgh_check.records import Failure, Request
from dpgh_check.targets import dimacs
from dpgh_check.targets.calls import Batch, Function, Outcome, reported_error, skipping
from dpgh_check.targets.plain import plain
from dpgh_check.targets.process import TAIL_BYTES, Process
from dpgh_check.targets.resolve import IN_A_HOST, Program, Target

MOST_LINE_BYTES = 16 * 2**20
_MOST_OUTPUT_BYTES = 4 * MOST_LINE_BYTES
_LEAST_TIME_TO_IMPORT = 30


BreakdownKind = Literal["timeout", "exit", "protocol"]


@dataclass
class Breakdown(Exception):
    """The target hung, died or broke the protocol, so there is no outcome to judge."""

    kind: BreakdownKind
    reason: str
    request: Request
    seed: int
    error_output: str
    output: str = ""
    """The end of what a program printed in place of an answer."""

    @property
    def failure(self) -> Failure:
        return ("breakdown", self.kind)

    def __reduce__(self) -> tuple[object, ...]:
        return Breakdown, tuple(getattr(self, field.name) for field in fields(self))


def _too_late(timeout: float) -> str:
    return f"gave no answer within {timeout:g} s (see --timeout)"


class LocalWorker:
    """For a function object. It has no time limit, and a debugger can step into it."""

    def __init__(self, function: Function) -> None:
        self._function = function
        warnings.filterwarnings("ignore", "Using `(assume|reject)` outside")  # it skips an input

    def run(self, batch: Batch) -> list[Outcome]:
        return list(batch.run(self._function))

    def close(self) -> None:
        """There is nothing to stop."""


class _ProcessWorker:
    def __init__(self, process: Process, timeout: float) -> None:
        self._process, self._timeout = process, timeout

    def close(self) -> None:
        self._process.close()

    def _fail(self, request: Request, seed: int, reason: str | None = None) -> NoReturn:
        status = self._process.stop(grace=0 if reason else 1)
        kind: BreakdownKind = "protocol" if reason else "exit"
        if self._process.timed_out:
            kind, reason = "timeout", _too_late(self._timeout)
        reason = reason or f"ended with status {status} before it answered"
        raise Breakdown(kind, reason, request, seed, self._process.error_output())


class CommandWorker(_ProcessWorker):
    """One JSON object a line, in both directions."""

    def run(self, batch: Batch) -> list[Outcome]:
        outcomes, opening = [], ""
        for request, seed in batch.calls():
            if batch.graphs or not opening:
                opening = json.dumps(request)[:-1].replace("Infinity", INFINITY)
            self._process.allow(self._timeout)
            self._process.send(f'{opening}, "seed": {seed}}}\n'.encode())
            outcomes.append(self._receive(request, seed))
        self._process.allow(inf)
        return outcomes

    def _receive(self, request: Request, seed: int) -> Outcome:
        line = self._process.output.readline(MOST_LINE_BYTES)
        if not line:
            self._fail(request, seed)
        if len(line) == MOST_LINE_BYTES:
            self._fail(request, seed, f"flooded its output: a line passed {len(line) >> 20} MiB")
        try:
            reply = json.loads(line)
        except (ValueError, RecursionError):
            reply = None
        if isinstance(reply, dict) and reply.get("error") is not None:
            return reported_error(str(reply["error"]))
        if isinstance(reply, dict) and reply.get("skip") not in (None, False):
            return skipping(reply["skip"])
        if not isinstance(reply, dict) or "result" not in reply:
            text = line[:80].decode(errors="replace").strip()
            self._fail(
                request, seed, f'printed {text!r}, not {{"result": ...}} or {{"error": ...}}'
            )
        return Outcome(plain(reply["result"]))


class DimacsWorker:
    """A new process for each call, which reads one problem, prints its solution and exits."""

    def __init__(self, command: Sequence[str], timeout: float) -> None:
        self._command, self._timeout = command, timeout
        self._process: Process | None = None
        self._lock, self._closed = threading.Lock(), False

    def run(self, batch: Batch) -> list[Outcome]:
        return [self._call(request, seed) for request, seed in batch.calls()]

    def close(self) -> None:
        with self._lock:
            self._closed = True
        if self._process:
            self._process.stop()

    def _call(self, request: Request, seed: int) -> Outcome:
        with self._lock:
            if self._closed:
                raise RuntimeError("the check is over")
            process = self._process = Process(self._command)
        process.allow(self._timeout)
        process.send_last(dimacs.problem_text(request).encode())
        printed = process.output.read(_MOST_OUTPUT_BYTES)
        flooded = len(printed) == _MOST_OUTPUT_BYTES
        status = process.stop(grace=0 if flooded else self._timeout + 1)
        process.close()
        text = printed.decode("utf-8-sig", "replace")

        def broken(kind: BreakdownKind, reason: str) -> Breakdown:
            tail = text.rstrip()[-TAIL_BYTES:]
            return Breakdown(kind, reason, request, seed, process.error_output(), tail)

        if process.timed_out:
            raise broken("timeout", _too_late(self._timeout))
        if flooded:
            raise broken("protocol", f"flooded its output: it passed {len(printed) >> 20} MiB")
        if status:
            raise broken("exit", f"ended with status {status}")
        try:
            return Outcome(plain(dimacs.solution(text)))
        except dimacs.Unreadable as reason:
            raise broken("protocol", str(reason)) from None


class HostWorker(_ProcessWorker):
    """A Python target in `host.py`."""

    def __init__(self, reference: str | bytes, timeout: float) -> None:
        command = [sys.executable, "-P", "-u", "-m", "dpgh_check.targets.host", str(os.getpid())]
        environment = {"PYTHONHASHSEED": "0", **os.environ, IN_A_HOST: "1"}
        super().__init__(Process(command, environment), timeout)
        self._process.allow(_LEAST_TIME_TO_IMPORT)
        self._process.send(pickle.dumps((reference, [os.getcwd(), *sys.path])))
        self._process.allow(inf)
        self._is_loading = True  # while other copies load too

    def run(self, batch: Batch) -> list[Outcome]:
        if self._is_loading:
            self._is_loading = False
            self._receive(*next(batch.calls()), max(self._timeout, _LEAST_TIME_TO_IMPORT))
        self._process.allow(self._timeout)
        self._process.send(pickle.dumps(batch))
        outcomes = [Outcome(*self._receive(*call, self._timeout)) for call in batch.calls()]
        self._process.allow(inf)
        return outcomes

    def _receive(self, request: Request, seed: int, seconds: float) -> Any:
        reply = None
        while reply is None:  # a pulse
            self._process.allow(seconds)
            try:
                reply = pickle.load(self._process.output)
            except (EOFError, pickle.UnpicklingError):
                self._fail(request, seed)
        if isinstance(reply, str):
            raise InputError(reply)
        return reply


Worker = LocalWorker | CommandWorker | DimacsWorker | HostWorker


def start(target: Target, timeout: float) -> Worker:
    if isinstance(target.code, str | bytes):
        return HostWorker(target.code, timeout)
    if isinstance(target.code, Program) and target.code.protocol == "dimacs":
        return DimacsWorker(target.code.words, timeout)
    if isinstance(target.code, Program):
        return CommandWorker(Process(target.code.words), timeout)
    return LocalWorker(target.code)


class Workers:
    """Those of one target on one machine, started on demand and stopped together."""

    def __init__(self, target: Target, timeout: float) -> None:
        self._target, self._timeout = target, timeout
        self._lock = threading.Lock()
        self._idle: list[Worker] = []
        self._all: list[Worker] | None = []

    def run(self, batches: Sequence[Batch]) -> list[list[Outcome]]:
        """One batch on any worker, or several on a new one each. One that fails is not reused."""
        workers = [self._take(new=len(batches) > 1) for _ in batches]
        try:
            results = [worker.run(batch) for worker, batch in zip(workers, batches, strict=True)]
        except BaseException:
            for worker in workers:
                worker.close()
            raise
        with self._lock:
            self._idle += workers
        return results

    def close(self) -> None:
        with self._lock:
            workers, self._all = self._all or [], None
        for worker in workers:
            worker.close()

    def _take(self, new: bool) -> Worker:
        with self._lock:
            if self._all is None:
                raise RuntimeError("the check is over")
            if new or not self._idle:
                self._all.append(start(self._target, self._timeout))
                self._idle.append(self._all[-1])
            return self._idle.pop()

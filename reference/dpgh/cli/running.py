"""What both commands share: one-line errors and warnings, exit statuses and progress bars."""

import gc
import io
import logging
import os
import signal
import sys
import time
import traceback
import warnings
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from math import inf
from typing import Any, NoReturn, TextIO

import click

from dpgh import progress
from dpgh.errors import BudgetSpentError, DpghError
from dpgh.files.output import Pipe

HELP = {"help_option_names": ["-h", "--help"], "max_content_width": 100}
INTERNAL_ERROR = 70
INTERRUPTED = 130
_ENDINGS = [
    getattr(signal, name)
    for name in ("SIGINT", "SIGTERM", "SIGHUP", "SIGBREAK")
    if hasattr(signal, name)
]
_SECONDS_TO_CLEAN_UP = 5
_interrupted_at = -inf


def say(kind: str, message: object) -> None:
    click.echo(f"{kind}: {' '.join(str(message).split())}", err=True)


def run(command: click.Command) -> NoReturn:
    """Run a command and exit. A bug of ours has a status of its own: it is not a verdict."""
    for number in _ENDINGS:
        if signal.getsignal(number) != signal.SIG_IGN:
            signal.signal(number, _interrupt)
    warnings.showwarning = _show_warning
    sys.stdout, sys.stderr = _lenient(sys.stdout), _lenient(sys.stderr)
    notes = logging.StreamHandler()
    notes.setFormatter(logging.Formatter("note: %(message)s"))
    logging.getLogger("dpgh").addHandler(notes)
    try:
        status = command.main(standalone_mode=False)
    except click.exceptions.NoArgsIsHelpError as error:
        error.show()
        status = 2
    except click.ClickException as error:
        say("error", error.format_message())
        status = 2
    except DpghError as error:
        say("error", error)
        status = 1 if isinstance(error, BudgetSpentError) else 2
    except (click.Abort, KeyboardInterrupt):
        status = INTERRUPTED
    except MemoryError:
        say("error", "out of memory; this input needs more than the process may use")
        status = 2
    except Exception:
        traceback.print_exc()
        status = INTERNAL_ERROR
    gc.freeze()  # or Python spends a while collecting what the system is about to free
    sys.exit(status)


def _lenient(stream: TextIO | None) -> TextIO:
    """The stream, such that neither a character nor a missing reader is an error."""
    if stream is None:
        return open(os.devnull, "w", encoding="utf-8")
    if not isinstance(stream, io.TextIOWrapper):
        return stream
    stream.reconfigure(errors="backslashreplace")
    if stream.isatty() or stream.seekable():
        return stream
    pipe = io.BufferedWriter(Pipe(stream.fileno(), "w", closefd=False))
    return io.TextIOWrapper(pipe, stream.encoding, stream.errors, line_buffering=True)


def _interrupt(*_: object) -> None:
    """Every way to be cancelled is Ctrl-C. A burst of signals does not cut the cleaning short."""
    global _interrupted_at
    if time.monotonic() > _interrupted_at + _SECONDS_TO_CLEAN_UP:
        _interrupted_at = time.monotonic()
        raise KeyboardInterrupt


@contextmanager
def uninterrupted() -> Iterator[None]:
    """For the short last steps of a command, which save its work."""
    ours = [number for number in _ENDINGS if signal.getsignal(number) is _interrupt]
    for number in ours:
        signal.signal(number, signal.SIG_IGN)
    try:
        yield
    finally:
        for number in ours:
            signal.signal(number, _interrupt)


def _show_warning(message: Warning | str, *_: Any, **__: Any) -> None:
    say("warning", message)


def _bar(steps: range, label: str) -> Iterable[object]:
    """It shows counts alone, at fixed steps: a time or a rate would depend on the edges."""
    from tqdm import tqdm

    if len(steps) < 2:
        return steps
    layout = "{desc} {bar:30} {n_fmt}/{total_fmt}"
    step = max(1, len(steps) // 20)
    return tqdm(
        steps, label, leave=False, mininterval=0, maxinterval=inf, miniters=step, bar_format=layout
    )


def _set_progress(context: click.Context, _: click.Parameter, shown: bool | None) -> None:
    if sys.stderr.isatty() if shown is None else shown:
        context.with_resource(progress.shown_by(_bar))


progress_option = click.option(
    "--progress/--no-progress",
    default=None,
    expose_value=False,
    callback=_set_progress,
    help="Show progress on standard error.  [default: on a terminal]",
)

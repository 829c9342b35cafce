"""What both commands share: one-line errors and warnings, exit statuses and progress bars."""

import signal
import sys
import traceback
import warnings
from collections.abc import Iterable, Sequence
from math import inf
from typing import Any, NoReturn

import click

from dpgh import progress
from dpgh.errors import BudgetSpentError, DpghError

HELP = {"help_option_names": ["-h", "--help"], "max_content_width": 100}
INTERNAL_ERROR = 70


def say(kind: str, message: object) -> None:
    click.echo(f"{kind}: {' '.join(str(message).split())}", err=True)


def run(command: click.Command) -> NoReturn:
    """Run a command and exit. A bug of ours has a status of its own: it is not a verdict."""
    for name in {"SIGTERM", "SIGHUP"} & set(dir(signal)):  # end like Ctrl-C, which cleans up
        if signal.getsignal(getattr(signal, name)) != signal.SIG_IGN:
            signal.signal(getattr(signal, name), signal.default_int_handler)
    warnings.showwarning = _show_warning
    for stream in (sys.stdout, sys.stderr):
        if hasattr(stream, "reconfigure"):
            stream.reconfigure(errors="backslashreplace")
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
        status = 130
    except MemoryError:
        say("error", "out of memory")
        status = INTERNAL_ERROR
    except Exception:
        traceback.print_exc()
        status = INTERNAL_ERROR
    sys.exit(status)


def _show_warning(message: Warning | str, *_: Any, **__: Any) -> None:
    say("warning", message)


def _bar(items: Sequence[Any], label: str) -> Iterable[Any]:
    """It shows counts alone, at fixed steps: a time or a rate would depend on the edges."""
    from tqdm import tqdm

    if len(items) < 20:
        return items
    layout = "{desc} {bar:30} {n_fmt}/{total_fmt}"
    step = len(items) // 20
    return tqdm(
        items, label, leave=False, mininterval=0, maxinterval=inf, miniters=step, bar_format=layout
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

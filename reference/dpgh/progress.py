"""A hook through which long loops report progress without doing I/O themselves.

Only loops whose length is public, or already released, may be tracked.
"""

from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import AbstractContextManager, contextmanager
from contextvars import ContextVar
from typing import TypeVar

T = TypeVar("T")
Display = Callable[[range, str], Iterable[object]]
"""Given `range(count)` and a label, something that is advanced once for each step."""

_display: ContextVar[Display | None] = ContextVar("display", default=None)


def track(items: Sequence[T], label: str) -> Iterator[T]:
    """The items, counted on the current display. That can neither see nor change them."""
    display = _display.get()
    steps = iter(display(range(len(items)), label) if display else ())
    for item in items:
        next(steps, None)
        yield item
    next(steps, None)  # the display learns that the last step is done


@contextmanager
def shown_by(display: Display | None) -> Iterator[None]:
    token = _display.set(display)
    try:
        yield
    finally:
        _display.reset(token)


def stage(name: str) -> AbstractContextManager[None]:
    """Within it, every label starts with the name."""
    display = _display.get()
    return shown_by(display and (lambda steps, label: display(steps, f"{name}: {label}")))

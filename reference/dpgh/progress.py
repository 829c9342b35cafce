"""A hook through which long loops report progress without doing I/O themselves.

Only loops whose length is public, or already released, may be tracked.
"""

from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import contextmanager
from contextvars import ContextVar
from typing import Any, TypeVar

T = TypeVar("T")
Display = Callable[[Sequence[Any], str], Iterable[Any]]

_display: ContextVar[Display | None] = ContextVar("display", default=None)


def track(items: Sequence[T], label: str) -> Iterable[T]:
    """The items, unchanged, counted on the current display if there is one."""
    display = _display.get()
    return items if display is None else display(items, label)


@contextmanager
def shown_by(display: Display | None) -> Iterator[None]:
    token = _display.set(display)
    try:
        yield
    finally:
        _display.reset(token)

"""The one way for an exception to leave work on the weights."""

from collections.abc import Callable
from typing import TypeVar

from dpgh.errors import KernelError, KernelMemoryError

T = TypeVar("T")


def sealed(work: Callable[[], T]) -> T:
    """The work's result, or an error that tells only whether memory ran out.

    It is raised after the cause has been dropped: `from None` would only hide it, and keep its
    text and its frames in `__context__`.
    """
    try:
        return work()
    except Exception as error:
        kind = KernelMemoryError if isinstance(error, MemoryError) else KernelError
    raise kind(
        "work on the weights failed. Unless memory ran out, this is a bug in dpgh: please report "
        "the call. The cause is withheld, since it could show a weight"
    )

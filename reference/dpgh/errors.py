"""The errors and warnings that a caller can expect."""


class DpghError(Exception):
    """Base of every expected error. Its text is one line, fit to show to a user."""


class InputError(DpghError, ValueError):
    """A graph, tree, file or parameter that cannot be used."""


class BudgetSpentError(DpghError):
    """The ledger refused a measurement, or a run aborted."""


class AbortError(BudgetSpentError):
    """Algorithm 4 aborted at its depth limit. The ε of this run is spent all the same."""


class KernelError(RuntimeError):
    """Work on the weights failed. It says no more, since the cause could show them."""


class KernelMemoryError(KernelError, MemoryError):
    """Memory ran out during work on the weights."""


class NotPrivateWarning(UserWarning):
    """The result is less private than its ε suggests."""


class EncodingGuessWarning(UserWarning):
    """A file was not Unicode, and its names were read with a guessed code page."""


class DoubtfulFileWarning(UserWarning):
    """A file was read, but something in it suggests that it was meant another way."""

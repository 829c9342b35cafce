"""The choices that settle how a graph file is read. None means: tell from the file."""

from dataclasses import dataclass

from dpgh.errors import InputError

TABLES = ("edges", "networkx", "matrix")
CHOICES = {
    "format": (*TABLES, "graphml", "gexf", "gml", "json", "dot", "metis", "mtx", "dimacs", "pajek"),
    "decimal": (".", ","),
    "repeats": ("sum", "max", "error"),
    "loops": ("drop", "error"),
}


@dataclass(frozen=True)
class ReadOptions:
    format: str | None = None
    encoding: str | None = None
    delimiter: str | None = None
    decimal: str | None = None
    header: bool | None = None
    skip_rows: int = 0
    comment: str | None = None
    columns: str | None = None
    weight: str | None = None
    unweighted: bool = False
    repeats: str | None = None
    loops: str = "drop"

    def __post_init__(self) -> None:
        for name, choices in CHOICES.items():
            if getattr(self, name) not in (None, *choices):
                raise InputError(f"{name} must be one of {choices}, not {getattr(self, name)!r}")
        if self.unweighted and self.weight:
            raise InputError("--weight and --unweighted contradict each other")

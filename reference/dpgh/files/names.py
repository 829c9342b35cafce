"""Vertex names: the spellings that are one name, and the public list."""

import os
import re
import unicodedata
from collections.abc import Collection, Iterable

from dpgh.errors import InputError
from dpgh.files.text import FilePath, decode, is_unicode, located, read_bytes

# A formula, or what a spreadsheet would rewrite as another number or as a date.
_NOT_TEXT = re.compile(r"(?s)'*(\s*[=+\-@].*|0\d+|\d{12,}|\d+[eE][-+]?\d+|\d+([-/.,:]\d+)+)")
_UNSEEN = str.maketrans("\u00a0\u2007\u2009\u202f\u3000", "     ", "\u200b\u2060\ufeff\u00ad")


def tidy(name: str) -> str:
    """Trimmed, with accents composed: é is one name however a keyboard or a system spells it."""
    return unicodedata.normalize("NFC", name.strip())


def folded(name: str) -> str:
    """Equal for names that look the same: tidy, with plain spaces and no invisible characters."""
    return name.strip() if name.isascii() else tidy(name.translate(_UNSEEN))


def composed(names: Collection[str]) -> list[str]:
    """Declared names with their accents composed, unless that is all that tells two apart."""
    found = [unicodedata.normalize("NFC", name) for name in names]
    return found if len({*found}) == len(found) else list(names)


def guard(name: str) -> str:
    """With a leading ' where a spreadsheet would not take the name for text."""
    return f"'{name}" if _NOT_TEXT.fullmatch(name) else name


def unguard(cell: str) -> str:
    return cell[1:] if cell.startswith("'") and _NOT_TEXT.fullmatch(cell) else cell


class VertexList:
    """The public names. A file may spell one in any way that looks the same."""

    def __init__(self, names: Iterable[str], heading: str | None = None) -> None:
        self.names = frozenset(names)
        self.heading = heading
        """A first name that is unlike the next, and so may be a header."""
        self._by_look = {folded(name): name for name in sorted(self.names) if folded(name)}

    def find(self, name: str) -> str | None:
        return name if name in self.names else self._by_look.get(unguard(folded(name)))

    def __contains__(self, name: str) -> bool:
        return self.find(name) is not None


def vertex_list(vertices: FilePath | Iterable[str], encoding: str | None) -> VertexList:
    """From names, or from a file of them. That need not share the graph's code page."""
    if not isinstance(vertices, str | os.PathLike):
        return VertexList(map(str, vertices))
    with located(vertices):
        data = read_bytes(vertices)
        text, _ = decode(data, None if is_unicode(data) else encoding, vertices)
        lines = [tidy(line) for line in text.split("\n")]
        if re.fullmatch(r"(?i)(id|name|label|node|vertex|vertice)s?", lines[0]):
            raise InputError(f'line 1 looks like a header; remove it, or write "{lines[0]}"')
    lines = [line for line in lines if line and not line.startswith("# ")]
    names = [x[1:-1].replace('""', '"') if re.fullmatch(r'".+"', x) else x for x in lines]
    return VertexList(names, names[0] if len(names) > 1 and _stands_out(*names[:2]) else None)


def _stands_out(first: str, second: str) -> bool:
    """Whether the first name is a word that is out of order, or of another kind than the next."""
    kinds = {(x.islower(), x.isupper(), bool(re.search(r"\d", x))) for x in (first, second)}
    return first[0].isalpha() and (len(kinds) > 1 or first.casefold() > second.casefold())

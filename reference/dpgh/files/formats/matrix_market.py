"""Matrix Market. SciPy's reader would round decimal weights to doubles."""

import re

from dpgh.errors import InputError
from dpgh.files.limits import check_vertex_count
from dpgh.files.listing import Listing, Row
from dpgh.files.numerals import parse_count, parse_weight
from dpgh.files.options import ReadOptions

_BANNER = re.compile(
    r"\s*%%?matrixmarket\s+matrix\s+(coordinate|array)\s+(real|double|integer|pattern)"
    r"\s+(general|symmetric)\s",
    re.IGNORECASE,
)


def parse_matrix_market(text: str, options: ReadOptions) -> Listing:
    banner = _BANNER.match(text)
    lines = [
        (f"line {number}", line.split())
        for number, line in enumerate(text.split("\n"), start=1)
        if line.strip() and not line.lstrip().startswith("%")
    ]
    if not banner or not lines:
        raise InputError("expected a real, integer or pattern matrix, general or symmetric")
    layout, kind, symmetry = (word.lower() for word in banner.groups())
    (place, header), body = lines[0], lines[1:]
    sizes = [parse_count(word, place) for word in header]
    if len(sizes) != (3 if layout == "coordinate" else 2) or sizes[0] != sizes[1]:
        raise InputError(f"{place}: expected the size of a square matrix")
    n, general = check_vertex_count(sizes[0]), symmetry == "general"
    promised = sizes[2] if layout == "coordinate" else n * n if general else n * (n + 1) // 2
    if len(body) != promised:
        raise InputError(f"{place} promises {promised} entries, but there are {len(body)}")
    if layout == "array":
        cells = ((i + 1, j + 1) for j in range(n) for i in range(0 if general else j, n))
        body = [(p, [str(i), str(j), *w]) for (i, j), (p, w) in zip(cells, body, strict=True)]
    rows = []
    for place, words in body:
        ends = [parse_count(word, place) for word in words[:2]]
        if len(ends) < 2 or not all(1 <= end <= n for end in ends):
            raise InputError(f"{place}: expected a row and a column between 1 and {n}")
        if len(words) > (2 if kind == "pattern" else 3):
            raise InputError(f"{place} has too many numbers for a {kind} matrix")
        weight = 1 if kind == "pattern" else parse_weight("".join(words[2:]), place)
        if weight:
            rows.append(Row(str(ends[0]), str(ends[1]), weight, place))
    return Listing(rows, [str(vertex) for vertex in range(1, n + 1)], mirrored=general)

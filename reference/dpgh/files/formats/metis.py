"""METIS: a header "n m [flags [weights per vertex]]", then each vertex's neighbours."""

from dpgh.errors import InputError
from dpgh.files.limits import check_vertex_count
from dpgh.files.listing import Listing, Row
from dpgh.files.numerals import parse_count, parse_weight
from dpgh.files.options import ReadOptions


def parse_metis(text: str, options: ReadOptions) -> Listing:
    lines = [
        (f"line {number}", line.split())
        for number, line in enumerate(text.split("\n"), start=1)
        if not line.lstrip().startswith("%")
    ]
    start = next((i for i, (_, words) in enumerate(lines) if words), None)
    if start is None or not 2 <= len(lines[start][1]) <= 4:
        raise InputError("expected a METIS header: vertices, edges and optional flags")
    (place, header), body = lines[start], lines[start + 1 :]
    n, m = check_vertex_count(parse_count(header[0], place)), parse_count(header[1], place)
    flags = "".join(header[2:3]).zfill(3)
    if len(flags) > 3 or flags.strip("01"):
        raise InputError(f"{place}: {header[2]!r} is not a METIS format flag")
    skipped = int(flags[0]) + int(flags[1]) * parse_count("".join(header[3:]) or "1", place)
    stride = 1 + int(flags[2])
    if len(body) < n or any(words for _, words in body[n:]):
        raise InputError(f"{place} promises {n} lines of neighbours (if not METIS, see --format)")
    rows = []
    for vertex, (place, words) in enumerate(body[:n], start=1):
        for at in range(skipped, len(words), stride):
            other = parse_count(words[at], place)
            if not 1 <= other <= n:
                raise InputError(f"{place}: there is no vertex {other}")
            weight = "".join(words[at + 1 : at + 2]) if stride == 2 else "1"
            rows.append(Row(str(vertex), str(other), parse_weight(weight, place), place))
    if len(rows) != 2 * m:
        raise InputError(f"the header promises {m} edges, but {len(rows)} ends are listed")
    return Listing(rows, [str(vertex) for vertex in range(1, n + 1)], mirrored=True)

"""Which format a file has: by the option, else by how it opens, else by its suffix."""

import re
from pathlib import Path

from dpgh.errors import InputError
from dpgh.files.cells import split_line
from dpgh.files.layout.delimiter import DELIMITERS
from dpgh.files.reading import Reading
from dpgh.files.text import FilePath

_SAVE = "and save it with dpgh.write_graph"
ADJACENCY = "an adjacency list"
FOREIGN = {
    "LEMON's LGF": "keep the rows below @edges or @arcs, and read them with --columns",
    "LGL": "convert it with igraph.Graph.Read_Lgl(FILE).write_graphml('graph.graphml')",
    "TGF": "keep the lines below the '#', or save it from yEd as GraphML",
    ADJACENCY: f"load it with networkx.read_adjlist or read_multiline_adjlist, {_SAVE}",
    "graph6 or sparse6": f"load it with networkx.read_graph6 or read_sparse6, {_SAVE}",
    "LEDA": f"load it with networkx.read_leda, {_SAVE}",
    "UCINET's DL": "convert it with igraph.Graph.Read_DL(FILE).write_graphml('graph.graphml')",
    "a Git LFS pointer": "fetch the file itself with git lfs pull",
    "GDF": "open it in Gephi, and export it as GEXF",
    "Tulip's TLP": "open it in Tulip or Gephi, and export it as GML",
    "XGMML": "open it in Cytoscape, and export it as GraphML",
    "GXL": "convert it with Graphviz: gxl2gv FILE | gv2gml > graph.gml",
    "SteinLib's STP": "keep the lines that start with E, and read them with --columns 2,3,4",
    "TSPLIB": f"load it with tsplib95.load(FILE).get_graph(), {_SAVE}",
    "Cytoscape's SIF": "read it with --format edges --columns 1,3 if a line has one target",
}
SUFFIXES = {
    "graphml": "graphml",
    "gexf": "gexf",
    "gml": "gml",
    "json": "json",
    "metis": "metis graph",
    "mtx": "mtx",
    "dimacs": "dimacs max col clq",
    "pajek": "paj pajek",
    "dot": "dot gv",
    "LEMON's LGF": "lgf",
    "LGL": "lgl",
    "TGF": "tgf",
    ADJACENCY: "adjlist multiline_adjlist",
    "graph6 or sparse6": "g6 s6 graph6 sparse6",
    "Cytoscape's SIF": "sif",
}
_REMARKS = r"(?:\s*+(?:#|%|//)[^\n]*+)*+\s*+"
_GAP = r"[ \t,;|]+"
_PROBLEMS = "max|cut|edges?|col|sp|min|asn|mat|cnf|tw|td|cep|ds|hs|mincut|maxflow"
_XML = r"(?s)\s*+(?:(?:<\?.*?\?>|<!--.*?-->|<!DOCTYPE[^>]*>)\s*+)*+"
_OPENINGS = {
    "gexf": _XML + r"<(\w+:)?gexf\b",
    "XGMML": _XML + r"<graph\b[^>]*XGMML",
    "GXL": _XML + r"<gxl\b",
    "graphml": r"\s*<(\?xml|graphml|!DOCTYPE|!--)",
    "mtx": r"(?i)\s*%%?matrixmarket",
    "json": r'\s*(\{\s*("|\}\s*$)|\[\s*[\[{])',
    "gml": _REMARKS + rf'(?:(?!graph\b)\w+\s+(?:"[^"]*"|[\d.]+){_REMARKS})*+graph\s*\[',
    "dimacs": rf"(?m)(?:{_REMARKS}c[^\n]*+)*+{_REMARKS}p{_GAP}({_PROBLEMS})({_GAP}\d+){{2}}\W*$",
    "pajek": rf"(?i){_REMARKS}\*(vertices{_GAP}\d|network\b)",
    "dot": rf'(?is){_REMARKS}(/\*.*?\*/{_REMARKS})*+(strict\s+)?(di)?graph\s*("[^"]*"|\w+)?\s*\{{',
    "LEMON's LGF": _REMARKS + r"@(nodes|arcs|edges|red_nodes|attributes)\b[ \t\w]*\n",
    ADJACENCY: r"#[^\n]*\n# GMT \w{3} \w{3} |(\S+ 0\n)*+\S+ \d+\n\S+ \{['}]",
    "graph6 or sparse6": r">>(graph|sparse|digraph)6<<",
    "LEDA": _REMARKS + r"LEDA\.GRAPH",
    "UCINET's DL": r"(?i)\s*dl[\s,]+n\w?\s*=",
    "a Git LFS pointer": r"version https://git-lfs\.",
    "GDF": r"(?i)\s*nodedef>",
    "Tulip's TLP": r'\s*\(tlp\s+"',
    "SteinLib's STP": r"(?i)\s*(33D32945 STP|section (graph|comment)\s*\n\s*(nodes|name)\b)",
    "TSPLIB": r"NAME\s*:.*\n(COMMENT\s*:.*\n)*TYPE\s*:",
}


def suffix_of(path: FilePath) -> str:
    return Path(re.sub(r"\.(gz|bz2|xz)$", "", str(path).lower())).suffix[1:]


def find_kind(text: str, reading: Reading) -> str | None:
    """None for a table, whose own layout says whether it lists edges."""
    if reading.options.format:
        return reading.options.format
    start = text[:100_000].split("\n", reading.options.skip_rows)[-1]
    by_name = next((k for k, names in SUFFIXES.items() if reading.suffix in names.split()), None)
    by_opening = next((kind for kind, form in _OPENINGS.items() if re.match(form, start)), None)
    if by_opening and not by_name and _opens_with_edge(start, reading):
        return None
    kind = by_opening or by_name
    if kind in FOREIGN:
        raise foreign(kind)
    return kind


def _opens_with_edge(start: str, reading: Reading) -> bool:
    """Listed vertices may be called anything, also "*Vertices" or "<graphml>"."""
    lines = [line for line in start.split("\n", 200)[:200] if line.strip()]
    plain = next((line for line in lines if not re.match(r"\s*(#|%|//)", line)), "")
    delimiters = {reading.options.delimiter or " ", *DELIMITERS}
    rows = (split_line(line, d) for line in (*lines[:1], plain) for d in delimiters if len(d) == 1)
    matrix_market = re.match(r"(?i)\s*%%?matrixmarket\W+matrix\W+(coordinate|array)", start)
    return not matrix_market and any(len(row) > 1 and reading.lists(row[:2]) for row in rows)


def foreign(kind: str) -> InputError:
    return InputError(
        f"this looks like {kind}, which is not read; {FOREIGN[kind]} "
        "(if it is an edge list, pass --format edges)"
    )

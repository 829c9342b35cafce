"""A file of samples: numbers between spaces, commas or line ends, or a JSON list."""

import re
from math import isfinite

import numpy as np

from dpgh.errors import InputError
from dpgh.files.text import FilePath, located, read_text
from dpgh_check.noise.samples import Law, Samples

# "#NUM!" and "#N/A" are what a spreadsheet puts in place of a number, and "1.#INF" is MSVC's.
_COMMENT = re.compile(r"(?<!\d\.)#(?!([^\sa-z#,;]+[!?]|N/?[A-Z]|GETTING_DATA)(\W|$)).*")
_EMPTY_CELL = re.compile(r'^""$|[\d"]\s*[,;]\s*(""\s*)?[,;]\s*"?[-+.\d]')
_NO_VALUE = re.compile(r"(?i)nan|inf|infinity|na|none|null|nil|missing|undefined|true|false|error")


def read_samples(path: FilePath, law: Law) -> Samples:
    with located(path):
        texts = [_COMMENT.sub("", line).strip() for line in read_text(path).split("\n")]
        for number, text in enumerate(texts, start=1):
            if _EMPTY_CELL.search(text):
                raise InputError(f"line {number}: a cell is empty")
            if ";" in text and "," in text:
                raise InputError(f"line {number}: the commas could be decimal marks; write points")
        split = ((i, re.findall(r'[^\s,;\[\]"]+', text)) for i, text in enumerate(texts, start=1))
        lines = [(number, words) for number, words in split if words]
        header = lines.pop(0)[1] if lines and _is_header(lines[0][1]) else []
        rows = [[_sample(word, number) for word in words] for number, words in lines]
        if not rows:
            raise InputError("there are no samples")
        if len(rows) > 2 and all(re.fullmatch(r"-?\d+,\d+", texts[i - 1]) for i, _ in lines):
            raise InputError("the commas could be decimal marks; write points, one sample a line")
        counted = len(rows) > 2 and (np.diff([row[0] for row in rows]) == 1).all()
        if (header or counted) and len(rows[0]) > 1:
            raise InputError(f"line {lines[0][0]}: several columns; keep only that of the samples")
    return Samples([np.concatenate(rows)], law)


def _is_header(words: list[str]) -> bool:
    return all(w.isidentifier() and not _NO_VALUE.fullmatch(w) for w in words)


def _sample(word: str, line: int) -> float:
    try:
        if isfinite(value := float(word.replace("−", "-"))):
            return value
    except ValueError:
        pass
    raise InputError(f"line {line}: {word[:40]!r} is not a finite number")

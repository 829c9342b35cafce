"""A file of samples: numbers between spaces, commas or line ends, or a JSON list."""

import re
from math import isfinite

import numpy as np

from dpgh.errors import InputError
from dpgh.files.text import FilePath, located, read_text
from dpgh_check.noise.findings import Samples
from dpgh_check.noise.laws import Law


def read_samples(path: FilePath, law: Law) -> Samples:
    with located(path):
        texts = [line.partition("#")[0].strip() for line in read_text(path).split("\n")]
        split = ((i, re.findall(r'[^\s,\[\]"]+', text)) for i, text in enumerate(texts, start=1))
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
    return all(w.isidentifier() and w.lower() not in ("nan", "inf", "infinity") for w in words)


def _sample(word: str, line: int) -> float:
    try:
        if isfinite(value := float(word)):
            return value
    except ValueError:
        pass
    raise InputError(f"line {line}: {word[:40]!r} is not a finite number")

"""Whether a table's 1,234 and 1.234 have decimals or a thousands separator."""

import re
from collections.abc import Iterable

from dpgh.errors import InputError
from dpgh.files.cells import Table
from dpgh.files.numerals import either_way, marks_of
from dpgh.files.reading import Reading


def find_decimal(table: Table, weights: Iterable[tuple[int, str]], reading: Reading) -> str | None:
    """The mark for all the (line, text) weights, or None if each is read by its own."""
    custom = "," if table.delimiter == ";" else "."
    comma = r'"[-+\d., ]*,\d[\d.,eE+ -]*"' if table.delimiter == "," else r",\d"
    points_only = custom == "." and not re.search(comma, table.text)
    either = r"\.\d{3}(?!\d)" if points_only else r"[.,]\d{3}(?!\d)"
    if reading.options.decimal or not re.search(either, table.text):
        return reading.options.decimal  # most files are spared a pass over their rows
    shown: set[str] = set()
    digits: set[int] = set()  # of the numbers without any mark
    unclear: list[tuple[int, str]] = []
    for number, text in weights:
        if text.isdigit():
            digits.add(len(text))
        elif len(marks := marks_of(text)) == 1:
            shown.add(marks)
            if points_only and marks == ".":
                return None
        elif marks and re.search("[.,]", text):
            unclear.append((number, text))
    if not unclear:
        return None
    written = {"," if "," in text else "." for _, text in unclear}
    if shown:  # One stray "3,0" must not turn every 1.234 into thousands, against the custom.
        mark = min(shown)
        settled = len(shown) == 1 and (mark == custom or written == shown)
    else:  # Whoever keeps the zeros of a decimal 12.400 does not write a bare 310.
        zeros = any(text.endswith("0") for _, text in unclear)
        thousands = zeros and max(digits, default=0) in (2, 3)
        if table.delimiter == ",":  # no weight may shape the reading of a plain CSV
            if thousands and points_only:
                reading.warnings.append(f"line {unclear[0][0]}: {either_way(unclear[0][1])}")
            thousands = "," in written
        mark, settled = custom, thousands == (custom not in written)
    if not settled:
        number, text = next((found for found in unclear if custom not in found[1]), unclear[0])
        raise InputError(f"line {number}: {either_way(text)}")
    if not written == {mark} == {custom} == {"."}:
        reading.guess("--decimal", mark)
    return mark

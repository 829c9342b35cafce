"""The JSON Schemas, and reading a saved report."""

import json
from fractions import Fraction
from importlib.resources import files
from typing import Any

from dpgh.errors import InputError
from dpgh.files.json_text import parse_json
from dpgh.files.numerals import parse_weight
from dpgh.files.text import FilePath, located, read_text
from dpgh.model.numbers import Weight
from dpgh_check.verdicts import FORMAT


def schema_text(name: str) -> str:
    return files(__package__).joinpath(f"{name}.schema.json").read_text(encoding="utf-8")


def _number(text: str) -> Weight | float:
    """A float where the text is one, since that is what the target was given; else exact."""
    value = parse_weight(text, "in the JSON")
    fits = isinstance(value, Fraction) and Fraction(repr(min(abs(float(text)), 1e308))) == abs(
        value
    )
    return float(text) if fits else value


def read_report(path: FilePath) -> Any:
    import jsonschema

    with located(path):
        report = parse_json(read_text(path), _number)
        if not isinstance(report, dict) or report.get("format") != FORMAT:
            raise InputError(f"not a report in the format {FORMAT!r}")
        try:
            jsonschema.validate(report, json.loads(schema_text("report")))
        except jsonschema.ValidationError as error:
            raise InputError(f"{error.json_path}: {error.message:.200}") from None
    return report

"""One self-contained HTML page: no script, and nothing to fetch."""

from importlib.resources import files

import jinja2

from dpgh_check.reports.pictures import pictures
from dpgh_check.verdicts import Report


def to_html(report: Report) -> str:
    source = files(__package__).joinpath("page.html").read_text(encoding="utf-8")
    template = jinja2.Environment(autoescape=True, trim_blocks=True).from_string(source)
    order = ("violation", "inconclusive", "pass")
    checks = sorted(report.checks, key=lambda check: order.index(check.verdict))
    return template.render(report=report, checks=checks, pictures=pictures)

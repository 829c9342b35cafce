"""One self-contained HTML page: no script, and nothing to fetch."""

from functools import partial
from importlib.resources import files

import jinja2

from dpgh_check.options import TIMEOUT
from dpgh_check.report import Report
from dpgh_check.reports.pictures import pictures
from dpgh_check.reports.snippets import snippet


def to_html(report: Report, command: str | None = None) -> str:
    source = files(__package__).joinpath("page.html").read_text(encoding="utf-8")
    template = jinja2.Environment(autoescape=True, trim_blocks=True).from_string(source)
    order = ("violation", "inconclusive", "known", "gone", "pass")
    checks = sorted(report.checks, key=lambda check: order.index(check.label))
    timeout = report.options.get("timeout")
    return template.render(
        report=report,
        facts=report.provenance(command),
        checks=checks,
        pictures=pictures,
        snippet=partial(snippet, timeout=timeout if isinstance(timeout, int | float) else TIMEOUT),
    )

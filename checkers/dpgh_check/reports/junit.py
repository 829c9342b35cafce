"""JUnit XML. A violation is a failure, and an inconclusive check an error: neither is a pass."""

from collections import Counter
from xml.etree import ElementTree

from dpgh.files.exports import NOT_XML
from dpgh_check.report import Check, Report

_TAGS = {"violation": "failure", "inconclusive": "error", "known": "skipped"}


def _text(value: object) -> str:
    return NOT_XML.sub("\ufffd", str(value))


def to_junit(report: Report, command: str | None = None) -> str:
    checks = list(report.checks)
    if report.partial:
        checks.append(
            Check("partial run", "inconclusive", "the run was interrupted before its end")
        )
    verdicts = [check.label for check in checks]
    root = ElementTree.Element("testsuites")
    suite = ElementTree.SubElement(
        root,
        "testsuite",
        name="dpgh-check",
        tests=str(len(verdicts)),
        failures=str(verdicts.count("violation")),
        errors=str(verdicts.count("inconclusive")),
        skipped=str(verdicts.count("known")),
    )
    properties, facts = ElementTree.SubElement(suite, "properties"), report.provenance(command)
    for name, value in facts.items():
        ElementTree.SubElement(properties, "property", name=name, value=_text(value))
    names: Counter[tuple[str, str]] = Counter()
    for check in checks:
        owner = _text(check.target or "dpgh-check")
        names[owner, check.name] += 1
        number = names[owner, check.name]  # some viewers show one case of each name
        name = check.name if number == 1 else f"{check.name} ({number})"
        case = ElementTree.SubElement(suite, "testcase", classname=owner, name=_text(name))
        tag = _TAGS.get(check.label, "system-out")
        said = {} if check.verdict == "pass" else {"message": _text(check.summary)}
        ElementTree.SubElement(case, tag, said).text = _text(check)
    lines = (f"{name}: {value}" for name, value in facts.items())  # few viewers show properties
    ElementTree.SubElement(suite, "system-out").text = _text("\n".join(lines))
    ElementTree.indent(root)
    return f'<?xml version="1.0" encoding="UTF-8"?>\n{ElementTree.tostring(root, "unicode")}\n'

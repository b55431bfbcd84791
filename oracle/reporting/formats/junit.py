"""Results as JUnit XML: a suite a run, and a test case an entry."""

from xml.etree.ElementTree import Element, SubElement, indent, tostring

from oracle.files.display import one_line, printable, shortened
from oracle.reporting import profiles, wording
from oracle.reporting.model import Comparison, Entry, Report, Result

_CHILDREN = {"fail": "failure", "undecided": "error", "skipped": "skipped"}
_COUNTS = {"tests": "testcase", "failures": "failure", "errors": "error", "skipped": "skipped"}
# libxml2, which many CI servers use, refuses a file with a text of ten megabytes.
_LONGEST_TEXT = 100_000


def render(result: Result) -> str:
    comparison = Comparison.of([result])
    root = Element("testsuites", name="spin-oracle")
    for report, name in zip(comparison.reports, wording.names(comparison), strict=True):
        root.append(_suite(report, one_line(name)))
    _count(root, "tests", "failures", "errors")
    indent(root)
    return f'<?xml version="1.0" encoding="UTF-8"?>\n{tostring(root, encoding="unicode")}\n'


def _suite(report: Report, name: str) -> Element:
    suite = Element("testsuite", name=name, time="0")
    properties = SubElement(suite, "properties")
    about = ("Summary", report.summary), ("Command", report.invocation)
    for key, value in [*about, *wording.provenance(report)]:
        SubElement(properties, "property", name=key.lower(), value=one_line(value))
    # Servers identify a case by class and name, so the class tells implementations apart.
    stem = ["spin-oracle", report.command, name if report.subject else ""]
    for entry in report.entries:
        suite.append(_case(entry, ".".join(filter(None, [*stem, entry.group]))))
    if report.verdict == "fail" and not wording.problems(report):
        # A server reads a suite of skipped cases as green.
        reason = report.objection or "Nothing was judged, which is no pass"
        nothing = Entry("something_was_judged", reason, "fail", "")
        suite.append(_case(nothing, ".".join(filter(None, stem))))
    _count(suite, *_COUNTS)
    return suite


def _count(parent: Element, *attributes: str) -> None:
    for attribute in attributes:
        parent.set(attribute, str(sum(1 for _ in parent.iter(_COUNTS[attribute]))))


def _case(entry: Entry, classname: str) -> Element:
    case = Element("testcase", classname=one_line(classname), name=one_line(entry.id), time="0")
    details = shortened(printable("\n".join(_details(entry))), _LONGEST_TEXT)
    if entry.outcome == "skipped":
        SubElement(case, "skipped", message=one_line(entry.label))
    elif entry.outcome == "pass":
        SubElement(case, "system-out").text = details
    else:
        texts = wording.brief(entry), entry.failure.message if entry.failure else ""
        message = shortened(one_line(". ".join(filter(None, texts)) or entry.title), 500)
        child = SubElement(case, _CHILDREN[entry.outcome], message=message, type=entry.outcome)
        child.text = details
    return case


def _details(entry: Entry) -> list[str]:
    lines = [f"{entry.title}: {wording.status(entry)}", wording.brief(entry), entry.scope]
    if entry.profile:
        table = profiles.table(entry.profile)
        lines += [
            "".join(f"{cell:14}" for cell in row).rstrip() for row in (table.header, *table.rows)
        ]
    if failure := entry.failure:
        lines += [failure.message, *(f"  {name} = {value}" for name, value in failure.case)]
        lines += [f"Diagnosis: {failure.diagnosis}"] if failure.diagnosis else []
        lines += [f"Reproduce: {failure.reproducer}"] if failure.reproducer else []
    return list(filter(None, [*lines, *(f"{name}: {value}" for name, value in entry.facts)]))

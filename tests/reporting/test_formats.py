import json
from html.parser import HTMLParser
from importlib.resources import files
from xml.etree import ElementTree

import jsonschema
import pytest
from markdown_it import MarkdownIt

from oracle import InputError
from oracle.laws.registry import all_laws
from oracle.reporting.formats import html, junit, markdown
from oracle.reporting.formats import json as json_format
from oracle.reporting.model import Entry, Failure, Report, Table
from oracle.reporting.saved import load

MARKUP = "<script>alert(1)</script> <marquee>[a](b) | ]]> ``` \x1b[31m"
FAILURE = Failure(MARKUP, (("x", MARKUP),), MARKUP, MARKUP)
ENTRIES = (
    Entry("one", MARKUP, "fail", "refuted", failure=FAILURE, facts=((MARKUP, MARKUP),)),
    *(
        Entry(law.id, law.title, "pass", "tested", law.group, law.formula)
        for law in all_laws().values()
    ),
)
TABLES = (Table(MARKUP, (MARKUP,), ((MARKUP,),)),)
REPORT = Report(
    "verify", MARKUP, MARKUP, MARKUP, {MARKUP: MARKUP}, ENTRIES, 0, MARKUP, (MARKUP,), TABLES
)


@pytest.mark.parametrize(
    "page",
    [html.render, lambda report: MarkdownIt().enable("table").render(markdown.render(report))],
)
def test_users_text_stays_text(page):
    tags, text, parser = set(), [], HTMLParser()
    parser.handle_starttag, parser.handle_data = lambda tag, _: tags.add(tag), text.append
    parser.feed(page(REPORT))
    assert not tags & {"script", "marquee"} and "<script>alert(1)</script>" in "".join(text)


def test_junit_is_well_formed():
    root = ElementTree.fromstring(junit.render(REPORT))
    assert (len(root.findall(".//testcase")), len(root.findall(".//failure"))) == (len(ENTRIES), 1)


def test_json_fits_its_schema_and_loads_back(tmp_path):
    text, path = json_format.render(REPORT), tmp_path / "result.json"
    schema = files("oracle.reporting").joinpath("result.schema.json").read_text()
    jsonschema.validate(json.loads(text), json.loads(schema))
    path.write_text(text)
    assert load(path) == REPORT
    for lie in ({"verdict": "pass"}, {"schema": 2}):
        path.write_text(json.dumps(json.loads(text) | lie))
        with pytest.raises(InputError):
            load(path)

"""Results as one self-contained web page, with no script and no outside resource."""

from base64 import b64encode
from collections.abc import Mapping
from functools import cache

from jinja2 import Environment, PackageLoader, StrictUndefined
from markupsafe import Markup

from oracle.files.display import counted, printable, shortened
from oracle.reporting import profiles, wording
from oracle.reporting.model import Comparison, Result
from oracle.reporting.web import chart, profile_chart
from oracle.reporting.web.formulas import typeset

_LONGEST_TEXT = 20_000


def render(result: Result) -> str:
    name = "comparison.html" if isinstance(result, Comparison) else "report.html"
    return _templates().get_template(name).render(result=result)


def render_index(pages: Mapping[str, Result]) -> str:
    """A page that leads to reports, given by the names of their pages in the same folder."""
    result = Comparison.of(pages.values())
    return _templates().get_template("index.html").render(result=result, pages=pages)


def _shown(value: object) -> object:
    if isinstance(value, Markup) or not isinstance(value, str):
        return value
    return printable(shortened(value, _LONGEST_TEXT))


@cache
def _templates() -> Environment:
    templates = Environment(
        loader=PackageLoader("oracle.reporting.web"),
        autoescape=True,
        finalize=_shown,
        undefined=StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
        keep_trailing_newline=True,
    )
    templates.globals |= {
        "wording": wording,
        "profiles": profiles,
        "layout": chart,
        "bars": profile_chart,
        "counted": counted,
    }
    templates.filters |= {"typeset": typeset, "base64": lambda png: Markup(b64encode(png).decode())}
    return templates

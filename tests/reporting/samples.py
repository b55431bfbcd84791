"""Results of real runs, which every later release must open, and one full of markup."""

from pathlib import Path

from oracle.reporting.model import Entry, ErrorCurve, Failure, Report, Table

STORED = Path(__file__).with_name("schema_1")
MARKUP = '<script>console.error(1)</script><img src="x.png"> ![a](b) | \x1b[31m\ud800' + "W" * 200
_TABLE = Table(MARKUP, (MARKUP,) * 4, ((MARKUP,) * 4,))
_ENTRY = Entry(
    id=MARKUP,
    title=MARKUP,
    outcome="fail",
    label=MARKUP,
    group=MARKUP,
    formula=r"\text{<script>console.error(1)</script>} \href{x.html}{a}",
    scope=MARKUP,
    failure=Failure(MARKUP, ((MARKUP, MARKUP),), MARKUP, MARKUP),
    facts=((MARKUP, MARKUP),),
    tables=(_TABLE,),
    curve=ErrorCurve(((0, 0.0), (0.5, 1e300), (1000, None)), 4.5e5),
    data={"failures": 1, "max_ulp": 1e300, "smallest_failure": None, "diagnosis": MARKUP},
)
MARKED_UP = Report(
    "check",
    MARKUP,
    MARKUP,
    MARKUP,
    {MARKUP: MARKUP},
    (_ENTRY,),
    0,
    "<script>",
    (MARKUP,),
    (_TABLE,),
)

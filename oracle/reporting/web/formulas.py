"""LaTeX as MathML, which browsers typeset without scripts or downloads."""

import re
from html import unescape
from xml.etree.ElementTree import Element, SubElement, tostring

from latex2mathml.converter import convert_to_element
from markupsafe import Markup

from oracle.files.display import printable

# A saved result may come from anywhere, so only what draws mathematics gets into the page.
_TAGS = re.compile(
    "m(i|n|o|text|space|row|frac|sqrt|root|style|padded|phantom|table|tr|td"
    "|sub|sup|subsup|under|over|underover|multiscripts|prescripts)"
)
_ATTRIBUTES = re.compile(
    "accent|columnalign|displaystyle|fence|form|largeop|linethickness|[lr]space|mathvariant"
    "|(min|max)size|movablelimits|scriptlevel|stretchy|width"
)
_RELATIONS = frozenset("=≤≥<>≠≈≡⇒⟹⇔⟺→")
_SIGNS = frozenset("+−±∓")
_OPENING, _CLOSING = frozenset("([{"), frozenset(")]}")
_ENDS_AN_OPERAND = _CLOSING | frozenset("|‖⟩!′")
_LONGEST_FORMULA = 5000


def typeset(latex: str) -> Markup:
    """The formula in pieces between which a line may break, or its source if it is no LaTeX."""
    try:
        clauses = _clauses(_parse(latex))
    except ValueError:
        return Markup("<code>{}</code>").format(printable(latex))
    return Markup("").join(
        Markup('<span class="clause">{}</span>').format(Markup("<wbr>").join(map(_math, pieces)))
        for pieces in clauses
    )


def _parse(latex: str) -> list[Element]:
    if len(latex) > _LONGEST_FORMULA:
        raise ValueError("too long")
    latex = re.sub(r"(\\(?:begin|end))\{aligned\}", r"\1{align*}", latex)
    latex = re.sub(r"(\\(?:begin|end))\{gathered\}", r"\1{matrix}", latex)
    try:
        return list(_cleaned(convert_to_element(latex, display="block")[0]))
    except Exception as error:  # The converter's errors have no common base.
        raise ValueError("not LaTeX") from error


def _cleaned(source: Element) -> Element:
    attributes = {name: value for name, value in source.items() if _ATTRIBUTES.fullmatch(name)}
    clean = Element(source.tag if _TAGS.fullmatch(source.tag) else "mrow", attributes)
    clean.text = printable(unescape(source.text or ""))
    if re.fullmatch(r"\\[a-zA-Z]+", clean.text):
        raise ValueError(f"unknown command {clean.text}")
    if clean.text == "1" and clean.get("mathvariant") == "double-struck":
        clean.text = "\N{MATHEMATICAL DOUBLE-STRUCK DIGIT ONE}"
    if clean.tag == "mo" and (name := clean.text).isalpha():  # From \operatorname.
        clean = Element("mi", mathvariant="normal")
        clean.text = name
    clean.extend(map(_cleaned, source))
    if clean.tag in ("mrow", "mtd", "msqrt", "mstyle"):
        _space_as_tex_does(clean)
    return clean


def _space_as_tex_does(row: Element) -> None:
    """Browsers space every bar and sign as a binary operator, and no function name at all."""
    for before, item, after in zip([None, *row], row, [*row[1:], None], strict=False):
        base = _base(item)
        unary = base.text in _SIGNS and not _ends_operand(before)
        if base.tag == "mo" and (unary or base.text in ("|", "‖", "/", "⟨", "⟩", ".")):
            base.attrib |= {"lspace": "0", "rspace": "0"}
        elif base.tag == "mi" and len(base.text or "") > 1:
            sides = {
                "left": _ends_operand(before),
                "right": after is not None and _base(after).tag != "mo",
            }
            item.set("class", " ".join(f"thin-{side}" for side in sides if sides[side]))


def _base(item: Element) -> Element:
    return item[0] if item.tag in ("msub", "msup", "msubsup") and len(item) else item


def _ends_operand(item: Element | None) -> bool:
    return item is not None and (_base(item).tag != "mo" or _base(item).text in _ENDS_AN_OPERAND)


def _clauses(items: list[Element]) -> list[list[list[Element]]]:
    """Cut at each \\quad into clauses, and these before each relation or sign outside brackets."""
    clauses: list[list[list[Element]]] = [[[]]]
    depth = 0
    for item in items:
        symbol = _base(item).text
        depth += (symbol in _OPENING) - (symbol in _CLOSING)
        piece = clauses[-1][-1]
        if item.tag == "mspace" and item.get("width") in ("1em", "2em"):
            clauses.append([[]])
        elif not depth and symbol in _RELATIONS | _SIGNS and piece and _ends_operand(piece[-1]):
            clauses[-1].append([Element("mi"), item])
        else:
            piece.append(item)
    return clauses


def _math(piece: list[Element]) -> Markup:
    math = Element("math", displaystyle="true")
    SubElement(math, "mrow").extend(piece)
    return Markup(tostring(math, encoding="unicode", short_empty_elements=False))

"""Typeset and LaTeX spellings reduced to one, remembering where each character came from."""

import re
import unicodedata
from collections.abc import Iterator
from contextlib import contextmanager

from oracle.bounds import require_within
from oracle.errors import InputError, LimitError
from oracle.exact.language.typography import INVISIBLE, SIGNS, SUPERSCRIPTS

_LOWER_CASE = (
    "alpha beta gamma delta epsilon zeta eta theta iota kappa lambda mu nu xi omicron pi rho "
    "sigma tau upsilon phi chi psi omega"
)
_LETTERS = list(zip("αβγδεζηθικλμνξοπρστυφχψω", _LOWER_CASE.split(), strict=True))
GREEK = dict(_LETTERS) | {
    letter.upper(): name.title() for letter, name in _LETTERS if letter in "γδθλξπσυφψω"
}

_SUBSCRIPTS = "₀₁₂₃₄₅₆₇₈₉₊₋ₐₑₒₓₕₖₗₘₙₚₛₜᵢⱼᵦ"
_RAISED = SUPERSCRIPTS + "ˣʸᶻᵅᵝ"
_CHARACTERS = {
    **SIGNS,
    **dict.fromkeys(INVISIBLE + "$\u0302\u20d7\u2062", ""),  # hats, arrows, the invisible times
    **dict.fromkeys("⋅∙•", "·"),
    **dict.fromkeys("⟩〉\u232a›", ">"),
    **dict.fromkeys("⟨〈\u2329‹", "<"),
    **dict.fromkeys("∣│❘", "|"),
    "Î": "I",
    "∆": "Δ",
    "ℏ": " hbar ",
    "ħ": " hbar ",
    "𝟙": " Id ",
}
_COMMANDS = {
    **{name: letter for letter, name in GREEK.items()},
    **{f"var{name}": letter for letter, name in GREEK.items()},
    **dict.fromkeys(("left", "right", "hat", "vec", "!"), ""),
    **dict.fromkeys((",", ";", ":", " ", "quad"), " "),
    **dict.fromkeys(("frac", "tfrac", "dfrac"), "\\frac"),
    "sqrt": "√",
    "cdot": "·",
    "times": "*",
    "otimes": "⊗",
    "hbar": " hbar ",
    "langle": "<",
    "rangle": ">",
    "vert": "|",
    "uparrow": "↑",
    "downarrow": "↓",
}
_STYLE = "hat|vec|mathbf|mathrm|mathit|boldsymbol|bm|text"
_UNUSUAL = re.compile(
    rf"\\(?:{_STYLE})\{{(?P<styled>[A-Za-z]+)\}}|\\(?P<state>ket|bra)\{{(?P<labels>[^{{}}]*)\}}"
    rf"|\\(?P<command>[A-Za-z]+|[,;:! ])|(?P<lowered>[{_SUBSCRIPTS}]+)|(?P<raised>[{_RAISED}]+)"
    r"|[^\x00-\x23\x25-\x7f]"
)
_EXCERPT = 30


def _plain(text: str) -> str:
    return unicodedata.normalize("NFKC", text).replace("−", "-").replace("ɑ", "α")


def _respelled(match: re.Match[str]) -> str:
    if match["styled"]:
        return match["styled"]
    if match["state"]:
        labels = _UNUSUAL.sub(_respelled, match["labels"])
        return f"|{labels}>" if match["state"] == "ket" else f"<{labels}|"
    if match["command"]:
        return _COMMANDS.get(match["command"], match[0])
    if match["lowered"] or match["raised"]:
        return f"{'_' if match['lowered'] else '^'}{{{_plain(match[0])}}}"
    character = match[0]
    if character in _CHARACTERS:
        return _CHARACTERS[character]
    # Italic and bold letters, and the second forms of Greek ones.
    is_letter = unicodedata.category(character) in ("Lu", "Ll")
    return _plain(character) if is_letter else character


class Source:
    """An expression as typed, and `text`, its plain spelling, to which positions refer."""

    def __init__(self, typed: str) -> None:
        require_within("line_bytes", len(typed), "the length of the expression")
        self.typed = typed
        self.text = _UNUSUAL.sub(_respelled, typed)

    def _typed_position(self, position: int) -> int:
        shift = 0
        for match in _UNUSUAL.finditer(self.typed):
            if position + shift < match.start():
                break
            length = len(_respelled(match))
            if position + shift < match.start() + length:
                return match.start()
            shift += len(match[0]) - length
        return position + shift

    def error(self, position: int, cause: object) -> InputError:
        """A refusal that points at a column of what was typed."""
        at = self._typed_position(position)
        line_start = self.typed.rfind("\n", 0, at) + 1
        line = self.typed[line_start:].partition("\n")[0]
        column = at - line_start
        start, end = max(0, column - _EXCERPT), column + _EXCERPT
        excerpt = "..." * (start > 0) + line[start:end] + "..." * (end < len(line))
        where = f"column {column + 1}"
        if "\n" in self.typed.rstrip():
            number = self.typed.count("\n", 0, at) + 1
            where = f"line {number}, {where}"
        kind = LimitError if isinstance(cause, LimitError) else InputError
        return kind(f"{where} of {excerpt!r}: {cause}")

    @contextmanager
    def pointing_at(self, position: int) -> Iterator[None]:
        """Give this position to any refusal raised inside."""
        try:
            yield
        except (InputError, ZeroDivisionError) as error:
            raise self.error(position, error) from None

"""What came back from one call."""

import math
import re
from base64 import b64decode
from typing import Any

import numpy as np

from oracle.conformance.calls.values import Values, from_json, to_json, widened
from oracle.errors import OracleError

# The members of a reply that may stand in place of "value". A program sends the first two.
STATUSES = ("error", "unsupported", "malformed", "crash", "hang")
_LONGEST_TEXT = 400
# How languages and table formats write "false" and "nothing", "no error", and a bound: "<1e-15".
_ALL_IS_WELL = re.compile(
    r"[-0]?|f|\.?false\.?|no(?:ne|thing| error)?|nil|null|[<#]?n/?a>?|nan|missing|ok|success"
    r"|[<~] ?[0-9.].*"
)


class Answer:
    """`status` is "value", or one of STATUSES with its `text`.

    A value that came as doubles stays so in `doubles`: a float, a complex number or an array.
    `estimate` is the error that the implementation itself expects.
    """

    __slots__ = ("_wide", "changed_input", "doubles", "estimate", "status", "text")

    def __init__(
        self, status: str, value: Values | None = None, text: str = "", doubles: Any = None
    ) -> None:
        self.status, self._wide, self.text, self.doubles = status, value, text, doubles
        self.changed_input = False
        self.estimate: float | None = None

    @property
    def value(self) -> Values | None:
        if self._wide is None and self.doubles is not None:
            return widened(self.doubles)
        return self._wide

    @property
    def shape(self) -> tuple[int, ...]:
        return np.shape(self.doubles if self._wide is None else self._wide)

    def with_value(self, value: Values) -> "Answer":
        changed = Answer("value", value)
        changed.changed_input = self.changed_input
        return changed

    @classmethod
    def from_reply(cls, reply: dict[str, Any]) -> "Answer":
        if len(reply) == 2 and "id" in reply and type(value := reply.get("value")) is float:
            return cls("value", doubles=value)
        has_value = reply.get("value") is not None or "doubles" in reply
        if status := claimed_status(reply, has_value):
            return cls(status, text=str(reply[status])[:_LONGEST_TEXT])
        if not reply.keys() & {"value", "doubles"}:
            return cls("malformed", text='the reply has no "value", "error" or "unsupported"')
        try:
            answer = cls._of_value(reply)
        except (OracleError, RecursionError, LookupError, TypeError, ValueError) as error:
            return cls("malformed", text=str(error)[:_LONGEST_TEXT])
        answer.changed_input = reply.get("changed_input") is True
        estimate = reply.get("error_estimate", reply.get("error"))
        answer.estimate = estimate if type(estimate) is float else None
        return answer

    @classmethod
    def _of_value(cls, reply: dict[str, Any]) -> "Answer":
        if "doubles" in reply:
            numbers = np.frombuffer(b64decode(reply["doubles"]), complex)
            return cls("value", doubles=numbers.reshape(reply["shape"]))
        doubles = _as_doubles(reply["value"])
        if doubles is None:
            return cls("value", from_json(reply["value"]))
        return cls("value", doubles=doubles)

    def to_reply(self) -> dict[str, Any]:
        if (value := self.value) is None:
            return {self.status: self.text}
        return {"value": to_json(value)}


def claimed_status(reply: dict[str, Any], has_value: bool) -> str | None:
    """The member, such as "error" or "unsupported", which says that a reply has no value."""
    present = [s for s in STATUSES if reply.get(s) is not None and reply[s] is not False]
    if claimed := [status for status in present if _is_claimed(status, reply[status])]:
        return claimed[0]
    # A value that was lost, as NaN is in JSON, must not pass for one that was declined.
    if "value" in reply or not isinstance(reply.get("unsupported"), str):
        present = [status for status in present if status != "unsupported"]
    return present[0] if present and not has_value else None


def _is_claimed(status: str, member: Any) -> bool:
    """A fraction in "error" is the size of the error, where a whole number is a code."""
    if isinstance(member, str):
        return not _ALL_IS_WELL.fullmatch(member.strip().lower())
    if type(member) is float and (status == "error" or math.isnan(member)):
        return False
    return bool(member)


def _as_doubles(value: Any) -> Any:
    """A JSON value that holds nothing but doubles, in an even array; None for any other."""
    if type(value) is float:
        return value
    if type(value) is int:
        return float(value) if abs(value) <= 2**53 else None
    if type(value) is dict and value.keys() == {"re", "im"}:
        parts = _as_doubles(value["re"]), _as_doubles(value["im"])
        return complex(*parts) if type(parts[0]) is type(parts[1]) is float else None
    if type(value) is not list or not value:
        return None
    items = list(map(_as_doubles, value))
    if any(item is None for item in items) or len({getattr(x, "shape", ()) for x in items}) > 1:
        return None
    return np.array(items)

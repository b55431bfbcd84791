"""What came back from one call."""

from dataclasses import dataclass
from typing import Any

from oracle.conformance.calls.values import Values, from_json, to_json
from oracle.errors import OracleError

# The members of a reply that may stand in place of "value". A program sends the first two.
STATUSES = ("error", "unsupported", "malformed", "crash", "hang")
_LONGEST_TEXT = 400


@dataclass(frozen=True, eq=False)
class Answer:
    """`status` is "value", or one of STATUSES with its `text`."""

    status: str
    value: Values | None = None
    text: str = ""
    changed_input: bool = False

    @classmethod
    def from_reply(cls, reply: dict[str, Any]) -> "Answer":
        for status in STATUSES:
            if reply.get(status) is not None and reply[status] is not False:
                return cls(status, text=str(reply[status])[:_LONGEST_TEXT])
        if "value" not in reply:
            return cls("malformed", text='the reply has no "value", "error" or "unsupported"')
        try:
            return cls("value", from_json(reply["value"]), "", bool(reply.get("changed_input")))
        except (OracleError, RecursionError) as error:
            return cls("malformed", text=str(error)[:_LONGEST_TEXT])

    def to_reply(self) -> dict[str, Any]:
        if self.value is None:
            return {self.status: self.text}
        return {"value": to_json(self.value)} | (
            {"changed_input": True} if self.changed_input else {}
        )

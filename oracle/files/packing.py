"""Long JSON values that only programs read, as short texts."""

import json
import zlib
from base64 import b64decode, b64encode
from typing import Any

from oracle.bounds import limit


def packed(value: Any) -> str:
    return b64encode(zlib.compress(json.dumps(value, separators=(",", ":")).encode(), 9)).decode()


def unpacked(text: str) -> Any:
    """Raises ValueError for a text that is damaged, or that would outgrow the limit on files."""
    try:
        return json.loads(zlib.decompressobj().decompress(b64decode(text), limit("file_bytes")))
    except (zlib.error, RecursionError) as error:
        raise ValueError(str(error)) from None

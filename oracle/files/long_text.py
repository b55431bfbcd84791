"""Text that is too long to hold, and is read line by line, as often as needed."""

import os
from collections.abc import Callable, Iterable, Iterator

from oracle.files.text import FilePath, byte_chunks, text_pieces


class LongText:
    """`source` names it in messages. `share_read` tells how far the latest reading has come."""

    def __init__(self, chunks: Callable[[], Iterable[bytes]], size: int, source: FilePath) -> None:
        self._chunks, self._size, self.source = chunks, size, source
        self.share_read = 0.0

    @classmethod
    def of_file(cls, path: FilePath) -> "LongText":
        if os.path.isfile(path):
            return cls(lambda: byte_chunks(path), os.path.getsize(path), path)
        chunks = list(byte_chunks(path))  # A pipe can be read only once.
        return cls(lambda: chunks, sum(map(len, chunks)), path)

    @classmethod
    def of(cls, text: str, source: FilePath) -> "LongText":
        data, step = text.encode(errors="replace"), 2**18
        starts = range(0, len(data), step)
        return cls(lambda: (data[start : start + step] for start in starts), len(data), source)

    def again(self) -> "LongText":
        """The same text, for a reading that does not count as progress."""
        return LongText(self._chunks, self._size, self.source)

    def pieces(self) -> Iterator[str]:
        return text_pieces(self._counted_chunks(), self.source)

    def lines(self) -> Iterator[str]:
        """Each with its newline, which only the last may lack."""
        unfinished: list[str] = []
        for piece in self.pieces():
            *ended, rest = piece.split("\n")
            if ended:
                ended[0], unfinished = "".join([*unfinished, ended[0]]), []
                yield from [line + "\n" for line in ended]
            unfinished.append(rest)
        if last := "".join(unfinished):
            unfinished.clear()
            yield last

    def _counted_chunks(self) -> Iterator[bytes]:
        done = 0
        for chunk in self._chunks():
            done += len(chunk)
            self.share_read = done / max(done, self._size)
            yield chunk

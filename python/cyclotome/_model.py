"""The encoder and the decoder."""

from __future__ import annotations

import os
import warnings
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import TYPE_CHECKING, Any, Generic, TypeVar, overload

from . import _native
from ._frames import Frames

if TYPE_CHECKING:
    from numpy.typing import NDArray

    Array = NDArray[Any]

Frame = TypeVar("Frame")
Count = TypeVar("Count")
Flag = TypeVar("Flag")


class Code:
    """A preset, a spec file or a CODE string.

    A list is the symbols of a frame, and `bytes` are those of `--binary`. An array has symbols
    along its last axis, or with `packed` those bytes, and any number of frames along the others.
    Results come as the same kind.

    >>> Code("rs:n=7,k=3").encode([1, 2, 3])
    [1, 2, 3, 0, 0, 1, 3]
    """

    def __init__(self, name: str | os.PathLike[str] | Code) -> None:
        self._code = _native.Code(str(name))
        self.n = self._code.n
        self.k = self._code.k
        self.q = self._code.q

    def __str__(self) -> str:
        return self._code.name

    def __repr__(self) -> str:
        return f"Code({str(self)!r})"

    def __reduce__(self) -> tuple[type[Code], tuple[str]]:
        return Code, (str(self),)

    @overload
    def encode(self, message: bytes | bytearray) -> bytes: ...
    @overload
    def encode(self, message: list[int] | tuple[int, ...] | range) -> list[int]: ...
    @overload
    def encode(self, message: Array, *, packed: bool = False) -> Array: ...
    def encode(self, message: Any, *, packed: bool = False) -> Any:
        """The codeword of each message."""
        frames = Frames.of(message, self.q, packed)
        words = self._code.encode(frames.data, frames.width, frames.size)
        return frames.columns(words, [self._code.row_bytes(frames.size)[1]])[0]


@dataclass(frozen=True)
class Decoded(Generic[Frame, Count, Flag]):
    """The outcome for a word, or arrays of those. A word that failed is as it came."""

    message: Frame
    codeword: Frame
    corrected: Count
    """The symbols changed; 0 where it failed."""
    failed: Flag


class Decoder:
    """Returns the codeword within `t` symbols of a word, or reports that there is none.

    >>> decoded = Decoder("rs:n=7,k=3").decode([1, 2, 4, 0, 0, 1, 3])
    >>> decoded.message, decoded.corrected, decoded.failed
    ([1, 2, 3], 1, False)
    """

    def __init__(
        self, code: Code | str, *, correct: int | None = None, burst: int | None = None
    ) -> None:
        self.code = code if isinstance(code, Code) else Code(code)
        for name, value in (("correct", correct), ("burst", burst)):
            if value is not None and not 0 <= value < 1 << 31:
                raise _native.Error(f"--{name} {value}: expected a count of symbols")
        self._options = (correct, burst)
        self._plain = _native.Decoder(self.code._code, correct, burst, False)
        self.t = self._plain.t

    @cached_property
    def _erasing(self) -> _native.Decoder:
        return _native.Decoder(self.code._code, *self._options, True)

    @overload
    def decode(
        self, word: bytes | bytearray, erasures: Sequence[int] = ()
    ) -> Decoded[bytes, int, bool]: ...
    @overload
    def decode(
        self, word: list[int] | tuple[int, ...], erasures: Sequence[int] = ()
    ) -> Decoded[list[int], int, bool]: ...
    @overload
    def decode(
        self, word: Array, erasures: Sequence[int] | Array = (), *, packed: bool = False
    ) -> Decoded[Array, Array, Array]: ...
    def decode(self, word: Any, erasures: Any = (), *, packed: bool = False) -> Any:
        """`erasures` are indices of symbols, or a list or array with a truth value for each."""
        frames = Frames.of(word, self.code.q, packed)
        marks = frames.marks(erasures, self.code.n)
        decoder = self._erasing if marks else self._plain
        rows = decoder.decode(frames.data, frames.width, frames.size, marks)
        if frames.size == 0 and self.code._code.has_stray_padding(frames.data):
            warning = "bits are set in the padding of a word's last byte, and are ignored"
            warnings.warn(warning, stacklevel=2)
        message_bytes, word_bytes = self.code._code.row_bytes(frames.size)
        counts, codeword, message = frames.columns(rows, [4, word_bytes, message_bytes])
        counts = frames.counts(counts)
        return Decoded(message, codeword, counts * (counts > 0), counts < 0)

"""Lists, bytes and arrays as the buffers that the model takes, and back."""

from __future__ import annotations

import array
import operator
from dataclasses import dataclass
from typing import Any

from ._native import Error


@dataclass(frozen=True)
class Frames:
    """Some frames as one buffer, and what they came as."""

    data: bytes
    width: int
    """The symbols of a frame, or its bytes if it is packed."""
    size: int
    """The bytes of a symbol; 0 if frames are packed."""
    shape: tuple[int, ...] | None = None
    """The axes of an array, without its last."""

    @classmethod
    def of(cls, frames: Any, q: int, packed: bool) -> Frames:
        if isinstance(frames, bytes | bytearray | memoryview):
            data = bytes(frames)
            return cls(data, len(data), 0)
        if hasattr(frames, "__array__"):
            return cls._of_array(frames, 256 if packed else q, packed)
        if packed:
            raise Error("packed frames are bytes, or an array of bytes")
        try:
            symbols = [operator.index(symbol) for symbol in frames]
        except TypeError as cause:
            raise Error(f"a frame is a list of integers, bytes or an array: {cause}") from None
        _check(min(symbols, default=0), max(symbols, default=0), q)
        return cls(array.array("H", symbols).tobytes(), len(symbols), 2)

    @classmethod
    def _of_array(cls, frames: Any, q: int, packed: bool) -> Frames:
        import numpy as np

        symbols = np.asarray(frames)
        if symbols.ndim == 0 or symbols.dtype.kind not in "biu":
            kind = f"{symbols.ndim} axes of {symbols.dtype}"
            raise Error(f"an array of frames holds integers along its last axis, not {kind}")
        size = 1 if q <= 256 else 2
        if symbols.size and symbols.dtype != f"u{size}":
            _check(int(symbols.min()), int(symbols.max()), q)
        data = symbols.astype(f"u{size}", copy=False).tobytes()
        return cls(data, symbols.shape[-1], 0 if packed else size, symbols.shape[:-1])

    def columns(self, rows: bytearray, widths: list[int]) -> list[Any]:
        """Takes each row apart into so many bytes, as frames of the kind that these came as."""
        starts = [sum(widths[:index]) for index in range(len(widths))]
        spans = [slice(start, start + width) for start, width in zip(starts, widths)]
        if self.shape is None:
            parts = [bytes(rows[span]) for span in spans]
            return [array.array("H", part).tolist() if self.size else part for part in parts]
        import numpy as np

        table = np.frombuffer(rows, "u1").reshape(*self.shape, sum(widths))
        return [np.ascontiguousarray(table[..., s]).view(f"u{self.size or 1}") for s in spans]

    def counts(self, column: Any) -> Any:
        """A column of four bytes as a number for each frame."""
        if self.shape is not None:
            return column.view("i4").reshape(self.shape)
        return array.array("i", array.array("H", column).tobytes() if self.size else column)[0]

    def marks(self, erasures: Any, n: int) -> bytes:
        """A byte for each symbol, from the indices of erased symbols or from a mask of them."""
        if getattr(erasures, "dtype", None) == "bool":
            return self._mask(erasures.shape, erasures.tobytes(), n)
        shape, items = _flattened(erasures)
        truths = [isinstance(item, bool) for item in items]
        if any(truths):
            if not all(truths):
                raise Error("erasures are indices or truth values, not some of each")
            return self._mask(shape, bytes(items), n)
        try:
            indices = [operator.index(item) for item in items]
        except TypeError as cause:
            raise Error(f"erasures are indices or truth values: {cause}") from None
        if len(shape) > 1 or (len(indices) >= min(n, 3) and set(indices) <= {0, 1}):
            raise Error(
                "these erasures may be a mask or the indices of symbols; give a mask as truth "
                "values, as astype(bool) does, and indices as one list that has each once"
            )
        marks = bytearray(n)
        for index in indices:
            if not 0 <= index < n:
                raise Error(f"erasure {index} is not within the {n} symbols")
            marks[index] = 1
        frames = len(self.data) // max(1, self.width * (self.size or 1))
        return bytes(marks) * frames if any(marks) else b""

    def _mask(self, shape: tuple[int, ...], marks: bytes, n: int) -> bytes:
        if shape != (*(self.shape or ()), n):
            raise Error(f"a mask of erasures needs the shape {(*(self.shape or ()), n)}")
        return marks


def _flattened(nested: Any) -> tuple[tuple[int, ...], list[Any]]:
    """The shape and the items of lists within lists, with NumPy's numbers made plain."""
    items = [item.tolist() if hasattr(item, "tolist") else item for item in nested]
    if not items or not all(isinstance(item, list | tuple) for item in items):
        return (len(items),), items
    shapes, rows = zip(*map(_flattened, items))
    if len(set(shapes)) > 1:
        raise Error("the rows of a mask of erasures differ in length")
    return (len(items), *shapes[0]), [item for row in rows for item in row]


def _check(least: int, most: int, q: int) -> None:
    if least < 0 or most >= q:
        raise Error(f"{least if least < 0 else most:#x} is not a symbol of GF({q})")

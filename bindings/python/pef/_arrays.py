"""From NumPy's arrays to C's. Each check names the argument at fault."""

from collections.abc import Iterable
from functools import cache
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from . import _convert as convert
from ._errors import InvalidArgumentError
from ._library import ffi

FLOATS, INTEGERS, FLAGS = "fiu", "iu", "b"
KIND_NAMES = {FLOATS: "numbers", INTEGERS: "integers", FLAGS: "booleans"}


@cache
def dtype(struct: str) -> np.dtype[np.void]:
    """The layout of a C struct."""
    fields = ffi.typeof(struct).fields

    def member(kind: Any) -> Any:
        if kind.kind == "struct":
            return dtype(kind.cname)
        return np.float64 if kind.cname == "double" else f"u{ffi.sizeof(kind)}"

    names, formats = [name for name, _ in fields], [member(field.type) for _, field in fields]
    offsets = [field.offset for _, field in fields]
    return np.dtype({"names": names, "formats": formats, "offsets": offsets, "itemsize": ffi.sizeof(struct)})


def pointer(kind: str, values: NDArray[Any] | None) -> Any:
    return ffi.NULL if values is None else ffi.from_buffer(f"{kind}[]", values)


def array(what: str, value: ArrayLike, kinds: str, *shapes: tuple[int | None, ...]) -> NDArray[Any]:
    """An array of one of `shapes`, in which None is any length."""
    if np.ma.is_masked(value):
        raise InvalidArgumentError(f"{what} has masked values")
    try:
        found = np.asarray(value)
    except ValueError:
        raise InvalidArgumentError(f"{what} has rows of different lengths") from None
    if found.size and found.dtype.kind not in kinds:
        raise TypeError(f"{what} must hold {KIND_NAMES[kinds]}, not {found.dtype}")

    def fits(shape: tuple[int | None, ...]) -> bool:
        return len(shape) == found.ndim and all(
            a in (None, b) for a, b in zip(shape, found.shape, strict=True)
        )

    if not any(map(fits, shapes)):
        wanted = " or ".join(str(shape).replace("None", "n") for shape in shapes)
        raise InvalidArgumentError(f"{what} must have the shape {wanted}, not {found.shape}")
    return found


def finite(what: str, values: NDArray[Any]) -> NDArray[Any]:
    if not (good := np.isfinite(values)).all():
        place = np.argwhere(~good)[0].tolist() if values.ndim else ""
        raise InvalidArgumentError(f"{what}{place} must be finite, not {values[~good].flat[0]}")
    return values


def floats(what: str, value: ArrayLike, *shapes: tuple[int | None, ...]) -> NDArray[Any]:
    return finite(what, array(what, value, FLOATS, *shapes))


def below(what: str, values: NDArray[Any], limit: int, meaning: str) -> NDArray[Any]:
    if values.size and not (values.min() >= 0 and values.max() < limit):
        at = int(np.argmax((values < 0) | (values >= limit)))
        raise InvalidArgumentError(f"{what}[{at}] is {values[at]}, but {meaning}")
    return values


def texts(what: str, values: Iterable[str], count: int) -> tuple[NDArray[np.uintp], NDArray[np.uint8]]:
    """Pointers to C strings, and the memory that they point into."""
    names = convert.items(what, values)
    if len(names) != count:
        raise InvalidArgumentError(f"{what} must have {count} names, not {len(names)}")
    try:
        joined = "\0".join([*names, ""]).encode()
    except (TypeError, UnicodeEncodeError):
        joined = b""
    memory = np.frombuffer(joined, np.uint8)
    ends = np.flatnonzero(memory == 0)
    if len(ends) != count:
        for at, name in enumerate(names):
            convert.text(f"{what}[{at}]", name)
    return np.append(0, ends + 1)[:-1].astype(np.uintp) + np.uintp(memory.ctypes.data), memory

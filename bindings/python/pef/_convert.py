"""From Python's values to C's. Each check names the argument at fault."""

import math
import operator
import os
from collections.abc import Iterable
from decimal import Decimal
from numbers import Real
from typing import Any, TypeAlias

from ._errors import InvalidArgumentError
from ._library import ffi, lib
from ._values import Rect

PathLike: TypeAlias = str | bytes | os.PathLike[str] | os.PathLike[bytes]
OptionValue: TypeAlias = str | bool | int | float | tuple[float, float] | None
Numbers: TypeAlias = Iterable[float]

MAX_ID = 2**32 - 1


def string(pointer: Any) -> str:
    text: bytes = ffi.string(pointer)
    return text.decode(errors="replace")


ORIENTATIONS = tuple(string(lib.pef_orientation_name(code)) for code in range(8))
ORIENTATION_SETS = {"all": lib.PEF_ORIENTATIONS_ALL, "mirrorings": lib.PEF_ORIENTATIONS_MIRRORINGS}


def wrong_type(what: str, wanted: str, value: object) -> TypeError:
    return TypeError(f"{what} must be {wanted}, not {type(value).__name__}")


def sized(kind: str) -> Any:
    """A zeroed struct that starts with its size."""
    return ffi.new(f"{kind} *", {"struct_size": ffi.sizeof(kind)})


def text(what: str, value: object) -> bytes:
    if not isinstance(value, str):
        raise wrong_type(what, "a str", value)
    if "\0" in value:
        raise InvalidArgumentError(f"{what} holds a null character")
    try:
        return value.encode()
    except UnicodeEncodeError as error:
        raise InvalidArgumentError(f"{what} is not valid Unicode: {error.reason}") from None


def path(what: str, value: PathLike) -> bytes:
    if not isinstance(value, str | bytes | os.PathLike):
        raise wrong_type(what, "a path", value)
    encoded = os.fsencode(value)
    if b"\0" in encoded:
        raise InvalidArgumentError(f"{what} holds a null character")
    return encoded


def number(what: str, value: object) -> float:
    if isinstance(value, bool) or not isinstance(value, Real | Decimal):
        raise wrong_type(what, "a number", value)
    try:
        result = float(value)
    except OverflowError:
        result = math.inf
    if not math.isfinite(result):
        raise InvalidArgumentError(f"{what} must be finite, not {result}")
    return result


def flag(what: str, value: Any) -> bool:
    if not isinstance(value, bool) and getattr(getattr(value, "dtype", None), "kind", "") != "b":
        raise wrong_type(what, "True or False", value)
    return bool(value)


def index(what: str, value: Any) -> int:
    if isinstance(value, bool) or not hasattr(value, "__index__"):
        raise wrong_type(what, "an int", value)
    if not 0 <= (result := operator.index(value)) <= MAX_ID:
        raise InvalidArgumentError(f"{what} must be from 0 to {MAX_ID}, not {result}")
    return result


def items(what: str, values: Any) -> list[Any]:
    """A str is refused, as its letters are never what was meant."""
    if isinstance(values, str | bytes) or not isinstance(values, Iterable):
        raise wrong_type(what, "a sequence", values)
    return list(values)


def numbers(what: str, values: object, count: int) -> list[float]:
    if len(found := items(what, values)) != count:
        raise InvalidArgumentError(f"{what} must have {count} numbers, not {len(found)}")
    return [number(f"{what}[{at}]", value) for at, value in enumerate(found)]


def points(what: str, values: object) -> list[list[float]]:
    return [numbers(f"{what}[{at}]", point, 2) for at, point in enumerate(items(what, values))]


def rect(what: str, value: object) -> Any:
    return ffi.new("pef_rect *", numbers(what, value, 4))


def rect_of(value: Any) -> Rect:
    return Rect(value.x, value.y, value.width, value.height)


def margins(what: str, value: object) -> list[float]:
    """One number is all four sides. A pair is left and right, and then bottom and top."""
    if not isinstance(value, Iterable):
        return [number(what, value)] * 4
    if len(found := items(what, value)) not in (2, 4):
        raise InvalidArgumentError(f"{what} must have 2 or 4 numbers, not {len(found)}")
    return numbers(what, found, len(found)) * (4 // len(found))


def orientation(what: str, value: object) -> int:
    if not isinstance(value, str):
        raise wrong_type(what, "a str", value)
    if value not in ORIENTATIONS:
        raise InvalidArgumentError(f"{what} must be one of {', '.join(ORIENTATIONS)}, not {value!r}")
    return ORIENTATIONS.index(value)


def orientation_set(what: str, value: object) -> int:
    names = [value] if isinstance(value, str) else items(what, value)
    if not names:
        raise InvalidArgumentError(f"{what} is empty")
    bits = 0
    for name in names:
        bits |= ORIENTATION_SETS.get(str(name)) or 1 << orientation(what, name)
    return bits


def option_text(name: str, value: Any) -> bytes:
    """None is "auto", and a pair is a size."""
    if value is None or isinstance(value, str):
        return text(name, "auto" if value is None else value)
    if isinstance(value, Iterable):
        return "x".join(map(repr, numbers(name, value, 2))).encode()
    if isinstance(value, Real | Decimal) and not isinstance(value, bool):
        return str(operator.index(value) if hasattr(value, "__index__") else number(name, value)).encode()
    return b"true" if flag(name, value) else b"false"


def option_value(value: str) -> OptionValue:
    """The inverse of `option_text`."""
    words: dict[str, OptionValue] = {"true": True, "false": False, "auto": None}
    if value in words:
        return words[value]
    try:
        width, is_size, height = value.partition("x")
        return (float(width), float(height)) if is_size else int(value) if value.isdigit() else float(value)
    except ValueError:
        return value

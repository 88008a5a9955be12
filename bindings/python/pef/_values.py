"""What a floorplan gives out. All of it is a copy, and cannot be changed."""

from __future__ import annotations

from dataclasses import dataclass
from typing import TYPE_CHECKING, NamedTuple

if TYPE_CHECKING:
    import numpy as np
    from numpy.typing import NDArray


class Rect(NamedTuple):
    """A rectangle by its lower-left corner and its size."""

    x: float
    y: float
    width: float
    height: float


class Halo(NamedTuple):
    """Margins on the unrotated sides of a hard module."""

    left: float
    bottom: float
    right: float
    top: float


class Placement(NamedTuple):
    """Where a module is, without its halo. The size is as placed, and the orientation has DEF's name."""

    x: float
    y: float
    width: float
    height: float
    orientation: str


class Pin(NamedTuple):
    """A point on a module, in fractions of its unrotated size from its centre: dx 0.5 is the right edge."""

    module: str
    dx: float = 0.0
    dy: float = 0.0


@dataclass(frozen=True)
class Module:
    """A block or a pad. `shape` is "hard", "soft" or "pad", and the sizes of other shapes are None."""

    id: int
    name: str
    shape: str
    width: float | None
    height: float | None
    area: float | None
    min_aspect: float | None
    max_aspect: float | None
    orientations: tuple[str, ...]
    halo: Halo
    fence: Rect | None
    guide: Rect | None
    stretches: tuple[Rect, ...]
    fixed: bool
    placement: Placement | None


@dataclass(frozen=True)
class Net:
    """A net. Its name may be empty, and it has wires if it is a bus."""

    id: int
    name: str
    weight: float
    pins: tuple[Pin, ...]
    wires: int = 0


@dataclass(frozen=True)
class Route:
    """The way of some wires of the bus `net`, from the module of its first pin to another."""

    net: int
    start: str
    to: str
    wires: int
    points: tuple[tuple[float, float], ...]


class NetArrays(NamedTuple):
    """All nets, as `Floorplan.add_nets` takes them."""

    starts: NDArray[np.intp]
    modules: NDArray[np.uint32]
    offsets: NDArray[np.float64]
    weights: NDArray[np.float64]


@dataclass(frozen=True)
class Constraint:
    """`weight` is None if it is required. `holds` is whether the current placement keeps it.

    A distance and copies have their modules in `sets` too, and a length has `nets` instead.
    """

    id: int
    kind: str
    modules: tuple[str, ...]
    weight: float | None
    name: str
    holds: bool
    sets: tuple[tuple[str, ...], ...] = ()
    nets: tuple[int, ...] = ()


@dataclass(frozen=True)
class Violation:
    """A broken rule. `other` is the second module of an overlap or a constraint."""

    kind: str
    module: str
    other: str | None
    message: str


@dataclass(frozen=True)
class Progress:
    """How far a run has come. `fraction` is of the stage, and `overlap` of the movable area."""

    stage: str
    fraction: float
    wirelength: float
    overlap: float


@dataclass(frozen=True)
class OptionInfo:
    """An option's default, the values that it takes in words, and what it does."""

    default: str
    values: str
    help: str

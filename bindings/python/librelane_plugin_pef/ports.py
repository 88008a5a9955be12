"""Where LibreLane will put the ports, which it does only after the macros are placed."""

import math
import re
from collections.abc import Iterable, Iterator
from pathlib import Path

from librelane.config import Config

import pef

from . import pin_order

# A stretch of at most this many microns is only an error of rounding.
SLIVER = 1e-6


def foresee(plan: pef.Floorplan, config: Config, lefs: list[str]) -> None:
    """Places or confines the plan's ports as the later steps will, in the order of those steps."""
    floating = {module.name: module.stretches for module in plan.modules() if module.stretches}
    order, template = config["IO_PIN_ORDER_CFG"], config["FP_DEF_TEMPLATE"]
    places: dict[str, tuple[float, float]] = {}
    if floating and order is not None:
        die = _around(next(iter(floating.values())))
        places |= pin_order.positions(Path(order).read_text(encoding="utf-8"), floating, die)
    if template is not None:
        places |= _pads_of(template, lefs)
    for module in plan.modules():
        if module.shape == "pad" and module.name in places:
            # In this order, as a pad that still floats would be drawn to the nearest edge.
            plan.set_module(module.id, stretches=[])
            plan.set_module(module.id, at=places[module.name])
    # With either file, LibreLane does not run the pin placer that takes these regions.
    if floating and order is None and template is None and (closed := config["IO_EXCLUDE_PIN_REGION"]):
        stretches = _open_stretches(next(iter(floating.values())), closed)
        for name in floating:
            plan.set_module(name, stretches=stretches)


def _pads_of(template: str, lefs: list[str]) -> dict[str, tuple[float, float]]:
    with pef.read(template, lef=lefs) as plan:
        return {
            module.name: (module.placement.x, module.placement.y)
            for module in plan.modules()
            if module.shape == "pad" and module.placement and not module.stretches
        }


def _around(edges: tuple[pef.Rect, ...]) -> pef.Rect:
    left, bottom = min(edge.x for edge in edges), min(edge.y for edge in edges)
    right, top = max(edge.x + edge.width for edge in edges), max(edge.y + edge.height for edge in edges)
    return pef.Rect(left, bottom, right - left, top - bottom)


def _open_stretches(edges: tuple[pef.Rect, ...], closed: Iterable[str]) -> list[pef.Rect]:
    """The edges without regions such as `left:*` and `top:10-40`."""
    die, stretches = _around(edges), list(edges)
    for region in closed:
        side, begin, end = _parse_region(region)
        stretches = [
            part
            for stretch in stretches
            for part in (_without(stretch, begin, end) if _side_of(stretch, die) == side else [stretch])
        ]
    if not stretches:
        raise ValueError("IO_EXCLUDE_PIN_REGION leaves the ports no part of the die's edge")
    return stretches


def _parse_region(region: str) -> tuple[str, float, float]:
    match = re.fullmatch(r"(left|right|bottom|top):(?:\*|(\*|\d+\.?\d*)-(\*|\d+\.?\d*))", region.strip())
    if match is None:
        raise ValueError(f"IO_EXCLUDE_PIN_REGION has {region!r}, which is not like left:* or top:10-40")
    side, begin, end = match.groups(default="*")
    return side, -math.inf if begin == "*" else float(begin), math.inf if end == "*" else float(end)


def _side_of(stretch: pef.Rect, die: pef.Rect) -> str:
    if stretch.width == 0:
        return "left" if stretch.x < die.x + die.width / 2 else "right"
    return "bottom" if stretch.y < die.y + die.height / 2 else "top"


def _without(stretch: pef.Rect, begin: float, end: float) -> Iterator[pef.Rect]:
    is_upright = stretch.width == 0
    start = stretch.y if is_upright else stretch.x
    stop = start + stretch.width + stretch.height
    for low, high in ((start, min(stop, begin)), (max(start, end), stop)):
        length = high - low
        if length > SLIVER:
            yield pef.Rect(stretch.x, low, 0, length) if is_upright else pef.Rect(low, stretch.y, length, 0)

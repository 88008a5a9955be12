"""Buses, the sides that take their pins, and their routes."""

from collections.abc import Iterable

from . import _convert as convert
from ._convert import Numbers, sized
from ._errors import InvalidArgumentError
from ._library import lib
from ._modules import ModuleKey
from ._nets import NetKey, Nets, PinLike
from ._values import Route

SIDES = {
    "left": lib.PEF_SIDE_LEFT,
    "bottom": lib.PEF_SIDE_BOTTOM,
    "right": lib.PEF_SIDE_RIGHT,
    "top": lib.PEF_SIDE_TOP,
}
CLOSED = -1.0


class Buses(Nets):
    def add_bus(
        self, pins: Iterable[PinLike], wires: int, *, name: str = "", weight: float | None = None
    ) -> int:
        """Adds a net of so many wires, and returns its id. Its weight is their number by default.

        Once the option `wires_per_micron` is set, a run gives every bus pins and routes.
        """
        count = convert.index("wires", wires)
        net = self.add_net(pins, name=name, weight=count if weight is None else weight)
        try:
            self.set_wires(net, count)
        except BaseException:
            self.remove_nets([net])
            raise
        return net

    def set_wires(self, net: NetKey, wires: int) -> None:
        """Makes a net a bus, or with 0 a plain net. Its weight stays."""
        with self._changing():
            self._call(lib.pef_set_net_wires, self._net_id("net", net), convert.index("wires", wires))

    def set_pin_sides(self, module: ModuleKey, sides: str | Iterable[str]) -> None:
        """Says on which of "left", "bottom", "right" and "top" buses may end or pass, before any turn."""
        names = set(sides.split() if isinstance(sides, str) else convert.items("sides", sides))
        if not names <= SIDES.keys():
            raise InvalidArgumentError(f"sides must be some of {', '.join(SIDES)}, not {sides!r}")
        with self._changing():
            self._call(lib.pef_set_pin_sides, self._id("module", module), sum(SIDES[name] for name in names))

    def pin_sides(self, module: ModuleKey) -> tuple[str, ...]:
        bits = self._get(lib.pef_get_pin_sides, "uint32_t", self._id("module", module))
        return tuple(name for name, bit in SIDES.items() if bits & bit)

    def set_feedthrough(self, module: ModuleKey, share: float | None) -> None:
        """Lets buses pass through a module, which grows by this share of their area. None closes it."""
        value = CLOSED if share is None else convert.number("share", share)
        if share is not None and value < 0:
            raise InvalidArgumentError(f"share must be None or not negative, not {value}")
        with self._changing():
            self._call(lib.pef_set_feedthrough, self._id("module", module), value)

    def feedthrough(self, module: ModuleKey) -> float | None:
        share = float(self._get(lib.pef_get_feedthrough, "double", self._id("module", module)))
        return None if share == CLOSED else share

    def routes(self) -> list[Route]:
        """Those of the last run, or the caller's."""
        raw, found = sized("pef_route"), []
        for index in range(self._get(lib.pef_count_routes, "size_t")):
            self._call(lib.pef_get_route, index, raw)
            points = self._get_all(lib.pef_get_route_points, "pef_point", raw.point_count, index)
            ends = self.net(raw.net).pins[0].module, self._name(raw.to)
            found.append(Route(raw.net, *ends, raw.wires, tuple((point.x, point.y) for point in points)))
        return found

    def add_route(self, net: NetKey, to: ModuleKey, wires: int, points: Iterable[Numbers]) -> None:
        """Adds a route of your own, for `violations` to check."""
        line = convert.points("points", points)
        with self._changing():
            ends = self._net_id("net", net), self._id("to", to)
            self._call(lib.pef_add_route, *ends, convert.index("wires", wires), line, len(line))

    def clear_routes(self) -> None:
        with self._changing():
            self._call(lib.pef_clear_routes)

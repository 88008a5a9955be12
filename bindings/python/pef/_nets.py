"""Nets and timing paths, one at a time."""

from collections.abc import Iterable
from typing import Any, TypeAlias

from . import _convert as convert
from ._convert import sized, string
from ._errors import InvalidArgumentError
from ._library import ffi, lib
from ._modules import ModuleKey, Modules
from ._values import Net, Pin

NetKey: TypeAlias = str | int
"""A net's name, or its id."""
PinLike: TypeAlias = ModuleKey | tuple[ModuleKey, float, float]
"""A module's centre, or a module with offsets as in `Pin`."""


class Nets(Modules):
    def add_net(self, pins: Iterable[PinLike], *, name: str = "", weight: float = 1.0) -> int:
        """Adds a net, and returns its id. `weight` is the factor on its length."""
        with self._changing():
            raw = self._pins(pins)
            arguments = convert.text("name", name), convert.number("weight", weight), raw, len(raw)
            return int(self._get(lib.pef_add_net, "uint32_t", *arguments))

    def set_pins(self, net: NetKey, pins: Iterable[PinLike]) -> None:
        """Replaces a net's pins. Its id, name and weight stay."""
        with self._changing():
            raw = self._pins(pins)
            self._call(lib.pef_set_pins, self._net_id("net", net), raw, len(raw))

    def set_net_weight(self, net: NetKey, weight: float) -> None:
        with self._changing():
            self._call(lib.pef_set_net_weight, self._net_id("net", net), convert.number("weight", weight))

    def remove_nets(self, nets: Iterable[NetKey]) -> None:
        """Removes nets, all or none. Later ids close ranks."""
        with self._changing():
            numbers = [self._net_id(f"nets[{at}]", net) for at, net in enumerate(convert.items("nets", nets))]
            self._call(lib.pef_remove_nets, numbers, len(numbers))

    def add_timing_path(self, names: Iterable[str], criticality: float = 1.0) -> None:
        """Keeps the modules along a path close; in a DEF design also cells. Each step becomes a net."""
        texts = [convert.text(f"names[{at}]", name) for at, name in enumerate(convert.items("names", names))]
        kept = [ffi.new("char[]", text) for text in texts]
        with self._changing():
            self._call(lib.pef_add_timing_path, kept, len(kept), convert.number("criticality", criticality))

    def _pins(self, pins: Iterable[PinLike]) -> list[tuple[int, float, float]]:
        found = []
        for at, pin in enumerate(convert.items("pins", pins)):
            what, parts = f"pins[{at}]", pin if isinstance(pin, tuple | list) else (pin, 0.0, 0.0)
            if len(parts) != 3:
                raise InvalidArgumentError(f"{what} must be a module, or (module, dx, dy)")
            dx, dy = convert.number(f"{what}.dx", parts[1]), convert.number(f"{what}.dy", parts[2])
            found.append((self._id(what, parts[0]), dx, dy))
        return found

    def _net_id(self, what: str, net: NetKey) -> int:
        return self._find(lib.pef_find_net, what, net)

    def _net_struct(self, number: int) -> Any:
        net = sized("pef_net")
        self._call(lib.pef_get_net, number, net)
        return net

    @property
    def net_count(self) -> int:
        return int(self._get(lib.pef_count_nets, "size_t"))

    def net(self, net: NetKey) -> Net:
        """A net by its name or id."""
        _plan, number = self._plan, self._net_id("net", net)
        raw = self._net_struct(number)
        pins = self._get_all(lib.pef_get_pins, "pef_pin", raw.pin_count, number)
        named = tuple(Pin(self._name(pin.module), pin.dx, pin.dy) for pin in pins)
        wires = self._get(lib.pef_get_net_wires, "uint32_t", number)
        return Net(number, string(raw.name), raw.weight, named, wires)

    def nets(self) -> list[Net]:
        """All nets, in the order of their ids."""
        return [self.net(number) for number in range(self.net_count)]

"""Constraints between modules."""

from collections.abc import Iterable
from typing import Any

from . import _convert as convert
from ._convert import sized, string
from ._errors import InvalidArgumentError
from ._library import ffi, lib
from ._modules import ModuleKey
from ._nets import NetKey, Nets
from ._values import Constraint, Rect


class Constraints(Nets):
    def add_constraint(
        self,
        kind: str,
        modules: Iterable[ModuleKey],
        *further_sets: Iterable[ModuleKey],
        weight: float | None = None,
        name: str = "",
    ) -> int:
        """Adds a constraint, and returns its id.

        `kind` is a text such as "edge left", "abut", "spacing 20" or "group"; the manual lists them. A
        distance takes two sets of modules, and copies take two or more. Without a `weight` it is required.
        With one, a run gives it up for a module or pair if that saves more than so many percent of the
        wirelength.
        """
        with self._changing():
            ids = []
            for members in (modules, *further_sets):
                listed = enumerate(convert.items("modules", members))
                ids += [lib.PEF_NEXT_SET, *(self._id(f"modules[{at}]", key) for at, key in listed)]
            return self._add_constraint(lib.pef_add_constraint, kind, ids[1:], weight, name)

    def add_net_constraint(
        self, kind: str, nets: Iterable[NetKey], *, weight: float | None = None, name: str = ""
    ) -> int:
        """The same for nets. `kind` is such as "length 900"."""
        with self._changing():
            ids = [self._net_id(f"nets[{at}]", net) for at, net in enumerate(convert.items("nets", nets))]
            return self._add_constraint(lib.pef_add_net_constraint, kind, ids, weight, name)

    def _add_constraint(self, adder: Any, kind: str, ids: list[int], weight: float | None, name: str) -> int:
        worth = 0.0 if weight is None else convert.number("weight", weight)
        if weight is not None and worth <= 0:
            raise InvalidArgumentError(f"weight must be positive or None, not {worth}")
        texts = convert.text("name", name), convert.text("kind", kind)
        return int(self._get(adder, "uint32_t", *texts, worth, ids, len(ids)))

    def constraint_region(self, constraint: int) -> Rect:
        """The box around a constraint's modules and their halos. For a group it is the region."""
        region = ffi.new("pef_rect *")
        self._call(lib.pef_get_constraint_region, convert.index("constraint", constraint), region)
        return convert.rect_of(region)

    def add_constraints(self, lines: str) -> None:
        """Adds constraints, all or none, from lines such as "prefer 2 abut: cpu cache*"."""
        with self._changing():
            self._call(lib.pef_add_constraints, convert.text("lines", lines))

    def remove_constraints(self, ids: Iterable[int]) -> None:
        """Removes constraints, all or none. Later ids close ranks."""
        numbers = [convert.index("ids", number) for number in convert.items("ids", ids)]
        with self._changing():
            self._call(lib.pef_remove_constraints, numbers, len(numbers))

    def constraints(self) -> list[Constraint]:
        """All constraints, in the order of their ids."""
        _plan, raw, found = self._plan, sized("pef_constraint"), []
        for number in range(self._get(lib.pef_count_constraints, "size_t")):
            self._call(lib.pef_get_constraint, number, raw)
            ids = self._get_all(lib.pef_get_constraint_modules, "uint32_t", raw.module_count, number)
            sets: list[tuple[str, ...]] = [()]
            for member in ids:
                sets[-1:] = (
                    [sets[-1], ()] if member == lib.PEF_NEXT_SET else [(*sets[-1], self._name(member))]
                )
            modules = tuple(module for members in sets for module in members)
            nets = tuple(self._get_counted(lib.pef_get_constraint_nets, "uint32_t", number))
            head = number, string(raw.kind), modules, raw.weight or None, string(raw.name), bool(raw.holds)
            found.append(Constraint(*head, tuple(sets) if len(sets) > 1 else (), nets))
        return found

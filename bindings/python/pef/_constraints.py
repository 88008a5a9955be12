"""Constraints between modules."""

from collections.abc import Iterable

from . import _convert as convert
from ._convert import sized, string
from ._errors import InvalidArgumentError
from ._library import lib
from ._modules import ModuleKey, Modules
from ._values import Constraint


class Constraints(Modules):
    def add_constraint(
        self, kind: str, modules: Iterable[ModuleKey], *, weight: float | None = None, name: str = ""
    ) -> int:
        """Adds a constraint, and returns its id.

        `kind` is "edge" with some of "left", "bottom", "right" and "top"; "abut"; "same_shape"; "align" with
        one of those sides, "center_x" or "center_y"; "mirror vertical" or "mirror horizontal", for modules
        in pairs; or "array", with or without a number of columns. Without a `weight` it is required. With
        one, a run gives it up for a module or pair if that saves more than so many percent of the wirelength.
        """
        worth = 0.0 if weight is None else convert.number("weight", weight)
        if weight is not None and worth <= 0:
            raise InvalidArgumentError(f"weight must be positive or None, not {worth}")
        texts = convert.text("name", name), convert.text("kind", kind)
        with self._changing():
            ids = [
                self._id(f"modules[{at}]", key) for at, key in enumerate(convert.items("modules", modules))
            ]
            return int(self._get(lib.pef_add_constraint, "uint32_t", *texts, worth, ids, len(ids)))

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
            kind, modules, name = string(raw.kind), tuple(map(self._name, ids)), string(raw.name)
            found.append(Constraint(number, kind, modules, raw.weight or None, name, bool(raw.holds)))
        return found

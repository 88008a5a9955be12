"""Modules, nets and positions as NumPy arrays. NumPy is imported late, to keep the command quick."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from typing import TYPE_CHECKING, Any

from . import _convert as convert
from ._errors import InvalidArgumentError
from ._library import ffi, lib
from ._modules import DEFAULT_ASPECTS, turn_to
from ._nets import Nets
from ._values import NetArrays, Placement

if TYPE_CHECKING:
    import numpy as np
    from numpy.typing import ArrayLike, NDArray

# Pins are converted this many at a time, so that they stay in the cache.
BATCH_PINS = 16_384


def _set_fields(structs: NDArray[Any], values: NDArray[Any]) -> None:
    """Copies the columns of `values` to the leading fields of `structs`."""
    for column, name in enumerate((structs.dtype.names or ())[: values.shape[-1]]):
        structs[name] = values[..., column]


class Bulk(Nets):
    def add_modules(
        self,
        names: Iterable[str] | None = None,
        *,
        sizes: ArrayLike | None = None,
        areas: ArrayLike | None = None,
        aspects: ArrayLike = DEFAULT_ASPECTS,
        orientations: str | Iterable[str] = "N",
        halo: ArrayLike = 0.0,
        fence: ArrayLike | None = None,
        at: ArrayLike | None = None,
        fixed: ArrayLike = False,
    ) -> range:
        """Adds n blocks, all or none, and returns their ids.

        Hard ones have `sizes` (n, 2). Soft ones have `areas` (n,), and `aspects`, bounds on width / height.
        `aspects`, `halo`, `fence` and `fixed` are one value for all, or one for each. `at` is (n, 2).
        A halo is a pair (x, y) or four margins, or one number for all sides of all blocks.
        """
        import numpy as np

        from . import _arrays as arrays

        if sizes is not None and areas is None:
            sizes = arrays.floats("sizes", sizes, (None, 2))
            raw = np.zeros(count := len(sizes), arrays.dtype("pef_module"))
            _set_fields(raw[["width", "height"]], sizes)
        elif areas is not None and sizes is None:
            areas = arrays.floats("areas", areas, (None,))
            raw = np.zeros(count := len(areas), arrays.dtype("pef_module"))
            raw["shape"], raw["area"] = lib.PEF_SHAPE_SOFT, areas
            _set_fields(
                raw[["min_aspect", "max_aspect"]], arrays.floats("aspects", aspects, (2,), (count, 2))
            )
        else:
            raise TypeError("add_modules needs either sizes or areas")
        raw["orientations"] = convert.orientation_set("orientations", orientations)
        margins = np.atleast_1d(arrays.floats("halo", halo, (), (2,), (4,), (count, 2), (count, 4)))
        _set_fields(raw["halo"], np.tile(margins, 4 // margins.shape[-1]))
        raw["flags"] = lib.PEF_MODULE_FIXED * arrays.array("fixed", fixed, arrays.FLAGS, (), (count,))
        if fence is not None:
            _set_fields(raw["fence"], arrays.floats("fence", fence, (4,), (count, 4)))
        if at is not None:
            _set_fields(raw["placement"], arrays.floats("at", at, (count, 2)))
            raw["flags"] |= lib.PEF_MODULE_PLACED
        return self._add_all(names, raw)

    def add_pads(self, names: Iterable[str] | None = None, *, at: ArrayLike) -> range:
        """Adds a pad at each row of `at` (n, 2), all or none, and returns their ids."""
        import numpy as np

        from . import _arrays as arrays

        at = arrays.floats("at", at, (None, 2))
        raw = np.zeros(len(at), arrays.dtype("pef_module"))
        raw["shape"] = lib.PEF_SHAPE_PAD
        _set_fields(raw["placement"], at)
        return self._add_all(names, raw)

    def _add_all(self, names: Iterable[str] | None, raw: NDArray[Any]) -> range:
        from . import _arrays as arrays

        raw["struct_size"] = raw.itemsize
        if names is not None:
            raw["name"], _memory = arrays.texts("names", names, len(raw))
        with self._changing():
            first = self._get(lib.pef_add_modules, "uint32_t", arrays.pointer("pef_module", raw), len(raw))
        return range(first, first + len(raw))

    def add_nets(
        self,
        starts: ArrayLike,
        modules: ArrayLike,
        offsets: ArrayLike | None = None,
        weights: ArrayLike | None = None,
        *,
        names: Iterable[str] | None = None,
    ) -> range:
        """Adds n nets, all or none, and returns their ids.

        Net k has the pins from `starts[k]` up to `starts[k + 1]`, as in a compressed sparse row matrix.
        `modules` has the id of each pin's module, and `offsets` (pins, 2) its place as in `Pin`.
        """
        import numpy as np

        from . import _arrays as arrays

        modules = arrays.array("modules", modules, arrays.INTEGERS, (None,))
        starts = arrays.array("starts", starts, arrays.INTEGERS, (None,))
        if (
            not len(starts)
            or starts[0] != 0
            or starts[-1] != len(modules)
            or (starts[1:] < starts[:-1]).any()
        ):
            raise InvalidArgumentError(f"starts must rise from 0 to {len(modules)}, the length of modules")
        count, known = len(starts) - 1, self.module_count
        arrays.below("modules", modules, known, f"there are {known} modules")
        if offsets is not None:
            offsets = arrays.array("offsets", offsets, arrays.FLOATS, (len(modules), 2))
        if weights is not None:
            weights = np.ascontiguousarray(arrays.floats("weights", weights, (count,)), np.float64)
        pointers, _memory = (None, None) if names is None else arrays.texts("names", names, count)
        starts = starts.astype(np.intp, copy=False)
        cuts = np.unique([0, count, *np.searchsorted(starts, range(0, len(modules), BATCH_PINS))])
        buffer = np.zeros(np.diff(starts[cuts]).max(initial=0), arrays.dtype("pef_pin"))

        def add(nets: slice) -> None:
            own = starts[nets.start : nets.stop + 1]
            pins, taken = buffer[: own[-1] - own[0]], slice(own[0], own[-1])
            pins["module"] = modules[taken]
            if offsets is not None:
                pins["dx"], pins["dy"] = offsets[taken].T
            self._call(
                lib.pef_add_nets,
                arrays.pointer("char *", None if pointers is None else pointers[nets]),
                arrays.pointer("double", None if weights is None else weights[nets]),
                arrays.pointer("size_t", own - own[0]),
                len(own) - 1,
                arrays.pointer("pef_pin", pins),
                len(pins),
                ffi.NULL,
            )

        with self._changing():
            first = self.net_count
            try:
                for nets in map(slice, cuts, cuts[1:]):
                    add(nets)
            except BaseException as error:
                if added := list(range(first, self.net_count)):
                    self._call(lib.pef_remove_nets, added, len(added))
                # The library has looked at the offsets, so they are searched only to name the one at fault.
                if offsets is not None and isinstance(error, InvalidArgumentError):
                    arrays.finite("offsets", offsets)
                raise
        return range(first, first + count)

    def position_array(self) -> NDArray[np.float64]:
        """x, y, width and height of every module and pad, as a row for each id. All must have a placement."""
        import numpy as np

        raw = self._placements()
        return np.stack([raw[name] for name in ("x", "y", "width", "height")], axis=1)

    def orientation_array(self) -> NDArray[np.str_]:
        """The name of every module's orientation, by id."""
        import numpy as np

        names: NDArray[np.str_] = np.array(convert.ORIENTATIONS)[self._placements()["orientation"]]
        return names

    def _placements(self) -> NDArray[Any]:
        import numpy as np

        from . import _arrays as arrays

        raw = np.zeros(self.module_count, arrays.dtype("pef_placement"))
        self._call(lib.pef_get_positions, arrays.pointer("pef_placement", raw), len(raw))
        return raw

    def set_positions(
        self, positions: ArrayLike | Mapping[Any, Iterable[Any]], orientations: Iterable[str] | None = None
    ) -> None:
        """Moves modules and pads, all or none.

        A mapping, as `positions` returns, gives some modules a `Placement` or a row. An array, as
        `position_array` returns, has a row for every id. A row is x and y, and may also have the size as
        placed. `orientations` has a name for each row, as `orientation_array` returns.
        """
        from . import _arrays as arrays

        with self._all_or_nothing():
            count = self.module_count
            if isinstance(positions, Mapping):
                ids = [self._id("positions", key) for key in positions]
                rows = [convert.items(f"positions[{key!r}]", row) for key, row in positions.items()]
            else:
                ids = list(range(count))
                rows = arrays.floats("positions", positions, (count, 2), (count, 4)).tolist()
            turns = (
                [None] * len(rows) if orientations is None else convert.items("orientations", orientations)
            )
            if len(turns) != len(rows):
                raise InvalidArgumentError(f"orientations must have {len(rows)} names, not {len(turns)}")
            for number, row, turn in zip(ids, rows, turns, strict=True):
                self._move(number, row, turn)

    def _move(self, number: int, row: list[Any], orientation: str | None) -> None:
        module = self._struct(number)
        at = module.placement
        what = f"positions[{self._name(number)!r}]"
        if len(row) == len(Placement._fields):
            orientation = row[-1] if orientation is None else orientation
            row = row[:-1]
        if orientation is not None:
            turn_to(at, convert.orientation(f"the orientation of {what}", orientation))
        if len(row) == 2:
            at.x, at.y = convert.numbers(what, row, 2)
        else:
            at.x, at.y, at.width, at.height = convert.numbers(what, row, 4)
        module.flags |= lib.PEF_MODULE_PLACED
        self._call(lib.pef_set_module, number, module)

    def net_arrays(self) -> NetArrays:
        """All nets, as `add_nets` takes them."""
        import numpy as np

        from . import _arrays as arrays

        nets = [(net.pin_count, net.weight) for net in map(self._net_struct, range(self.net_count))]
        starts = np.cumsum([0, *(size for size, _ in nets)], dtype=np.intp)
        pins = np.zeros(starts[-1], arrays.dtype("pef_pin"))
        first = ffi.cast("pef_pin *", arrays.pointer("pef_pin", pins))
        for number, (start, (size, _)) in enumerate(zip(starts.tolist(), nets, strict=False)):
            self._call(lib.pef_get_pins, number, first + start, size)
        offsets, weights = (
            np.stack([pins["dx"], pins["dy"]], axis=1),
            np.array([weight for _, weight in nets], float),
        )
        return NetArrays(starts, pins["module"].copy(), offsets, weights)

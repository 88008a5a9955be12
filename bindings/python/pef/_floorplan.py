"""A design with its options, runs and files."""

from __future__ import annotations

import tempfile
from collections.abc import Callable, Iterable
from pathlib import Path
from typing import Any, TypeAlias

from . import _convert as convert
from . import _tables as tables
from ._bulk import Bulk
from ._buses import Buses
from ._constraints import Constraints
from ._convert import Numbers, OptionValue, PathLike, rect_of, sized, string
from ._handle import Handle
from ._library import ffi, lib
from ._values import Progress, Rect, Violation

OnProgress: TypeAlias = Callable[[Progress], object] | None


class Floorplan(Bulk, Buses, Constraints):
    """A design, its options and its current placement. A call that raises changes nothing.

    `outline` is (x, y, width, height). Leave it out for a design that `read_design` will bring.
    Keywords are options, which `pef.options()` lists. Messages go to the logger "pef".
    """

    def __init__(self, outline: Numbers | None = None, **options: OptionValue) -> None:
        super().__init__()
        if outline is not None:
            self.outline = outline
        self.set_options(**options)

    @property
    def outline(self) -> Rect:
        """Where the movable modules must lie. After a change they stay where they are until the next run."""
        return rect_of(self._get(lib.pef_get_outline, "pef_rect"))

    @outline.setter
    def outline(self, outline: Numbers) -> None:
        with self._changing():
            self._call(lib.pef_set_outline, convert.rect("outline", outline))

    def add_blockage(self, rect: Numbers) -> None:
        """Adds a region that no movable module may overlap."""
        with self._changing():
            self._call(lib.pef_add_blockage, convert.rect("rect", rect))

    def blockages(self) -> list[Rect]:
        count = self._get(lib.pef_count_blockages, "size_t")
        return [rect_of(rect) for rect in self._get_all(lib.pef_get_blockages, "pef_rect", count)]

    def remove_blockages(self, indices: Iterable[int]) -> None:
        """Removes blockages, all or none, by their places in `blockages()`."""
        numbers = [convert.index("indices", index) for index in convert.items("indices", indices)]
        with self._changing():
            self._call(lib.pef_remove_blockages, numbers, len(numbers))

    def set_options(self, **options: OptionValue) -> None:
        """Sets options, all or none. None is "auto", and a pair is a size."""
        texts = {
            convert.text(name, name): convert.option_text(name, value) for name, value in options.items()
        }
        with self._changing():
            before = {name: self._option_text(name).encode() for name in texts}
            try:
                for name, text in texts.items():
                    self._call(lib.pef_set_option, name, text)
            except BaseException:
                for name, text in before.items():
                    self._call(lib.pef_set_option, name, text)
                raise

    def _option_text(self, name: bytes) -> str:
        _plan = self._plan
        return string(self._get(lib.pef_get_option, "char *", name))

    def option(self, name: str) -> OptionValue:
        return convert.option_value(self._option_text(convert.text("name", name)))

    def options(self) -> dict[str, OptionValue]:
        return {name: self.option(name) for name in tables.options()}

    def run(self, *, progress: OnProgress = None, **options: OptionValue) -> dict[str, float]:
        """Floorplans from scratch, and returns the statistics. A result is always legal.

        Keywords set options, which stay set. `progress` is called at least every 0.1 s, and an exception
        from it ends the run. Other threads go on meanwhile, and Ctrl-C leaves the design as it was.
        """
        return self._run(lib.pef_run, progress, options)

    def run_global(self, *, progress: OnProgress = None, **options: OptionValue) -> dict[str, float]:
        """Global floorplanning alone: every module gets a position, with a little overlap left."""
        return self._run(lib.pef_run_global, progress, options)

    def legalize(self, *, progress: OnProgress = None, **options: OptionValue) -> dict[str, float]:
        """Makes the placement legal. After `run_global` it also shortens the wires, and else moves little."""
        return self._run(lib.pef_legalize, progress, options)

    def run_incremental(self, *, progress: OnProgress = None, **options: OptionValue) -> dict[str, float]:
        """Runs again after a change. New and released modules find a place, and the others nearly stay."""
        return self._run(lib.pef_run_incremental, progress, options)

    def evaluate(self, *, progress: OnProgress = None, **options: OptionValue) -> dict[str, float]:
        """The statistics of the placement as it is, legal or not. Only a chip's clusters move."""
        return self._run(lib.pef_evaluate, progress, options)

    def _run(self, function: Any, progress: OnProgress, options: dict[str, OptionValue]) -> dict[str, float]:
        if progress is not None and not callable(progress):
            raise convert.wrong_type("progress", "callable", progress)
        with self._all_or_nothing():
            self.set_options(**options)
            self._watch(function, progress=progress)
            return self.statistics()

    def statistics(self) -> dict[str, float]:
        """Figures about the last successful run, which `pef.statistics()` explains."""
        return {
            name: self._get(lib.pef_get_statistic, "double", name.encode()) for name in tables.statistics()
        }

    def candidates(self) -> list[dict[str, float]]:
        """The statistics of each legal floorplan that the last run has kept, the best first.

        The option `candidates` says how many to keep. Changing the design drops them.
        """
        own, getter = self.copy(), lib.pef_get_candidate_statistic
        return [
            {name: own._get(getter, "double", number, name.encode()) for name in tables.statistics()}
            for number in range(own._get(lib.pef_count_candidates, "size_t"))
        ]

    def choose_candidate(self, number: int) -> None:
        """Makes one of `candidates()` the placement, with its outline and its statistics."""
        with self._changing():
            self._call(lib.pef_choose_candidate, convert.index("number", number))

    def wirelength(self) -> float:
        """The weighted half-perimeter wirelength. Every module must have a placement."""
        return float(self._get(lib.pef_get_wirelength, "double"))

    def violations(self) -> list[Violation]:
        """The rules that the placement breaks, up to 10,000. It is legal if there is none."""
        return self._listed(lib.pef_count_violations, lib.pef_get_violation)

    def unmet_preferences(self) -> list[Violation]:
        """The preferred constraints that the placement breaks. They do not make it illegal."""
        return self._listed(lib.pef_count_unmet_preferences, lib.pef_get_unmet_preference)

    def _listed(self, counter: Any, getter: Any) -> list[Violation]:
        # A message lasts only until a change, which another thread could make.
        own, raw, found = self.copy(), sized("pef_violation"), []
        for at in range(own._get(counter, "size_t")):
            own._call(getter, at, raw)
            kind, message = string(lib.pef_violation_name(raw.kind)), string(raw.message)
            other = None if raw.other == lib.PEF_NO_MODULE else own._name(raw.other)
            found.append(Violation(kind, own._name(raw.module), other, message))
        return found

    def read_lef(self, path: PathLike) -> None:
        """Reads a LEF file, for the DEF designs read after it. Read the technology first."""
        self._read(lib.pef_read_lef, path)

    def read_design(self, path: PathLike) -> None:
        """Replaces the design by the one in a CSV, Bookshelf, DEF or saved file."""
        self._read(lib.pef_read_design, path)

    def read_placement(self, path: PathLike) -> None:
        """Takes the modules' positions from a `.pl`, CSV or DEF file."""
        self._read(lib.pef_read_placement, path)

    def read_connections(self, path: PathLike) -> None:
        """Adds nets, all or none, from a spreadsheet with a list or a matrix of connections."""
        self._read(lib.pef_read_connections, path)

    def read_constraints(self, path: PathLike) -> None:
        """Adds the constraints of a file, whose lines are those of `add_constraints`."""
        self._read(lib.pef_read_constraints, path)

    def _read(self, function: Any, path: PathLike) -> None:
        with self._all_or_nothing():
            self._watch(function, convert.path("path", path))

    def set_baseline(self, other: Floorplan | None) -> None:
        """Has the "html" report show what has moved from the placement that `other` has now.

        `other` may be this floorplan, before a rerun. None ends the comparison.
        """
        if other is not None and not isinstance(other, Floorplan):
            raise convert.wrong_type("other", "a Floorplan or None", other)
        with self._changing():
            self._call(lib.pef_set_baseline, ffi.NULL if other is None else other._plan)

    def keep_to_technology(self) -> None:
        """Makes runs keep to the grid that LEF and DEF need, so that those hold a plan of blocks as it is."""
        with self._changing():
            self._call(lib.pef_keep_to_technology)

    def write(self, path: PathLike, format: str | None = None) -> None:
        """Writes a file atomically. Without `format`, the file's name tells it."""
        name = ffi.NULL if format is None else convert.text("format", format)
        self._call(lib.pef_write, convert.path("path", path), name)

    def render(self, format: str) -> bytes:
        """What `write` would put in a file of this format."""
        with tempfile.TemporaryDirectory() as folder:
            self.write(path := Path(folder) / "output", format)
            return path.read_bytes()

    def copy(self) -> Floorplan:
        """An independent floorplan with the same design, placement, options, statistics and LEF files."""
        twin = type(self).__new__(type(self))
        twin.__dict__.update(self.__dict__)
        twin._own(self._clone())
        return twin

    __copy__ = copy

    def __deepcopy__(self, _memo: object) -> Floorplan:
        return self.copy()

    def __getstate__(self) -> dict[str, bytes]:
        """A pickle holds a saved design, so later releases open it."""
        return {"saved": self.render("saved")}

    def __setstate__(self, state: dict[str, bytes]) -> None:
        Handle.__init__(self)
        with tempfile.TemporaryDirectory() as folder:
            (path := Path(folder) / "design.json").write_bytes(state["saved"])
            self.read_design(path)

    def __enter__(self) -> Floorplan:
        _open = self._plan
        return self

    def __exit__(self, *_exception: object) -> None:
        self.close()

    def __repr__(self) -> str:
        if self.closed:
            return "<pef.Floorplan, closed>"
        _, _, width, height = self.outline
        contents = f"{self.module_count} modules and {self.net_count} nets"
        return f"<pef.Floorplan of {contents} in {width:g} x {height:g}>"

    def _repr_svg_(self) -> str | None:
        """The picture that a notebook shows."""
        return None if self.closed else self.render("svg").decode()


def read(path: PathLike, *, lef: PathLike | Iterable[PathLike] = (), **options: OptionValue) -> Floorplan:
    """A floorplan from a CSV, Bookshelf, saved or DEF file; the last needs `lef` files, technology first."""
    plan = Floorplan()
    plan.set_options(**options)
    for library in lef if isinstance(lef, Iterable) and not isinstance(lef, str | bytes) else [lef]:
        plan.read_lef(library)
    plan.read_design(path)
    # A saved design brings options of its own, which the keywords override.
    plan.set_options(**options)
    return plan

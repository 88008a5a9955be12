"""Modules and pads, one at a time."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from typing import TYPE_CHECKING, Any, TypeAlias, TypedDict

from . import _convert as convert
from ._convert import ORIENTATIONS, Numbers, rect_of, sized, string
from ._errors import InvalidArgumentError, NotFoundError
from ._handle import Handle
from ._library import ffi, lib
from ._values import Halo, Module, Placement, Rect

if TYPE_CHECKING:
    from typing import Unpack

ModuleKey: TypeAlias = str | int
"""A module's name, or its id."""

SHAPES = {lib.PEF_SHAPE_HARD: "hard", lib.PEF_SHAPE_SOFT: "soft", lib.PEF_SHAPE_PAD: "pad"}
HARD_SIZES, SOFT_SIZES = ("width", "height"), ("area", "min_aspect", "max_aspect")
DEFAULT_ASPECTS = (1 / 3, 3.0)


class ModuleFields(TypedDict, total=False):
    """The keywords of `add_module` and `set_module`."""

    width: float | None
    height: float | None
    area: float | None
    min_aspect: float | None
    max_aspect: float | None
    orientations: str | Iterable[str]
    halo: float | Numbers
    fence: Numbers | None
    guide: Numbers | None
    stretches: Iterable[Numbers]
    at: Numbers
    orientation: str
    placement: Placement | None
    fixed: bool


def placement_of(value: Any) -> Placement:
    return Placement(value.x, value.y, value.width, value.height, ORIENTATIONS[value.orientation])


def turn_to(placement: Any, orientation: int) -> None:
    """Odd orientations exchange width and height."""
    if (placement.orientation ^ orientation) & 1:
        placement.width, placement.height = placement.height, placement.width
    placement.orientation = orientation


def _shape(module: Any, fields: dict[str, Any]) -> None:
    hard = [name for name in HARD_SIZES if fields.get(name) is not None]
    soft = [name for name in SOFT_SIZES if fields.get(name) is not None]
    if hard and soft:
        raise InvalidArgumentError(
            f"{hard[0]} is for a hard module and {soft[0]} for a soft one: give one kind"
        )
    if soft and module.shape != lib.PEF_SHAPE_SOFT:
        module.min_aspect, module.max_aspect = DEFAULT_ASPECTS
    if hard or soft:
        module.shape = lib.PEF_SHAPE_HARD if hard else lib.PEF_SHAPE_SOFT
    for name in hard + soft:
        if (size := convert.number(name, fields[name])) <= 0:
            raise InvalidArgumentError(f"{name} must be positive, not {size}")
        setattr(module, name, size)


def _place(module: Any, fields: dict[str, Any]) -> None:
    at = module.placement
    if fields.get("placement") is not None:
        parts = convert.items("placement", fields["placement"])
        at.x, at.y, at.width, at.height = convert.numbers("placement", parts[:-1], 4)
        at.orientation = convert.orientation("placement.orientation", parts[-1])
        module.flags |= lib.PEF_MODULE_PLACED
    elif "placement" in fields:
        module.flags &= ~lib.PEF_MODULE_PLACED
    if "at" in fields:
        at.x, at.y = convert.numbers("at", fields["at"], 2)
        module.flags |= lib.PEF_MODULE_PLACED
    if "orientation" in fields:
        if not module.flags & lib.PEF_MODULE_PLACED:
            raise InvalidArgumentError("orientation needs a position: give at, or restrict orientations")
        turn_to(at, convert.orientation("orientation", fields["orientation"]))
    if "fixed" in fields:
        module.flags &= ~lib.PEF_MODULE_FIXED
        module.flags |= lib.PEF_MODULE_FIXED * convert.flag("fixed", fields["fixed"])


def _fill(module: Any, fields: dict[str, Any]) -> None:
    for name in fields.keys() - ModuleFields.__annotations__.keys():
        raise TypeError(f"a module has no keyword {name!r}")
    _shape(module, fields)
    _place(module, fields)
    if "orientations" in fields:
        module.orientations = convert.orientation_set("orientations", fields["orientations"])
    if "halo" in fields:
        module.halo = convert.margins("halo", fields["halo"])
    if "fence" in fields:
        module.fence = [0] * 4 if fields["fence"] is None else convert.numbers("fence", fields["fence"], 4)


class Modules(Handle):
    def add_module(self, name: str = "", **fields: Unpack[ModuleFields]) -> str:
        """Adds a block, and returns its name. An empty name gets "m" and the id.

        A hard block has `width` and `height`. A soft one has `area`, and bounds on its width / height that
        are 1/3 and 3 unless given. `set_module` has the other keywords.
        """
        if fields.get("area") is None and (fields.get("width") is None or fields.get("height") is None):
            raise TypeError("add_module needs width and height, or area")
        return self._add(name, sized("pef_module"), dict(fields))

    def add_pad(self, name: str, at: Numbers, *, stretches: Iterable[Numbers] = ()) -> str:
        """Adds a point that nets connect to. With `stretches`, runs move it along those rectangles."""
        module = sized("pef_module")
        module.shape = lib.PEF_SHAPE_PAD
        floats = convert.items("stretches", stretches)
        return self._add(name, module, {"at": at, **({"stretches": floats} if floats else {})})

    def _add(self, name: str, module: Any, fields: dict[str, Any]) -> str:
        module.name = kept = ffi.new("char[]", convert.text("name", name))
        _fill(module, fields)
        with self._changing():
            number = self._get(lib.pef_add_module, "uint32_t", module)
            try:
                self._prefer(number, fields)
            except BaseException:
                self._call(lib.pef_remove_modules, [number], 1)
                raise
        return string(kept) or self._name(number)

    def set_module(self, module: ModuleKey, **fields: Unpack[ModuleFields]) -> None:
        """Changes what the keywords name, and keeps the rest.

        `orientations` is some of "N", "W", "S", "E", "FN", "FW", "FS", "FE", "mirrorings" and "all".
        `halo` is one margin, a pair (x, y), or four margins. A size that is None is not changed.
        A module must stay in its `fence`, and prefers its `guide`.
        `at` is the lower-left corner, and `placement` also gives a soft module's size.
        Runs keep a module that is `fixed`.
        """
        with self._changing():
            number = self._id("module", module)
            old, new = self._struct(number), self._struct(number)
            _fill(new, dict(fields))
            is_plain = not fields.keys() & {"guide", "stretches"}
            guide = None if is_plain else self.module(number).guide
            self._call(lib.pef_set_module, number, new)
            try:
                self._prefer(number, dict(fields))
            except BaseException:
                self._call(lib.pef_set_module, number, old)
                self._prefer(number, {} if is_plain else {"guide": guide})
                raise

    def _prefer(self, number: int, fields: dict[str, Any]) -> None:
        if "guide" in fields:
            guide = fields["guide"]
            self._call(lib.pef_set_guide, number, ffi.NULL if guide is None else convert.rect("guide", guide))
        if "stretches" in fields:
            rects = [
                convert.numbers("stretches", one, 4)
                for one in convert.items("stretches", fields["stretches"])
            ]
            self._call(lib.pef_set_stretches, number, rects, len(rects))

    def set_tag(self, module: ModuleKey, key: str, value: str | None) -> None:
        """Gives a module a tag that constraints can select by, as in `domain=CPU`. None removes it."""
        text = ffi.NULL if value is None else convert.text("value", value)
        with self._changing():
            self._call(lib.pef_set_tag, self._id("module", module), convert.text("key", key), text)

    def tags(self, module: ModuleKey) -> dict[str, str]:
        # The texts last as long as the handle, which this reference keeps.
        _plan = self._plan
        number = self._id("module", module)
        key, value = ffi.new("char **"), ffi.new("char **")
        found = {}
        for index in range(self._get(lib.pef_count_tags, "size_t", number)):
            self._call(lib.pef_get_tag, number, index, key, value)
            found[string(key[0])] = string(value[0])
        return found

    def set_polygon(self, module: ModuleKey, corners: Iterable[Numbers]) -> None:
        """Makes a module a hard rectilinear polygon, whose notches others may use. No corners undo that."""
        points = convert.points("corners", corners)
        with self._changing():
            self._call(lib.pef_set_polygon, self._id("module", module), points, len(points))

    def polygon(self, module: ModuleKey) -> list[tuple[float, float]]:
        """The unrotated corners, from the lower left of the module's box. A rectangle has none."""
        corners = self._get_counted(lib.pef_get_polygon, "pef_point", self._id("module", module))
        return [(corner.x, corner.y) for corner in corners]

    def remove_modules(self, modules: Iterable[ModuleKey]) -> None:
        """Removes modules and pads, all or none. Their pins leave their nets. Later ids close ranks."""
        with self._changing():
            numbers = self._ids("modules", modules)
            self._call(lib.pef_remove_modules, numbers, len(numbers))

    def _id(self, what: str, module: ModuleKey) -> int:
        return self._find(lib.pef_find_module, what, module)

    def _ids(self, what: str, modules: Iterable[ModuleKey]) -> list[int]:
        return [self._id(f"{what}[{at}]", one) for at, one in enumerate(convert.items(what, modules))]

    def _struct(self, number: int) -> Any:
        module = sized("pef_module")
        self._call(lib.pef_get_module, number, module)
        return module

    def _name(self, number: int) -> str:
        # The text lasts as long as the handle, which this reference keeps.
        _plan = self._plan
        return string(self._struct(number).name)

    @property
    def module_count(self) -> int:
        """Pads included."""
        return int(self._get(lib.pef_count_modules, "size_t"))

    def module_names(self) -> list[str]:
        """In the order of the ids."""
        return [self._name(number) for number in range(self.module_count)]

    def module(self, module: ModuleKey) -> Module:
        """A module by its name or id, with its current placement."""
        number = self._id("module", module)
        raw, count = self._struct(number), self._get(lib.pef_count_stretches, "size_t", number)
        shape, none = SHAPES[raw.shape], Rect(0, 0, 0, 0)
        own = {"hard": HARD_SIZES, "soft": SOFT_SIZES, "pad": ()}[shape]
        fence, guide = rect_of(raw.fence), rect_of(self._get(lib.pef_get_guide, "pef_rect", number))
        return Module(
            id=number,
            name=self._name(number),
            shape=shape,
            **{name: getattr(raw, name) if name in own else None for name in HARD_SIZES + SOFT_SIZES},
            orientations=tuple(
                name for code, name in enumerate(ORIENTATIONS) if raw.orientations >> code & 1
            ),
            halo=Halo(raw.halo.left, raw.halo.bottom, raw.halo.right, raw.halo.top),
            fence=None if fence == none else fence,
            guide=None if guide == none else guide,
            stretches=tuple(map(rect_of, self._get_all(lib.pef_get_stretches, "pef_rect", count, number))),
            fixed=bool(raw.flags & lib.PEF_MODULE_FIXED),
            placement=placement_of(raw.placement) if raw.flags & lib.PEF_MODULE_PLACED else None,
        )

    def modules(self) -> list[Module]:
        """All modules and pads, in the order of their ids."""
        return [self.module(number) for number in range(self.module_count)]

    def positions(self) -> dict[str, Placement]:
        """The placement of every module and pad by name. All must have one."""
        found = self._get_all(lib.pef_get_positions, "pef_placement", self.module_count)
        return dict(zip(self.module_names(), map(placement_of, found), strict=True))

    def __contains__(self, name: object) -> bool:
        try:
            return isinstance(name, str) and self._id("name", name) >= 0
        except (NotFoundError, InvalidArgumentError):
            return False

    def __iter__(self) -> Iterator[str]:
        return iter(self.module_names())

    def __getitem__(self, module: ModuleKey) -> Module:
        return self.module(module)

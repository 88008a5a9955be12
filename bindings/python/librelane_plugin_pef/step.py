"""The step `Pef.MacroPlacement`."""

import json
import logging
import re
from collections.abc import Iterator
from contextlib import contextmanager
from decimal import Decimal
from pathlib import Path
from typing import Any, ClassVar, Literal, Optional, Union

from librelane import common
from librelane.config import Variable
from librelane.logging import info
from librelane.state import DesignFormat, State
from librelane.steps import Odb, OpenROAD, Step, StepError
from librelane.steps.openroad import OpenROADStep
from librelane.steps.step import MetricsUpdate, ViewsUpdate

import pef

from . import ports

# LibreLane rounds the positions of its configuration to this many database units.
CORNER_GRID = 5
SHARED_VARIABLES = {
    OpenROAD.CutRows: ["FP_MACRO_HORIZONTAL_HALO", "FP_MACRO_VERTICAL_HALO"],
    OpenROAD.GlobalPlacement: ["PL_TARGET_DENSITY_PCT", "FP_CORE_UTIL", "GPL_CELL_PADDING"],
    OpenROAD.IOPlacement: ["IO_EXCLUDE_PIN_REGION"],
    Odb.CustomIOPlacement: ["IO_PIN_ORDER_CFG"],
    Odb.ApplyDEFTemplate: ["FP_DEF_TEMPLATE"],
    Odb.AddRoutingObstructions: ["ROUTING_OBSTRUCTIONS"],
    Odb.AddPDNObstructions: ["PDN_OBSTRUCTIONS"],
    Odb.ManualMacroPlacement: ["MACRO_PLACEMENT_CFG"],
}
# The statistic of each metric.
FIGURES = {
    "pef__cell_density__needed": "density_needed",
    "pef__cell_density__asked": "density_asked",
    "pef__routing_load__worst": "routing_load",
    "pef__routing_load__x": "routing_load_x",
    "pef__routing_load__y": "routing_load_y",
    "pef__space__cut_off": "cut_off",
    "pef__cost__total": "cost",
    "pef__cost__routing": "cost_routing",
    "pef__cost__overflow": "cost_overflow",
    "pef__cost__raggedness": "cost_raggedness",
    "pef__cost__preferences": "cost_preferences",
}
# LibreLane adds these after the macros are placed, so the DEF does not have them yet.
LATER_OBSTRUCTIONS = ["ROUTING_OBSTRUCTIONS", "PDN_OBSTRUCTIONS"]


def _def_name(name: str) -> str:
    return re.sub(r"([\[\]])", r"\\\1", name)


def _option_text(value: Decimal | bool | str) -> str:
    """A number is written plainly, so that 2.0 and 1e3 serve for whole numbers."""
    return format(value.normalize(), "f") if isinstance(value, Decimal) else str(value)


class _Forward(logging.Handler):
    def __init__(self, step: Step) -> None:
        super().__init__(logging.WARNING)
        self.step = step

    def emit(self, record: logging.LogRecord) -> None:
        self.step.warn(record.getMessage().replace("[", r"\["))


@Step.factory.register()
class MacroPlacement(Step):
    """Places every macro that has no position, around those that have one.

    It leaves a picture, and a `MACROS` block that freezes the result once it is in the configuration.
    """

    id = "Pef.MacroPlacement"
    name = "Macro Placement (pef)"
    inputs: ClassVar[list[DesignFormat]] = [DesignFormat.DEF]
    outputs: ClassVar[list[DesignFormat]] = [DesignFormat.DEF, DesignFormat.ODB]

    config_vars: ClassVar[list[Variable]] = [
        *(
            next(variable for variable in step.config_vars if variable.name == name)
            for step, names in SHARED_VARIABLES.items()
            for name in names
        ),
        Variable(
            "PEF_EFFORT", Literal["low", "default", "high"], "Time spent on shorter wires.", default="default"
        ),
        Variable("PEF_SEED", int, "The seed of all random choices.", default=1),
        Variable("PEF_CONSTRAINTS", list[str], "Constraints, such as 'edge left: phy*'.", default=[]),
        Variable(
            "PEF_OPTIONS",
            # LibreLane cannot read a union that is written with bars. It takes the first type that fits, and
            # would make Booleans of 0 and 1, while pef takes those numbers for Booleans too.
            Optional[dict[str, Union[Decimal, bool, str]]],  # noqa: UP007, UP045
            "Any other options of pef by name. They override what the step derives from the configuration.",
        ),
    ]

    def run(self, state_in: State, **kwargs: Any) -> tuple[ViewsUpdate, MetricsUpdate]:
        folder, source = Path(self.step_dir), Path(str(state_in[DesignFormat.DEF]))
        with self._speaking(), pef.read(source, lef=self._lefs(), **self._options(state_in)) as plan:
            self._fix_given(plan, source)
            free = [module.name for module in plan.modules() if module.shape == "hard" and not module.fixed]
            if not free:
                info("Every macro has a position, so there is nothing to place.")
                return {}, {}
            ports.foresee(plan, self.config, self._lefs())
            for name in LATER_OBSTRUCTIONS:
                if self.config[name]:
                    self.warn(f"{name} is left out, so a macro may land under those obstructions.")
            plan.add_constraints("\n".join(self.config["PEF_CONSTRAINTS"]))
            plan.write(folder / "design.json", "saved")
            statistics = plan.run(record=True)
            plan.write(folder / "floorplan.svg")
            plan.write(folder / "floorplan.html")
            plan.write(folder / "report.json", "report")
            (folder / "macros.json").write_text(self._frozen(plan), encoding="utf-8")
            views = self._views(plan, free, state_in, kwargs)
        info(f"Placed {len(free)} macros. To keep them there, copy MACROS from {folder / 'macros.json'}.")
        wirelength = Decimal(f"{statistics['wirelength']:.3f}")
        figures = {metric: Decimal(f"{statistics[name]:.6g}") for metric, name in FIGURES.items()}
        return views, {"pef__macro__count": len(free), "pef__wirelength__estimated": wirelength, **figures}

    @contextmanager
    def _speaking(self) -> Iterator[None]:
        """Turns pef's warnings and errors into LibreLane's."""
        logger, handler = logging.getLogger("pef"), _Forward(self)
        logger.addHandler(handler)
        try:
            yield
        except (pef.Error, re.error, ValueError) as error:
            raise StepError(f"{self.id}: {error}") from error
        finally:
            logger.removeHandler(handler)

    def _lefs(self) -> list[str]:
        config = self.config
        technology = self.toolbox.filter_views(config, config["TECH_LEFS"])
        macros = self.toolbox.get_macro_views(config, DesignFormat.LEF)
        others = [*(config.get("EXTRA_LEFS") or []), *(config.get("PAD_LEFS") or [])]
        return list(dict.fromkeys(map(str, [*technology, *config["CELL_LEFS"], *macros, *others])))

    def _options(self, state: State) -> dict[str, Any]:
        config = self.config
        density = config["PL_TARGET_DENSITY_PCT"]
        if density is None:
            # As OpenROAD.GlobalPlacement will choose it.
            share = state.metrics.get("design__instance__utilization")
            density = (
                (config["FP_CORE_UTIL"] if share is None else 100 * share)
                + 5 * config["GPL_CELL_PADDING"]
                + 10
            )
        derived = {
            "halo": config["FP_MACRO_HORIZONTAL_HALO"],
            "halo_y": config["FP_MACRO_VERTICAL_HALO"],
            "halo_is_least": True,
            "row_cut": config["FP_MACRO_HORIZONTAL_HALO"],
            "cell_density": min(max(float(density) / 100, 0.05), 1),
            "corner_grid": CORNER_GRID,
            # The flow cuts the rows by its own halos.
            "write_halos": False,
            "effort": config["PEF_EFFORT"],
            "seed": config["PEF_SEED"],
        }
        own = config["PEF_OPTIONS"] or {}
        return derived | {name: _option_text(value) for name, value in own.items()}

    def _given(self) -> Iterator[tuple[str, Any, Any]]:
        """The name, location and orientation of each instance that the configuration lists."""
        if path := self.config["MACRO_PLACEMENT_CFG"]:
            for line in Path(path).read_text(encoding="utf-8").splitlines():
                if words := line.partition("#")[0].split():
                    name, x, y, orientation = words
                    yield name, (Decimal(x), Decimal(y)), orientation
            return
        for macro in (self.config["MACROS"] or {}).values():
            for name, instance in macro.instances.items():
                yield name, instance.location, instance.orientation

    def _fix_given(self, plan: pef.Floorplan, source: Path) -> None:
        """Fixes macros where Odb.ManualMacroPlacement will put them."""
        units = json.loads(plan.render("saved"))["chip"]["units"]
        for given, location, turn in self._given():
            name, orientation = _def_name(given), "N" if turn is None else str(turn)
            if name not in plan:
                # It may lie within another macro, or be a cell.
                self.warn(
                    f"{source.name} has no macro named {given!r}, so its position is left out.".replace(
                        "[", r"\["
                    )
                )
            elif plan[name].fixed:
                continue
            elif location is not None:
                at = [round(int(value * units) / CORNER_GRID) * CORNER_GRID / units for value in location]
                plan.set_module(name, at=at, orientation=orientation, fixed=True)
            elif turn is not None:
                plan.set_module(name, placement=None, orientations=orientation)

    def _frozen(self, plan: pef.Floorplan) -> str:
        """The configuration's `MACROS` with a position for every instance."""
        placed = json.loads(plan.render("librelane"))["MACROS"]
        encoded = json.dumps(self.config["MACROS"] or {}, cls=common.GenericDictEncoder)
        macros = {
            master: {key: value for key, value in views.items() if value}
            for master, views in json.loads(encoded).items()
        }
        for master in placed.keys() - macros.keys():
            self.warn(
                f"macros.json leaves out the instances of {master}, as MACROS does not list that macro."
            )
        for master, macro in macros.items():
            instances = macro.setdefault("instances", {})
            for name, position in placed.get(master, {}).get("instances", {}).items():
                if instances.get(name, {}).get("location") is None:
                    instances[name] = position
        return json.dumps({"MACROS": macros}, indent=4) + "\n"

    def _views(
        self, plan: pef.Floorplan, free: list[str], state: State, kwargs: dict[str, Any]
    ) -> ViewsUpdate:
        """Writes the DEF, and the database if the state has one: later steps read that."""
        folder, design = Path(self.step_dir), self.config["DESIGN_NAME"]
        text, database = folder / f"{design}.def", folder / f"{design}.odb"
        if state.get(DesignFormat.ODB) is None:
            plan.write(text)
            return {DesignFormat.DEF: common.Path(text)}
        at, positions = plan.positions(), folder / "positions.tsv"
        lines = (f"{name}\t{at[name].orientation}\t{at[name].x}\t{at[name].y}\n" for name in free)
        positions.write_text("".join(lines), encoding="utf-8")
        kwargs, env = self.extract_env(kwargs)
        paths = {
            "ODB_IN": state[DesignFormat.ODB],
            "POSITIONS": positions,
            "DEF_OUT": text,
            "ODB_OUT": database,
        }
        env |= {f"PEF_{name}": str(path) for name, path in paths.items()}
        script = Path(__file__).with_name("place.tcl")
        self.run_subprocess(
            [OpenROADStep.get_openroad_path(), "-exit", "-no_splash", script], env=env, **kwargs
        )
        if not database.exists():
            raise StepError(f"{self.id}: OpenROAD wrote no database; see {self.get_log_path()}")
        return {DesignFormat.DEF: common.Path(text), DesignFormat.ODB: common.Path(database)}

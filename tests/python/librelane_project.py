"""A project that the real LibreLane can load: the bundled chip, on a kit made of placeholders."""

import json
import shutil
import typing
from decimal import Decimal
from pathlib import Path

from librelane import common
from librelane.flows import Flow
from librelane.state import DesignFormat, State

CHIP = Path(__file__).parents[2] / "examples/openroad"
STEP = "Pef.MacroPlacement"
SUBSTITUTION = {"+OpenROAD.Floorplan": STEP}
VIEWS = {"lef": ["dir::macros.lef"], "gds": ["dir::empty"]}


def placeholder(kind, file):
    """A Tcl value of a variable's type, in which each list has one word."""
    origin, parts = typing.get_origin(kind), typing.get_args(kind)
    if origin is dict:
        return f"* {placeholder(parts[1], file)}"
    if origin in (list, tuple):
        return " ".join(placeholder(part, file) for part in parts)
    if origin is typing.Literal:
        return str(parts[0])
    return {common.Path: str(file), int: "1", Decimal: "1", bool: "0"}.get(kind, "x")


class Project:
    def __init__(self, folder):
        self.folder, self.kit = folder, folder / "kits/toy/libs.tech/librelane"
        lef = (CHIP / "chip.lef").read_text()
        cells, macros = lef.index("MACRO NAND2"), lef.index("MACRO SRAM_WIDE")
        for name, text in {
            "tech.lef": lef[:cells],
            "cells.lef": lef[cells:macros],
            "macros.lef": lef[macros:],
        }.items():
            (folder / name).write_text(text)
        shutil.copy(CHIP / "chip.def", folder)
        (folder / "empty").touch()
        values = {
            variable.name: placeholder(variable.type, folder / "empty")
            for variable in self.flow_class().get_all_config_variables(self.flow_class())
            if variable.pdk and variable.default is None and not variable.optional
        }
        values |= {
            "STD_CELL_LIBRARY": "cells",
            "TECH_LEFS": f"* {folder}/tech.lef",
            "CELL_LEFS": folder / "cells.lef",
        }
        (self.kit / "cells").mkdir(parents=True)
        (self.kit / "cells/config.tcl").touch()
        (self.kit / "config.tcl").write_text(
            "".join(f"set ::env({name}) {{{value}}}\n" for name, value in values.items())
        )
        self.config = {
            "meta": {"version": 2, "flow": "Classic", "substituting_steps": SUBSTITUTION},
            "DESIGN_NAME": "chip",
            "VERILOG_FILES": ["dir::empty"],
            "FP_MACRO_HORIZONTAL_HALO": 3,
            "FP_MACRO_VERTICAL_HALO": 2,
            "MACROS": {"SRAM_WIDE": dict(VIEWS), "SRAM_TALL": dict(VIEWS)},
        }

    @staticmethod
    def flow_class():
        return Flow.factory.get("Classic").Substitute(SUBSTITUTION)

    def replace(self, name, old, new):
        text = (self.folder / name).read_text()
        assert old in text
        (self.folder / name).write_text(text.replace(old, new))

    def write(self):
        (self.folder / "config.json").write_text(json.dumps(self.config))
        return self.folder / "config.json"

    def load(self):
        return self.flow_class()(str(self.write()), pdk="toy", pdk_root=str(self.folder / "kits"))

    def state(self):
        return State({DesignFormat.DEF: common.Path(self.folder / "chip.def")})

    def run(self, state=None, last=STEP):
        """The state after the flow has run from the step to `last`, and the step's folder."""
        flow = self.load()
        state = flow.start(
            with_initial_state=state or self.state(), frm=STEP, to=last, tag="run", overwrite=True
        )
        return state, next(Path(flow.run_dir).glob("*-pef-macroplacement"))

    def instances(self):
        """The positions in the configuration, as LibreLane reads them."""
        macros = self.load().config["MACROS"].values()
        return {name: instance for macro in macros for name, instance in macro.instances.items()}

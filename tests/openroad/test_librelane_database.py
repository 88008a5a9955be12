"""LibreLane's step between two runs of a real OpenROAD, whose command is in PEF_OPENROAD."""

import json
import os
import subprocess
from pathlib import Path

from librelane import common
from librelane.state import DesignFormat, State
from librelane_project import Project

BEFORE = "read_lef tech.lef; read_lef cells.lef; read_lef macros.lef; read_def chip.def; write_db chip.odb\n"
AFTER = """
read_db {%s}
cut_rows -halo_width_x 3 -halo_width_y 2
global_placement -density 0.7
detailed_placement
check_placement
foreach instance [[ord::get_db_block] getInsts] {
    if {[$instance isBlock] && [$instance isFixed]} {
        puts "MACRO [$instance getName] [$instance getLocation] [$instance getOrient]"
    }
}
"""
ORIENTATIONS = {"R0": "N", "R180": "S", "MY": "FN", "MX": "FS"}


def test_openroad_accepts_the_database_that_the_step_leaves(tmp_path, monkeypatch):
    project, command = Project(tmp_path), tmp_path / "bin/openroad"
    command.parent.mkdir()
    real = os.environ["PEF_OPENROAD"]
    command.write_text(f'#!/bin/sh\nfor script; do :; done\ncd "{Path.cwd()}"\nexec {real} "$script"\n')
    command.chmod(0o755)
    monkeypatch.setenv("PATH", str(command.parent), prepend=":")

    def openroad(script):
        (tmp_path / "script.tcl").write_text(f"cd {{{tmp_path}}}\n{script}")
        return subprocess.check_output([command, tmp_path / "script.tcl"], text=True)

    openroad(BEFORE)
    state, folder = project.run(
        State(project.state(), overrides={DesignFormat.ODB: common.Path(tmp_path / "chip.odb")})
    )
    rows = [
        line.split()[1:]
        for line in openroad(AFTER % state[DesignFormat.ODB]).splitlines()
        if line[:6] == "MACRO "
    ]
    found = {
        name.replace("\\", ""): {
            "location": [int(x) / 1000, int(y) / 1000],
            "orientation": ORIENTATIONS[turn],
        }
        for name, x, y, turn in rows
    }
    macros = json.loads((folder / "macros.json").read_text())["MACROS"].values()
    assert len(found) == 6
    assert found == {name: position for macro in macros for name, position in macro["instances"].items()}

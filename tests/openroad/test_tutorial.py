"""The tutorial as it is typed, with a real OpenROAD whose command is in PEF_OPENROAD."""

import os
import re
import subprocess
import sys
from pathlib import Path

ROOT = Path(__file__).parents[2]


def follow(heading, folder):
    """Returns OpenROAD's log."""
    section = (ROOT / "docs/tutorial.md").read_text().split(f"\n## {heading}\n")[1].split("\n## ")[0]
    shell, tcl = ("".join(re.findall(rf"```{kind}\n(.*?)```", section, re.DOTALL)) for kind in ("sh", "tcl"))
    (folder / "examples").symlink_to(ROOT / "examples")
    path = {"PATH": f"{Path(sys.executable).parent}:{os.environ['PATH']}"}
    subprocess.run(["sh", "-ec", shell], cwd=folder, env=os.environ | path, check=True)
    (script := folder / "script.tcl").write_text(f"cd {{{folder}}}\n{tcl}puts PASSED\n")
    log = subprocess.check_output(f"{os.environ['PEF_OPENROAD']} {script}", shell=True, text=True)
    assert "PASSED" in log, log
    return log


def test_the_plan_is_routed_without_overflow(tmp_path):
    log = follow("From a spreadsheet to a routable top level", tmp_path)
    assert re.search(r"^Total .* 0 /  0 /  0$", log, re.MULTILINE), log


def test_the_netlist_ends_with_a_connected_power_grid(tmp_path):
    log = follow("A netlist in OpenROAD", tmp_path)
    assert all(f"All shapes on net {net} are connected" in log for net in ["VDD", "VSS"])
    assert b"<canvas" in (tmp_path / "chip.html").read_bytes()

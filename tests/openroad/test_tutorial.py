"""The tutorial's Tcl, in a real OpenROAD whose command is in PEF_OPENROAD."""

import os
import re
import subprocess
from pathlib import Path

ROOT = Path(__file__).parents[2]


def test_the_tutorial_ends_with_a_connected_power_grid(tmp_path):
    blocks = re.findall(r"```tcl\n(.*?)```", (ROOT / "docs/tutorial.md").read_text(), re.DOTALL)
    (tmp_path / "examples").symlink_to(ROOT / "examples")
    (script := tmp_path / "script.tcl").write_text(f"cd {{{tmp_path}}}\n{''.join(blocks)}puts PASSED\n")
    log = subprocess.check_output(f"{os.environ['PEF_OPENROAD']} {script}", shell=True, text=True)
    assert "PASSED" in log, log
    assert all(f"All shapes on net {net} are connected" in log for net in ["VDD", "VSS"])
    assert b"<canvas" in (tmp_path / "chip.html").read_bytes()

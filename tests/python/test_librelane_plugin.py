"""How the plugin gets into LibreLane, and how it stays out where it cannot work."""

import json
import os
import re
import subprocess
import sys
from pathlib import Path

from librelane_project import STEP, Project

ROOT = Path(__file__).parents[2]


def librelane(folder, *words, path=""):
    environment = os.environ | {"HOME": str(folder), "PYTHONPATH": str(path)}
    command = [sys.executable, "-m", "librelane", *words]
    return subprocess.run(command, cwd=folder, env=environment, capture_output=True, text=True)


def without(module, folder):
    """A folder for PYTHONPATH, with which the module cannot be imported."""
    (folder / "hidden").mkdir()
    (folder / f"hidden/{module}.py").write_text(f"raise ModuleNotFoundError('no {module} here')")
    return folder / "hidden"


def test_the_manuals_meta_block_adds_the_step_to_a_configuration_that_had_none(tmp_path):
    project = Project(tmp_path)
    [block] = re.findall(
        r'```json\n(\{\n  "meta".*?)```', (ROOT / "docs/librelane.md").read_text(), re.DOTALL
    )
    # Without `meta`, LibreLane takes numbers as text, and keys that it does not know.
    project.config |= {"CLOCK_PERIOD": "10", "A_NOTE": "x"} | json.loads(block)
    (tmp_path / "state.json").write_text(project.state().dumps())
    flags = ["--manual-pdk", "--pdk-root", "kits", "--pdk", "toy", "--with-initial-state", "state.json"]
    # The recipe for LibreLane's container leaves NumPy out.
    ran = librelane(tmp_path, *flags, "--only", STEP, project.write(), path=without("numpy", tmp_path))
    assert ran.returncode == 0, ran.stdout + ran.stderr
    [frozen] = tmp_path.glob("runs/*/*-pef-macroplacement/macros.json")
    assert sum(len(macro["instances"]) for macro in json.loads(frozen.read_text())["MACROS"].values()) == 6


def test_librelane_2_starts_with_one_message(tmp_path):
    ran = librelane(tmp_path, "--bare-version", path=os.environ["PEF_LIBRELANE_2"])
    assert ran.returncode == 0 and re.fullmatch(r"2\.4\.\d+", ran.stdout), ran.stderr
    [message] = ran.stderr.splitlines()
    assert f"{STEP} is not available, as it needs LibreLane 3 and this is {ran.stdout}." in message


def test_librelane_starts_with_one_message_if_pef_cannot_load(tmp_path):
    ran = librelane(tmp_path, "--bare-version", path=without("_cffi_backend", tmp_path))
    assert ran.returncode == 0, ran.stderr
    [message] = ran.stderr.splitlines()
    assert f"{STEP} is not available" in message and "no _cffi_backend here" in message

"""The installed wheel, where its library does not fit the system."""

import shutil
import subprocess
import sys
from pathlib import Path

import pef


def test_a_library_that_cannot_load_is_explained(tmp_path):
    shutil.copytree(
        Path(pef.__file__).parent, tmp_path / "pef", ignore=shutil.ignore_patterns("libpef*", "bin")
    )
    ran = subprocess.run([sys.executable, "-c", "import pef"], cwd=tmp_path, capture_output=True, text=True)
    assert "ImportError: this Python on" in ran.stderr and "Install the wheel for this system" in ran.stderr

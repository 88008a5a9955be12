"""The pages that a real OpenROAD and LibreLane's step leave. OpenROAD's command is in PEF_OPENROAD."""

import json
import os
import re
import subprocess
from pathlib import Path

import pytest
from browsers import launched
from figures import assert_agrees, assert_numbers
from librelane_project import Project
from pages import opened

import pef

SCRIPT = """
source {%s/checks.tcl}
read_lef $example/chip.lef
read_def $example/chip.def
cd {%s}
pef::place_macros -halo 2 -effort low -candidates 2 -candidate 1 -html chip.html -report chip.json
foreach macro [macros] {
    puts "MACRO [$macro getName] [corners [$macro getBBox]] [$macro getOrient]"
}
catch {pef::place_macros -flow incremental -halo 90 -html chip.html}
"""


@pytest.fixture(scope="module")
def browser():
    with launched("chromium") as browser:
        yield browser


def test_the_page_of_openroad_has_the_figures_of_its_database(browser, tmp_path):
    (script := tmp_path / "script.tcl").write_text(SCRIPT % (Path(__file__).parent, tmp_path))
    log = subprocess.check_output(f"{os.environ['PEF_OPENROAD']} {script}", shell=True, text=True)
    macros = {}
    for name, *corners, orientation in map(str.split, re.findall(r"^MACRO (.*)", log, re.MULTILINE)):
        left, bottom, right, top = (int(at) / 1000 for at in corners)
        macros[name] = left, bottom, right - left, top - bottom, orientation
    assert len(macros) == 6 and "chip.html was not written" in log, log
    with opened(browser, tmp_path / "chip.html") as report:
        assert_agrees(report, json.loads((tmp_path / "chip.json").read_text()), macros)


def test_the_page_of_librelane_has_the_figures_of_its_metrics_and_macros(browser, tmp_path):
    state, folder = Project(tmp_path).run()
    design = pef.read(folder / "design.json")
    sizes = {
        each.name.replace("\\", ""): (each.width, each.height)
        for each in design.modules()
        if each.shape == "hard"
    }
    masters = json.loads((folder / "macros.json").read_text())["MACROS"].values()
    instances = [instance for master in masters for instance in master["instances"].items()]
    macros = {name: (*at["location"], *sizes[name], at["orientation"]) for name, at in instances}
    with opened(browser, folder / "floorplan.html") as report:
        assert_numbers(report.facts()["Cost"], float(state.metrics["pef__cost__total"]))
        assert_agrees(report, json.loads((folder / "report.json").read_text()), macros)

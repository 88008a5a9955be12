"""The step and the shell recipe, with the real LibreLane."""

import json
import os
import subprocess
import sys

import pytest
from librelane.flows import FlowError
from librelane_project import CHIP, STEP, Project

import pef

NAMES = {f"tile[{k}]/ram" for k in range(6)}


@pytest.fixture
def project(tmp_path):
    return Project(tmp_path)


def by_step(project):
    _, folder = project.run()
    project.config.pop("pdk::to*", None)
    project.config |= json.loads((folder / "macros.json").read_text())


def by_recipe(project):
    lefs = [word for name in ("tech", "cells", "macros") for word in ("--lef", f"{name}.lef")]
    command = [CHIP / "librelane.sh", project.write(), "chip.def", *lefs, "--halo", "3", "--halo-y", "2"]
    project.config = json.loads(subprocess.check_output(command, cwd=project.folder))


@pytest.fixture(params=[by_step, by_recipe])
def freeze(request):
    """Gives a project's configuration a position for every macro."""
    return request.param


def placed(project, path):
    lefs = [project.folder / f"{name}.lef" for name in ("tech", "cells", "macros")]
    return pef.read(path, lef=lefs, halo=3, halo_y=2)


def is_legal(project):
    plan = placed(project, project.folder / "chip.def")
    for name, instance in project.instances().items():
        escaped = name.replace("[", r"\[").replace("]", r"\]")
        plan.set_module(escaped, at=instance.location, orientation=str(instance.orientation))
    return {violation.kind for violation in plan.violations()} <= {"unplaced"}


def test_the_command_of_librelane_finds_the_plugin_and_runs_the_step(project):
    (project.folder / "state.json").write_text(project.state().dumps())
    flags = ["--manual-pdk", "--pdk-root", "kits", "--pdk", "toy", "--run-tag", "run", "--only", STEP]
    command = [
        sys.executable,
        "-m",
        "librelane",
        *flags,
        "--with-initial-state",
        "state.json",
        project.write(),
    ]
    subprocess.run(command, cwd=project.folder, check=True, env=os.environ | {"HOME": str(project.folder)})
    [folder] = project.folder.glob("runs/run/*-pef-macroplacement")
    state = json.loads((folder / "state_out.json").read_text())
    assert state["metrics"]["pef__macro__count"] == 6 and state["metrics"]["pef__wirelength__estimated"] > 0
    assert 0 < state["metrics"]["pef__cell_density__needed"] < state["metrics"]["pef__cell_density__asked"]
    assert state["metrics"]["pef__routing_load__worst"] > 0 and state["metrics"]["pef__cost__total"] > 0
    plan = placed(project, state["def"])
    assert sum(module.shape == "hard" and module.fixed for module in plan.modules()) == 6
    assert {violation.kind for violation in plan.violations()} <= {"unplaced"}
    assert "<svg" in (folder / "floorplan.svg").read_text()
    assert "<canvas" in (folder / "floorplan.html").read_text()


def test_the_step_comes_between_the_floorplan_and_the_cutting_of_rows(project):
    steps = [step.id for step in project.load().Steps]
    assert steps.index("OpenROAD.Floorplan") + 1 == steps.index(STEP) < steps.index("OpenROAD.CutRows")


def test_a_frozen_result_leaves_nothing_to_place(project, freeze):
    freeze(project)
    assert project.instances().keys() == NAMES and is_legal(project)
    assert "pef__macro__count" not in project.run()[0].metrics


def test_a_position_given_by_hand_stays(project, freeze):
    project.config["MACROS"]["SRAM_TALL"]["instances"] = {
        "tile[1]/ram": {"location": [10, 9], "orientation": "FS"}
    }
    freeze(project)
    given = project.instances()["tile[1]/ram"]
    assert (given.location, str(given.orientation)) == ((10, 9), "FS")
    assert project.instances().keys() == NAMES and is_legal(project)


def test_macros_may_stand_in_a_section_for_the_kit(project, freeze):
    project.config["pdk::to*"] = {"MACROS": project.config.pop("MACROS")}
    freeze(project)
    assert project.instances().keys() == NAMES


def test_only_brackets_lose_their_backslash(project, freeze):
    project.replace("chip.def", r"tile\[0\]/ram", r"x\/y\[0\]")
    freeze(project)
    assert project.instances().keys() == NAMES - {"tile[0]/ram"} | {r"x\/y[0]"}


def test_positions_survive_the_rounding_to_five_units(project, freeze):
    project.replace("tech.lef", "MANUFACTURINGGRID 0.005", "MANUFACTURINGGRID 0.001")
    project.replace("macros.lef", "SIZE 24 BY 32", "SIZE 24.003 BY 32.002")
    project.replace("chip.def", "TRACKS Y 100 ", "TRACKS Y 103 ")
    freeze(project)
    assert all(1000 * at % 5 == 0 for instance in project.instances().values() for at in instance.location)
    assert is_legal(project)


def test_the_configuration_sets_the_options(project):
    project.config |= {"PL_TARGET_DENSITY_PCT": 55, "PEF_EFFORT": "low", "PEF_SEED": 4}
    project.config["PEF_OPTIONS"] = {"tidiness": 2.5, "align_rows": True, "clusters": 30}
    options = pef.read(project.run()[1] / "design.json").options()
    expected = {"halo": 3, "halo_y": 2, "cell_density": 0.55, "effort": "low", "seed": 4}
    assert options == options | expected | project.config["PEF_OPTIONS"]


@pytest.mark.parametrize("version", [1, 2])
def test_an_option_keeps_its_value_whatever_type_librelane_gives_it(project, version):
    project.config["meta"]["version"] = version
    given = {"tidiness": 0, "threads": 1, "row_cut": 1.0, "clusters": 30.0, "seed": 1e18, "effort": "low"}
    given |= {"reorient": False, "fillers": 0, "align_rows": True, "ignore_taps": 1}
    project.config["PEF_OPTIONS"] = given | {"min_channel": "1", "quarter_turns": "true"}
    options = pef.read(project.run()[1] / "design.json").options()
    assert options == options | given | {"min_channel": 1, "quarter_turns": True}


@pytest.mark.parametrize("name", ["ROUTING_OBSTRUCTIONS", "PDN_OBSTRUCTIONS"])
def test_obstructions_that_come_later_get_a_warning(project, freeze, name, capfd):
    project.config[name] = [["m3", 0, 0, 20, 20]]
    freeze(project)
    logs = "".join(path.read_text() for path in project.folder.glob("runs/run/warning.log"))
    assert f"{name} is left out" in logs or f"leaves out {name}" in capfd.readouterr().err


@pytest.mark.parametrize(
    ("change", "words"), [({"PEF_OPTIONS": {"sead": 1}}, "sead"), ({"FP_MACRO_VERTICAL_HALO": 60}, "halo")]
)
def test_a_failure_ends_the_flow_with_its_cause(project, change, words):
    project.config |= change
    with pytest.raises(FlowError, match=words):
        project.run()


def test_the_configuration_states_constraints(project):
    project.config["PEF_CONSTRAINTS"] = ["align bottom: tile[0]/ram tile[3]*"]
    by_step(project)
    instances = project.instances()
    assert instances["tile[0]/ram"].location[1] == instances["tile[3]/ram"].location[1]

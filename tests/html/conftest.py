from contextlib import ExitStack
from itertools import count
from pathlib import Path

import pytest
from browsers import COMMANDS, launched
from pages import opened

import pef

EXAMPLES = Path(__file__).parents[2] / "examples"


@pytest.fixture(scope="session", params=COMMANDS)
def browser(request):
    with launched(request.param) as browser:
        yield browser


@pytest.fixture
def show(browser, tmp_path):
    """Opens the report of a floorplan."""
    numbers = count()

    def show(plan, **context):
        plan.write(path := tmp_path / f"plan{next(numbers)}.html")
        return pages.enter_context(opened(browser, path, **context))

    with ExitStack() as pages:
        yield show


@pytest.fixture
def row():
    """Three modules that are placed by hand, and one of everything else."""
    plan = pef.Floorplan((0, 0, 100, 40))
    plan.add_module("ram", width=20, height=10, at=(5, 15), halo=2, fence=(0, 5, 40, 30))
    plan.add_module("cpu", area=400, min_aspect=1, max_aspect=1, at=(40, 10))
    plan.add_module("rom", width=10, height=20, at=(80, 20), orientations="all", orientation="W")
    plan.add_pad("clock", (0, 0))
    plan.add_blockage((70, 0, 20, 5))
    plan.add_net([("ram", 0.5, 0), "cpu"], name="bus", weight=8)
    plan.add_net([("rom", 0.5, 0), "cpu", "clock"], name="tick", weight=2)
    plan.add_constraints("edge right: rom\nprefer 3 abut: ram cpu")
    return plan


@pytest.fixture
def soc():
    return pef.read(EXAMPLES / "soc/soc.aux", record=True)


@pytest.fixture
def chip():
    return pef.read(EXAMPLES / "openroad/chip.def", lef=EXAMPLES / "openroad/chip.lef", halo=2, record=True)


@pytest.fixture(scope="session")
def placed():
    """The examples after a run, by name. Tests must copy what they change."""
    soc = pef.read(EXAMPLES / "soc/soc.aux", quarter_turns=True)
    soc.read_constraints(EXAMPLES / "soc/soc.constraints")
    chip = pef.read(EXAMPLES / "openroad/chip.def", lef=EXAMPLES / "openroad/chip.lef", halo=2)
    camera = pef.read(EXAMPLES / "camera/blocks.csv", outline="600x480", wires_per_micron=3)
    camera.read_connections(EXAMPLES / "camera/buses.csv")
    camera.read_constraints(EXAMPLES / "camera/camera.constraints")
    plans = {"soc": soc, "chip": chip, "camera": camera}
    for plan in plans.values():
        plan.run(effort="low", record=True, candidates=1 if plan is soc else 2)
    return plans

from pathlib import Path

import pytest

import pef

EXAMPLES = Path(__file__).parents[2] / "examples"


@pytest.fixture
def examples():
    return EXAMPLES


@pytest.fixture
def plan():
    """Two blocks that pads at opposite sides pull apart."""
    plan = pef.Floorplan((0, 0, 100, 40))
    plan.add_module("ram", width=20, height=10)
    plan.add_module("cpu", area=400, min_aspect=1, max_aspect=1)
    plan.add_pad("west", (0, 20))
    plan.add_pad("east", (100, 20))
    plan.add_net(["ram", "west"], name="in")
    plan.add_net(["cpu", "east"], name="out", weight=2)
    return plan


@pytest.fixture
def slow():
    """A design whose run takes far longer than any test waits."""
    plan = pef.Floorplan((0, 0, 560, 560), effort="high")
    plan.add_modules(sizes=[(4 + k % 7, 4 + k % 5) for k in range(6000)])
    plan.add_nets(range(0, 36001, 3), [k * k % 5987 for k in range(36000)])
    return plan

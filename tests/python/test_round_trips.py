"""Whatever a getter returns, its setter takes."""

import dataclasses

import pytest

import pef


@pytest.fixture
def unplaced(plan):
    """Has every property that a module can have, and a module that must be turned."""
    plan.add_module("rom", width=8, height=4, orientations=["W", "FE"], halo=(1, 2, 3, 0))
    plan.set_module("rom", fence=(0, 0, 60, 40), guide=(10, 10, 20, 20))
    plan.add_module("dsp", area=90, orientations="E")
    plan.add_module("pll", width=5, height=5, at=(50, 0), fixed=True)
    plan.add_pad("clock", (0, 40), stretches=[(0, 40, 100, 0)])
    plan.add_net([("rom", 0.5, -0.25), "dsp", "clock"])
    plan.add_blockage((90, 0, 5, 5))
    plan.add_constraints("edge left: ram\nprefer 2 align top: cpu dsp")
    plan.set_options(seed=2**62 + 1, strap_offset=-3, outline=(1e-7, 2.5), effort="low")
    return plan


@pytest.fixture
def placed(unplaced):
    placed = unplaced.copy()
    placed.run()
    return placed


def keywords(module):
    fields = {field.name: getattr(module, field.name) for field in dataclasses.fields(module)}
    return {name: value for name, value in fields.items() if name not in ("id", "name", "shape")}


def test_positions(unplaced, placed):
    unplaced.set_positions(placed.positions())
    assert unplaced.modules() == placed.modules()


def test_position_and_orientation_arrays(unplaced, placed):
    unplaced.set_positions(placed.position_array(), placed.orientation_array())
    assert unplaced.modules() == placed.modules()


def test_some_positions_by_name_or_id(placed):
    before = placed.positions()
    placed.set_positions({"ram": (1, 2), 1: (3, 4, 20, 20)})
    assert placed.positions() == {**before, "ram": (1, 2, 20, 10, "N"), "cpu": (3, 4, 20, 20, "N")}


@pytest.mark.parametrize(
    ("bad", "error"),
    [
        ({"nobody": (0, 0)}, pef.NotFoundError),
        ({"cpu": (0, 0, 0)}, pef.InvalidArgumentError),
        ({"cpu": (0, 0, 20, 20, "up")}, pef.InvalidArgumentError),
        ({"cpu": None}, TypeError),
    ],
)
def test_a_bad_position_moves_nothing(placed, bad, error):
    before = placed.positions()
    with pytest.raises(error):
        placed.set_positions({"ram": (1, 2), **bad})
    assert placed.positions() == before


def test_the_fields_of_modules(unplaced, placed):
    for module in placed.modules():
        unplaced.set_module(module.name, **keywords(module))
    assert unplaced.modules() == placed.modules()


def test_a_design_is_rebuilt_from_its_getters(placed):
    twin = pef.Floorplan()
    twin.outline = placed.outline
    twin.set_options(**placed.options())
    for module in placed.modules():
        if module.shape == "pad":
            twin.add_pad(module.name, module.placement[:2], stretches=module.stretches)
        else:
            twin.add_module(module.name, **keywords(module))
    for net in placed.nets():
        twin.add_net(net.pins, name=net.name, weight=net.weight)
    for blockage in placed.blockages():
        twin.add_blockage(blockage)
    for each in placed.constraints():
        twin.add_constraint(each.kind, each.modules, weight=each.weight, name=each.name)
    # Only the handle that ran knows what its run gave up.
    assert twin.render("saved") == placed.render("saved").replace(b',"given_up":true', b"")


def test_pins_and_net_arrays(placed):
    nets = placed.nets()
    for net in nets:
        placed.set_pins(net.id, net.pins)
        placed.set_net_weight(net.id, net.weight)
    arrays = placed.net_arrays()
    placed.remove_nets(range(len(nets)))
    placed.add_nets(*arrays, names=[net.name for net in nets])
    assert placed.nets() == nets


def test_a_halo_may_be_a_pair(plan):
    plan.set_module("ram", halo=(1, 2))
    plan.add_module("rom", width=1, height=1, halo=[3, 4])
    plan.add_modules(["a", "b"], sizes=[(1, 1), (1, 1)], halo=(5, 6))
    plan.add_modules(["c", "d"], sizes=[(1, 1), (1, 1)], halo=[(7, 8), (9, 0)])
    halos = [plan[name].halo for name in ("ram", "rom", "a", "b", "c", "d")]
    assert halos == [(1, 2, 1, 2), (3, 4, 3, 4), (5, 6, 5, 6), (5, 6, 5, 6), (7, 8, 7, 8), (9, 0, 9, 0)]
    with pytest.raises(pef.InvalidArgumentError, match="2 or 4 numbers"):
        plan.set_module("ram", halo=(1, 2, 3))

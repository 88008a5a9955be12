"""Bad input raises an exception that names the argument, and changes nothing."""

import math
import pickle

import numpy as np
import pytest

import pef

Invalid, NotFound = pef.InvalidArgumentError, pef.NotFoundError
CASES = [
    (lambda plan: plan.add_module("a", width=math.nan, height=1), Invalid, "width"),
    (lambda plan: plan.add_module("a", width="1", height=1), TypeError, "width"),
    (lambda plan: plan.add_module("a", width=-1, height=1), Invalid, "width"),
    (lambda plan: plan.add_module("a", width=1), TypeError, "height"),
    (lambda plan: plan.add_module("a", width=1, height=1, area=1), Invalid, "area"),
    (lambda plan: plan.add_module("a", area=1, hallo=1), TypeError, "hallo"),
    (lambda plan: plan.add_module("a", area=1, fence=(0, 0, 1)), Invalid, "fence"),
    (lambda plan: plan.add_module("a", area=1, guide=(0, 0, -1, 1)), Invalid, "guide"),
    (lambda plan: plan.add_module("a\0b", area=1), Invalid, "name"),
    (lambda plan: plan.add_module("ram", area=1), Invalid, "ram"),
    (lambda plan: plan.add_pad("p", (0, math.inf)), Invalid, r"at\[1\]"),
    (lambda plan: plan.set_module("rom", fixed=True), NotFound, "module.*rom"),
    (lambda plan: plan.set_module(-1, fixed=True), Invalid, "module"),
    (lambda plan: plan.set_module("ram", fixed="no"), TypeError, "fixed"),
    (lambda plan: plan.set_module("ram", orientations="R0"), Invalid, "orientations"),
    (
        lambda plan: plan.set_module("ram", halo=1, guide=(0, 0, 9, 9), stretches=[(0, 0, 1, 0)]),
        Invalid,
        "pad",
    ),
    (lambda plan: plan.remove_modules(["ram", "rom"]), NotFound, r"modules\[1\]"),
    (lambda plan: plan.remove_modules("ram"), TypeError, "modules"),
    (lambda plan: plan.add_net(["ram", "rom"]), NotFound, r"pins\[1\].*rom"),
    (lambda plan: plan.add_net([("ram", 0)]), Invalid, r"pins\[0\]"),
    (lambda plan: plan.add_net(["ram", "cpu"], weight=math.nan), Invalid, "weight"),
    (lambda plan: plan.set_net_weight("none", 1), NotFound, "net.*none"),
    (lambda plan: plan.add_modules(sizes=np.ones((2, 3))), Invalid, r"sizes.*\(n, 2\)"),
    (lambda plan: plan.add_modules(sizes=[[1, 2], [3]]), Invalid, "sizes"),
    (lambda plan: plan.add_modules(sizes=[["1", "2"]]), TypeError, "sizes"),
    (lambda plan: plan.add_modules(sizes=np.ones((1, 2), complex)), TypeError, "sizes"),
    (lambda plan: plan.add_modules(areas=[1, math.nan]), Invalid, r"areas\[1\]"),
    (lambda plan: plan.add_modules(areas=np.ma.array([1, 2], mask=[0, 1])), Invalid, "areas"),
    (lambda plan: plan.add_modules(["a"], areas=[1, 2]), Invalid, "names"),
    (lambda plan: plan.add_modules(["a", 3], areas=[1, 2]), TypeError, r"names\[1\]"),
    (lambda plan: plan.add_modules(["a", "a"], areas=[1, 2]), Invalid, "'a'"),
    (lambda plan: plan.add_nets([0, 2], [0.0, 1.0]), TypeError, "modules"),
    (lambda plan: plan.add_nets([0, 2], [0, 2**32]), Invalid, r"modules\[1\]"),
    (lambda plan: plan.add_nets([0, 2], [-1, 0]), Invalid, r"modules\[0\]"),
    (lambda plan: plan.add_nets([0, 3], [0, 1]), Invalid, "starts"),
    (lambda plan: plan.add_nets([0, 2], [0, 1], [(0, 0), (0, math.nan)]), Invalid, r"offsets\[1, 1\]"),
    (lambda plan: plan.add_nets([0, 2], [0, 1], weights=[1, 2]), Invalid, "weights"),
    (lambda plan: plan.set_positions(np.zeros((3, 2))), Invalid, "positions"),
    (lambda plan: plan.set_options(seed=3, sead=4), NotFound, "sead"),
    (lambda plan: plan.set_options(seed=3, effort="more"), Invalid, "effort"),
    (lambda plan: plan.run(seed=3, threads=-1), Invalid, "threads"),
    (lambda plan: plan.run(progress=3), TypeError, "progress"),
    (lambda plan: plan.legalize(seed=3), pef.WrongOrderError, "ram"),
    (lambda plan: plan.read_design("missing.aux"), pef.FileError, "missing.aux"),
    (lambda plan: plan.read_design(3), TypeError, "path"),
    (lambda plan: plan.write("out.pl", "gds"), pef.Error, "gds"),
    (lambda plan: setattr(plan, "outline", (0, 0, 1)), Invalid, "outline"),
]


@pytest.mark.parametrize(("call", "kind", "words"), CASES)
def test_bad_input_is_named_and_changes_nothing(plan, call, kind, words):
    before = plan.render("saved")
    with pytest.raises(kind, match=words):
        call(plan)
    assert plan.render("saved") == before


def test_a_design_that_cannot_fit_is_infeasible(plan):
    plan.outline = (0, 0, 22, 22)
    with pytest.raises(pef.InfeasibleError, match="area") as caught:
        plan.run()
    assert pickle.loads(pickle.dumps(caught.value)).status == "infeasible"


@pytest.mark.parametrize("call", [pef.Floorplan.run, pef.Floorplan.nets, pef.Floorplan.copy, pickle.dumps])
def test_a_closed_floorplan_says_so(plan, call):
    with plan:
        pass
    plan.close()
    with pytest.raises(pef.ClosedError, match="closed"):
        call(plan)


def test_a_fault_in_the_last_of_many_nets_takes_all_back(plan):
    starts, modules, offsets = np.arange(0, 60_001, 3), np.arange(60_000) % 4, np.zeros((60_000, 2))
    offsets[:, 0], names = np.linspace(-0.5, 0.5, 60_000), [f"n{k}" for k in range(20_000)]
    with pytest.raises(pef.InvalidArgumentError, match="'out'"):
        plan.add_nets(starts, modules, offsets, names=[*names[:-1], "out"])
    assert plan.net_count == 2
    assert plan.add_nets(starts, modules, offsets, starts[1:], names=names) == range(2, 20_002)
    assert (plan.net("n19999").weight, plan.net(20_001).pins[2]) == (60_000, pef.Pin("east", 0.5, 0))

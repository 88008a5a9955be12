"""Building, changing, copying and storing a design."""

import copy
import doctest
import logging
import pickle
import re
import subprocess
import sys
from pathlib import Path
from xml.etree import ElementTree

import numpy as np
import pytest

import pef


def test_a_run_finds_the_optimum(plan):
    statistics = plan.run()
    assert plan.violations() == []
    assert plan.positions()["ram"] == pytest.approx((0, 15, 20, 10, "N"), abs=1e-3)
    assert plan["cpu"].placement[:4] == pytest.approx((80, 10, 20, 20), abs=1e-3)
    assert statistics["wirelength"] == plan.wirelength() == pytest.approx(30, abs=1e-2)
    assert statistics.keys() == pef.statistics().keys()


def test_the_two_stages_give_what_one_run_does(plan):
    twin = plan.copy()
    plan.run_global()
    plan.legalize()
    twin.run()
    assert plan.positions() == twin.positions()


def test_an_incremental_run_places_what_is_new(plan):
    plan.run()
    before = plan["ram"].placement
    plan.add_module("rom", width=10, height=10)
    plan.add_net(["rom", "cpu"])
    plan.run_incremental()
    assert plan["ram"].placement == before
    assert plan["rom"].placement.x >= 69.99 and plan.violations() == []


def test_a_module_reads_back_as_it_was_set(plan):
    plan.set_module(
        "ram", halo=(1, 2, 3, 4), fence=(0, 0, 50, 40), guide=(5, 5, 30, 30), orientations=["N", "W"]
    )
    plan.set_module("ram", at=(10, 10), orientation="W", fixed=True)
    ram = plan["ram"]
    assert (ram.id, ram.shape, ram.width, ram.area, ram.fixed) == (0, "hard", 20, None, True)
    assert (ram.halo, ram.fence, ram.guide) == ((1, 2, 3, 4), (0, 0, 50, 40), (5, 5, 30, 30))
    assert (ram.orientations, ram.placement) == (("N", "W"), (10, 10, 10, 20, "W"))
    plan.set_module(0, fence=None, guide=None, placement=None, fixed=False)
    assert (plan[0].fence, plan[0].guide, plan[0].placement, plan[0].halo.top) == (None, None, None, 4)


def test_nets_modules_and_blockages_can_be_edited(plan):
    plan.set_pins("in", [("ram", 0.5, 0), "cpu", "west"])
    plan.set_net_weight("in", 3)
    plan.remove_modules(["cpu"])
    plan.remove_nets(["out"])
    assert list(plan) == ["ram", "west", "east"] and "cpu" not in plan
    assert plan.nets() == [pef.Net(0, "in", 3, (pef.Pin("ram", 0.5, 0), pef.Pin("west")))]
    plan.add_blockage((0, 0, 5, 5))
    plan.add_blockage((9, 9, 5, 5))
    plan.remove_blockages([0])
    assert plan.blockages() == [(9, 9, 5, 5)]
    plan.add_timing_path(["west", "ram", "east"], 4)
    assert [net.weight for net in plan.nets()] == [3, 4, 4]


def test_a_floating_pad_follows_its_block(plan):
    plan.add_pad("free", (0, 0), stretches=[(0, 40, 100, 0)])
    plan.add_net(["free", "cpu"], weight=0.1)
    plan.run()
    assert plan["free"].placement[:2] == pytest.approx((90, 40), abs=1e-2)


def test_violations_name_their_modules(plan):
    plan.set_positions([(0, 0, 20, 10), (10, 0, 20, 20), (0, 20, 0, 0), (100, 20, 0, 0)])
    [violation] = plan.violations()
    assert (violation.kind, violation.module, violation.other) == ("overlap", "ram", "cpu")


def test_options_are_python_values(plan):
    plan.set_options(seed=np.int64(7), site=(0.5, 2), keep_failed=True, effort="low", halo_y=None)
    found = plan.options()
    assert [found[name] for name in ("seed", "site", "keep_failed", "effort", "halo_y")] == [
        7,
        (0.5, 2),
        True,
        "low",
        None,
    ]
    twin = pef.Floorplan(**found)
    assert twin.options() == found and pef.options()["seed"].default == "1"


def test_arrays_go_in_and_come_out():
    plan = pef.Floorplan((0, 0, 50, 50))
    assert plan.add_modules(["a", "ü"], sizes=np.array([[4, 8], [6, 2]], np.int16).T, halo=1) == range(2)
    assert plan.add_modules(areas=np.float32([9, 0, 16])[::2], aspects=[(1, 1), (4, 4)]) == range(2, 4)
    assert plan.add_pads(["p"], at=[(0, 50)]) == range(4, 5)
    offsets = np.asfortranarray(np.linspace(-0.5, 0.5, 10).reshape(5, 2), ">f8")
    plan.add_nets([0, 3, 5], np.uint8([0, 1, 2, 3, 4]), offsets, [2, 0.5], names=["x", "y"])
    for found, given in zip(plan.net_arrays(), [[0, 3, 5], range(5), offsets, [2, 0.5]], strict=True):
        np.testing.assert_array_equal(found, given)
    assert (plan.net("y").weight, plan["ü"].halo) == (0.5, (1, 1, 1, 1))
    plan.run()
    np.testing.assert_allclose(
        plan.position_array()[:, 2:], [(4, 6), (8, 2), (3, 3), (8, 2), (0, 0)], rtol=1e-6
    )
    assert plan.position_array().tolist() == [list(at[:4]) for at in plan.positions().values()]
    assert plan.orientation_array().tolist() == ["N"] * 5


@pytest.mark.parametrize(
    "duplicate", [copy.copy, copy.deepcopy, lambda plan: pickle.loads(pickle.dumps(plan))]
)
def test_a_copy_is_equal_and_independent(plan, duplicate):
    plan.run(seed=9)
    twin = duplicate(plan)
    assert (twin.modules(), twin.nets(), twin.options()) == (plan.modules(), plan.nets(), plan.options())
    plan.remove_modules(["ram"])
    plan.close()
    assert "ram" in twin


def test_tags_come_from_a_sheet_or_a_call_and_select_blocks(tmp_path):
    (tmp_path / "blocks.csv").write_text("name,area,domain\na,4,core\nb,9\nc,1,core\n")
    (tmp_path / "wires.csv").write_text("from,to,wires\na,b,8\n")
    with pef.read(tmp_path / "blocks.csv", whitespace=0.5) as plan:
        plan.read_connections(tmp_path / "wires.csv")
        plan.set_tag("b", "domain", "core")
        plan.set_tag("c", "domain", None)
        plan.set_module("b", area=8)
        plan.add_constraints("abut: domain=core")
        assert (plan.tags("b"), plan.tags("c"), plan.net(0).weight) == ({"domain": "core"}, {}, 8)
        assert list(plan.constraints()[0].modules) == ["a", "b"]
        with pytest.raises(pef.InvalidArgumentError, match="lower case"):
            plan.set_tag("a", "Domain", "core")


def test_files_are_written_and_read_by_path(examples, tmp_path):
    with pef.read(examples / "soc/soc.aux", effort="low") as plan:
        plan.run()
        plan.write(tmp_path / "out.pl")
        other = pef.read(bytes(examples / "soc/soc.aux"))
        other.read_placement(str(tmp_path / "out.pl"))
        assert other.wirelength() == plan.wirelength()
    command = [
        "pef",
        "place",
        examples / "soc/soc.aux",
        "--effort",
        "low",
        "--output",
        tmp_path / "command.pl",
    ]
    subprocess.run(command, check=True)
    assert (tmp_path / "command.pl").read_bytes() == (tmp_path / "out.pl").read_bytes()
    assert subprocess.run([sys.executable, "-m", "pef", "place", "missing.aux"]).returncode != 0


def test_a_chip_is_placed_and_pickled(examples):
    plan = pef.read(examples / "openroad/chip.def", lef=examples / "openroad/chip.lef", halo=2, effort="low")
    twin = pickle.loads(pickle.dumps(plan))
    plan.run()
    twin.run()
    assert twin.positions() == plan.positions()
    assert plan.render("def").count(b"SRAM_WIDE + FIXED") == 3


def test_a_notebook_gets_a_picture_in_which_names_stay_text(plan):
    plan.add_module("<b>&", width=30, height=30)
    assert ElementTree.fromstring(plan._repr_svg_()).tag.endswith("svg")
    plan.run()
    assert "<b>&" in "".join(ElementTree.fromstring(plan._repr_svg_()).itertext())


def test_warnings_go_to_the_logger(examples, tmp_path, caplog):
    text = (examples / "openroad/chip.def").read_text().replace("PINS 17", "PINS 18")
    (tmp_path / "100%s.def").write_text(text)
    pef.read(tmp_path / "100%s.def", lef=[examples / "openroad/chip.lef"])
    [(name, level, message)] = caplog.record_tuples
    assert (name, level) == ("pef", logging.WARNING) and "100%s.def" in message and "18" in message


def test_importing_needs_neither_librelane_nor_numpy():
    code = "import pef, sys; print(sorted({'librelane', 'numpy'} & sys.modules.keys()))"
    assert subprocess.check_output([sys.executable, "-c", code], text=True) == "[]\n"


def test_the_sample_in_the_docstring_runs():
    assert doctest.testmod(pef) == (0, 7)


def test_every_function_of_c_is_used():
    header = (Path(__file__).parents[2] / "include/pef.h").read_text()
    source = "".join(file.read_text() for file in Path(pef.__file__).parent.glob("*.py"))
    declared = set(re.findall(r"^[a-z].*?\b(pef_\w+)\(", header, re.MULTILINE))
    assert len(declared) > 50 and declared - set(re.findall(r"lib\.(pef_\w+)", source)) == set()

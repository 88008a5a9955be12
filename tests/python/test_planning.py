"""The rules of a planner, polygons and buses."""

import json
import subprocess
import sys

import pytest

import pef

CORNERS = [(0, 0), (20, 0), (20, 4), (5, 4), (5, 10), (0, 10)]


def test_rules_on_sets_and_on_nets_come_back_and_hold(plan):
    plan.add_constraint("distance at_most 10", ["ram"], ["cpu"])
    plan.add_net_constraint("length 30", ["in"])
    group = plan.add_constraint("group", ["cpu"])
    plan.run()
    distance, length, _ = plan.constraints()
    assert distance.sets == (("ram",), ("cpu",)) and length.nets == (0,)
    ram, cpu = (plan.positions()[name] for name in ("ram", "cpu"))
    assert cpu.x - (ram.x + ram.width) <= 10 + 1e-6 and ram.x + ram.width / 2 <= 30 + 1e-6
    assert plan.constraint_region(group) == pytest.approx(cpu[:4])


def test_a_polygon_comes_back_and_is_saved(plan, tmp_path):
    plan.set_polygon("ram", CORNERS)
    plan.write(tmp_path / "saved.json")
    assert pef.read(tmp_path / "saved.json").polygon("ram") == CORNERS
    with pytest.raises(pef.InvalidArgumentError, match="neither horizontal nor vertical"):
        plan.set_polygon("ram", [(0, 0), (2, 0), (3, 3), (0, 2)])
    assert plan.polygon("ram") == CORNERS


def test_a_bus_gets_routes_that_the_checker_verifies(plan):
    bus = plan.add_bus(["ram", "cpu"], 12, name="data")
    plan.set_pin_sides("ram", "top")
    plan.set_feedthrough("cpu", 0.5)
    statistics = plan.run(wires_per_micron=2, effort="low")
    routes = plan.routes()
    assert (plan.net(bus).wires, plan.pin_sides("ram"), plan.feedthrough("cpu")) == (12, ("top",), 0.5)
    assert sum(route.wires for route in routes) == 12 and statistics["routed_wirelength"] >= 0
    plan.set_options(wires_per_micron=2)
    plan.clear_routes()
    assert [violation.kind for violation in plan.violations()] == ["unrouted"]
    for route in routes:
        plan.add_route(route.net, route.to, route.wires, route.points)
    assert plan.violations() == []


def test_the_example_plans_a_top_level(examples, tmp_path):
    blocks = [
        {"name": "phy", "w": 30, "h": 80, "edges": ["left"], "pin_sides": ["right"]},
        *({"name": name, "area": 4000, "aspect": [0.5, 2]} for name in ("cpu", "noc", "gpu")),
    ]
    buses = [["phy", "noc", 100], ["cpu", "noc", 200], ["gpu", "noc", 200], ["cpu", "gpu", 20]]
    case = {"blocks": blocks, "buses": buses, "wire_weight": 0.1, "wires_per_micron": 10, "feedthrough": 1}
    (tmp_path / "case.json").write_text(json.dumps(case))
    subprocess.run(
        [sys.executable, examples / "top_level.py", "case.json", "out.json"], cwd=tmp_path, check=True
    )
    result = json.loads((tmp_path / "out.json").read_text())
    assert result["blocks"]["phy"][0] == 0 and sum(route["wires"] for route in result["routes"]) == 520
    assert result["outline"][0] * result["outline"][1] < 1.15 * (30 * 80 + 3 * 4000)

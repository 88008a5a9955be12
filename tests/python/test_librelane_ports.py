"""The step expects the ports where LibreLane's later steps will put them."""

import ast
import re
from pathlib import Path
from types import SimpleNamespace

import pytest
from librelane.flows import FlowError
from librelane.scripts.odbpy import ioplace_parser
from librelane_project import Project

import pef
from librelane_plugin_pef import pin_order

WIDTH, HEIGHT = 141.6, 142.4


@pytest.fixture
def project(tmp_path):
    """The bundled chip, whose ports have no positions yet."""
    project = Project(tmp_path)
    text = (tmp_path / "chip.def").read_text()
    start, end = text.index("\nPINS 17"), text.index("END PINS")
    ports = [line.split(" + ")[:2] for line in text[start:end].splitlines()[2:]]
    project.replace(
        "chip.def", text[start:end], "\nPINS 17 ;\n" + "".join(f"{name} + {net} ;\n" for name, net in ports)
    )
    return project


def handed_over(project):
    return pef.read(project.run()[1] / "design.json")


def give_order(project, text):
    (project.folder / "order.cfg").write_text(text)
    project.config["IO_PIN_ORDER_CFG"] = "dir::order.cfg"


def give_template(project, places):
    pins = "".join(
        f"- {name} + NET {name} + LAYER m3 ( -50 -50 ) ( 50 50 ) + FIXED ( {x} {y} ) N ;\n"
        for name, (x, y) in places.items()
    )
    (project.folder / "template.def").write_text(
        "VERSION 5.8 ;\nDESIGN frame ;\nUNITS DISTANCE MICRONS 1000 ;\nDIEAREA ( 0 0 ) ( 141600 142400 ) ;\n"
        f"PINS {len(places)} ;\n{pins}END PINS\nEND DESIGN\n"
    )
    project.config["FP_DEF_TEMPLATE"] = "dir::template.def"


def place_of(port):
    assert not port.stretches
    return port.placement.x, port.placement.y


def sorter_of_librelane():
    """Its script imports OpenROAD's modules, so only the function and its patterns are taken from it."""
    script = ast.parse((Path(ioplace_parser.__file__).parents[1] / "io_place.py").read_text())
    script.body = [
        node for node in script.body if isinstance(node, ast.Assign) or getattr(node, "name", "") == "sorter"
    ]
    names = {"re": re, "ioplace_parser": ioplace_parser}
    exec(compile(script, "io_place.py", "exec"), names)
    return names["sorter"]


def test_ports_go_where_the_pin_order_says(project):
    give_order(project, "#E\nin.*\n#N\nout.*\n")
    plan = handed_over(project)
    inputs = [plan[name].placement for name in sorted(plan) if name.startswith("in")]
    assert [at.x for at in inputs] == [WIDTH] * 8
    assert [at.y for at in inputs] == pytest.approx([HEIGHT * (k + 0.5) / 8 for k in range(8)])
    assert {plan[name].placement.y for name in plan if name.startswith("out")} == {HEIGHT}


@pytest.mark.parametrize("mode", ["bus_major", "bit_major"])
def test_the_order_within_a_pattern_is_that_of_librelane(mode):
    names = ["ch1_in[0]", "ch0_out[0]", "ch0_in[10]", "ch0_in[2]", "ch10_in[0]", "ch2_in[0]", "clk2", "clk10"]
    names += ["m[1][0]", "m[0][1]", "m[0][0]", r"u\[1\].a[3]", r"u\[0\].b[4]", "bus.z[0]", "bus.a[1]", "_x"]
    text = f"@{mode}\n#S\n.*\n"
    places = pin_order.positions(text, names, pef.Rect(0, 0, 100, 100))
    sorter, order = sorter_of_librelane(), ioplace_parser.parse(text)["S"].sort_mode
    expected = sorted(names, key=lambda name: sorter(SimpleNamespace(getName=lambda: name), order))
    assert sorted(names, key=places.get) == expected


def test_a_pattern_sees_the_backslashes_of_a_name(project):
    project.replace("chip.def", "in[0]", r"odd\[0\]")
    give_order(project, "#N\n" + r"odd\\\[0\\\]")
    assert place_of(handed_over(project)[r"odd\[0\]"]) == (WIDTH / 2, HEIGHT)


def test_a_template_places_the_ports_that_it_has(project):
    give_template(project, {"in[0]": (30000, 60000), "other": (50, 9000)})
    plan = handed_over(project)
    assert place_of(plan["in[0]"]) == (30, 60)
    assert len(plan["in[1]"].stretches) == 4 and "other" not in plan


def test_a_template_overrides_the_pin_order(project):
    give_order(project, "#E\nin.*\n")
    give_template(project, {"in[0]": (50, 9000)})
    plan = handed_over(project)
    assert place_of(plan["in[0]"]) == (0.05, 9)
    assert place_of(plan["in[1]"]) == pytest.approx((WIDTH, HEIGHT * 1.5 / 8))


def test_a_template_moves_a_port_that_has_a_position(tmp_path):
    project = Project(tmp_path)
    give_template(project, {"in[0]": (30000, 142350)})
    assert place_of(handed_over(project)["in[0]"]) == (30, 142.35)


def test_ports_keep_out_of_excluded_regions(project):
    project.config["IO_EXCLUDE_PIN_REGION"] = ["left:*", "top:*-100", "right:40-*", "bottom:10-20.5"]
    stretches = handed_over(project)["in[0]"].stretches
    found = sorted(tuple(round(v, 6) for v in (at.x, at.y, at.width, at.height)) for at in stretches)
    assert found == [(0, 0, 10, 0), (20.5, 0, 121.1, 0), (100, HEIGHT, 41.6, 0), (WIDTH, 0, 0, 40)]


@pytest.mark.parametrize("regions", [["west:*"], ["left:*", "right:*", "top:*", "bottom:*"]])
def test_excluded_regions_that_cannot_be_kept_end_the_flow(project, regions):
    project.config["IO_EXCLUDE_PIN_REGION"] = regions
    with pytest.raises(FlowError, match="IO_EXCLUDE_PIN_REGION"):
        project.run()

"""What a page says is what the run has written, and what is so."""

import csv
import json
import re

import pytest
from conftest import EXAMPLES
from figures import assert_agrees, assert_numbers

import pef


def in_bookshelf(plan):
    """Hard modules have no size in a .pl file."""
    sizes = {name: at[2:4] for name, at in plan.positions().items()}
    lines = re.findall(r"^(\S+)\s+(\S+)\s+(\S+).*: (\w+)", plan.render("pl").decode(), re.MULTILINE)
    return {name: (float(x), float(y), *sizes[name], turn) for name, x, y, turn in lines if sizes[name][0]}


def in_def(plan):
    sizes = {name: at[2:4] for name, at in plan.positions().items()}
    lines = re.findall(
        r"^ *- (\S+) SRAM.*?\( (\d+) (\d+) \) (\w+)", plan.render("def").decode(), re.MULTILINE
    )
    return {name: (int(x) / 1000, int(y) / 1000, *sizes[name], turn) for name, x, y, turn in lines}


def in_sheet(plan):
    rows = csv.DictReader(plan.render("csv").decode().splitlines())
    lengths = ["x", "y", "width", "height"]
    return {row["name"]: (*(float(row[key]) for key in lengths), row["orientation"]) for row in rows}


@pytest.mark.parametrize(("name", "written"), [("soc", in_bookshelf), ("chip", in_def), ("camera", in_sheet)])
def test_every_figure_is_that_of_the_written_files(show, placed, name, written):
    plan = placed[name]
    figures = json.loads(plan.render("report"))
    report = show(plan)
    assert_agrees(
        report, figures, written(plan), None if name == "chip" else figures["design"]["module_area"]
    )
    assert ("µm" in report.text("#summary")) == (name != "soc")
    assert not re.search(r"\d\.\d{7}|\d{8}", report.text("body"))


def test_an_orientation_has_the_name_of_the_users_format(show, soc, row, tmp_path):
    for plan, module, name in [(soc, "noc", "FW"), (row, "rom", "FE")]:
        plan.set_module(module, orientations="all", at=(0, 0), orientation="FE")
        plan.write(tmp_path / "saved.json")
        report = show(pef.read(tmp_path / "saved.json"))
        report.find(module)
        assert report.facts()["Orientation"] == name
        assert re.search(rf"{module}: .*\), {name}<", plan.render("svg").decode())


def test_each_placement_of_a_chip_is_scored_with_its_own_cells(show, placed, tmp_path):
    def checked(plan):
        plan.write(path := tmp_path / "placed.def")
        return pef.read(path, lef=EXAMPLES / "openroad/chip.lef", halo=2).evaluate()["wirelength"]

    plan, other = placed["chip"].copy(), placed["chip"].copy()
    plan.set_baseline(other)
    assert "which is as long" in show(plan).text("#comparison")
    other.choose_candidate(1)
    plan.set_baseline(other)
    said = re.search(r"went from .*", show(plan).text("#comparison"))[0]
    before, after = checked(other), checked(plan)
    assert_numbers(said, before, after, abs(after / before - 1))
    assert ("longer" in said) == (after > before)


def test_a_macro_has_its_logic_and_its_buses_summed_and_named(show, placed):
    report = show(placed["chip"])
    report.find("tile[0]/ram")
    report.show_all("#selection")
    names = [row[0] for row in report.rows("#selection")]
    assert "cells of tile[0]" in names and not any(re.search(r"cells\d", name) for name in names)
    report.find("cells of tile[0]")
    assert report.facts()["Kind"] == "Cell cluster"


def test_ports_and_nets_are_summed_by_bus(show):
    plan = pef.Floorplan((0, 0, 100, 40))
    plan.add_module("ram", width=10, height=10, at=(45, 15))
    plan.add_module("cpu", width=10, height=10, at=(85, 15))
    plan.add_net(["ram", "cpu"], weight=5)
    for bit in range(20):
        plan.add_pad(f"data[{bit}]", (0, 20))
        plan.add_net(["ram", f"data[{bit}]"], name=f"d_{bit}_")
    report = show(plan)
    report.find("ram")
    assert report.rows("#selection")[:3] == [
        ["data[*]", "20", "80.0%", "50"],
        ["cpu", "5", "20.0%", "40"],
        ["d[*]", "20", "50"],
    ]


@pytest.mark.parametrize(
    ("query", "found"),
    [
        ("l2 bank", "l2_bank0"),
        ("l2_bank?", "l2_bank0"),
        ("L2-BANK 1", "l2_bank1"),
        ("net 1", "net 1"),
        ("icache·tag", "core/icache/the_array_of_each_tag"),
        ("icache.tag", "core/icache/the_array_of_each_tag"),
        ("…of_each_data", "core/icache/the_array_of_each_data"),
        ("domain=aon", "timer (a+b)"),
        ("(a+b", "timer (a+b)"),
    ],
)
def test_the_search_finds_what_the_page_prints_and_what_people_type(show, query, found):
    plan = pef.Floorplan((0, 0, 100, 40))
    names = [
        "l2_bank0",
        "l2_bank1",
        "timer (a+b)",
        *(f"core/icache/the_array_of_each_{end}" for end in ("tag", "data")),
    ]
    for place, name in enumerate(names):
        plan.add_module(name, width=10, height=10, at=(10 * place, 0))
    for _ in range(12):
        plan.add_net(names[:2])
    plan.set_tag("timer (a+b)", "domain", "aon")
    report = show(plan)
    report.find(query)
    assert report.selected == found


def test_a_step_of_the_run_has_its_own_figures_everywhere(show, placed):
    report = show(placed["soc"], width=760)
    report.find("cpu0")
    result = report.facts()["Position"], report.rows("#net-table")
    report.page.press("#slider", "Home")
    report.picture()
    wirelength = re.search(r"wirelength ([\d,.]*\d)", report.text("#moment"))[1]
    assert f"Wirelength {wirelength}" in report.text("#summary") and "not the result" in report.text(
        "#verdict"
    )
    assert report.facts()["Position"] != result[0] and report.rows("#net-table") != result[1]
    weight, length, share = (
        float(cell.replace(",", "").rstrip("%")) for cell in report.rows("#net-table")[0][1:]
    )
    assert 100 * weight * length / float(wirelength.replace(",", "")) == pytest.approx(share, abs=0.1)
    assert report.page.locator("#moment").evaluate("it => it.scrollWidth <= it.clientWidth")
    report.page.press("#slider", "End")
    report.picture()
    assert (report.facts()["Position"], report.rows("#net-table")) == result


def test_modules_that_abut_do_not_overlap_in_a_recorded_step(show, placed):
    read = """async () => {
        const bytes = Uint8Array.from(atob(document.getElementById("data").text), (it) => it.charCodeAt(0));
        const text = new Blob([bytes]).stream().pipeThrough(new DecompressionStream("gzip"));
        return (await new Response(text).json()).stills;
    }"""
    legal = [still for still in show(placed["soc"]).page.evaluate(read) if still["overlap"] < 1e-9]
    assert legal
    for numbers in (still["frame"]["numbers"] for still in legal):
        boxes = [numbers[at :: len(numbers) // 5] for at in range(len(numbers) // 5)]
        depths = [
            min(min(a[k] + a[k + 2], b[k] + b[k + 2]) - max(a[k], b[k]) for k in (0, 1))
            for a in boxes
            for b in boxes
            if a is not b
        ]
        assert max(depths) == 0


def test_a_failed_chip_starts_with_its_worst_overlap(show):
    plan = pef.read(EXAMPLES / "openroad/chip.def", lef=EXAMPLES / "openroad/chip.lef", halo=9)
    with pytest.raises(pef.NoLegalResultError) as failure:
        plan.run(keep_failed=True, effort="low")
    report = show(plan)
    assert re.fullmatch(r"\d+ overlaps?", report.page.locator("#trouble h3").all_text_contents()[0])
    first = report.page.locator("#trouble li").all_text_contents()[0]
    assert first.startswith("the halos of") and f"where {first}" in str(failure.value)
    assert {violation.kind for violation in plan.violations()} == {"overlap"}


def test_every_offender_of_a_constraint_is_named_and_marked(show):
    plan = pef.Floorplan((0, 0, 100, 40))
    for place, name in enumerate("abcd"):
        plan.add_module(name, width=10, height=8, at=(20 * place, 10 * place))
    plan.add_constraints("edge left: *")
    report = show(plan)
    for name in "abcd":
        report.find(name)
        assert ("Violations" in report.text("#selection")) == (name != "a")
    assert all(f"'{name}'" in report.text("#trouble").split("does not hold")[1] for name in "bcd")


def test_lengths_are_unknown_while_cells_have_no_positions(show, chip):
    for place in range(6):
        chip.set_module(rf"tile\[{place}\]/ram", at=(10 + 60 * (place % 2), 10 + 40 * (place // 2)))
    report = show(chip)
    report.find("tile[0]/ram")
    assert "unknown" in report.text("#summary") and "wires alone" not in report.text("#selection")
    report.show_all("#net-table")
    assert {row[3] for row in report.rows("#net-table")} == {"unknown"}
    assert not any(row[2] in ("0", "0.0") for row in report.rows("#net-table"))


@pytest.mark.parametrize("width", [1300, 760, 420])
def test_the_reader_keeps_their_place_and_sees_the_details(show, placed, width):
    report = show(placed["camera"], width=width)
    lists, details = (report.page.locator(selector) for selector in ("#lists", "#selection"))
    link = report.page.locator("#net-table button").nth(3)
    link.scroll_into_view_if_needed()
    place = link.bounding_box()
    assert lists.evaluate("it => it.scrollTop") > 0
    link.click()
    assert report.selected == link.inner_text() and link.bounding_box() == place
    picture = report.page.locator("#picture").bounding_box()
    for x, y in [(picture["width"] / 2, picture["height"] / 2), (2, 2)]:
        details.evaluate("it => it.scrollTop = 999")
        report.page.mouse.click(picture["x"] + x, picture["y"] + y)
        assert link.bounding_box() == place and details.evaluate("it => it.scrollTop") == 0
    box = details.bounding_box()
    assert box["height"] > 150 and box["y"] + box["height"] <= 800.5
    assert (
        max(
            report.page.locator("#selection dt").evaluate_all(
                "all => all.map(it => it.scrollWidth - it.clientWidth)"
            )
        )
        == 0
    )


def test_a_plan_shows_its_polygons_pins_channels_and_candidates(show, placed):
    plan = placed["camera"]
    report = show(plan)
    report.find("adc")
    assert report.facts()["Corners"].count("(") == 6 and report.facts()["Tags"] == "domain=analog"
    report.find("dram_phy")
    assert report.facts()["Sides for pins"] == "top"
    pins = [row for row in report.rows("#selection") if row[0] == "dfi"]
    assert sum(int(row[1]) for row in pins) == 144
    assert sum(float(row[4]) - float(row[3]) for row in pins) == pytest.approx(144 / 3, abs=0.2)
    report.find("dfi")
    assert [int(row[2]) for row in report.rows("#selection")] == [
        route.wires for route in plan.routes() if plan.net(route.net).name == "dfi"
    ]
    report.page.click("#channels tbody button")
    assert report.selected.startswith("Between")
    before = report.picture()
    report.page.locator("#thumbnails button").nth(1).click()
    assert report.picture() != before and "Candidate 1" in report.text("#verdict")
    assert_numbers(report.text("#summary").split("·")[0], plan.candidates()[1]["wirelength"])

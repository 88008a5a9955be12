"""What a report says of a run."""

import re

import pytest

import pef


def moments(report):
    """Each step of the slider: its caption, and its picture."""
    report.page.press("#slider", "Home")
    for _ in range(int(report.page.get_attribute("#slider", "max")) + 1):
        yield report.text("#moment"), report.picture()
        report.page.keyboard.press("ArrowRight")


def figure(text, name):
    return float(re.search(rf"{name} ([\d.,]*\d)", text)[1].replace(",", ""))


def test_the_slider_leads_from_a_heap_to_the_result(show, soc):
    statistics = soc.run(seed=5)
    report = show(soc)
    result = report.picture()
    captions, pictures = zip(*moments(report), strict=True)
    assert len(set(pictures)) > 10 and pictures[-1] == result
    assert figure(captions[0], "overlap") > 50 and figure(captions[-1], "overlap") == 0
    spread = next(caption for caption in captions if caption.startswith("Spread out"))
    assert figure(spread, "wirelength") == round(statistics["global_wirelength"])
    assert figure(captions[-1], "wirelength") == round(statistics["wirelength"])
    assert any("(legalize)" in caption for caption in captions)
    assert report.page.locator(".curve polyline").count() == 2
    assert ["All", f"{statistics['total_seconds']:.3f}", str(len(captions))] in report.rows("#run")
    report.page.click("#options summary")
    assert report.page.locator("#options strong").all_inner_texts() == ["5", "true"]


@pytest.mark.parametrize("kind", ["plain", "constraints", "smallest_outline", "incremental", "chip"])
def test_each_kind_of_run_is_recorded_with_no_change_to_its_result(show, soc, chip, kind):
    plan = chip if kind == "chip" else soc
    plan.set_options(effort="low", smallest_outline=kind == "smallest_outline")
    if kind == "constraints":
        plan.add_constraints("array 2: l2_bank?")
    if kind == "incremental":
        plan.run()
        plan.add_module("extra", width=300, height=300)
    unrecorded, run = (
        plan.copy(),
        pef.Floorplan.run_incremental if kind == "incremental" else pef.Floorplan.run,
    )
    run(plan)
    run(unrecorded, record=False)
    assert plan.render("pl") == unrecorded.render("pl")
    assert len({picture for _, picture in moments(show(plan))}) > 1
    assert show(unrecorded).page.is_hidden("#slider")


def test_an_edit_ends_the_recording(show, soc):
    soc.run(effort="low")
    soc.remove_modules(["cpu0"])
    report = show(soc)
    assert report.page.is_hidden("#slider") and "no edit after it" in report.text("#run")


def test_warnings_of_reading_and_of_the_last_run_are_listed(show, tmp_path):
    (tmp_path / "d.blocks").write_text("UCSC blocks 1.0\nNumTerminals : 3\na softrectangular 4 1 1")
    (tmp_path / "d.nets").write_text("UCLA nets 1.0")
    plan = pef.read(tmp_path / "d.blocks", whitespace=1)
    plan.add_constraints("prefer 1 edge left right: a")
    plan.run()
    plan.run()
    trouble = show(plan).text("#trouble")
    assert "2 warnings" in trouble and "NumTerminals is 3" in trouble and "1 unmet preference" in trouble


def test_a_failed_run_shows_its_trouble(show):
    plan = pef.Floorplan((0, 0, 100, 40), keep_failed=True, effort="low", record=True)
    for name, width, height in [("wide", 70, 22), ("tall", 20, 30), ("long", 90, 14)]:
        plan.add_module(name, width=width, height=height)
    with pytest.raises(pef.NoLegalResultError):
        plan.run()
    report = show(plan)
    assert "the run failed" in report.text("#verdict") and "could not be cleared" in report.text("#trouble")
    marked = report.picture()
    report.page.get_by_label("Violations").uncheck()
    assert report.picture() != marked
    report.page.click("#trouble li button")
    assert report.selected in {violation.module for violation in plan.violations()}
    plan.outline = (0, 0, 100, 80)
    plan.run()
    assert show(plan).text("#verdict").endswith(": legal")


def test_a_baseline_shows_what_moved_and_what_it_gained(show, row, tmp_path):
    row.set_baseline(row)
    row.set_module("ram", at=(15, 15))
    row.add_module("new", width=2, height=2, at=(0, 37))
    row.write(tmp_path / "saved.json")
    for plan in row, pef.read(tmp_path / "saved.json"):
        report = show(plan)
        assert report.rows("#comparison") == [["ram", "10", "80"]]
        assert "1 of 4 modules moved, and 1 had no position" in report.text("#comparison")
        assert "from 440 to 360, which is 18.2% shorter" in report.text("#comparison")
    with pytest.raises(pef.InvalidArgumentError, match="a position for no module"):
        row.set_baseline(pef.Floorplan())
    assert show(row).page.is_visible("#comparison")
    row.set_baseline(None)
    assert show(row).page.is_hidden("#comparison")

"""Finding one's way in a report, by pointer and by keyboard."""

import pytest

import pef


def test_a_click_tells_all_about_a_module(show, row):
    report = show(row)
    before = report.picture()
    report.page.mouse.click(*report.pixel(90, 25))
    assert report.selected == "rom" and report.picture() != before
    rows = report.rows("#selection")
    assert report.facts().items() >= {("Size", "20 × 10"), ("Orientation", "W")}  # noqa: RUF001
    assert ["cpu", "1", "50.0%", "45"] in rows
    # The pin on its right edge has turned to the top.
    assert ["tick", "90", "30"] in rows
    assert "Required, and kept" in report.text("#selection")
    report.page.locator("#selection").get_by_text("cpu", exact=True).click()
    assert report.selected == "cpu"
    assert [row[:2] for row in report.rows("#selection") if row[0] in ("ram", "rom")] == [
        ["ram", "8"],
        ["rom", "1"],
    ]
    assert "would move it 25 to the left." in report.text("#selection")
    report.page.mouse.click(*report.pixel(65, 35))
    assert report.selected == "" and report.picture() == before


def test_dragging_and_zooming_move_the_picture_under_the_pointer(show, row):
    report = show(row)
    mouse, before = report.page.mouse, report.picture()
    mouse.move(*report.pixel(15, 20))
    mouse.down()
    mouse.move(*report.pixel(50, 20), steps=3)
    mouse.up()
    assert report.selected == ""
    mouse.wheel(0, -600)
    report.picture()
    mouse.click(*report.pixel(95, 20))
    assert report.selected == "ram"
    report.page.keyboard.press("Escape")
    report.page.click("#fit")
    assert report.picture() == before


@pytest.mark.parametrize("ratio", [1, 2])
@pytest.mark.parametrize("keys", ["Left Up", "Left " * 7 + "Down", "Down " * 6 + "Up Up Right"])
def test_a_panned_picture_is_the_same_as_one_that_is_drawn_there(show, row, keys, ratio):
    report = show(row, device_scale_factor=ratio)
    # Hatching starts at the corner of what is drawn, and so it would differ.
    report.page.get_by_label("Blockages").uncheck()
    for key in "++":
        report.page.press("#picture", key)
    pictures = [report.pixels()]
    for key in keys.split():
        report.page.press("#picture", f"Arrow{key}")
        report.picture()
    pictures.append(report.pixels())
    for _ in range(2):
        report.page.get_by_label("Halos").click()
    pictures.append(report.pixels())
    before, panned, drawn = pictures
    assert (abs(before - drawn) > 64).mean() > 0.01
    assert (abs(panned - drawn) > 64).mean() < 1e-5


def test_the_search_finds_modules_and_nets_by_parts_of_their_names(show, placed):
    report = show(placed["chip"])
    report.find("TILE[*]/RAM")
    assert "6 modules and 0 nets" in report.text("#found")
    report.find("tile[4]")
    assert report.selected == r"tile\[4\]/ram"
    report.find("q3_5")
    assert report.selected == "q3_5"
    report.find("nothing like it")
    assert "0 modules and 0 nets" in report.text("#found")


def test_each_layer_changes_the_picture(show, row, placed):
    row.set_baseline(row)
    row.set_module("ram", at=(25, 15))
    switched = set()
    for report in show(row), show(placed["chip"]), show(placed["camera"]):
        before = report.picture()
        for label in report.page.locator("#layers label").all():
            label.click()
            assert report.picture() != before, label.inner_text()
            label.click()
            assert report.picture() == before
            switched.add(label.inner_text())
    assert len(switched) == 13


def test_the_nets_are_ranked_and_lead_into_the_picture(show, row):
    report = show(row)
    assert report.rows("#net-table") == [["tick", "2", "120", "54.5%"], ["bus", "8", "25", "45.5%"]]
    assert row.wirelength() == 2 * 120 + 8 * 25
    report.page.check("#heaviest")
    assert [row[0] for row in report.rows("#net-table")] == ["bus", "tick"]
    before = report.picture()
    report.page.click("#net-table button")
    assert report.selected == "bus" and report.picture() != before


def test_the_keyboard_is_enough(show, row):
    report = show(row)
    keys, before = report.page.keyboard, report.picture()
    keys.press("Tab")
    keys.press("Tab")
    for key in ["+", "ArrowLeft", "-"]:
        last = report.picture()
        keys.press(key)
        assert report.picture() != last
    keys.press("0")
    assert report.picture() == before
    for key, name in [("Up", "cpu"), ("Right", "rom"), ("Left", "cpu"), ("Left", "ram")]:
        keys.press(f"Shift+Arrow{key}")
        assert report.selected == name
    keys.press("/")
    keys.type("clo\n")
    assert report.selected == "clock"


def test_the_colours_follow_the_button_and_the_system(show, row, browser):
    report = show(row)
    light = report.picture()
    report.page.click("#theme")
    assert report.picture() != light
    # Firefox cannot be told the system's colours from here.
    if browser.browser_type.name == "chromium":
        assert show(row, color_scheme="dark").picture() == report.picture()


@pytest.mark.parametrize(
    "name", ["</script><script>alert(1)</script>", "<img src=x onerror=alert(1)>", "<!-- &lt; \"'é"]
)
def test_names_stay_text(show, name):
    plan = pef.Floorplan((0, 0, 10, 10))
    for each in [name, "other"]:
        plan.add_module(each, width=9, height=9, at=(0, 0))
    plan.add_net([name, "other"], name=name)
    plan.add_constraint("abut", [name, "other"], name=name)
    report = show(plan)
    report.find(name)
    assert report.selected == name == report.rows("#net-table")[0][0]
    assert name in report.text("#trouble") and report.page.locator("img, script").count() == 2


def test_an_empty_or_unplaced_design_opens(show, soc):
    assert "0 modules" in show(pef.Floorplan((0, 0, 1, 1))).text("#summary")
    report = show(soc)
    report.find("cpu0")
    assert report.facts()["Position"] == "none" and "not drawn" in report.text("#summary")

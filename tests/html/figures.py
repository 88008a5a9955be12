"""Compares the figures on a page with the JSON report and the written placement of the same run."""

import re

NUMBER = re.compile(r"(-?\d[\d,]*(?:\.(\d+))?)(%|\smm²)?")
SCALES = {"": 1, "%": 0.01, "mm²": 1e6}
FACTORS = ["routing", "overflow", "raggedness", "preferences"]


def assert_numbers(text, *values):
    """The text has just these numbers, each right to its last digit."""
    found = NUMBER.findall(text)
    assert len(found) == len(values), (text, values)
    for (digits, decimals, unit), value in zip(found, values, strict=True):
        scale = SCALES[unit.strip()]
        error = abs(float(digits.replace(",", "")) * scale - value)
        assert error <= 0.5001 * scale * 10 ** -len(decimals), (text, values)
        # A whole number may have lost its zeros, but no digits.
        assert error <= max(1e-3 * abs(value), 0.06 * scale), (text, values)


def region(rect):
    return [rect[key] for key in ("width", "height", "x", "y")]


def assert_overview(report, figures, area):
    statistics, routes = figures["statistics"], figures.get("routes", [])
    expected = {
        "Outline": region(figures["outline"]),
        "Core": region(figures["outline"]),
        "Area of modules": [area],
        "Die": [statistics[f"die_{key}"] for key in ("width", "height", "x", "y")],
        "Cell density": [statistics["density_needed"], statistics["density_asked"]],
        "Worst routing load": [statistics[f"routing_load{key}"] for key in ("", "_x", "_y")],
        "Cut off": [statistics["cut_off"]],
        "Cost": [statistics["cost"]],
        "Its factors": [statistics[f"cost_{name}"] for name in FACTORS],
        "Routes": [len(routes), len({route["net"] for route in routes})],
        "Routed wire": [statistics["routed_wirelength"]],
        "Feedthroughs": [statistics["feedthrough_area"]],
        "Fullest channel": [
            max((each["load"] / each["room"] for each in figures.get("channels", [])), default=0)
        ],
    }
    facts = report.facts()
    assert ("Cost" in facts) == (statistics["cost"] > 0) and ("Routes" in facts) == bool(routes)
    for label, text in facts.items():
        assert_numbers(text, *expected[label])
    report.show_all("#selection")
    regions = re.findall(r"Its region is (.*)", report.text("#selection"))
    for text, group in zip(regions, figures["groups"], strict=True):
        assert_numbers(text, *region(group))


def assert_times(report, statistics):
    staged = [statistics[f"{stage}_seconds"] for stage in ("global", "legalize", "refine")]
    total = statistics["total_seconds"]
    for row, seconds in zip(report.rows("#run"), [*staged, total - sum(staged), total], strict=True):
        assert_numbers(row[1], seconds)
        # A stage has steps just if it took time.
        assert len(row) == 2 or row[2] == "" or (row[1] == "0.000") == (row[2] == "0"), row


def assert_candidates(report, candidates):
    names = {
        "Wirelength": "wirelength",
        "Routed": "routed_wirelength",
        "Load": "routing_load",
        "Cut off": "cut_off",
        "Cost": "cost",
    }
    heads = [head.removesuffix(" (µm)") for head in report.page.locator("#candidates th").all_text_contents()]
    for row, statistics in zip(report.rows("#candidates"), candidates, strict=True):
        for head, text in zip(heads, row, strict=True):
            assert_numbers(text, statistics[names[head] if head else "candidate"])


def assert_channels(report, channels):
    report.show_all("#channels")
    channels = sorted(channels, key=lambda each: (-each["load"] / each["room"], -each["load"]))
    for row, channel in zip(report.rows("#channels"), channels, strict=True):
        assert row[0] == " and ".join(wall or "the outline" for wall in channel["between"])
        assert_numbers(" ".join(row[1:]), channel["room"], channel["load"], channel["load"] / channel["room"])


def assert_nets(report, wirelength):
    """Each share is that of the printed weight and length, and all nets together are the wirelength."""
    report.show_all("#net-table")
    rows = [
        [float(cell.replace(",", "").rstrip("%")) for cell in row[1:]] for row in report.rows("#net-table")
    ]
    assert abs(sum(weight * length for weight, length, _ in rows) / wirelength - 1) < 2e-3
    assert all(abs(100 * weight * length / wirelength - share) < 0.1 for weight, length, share in rows)


def assert_agrees(report, figures, blocks, area=None):
    """`blocks` has the x, y, width, height and orientation of each, as the run has written them.

    `area` is theirs, if that is not the area of their boxes.
    """
    design, (width, height, *_) = figures["design"], region(figures["outline"])
    area = area or sum(at[2] * at[3] for at in blocks.values())
    counts = [len(blocks), area / (width * height), width, height, design["pads"], design["nets"]]
    assert_numbers(report.text("#summary"), figures["wirelength"], *counts)
    assert report.text("#verdict").endswith(": legal") == figures["legal"]
    report.show_all("#trouble")
    listed = report.page.locator("#trouble li button").all_text_contents()
    assert sorted(listed) == sorted(
        each["message"] for each in figures["violations"] + figures["unmet_preferences"]
    )
    assert_overview(report, figures, area)
    assert_times(report, figures["statistics"])
    assert_candidates(report, figures.get("candidates", []))
    assert_channels(report, figures.get("channels", []))
    assert_nets(report, figures["wirelength"])
    for name, (x, y, across, upward, orientation) in blocks.items():
        report.find(name)
        facts = report.facts()
        assert_numbers(f"{facts['Position']} {facts['Size']}", x, y, across, upward)
        assert orientation in re.findall(r"\w+", facts["Orientation"]), name

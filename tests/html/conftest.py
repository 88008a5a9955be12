from pathlib import Path

import numpy as np
import pytest
from chromium import PAINTED, chromium

import pef

EXAMPLES = Path(__file__).parents[2] / "examples"


class Report:
    def __init__(self, page):
        self.page = page

    def text(self, selector):
        return self.page.inner_text(selector)

    def rows(self, selector):
        return [row.split("\t") for row in self.page.locator(f"{selector} tbody tr").all_inner_texts()]

    def picture(self):
        return self.page.wait_for_selector(PAINTED).evaluate("canvas => canvas.toDataURL()")

    def pixels(self):
        """The picture's red, green, blue and alpha, in one flat array."""
        read = """canvas => {
            const copy = new OffscreenCanvas(canvas.width, canvas.height).getContext("2d");
            copy.drawImage(canvas, 0, 0);
            const { data } = copy.getImageData(0, 0, canvas.width, canvas.height);
            return new TextDecoder().decode(data.map((level) => level >> 1));
        }"""
        halves = self.page.wait_for_selector(PAINTED).evaluate(read)
        return 2 * np.frombuffer(halves.encode(), np.uint8).astype(int)

    def pixel(self, x, y):
        """Where a point of `row` is, while the picture fits."""
        box = self.page.locator("#picture").bounding_box()
        scale = 0.94 * min(box["width"] / 100, box["height"] / 40)
        return box["x"] + box["width"] / 2 + (x - 50) * scale, box["y"] + box["height"] / 2 - (y - 20) * scale

    def find(self, name):
        self.page.fill("#search", name)
        self.page.press("#search", "Enter")

    @property
    def selected(self):
        return "".join(self.page.locator("#selection h2").all_text_contents())


@pytest.fixture(scope="session")
def browser():
    with chromium() as browser:
        yield browser


@pytest.fixture
def show(browser, tmp_path):
    """Opens a floorplan's report. The test fails on any message in the console, and on any request."""
    faults, pages = [], []

    def show(plan, **context):
        plan.write(path := tmp_path / f"plan{len(pages)}.html")
        pages.append(page := browser.new_page(viewport={"width": 1200, "height": 800}, **context))
        page.on("console", lambda message: faults.append(message.text))
        page.on("pageerror", faults.append)
        page.on("dialog", faults.append)
        page.on("request", lambda request: request.url == path.as_uri() or faults.append(request.url))
        page.goto(path.as_uri())
        page.wait_for_selector(PAINTED)
        return Report(page)

    yield show
    for page in pages:
        page.close()
    assert faults == []


@pytest.fixture
def row():
    """Three modules that are placed by hand, and one of everything else."""
    plan = pef.Floorplan((0, 0, 100, 40))
    plan.add_module("ram", width=20, height=10, at=(5, 15), halo=2, fence=(0, 5, 40, 30))
    plan.add_module("cpu", area=400, min_aspect=1, max_aspect=1, at=(40, 10))
    plan.add_module("rom", width=10, height=20, at=(80, 20), orientations="all", orientation="W")
    plan.add_pad("clock", (0, 0))
    plan.add_blockage((70, 0, 20, 5))
    plan.add_net([("ram", 0.5, 0), "cpu"], name="bus", weight=8)
    plan.add_net([("rom", 0.5, 0), "cpu", "clock"], name="tick", weight=2)
    plan.add_constraints("edge right: rom\nprefer 3 abut: ram cpu")
    return plan


@pytest.fixture
def soc():
    return pef.read(EXAMPLES / "soc/soc.aux", record=True)


@pytest.fixture
def chip():
    return pef.read(EXAMPLES / "openroad/chip.def", lef=EXAMPLES / "openroad/chip.lef", halo=2, record=True)

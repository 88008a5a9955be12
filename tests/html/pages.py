"""A report in a browser."""

from contextlib import contextmanager

import numpy as np
from browsers import PAINTED


class Report:
    def __init__(self, page):
        self.page = page

    def text(self, selector):
        return self.page.inner_text(selector)

    def rows(self, selector):
        cells = "rows => rows.map(row => [...row.cells].map(cell => cell.textContent))"
        return self.page.locator(f"{selector} tbody tr").evaluate_all(cells)

    def facts(self):
        """Those in the pane of details, by their labels."""
        pairs = "all => all.map(label => [label.textContent, label.nextSibling.textContent])"
        return dict(self.page.locator("#selection dt").evaluate_all(pairs))

    def show_all(self, selector):
        while (more := self.page.locator(selector).get_by_text("Show more of")).count():
            more.first.click()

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


@contextmanager
def opened(browser, path, width=1200, height=800, **context):
    """It fails on any message in the console, and on any request."""
    faults = []
    page = browser.new_page(viewport={"width": width, "height": height}, **context)
    page.on("console", lambda message: faults.append(message.text))
    page.on("pageerror", lambda error: faults.append(error))
    page.on("dialog", lambda dialog: faults.append(dialog))
    page.on("request", lambda request: request.url in (path.as_uri(), "data:,") or faults.append(request.url))
    try:
        page.goto(path.as_uri())
        page.wait_for_selector(PAINTED)
        yield Report(page)
    finally:
        page.close()
        assert faults == []

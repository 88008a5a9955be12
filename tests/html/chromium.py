"""The system's Chromium, driven by Playwright."""

import shutil
from collections.abc import Iterator
from contextlib import closing, contextmanager

from playwright.sync_api import Browser, sync_playwright

PAINTED = "#picture[aria-busy=false]"


@contextmanager
def chromium() -> Iterator[Browser]:
    paths = map(shutil.which, ["chromium", "google-chrome", "chromium-browser"])
    path = next(filter(None, paths), None)
    if path is None:
        raise FileNotFoundError("there is no chromium on the PATH")
    with (
        sync_playwright() as playwright,
        closing(playwright.chromium.launch(executable_path=path)) as browser,
    ):
        yield browser

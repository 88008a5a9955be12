"""Chromium and Firefox as they are installed, driven by Playwright."""

import os
import shutil
from collections.abc import Iterator
from contextlib import closing, contextmanager

from playwright.sync_api import Browser, sync_playwright

PAINTED = "#picture[aria-busy=false]"
COMMANDS = {
    "chromium": ["chromium", "google-chrome", "chromium-browser"],
    "firefox": [os.environ.get("PEF_FIREFOX", "firefox")],
}


@contextmanager
def launched(name: str) -> Iterator[Browser]:
    path = next(filter(None, map(shutil.which, COMMANDS[name])), None)
    if path is None:
        raise FileNotFoundError(f"there is no {COMMANDS[name][0]} on the PATH")
    with sync_playwright() as playwright:
        # This channel speaks WebDriver BiDi, so it needs no Firefox of Playwright's own.
        channel = "moz-firefox" if name == "firefox" else None
        with closing(getattr(playwright, name).launch(executable_path=path, channel=channel)) as browser:
            yield browser

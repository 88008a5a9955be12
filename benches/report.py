"""Times a report in Chromium: opening it, and the frames while it pans. `report.py PAGE.html`"""

import statistics
import sys
import time
from pathlib import Path

from browsers import PAINTED, launched

ROUNDS = 5
# One key a frame pans to and fro, by 480 pixels each way. The result is the frames' milliseconds.
PAN = """async () => {
    const times = [];
    for (let frame = 0; frame <= 120; frame++) {
        const key = (frame + 8) % 32 < 16 ? "ArrowLeft" : "ArrowRight";
        document.getElementById("picture").dispatchEvent(new KeyboardEvent("keydown", { key }));
        times.push(await new Promise(requestAnimationFrame));
    }
    return times.slice(1).map((time, frame) => time - times[frame]);
}"""


def main(path: Path) -> None:
    openings: list[float] = []
    frames: list[float] = []
    with launched("chromium") as browser:
        for _ in range(ROUNDS):
            page = browser.new_page(viewport={"width": 1400, "height": 900})
            start = time.perf_counter()
            page.goto(path.resolve().as_uri())
            page.wait_for_selector(PAINTED)
            openings.append(time.perf_counter() - start)
            frames += page.evaluate(PAN)
            page.close()
    print(f"{path.stat().st_size / 1e6:.1f} MB")
    print(f"opens in {statistics.median(openings):.2f} s, and in {max(openings):.2f} s at worst")
    slow = statistics.quantiles(frames, n=20)[-1]
    print(f"pans at {1000 / statistics.mean(frames):.0f} frames a second; 95% take at most {slow:.0f} ms")


if __name__ == "__main__":
    main(Path(sys.argv[1]))

"""Whether pef's cost ranks placements of macros as a flow does.

    ranking.py collect FOLDER COUNT FLOW...    places a design COUNT times, and keeps the flow's figures
    ranking.py rank FOLDER...                  prints the rank correlation of pef's figures with those

FLOW is a command that runs one design in OpenROAD. It takes `--flags=FLAGS` for pef::place_macros and
`--macros FILE`, in which it writes a line for each macro: the name, OpenROAD's orientation, and the corner in
database units, separated by tabs. It prints its figures as one JSON object.
"""

import itertools
import json
import subprocess
import sys
from pathlib import Path

import numpy as np
from numpy.typing import NDArray

import pef

# Low efforts and other prices give the poor and the odd placements that a search meets on its way.
SETTINGS = ["-effort default", "-effort low", "-effort low -tidiness 0.3", "-effort low -tidiness 3"]
OWN_FIGURES = ["wirelength", "cost"]
FEWEST_RUNS = 10
FLOW_FIGURES = ["placed", "routed", "delay", "overflow"]
ORIENTATIONS = {"R0": "N", "R90": "W", "R180": "S", "R270": "E"}
ORIENTATIONS |= {"MY": "FN", "MXR90": "FW", "MX": "FS", "MYR90": "FE"}


def collect(folder: Path, count: int, flow: list[str]) -> None:
    """Goes on where an earlier call stopped."""
    folder.mkdir(parents=True, exist_ok=True)
    for seed, setting in zip(range(1, count + 1), itertools.cycle(SETTINGS)):
        figures = folder / f"{seed}.json"
        if not figures.exists():
            flags = f"--flags=-seed {seed} {setting} -save {{{folder.resolve() / 'design.json'}}}"
            command = [*flow, flags, "--macros", str(figures.with_suffix(".tsv"))]
            figures.write_bytes(subprocess.run(command, stdout=subprocess.PIPE, check=True).stdout)


def own_figures(design: pef.Floorplan, units_per_micron: int, macros: Path) -> dict[str, float]:
    with design.copy() as plan:
        for line in macros.read_text().splitlines():
            name, orientation, x, y = line.split("\t")
            corner = (int(x) / units_per_micron, int(y) / units_per_micron)
            plan.set_module(name, at=corner, orientation=ORIENTATIONS[orientation])
        return plan.evaluate(effort="default", tidiness=1, seed=1)


def ranks(values: list[float]) -> NDArray[np.float64]:
    """Equal values share their ranks."""
    ordered = np.sort(values)
    both_ends = np.searchsorted(ordered, values, "left") + np.searchsorted(ordered, values, "right")
    return np.asarray(both_ends, dtype=np.float64)


def correlation(first: list[float], second: list[float]) -> str:
    """Spearman's."""
    if len(first) < FEWEST_RUNS or min(first) == max(first) or min(second) == max(second):
        return "-"
    return f"{np.corrcoef(ranks(first), ranks(second))[0, 1]:.2f}"


def rank(folder: Path) -> None:
    saved = folder / "design.json"
    units_per_micron = json.loads(saved.read_text())["chip"]["units"]
    runs = sorted(folder.glob("[0-9]*.json"))
    with pef.Floorplan() as design:
        design.read_design(saved)
        own = [own_figures(design, units_per_micron, run.with_suffix(".tsv")) for run in runs]
    flow = [json.loads(run.read_text()) for run in runs]
    for figure in OWN_FIGURES:
        columns = []
        for name in FLOW_FIGURES:
            # A run that stopped early lacks the later figures.
            having = [number for number, each in enumerate(flow) if name in each]
            columns.append(correlation([own[at][figure] for at in having], [flow[at][name] for at in having]))
        print(f"| {folder.name} | {len(runs)} | {figure} | {' | '.join(columns)} |")


def main(arguments: list[str]) -> None:
    match arguments:
        case ["collect", folder, count, *flow] if flow:
            collect(Path(folder), int(count), flow)
        case ["rank", *folders] if folders:
            print(f"| Design | Placements | pef's | {' | '.join(FLOW_FIGURES)} |")
            print("|---" * (3 + len(FLOW_FIGURES)) + "|")
            for each in folders:
                rank(Path(each))
        case _:
            sys.exit(__doc__)


if __name__ == "__main__":
    main(sys.argv[1:])

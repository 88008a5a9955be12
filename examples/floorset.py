"""Floorplans a case of Intel's FloorSet: `floorset.py [--effort high] CASE.json RESULT.json`.

A case has `blocks`, `pins`, and the two-pin nets `b2b` and `p2b`. The result is [x, y, width, height] for
each block. Its cost is about half the excess wirelength, half the excess area, and twice the share of broken
constraints, so that is what the weights say.
"""

import argparse
import json
import logging
from pathlib import Path
from typing import Any

import pef

EDGES = {1: "left", 2: "right", 4: "top", 8: "bottom"}
# A block may be 1% short of its area, and have any aspect.
LEAST_AREA = 0.9902
MAX_ASPECT = 100


def floorplan(case: dict[str, Any]) -> pef.Floorplan:
    plan, blocks = (
        pef.Floorplan(smallest_outline=True, outline_min_aspect=0.1, outline_max_aspect=10),
        case["blocks"],
    )
    for block in blocks:
        if "x" in block:
            plan.add_module(width=block["w"], height=block["h"], at=(block["x"], block["y"]), fixed=True)
        elif "w" in block:
            plan.add_module(width=block["w"], height=block["h"])
        else:
            plan.add_module(area=LEAST_AREA * block["area"], min_aspect=1 / MAX_ASPECT, max_aspect=MAX_ASPECT)
    pads = [plan.add_pad("", at) for at in case["pins"]]
    for first, second, weight in case["b2b"]:
        plan.add_net([first, second], weight=weight)
    for pin, index, weight in case["p2b"]:
        plan.add_net([pads[pin], index], weight=weight)

    edges = [
        (" ".join(["edge", *(name for bit, name in EDGES.items() if block["boundary"] & bit)]), [index])
        for index, block in enumerate(blocks)
        if block["boundary"]
    ]
    groups = [
        (kind, [index for index, block in enumerate(blocks) if block[key] == number])
        for key, kind in [("mib", "same_shape"), ("group", "abut")]
        for number in sorted({block[key] for block in blocks} - {0})
    ]
    breakable = len(edges) + sum(len(members) - 1 for _, members in groups)
    for kind, members in edges + groups:
        plan.add_constraint(kind, members, weight=200 / max(breakable, 1))
    return plan


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("case", type=Path)
    parser.add_argument("result", type=Path)
    parser.add_argument("--effort", default="default")
    parser.add_argument("--seed", type=int, default=1)
    arguments = parser.parse_args()
    logging.getLogger("pef").setLevel(logging.ERROR)
    case = json.loads(arguments.case.read_text())
    plan = floorplan(case)
    plan.set_options(effort=arguments.effort, seed=arguments.seed)
    plan.run()
    arguments.result.write_text(json.dumps(plan.position_array()[: len(case["blocks"])].tolist()))


if __name__ == "__main__":
    main()

"""Plans the top level of a chip, with its pins and routes: `top_level.py CASE.json RESULT.json`.

A case has hard and soft `blocks`, and `buses` between them. Its cost is the outline's area plus `wire_weight`
times the length of all wires, and a soft block may be larger than its area.
"""

import argparse
import json
from pathlib import Path
from typing import Any

import pef

MAX_OUTLINE_ASPECT = 3
# Rounding must not take the outline past its bound.
INSIDE = 1 - 1e-9
ANY_GROWTH = 1000


def floorplan(case: dict[str, Any]) -> pef.Floorplan:
    plan = pef.Floorplan(
        smallest_outline=True,
        outline_min_aspect=1 / (INSIDE * MAX_OUTLINE_ASPECT),
        outline_max_aspect=INSIDE * MAX_OUTLINE_ASPECT,
        wire_area=case["wire_weight"],
        wires_per_micron=case["wires_per_micron"],
        fill=ANY_GROWTH,
    )
    for block in case["blocks"]:
        name = block["name"]
        if "w" in block:
            plan.add_module(name, width=block["w"], height=block["h"])
        else:
            plan.add_module(
                name, area=block["area"], min_aspect=block["aspect"][0], max_aspect=block["aspect"][1]
            )
            plan.set_feedthrough(name, case["feedthrough"])
        if "pin_sides" in block:
            plan.set_pin_sides(name, block["pin_sides"])
        if block.get("edges"):
            plan.add_constraint(" ".join(["edge", *block["edges"]]), [name])
    for first, second, wires in case["buses"]:
        plan.add_bus([first, second], wires)
    return plan


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("case", type=Path)
    parser.add_argument("result", type=Path)
    parser.add_argument("--effort", default="default")
    parser.add_argument("--seed", type=int, default=1)
    arguments = parser.parse_args()
    plan = floorplan(json.loads(arguments.case.read_text()))
    plan.run(effort=arguments.effort, seed=arguments.seed)
    routes = [
        {"from": route.start, "to": route.to, "wires": route.wires, "points": route.points}
        for route in plan.routes()
    ]
    blocks = {name: placement[:4] for name, placement in plan.positions().items()}
    arguments.result.write_text(json.dumps({"outline": plan.outline[2:], "blocks": blocks, "routes": routes}))


if __name__ == "__main__":
    main()

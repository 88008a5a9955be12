"""Where `Odb.CustomIOPlacement` will put the ports: evenly along each side, in the order of a file."""

import re
from collections.abc import Iterable

from librelane.scripts.odbpy import ioplace_parser

from pef import Rect


def _sort_key(name: str, by_bit: bool) -> tuple[list[int], list[str]] | tuple[list[str], list[int]]:
    """LibreLane keeps an identifier whole, digits and all, and takes only the first index."""
    words = re.findall(r"\b[A-Za-z_]\w*", name)
    bits = [int(digits) for digits in re.findall(r"\b\d+\b", name)[:1]]
    return (bits, words) if by_bit else (words, bits)


def positions(text: str, ports: Iterable[str], die: Rect) -> dict[str, tuple[float, float]]:
    """The ports that a pin order names, each with its place on the edge of the die."""
    names, found = list(ports), {}
    for side, order in ioplace_parser.parse(text).items():
        by_bit = order.sort_mode == ioplace_parser.Order.bitMajor
        # Each port with its slot. A number in the order is that many empty slots.
        slots, count = [], 0
        for entry in order.pins:
            if isinstance(entry, int):
                count += entry
                continue
            # As in LibreLane, the anchors do not enclose alternatives.
            matches = [name for name in names if re.match(f"^{entry}$", name)]
            matches.sort(key=lambda name, by_bit=by_bit: _sort_key(name, by_bit))  # type: ignore[misc]
            slots += [(name, count + at) for at, name in enumerate(matches)]
            count += len(matches)
        for name, slot in slots:
            share = 1 - (slot + 0.5) / count if order.reverse_result else (slot + 0.5) / count
            across = {"W": 0, "E": 1}.get(side, share)
            upward = {"S": 0, "N": 1}.get(side, share)
            found[name] = (die.x + across * die.width, die.y + upward * die.height)
    return found

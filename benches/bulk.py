"""What NumPy's way in costs. It builds the design of the first line of `cargo bench --bench ffi`."""

import statistics
import timeit

import numpy as np

import pef

MODULES, NETS, ROUNDS = 10_000, 250_000, 11

index = np.arange(MODULES)
sizes = np.stack([6.0 + index % 5, 5.0 + index * 3 % 7], axis=1)
side = float(np.sqrt(sizes.prod(axis=1).sum() / 0.75))
starts = 4 * np.arange(NETS + 1)
scattered = (np.arange(4 * NETS, dtype=np.uint64) * np.uint64(0x9E3779B97F4A7C15) >> np.uint64(32)) % MODULES
modules = scattered.astype(np.int64)
offsets = np.tile([0.25, -0.5], (4 * NETS, 1))


def build() -> None:
    with pef.Floorplan((0, 0, side, side)) as plan:
        plan.add_modules(sizes=sizes[::2], orientations="all")
        plan.add_modules(areas=sizes[1::2].prod(axis=1), aspects=(0.5, 2), orientations="all")
        plan.add_nets(starts, modules, offsets)


seconds = statistics.median(timeit.repeat(build, number=1, repeat=ROUNDS))
print(f"the same bulk calls from NumPy: {seconds * 1e3:.2f} ms (median of {ROUNDS})")

"""Builds the design of check.sh by name, and runs it on two threads."""

import pef

plan = pef.Floorplan((-5, 10, 50, 45), seed=5, threads=2)
plan.add_blockage((39, 10, 6, 6))
for k in range(28):
    if k >= 24:
        plan.add_pad(f"m{k}", (k % 2 * 50 - 5, k * 10 - 225))
    elif k % 3:
        plan.add_module(f"m{k}", area=30 + 2 * k, min_aspect=0.5, max_aspect=3)
    else:
        plan.add_module(
            f"m{k}", width=5 + k % 5, height=4 + k % 7, orientations="all", halo=(0.25, 0, 0.5, 0)
        )
plan.set_module("m0", at=(0, 12), orientation="W", fixed=True)
plan.set_module("m1", fence=(-5, 30, 25, 25))
for k in range(40):
    plan.add_net([(f"m{k % 28}", 0.25, -0.5), f"m{(k * 7 + 3) % 28}", f"m{k * k % 28}"], weight=1 + k % 3)
plan.run()

for placement in plan.positions().values():
    print(*placement)

"""How often the 95 % intervals cover the truth, on simulated CO2 + toluene points.

python benchmarks/intervals.py [TRIALS]
"""

import sys
from pathlib import Path

sys.path.insert(0, str(Path(__file__).parent.parent / "tests"))

from simulated import coverage

ONE, TWO = {"k": 0.09}, {"k": 0.075, "eta": -0.018}
CASES = [
    ("pressure", 10, ONE, {}),
    ("pressure", 30, ONE, {}),
    ("pressure", 15, TWO, {}),
    ("pressure-and-vapour", 10, ONE, {}),
    ("pressure-and-vapour", 20, TWO, {}),
    ("k-factors", 15, ONE, {}),
    ("weighted", 15, ONE, {"u_x": 0.002}),
]
trials = int(sys.argv[1]) if sys.argv[1:] else 400
for objective, count, truth, noise in CASES:
    for name, share in coverage(trials, count, objective, truth, **noise).items():
        print(
            f"coverage of {name}, {objective}, {count} points, {len(truth)} fitted: {100 * share:.1f} %",
            flush=True,
        )

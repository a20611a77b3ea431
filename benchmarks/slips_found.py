"""How many planted slips the checks flag, and how many clean points.

python benchmarks/slips_found.py [TABLES [SEED]]
"""

import sys
from pathlib import Path

sys.path.insert(0, str(Path(__file__).parent.parent / "tests"))

from slips import rates

counts = rates(int(sys.argv[1]) if sys.argv[1:] else 90, 10, int(sys.argv[2]) if sys.argv[2:] else 2)
for name in sorted(name for name in counts if f"{name} flagged" in counts):
    print(f"{name}: {100 * counts[f'{name} flagged'] / counts[name]:.1f} % of {counts[name]} flagged")
print(f"of the flagged slips, refused as input: {counts['refused as input']}")

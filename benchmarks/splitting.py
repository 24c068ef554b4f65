"""Life lines of up to 100 years, a third with late entry, split into one-year triangles."""

from benchmarks.measure import Row, in_new_process

_SPLIT = """
import sys, numpy as np, demometria as dm
from benchmarks.measure import best_seconds
size, random = int(sys.argv[1]), np.random.default_rng(0)
birth, life = random.uniform(1900, 2000, size), random.uniform(0, 100, size)
entry = birth + life * random.random(size) * (random.random(size) < 1 / 3)
lines = dm.life_lines(birth, birth + life, entry=entry)
print(best_seconds(lambda: dm.split_lines(lines), 5))
"""


def run() -> list[Row]:
    small = float(in_new_process("-c", _SPLIT, "100000")[2])
    _, memory, output = in_new_process("-c", _SPLIT, "1000000")
    large = float(output)
    return [
        Row(
            "A million life lines split, against 100,000",
            f"{large:.2f} s against {small:.3f} s: {large / small:.1f} times; {memory:.0f} MB",
            "at most 12 times, under 2 GB",
            large / small <= 12 and memory < 2000,
        )
    ]

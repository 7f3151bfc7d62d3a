"""A seeded grid of codes and widths, which no change may make worse than a release was.

`python bench/grid.py BINARY NAME` measures another build and records it in grid.json as NAME.
"""

from __future__ import annotations

import json
import random
import sys
from pathlib import Path

from common import BINARY, cyclotome, table

RECORD = Path(__file__).with_name("grid.json")
SEEDS = 3
# How far a core may fall behind the better release.
MARGIN = 0.05


def cores() -> list[str]:
    """Half are Reed-Solomon codes. Six have a short frame and a large t."""
    rng, chosen = random.Random(1), []
    for index in range(20):
        dense, binary = index % 4 >= 2 and index % 8 < 4, index % 2 == 1
        m = rng.choice([6, 7] if dense else [6, 7, 8, 9, 10])
        n = rng.randrange(2**m // 2 + 8, 2**m)
        t = rng.randrange(6, 11) + (0 if binary else index // 3) if dense else rng.randrange(2, 7)
        lanes = rng.choice([1, 1, 2] if dense else [1, 2, 4, 8, 16] if binary else [1, 1, 2, 4])
        code = f"bch:n={n},t={min(t, n // m - 1)}" if binary else f"rs:n={n},k={n - 2 * t}"
        chosen.append(f"{code} --lanes {lanes} --cut-through")
    return chosen


def merit(core: str, binary: str = BINARY) -> float:
    figures = cyclotome(f"synth {core} --only decoder --seeds {SEEDS}", binary)["decoder"]
    return round(float(figures["mbps"] / max(figures["luts"], figures["flip_flops"])), 3)


def grid() -> str:
    releases, rows, behind = json.loads(RECORD.read_text()), [], 0
    for core in cores():
        earlier, ours = [figures[core] for figures in releases.values()], merit(core)
        behind += ours < (1 - MARGIN) * max(earlier)
        name = core.removesuffix(" --cut-through").removesuffix(" --lanes 1")
        rows.append([f"`{name}`", max(earlier), ours, f"{ours / max(earlier):.2f}"])
    head = ["Decoder", "Best release", "Now", "Ratio"]
    return f"{table(head, rows)}\n\nMore than {MARGIN:.0%} behind: **{behind}** of {len(rows)}."


if __name__ == "__main__":
    binary, name = sys.argv[1:]
    measured = {core: merit(core, binary) for core in cores()}
    known = json.loads(RECORD.read_text()) if RECORD.exists() else {}
    RECORD.write_text(json.dumps({**known, name: measured}, indent=2) + "\n")

"""How far the sizes and the clock rates that `search` promises are from what `synth` measures."""

from __future__ import annotations

from common import cyclotome, table

# Each need, and which of its proposals are measured.
NEEDS = [
    ("--raw-ber 1e-5 --target-ber 1e-12 --throughput 1G --latency 2us", [0, 2, -1]),
    ("--raw-ber 1e-3 --target-ber 1e-10 --throughput 50M", [0, -1]),
    ("--raw-ber 1e-6 --target-ber 1e-15 --throughput 2.5G --latency 800ns", [0, -1]),
    ("--raw-ber 1e-4 --target-ber 1e-12 --throughput 1G --symbol-bits 8", [0, -1]),
    ("--raw-ber 1e-5 --target-ber 1e-12 --throughput 4G --symbol-bits 8 --latency 1us", [0]),
    ("--raw-ber 1e-8 --target-ber 1e-13 --throughput 10G --latency 150ns", [0]),
    ("--raw-ber 1e-5 --target-ber 1e-13 --throughput 10G --latency 1us", [0]),
]


def estimates() -> str:
    rows, errors, short = [], [], 0
    for need, picks in NEEDS:
        proposals = cyclotome(f"search {need}")["codes"]
        for it in (proposals[pick] for pick in picks):
            arguments = " ".join(it["generate"])
            cores = [
                cyclotome(f"synth {arguments} --only {side} --seeds 1")[side]
                for side in ("encoder", "decoder")
            ]
            luts, mhz = sum(core["luts"] for core in cores), min(core["mhz"] for core in cores)
            guess = it["estimated_luts"] + it["estimated_encoder_luts"]
            errors.append(guess / luts - 1)
            short += mhz < it["clock_mhz"]
            rows.append([f"`{arguments}`", guess, luts, f"{errors[-1]:+.0%}", f"{mhz:.0f}"])
    head = ["Proposal", "Estimated LUTs", "Measured LUTs", "Error", "Measured MHz"]
    mean = sum(map(abs, errors)) / len(errors)
    spread = f"**{mean:.0%}** on average, from {min(errors):+.0%} to {max(errors):+.0%}"
    clocks = f"**{short}** of {len(rows)} miss the clock rate that was proposed"
    return f"{table(head, rows)}\n\nThe sizes are off by {spread}. {clocks}."

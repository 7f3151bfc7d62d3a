"""Area and clock rate on the ECP5."""

from __future__ import annotations

import functools
import statistics
from typing import Any

from common import cyclotome, main, table
from estimates import estimates
from grid import grid

# The code, the peer, and its LUTs, flip-flops, block RAMs, latency, MHz and Mb/s per cell.
PEER_DECODERS = [
    ("rs:n=255,k=239", "A", 2348, 982, 2, 359, 172, 0.586),
    ("rs:n=255,k=223", "A", 4431, 1696, 2, 455, 153, 0.276),
    ("rs:n=544,k=514", "A", 4382, 1989, 4, 732, 148, 0.337),
    ("bch:n=255,t=4", "A", 525, 358, 1, 297, 205, 0.390),
    ("bch:n=255,t=4", "B", 435, 325, 0, 319, 339, 0.779),
    ("bch:n=248,t=4 --lanes 8", "B", 1514, 334, 0, 41, 174, 0.918),
    ("bch:k=4096,t=8 --lanes 8", "B", 3671, 1274, 0, 734, 213, 0.463),
]
PEER_ENCODERS = [
    ("rs:n=255,k=239", "A", 213, 140, 280, 10.5),
    ("bch:k=4096,t=8 --lanes 8", "B", 395, 120, 275, 5.57),
]
# n, k and the LUTs of OpenTitan's encoder and decoder.
PEER_WORDS = [(39, 32, [42, 139]), (72, 64, [96, 247])]
SIDES = ["encoder", "decoder"]
# Each core, and whether its portable decoder is placed too.
ETHERNET = [("kp4 --lanes 17", True), ("kp4 --lanes 34", False), ("kr4 --lanes 66", True)]
TUNED = " --tune ecp5"
AREA = ["LUTs", "Flip-flops", "RAMs"]


@functools.cache
def synth(arguments: str, seeds: int, side: str = "decoder") -> Any:
    return cyclotome(f"synth {arguments} --target ecp5 --only {side} --seeds {seeds}")[side]


def area(figures: Any) -> list[int]:
    return [figures["luts"], figures["flip_flops"], figures["rams"]]


def beside(ours: list[int], theirs: list[int]) -> list[str]:
    return [f"{a} ({b})" for a, b in zip(ours, theirs)]


def against_peers(tuning: str) -> str:
    rows, ratios = [], []
    for code, peer, *theirs, merit in PEER_DECODERS:
        # B keeps no frame, and gives only the errors.
        code += " --output errors" if peer == "B" else ""
        ours = synth(f"{code} --cut-through{tuning}", 3)
        ratios.append(ours["mbps_per_cell"] / merit)
        sizes = beside([*area(ours), ours["latency"], round(ours["mhz"])], theirs)
        merits = f"{ours['mbps_per_cell']:.3f} ({merit:.3f})"
        rows.append([f"`{code}`", peer, *sizes, merits, f"{ratios[-1]:.2f}"])
    head = ["Decoder", "Peer", *AREA, "Latency", "MHz", "Mb/s per cell", "Ratio"]
    mean = statistics.geometric_mean(ratios)
    return f"{table(head, rows)}\n\nThe geometric mean of the ratios is **{mean:.2f}**."


def decoders() -> str:
    return against_peers("")


def tuned_decoders() -> str:
    return against_peers(TUNED)


def encoders() -> str:
    rows = []
    for code, peer, *theirs, merit in PEER_ENCODERS:
        ours = synth(code, 3, "encoder")
        sizes = beside([*area(ours)[:2], round(ours["mhz"])], theirs)
        merits = [f"{ours['mbps_per_cell']:.2f} ({merit})", f"{ours['mbps_per_cell'] / merit:.2f}"]
        rows.append([f"`{code}`", peer, *sizes, *merits])
    return table(["Encoder", "Peer", *AREA[:2], "MHz", "Mb/s per cell", "Ratio"], rows)


def line_rates(cores: list[tuple[str, str, float]]) -> str:
    """Each core has its side, and the clock rate that it aims at."""
    rows = []
    for code, side, goal in cores:
        ours = synth(f"{code} --cut-through --clock-mhz {goal}", 1, side)
        path = "`{from}` to `{to}`".format_map(ours["critical_path"]).replace("u_", "")
        speed = f"{ours['mbps'] / 1000:.2f} ({ours['mbps'] / ours['mhz'] * goal / 1000:.2f})"
        name = f"`{code.replace('--tune', '--target')}` {side}"
        rows.append([name, *area(ours), ours["latency"], f"{ours['mhz']:.1f}", speed, path])
    return table(["Core", *AREA, "Latency", "MHz", "Gb/s (needed)", "Critical path"], rows)


def ethernet() -> str:
    cores = [("firecode --burst 11 --lanes 64", side, 161.13) for side in SIDES]
    for code, portable in ETHERNET:
        # An encoder has no block RAM, so it is the same with a target.
        sides = SIDES if portable else ["encoder"]
        cores += [*((code, side, 156.25) for side in sides), (code + TUNED, "decoder", 156.25)]
    return line_rates(cores)


def latency() -> str:
    limits = ["", " --max-latency 359", " --max-latency 290"]
    return costs([f"rs:n=255,k=239 --cut-through{limit}" for limit in limits])


def costs(cores: list[str]) -> str:
    rows = []
    for code in cores:
        ours = synth(code, 1)
        speed = [f"{ours['mhz']:.0f}", f"{ours['mbps'] / 1000:.2f}"] if ours["mhz"] else ["-", "-"]
        rows.append([f"`{code}`", *area(ours), ours["latency"], *speed])
    return table(["Decoder", *AREA, "Latency", "MHz", "Gb/s"], rows)


def memory_words() -> str:
    rows = []
    for n, k, peers in PEER_WORDS:
        codes = (f"hsiao:k={k}", f"secded-{n}-{k}")
        for side, peer in zip(SIDES, peers):
            luts = [synth(f"{code} --combinational", 0, side)["luts"] for code in codes]
            rows.append([f"({n},{k}) {side}", *luts, peer])
    return table(["Core", "`hsiao`", "`secded-*`", "OpenTitan"], rows)


def modes() -> str:
    weaker = "".join(f" --mode rs:n=255,k={k}" for k in range(225, 254, 2))
    dvb = ["dvb-s2-normal --lanes 8", "dvb-s2-normal-3/4 --lanes 8"]
    rs = [f"rs:n=255,k=223{weaker}", "rs:n=255,k=223"]
    variable = ["rs:n=255,k=239 --variable-length --min-length 255", "rs:n=255,k=239"]
    rows = []
    for label, pair, sides in [
        ("`dvb-s2-normal --lanes 8`, 11 modes", dvb, SIDES),
        ("RS(255,k), 16 modes", rs, SIDES),
        (f"`{variable[0]}`", variable, ["decoder"]),
    ]:
        for side in sides:
            luts = [synth(f"{code} --cut-through", 0, side)["luts"] for code in pair]
            mhz = [round(synth(f"{code} --cut-through", 1, side)["mhz"]) for code in pair]
            rows.append([f"{label}, {side}", *beside([luts[0], mhz[0]], [luts[1], mhz[1]])])
            rows[-1].append(f"{luts[0] / luts[1]:.2f}")
    return table(["Core", "LUTs", "MHz", "Times the LUTs"], rows)


def options() -> str:
    flags = ["", "--erasures", "--variable-length", "--interleave 4"]
    streams = [f"rs:n=255,k=239 {flag}".strip() for flag in flags]
    beyond = "roth-zeh:q=4,n=341,d=11 --cut-through"
    return costs([*streams, beyond, "dected-79-64 --lanes 79", "chipkill-144-128 --lanes 36"])


if __name__ == "__main__":
    small = [decoders, tuned_decoders, encoders, latency, memory_words, modes, options]
    main([*small, grid, estimates, ethernet])

"""Area and clock rate on the ECP5."""

from __future__ import annotations

import functools
import statistics
from typing import Any

from common import cyclotome, main, table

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
# The clock rate of each line rate, and the cores that route.
ETHERNET = [
    ("kr4 --lanes 16", 161.13, SIDES),
    ("kp4 --lanes 16", 166.1, SIDES),
    ("kp4 --lanes 32", 166.1, ["encoder"]),
    ("kp4 --lanes 68", 156.25, ["encoder"]),
    ("kr4 --lanes 66", 156.25, SIDES),
]
AREA = ["LUTs", "Flip-flops", "RAMs"]


@functools.cache
def synth(arguments: str, seeds: int, side: str = "decoder") -> Any:
    return cyclotome(f"synth {arguments} --target ecp5 --only {side} --seeds {seeds}")[side]


def area(figures: Any) -> list[int]:
    return [figures["luts"], figures["flip_flops"], figures["rams"]]


def beside(ours: list[int], theirs: list[int]) -> list[str]:
    return [f"{a} ({b})" for a, b in zip(ours, theirs)]


def decoders() -> str:
    rows, ratios = [], []
    for code, peer, *theirs, merit in PEER_DECODERS:
        # B keeps no frame, and gives only the errors.
        code += " --output errors" if peer == "B" else ""
        ours = synth(f"{code} --cut-through", 3)
        ratios.append(ours["mbps_per_cell"] / merit)
        sizes = beside([*area(ours), ours["latency"], round(ours["mhz"])], theirs)
        merits = f"{ours['mbps_per_cell']:.3f} ({merit:.3f})"
        rows.append([f"`{code}`", peer, *sizes, merits, f"{ratios[-1]:.2f}"])
    head = ["Decoder", "Peer", *AREA, "Latency", "MHz", "Mb/s per cell", "Ratio"]
    mean = statistics.geometric_mean(ratios)
    return f"{table(head, rows)}\n\nThe geometric mean of the ratios is **{mean:.2f}**."


def encoders() -> str:
    rows = []
    for code, peer, *theirs, merit in PEER_ENCODERS:
        ours = synth(code, 3, "encoder")
        sizes = beside([*area(ours)[:2], round(ours["mhz"])], theirs)
        merits = [f"{ours['mbps_per_cell']:.2f} ({merit})", f"{ours['mbps_per_cell'] / merit:.2f}"]
        rows.append([f"`{code}`", peer, *sizes, *merits])
    return table(["Encoder", "Peer", *AREA[:2], "MHz", "Mb/s per cell", "Ratio"], rows)


def line_rates(cores: list[tuple[str, str, float, int]]) -> str:
    """Each core has its side, the clock rate that it aims at, and its seeds."""
    rows = []
    for code, side, goal, seeds in cores:
        ours = synth(f"{code} --cut-through --clock-mhz {goal}", seeds, side)
        path = "`{from}` to `{to}`".format_map(ours["critical_path"]).replace("u_", "")
        rates = ", ".join(f"{mhz:.1f}" for mhz in ours["mhz_by_seed"])
        speed = f"{ours['mbps'] / 1000:.2f} ({ours['mbps'] / ours['mhz'] * goal / 1000:.2f})"
        rows.append([f"`{code}` {side}", *area(ours), ours["latency"], rates, speed, path])
    head = ["Core", *AREA, "Latency", "MHz by seed", "Gb/s (needed)", "Critical path"]
    return table(head, rows)


def ethernet() -> str:
    return line_rates([(code, side, goal, 1) for code, goal, sides in ETHERNET for side in sides])


def beyond() -> str:
    code = "roth-zeh:q=4,n=341,d=11"
    return costs([f"{code} --cut-through", f"{code} --cut-through --lanes 31"])


def latency() -> str:
    limits = {"rs:n=255,k=239": (367, 290), "kr4 --lanes 16": (57,)}
    cores = []
    for code, some in limits.items():
        cores += [f"{code} --cut-through --max-latency {limit}" for limit in some]
    return costs(["rs:n=255,k=239 --cut-through", *cores])


def scaling() -> str:
    rows, lanes = [], (1, 2, 4, 8)
    codes = [(f"rs:n=1023,k={1023 - 2 * t}", t) for t in (4, 8, 16)]
    for code, t in codes + [(f"bch:k=8192,t={t}", t) for t in (4, 8, 16)]:
        luts = [synth(f"{code} --lanes {p} --cut-through", 0)["luts"] for p in lanes]
        rows.append([f"`{code}`", t, *luts])
    return table(["Decoder", "t", *(f"`--lanes {p}`" for p in lanes)], rows)


def costs(cores: list[str]) -> str:
    rows = []
    for code in cores:
        ours = synth(code, 1)
        speed = [f"{ours['mhz']:.0f}", f"{ours['mbps'] / 1000:.2f}"] if ours["mhz"] else ["-", "-"]
        rows.append([f"`{code}`", *area(ours), ours["latency"], *speed])
    return table(["Decoder", *AREA, "Latency", "MHz", "Gb/s"], rows)


def choices() -> str:
    return costs(
        [
            "rs:n=255,k=239 --cut-through --solver eea",
            "rs:n=255,k=239 --cut-through --solver bm",
            "rs:n=255,k=239",
            "dvb-s2-normal-1/2 --lanes 8 --cut-through",
            "dvb-s2-normal-1/2 --lanes 8",
            "roth-zeh:q=4,n=341,d=11",
            "bch:q=4,n=341,t=5,first=106,step=3",
            "cyclic:n=1025,zeros=1,5,7",
            "bch:n=1023,t=5",
        ]
    )


def memory_words() -> str:
    rows = []
    for n, k, peers in PEER_WORDS:
        codes = (f"hsiao:k={k}", f"secded-{n}-{k}")
        for side, peer in zip(SIDES, peers):
            luts = [synth(f"{code} --combinational", 0, side)["luts"] for code in codes]
            rows.append([f"({n},{k}) {side}", *luts, peer])
    return table(["Core", "`hsiao`", "`secded-*`", "OpenTitan"], rows)


def bursts() -> str:
    return line_rates([("firecode --burst 11 --lanes 64", side, 161.13, 3) for side in SIDES])


def modes() -> str:
    weaker = "".join(f" --mode rs:n=255,k={k}" for k in range(225, 254, 2))
    wide, rows = " --lanes 8 --cut-through", []
    for label, group, alone in [
        ("`dvb-s2-normal`, 11 modes", "dvb-s2-normal" + wide, "dvb-s2-normal-3/4" + wide),
        ("`dvb-s2`, 21 modes", "dvb-s2" + wide, "dvb-s2-normal-3/4" + wide),
        ("`nand-512`, 3 modes", "nand-512" + wide, "nand-512-t16" + wide),
        (
            "RS(255,k), 16 modes",
            f"rs:n=255,k=223 --cut-through{weaker}",
            "rs:n=255,k=223 --cut-through",
        ),
    ]:
        pairs = [[synth(code, 0, side)["luts"] for code in (group, alone)] for side in SIDES[::-1]]
        rows.append(
            [label, f"`{alone.split()[0]}`", *(f"{a} / {b} = {a / b:.2f}" for a, b in pairs)]
        )
    return table(["Modes", "Against", "Decoder", "Encoder"], rows)


def variable_length() -> str:
    names = ["solver", "align", "backlog", "buffer", "chien", "syndrome"]
    rows = []
    for code in ("rs:n=255,k=239", "rs:n=255,k=239 --variable-length"):
        ours = synth(code, 0)
        luts = [ours["stages"].get(name, {"luts": 0})["luts"] for name in names]
        rows.append([f"`{code}`", *luts, ours["luts"] - sum(luts), ours["luts"]])
    return table(["Decoder", *(f"`{name}`" for name in names), "Others", "All"], rows)


def options() -> str:
    flags = ["", "--erasures", "--variable-length", "--interleave 4", "--error-mask"]
    streams = [f"rs:n=255,k=239 {flag}".strip() for flag in flags]
    aligned = ["rs:n=63,k=55", "rs:n=63,k=55 --byte-align"]
    return costs([*streams, *aligned, "dected-79-64 --lanes 79", "chipkill-144-128 --lanes 36"])


if __name__ == "__main__":
    small = [decoders, encoders, latency, beyond, memory_words, bursts, modes, variable_length]
    main([*small, scaling, choices, options, ethernet])

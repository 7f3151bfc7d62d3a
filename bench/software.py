"""The speed of the model beside other codecs, and of the generator and `info`."""

from __future__ import annotations

import functools
import os
import random
import subprocess
import sys
import tempfile
import time

import bchlib
from common import BINARY, ROOT, cyclotome, main, table

FRAMES = 2000
ROUNDS = 9


def damaged(code: str, size: int, errors: int, bits: int) -> list[bytes]:
    """Random codewords of `size` message bytes, each with exactly so many wrong symbols."""
    rng = random.Random(1)
    command = [BINARY, "encode", code, "--binary"]
    coded = subprocess.check_output(command, input=rng.randbytes(FRAMES * size))
    length = len(coded) // FRAMES
    words = []
    for start in range(0, len(coded), length):
        word = int.from_bytes(coded[start : start + length], "big")
        for place in rng.sample(range(8 * length // bits), errors):
            word ^= rng.randrange(1, 1 << bits) << (place * bits)
        words.append(word.to_bytes(length, "big"))
    return words


def timed(decoder: str, code: str, errors: int, path: str) -> float:
    """The microseconds a word of a decoder that is written in Rust."""
    timer = ROOT / "target" / "release" / "examples" / "model_speed"
    return float(subprocess.check_output([timer, decoder, code, str(errors), path]))


def kernel_bch(words: list[bytes], errors: int) -> float:
    """Only locates the errors; applying them would be another call."""
    decode = bchlib.BCH(8, prim_poly=0x201B).decode
    parts = [(word[:512], word[512:]) for word in words]
    start = time.perf_counter()
    counts = [decode(data, parity) for data, parity in parts]
    seconds = time.perf_counter() - start
    if set(counts) != {errors}:
        sys.exit("bchlib did not correct every word")
    return seconds * 1e6 / len(words)


def race(code: str, words: list[bytes], errors: int, peer: str) -> list[object]:
    """The best of several rounds, in which all take turns on the same words."""
    rounds = []
    with tempfile.NamedTemporaryFile() as file:
        file.write(b"".join(words))
        file.flush()
        run = functools.partial(timed, code=code, errors=errors, path=file.name)
        for _ in range(ROUNDS):
            theirs = kernel_bch(words, errors) if peer == "bchlib" else run(peer)
            rounds.append([run("model"), run("portable"), theirs])
    best = [min(times) for times in zip(*rounds)]
    return [errors, peer, *(f"{micros:.2f}" for micros in best), f"{best[2] / best[0]:.1f}"]


def model() -> str:
    rs, bch = "rs:n=255,k=223,poly=0x187,first=112,step=11", "bch:k=4096,t=8,poly=0x201b"
    rows = [["RS(255,223)", *race(rs, damaged(rs, 223, e, 8), e, "fec")] for e in (0, 2, 16)]
    rows.append(["BCH(4200,4096)", *race(bch, damaged(bch, 512, 8, 1), 8, "bchlib")])
    times = ["Model, µs", "Portable, µs", "Peer, µs", "Times as fast"]
    return table(["Code", "Errors", "Peer", *times], rows)


def cost(arguments: str) -> tuple[float, float, str]:
    """The seconds and peak megabytes of a command."""
    with tempfile.TemporaryDirectory() as folder:
        start = time.perf_counter()
        output = ["-o", folder] if arguments.startswith("generate") else []
        child = subprocess.Popen([BINARY, *arguments.split(), *output], stdout=subprocess.DEVNULL)
        _, status, usage = os.wait4(child.pid, 0)
        if status != 0:
            sys.exit(f"cyclotome {arguments} failed")
        return time.perf_counter() - start, usage.ru_maxrss / 1024, arguments


def random_cyclic(rng: random.Random, q: int, n: int, cosets: int) -> str:
    zeros = ",".join(str(z) for z in rng.sample(range(1, n), cosets))
    return f"info cyclic:q={q},n={n},zeros={zeros}"


def generator() -> str:
    rng = random.Random(1)
    short = [(2, 127, 14), (2, 255, 30), (3, 242, 45), (4, 255, 60), (5, 124, 36), (256, 255, 220)]
    long = [(2, 4095, 300), (2, 65535, 480), (4, 65535, 900), (3, 59048, 700), (256, 65535, 3500)]

    def sweep(shapes: list[tuple[int, int, int]]) -> list[str]:
        parts = (16, 4, 2, 1)
        return [random_cyclic(rng, q, n, max(c // p, 2)) for q, n, c in shapes for p in parts]

    groups = {
        "`generate`, every preset": [f"generate {p['name']}" for p in cyclotome("presets")],
        "`generate`, the largest cores": [
            "generate rs:n=65535,k=65279 --lanes 128 --erasures",
            "generate rs:n=384,k=128,m=16 --lanes 128",
            "generate bch:n=65535,t=128 --lanes 2048",
            "generate roth-zeh:q=8,n=37449,d=257 --lanes 128",
            "generate yekhanin-dumer:q=9,m=5,d=5 --lanes 4",
            "generate lomakov:l=3 --lanes 32",
        ],
        "`info`, n ≤ 255": [*sweep(short), "info lomakov:l=3", "info bch:n=255,t=30"],
        "`info`, longer": [
            *sweep(long),
            "info lomakov:l=7",
            "info bch:n=65535,t=128",
            "info rs:n=65535,k=65279",
            "info roth-zeh:q=8,n=37449,d=257",
            "info yekhanin-dumer:q=5,m=7,d=6",
        ],
    }
    rows = []
    for name, commands in groups.items():
        costs = [cost(command) for command in commands]
        seconds, _, slowest = max(costs)
        megabytes = max(each[1] for each in costs)
        code = slowest.split(" ", 1)[1].split(",zeros")[0]
        rows.append([name, len(costs), f"{seconds:.2f}", f"{megabytes:.0f}", f"`{code}`"])
    return table(["Command", "Codes", "Most seconds", "Most MB", "Slowest"], rows)


if __name__ == "__main__":
    main([model, generator])

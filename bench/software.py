"""The speed of the model beside other codecs."""

from __future__ import annotations

import functools
import random
import subprocess
import sys
import tempfile
import time

import bchlib
from common import BINARY, ROOT, main, table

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


if __name__ == "__main__":
    main([model])

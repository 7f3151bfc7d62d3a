"""The speed of the Python package beside other Python codecs."""

from __future__ import annotations

import os
import sys
import time
from collections.abc import Callable
from typing import Any

import bchlib
import cyclotome
import galois
import numpy as np
import reedsolo
from common import main, table

FRAMES = 2000
# The two slow peers get fewer frames.
FEW = 40
ROUNDS = 5

Work = tuple[Callable[[], Any], Any]


def micros(work: Work) -> float:
    """The best time for a frame, of a call that must give these frames."""
    call, due = work
    times = []
    for _ in range(ROUNDS):
        start = time.perf_counter()
        result = call()
        times.append(time.perf_counter() - start)
    if [bytes(row) for row in result] != [bytes(row) for row in due]:
        sys.exit("a codec gave a wrong result")
    return min(times) * 1e6 / len(due)


def row(task: str, ours: Work, peers: dict[str, Work]) -> list[str]:
    cells = [task]
    for threads in ("1", str(os.cpu_count())):
        os.environ["RAYON_NUM_THREADS"] = threads
        cells.append(f"{micros(ours):.2f}")
    names = ("galois", "reedsolo", "bchlib")
    return cells + [f"{micros(peers[name]):.2f}" if name in peers else "" for name in names]


def reed_solomon() -> list[list[str]]:
    rng, code = np.random.default_rng(1), cyclotome.Code("rs:n=255,k=223,first=0")
    messages = rng.integers(0, 256, (FRAMES, 223), "u1")
    words = code.encode(messages)
    received = words.copy()
    for word in received:
        word[rng.choice(255, 16, replace=False)] ^= rng.integers(1, 256, 16, "u1")
    decoder, solo = cyclotome.Decoder(code), reedsolo.RSCodec(32)
    theirs = galois.ReedSolomon(255, 223, c=0)
    some, damaged = theirs.field(messages[:FEW]), theirs.field(received[:FEW])
    encoders: dict[str, Work] = {
        "galois": (lambda: theirs.encode(some), words[:FEW]),
        "reedsolo": (lambda: [solo.encode(bytes(m)) for m in messages[:FEW]], words[:FEW]),
    }
    decoders: dict[str, Work] = {
        "galois": (lambda: theirs.decode(damaged), messages[:FEW]),
        "reedsolo": (lambda: [solo.decode(bytes(w))[0] for w in received[:FEW]], messages[:FEW]),
    }
    return [
        row("RS(255,223), encode", (lambda: code.encode(messages), words), encoders),
        row(
            "RS(255,223), 16 errors", (lambda: decoder.decode(received).message, messages), decoders
        ),
    ]


def nand() -> list[list[str]]:
    rng, code = np.random.default_rng(1), cyclotome.Code("bch:k=4096,t=8,poly=0x201b")
    pages = rng.integers(0, 256, (FRAMES, 512), "u1")
    words = code.encode(pages, packed=True)
    bits = np.unpackbits(words, axis=1)
    for word in bits:
        word[rng.choice(code.n, 8, replace=False)] ^= 1
    received, decoder = np.packbits(bits, axis=1), cyclotome.Decoder(code)
    kernel, plain = bchlib.BCH(8, prim_poly=0x201B), [bytes(page) for page in pages]
    parts = [(bytes(word[:512]), bytes(word[512:])) for word in received]

    def correct(data: bytearray, parity: bytearray) -> bytearray:
        kernel.decode(data, parity)
        kernel.correct(data, parity)
        return data

    encode: Work = (lambda: [page + kernel.encode(page) for page in plain], words)
    decode: Work = (lambda: [correct(bytearray(d), bytearray(p)) for d, p in parts], pages)
    encoding: Work = (lambda: code.encode(pages, packed=True), words)
    decoding: Work = (lambda: decoder.decode(received, packed=True).message, pages)
    return [
        row("BCH(4200,4096), encode", encoding, {"bchlib": encode}),
        row("BCH(4200,4096), 8 errors", decoding, {"bchlib": decode}),
    ]


def python() -> str:
    head = ["Task", "One thread", f"{os.cpu_count()} threads", "galois", "reedsolo", "bchlib"]
    return table(head, reed_solomon() + nand())


if __name__ == "__main__":
    main([python])

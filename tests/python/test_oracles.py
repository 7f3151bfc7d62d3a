"""Exchanges codewords, both ways, with three independent codecs on random parameters."""

import json
import os
import random
import subprocess

import bchlib
import galois
import pytest
import reedsolo


def cyclotome(*arguments, stdin=b""):
    done = subprocess.run(
        [os.environ["CYCLOTOME"], *arguments], input=stdin, capture_output=True, check=True
    )
    return done.stdout


def through(command, code, symbols, erased=()):
    line = " ".join(f"{'?' * (i in erased)}{int(s):x}" for i, s in enumerate(symbols))
    printed = cyclotome(command, code, stdin=line.encode()).decode()
    return [int(symbol, 16) for symbol in printed.split("#")[0].split()]


def damaged(rng, word, q, count):
    word = [int(symbol) for symbol in word]
    places = rng.sample(range(len(word)), count)
    for place in places:
        word[place] = (word[place] + rng.randrange(1, q)) % q
    return word, places


def galois_field(q, poly=None):
    # Compiling each field would take far longer than these few words.
    return galois.GF(q, irreducible_poly=poly, compile="python-calculate")


def exchange_with_galois(rng, theirs, code, k):
    q = theirs.field.order
    message = [rng.randrange(q) for _ in range(k)]
    ours = through("encode", code, message)
    word = theirs.encode(theirs.field(message))
    assert ours == word.tolist()
    assert through("decode", code, damaged(rng, word, q, theirs.t)[0]) == message
    assert theirs.decode(theirs.field(damaged(rng, ours, q, theirs.t)[0])).tolist() == message


@pytest.mark.parametrize("seed", range(4))
def test_reed_solomon_with_galois(seed):
    rng = random.Random(seed)
    p, m = [(2, rng.randint(4, 6)), (3, 3), (2, rng.randint(4, 6)), (5, 2)][seed]
    poly = int(rng.choice(list(galois.primitive_polys(p, m))))
    q, checks, first = p**m, rng.randint(2, 7), rng.randint(0, 5)
    k = rng.randint(1, q - 1 - checks)
    field = galois_field(q, poly)
    theirs = galois.ReedSolomon(q - 1, q - 1 - checks, field=field, alpha=field(p), c=first)
    code = f"rs:q={q},n={k + checks},k={k},poly={poly},first={first}"
    exchange_with_galois(rng, theirs, code, k)


@pytest.mark.parametrize("seed", range(2))
def test_bch_with_galois(seed):
    rng = random.Random(seed)
    p, m, t = (2, rng.randint(5, 6), rng.randint(2, 4)) if seed == 0 else (3, 3, rng.randint(2, 3))
    poly = int(rng.choice(list(galois.primitive_polys(p, m))))
    large = galois_field(p**m, poly)
    theirs = galois.BCH(
        p**m - 1, d=2 * t + 1, field=galois_field(p), extension_field=large, alpha=large(p)
    )
    code = f"bch:q={p},n={p**m - 1},t={t},poly={poly}"
    assert json.loads(cyclotome("info", code, "--json"))["k"] == theirs.k
    exchange_with_galois(rng, theirs, code, theirs.k)


@pytest.mark.parametrize("seed", range(20))
def test_reed_solomon_with_reedsolo(seed):
    rng = random.Random(seed)
    poly = rng.choice([0x11D, 0x12B, 0x12D, 0x15F, 0x187, 0x1F5])
    checks, first = rng.randint(2, 40), rng.randint(0, 120)
    k = rng.randint(1, 255 - checks)
    theirs = reedsolo.RSCodec(checks, fcr=first, prim=poly)
    code = f"rs:n={k + checks},k={k},poly={poly},first={first}"
    message = list(rng.randbytes(k))
    ours = through("encode", code, message)
    assert ours == list(theirs.encode(bytes(message)))

    erasures = rng.randint(0, checks)
    word, places = damaged(rng, ours, 256, erasures + (checks - erasures) // 2)
    assert through("decode", code, word, places[:erasures]) == message
    assert list(theirs.decode(bytes(word), erase_pos=places[:erasures])[0]) == message


@pytest.mark.parametrize("seed", range(20))
def test_bch_with_bchlib(seed):
    rng = random.Random(seed)
    theirs = bchlib.BCH(rng.randint(1, 12), m=rng.randint(9, 14))
    size = rng.randint(1, (theirs.n - theirs.ecc_bits) // 8)
    code = f"bch:k={8 * size},t={theirs.t},poly={theirs.prim_poly}"
    message = rng.randbytes(size)
    ours = cyclotome("encode", code, "--binary", stdin=message)
    assert ours == (message + theirs.encode(message))[: len(ours)]

    word = bytearray(ours)
    for bit in rng.sample(range(8 * size + theirs.ecc_bits), theirs.t):
        word[bit // 8] ^= 0x80 >> bit % 8
    assert cyclotome("decode", code, "--binary", stdin=bytes(word)) == message
    data, parity = word[:size], word[size:].ljust(theirs.ecc_bytes, b"\0")
    assert theirs.decode(data, parity) == theirs.t
    theirs.correct(data, parity)
    assert data == message

import multiprocessing
import os
import pickle
import re
import subprocess
import sys
from pathlib import Path

import cyclotome
import numpy as np
import pytest

ROOT = Path(__file__).parents[2]


def command(*arguments, data=b""):
    line = [sys.executable, "-m", "cyclotome", *arguments]
    return subprocess.run(line, input=data, capture_output=True)


@pytest.mark.parametrize("name", ["dvb", "kr4,bit_order=lsb", "nand-512-t4", "rs:n=6,k=2,q=7"])
def test_lists_bytes_and_arrays_agree_with_the_command(name):
    code, rng = cyclotome.Code(name), np.random.default_rng(1)
    messages = rng.integers(0, code.q, (2, 3, code.k))
    words = code.encode(messages)
    text = " ".join(f"{symbol:x}" for symbol in messages[1, 2])
    expected = [int(s, 16) for s in command("encode", name, data=text.encode()).stdout.split()]
    assert words[1, 2].tolist() == code.encode(messages[1, 2].tolist()) == expected

    received = words.copy()
    received[0, :, 1] = (received[0, :, 1].astype(int) + 1) % code.q
    decoded = cyclotome.Decoder(code).decode(received)
    assert (decoded.message == messages).all() and (decoded.codeword == words).all()
    assert decoded.corrected.tolist() == [[1] * 3, [0] * 3] and not decoded.failed.any()
    one = cyclotome.Decoder(code).decode(received[0, 0].tolist())
    assert (one.message, one.corrected, one.failed) == (messages[0, 0].tolist(), 1, False)


def test_bytes_are_those_of_binary():
    code, page = cyclotome.Code("nand-512-t4"), bytes(range(256)) * 2
    word = code.encode(page)
    assert word == command("encode", "nand-512-t4", "--binary", data=page).stdout
    decoded = cyclotome.Decoder(code).decode(bytes([3]) + word[1:])
    assert (decoded.message, decoded.codeword, decoded.corrected) == (page, word, 2)
    pages = np.frombuffer(page * 2, "u1").reshape(2, -1)
    assert code.encode(pages, packed=True).tobytes() == word * 2


def test_erasures_and_failures():
    decoder = cyclotome.Decoder("rs:n=10,k=6,first=0")
    word = decoder.code.encode([1, 2, 3, 4, 5, 6])
    damaged = [0, 0, 0, 0, *word[4:]]
    assert decoder.decode(damaged, [0, 1, 2, 3]).codeword == word
    mask = np.array([[True] * 4 + [False] * 6, [False] * 10])
    assert (decoder.decode(np.array([damaged, word]), mask).codeword == word).all()
    hopeless = [0, 0, 0, 0, 0, 0, 8, 12, 8, 13]
    assert decoder.decode(hopeless) == cyclotome.Decoded(hopeless[:6], hopeless, 0, True)
    assert decoder.decode(np.zeros((0, 10), int)).message.shape == (0, 6)


def test_truth_values_are_a_mask_and_ones_and_zeros_are_refused():
    decoder = cyclotome.Decoder("rs:n=10,k=6,first=0")
    word = decoder.code.encode([1, 2, 3, 4, 5, 6])
    damaged, mask = [*word[:6], 9, 9, 9, 9], [False] * 6 + [True] * 4
    for erasures in (mask, tuple(mask), list(np.array(mask)), np.arange(6, 10), {6, 7, 8, 9}):
        assert decoder.decode(damaged, erasures).codeword == word
    assert (decoder.decode(np.array([damaged] * 2), [mask] * 2).codeword == word).all()
    assert decoder.decode([9, 9, *word[2:]], [1, 0]).codeword == word
    for erasures, message in [
        (np.array(mask, "u1"), "may be a mask"),
        ([int(mark) for mark in mask], "may be a mask"),
        (bytes(mask), "may be a mask"),
        (np.array([[6, 7], [8, 9]]), "may be a mask"),
        (mask[1:], "needs the shape"),
        ([True, 7], "some of each"),
        (np.array(mask, float), "indices or truth values"),
    ]:
        with pytest.raises(cyclotome.Error, match=message):
            decoder.decode(damaged, erasures)


def test_bits_in_the_padding_are_refused_in_a_message_and_named_in_a_word():
    with pytest.raises(cyclotome.Error, match="padding"):
        cyclotome.Code("golay").encode(b"\x0d\x78")
    with pytest.warns(UserWarning, match="padding"):
        assert cyclotome.Decoder("golay").decode(b"\0\0\1").message == b"\0\0"


def encoded(code):
    return int(code.encode(np.ones((64, code.k), int)).sum())


def test_a_batch_also_runs_after_a_fork():
    code = pickle.loads(pickle.dumps(cyclotome.Code("golay")))
    here = encoded(code)
    with multiprocessing.get_context("fork").Pool(1) as pool:
        assert pool.apply_async(encoded, (code,)).get(60) == here == 64 * 23


@pytest.mark.parametrize(
    ("frame", "message"),
    [
        ([1, 2], "expected 3 symbols, found 2"),
        ([], "expected 3 symbols, found 0"),
        ([1, 2, 8], "0x8 is not a symbol of GF(8)"),
        ([1, 2, -1], "-0x1 is not a symbol"),
        ([1, 2, 1 << 70], "is not a symbol"),
        ("123", "a list of integers"),
        (b"123", "expected 2 bytes, found 3"),
        (np.array([1, 2, 259]), "0x103 is not a symbol"),
        (np.array([[1, 2, 3], [1, 2, 9]], "u1"), "frame 1: 0x9 is not a symbol"),
        (np.array([1.0, 2, 3]), "float64"),
    ],
)
def test_a_bad_frame_raises(frame, message):
    with pytest.raises(cyclotome.Error, match=re.escape(message)):
        cyclotome.Code("rs:n=7,k=3").encode(frame)


def test_errors_have_the_message_of_the_command(tmp_path):
    for call, arguments in [
        (lambda: cyclotome.Code("dbv"), ["info", "dbv"]),
        (lambda: cyclotome.Decoder("dvb", correct=9), ["decode", "dvb", "--correct=9"]),
        (lambda: cyclotome.generate("dvb", tmp_path, lanes=0), ["cosim", "dvb", "--lanes=0"]),
    ]:
        with pytest.raises(cyclotome.Error) as raised:
            call()
        assert command(*arguments).stderr.decode() == f"error: {raised.value}\n"
    with pytest.raises(cyclotome.Error, match="--lames"):
        cyclotome.generate("dvb", tmp_path, lames=2)


def test_the_commands(tmp_path):
    code = cyclotome.Code("rs:n=15,k=9,first=3")
    assert cyclotome.info(code)["t"] == 3
    assert cyclotome.search(data_bits=64, correct=2)[0]["check_bits"] == 14
    words = code.encode(np.random.default_rng(1).integers(0, 16, (24, 9)))
    assert cyclotome.Code(cyclotome.identify(words)[0]["code"]).encode(words[0, :9]).tolist() == (
        words[0].tolist()
    )
    assert cyclotome.identify([b"ab", b"cd"]) == []
    folder = tmp_path / "-a folder"
    manifest = cyclotome.generate(code, folder, lanes=2, cut_through=True, modes=["rs:n=9,k=5"])
    assert (manifest["lanes"], len(manifest["modes"])) == (2, 2)
    assert cyclotome.cosim(folder, frames=20)["passed"]


@pytest.mark.skipif("CYCLOTOME_IVERILOG" not in os.environ, reason="package.rs found no Icarus")
def test_the_cocotb_bench_takes_fresh_frames_from_the_model(tmp_path):
    cyclotome.generate("rs:n=15,k=9", tmp_path, lanes=2, cocotb=True)
    bench = [sys.executable, tmp_path / "cocotb" / "test_cores.py", "icarus"]
    log = subprocess.run(bench, capture_output=True, text=True, check=True).stdout
    assert len(re.findall(r"fresh_frames_match_the_model +PASS", log)) == 2


def test_the_extras_are_the_pinned_tools():
    project = (ROOT / "pyproject.toml").read_text()
    for pins in (ROOT / "tools" / "pins").iterdir():
        extra = re.search(rf"^{pins.stem} = \[(.*?)\]$", project, re.S | re.M)[1]
        assert re.findall('"(.*?)"', extra) == pins.read_text().split()


def test_the_example_of_the_docs_runs(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    exec(re.search("```python\n(.*?)```", (ROOT / "docs/libraries.md").read_text(), re.S)[1], {})

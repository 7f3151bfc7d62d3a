"""The commands as functions. Each runs in a process of its own, which Ctrl-C can stop."""

from __future__ import annotations

import json
import os
import subprocess
import sys
from collections.abc import Iterable
from pathlib import Path
from typing import Any

from ._model import Code
from ._native import Error

Name = Code | str | os.PathLike[str]


def _flags(options: dict[str, Any]) -> list[str]:
    flags = []
    for key, value in options.items():
        flag = "--" + {"modes": "mode"}.get(key, key).replace("_", "-")
        if value is True:
            flags.append(flag)
        elif isinstance(value, list | tuple):
            flags += [f"{flag}={item}" for item in value]
        elif value is not None and value is not False:
            flags.append(f"{flag}={value}")
    return flags


def _run(command: str, subjects: list[Name], options: dict[str, Any], text: str = "") -> str:
    """What a command prints. A mismatch is a result, and only bad input raises."""
    line = [sys.executable, "-m", "cyclotome", command, *_flags(options), "--", *map(str, subjects)]
    ran = subprocess.run(line, input=text, capture_output=True, encoding="utf-8", errors="replace")
    if ran.returncode not in (0, 1) or (ran.returncode and not ran.stdout):
        message = ran.stderr.partition("error: ")[2].partition("\n\nUsage:")[0] or ran.stderr
        raise Error(message.strip() or f"cyclotome {command} ended with status {ran.returncode}")
    return ran.stdout


def _report(command: str, subjects: list[Name], options: dict[str, Any], text: str = "") -> Any:
    return json.loads(_run(command, subjects, options | {"json": True}, text))


def info(code: Name, **options: Any) -> dict[str, Any]:
    """What `cyclotome info --json` prints.

    >>> info("dvb")["t"]
    8
    """
    return dict(_report("info", [code], options))


def generate(code: Name, folder: str | os.PathLike[str], **options: Any) -> dict[str, Any]:
    """Writes the cores into a folder, and returns its manifest.

    >>> generate("dvb", "dvb_cores", lanes=4)["decoder"]["cycles_per_frame"]
    51
    """
    _run("generate", [code], options | {"out": os.fspath(folder)})
    return dict(json.loads((Path(folder) / "manifest.json").read_text(encoding="utf-8")))


def cosim(target: Name, **options: Any) -> dict[str, Any]:
    """The report of a cosimulation of a CODE or a folder. Its `passed` is the verdict.

    >>> cosim("bch:n=7,t=1", frames=50)["passed"]
    True
    """
    return dict(_report("cosim", [target], options))


def search(**options: Any) -> list[dict[str, Any]]:
    """The codes that meet a need, the best first.

    >>> best = search(raw_ber=1e-5, target_ber=1e-12, throughput="1G", latency="2us")[0]
    >>> best["payload_mbps"], best["latency_ns"] <= 2000
    (1000.0, True)
    """
    return list(_report("search", [], options)["codes"])


def identify(
    frames: Iterable[Any] | str | os.PathLike[str], **options: Any
) -> list[dict[str, Any]]:
    """The codes that fit a file, or frames of symbols or of bytes; the best first.

    >>> code = Code("rs:n=20,k=12,poly=0x187,first=5")
    >>> messages = [[(i * j + 3) ** 3 % 251 for j in range(1, 13)] for i in range(24)]
    >>> identify(code.encode(message) for message in messages)[0]["code"]
    'rs:n=20,k=12,poly=0x187,first=5'
    """
    if isinstance(frames, str | os.PathLike):
        return list(_report("identify", [frames], options))
    rows: list[Any] = list(frames)
    packed = all(isinstance(row, bytes | bytearray) for row in rows)
    lines = [row.hex() if packed else " ".join(str(int(s)) for s in row) for row in rows]
    options = options | {"format": "packed" if packed else "decimal"}
    return list(_report("identify", ["-"], options, "\n".join(lines)))

"""Runs the binary, and writes tables into the docs."""

from __future__ import annotations

import fcntl
import json
import os
import re
import subprocess
import sys
from collections.abc import Callable, Sequence
from pathlib import Path
from typing import Any

ROOT = Path(__file__).resolve().parent.parent
PAGE = ROOT / "docs" / "performance.md"
BINARY = os.environ.get("CYCLOTOME", str(ROOT / "target" / "release" / "cyclotome"))


def cyclotome(arguments: str, binary: str = BINARY) -> Any:
    """The JSON that a command prints."""
    command = [binary, *arguments.split(), "--json"]
    return json.loads(subprocess.run(command, check=True, stdout=subprocess.PIPE).stdout)


def table(head: Sequence[str], rows: Sequence[Sequence[object]]) -> str:
    lines = [head, ["---"] * len(head), *rows]
    return "\n".join("| " + " | ".join(str(cell) for cell in line) + " |" for line in lines)


def main(sections: Sequence[Callable[[], str]]) -> None:
    """Measures the sections named on the command line, or all, and rewrites each in the docs."""
    known = {section.__name__: section for section in sections}
    for name in sys.argv[1:] or known:
        if name not in known:
            sys.exit(f"no section {name}; there are {', '.join(known)}")
        text = known[name]()
        print(f"{text}\n", flush=True)
        with PAGE.open("r+") as page:
            fcntl.flock(page, fcntl.LOCK_EX)
            marks = f"(<!-- {name} -->\n).*?(<!-- end -->)"
            new, found = re.subn(marks, rf"\g<1>{text}\n\2", page.read(), flags=re.DOTALL)
            if found != 1:
                sys.exit(f"{PAGE} has no place for {name}")
            page.seek(0)
            page.write(new)
            page.truncate()

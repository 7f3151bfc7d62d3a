"""Elaborates the Amaranth and LiteX wrappers of the cores `x` in the current folder."""

import json
import sys
from pathlib import Path

from amaranth.back import rtlil
from migen.fhdl import verilog

sys.path.insert(0, "python")
manifest = json.loads(Path("manifest.json").read_text())

for side in ("encoder", "decoder"):
    name = f"X{side.capitalize()}"
    component = getattr(__import__("x_amaranth"), name)()
    texts = {f"amaranth_{side}.il": rtlil.convert(component, name=f"amaranth_{side}")}
    if manifest["options"]["litex"]:
        module = getattr(__import__("x_litex"), name)()
        ends = {*module.sink.flatten(), *module.source.flatten()}
        texts[f"litex_{side}.v"] = str(verilog.convert(module, ends, name=f"litex_{side}"))
    for file, text in texts.items():
        assert all(port in text for port in manifest[side]["ports"]), file
        Path(file).write_text(text)

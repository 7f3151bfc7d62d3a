"""Elaborates the Amaranth and LiteX wrappers of the cores `x` in the current folder."""

import json
import sys
from pathlib import Path

from amaranth import Module
from amaranth.back import rtlil
from amaranth.build import Clock, Pins, Resource
from amaranth.vendor import LatticePlatform, XilinxPlatform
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


class Board:
    """A board with a clock and no reset, as most are."""

    default_clk = "clk"
    resources = [Resource("clk", 0, Pins("A1", dir="i"), Clock(25e6))]
    connectors = []


class Ecp5(Board, LatticePlatform):
    device, package, speed = "LFE5U-85F", "BG381", "8"


class Artix(Board, XilinxPlatform):
    device, package, speed = "xc7a35t", "csg324", "1"


for platform in (Ecp5(toolchain="Trellis"), Artix(toolchain="Vivado")):
    top = Module()
    top.submodules += [
        getattr(__import__("x_amaranth"), name)() for name in ("XEncoder", "XDecoder")
    ]
    plan = platform.build(top, do_build=False)
    assert {"x_encoder.v", "x_decoder.v"} <= set(plan.files), plan.files
    design = plan.files.get("top.il") or plan.files["top.v"]
    assert ("starting" in design) != manifest["options"]["combinational"]

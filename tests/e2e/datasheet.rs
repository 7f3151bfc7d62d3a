//! What a datasheet states is true, and what it gives to paste compiles.

use cyclotome_tools::Tool;

use crate::common::*;

fn datasheet(arguments: &str) -> String {
    Folder::generated(arguments).read("datasheet.md")
}

#[test]
fn it_gives_rates_times_and_promises() {
    for (arguments, parts) in [
        (
            "g709 --clock-mhz 125",
            &["937.3 Mb/s", "| 1 Gb/s", "255 clocks (2.04 µs)", "scrambler"][..],
        ),
        ("hsiao-72-64 --combinational", &["exactly 2 wrong bits is always detected"]),
        ("rs:n=15,k=9 --correct 1", &["2 to 5 wrong symbols is always detected"]),
    ] {
        let text = datasheet(arguments);
        parts.iter().for_each(|part| assert!(text.contains(part), "`{part}` is not in:\n{text}"));
    }
    assert!(!datasheet("hsiao-72-64 --combinational").contains("power of x"));
    // Every word is within one error of a codeword, so nothing can be detected.
    assert!(!datasheet("bch:n=7,t=1").contains("always detected"));
}

#[test]
fn the_timing_diagram_shows_the_first_output_at_the_latency() {
    let folder = Folder::generated("rs:n=15,k=9 --lanes 2");
    let text = folder.read("datasheet.md");
    let row = |name: &str| {
        Vec::from_iter(text.lines().rfind(|line| line.starts_with(name)).unwrap().chars())
    };
    let column = row("m_axis_tdata").windows(2).position(|pair| pair == ['A', '0']).unwrap();
    let clock = String::from_iter(&row("clock")[column - 1..column + 3]);
    assert_eq!(clock.trim().parse(), Ok(folder.core().manifest().decoder.latency));
}

#[test]
fn the_instances_compile_as_pasted() {
    let verilator = or_skip!(tool(Tool::VERILATOR));
    for arguments in [
        "rs:n=15,k=9 --lanes 2 --erasures --variable-length --error-mask",
        "rs:n=15,k=9 --mode rs:n=15,k=11 --sideband 3 --bit-errors",
        "hsiao-72-64 --combinational",
    ] {
        let folder = Folder::generated(&format!("{arguments} --name fec"));
        let text = folder.read("datasheet.md");
        let pasted =
            Vec::from_iter(text.split("```").filter_map(|block| block.strip_prefix("verilog")));
        assert_eq!(pasted.len(), 2);
        folder.write(
            "top.v",
            format!(
                "`default_nettype none\nmodule top (input wire clk, input wire rst);{}endmodule\n",
                pasted.concat()
            ),
        );
        folder
            .run(verilator.command().args([
                "--lint-only",
                "--top-module",
                "top",
                "-f",
                "fec.f",
                "top.v",
            ]))
            .expect(0);
    }
}

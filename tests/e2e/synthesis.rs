//! Area does not creep, and what Yosys builds still behaves like the model.

use cyclotome_tools::Tool;

use crate::common::*;
use crate::simulators::{has_icarus, simulate};

/// Yosys's cells on the ECP5, of the encoder and the decoder, may not grow by more than a twentieth.
/// Lower these as cores shrink. The last figure is the decoder's block RAMs.
const BUDGETS: [(&str, [u64; 2], u64); 3] = [
    ("rs:n=63,k=55", [106, 574], 2),
    ("rs:n=255,k=239 --cut-through", [201, 936], 2),
    ("bch:n=255,t=4 --cut-through --output errors", [59, 310], 0),
];

#[test]
fn cells_stay_within_their_budget_and_no_block_ram_comes_or_goes() {
    or_skip!(tool(Tool::YOSYS));
    for (arguments, budgets, rams) in BUDGETS {
        let report = cyclotome(&format!("synth {arguments} --seeds 0 --json")).json();
        for (side, budget) in ["encoder", "decoder"].into_iter().zip(budgets) {
            let cells = report[side]["cells"].as_u64().unwrap();
            assert!(
                20 * cells <= 21 * budget && 2 * cells > budget,
                "{arguments}: the {side} has {cells} cells, and had {budget}"
            );
        }
        assert_eq!(
            [&report["encoder"]["rams"], &report["decoder"]["rams"]],
            [0, rams],
            "{arguments}"
        );
    }
}

#[test]
fn each_target_reports_what_it_can() {
    for (target, placer) in [("ecp5", Tool::NEXTPNR_ECP5), ("ice40", Tool::NEXTPNR_ICE40)] {
        or_skip!(tool(Tool::YOSYS).and(tool(placer)));
        let figures = &cyclotome(&format!(
            "synth bch:n=63,t=2 --lanes 2 --only decoder --target {target} --json"
        ))
        .json()["decoder"];
        let number = |key: &str| figures[key].as_f64().unwrap();
        assert!(
            (50.0..500.0).contains(&number("mhz"))
                && (number("mbps") - number("mhz") * 63.0 / 32.0).abs() < 1e-6
        );
        let cells = number("luts").max(number("flip_flops"));
        assert!((number("mbps_per_cell") * cells - number("mbps")).abs() < 1e-6);
        let path =
            ["logic_ns", "routing_ns"].map(|key| figures["critical_path"][key].as_f64().unwrap());
        assert!(((path[0] + path[1]) * number("mhz") - 1000.0).abs() < 20.0, "{figures:#}");
        assert!(
            ["syndrome", "solver", "chien", "buffer"]
                .iter()
                .all(|stage| figures["stages"][stage]["luts"].as_u64() > Some(5)),
            "{figures:#}"
        );
    }
    let printed = cyclotome("synth bch:n=63,t=2 --only encoder --target xc7").expect(0).stdout;
    assert!(
        printed.contains("area from Yosys alone")
            && printed.contains("lfsr")
            && !printed.contains("MHz"),
        "{printed}"
    );
}

/// In each of these a wire that is marked `keep` has a bit without logic.
#[test]
fn yosys_loses_no_logic_behind_a_kept_wire() {
    or_skip!(tool(Tool::YOSYS));
    let report = cyclotome("synth ccsds-223 --only encoder --seeds 0 --json").json();
    assert!(report["encoder"]["flip_flops"].as_u64() > Some(32 * 8), "{report:#}");
    cyclotome("synth secded-39-32 --lanes 39 --only decoder --seeds 0").expect(0);
}

#[test]
fn a_netlist_with_a_dropped_driver_gives_no_figures() {
    or_skip!(tool(Tool::YOSYS));
    // Some bits of this vector are only a register, which Yosys 0.71 cannot keep.
    let lfsr = "rtl/x_encoder_lfsr.v";
    let folder = Folder::generated("bch:n=255,t=8 --name x")
        .damage(lfsr, "wire [63:0] next;", "(* keep *) wire [63:0] next;")
        .damage(lfsr, "`ifdef YOSYS", "`ifdef NEVER");
    let ran = folder.cyclotome("synth . --only encoder --seeds 0");
    assert!(ran.status != 0 && ran.stderr.contains("Driver-driver conflict"), "{}", ran.stderr);
}

/// The iCE40's models include its block RAM, which those of the ECP5 leave empty.
#[test]
fn a_synthesised_netlist_passes_the_bench() {
    let yosys = or_skip!(tool(Tool::YOSYS));
    let folder = Folder::generated("rs:n=31,k=25 --name x --testbench");
    let mut script = "write_file cells.v +/ice40/cells_sim.v".to_owned();
    for unit in [&folder.core().manifest().encoder, &folder.core().manifest().decoder] {
        let (files, top) = (unit.files.join(" "), &unit.top);
        script += &format!(
            "; design -reset; read_verilog {files}; synth_ice40 -top {top}; write_verilog -noattr {top}_netlist.v"
        );
    }
    folder.run(yosys.command().args(["-q", "-p", &script])).expect(0);
    assert!(folder.read("x_decoder_netlist.v").contains("SB_RAM40_4K"));
    folder.write(
        "x.f",
        "+define+NO_ICE40_DEFAULT_ASSIGNMENTS\ncells.v\nx_encoder_netlist.v\nx_decoder_netlist.v\n",
    );
    or_skip!(simulate(&folder, "x_testbench", &["bench/x_testbench.v"])).passes();
}

#[test]
fn the_board_example_simulates_and_builds_to_a_bitstream() {
    or_skip!(tool(Tool::YOSYS).and(tool(Tool::NEXTPNR_ECP5)).and(test_tool("yowasp-ecppack")));
    let (build, make) = (Folder::for_make(), or_skip!(tool(Tool::system("make"))));
    let make = |target: &str| {
        let mut make = make.command();
        make.arg("-C").arg(root().join("examples/ulx3s")).arg(target).env("BUILD", build.path(""));
        run(make.env("CYCLOTOME", format!("{:?}", env!("CARGO_BIN_EXE_cyclotome"))), &[])
    };
    make("bitstream").expect(0);
    assert!(build.path("top.bit").metadata().unwrap().len() > 100_000);
    if has_icarus() {
        return make("sim").passes();
    }
    build.write("x.f", build.read("dvb.f"));
    or_skip!(simulate(&build, "top_bench", &["top_bench.v", "top.v", "bench/dvb_loopback.v"]))
        .passes();
}

#[test]
fn a_table_of_inverses_is_block_ram() {
    or_skip!(tool(Tool::YOSYS));
    for m in [8, 12] {
        let report =
            cyclotome(&format!("synth rs:n=40,k=36,m={m} --only decoder --seeds 0 --json")).json();
        assert!(report["decoder"]["stages"]["forney"]["rams"].as_u64() > Some(0), "{report:#}");
    }
}

//! What the vendors' tools need of the Verilog, checked without them.

use cyclotome_tools::Tool;

use crate::common::*;
use crate::generated::VARIED;
use crate::simulators::simulate;

/// The lines of `rtl/`, without their comments.
fn lines(folder: &Folder) -> Vec<String> {
    let text = String::from_utf8(files(&folder.path("rtl")).into_values().flatten().collect());
    text.unwrap().lines().map(|line| line.split("//").next().unwrap().trim().into()).collect()
}

#[test]
fn nothing_depends_on_initial_or_on_a_power_up_value() {
    for arguments in VARIED {
        for line in lines(&Folder::generated(arguments)) {
            let declared = line.starts_with("reg ") || line.starts_with("output reg ");
            assert!(!(line.contains("initial") || (declared && line.contains('='))), "{line}");
        }
    }
}

#[test]
fn every_memory_has_the_attributes_of_every_vendor() {
    let lines = lines(&Folder::generated("dvb --variable-length"));
    let memories = lines
        .windows(2)
        .filter(|pair| pair[1].starts_with("reg ") && pair[1].matches('[').count() == 2);
    let attributes: Vec<&String> = memories.map(|pair| &pair[0]).collect();
    let with = |text: &str| attributes.iter().filter(|line| line.contains(text)).count();
    assert_eq!([" ram_style = ", " ramstyle = "].map(with), [attributes.len(); 2]);
    // Only a RAM with a clock on its output has a `syn_ramstyle` that all tools know.
    assert_eq!(with(" syn_ramstyle = "), 2);
    assert_eq!(
        [" ramstyle = \"no_rw_check\"", " syn_ramstyle = \"no_rw_check\""].map(with),
        [2; 2]
    );
}

#[test]
fn ip_integrator_is_told_about_every_stream_port() {
    for arguments in ["dvb --variable-length --erasures", "secded-39-32 --lanes 39"] {
        let folder = Folder::generated(arguments);
        for unit in [&folder.core().manifest().encoder, &folder.core().manifest().decoder] {
            let text = folder.read(&format!("rtl/{}.v", unit.top));
            for (bus, signal) in unit.ports.keys().filter_map(|port| port.split_once("_t")) {
                let info = format!("axis:1.0 {bus} T{}\"", signal.to_uppercase());
                assert!(text.contains(&info), "{info}");
            }
            assert!(text.contains("ASSOCIATED_BUSIF s_axis:m_axis, ASSOCIATED_RESET rst"));
            assert!(text.contains("POLARITY ACTIVE_HIGH"));
        }
    }
}

#[test]
fn a_core_that_is_ready_or_valid_in_reset_fails() {
    or_skip!(tool(Tool::VERILATOR));
    for (file, signal) in [("decoder", "in_ready"), ("encoder", "out_valid")] {
        let folder = Folder::generated("rs:n=7,k=5 --name x");
        let folder =
            folder.damage(&format!("rtl/x_{file}.v"), &format!("{signal} && !rst"), signal);
        assert_eq!(cosim(200).run(&folder.core()).unwrap().mismatch.unwrap().stage, "reset");
    }
}

/// A user's file, which relies on implicit nets as the default allows.
const NEIGHBOUR: &str = "module mine (input wire a, output wire b);
    assign implicit = a;
    x_encoder u_encoder (.data_in({4{implicit}}), .data_out());
    assign b = implicit;
endmodule\n";

fn beside_a_neighbour(check: impl Fn(&Folder, bool, &[&str])) {
    let folder = Folder::generated("bch:n=7,t=1 --name x --combinational");
    let core = folder.core();
    let ours: Vec<&str> = core.manifest().encoder.files.iter().map(String::as_str).collect();
    for timescale in ["`timescale 1ps / 1ps\n", ""] {
        folder.write("mine.v", format!("{timescale}{NEIGHBOUR}"));
        for order in [[&["mine.v"], &ours[..]], [&ours[..], &["mine.v"]]] {
            check(&folder, !timescale.is_empty(), &order.concat());
        }
    }
}

#[test]
fn verilator_takes_the_cores_beside_files_with_a_timescale_and_without() {
    let verilator = or_skip!(tool(Tool::VERILATOR));
    beside_a_neighbour(|folder, _, files| {
        folder
            .run(verilator.command().args(["--lint-only", "-Wno-IMPLICIT"]).args(files))
            .expect(0);
    });
}

/// Like xsim, slang wants a timescale everywhere or nowhere.
#[test]
fn a_strict_tool_takes_them_too() {
    or_skip!(test_tool("python"));
    beside_a_neighbour(|folder, timed, files| {
        let mut slang = test_tool("python").unwrap();
        slang.arg(root().join("tests/python/slang_lint.py")).arg("-Wno-empty-output-connection");
        folder
            .run(slang.args((!timed).then_some("-DCYCLOTOME_NO_TIMESCALE")).args(files))
            .expect(0);
    });
}

#[test]
fn the_file_after_ours_keeps_its_own_unit_of_time() {
    let folder = Folder::generated("bch:n=7,t=1 --name x --combinational");
    folder.write("mine.v", "module mine; initial begin $printtimescale; $finish; end endmodule\n");
    assert!(!or_skip!(simulate(&folder, "mine", &["mine.v"])).expect(0).stdout.contains("1ns"));
}

#[test]
fn a_tkeep_that_does_not_count_bytes_is_pointed_out() {
    for (m, warned) in [(10, true), (8, false)] {
        let line =
            format!("generate rs:n=60,k=52,m={m} --lanes 4 --variable-length --byte-align -o .");
        let folder = Folder::new();
        for text in [folder.cyclotome(&line).expect(0).stdout, folder.read("datasheet.md")] {
            assert_eq!(text.contains("AXI4-Stream has a bit for each byte"), warned, "{text}");
        }
    }
}

/// Vivado takes a million bits in a variable, and Synplify 2,000 iterations in a loop.
#[test]
fn the_largest_cores_stay_within_the_limits_on_variables_and_loops() {
    for arguments in [
        "rs:n=65535,k=65279 --erasures",
        "rs:n=65535,k=65531 --interleave 64 --lanes 128",
        "rs:n=65535,k=65531 --variable-length --min-length 5",
        "bch:n=65535,t=2 --lanes 2048 --erasures --variable-length --msb-first",
        "bch:n=65535,t=3 --lanes 2048 --interleave 2",
        "bch:n=2047,t=2,extend=1 --combinational",
        "lomakov:l=3",
        "yekhanin-dumer:q=9,m=5,d=5,shorten=50000 --lanes 4",
    ] {
        let (folder, mut python) = (Folder::generated(arguments), or_skip!(test_tool("python")));
        python.arg(root().join("tests/python/vendor_limits.py"));
        let printed = folder.run(python.args(folder.core().manifest().files())).expect(0).stdout;
        let [bits, iterations] =
            [0, 1].map(|i| printed.split_whitespace().nth(i).unwrap().parse().unwrap());
        assert!(
            (100..=1_000_000).contains(&bits) && (1..2000).contains(&iterations),
            "{arguments}: {printed}"
        );
    }
    cyclotome("generate bch:n=65535,t=128 --lanes 2048 --correct 1 -o unwritten")
        .refuses(&["limit of 1000000"]);
}

#[test]
fn a_ram_in_banks_and_a_loop_in_blocks_still_match_the_model() {
    or_skip!(tool(Tool::VERILATOR));
    let banked = core("rs:n=20000,k=19998,m=16", |options| options.lanes = 8);
    assert!(banked.files().any(|(path, _)| path.ends_with("_bank.v")));
    let looped =
        core("bch:n=2047,t=1", |options| (options.lanes, options.msb_first) = (1025, true));
    assert!(looped.files().any(|(_, text)| text.contains("lane_block")));
    for core in [banked, looped] {
        assert!(cosim(24).run(&core).unwrap().passed(), "{core:?}");
    }
}

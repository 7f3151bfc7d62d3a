//! The wire format in hardware.

use cyclotome::{Conclusion, Prover};
use cyclotome_tools::Tool;

use crate::common::*;
use crate::generated::lint;

/// Between them, every adapter in each of its forms.
const CORES: [&str; 12] = [
    "rs:n=20,k=10,m=5,puncture=4,order=parity-first --lanes 3 --output codeword --error-mask --cut-through",
    "rs:n=21,k=15,m=5,order=reversed,systematic=0 --lanes 4 --interleave 2 --erasures",
    "bch:n=63,t=3,puncture=2 --lanes 5",
    "rs:n=31,k=25,puncture=3,parity_xor=0x12345678 --lanes 3 --variable-length",
    "rs:n=31,k=27,message_bits=3 --lanes 3 --cut-through",
    "rs:n=7,k=3,order=reversed,systematic=0,puncture=1 --combinational",
    "rs:n=14,k=10,extend=1 --correct 0 --erasures",
    "rs:n=40,k=36,m=9,message_bits=8,order=parity-first,bit_order=lsb --bus-bytes 3 --output codeword --erasures",
    "rs:n=40,k=36,m=10 --bus-bytes 4 --variable-length",
    "bch:k=64,t=3,bit_order=32107654 --bus-bytes 2 --variable-length --output codeword",
    "rs:n=15,k=9,order=parity-first --variable-length --lanes 4 --output codeword --cut-through",
    "rs:n=15,k=11,order=reversed --variable-length --lanes 3 --erasures --error-mask",
];

#[test]
fn every_adapter_cosimulates_and_lints_clean() {
    let verilator = or_skip!(tool(Tool::VERILATOR));
    for core in CORES.map(|arguments| Folder::generated(arguments).core()) {
        lint(&core, &verilator);
        let report = cosim(200).run(&core).unwrap();
        assert!(report.passed(), "{core:?}: {}", report.mismatch.unwrap());
        assert!(report.compared.syndromes > 0 && report.coverage.failures > 0, "{core:?}");
    }
}

#[test]
fn no_adapter_lets_an_x_through_and_the_self_test_passes() {
    or_skip!(tool(Tool::ICARUS));
    for arguments in CORES {
        cyclotome(&format!("cosim {arguments} --simulator icarus --frames 24")).expect(0);
        let (folder, sources) = (
            Folder::generated(&format!("{arguments} --name x")),
            ["bench/x_loopback.v", "bench/x_loopback_bench.v"],
        );
        or_skip!(crate::simulators::simulate(&folder, "x_loopback_bench", &sources)).passes();
    }
}

/// The vectors of the bench are what the ports must carry, so they are held against the command line.
#[test]
fn the_ports_carry_the_bytes_of_the_command_line() {
    for (name, bytes) in [("nand-512-t4", 8), ("rs:n=20,k=16,m=10,bit_order=lsb", 4)] {
        let folder = Folder::generated(&format!("{name} --bus-bytes {bytes} --cocotb"));
        let vectors: serde_json::Value =
            serde_json::from_str(&folder.read("cocotb/vectors.json")).unwrap();
        let beats = |way: &str, port: &str| {
            let text = vectors["encoder"][0][way][port].as_str().unwrap();
            Vec::from_iter(text.split(' ').map(|beat| u64::from_str_radix(beat, 16).unwrap()))
        };
        let flat = |beats: Vec<u64>| {
            Vec::from_iter(beats.iter().flat_map(|beat| beat.to_le_bytes().into_iter().take(bytes)))
        };
        let (message, mut word) =
            (flat(beats("inputs", "s_axis_tdata")), flat(beats("outputs", "m_axis_tdata")));
        word.truncate(
            beats("outputs", "m_axis_tkeep").iter().map(|keep| keep.count_ones() as usize).sum(),
        );
        assert_eq!(piped(&format!("encode {name} --binary"), message).expect(0).bytes, word);
        assert!(!folder.core().manifest().encoder.ports.contains_key("s_axis_tkeep"));
    }
}

#[test]
fn the_cocotb_bench_drives_a_bus_of_bytes() {
    or_skip!(tool(Tool::COCOTB).and(tool(Tool::ICARUS)));
    cyclotome("cosim rs:n=20,k=16,m=10 --bus-bytes 4 --variable-length --simulator cocotb-icarus --frames 24").expect(0);
}

#[test]
fn a_fault_in_an_adapter_is_found() {
    or_skip!(tool(Tool::VERILATOR));
    let folder = Folder::generated("rs:n=12,k=10,m=10 --bus-bytes 4 --name x");
    folder
        .damage("rtl/x_encoder_pack.v", "out_last ? 4'h7", "out_last ? 4'hf")
        .cyclotome("cosim .")
        .fails_with("m_axis_tkeep");
}

#[test]
fn a_punctured_code_is_rechecked_at_any_length() {
    let verilator = or_skip!(tool(Tool::VERILATOR));
    for arguments in
        ["bch:n=63,t=3,puncture=2,parity_xor=9 --lanes 3", "rs:n=15,k=7,puncture=2 --correct 2"]
    {
        let core = Folder::generated(&format!("{arguments} --variable-length")).core();
        lint(&core, &verilator);
        let report = cosim(400).run(&core).unwrap();
        assert!(report.passed() && report.coverage.failures > 0, "{core:?}: {:?}", report.mismatch);
    }
}

#[test]
fn the_proofs_reach_through_the_adapters() {
    or_skip!(tool(Tool::YOSYS));
    let claims = Prover::default()
        .run(&core("bch:n=7,t=1,order=parity-first", |options| options.lanes = 2))
        .unwrap();
    assert!(
        claims.iter().all(|claim| matches!(claim.outcome, Conclusion::Proved(_))),
        "{claims:#?}"
    );
    // The cutter of each core, and the swap on either side of the channel.
    assert_eq!(
        (claims.len(), claims.iter().filter(|claim| claim.property == "block").count()),
        (15, 4)
    );
}

#[test]
fn a_datasheet_shows_the_bytes_beside_the_beats() {
    let datasheet = |arguments: &str| Folder::generated(arguments).read("datasheet.md");
    assert!(datasheet("dvb --lanes 4").contains("| 0 to 3 | `01 02 03 04` | 0 | `04030201` |"));
    assert!(datasheet("nand-512-t8 --lanes 8").contains("| 0 | `aa` | 0 | `55` |"));
    assert!(datasheet("nand-512-t8 --bus-bytes 1").contains("| 0 | `aa` | 0 | `aa` |"));
}

#[test]
fn what_cannot_work_is_refused_with_the_reason() {
    for (arguments, reason) in [
        ("dvb,puncture=16", "0 to 15"),
        ("dvb,order=backwards", "parity-first or reversed"),
        ("dvb,bit_order=76543211", "once each"),
        ("dvb,systematic=0,order=parity-first", "to exchange"),
        ("chipkill-144-128,systematic=0", "no generator"),
        ("dvb,message_bits=7 --variable-length", "where the message"),
        ("dvb,systematic=0 --error-mask", "--output codeword"),
        ("dvb --bus-bytes 257", "1 to 256"),
        ("dvb --bus-bytes 2 --msb-first", "bit_order"),
        ("golay --bus-bytes 1 --variable-length", "fill the message's bytes"),
        ("rs:n=1000,k=566,m=12", "stops at t=128"),
    ] {
        cyclotome(&format!("generate {arguments} -o unwritten")).refuses(&[reason]);
    }
}

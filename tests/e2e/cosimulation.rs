//! Cosimulation passes on sound cores, and says what is wrong with damaged ones.

use cyclotome::{Code, Core};
use cyclotome_sim::internal::configurations;
use cyclotome_tools::Tool;

use crate::common::*;
use crate::generated::lint;

fn random_configurations(seed: u64, count: usize) {
    let verilator = or_skip!(tool(Tool::VERILATOR));
    for (name, options) in configurations(seed).take(count) {
        let core = Core::new(&name.parse::<Code>().unwrap(), &options).unwrap();
        lint(&core, &verilator);
        let report = cosim(200).run(&core).unwrap();
        assert!(report.passed(), "{core:?}: {}", report.mismatch.unwrap());
        assert_eq!((report.encoded, report.decoded), (200, 200));
    }
}

#[test]
fn a_random_configuration_of_each_family_passes_and_lints_clean() {
    random_configurations(1, 17);
}

#[test]
fn five_more_random_configurations_pass_and_lint_clean() {
    random_configurations(2, 5);
}

/// The overall parity symbols of a frame lie in several beats, or share one with other symbols.
#[test]
fn extended_codes_interleave() {
    let verilator = or_skip!(tool(Tool::VERILATOR));
    for arguments in [
        "rs:n=15,k=11,extend=1 --interleave 3 --lanes 2 --output codeword --erasures --bit-errors",
        "bch:n=15,t=2,extend=1 --interleave 5 --output codeword --cut-through --error-mask",
        "secded-39-32 --interleave 2 --lanes 7",
    ] {
        let core = Folder::generated(arguments).core();
        lint(&core, &verilator);
        assert!(cosim(200).run(&core).unwrap().passed(), "{arguments}");
    }
}

#[test]
fn a_decoder_without_a_clock_counts_the_bits_that_it_changes() {
    or_skip!(tool(Tool::VERILATOR));
    let folder =
        Folder::generated("rs:n=7,k=3,order=reversed --combinational --bit-errors --name x");
    folder.cyclotome("cosim .").expect(0);
    folder
        .damage("rtl/x_decoder_core.v", "{cleared, set}", "{set, cleared}")
        .cyclotome("cosim .")
        .fails_with("bit_errors");
}

const SMALL: &str = "rs:n=15,k=9 --name x";

#[test]
fn a_mismatch_names_the_first_stage_that_differs() {
    or_skip!(tool(Tool::VERILATOR));
    for (file, right, wrong, stage) in [
        ("decoder_syndrome", "syndromes <= next;", "syndromes <= next ^ 24'd64;", "syndromes"),
        ("decoder_solver", "pivot <= discrepancy;", "pivot <= pivot;", "locator"),
        ("decoder_forney", "gf_mul(gated, reciprocal)", "gated", "error values"),
        ("decoder_verdict_failure", "!= {", "> {", "verdict"),
        ("decoder_buffer", "staged_data ^ applied", "staged_data | applied", "output"),
        ("decoder_skid", "if (leaving)\n", "if (1'b1)\n", "handshake"),
        (
            "decoder_verdict",
            "assign readout = readout_after",
            "assign readout = 1'b0 & readout_after",
            "hang",
        ),
        ("encoder_lfsr", "next[3:0] ^ beat_data", "beat_data", "output"),
        ("decoder_chien", "endmodule", "", "build"),
    ] {
        let folder = Folder::generated(SMALL).damage(&format!("rtl/x_{file}.v"), right, wrong);
        let mismatch = cosim(200)
            .run(&folder.core())
            .unwrap()
            .mismatch
            .unwrap_or_else(|| panic!("{file} passed"));
        assert_eq!(mismatch.stage, stage, "{file}: {mismatch}");
    }
}

#[test]
fn a_damaged_folder_exits_1_with_the_frame_a_command_and_a_waveform() {
    or_skip!(tool(Tool::VERILATOR));
    let folder = Folder::generated(SMALL);
    assert!(folder.cyclotome("cosim .").expect(0).stdout.starts_with("PASS"));
    let folder = folder.damage("rtl/x_decoder_chien_step.v", " ^ ", " | ");
    let printed = folder.cyclotome("cosim . --frames 50").expect(1).stdout;
    let field = |name: &str| {
        printed
            .lines()
            .find_map(|line| line.trim().strip_prefix(name))
            .unwrap_or_else(|| panic!("{printed}"))
    };
    assert!(std::fs::read_to_string(field("waveform: ")).unwrap().contains("s_axis_tdata"));
    assert_eq!(folder.cyclotome(field("reproduce: cyclotome ")).expect(1).stdout, printed);

    // The frame alone shows the fault too.
    folder.write("frame.txt", field("frame ").split_once(": ").unwrap().1);
    folder.cyclotome("cosim . --input frame.txt").expect(1);
}

#[test]
fn stated_figures_are_held_against_those_observed() {
    or_skip!(tool(Tool::VERILATOR));
    for (right, wrong, complaint) in [
        ("\"latency\": 3", "\"latency\": 4", "latency is 3"),
        ("\"cycles_per_frame\": 15", "\"cycles_per_frame\": 16", "took 15 clocks"),
    ] {
        let folder = Folder::generated(SMALL).damage("manifest.json", right, wrong);
        assert!(
            cosim(20).run(&folder.core()).unwrap().mismatch.unwrap().detail.contains(complaint)
        );
    }
}

#[test]
fn a_register_that_misses_its_reset_is_caught() {
    or_skip!(tool(Tool::VERILATOR));
    let folder = Folder::generated(SMALL).damage("rtl/x_decoder_syndrome.v", "rst || last", "last");
    assert!(!cosim(200).run(&folder.core()).unwrap().passed());
}

#[test]
fn captured_frames_go_to_the_core_whose_length_they_have() {
    or_skip!(tool(Tool::VERILATOR));
    let folder = Folder::generated(SMALL);
    folder.write(
        "frames.txt",
        "1 2 3 4 5 6 7 8 9\n0 0 0 0 0 0 0 0 0 0 0 0 0 0 5\n0 0 0 0 0 0 0 0 0 0 0 0 0 0 0",
    );
    let report = &folder.cyclotome("cosim . --input frames.txt --json").json()["report"];
    assert_eq!((report["encoded"].as_u64(), report["decoded"].as_u64()), (Some(1), Some(2)));
    assert_eq!(report["coverage"]["weights"], serde_json::json!([1, 1, 0, 0]));
    folder.write("frames.txt", "\n1 2 3");
    folder.cyclotome("cosim . --input frames.txt").refuses(&["line 2", "found 3"]);
}

#[test]
fn a_missing_tool_is_named_with_its_remedy() {
    let folder = Folder::new();
    let bare = |line: &str| {
        folder.run(command(line).env_clear().env("CYCLOTOME_TOOLS", folder.path("none")))
    };
    bare("cosim dvb").refuses(&["verilator", "doctor --install"]);
    bare("synth dvb --seeds 0").refuses(&["yosys", "doctor --install"]);
    assert!(bare("doctor").expect(2).stdout.contains("missing"));
    bare("generate dvb -o out").expect(0);
}

//! The user's own Verilog, in place of generated cores.

use cyclotome_tools::Tool;

use crate::common::*;

const CODE: &str = "rs:n=15,k=9 --lanes 2";
const STROBES: &str = "bch:n=15,t=1 --rtl hamming_strobes.sv adapter.sv --decoder-top adapter";
const OURS: &str =
    "--rtl rtl/x_encoder.v rtl/x_decoder.v --encoder-top x_encoder --decoder-top x_decoder";

fn example() -> Folder {
    let folder = Folder::new();
    files(&root().join("examples/own_rtl"))
        .iter()
        .for_each(|(name, text)| folder.write(name, text));
    folder
}

fn unfollowed(report: &serde_json::Value) -> Vec<&str> {
    let all = report["report"]["conventions"].as_array().unwrap().iter();
    all.filter(|it| it["followed"] == false).map(|it| it["behaviour"].as_str().unwrap()).collect()
}

#[test]
fn our_own_cores_pass_as_anyones_with_their_pace_and_every_convention() {
    or_skip!(tool(Tool::VERILATOR));
    let folder = Folder::generated(&format!("{CODE} --name x --single-file"));
    let (report, core) =
        (folder.cyclotome(&format!("cosim {CODE} {OURS} --json")).json(), folder.core());
    let decoder = &report["report"]["measured"][0];
    assert_eq!(decoder["most_latency"], core.manifest().decoder.latency);
    assert_eq!(decoder["cycles_per_frame"], 8.0);
    assert_eq!(
        (report["report"]["conventions"].as_array().unwrap().len(), unfollowed(&report)),
        (10, vec![])
    );
}

#[test]
fn a_core_with_strobes_passes_and_what_is_only_our_convention_fails_nothing() {
    or_skip!(tool(Tool::VERILATOR));
    let (folder, flags) = (example(), "--no-backpressure --no-error-count");
    let report = folder.cyclotome(&format!("cosim {STROBES} {flags} --json")).json();
    assert_eq!(
        (&report["report"]["decoded"], &report["report"]["measured"][0]["least_latency"]),
        (&200.into(), &15.into())
    );
    assert!(unfollowed(&report).iter().any(|it| it.contains("early tlast")), "{report:#}");

    let suite = "code = 'bch:n=15,t=1'\nrtl = ['hamming_strobes.sv', 'adapter.sv']\ndecoder_top = 'adapter'\n";
    folder.write("suite.toml", format!("{suite}no_backpressure = true\nno_error_count = true\n"));
    assert!(folder.cyclotome("regress suite.toml").expect(0).stdout.contains("1 passed"));
}

#[test]
fn a_mismatch_is_shrunk_and_has_a_waveform() {
    or_skip!(tool(Tool::VERILATOR));
    let folder = example().damage(
        "hamming_strobes.sv",
        "(rotated == 4'b1001)",
        "(rotated == 4'b1001 && left != 4'd5)",
    );
    let ran = folder
        .cyclotome(&format!("cosim {STROBES} --no-backpressure --no-error-count --json"))
        .expect(1);
    let mismatch =
        &serde_json::from_str::<serde_json::Value>(&ran.stdout).unwrap()["report"]["mismatch"];
    assert_eq!(mismatch["symbols"], "0 0 0 0 0 0 1 0 0 0 0 0 0 0 0");
    assert!(
        std::fs::read_to_string(mismatch["waveform"].as_str().unwrap())
            .unwrap()
            .contains("rotated")
    );
}

#[test]
fn ports_and_files_that_do_not_fit_are_named() {
    or_skip!(tool(Tool::VERILATOR));
    let folder = example();
    folder.cyclotome(&format!("cosim {STROBES}")).refuses(&[
        "`m_axis_tready` of width 1 is missing",
        "--no-backpressure",
        "`m_axis_tuser` has width 1, and must have 2",
    ]);
    for (top, reason) in [
        ("hamming_strobes", "nothing drives its input `reset_n`"),
        ("absent", "absent"),
        ("'a;b'", "not the name of a module"),
    ] {
        folder
            .cyclotome(&format!("cosim bch:n=15,t=1 --rtl hamming_strobes.sv --decoder-top {top}"))
            .refuses(&[reason]);
    }
    folder.cyclotome("cosim golay --rtl adapter.sv").refuses(&["--decoder-top"]);
    folder.cyclotome("cosim golay --rtl lost.v --decoder-top x").refuses(&["lost.v"]);
    folder
        .damage("adapter.sv", "logic first;", "logic first")
        .cyclotome(&format!("cosim {STROBES}"))
        .refuses(&["adapter.sv:"]);
}

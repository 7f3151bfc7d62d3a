//! The proofs hold on sound cores, and each fails on a bug planted for it.

use cyclotome_tools::Tool;

use crate::common::*;

/// The claims with this outcome, as `core property`.
fn claims(folder: &Folder, core: &str, outcome: &str) -> Vec<String> {
    let only = if core == "both" { String::new() } else { format!("--only {core}") };
    let ran = folder.cyclotome(&format!("prove . --json {only}"));
    let report: serde_json::Value =
        serde_json::from_str(&ran.stdout).unwrap_or_else(|_| panic!("{}", ran.stderr));
    assert_eq!(ran.status, i32::from(report["passed"] != true));
    let chosen =
        report["claims"].as_array().unwrap().iter().filter(|claim| claim["outcome"] == outcome);
    chosen
        .map(|claim| {
            format!("{} {}", claim["core"].as_str().unwrap(), claim["property"].as_str().unwrap())
        })
        .collect()
}

#[test]
fn every_claim_that_applies_is_proved() {
    or_skip!(tool(Tool::YOSYS));
    for (arguments, proved) in [
        ("bch:n=7,t=1 --lanes 2", 7),
        ("bch:n=12,t=2 --lanes 12 --output codeword", 7),
        ("rs:n=15,k=11 --cut-through", 6),
        ("bch:n=7,t=1 --cut-through --output errors", 7),
        ("bch:n=63,t=2 --solver bm --cut-through", 7),
        ("bch:n=7,t=1 --output errors --max-latency 18", 7),
        ("rs:n=40,k=32,m=8 --lanes 8", 6),
        ("rs:n=31,k=15 --cut-through", 6),
        ("rs:n=40,k=38,m=8 --cut-through --target ecp5", 6),
        ("rs:n=15,k=9 --lanes 4 --interleave 2", 6),
        ("rs:n=7,k=3 --variable-length", 6),
        ("rs:n=15,k=11 --mode rs:n=13,k=11 --cut-through --sideband 2", 10),
        ("rs:n=4,k=2,q=5 --combinational --msb-first", 1),
    ] {
        let folder = Folder::generated(arguments);
        let report = folder.cyclotome("prove . --json").json();
        assert_eq!(
            report["claims"]
                .as_array()
                .unwrap()
                .iter()
                .filter(|claim| claim["outcome"] == "proved")
                .count(),
            proved,
            "{arguments}: {report:#}"
        );
    }
}

#[test]
#[ignore = "takes minutes; `make long` runs it"]
fn a_decoder_whose_lanes_share_forney_is_proved() {
    or_skip!(tool(Tool::YOSYS));
    let folder = Folder::generated("rs:n=189,k=175 --lanes 25 --cut-through --target ecp5");
    assert!(folder.core().files().any(|file| file.0.ends_with("_picker.v")));
    assert_eq!(claims(&folder, "decoder", "proved").len(), 3);
}

#[test]
fn each_proof_fails_on_a_planted_bug() {
    or_skip!(tool(Tool::YOSYS));
    for (file, right, wrong, claim) in [
        ("decoder_skid", "if (leaving)\n", "if (1'b1)\n", "decoder holds"),
        ("encoder_skid", "out_valid <= !leaving || ", "out_valid <= ", "encoder holds"),
        (
            "decoder_buffer",
            "result_last <= fetched_last",
            "result_last <= at_last",
            "decoder framed",
        ),
        (
            "encoder_codeword",
            "result_last <= beat_last",
            "result_last <= beat_message_last",
            "encoder framed",
        ),
        ("decoder_ring", "(room && !(reserve", "(room || !(reserve", "decoder bounded"),
        (
            "encoder_skid",
            "in_ready <= leaving || (in_ready && !in_valid)",
            "in_ready <= 1'b1",
            "encoder bounded",
        ),
        ("decoder_chien_step", " ^ ", " | ", "both decodes"),
    ] {
        let folder = Folder::generated("bch:n=7,t=1 --lanes 2 --name x").damage(
            &format!("rtl/x_{file}.v"),
            right,
            wrong,
        );
        assert!(
            claims(&folder, claim.split(' ').next().unwrap(), "failed").contains(&claim.to_owned()),
            "{claim}"
        );
    }
}

#[test]
fn the_proofs_of_a_decoder_in_lockstep_fail_on_planted_bugs() {
    or_skip!(tool(Tool::YOSYS));
    for (file, right, wrong, claim) in [
        ("_lockstep_reader", "result_last <= fetched_last", "result_last <= ending", "framed"),
        ("_buffer", "(reading),\n        .place", "(result_valid),\n        .place", "bounded"),
        ("_chien", "always @(posedge clk) if (enable)", "always @(posedge clk)", "framed"),
        ("", "result_valid && !resetting", "result_valid", "framed"),
    ] {
        let folder = Folder::generated("bch:n=7,t=1 --cut-through --name x");
        let folder = folder.damage(&format!("rtl/x_decoder{file}.v"), right, wrong);
        assert!(
            claims(&folder, "decoder", "failed").contains(&format!("decoder {claim}")),
            "{wrong}"
        );
    }
}

#[test]
fn a_solver_that_gets_interleaved_codewords_out_of_turn_fails_the_proof() {
    or_skip!(tool(Tool::YOSYS));
    let folder = Folder::generated("rs:n=15,k=9 --lanes 4 --interleave 2 --name x");
    let folder =
        folder.damage("rtl/x_decoder_scheduler.v", "turn_over && left[1]", "turn_over && left[0]");
    assert_eq!(claims(&folder, "decoder", "failed"), ["decoder bounded"]);
}

#[test]
fn the_proofs_for_frames_that_vary_fail_on_planted_bugs() {
    or_skip!(tool(Tool::YOSYS));
    let [lengths, modes] = ["rs:n=7,k=3 --variable-length", "rs:n=15,k=11 --mode rs:n=13,k=11"];
    for (arguments, file, right, wrong, claim) in [
        (lengths, "encoder_length_finder", "left <= LANES", "left < LANES", "encoder framed"),
        (lengths, "decoder_length_counter", "ahead >= length", "ahead > length", "decoder bounded"),
        (modes, "encoder_frame_order", "!(entering && last_place)", "1'b1", "encoder ordered"),
    ] {
        let folder = Folder::generated(&format!("{arguments} --name x"));
        let folder = folder.damage(&format!("rtl/x_{file}.v"), right, wrong);
        assert!(claims(&folder, &file[..7], "failed").contains(&claim.to_owned()), "{wrong}");
    }
}

#[test]
fn frames_that_take_too_long_to_follow_leave_the_other_claims() {
    let yosys = or_skip!(tool(Tool::YOSYS));
    let folder = Folder::new();
    let stuck = format!("grep -q in_key wrapper.v && sleep 600; exec {:?} \"$@\"", yosys.path);
    let mut prove = command("prove rs:n=7,k=3 --variable-length --only encoder --timeout 15");
    let ran = folder.run(prove.env("CYCLOTOME_YOSYS", folder.script("stuck", &stuck))).expect(0);
    assert_eq!(ran.stdout.lines().filter(|line| line.starts_with("proved")).count(), 2);
    assert!(ran.stdout.contains("took more than 15 s"), "{}", ran.stdout);
}

#[test]
fn the_encoder_by_interpolation_is_proved() {
    or_skip!(tool(Tool::YOSYS));
    let folder = Folder::generated("rs:n=64,k=48,m=8 --lanes 16 --correct 0");
    assert!(folder.core().files().any(|file| file.0.ends_with("_interpolator.v")));
    assert_eq!(claims(&folder, "encoder", "proved").len(), 3);
}

#[test]
fn a_core_that_never_answers_does_not_pass_vacuously() {
    or_skip!(tool(Tool::YOSYS));
    let folder = Folder::generated("bch:n=7,t=1 --lanes 2 --name x").damage(
        "rtl/x_decoder_verdict.v",
        "assign readout = ",
        "assign readout = 1'b0 & ",
    );
    assert!(claims(&folder, "both", "proved").iter().all(|claim| claim.starts_with("encoder")));
}

#[test]
fn what_the_solver_cannot_see_is_checked_too() {
    or_skip!(tool(Tool::YOSYS));
    for (file, right, wrong, claim) in [
        ("ram_bank", "LAST = (1 << ADDRESS) - 1", "LAST = 1", "bounded"),
        (
            "ram_bank",
            "MLAB\" *)\n            reg [WIDTH-1:0] words [0:LAST]",
            "MLAB\" *) reg [WIDTH-1:0] words [1:LAST+1]",
            "bounded",
        ),
        ("ram", "(write_address[LOW-1:0])", "(write_address[LOW-1:0] >> 1)", "bounded"),
        ("ram", ".write(writing[bank])", ".write(1'b1)", "bounded"),
        ("ring", ".step(errors_store)", ".step(1'b0)", "bounded"),
        ("skid", "posedge clk", "negedge clk", "holds"),
        ("skid", "out_valid <= 1'b0", "out_valid <= 1'bx", "bounded"),
    ] {
        let folder = Folder::generated("bch:n=7,t=1 --lanes 2 --name x");
        let folder = folder.damage(&format!("rtl/x_decoder_{file}.v"), right, wrong);
        assert!(
            claims(&folder, "decoder", "failed").contains(&format!("decoder {claim}")),
            "{wrong}"
        );
    }
}

//! Several codes in one pair of cores, the sideband, and the counts of bits.

use cyclotome::{Code, Core, Decoder};
use cyclotome_tools::Tool;

use crate::common::*;
use crate::generated::lint;

const THREE: &str = "rs:n=15,k=9 --mode rs:n=12,k=9 --mode rs:n=15,k=11,parity_xor=0x1f";

/// Between them, each kind of solver behind a shared engine, and engines side by side.
const CORES: [(&str, usize); 4] = [
    (
        "bch:n=255,t=3 --mode bch:n=200,t=2,m=8,parity_xor=0x55 --mode bch:n=100,t=2 --cut-through --sideband 33",
        2,
    ),
    (
        "rs:n=63,k=57 --mode rs:n=40,k=35,m=6,puncture=2 --mode rs:n=63,k=61 --lanes 2 --erasures --bit-errors",
        1,
    ),
    ("rs:n=15,k=9 --mode rs:n=7,k=4,m=4 --lanes 7 --output codeword --cut-through --msb-first", 1),
    (
        "bch:k=64,t=3 --mode bch:k=48,t=2,m=7 --mode bch:k=32,t=1,extend=1 --bus-bytes 2 --bit-errors",
        2,
    ),
];

fn decoders(core: &Core) -> usize {
    let is_engine = |path: &&String| {
        path.trim_end_matches(|c: char| !c.is_alphabetic() || c == 'v').ends_with("engine")
    };
    core.manifest().decoder.files.iter().filter(is_engine).count()
}

#[test]
fn every_pair_of_modes_cosimulates_and_lints_clean() {
    let verilator = or_skip!(tool(Tool::VERILATOR));
    for (arguments, engines) in CORES {
        let core = Folder::generated(arguments).core();
        lint(&core, &verilator);
        let report = cosim(400).run(&core).unwrap();
        assert!(report.passed(), "{core:?}: {}", report.mismatch.unwrap());
        let (coverage, modes) = (report.coverage, core.manifest().modes.len());
        assert_eq!((coverage.mode_pairs.len(), decoders(&core)), (modes, engines), "{core:?}");
        assert!(coverage.mode_pairs.concat().iter().all(|&count| count > 0), "{core:?}");
        assert!(
            coverage.unknown_modes != Some(0) && coverage.resets > 0 && coverage.stalls > 0,
            "{core:?}"
        );
    }
}

#[test]
fn the_benches_drive_modes_and_tags_and_see_no_x() {
    or_skip!(tool(Tool::COCOTB).and(tool(Tool::ICARUS)));
    for (arguments, _) in CORES {
        cyclotome(&format!("cosim {arguments} --simulator icarus --frames 24")).expect(0);
    }
    cyclotome(&format!("cosim {THREE} --sideband 4 --simulator cocotb-icarus --frames 24"))
        .expect(0);
    let sources = ["bench/x_loopback.v", "bench/x_loopback_bench.v"];
    or_skip!(crate::simulators::simulate(
        &Folder::generated(&format!("{THREE} --name x")),
        "x_loopback_bench",
        &sources
    ))
    .passes();
}

#[test]
fn a_switch_whose_queue_is_full_holds_the_input_off() {
    or_skip!(tool(Tool::VERILATOR));
    let folder = Folder::generated("rs:n=15,k=9 --sideband 4 --name x");
    folder.cyclotome("cosim . --frames 600").expect(0);
    let folder = folder.damage("rtl/x_decoder_frame_order.v", "!(entering && last_place)", "1'b1");
    folder.cyclotome("cosim . --frames 600").expect(1);
}

#[test]
fn every_engine_is_compared_inside() {
    or_skip!(tool(Tool::VERILATOR));
    let arguments = "rs:n=15,k=9 --mode rs:n=12,k=8 --mode rs:n=15,k=11,first=0 --name x";
    let report = cosim(60).run(&Folder::generated(arguments).core()).unwrap();
    assert!(report.passed() && !report.ports_only && report.compared.locators > 0);
    for (file, right, wrong, stage) in [
        ("engine0_forney", "gf_mul(gated, reciprocal)", "gated", "error values"),
        ("engine1_syndrome_step", " ^ ", " | ", "syndromes"),
    ] {
        let folder =
            Folder::generated(arguments).damage(&format!("rtl/x_decoder_{file}.v"), right, wrong);
        assert_eq!(cosim(60).run(&folder.core()).unwrap().mismatch.unwrap().stage, stage);
    }
}

#[test]
fn faults_in_the_switch_and_in_the_counts_are_found() {
    or_skip!(tool(Tool::VERILATOR));
    for (file, right, wrong, port) in [
        ("decoder", "result_mode >= ", "result_mode > ", ": @3 "),
        (
            "decoder_engine0_verdict_bit_errors",
            "= {cleared, set}",
            "= {set, cleared}",
            "m_axis_bit_errors",
        ),
    ] {
        let folder = Folder::generated(&format!("{THREE} --bit-errors --name x")).damage(
            &format!("rtl/x_{file}.v"),
            right,
            wrong,
        );
        folder.cyclotome("cosim .").fails_with(port);
    }
}

#[test]
fn a_group_of_presets_is_its_modes_in_their_order() {
    let folder = Folder::generated("nand-512 --lanes 8");
    let core = folder.core();
    let modes = Vec::from_iter(
        core.manifest().modes.iter().map(|mode| (mode.code.t, mode.decoder.cycles_per_frame)),
    );
    assert_eq!(modes, [(4, 519), (8, 525), (16, 538)]);
    assert_eq!(
        (&core.manifest().decoder.top[..], core.manifest().decoder.ports["s_axis_mode"]),
        ("nand_512_decoder", 2)
    );
    assert!(
        folder.read("datasheet.md").contains("| 2 | `nand-512-t16` | 4304 | 4096 | 16 | 538 |")
    );
    assert_eq!(Folder::generated("dvb-s2 --lanes 8").core().manifest().modes.len(), 21);
}

#[test]
fn the_model_takes_a_mode_for_each_frame() {
    let codes = "rs:n=7,k=3 --mode rs:n=6,k=4";
    let alone =
        |code: &str, message: &str| piped(&format!("encode {code}"), message).expect(0).stdout;
    let words =
        piped(&format!("encode {codes}"), "1 2 3\n\n@1 4 5 6 7 # a comment\n").expect(0).stdout;
    assert_eq!(
        words,
        format!("@0 {}@1 {}", alone("rs:n=7,k=3", "1 2 3"), alone("rs:n=6,k=4", "4 5 6 7"))
    );
    let decoded = piped(&format!("decode {codes} --bit-errors"), words.replace("@1 4", "@1 3"))
        .expect(0)
        .stdout;
    assert_eq!(
        decoded,
        "@0 1 2 3 # corrected 0, bits set 0, cleared 0\n@1 4 5 6 7 # corrected 1, bits set 1, cleared 2\n"
    );

    let (codes, bytes) =
        ("dvb --mode rs:n=20,k=10,m=8 --binary --sequence 1,0", vec![7; 10 + 188 + 10]);
    let coded = piped(&format!("encode {codes}"), bytes.clone()).expect(0).bytes;
    assert_eq!(coded.len(), 20 + 204 + 20);
    assert_eq!(piped(&format!("decode {codes}"), coded).expect(0).bytes, bytes);
}

#[test]
fn captured_frames_are_replayed_in_their_modes() {
    or_skip!(tool(Tool::VERILATOR));
    let words =
        piped(&format!("encode {THREE}"), "@1 1 2 3 4 5 6 7 8 9\n@2 1 2 3 4 5 6 7 8 9 a b\n")
            .expect(0)
            .stdout;
    let report = piped(&format!("cosim {THREE} --input - --json"), words.replace("@2 1", "@2 0"))
        .expect(0)
        .json();
    assert_eq!(report["report"]["coverage"]["weights"], serde_json::json!([1, 1, 0, 0]));
    assert_eq!(report["report"]["coverage"]["mode_pairs"][1][2], 1);
}

#[test]
fn the_model_counts_the_bits_in_each_direction() {
    let code: Code = "dvb".parse().unwrap();
    let mut word = code.encode(&[0x0f; 188]).unwrap();
    (word[0], word[9]) = (0x00, 0x1f);
    assert_eq!(Decoder::new(&code).unwrap().decode(&word).unwrap().bit_errors(&word), (4, 1));
}

#[test]
fn what_cannot_work_is_refused_with_the_reason() {
    let many = " --mode dvb-s2".repeat(4);
    for (arguments, reason) in [
        ("dvb --mode kr4", "same symbols"),
        ("dvb --mode rs:n=9", "`k` or `t`"),
        ("dvb --mode rs:n=9,k=5,m=8 --lanes 16", "mode 1: --lanes 16"),
        ("dvb --sideband 257", "at most 256"),
        ("golay --sideband 1 --combinational", "clocked"),
        ("rs:n=4,k=2,q=5 --bit-errors", "power of 2"),
        (&format!("golay{many}"), "limit of 64"),
    ] {
        cyclotome(&format!("generate {arguments} -o unwritten")).refuses(&[reason]);
    }
    cyclotome("info dvb-s2").refuses(&["group of presets"]);
    piped("encode rs:n=7,k=3 --mode rs:n=6,k=4", "@2 1 2 3").refuses(&["line 1", "no mode `2`"]);
    piped("encode rs:n=7,k=3 --mode rs:n=6,k=4", "@1 1 2 3").refuses(&[
        "line 1",
        "expected 4 symbols",
        "mode 1",
    ]);
}

//! Codes by their generator or their matrix, and bursts.

use cyclotome::{Analysis, Conclusion, Decoder, DecoderOptions, Need, Prover, Symbol, Synthesis};
use cyclotome_tools::Tool;

use crate::common::*;
use crate::generated::lint;

#[test]
fn info_gives_the_distance_as_shortened_and_the_longest_burst() {
    for (name, distance, t, burst, decoder) in [
        ("mode-s", 6, 2, 8, "table"),
        ("firecode", 4, 1, 11, "each column"),
        ("rds", 3, 1, 5, "BCH"),
        ("hdmi-header", 4, 1, 2, "BCH"),
        ("hsiao-72-64", 4, 1, 1, "each column"),
        ("polynomial:n=40,generator=0x13", 2, 0, 0, "detection only"),
    ] {
        let info = cyclotome(&format!("info {name} --json")).json();
        assert_eq!(
            ["exact_distance", "t", "longest_burst"].map(|key| &info[key]),
            [distance, t, burst],
            "{name}"
        );
        assert!(info["decoder"].as_str().unwrap().contains(decoder), "{info}");
    }
    let generator = code("dvb")
        .generator()
        .unwrap()
        .into_iter()
        .fold("0x".to_owned(), |all, c| format!("{all}{c:02x}"));
    let info =
        cyclotome(&format!("info polynomial:q=256,n=204,generator={generator} --json")).json();
    assert!(
        info["t"] == 8
            && info["distance"] == 17
            && info["decoder"].as_str().unwrap().contains("16 syndromes")
    );
    let info = cyclotome("info lomakov:l=4 --json").json();
    assert_eq!([&info["t"], &info["model_t"]], [2, 4]);
}

#[test]
fn what_is_wrong_with_a_matrix_or_a_burst_is_named() {
    for (line, parts) in [
        ("info linear:k=4,checks=7,0,13", &["mask 1", "zero"][..]),
        ("info linear:k=4,checks=7,0x1b", &["mask 1", "0x1b", "wider than k=4"]),
        ("info linear:k=4,checks=7,11,7", &["mask 2", "repeats mask 0"]),
        ("info polynomial:n=20,generator=0x12", &["constant term"]),
        ("info rds --burst 6", &["1 to 5"]),
        ("info firecode --burst 12", &["1 to 11"]),
        ("info rds --burst 5 --erasures", &["takes the place"]),
        ("generate rds,extend=1 --burst 2 -o unwritten", &["generator polynomial"]),
        ("generate lomakov:l=4 --correct 4 -o unwritten", &["model only"]),
        ("generate mode-s --variable-length -o unwritten", &["needs a cyclic code"]),
    ] {
        cyclotome(line).refuses(parts);
    }
}

#[test]
fn every_burst_of_rds_is_corrected_at_every_position_and_none_wraps() {
    or_skip!(tool(Tool::VERILATOR));
    let (code, mut options) = (code("rds,parity_xor=0x198"), DecoderOptions::default());
    options.burst = Some(5);
    let (decoder, sent) = (
        Decoder::with_options(&code, &options).unwrap(),
        code.encode(&[1, 0, 0, 1].repeat(4)).unwrap(),
    );
    let (mut frames, mut bursts) = (Vec::new(), 0);
    for (first, pattern) in
        (0..26).flat_map(|first| (1..32usize).step_by(2).map(move |pattern| (first, pattern)))
    {
        let mut word = sent.clone();
        (0..5).for_each(|i| word[(first + i) % 26] ^= (pattern >> i & 1) as Symbol);
        let (decoded, wraps) =
            (decoder.decode(&word).unwrap(), first + pattern.ilog2() as usize >= 26);
        assert_eq!(decoded.codeword() == sent, !wraps, "{pattern:#b} from {first}");
        bursts += usize::from(!wraps);
        frames.push(word);
    }
    // Of all other syndromes, none is taken for a burst.
    let syndromes = (0..1024)
        .map(|s: usize| Vec::from_iter((0..26).map(|i| sent[i] ^ (s >> (25 - i) & 1) as Symbol)));
    assert_eq!(
        syndromes.clone().filter(|word| !decoder.decode(word).unwrap().failed()).count(),
        bursts + 1
    );
    frames.extend(syndromes);
    for lanes in [1, 8, 26] {
        replay(
            &core("rds,parity_xor=0x198", |it| (it.lanes, it.decoding) = (lanes, options.clone())),
            frames.clone(),
        );
    }
}

#[test]
fn the_decoders_of_matrices_and_of_traces_cosimulate_and_lint_clean() {
    let verilator = or_skip!(tool(Tool::VERILATOR));
    for arguments in [
        "mode-s --lanes 3 --interleave 2",
        "firecode --burst 11 --lanes 64",
        "rds --burst 4 --lanes 3 --interleave 2",
        "roth-zeh:q=9,n=41,d=5",
    ] {
        let core = Folder::generated(arguments).core();
        lint(&core, &verilator);
        assert!(cosim(200).run(&core).unwrap().passed(), "{arguments}");
    }
}

#[test]
fn memory_words_are_proved_for_all_data_and_a_wrong_column_is_found() {
    or_skip!(tool(Tool::YOSYS));
    let outcomes = |folder: Folder| {
        let claims = Prover::default()
            .run(&folder.core())
            .unwrap()
            .into_iter()
            .filter(|claim| claim.core == "both");
        Vec::from_iter(
            claims.map(|claim| (claim.property, matches!(claim.outcome, Conclusion::Proved(_)))),
        )
    };
    for arguments in [
        "hsiao-72-64 --combinational",
        "secded-72-64 --lanes 72",
        "hsiao:k=8 --lanes 5 --msb-first",
    ] {
        assert_eq!(
            outcomes(Folder::generated(arguments)),
            [("decodes", true), ("detects", true)],
            "{arguments}"
        );
    }
    assert_eq!(outcomes(Folder::generated("rds --burst 5 --lanes 13")), [("decodes", true)]);
    let damaged = |right, wrong| {
        outcomes(Folder::generated("hsiao-39-32 --combinational --name x").damage(
            "rtl/x_decoder.v",
            right,
            wrong,
        ))
    };
    assert_eq!(damaged("[3'b000]", "[3'b001]")[0], ("decodes", false));
    assert_eq!(
        damaged("|syndromes && !located", "^syndromes && !located"),
        [("decodes", true), ("detects", false)]
    );
    assert_eq!(damaged("data_in[31:0] ^ ", "data_in[31:0] | ")[0], ("decodes", false));
}

#[test]
fn hsiao_decoders_are_smaller_than_opentitans() {
    or_skip!(tool(Tool::YOSYS));
    let mut synthesis = Synthesis::default();
    synthesis.seeds = 0;
    for (name, theirs) in [("hsiao-39-32", 139), ("hsiao-72-64", 247)] {
        let luts = synthesis
            .decoder(&core(name, |options| options.combinational = true))
            .unwrap()
            .area
            .luts;
        assert!(luts < theirs, "{name}: {luts}");
    }
}

/// The inner codewords of these differ in weight, which leaves them without hardware.
#[test]
fn a_code_with_hardware_is_as_good_as_each_roth_zeh_code_without() {
    let cases = [
        (16, 5, &[17, 91, 241, 257][..]),
        (9, 4, &[13, 41, 73, 91]),
        (25, 3, &[13, 31, 313]),
        (25, 12, &[13, 31, 313]),
    ];
    for (q, ell, n, d) in cases.into_iter().flat_map(|(q, ell, lengths)| {
        lengths.iter().flat_map(move |&n| [5, 7].map(|d| (q, ell, n, d)))
    }) {
        let code = code(&format!("roth-zeh:q={q},n={n},d={d},ell={ell}"));
        assert!(cyclotome::Core::new(&code, &Default::default()).is_err(), "{code}");
        let mut need = Need::new(4 * code.k(), d / 2);
        need.symbol_bits = 4;
        // `search` knows only symbols of whole bits, so the others are held against a BCH code.
        let rival = match q {
            16 => need.search().unwrap()[0].check_bits / 4,
            _ => Analysis::new(&Decoder::new(&code).unwrap()).redundancy().bch,
        };
        assert!(rival <= code.n() - code.k(), "{code}: {rival}");
    }
}

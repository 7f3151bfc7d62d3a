//! The commands that need no external tool.

use serde_json::json;

use crate::common::*;

#[test]
fn info_has_the_keys_that_scripts_rely_on() {
    let info = cyclotome("info cyclic:n=17,zeros=1 --json --exact --redundancy").json();
    assert_eq!(
        ["q", "n", "k", "t", "distance", "exact_distance"].map(|key| &info[key]),
        [2, 17, 9, 2, 5, 5]
    );
    assert_eq!(
        (&info["symbol_poly"], info["generator"].as_array().unwrap().len()),
        (&json!(null), 9)
    );
    let bounds = ["bch", "hartmann_tzeng", "roos", "rational", "locator", "shift"]
        .map(|name| &info["bounds"][name]);
    assert_eq!(bounds.map(|bound| &bound["value"]), [4, 5, 5, 5, 5, 5]);
    assert!(
        bounds.iter().all(|bound| bound["certificate"].is_object() && bound["complete"] == true)
    );
    assert_eq!(
        ["checks", "hamming", "gilbert_varshamov"].map(|key| &info["redundancy"][key]),
        [8, 8, 10]
    );

    let info = cyclotome("info chipkill-144-128 --json").json();
    assert_eq!(
        (&info["generator"], &info["symbol_poly"], &info["distance"]),
        (&json!(null), &json!(0x13), &json!(4))
    );
}

#[test]
fn info_draws_the_weights_in_the_gaps() {
    let printed = cyclotome("info cyclic:n=17,zeros=1").expect(0).stdout;
    let row = |name: &str| {
        printed
            .lines()
            .find_map(|line| line.trim().strip_prefix(name))
            .unwrap()
            .split_whitespace()
            .collect::<Vec<_>>()
    };
    let (zeros, weights) = (row("zero "), row("weight "));
    assert!(
        zeros.contains(&".")
            && zeros.iter().zip(weights).all(|(&zero, weight)| zero == "#" || weight == "0"),
        "{printed}"
    );
    assert!(printed.contains(".##.#...##...#.##"));
}

#[test]
fn past_the_table_limit_info_and_generate_say_what_is_decoded_and_why() {
    for line in ["info lomakov:l=4", "generate lomakov:l=4 -o ."] {
        let printed = Folder::new().cyclotome(line).expect(0).stdout;
        assert!(
            printed.contains("distance 10 allows t=4, but t=2 is decoded")
                && printed.contains("limit of 65536"),
            "{printed}"
        );
    }
    let printed = cyclotome("info lomakov:l=7").expect(0).stdout;
    assert!(
        printed.contains("at least 16: not proved here")
            && printed.contains("budget cut this search short"),
        "{printed}"
    );
    assert_eq!(
        ["", "--decoder algebraic"]
            .map(|flag| cyclotome(&format!("info golay --json {flag}")).json()["t"].clone()),
        [3, 2]
    );
}

#[test]
fn raw_bytes_go_there_and_back() {
    for (code, size, damage) in
        [("dvb", 188, 0xff), ("nand-512-t4", 512, 0x11), ("rs:n=20,k=12,m=10", 15, 0x0f)]
    {
        let data: Vec<u8> = (0..3 * size).map(|i| (i * 37) as u8).collect();
        let mut coded = piped(&format!("encode {code} --binary"), &data).expect(0).bytes;
        assert_eq!(coded[..size], data[..size]);
        coded[5] ^= damage;
        assert_eq!(piped(&format!("decode {code} --binary"), &coded).expect(0).bytes, data);
    }
}

#[test]
fn interleaved_and_shortened_frames_go_there_and_back() {
    let coded = piped("encode rs:n=7,k=3 --interleave 2", "1 2 3 4 5 6").expect(0).stdout;
    assert_eq!(
        piped("decode rs:n=7,k=3 --interleave 2", coded.replacen("1 2 3", "0 0 0", 1))
            .expect(0)
            .stdout,
        "1 2 3 4 5 6 # corrected 3 (2 1)\n"
    );
    let coded = piped("encode rs:n=7,k=3 --variable-length", "5\n1 2").expect(0).stdout;
    assert_eq!(
        piped("decode rs:n=7,k=3 --variable-length", coded.replacen('5', "4", 1)).expect(0).stdout,
        "5 # corrected 1\n1 2 # corrected 0\n"
    );
}

#[test]
fn a_list_reaches_past_the_ordinary_decoder() {
    let (name, word) = ("roth-zeh:q=4,n=17,d=9", "1 2 3 1 2 0 0 0 0 0 0 0 0 0 0 0 0");
    piped(&format!("decode {name}"), word).expect(1);
    let printed = piped(&format!("decode {name} --list --radius 5"), word).expect(0).stdout;
    assert!(
        printed.contains("by interpolation") && printed.contains("0 0 0 0 0 # corrected 5"),
        "{printed}"
    );
    piped(&format!("decode {name} --list --radius 9"), word).refuses(&["Johnson radius"]);
    piped("decode dvb --list", word).refuses(&["roth-zeh"]);
}

#[test]
fn search_finds_the_roth_zeh_code_and_every_entry_meets_the_need() {
    let found = cyclotome("search --data-bits 600 --symbol-bits 2 --correct 5 --json").json();
    assert_eq!(
        (&found["codes"][0]["code"], &found["check_bits_saved"]),
        (&json!("roth-zeh:q=4,n=341,d=11,shorten=11"), &json!(10))
    );
    for (bits, symbol, t) in
        [(600, 2, 5), (12, 1, 3), (64, 4, 1), (4096, 1, 8), (1500, 3, 4), (1, 16, 1)]
    {
        let found = cyclotome(&format!(
            "search --data-bits {bits} --symbol-bits {symbol} --correct {t} --json"
        ))
        .json();
        let entries = found["codes"].as_array().unwrap();
        assert!(entries.is_sorted_by_key(|entry| entry["check_bits"].as_u64()));
        for code in entries.iter().map(|entry| code(entry["code"].as_str().unwrap())) {
            assert!(
                code.k() * code.symbol_bits() >= bits && code.symbol_bits() % symbol == 0,
                "{code}"
            );
            assert!(cyclotome::Decoder::new(&code).unwrap().t() >= t, "{code}");
        }
    }
}

#[test]
fn simulated_error_rates_agree_with_the_exact_curve() {
    let folder = Folder::new();
    folder
        .cyclotome(
            "curve golay rs:n=15,k=9 --from 0.05 --to 0.2 --points 3 --frames 20000 -o rates",
        )
        .expect(0);
    assert!(folder.read("rates.svg").contains("undetected"));
    let csv = folder.read("rates.csv");
    assert_eq!(csv.lines().count(), 7);
    for line in csv.lines().skip(1) {
        let numbers: Vec<f64> = line
            .rsplit_once('"')
            .unwrap()
            .1
            .split(',')
            .skip(1)
            .map(|cell| cell.parse().unwrap())
            .collect();
        let [rate, exact, _, measured, low, high, undetected, ..] = numbers[..] else {
            panic!("{line}")
        };
        assert!((measured - exact).abs() < high - low, "{line}");
        // The Golay code is perfect, so it never notices that it is wrong.
        assert_eq!(undetected == measured, line.contains("golay"), "{line}");
        if line.contains("golay") {
            let within: f64 = [1.0, 23.0, 253.0, 1771.0]
                .iter()
                .zip(0..)
                .map(|(ways, errors)| ways * rate.powi(errors) * (1.0 - rate).powi(23 - errors))
                .sum();
            assert!((1.0 - within - exact).abs() < 1e-6, "{line}");
        }
    }
}

#[test]
fn every_command_has_an_example_and_a_completion() {
    let completions = cyclotome("completions bash").expect(0).stdout;
    for name in [
        "search",
        "presets",
        "info",
        "curve",
        "encode",
        "decode",
        "identify",
        "generate",
        "cosim",
        "regress",
        "prove",
        "synth",
        "doctor",
        "completions",
    ] {
        assert!(
            cyclotome(&format!("{name} --help"))
                .expect(0)
                .stdout
                .contains(&format!("cyclotome {name}"))
                && completions.contains(name),
            "{name}"
        );
    }
    assert_eq!(cyclotome("presets").expect(0).stdout.lines().count(), cyclotome::presets().len());
}

//! Input that could be lost or misread with exit status 0: it is read rightly, warned of, or refused.

use cyclotome::Symbol;
use cyclotome_model::input::frames::to_hex;
use cyclotome_model::link::Scrambler;

use crate::common::*;

const ENCODE: &str = "encode rs:n=5,k=3,m=8";

#[test]
fn frames_with_modes_are_read_as_any_others() {
    let (plain, modal) = ("encode rs:n=7,k=3", "encode rs:n=7,k=3 --mode rs:n=6,k=4");
    for input in [
        "1,2,3\n1,,3\n#N/A,2,3\n4,5,6\n",
        "1,2,3\n#N/A,2,3\n",
        "Run seven\ns0,s1,s2\n1,2,3\n",
        "/* two\n 4 4 4\n */ 1 2 3\n4 5 6 /* end */\n",
        "x = [1 2\n 3; 4 5 6]\n",
        "001010011\n",
    ] {
        let [one, other] = [plain, modal].map(|line| piped(line, input));
        assert_eq!(
            (one.status, one.stdout),
            (other.status, other.stdout.replace("@0 ", "")),
            "{input}"
        );
        assert_eq!(one.stderr, other.stderr.replace(" (mode 0)", ""));
    }
    let named = piped(modal, "Title\n@1 1 2 3 4\n/*\n@1\n*/ 1 2 3").expect(0).stdout;
    assert!(named.starts_with("@1 1 2 3 4 ") && named.contains("\n@0 1 2 3 "), "{named}");
    let dumped = piped(
        &format!("{ENCODE} --mode rs:n=4,k=2,m=8 --sequence 0,1"),
        "00000000: 0102 0304 0506 0708",
    );
    let starts = Vec::from_iter(dumped.stdout.lines().map(|line| &line[..7]));
    assert_eq!(starts, ["@0 0102", "@1 0405", "@0 0607"], "{}", dumped.stderr);
    piped(modal, "[1 2\n@1 3]").refuses(&["line 2", "not whole"]);
    piped(plain, "@1 1 2 3").refuses(&["--mode"]);
}

const BYTES: &str = "4142434445464748494a4b4c4d4e4f50";
const SIXTEEN: &str = "encode rs:n=18,k=16,m=8";

#[test]
fn words_of_a_dump_are_put_back_into_the_order_of_the_file() {
    let expected = piped(SIXTEEN, BYTES).expect(0).stdout;
    let mut dumps = vec![
        "00000000: 44434241 48474645 4c4b4a49 504f4e4d  ABCDEFGHIJKLMNOP\n".to_owned(),
        "00000000: 41424344 45464748 494a4b4c 4d4e4f50  ABCDEFGHIJKLMNOP\n".into(),
        "00000000: 4241 4443 4645 4847 4a49 4c4b 4e4d 504f   ABCDEFGHIJKLMNOP\n".into(),
        "00000000: 44434241 48474645 4c4b4a49\n0000000c:     4e4d\n0000000e:     504f\n".into(),
        "0000000    4241    4443    4645    4847    4a49    4c4b    4e4d    504f\n0000010\n".into(),
    ];
    let folder = Folder::new();
    folder.write("bytes", "ABCDEFGHIJKLMNOP");
    for flags in ["-Ax -x", "-Ax", "-tx4", "-Ad -tx8", "-Ax -tx2z"] {
        dumps.push(
            folder
                .run(or_skip!(program("od")).args(flags.split(' ')).arg("bytes"))
                .expect(0)
                .stdout,
        );
    }
    for dump in &dumps {
        assert_eq!(piped(SIXTEEN, dump).expect(0).stdout, expected, "{dump}");
    }
    for flags in ["-An -x", "-An -tx4", "-An", "-An -b", "-tu1"] {
        let dump = folder
            .run(or_skip!(program("od")).args(flags.split(' ')).arg("bytes"))
            .expect(0)
            .stdout;
        piped(SIXTEEN, dump).refuses(&["ambiguous"]);
    }
    piped(SIXTEEN, "00000000: 03020100 07060504 0b0a0908 0f0e0d0c  ................\n")
        .refuses(&["ambiguous", "xxd -e"]);
}

#[test]
fn a_star_counts_only_if_the_base_of_the_offsets_is_known() {
    let (zeros, ones) = (" 00".repeat(16), " 01".repeat(16));
    for (dump, frames) in [
        (format!("000000{zeros}\n*\n0000a0\n"), 10),
        (format!("000000{zeros}\n*\n000160\n"), 22),
        (format!("0000000{zeros}\n*\n0000160{ones}\n0000176\n"), 11),
        (format!("0000000{zeros}\n*\n0000160{ones}\n0000200\n"), 8),
    ] {
        assert_eq!(piped(SIXTEEN, &dump).expect(0).stdout.lines().count(), frames, "{dump}");
    }
    piped(SIXTEEN, format!("0000000{zeros}\n*\n0000160\n")).refuses(&[
        "ambiguous",
        "base 8 or 10",
        "-v",
    ]);
}

#[test]
fn numbers_are_read_as_their_language_writes_them() {
    let expected = piped(ENCODE, "1 a c8").expect(0).stdout;
    for input in [
        "{8'd1, 8'd10, 8'd200}",
        "localparam [7:0] M [0:2] = '{8'h1, 8'b0000_1010, 8'sd200};",
        "{'d1, 'd10, 'hc8}",
        "(x\"01\", x\"0A\", b\"11001000\")",
        "{0x01U, 0x0au, 0xC8UL}",
        "['1', 'a', 'c8']",
    ] {
        let ran = piped(ENCODE, input).expect(0);
        assert_eq!((ran.stdout, ran.stderr), (expected.clone(), String::new()), "{input}");
    }
    assert_eq!(piped(ENCODE, "24'h010ac8").expect(0).stdout, piped(ENCODE, "010ac8").stdout);
    assert_eq!(piped(ENCODE, "{1U, 10U, 200U}").expect(0).stdout, piped(ENCODE, "1 10 200").stdout);
    for (input, reason) in [
        ("{4'd16, 8'd2, 8'd3}", "4'd16"),
        ("{8'hxx, 8'd2, 8'd3}", "8'hxx"),
        ("{2{8'd1}, 8'd3}", "repetition"),
        ("[[1 2 3]\n ...\n [4 5 6]]", "left out"),
        ("array([[1, 2, 3],\n  ...,\n  [4, 5, 6]])", "left out"),
    ] {
        piped(ENCODE, input).refuses(&[reason]);
    }
    piped(ENCODE, "x = [1 2 ...\n 3]").expect(0);
}

#[test]
fn stamps_and_headings_are_skipped_or_warned_of_and_joined_files_are_read() {
    for title in [
        "2026-03-04 12:30:00",
        "2026-03-04T12:30:00Z",
        "04/03/2026 9:15",
        "Wed Mar  4 12:30:00 UTC 2026",
        "12:30:00.250",
    ] {
        let ran = piped(ENCODE, format!("{title}\n1 2 3\n")).expect(0);
        assert!(
            ran.stdout.lines().count() == 1 && ran.stderr.contains("skipped"),
            "{title}: {}",
            ran.stderr
        );
    }
    piped(ENCODE, "2026-03-04 12:30:00 1 2 3\n1 2 3").refuses(&["line 1"]);
    for flags in ["", "--format decimal"] {
        let ran = piped(&format!("{ENCODE} {flags}"), "0,1,2\n10,20,200\n").expect(0);
        assert!(ran.stderr.contains("header=False"), "{}", ran.stderr);
    }
    let binary = piped("encode bch:n=7,t=1", "0,1,2,3\n1,0,1,1\n").expect(0);
    assert!(binary.stdout.lines().count() == 1 && binary.stderr.contains("skipped"));
    for joined in
        ["\u{feff}1 2 3\n\u{feff}4 5 6\n", "\u{feff}s0,s1,s2\r\n1,2,3\u{feff}s0,s1,s2\r\n4,5,6"]
    {
        assert_eq!(piped(ENCODE, joined).expect(0).stdout, piped(ENCODE, "1 2 3\n4 5 6").stdout);
    }
}

#[test]
fn no_bit_is_lost_in_the_padding() {
    piped("encode golay,extend=1", "0x0D78").refuses(&["line 1", "padding", "0x0f"]);
    piped("encode golay --binary", [0xd7, 0x80, 0x0d, 0x78]).refuses(&["frame 2", "padding"]);
    piped("encode golay,bit_order=lsb --format packed", "00000000: 78d0").refuses(&["0xf0"]);
    assert!(code("golay").unpack_message(&[0x0d, 0x78]).is_err());
    let word = piped("decode golay", "000001\n000001").expect(0);
    assert_eq!(word.stderr.matches("padding").count(), 1);
    assert_eq!(
        piped("decode nand-512-t4 --binary", [0xff; 519])
            .expect(0)
            .stderr
            .matches("padding")
            .count(),
        0
    );

    let varying = "--format packed --variable-length";
    piped(&format!("encode bch:k=21,t=3 {varying}"), "9b51")
        .refuses(&["must tell a frame's length"]);
    let word = piped(&format!("encode bch:k=24,t=3 {varying}"), "9b51").expect(0).stdout;
    assert_eq!(
        piped(&format!("decode bch:k=24,t=3 {varying}"), word).expect(0).stdout,
        "9b51 # corrected 0\n"
    );
}

#[test]
fn ccsds_blocks_with_their_randomiser_or_marker_are_warned_of() {
    let block = |message: &dyn Fn(usize) -> usize| {
        let message = Vec::from_iter((0..223).map(|i| message(i) as Symbol & 255));
        Vec::from_iter(code("ccsds-223").encode(&message).unwrap().into_iter().map(|it| it as u8))
    };
    let [short, long] = Scrambler::ccsds();
    assert_eq!(
        to_hex(&Vec::from_iter(short.bytes().take(5).chain(long.bytes().take(5)))),
        "ff480ec09a1c71b91ba9"
    );
    let randomised = |block: &[u8], by: &Scrambler| {
        Vec::from_iter(block.iter().zip(by.bytes()).map(|(a, b)| a ^ b))
    };
    let (sparse, dense) = (block(&|i| i / 16), block(&|i| 0x40 + (i * i * i * 7919) % 65521));
    for (input, warning) in [
        (randomised(&sparse, &short), "randomiser"),
        (randomised(&dense, &short).repeat(2), "randomiser"),
        (randomised(&block(&|i| i), &short), "randomiser"),
        (randomised(&dense, &long), "randomiser"),
        ([&[0x1a, 0xcf, 0xfc, 0x1d], &sparse[..]].concat(), "sync marker"),
    ] {
        let said = piped("decode ccsds-223 --binary", input).stderr;
        assert_eq!(said.matches(warning).count().min(1), 1, "{said}");
    }
    piped("decode ccsds-223", format!("1acffc1d{}", to_hex(&sparse))).refuses(&["sync marker"]);
    let mut plain = [sparse, dense, block(&|_| 255), block(&|_| 255)].concat();
    plain[3] ^= 1;
    let said = piped("decode ccsds-223 --binary", plain).expect(0).stderr;
    assert_eq!(said, "4 frames: 3 clean, 1 corrected, 0 failed; 1 symbol changed\n");
}

#[test]
fn messages_name_the_true_cause() {
    cyclotome("decode ccsds").refuses(&["`ccsds-223`, `ccsds-239` or `ccsds-tc`"]);
    cyclotome("generate bch:q=4,k=12,t=3 --lanes 26 --combinational -o unwritten")
        .refuses(&["leave --lanes out"]);
    assert!(piped("identify", "1 2 3\n1 2 3").expect(1).stderr.contains("1 different frame of"));
}

#[test]
fn a_code_is_identified_among_as_much_noise_and_before_a_frame_that_is_cut_off() {
    use rand::seq::SliceRandom;
    use rand::{Rng, SeedableRng};
    let mut rng = rand_chacha::ChaCha8Rng::seed_from_u64(3);
    for (name, shuffled) in
        [("rs:n=20,k=12,m=8", false), ("rs:n=20,k=12,m=8", true), ("bch:k=96,t=4,m=8", true)]
    {
        let code = code(name);
        let frame = |index: usize| {
            let mut symbols =
                Vec::from_iter((0..code.n()).map(|_| rng.random_range(0..code.q()) as Symbol));
            if index % 2 == 1 {
                symbols = code.encode(&symbols[..code.k()]).unwrap();
            }
            code.pack(&symbols).unwrap()
        };
        let mut frames = Vec::from_iter((0..24).map(frame));
        if shuffled {
            frames.shuffle(&mut rng);
        }
        let ran = piped(
            &format!("identify --binary --length {}", frames[0].len()),
            [frames.concat(), vec![7; 5]].concat(),
        );
        assert!(
            ran.stdout.contains("12 of 24 frames") && ran.stderr.contains("cut off after 5"),
            "{name}: {}",
            ran.stderr
        );
    }
}

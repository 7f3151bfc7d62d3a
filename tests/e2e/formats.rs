//! Frames as other tools write them.

use crate::common::*;

#[test]
fn the_worked_commands_give_their_output() {
    let cases = std::fs::read_to_string(root().join("tests/data/worked_commands.jsonl")).unwrap();
    assert!(cases.lines().count() > 10);
    for case in cases.lines().map(|line| serde_json::from_str::<serde_json::Value>(line).unwrap()) {
        let [name, line, input, output] =
            ["name", "command", "input", "output"].map(|key| case[key].as_str().unwrap());
        let ran = piped(line, input).expect(0);
        assert_eq!((ran.stdout.trim_end(), ran.stderr.as_str()), (output, ""), "{name}");
    }
}

const ENCODE: &str = "encode rs:n=5,k=3,m=8";

#[test]
fn lists_and_arrays_are_found_and_answered_in_their_format() {
    let [hex, decimal] =
        [("a 14 c8\n1 2 3", "hex"), ("10 20 200\n1 2 3", "decimal")].map(|(input, format)| {
            let printed = piped(&format!("{ENCODE} --format {format}"), input).expect(0).stdout;
            assert_eq!(printed[..7], input[..7]);
            printed
        });
    for (input, expected) in [
        ("[10, 20, 200]\n[1, 2, 3]", &decimal),
        ("x = [10 20 200; 1 2 3];  % two", &decimal),
        ("array([[ 10,  20,\n        200],\n       [  1,   2,   3]], dtype=uint8)", &decimal),
        ("[10. 20. 200. 1. 2. 3.]", &decimal),
        ("1.000000000000000000e+01 2.0e+01 2.0E+02\n   1.0000000e+00   2e+00   3.0e+00", &decimal),
        ("[10;20;200]\n[1;2;3]", &decimal),
        (
            "#include <stdint.h>\n/* two\n frames */\nconst uint8_t a[2][3] = {\n  {0x0a, 0x14, 0xC8}, // one\n  {1, 2, 3},\n};",
            &hex,
        ),
        (
            "unsigned char a[] = {\n  0x0a, 0x14, 0xc8, 0x01,\n  0x02, 0x03\n};\nunsigned int a_len = 6;",
            &hex,
        ),
    ] {
        let ran = piped(ENCODE, input).expect(0);
        assert_eq!((&ran.stdout, ran.stderr.as_str()), (expected, ""), "{input}");
    }
    for word in ["1.5", "1.25e+01", "2.56e+02", "1e+99", "-1.0", "1e2"] {
        piped(&format!("{ENCODE} --format decimal"), format!("1 2 {word}")).refuses(&[word]);
    }
    let memh = piped(ENCODE, "// two\n@0\n0a\n14\nc8\n@3\n1\n2\n3\n").expect(0).stdout;
    assert_eq!(memh, hex.replace(' ', "\n"));
    let decoded = piped("decode rs:n=5,k=3,m=8 --format memh", memh).expect(0).stdout;
    assert_eq!(decoded, "a\n14\nc8\n// corrected 0\n1\n2\n3\n// corrected 0\n");
    piped(&format!("{ENCODE} --format memh"), "1\n@5\n2\n3").refuses(&["line 2", "@1 is next"]);
}

#[test]
fn every_dump_of_some_bytes_is_those_bytes() {
    // Rows that repeat, text that looks like bytes or comments, and an odd length.
    let bytes = [&b"#N/A 12 ab|cd >ef"[..], &[0; 70], b"0123456789abcdef  end!"].concat();
    let (line, folder) = ("encode rs:n=111,k=109,m=8 --format packed", Folder::new());
    folder.write("bytes", &bytes);
    let unbroken = String::from_iter(bytes.iter().map(|byte| format!("{byte:02X}")));
    let expected = piped(line, &unbroken).expect(0).stdout;
    assert_eq!(expected[..unbroken.len()], unbroken.to_lowercase());
    let mut dumps = Vec::new();
    for flags in ["", "-t x1", "-A x -t x1z", "-A d -v -t x1", "-A n -v -t x1", "-v -x"] {
        dumps.push(
            folder
                .run(or_skip!(program("od")).args(flags.split_whitespace()).arg("bytes"))
                .expect(0)
                .stdout,
        );
    }
    // `xxd` and `hexdump -C`, which not every system has.
    let rows = |row: &dyn Fn(usize, Vec<String>, String) -> String| {
        let text = |bytes: &[u8]| {
            bytes.iter().map(|&byte| if byte < 32 { '.' } else { byte.into() }).collect()
        };
        let pairs = |bytes: &[u8]| bytes.iter().map(|byte| format!("{byte:02x}")).collect();
        String::from_iter(
            bytes.chunks(16).enumerate().map(|(i, bytes)| row(16 * i, pairs(bytes), text(bytes))),
        )
    };
    dumps.push(rows(&|at, pairs, text| {
        format!(
            "{at:08x}: {:39}  {text}\n",
            Vec::from_iter(pairs.chunks(2).map(<[_]>::concat)).join(" ")
        )
    }));
    let canonical = rows(&|at, pairs, text| match at {
        48 => "*\n".into(),
        64 => String::new(),
        _ => format!(
            "{at:08x}  {:48}  |{text}|\n",
            Vec::from_iter(pairs.chunks(8).map(|half| half.join(" "))).join("  ")
        ),
    });
    dumps.push(canonical + "0000006d\n");
    for dump in &dumps {
        assert_eq!(piped(line, dump).expect(0).stdout, expected, "{dump}");
        assert_eq!(
            piped(line.trim_end_matches(" --format packed"), dump).expect(0).stdout,
            expected,
            "{dump}"
        );
    }
    piped(line, dumps[1].replace("0000020", "0000021")).refuses(&["line 2", "does not follow"]);
    piped(line, "0000000 01 02\n*\n7777777777777776\n").refuses(&["does not follow"]);
}

#[test]
fn what_is_probably_a_mistake_keeps_its_meaning_with_one_warning() {
    for (input, symbols, flag) in [
        ("0b1 0b0 0b1\n0b1 0b1 0b1", "b1 b0 b1", "--format bits"),
        ("0000000 01 02\n0000002 03 04", "0 1 2", "--format packed"),
        ("a,b,c\n1,2,3", "a b c", "--format decimal"),
        ("[10, 20, 30]", "10 20 30", "--format decimal"),
    ] {
        let ran = piped(ENCODE, input).expect(0);
        assert!(
            ran.stdout.starts_with(symbols) && ran.stderr.contains(flag),
            "{input}: {}",
            ran.stderr
        );
        assert_eq!(ran.stderr.lines().count(), 1);
        assert_eq!(piped(&format!("{ENCODE} --format hex"), input).expect(0).stderr, "");
    }
}

#[test]
fn a_title_is_skipped_with_a_note_and_a_slip_is_not() {
    for (input, symbols) in
        [("Capture of run 7\n-----\ns0,s1,s2\n1 2 3", "1 2 3"), ("a,b,c\n200,100,50", "200 100 50")]
    {
        let ran = piped(ENCODE, input).expect(0);
        assert!(
            ran.stdout.starts_with(symbols) && ran.stderr.contains("line 1 is no frame"),
            "{}",
            ran.stderr
        );
        assert_eq!((ran.stdout.lines().count(), ran.stderr.lines().count()), (1, 1));
    }
    piped(ENCODE, "1 2 g\n1 2 3").refuses(&["line 1, symbol 3"]);
    piped(ENCODE, "1 2 3\nthe end").refuses(&["line 2"]);
    piped(ENCODE, "only words").refuses(&["line 1"]);
}

#[test]
fn a_wrong_length_names_the_reading_that_would_fit() {
    for (line, input, remedy) in [
        ("decode pocsag --format hex", "7c d2 15 d8", "--format packed would fit"),
        ("decode golay --format packed", "00000000000000000000000", "--format bits would fit"),
        ("decode rs:n=7,k=3", "1 2 3", "a message"),
        ("encode rs:n=7,k=3", "1 2 3 4 5 6 7", "a codeword"),
        ("encode rs:n=7,k=3", "1 2 3 4 5 6", "--interleave 2"),
        ("decode rs:n=7,k=3", "1 2 3 4 5", "shorten=2"),
        (
            "encode dmr-lc --format packed",
            "0102030405060708\n0102030405060708090a",
            "line 1: expected 9 bytes, found 8",
        ),
    ] {
        piped(line, input).refuses(&[remedy]);
    }
}

#[test]
fn keys_follow_a_preset_or_a_spec_file_in_every_spelling() {
    let folder = Folder::new();
    folder.write("a, b.toml", "family = 'rs'\nn = 255\nk = 239\nshorten = 50\nfirst = 5");
    let generator = |name: &str| folder.cyclotome(&format!("info '{name}' --json")).json();
    for (spelling, plain) in [
        ("a, b.toml,shorten=1,first=0", "dvb"),
        ("g709,shorten=0b110011", "dvb"),
        ("rs:n=204,t=8,first=0", "dvb"),
        ("bch:n=127,k=64", "bch:n=127,t=10"),
        ("rs:n=8,k=4,q=9,poly=x^2-2x-1", "rs:n=8,k=4,q=9,poly=x^2+x+2"),
    ] {
        let [one, other] = [spelling, plain].map(generator);
        assert_eq!(
            ["n", "k", "t", "generator"].map(|key| &one[key]),
            ["n", "k", "t", "generator"].map(|key| &other[key])
        );
    }
    cyclotome("info bch:n=127,k=65").refuses(&["t=9 gives k=71", "t=10 gives k=64"]);
}

//! Input as people save it, and input that is wrong.

use std::io::{BufRead, BufReader, Write};
use std::process::Stdio;

use crate::common::*;

/// The same text as other editors and systems would save it.
fn saved(text: &str) -> Vec<Vec<u8>> {
    let wide =
        |text: &str, order: fn(u16) -> [u8; 2]| text.encode_utf16().flat_map(order).collect();
    let marked = format!("\u{feff}{}", text.replace('\n', "\r\n"));
    vec![
        marked.clone().into(),
        wide(&marked, u16::to_le_bytes),
        wide(&marked, u16::to_be_bytes),
        wide(text, u16::to_le_bytes),
        text.replace('\n', "\r").into(),
        format!("\n \n{}\n\n", text.replace('\n', " \n\n")).into(),
        text.to_uppercase().into(),
        [b"# caf\xe9\n", text.trim_end().as_bytes()].concat(),
    ]
}

/// Asserts that every form of a file gives what the clean one does.
#[track_caller]
fn read_alike(line: &str, name: &str, clean: &str, spellings: &[&str]) {
    let folder = Folder::new();
    let result = |bytes: &[u8]| {
        folder.write(name, bytes);
        folder.cyclotome(line).expect(0).stdout
    };
    let expected = result(clean.as_bytes());
    for bytes in
        saved(clean).into_iter().chain(spellings.iter().map(|text| text.as_bytes().to_vec()))
    {
        assert_eq!(result(&bytes), expected, "{:?}", String::from_utf8_lossy(&bytes));
    }
}

#[test]
fn frame_files() {
    read_alike(
        "encode rs:n=6,k=2,m=4 frames.txt",
        "frames.txt",
        "1 a\nf 0\n",
        &["0x1,0XA\n0f;00;\n", "\"1\", \"a\"\n'f'\t0 # two\n", "1\u{a0}a\nf 0"],
    );
}

#[test]
fn spec_files() {
    let spellings = [
        "Family\u{a0}= 'RS'\nN = '255'\nk = 239.0\npoly = '0x11D'\nfirst = 0",
        "family = \"rs\"\nn = 0xff\nk = 239\npoly = \"x^8 + x^4 + x^3 + x^2 + 1\"\nfirst = '0'",
    ];
    let clean = "family = \"rs\"\nn = 255\nk = 239\npoly = 0x11d\nfirst = 0\n";
    let folder = Folder::new();
    for bytes in saved(clean).into_iter().chain(spellings.map(Vec::from)) {
        folder.write("my code.TOML", bytes);
        assert_eq!(
            folder.cyclotome("info 'my code.TOML' --json").json()["generator"],
            serde_json::json!(code("g709").generator())
        );
    }
    for zeros in ["[1, -3]", "'1; -3'", "['1', '-3']"] {
        folder.write("code.toml", format!("family = 'cyclic'\nn = 31\nzeros = {zeros}"));
        assert_eq!(
            folder.cyclotome("info code.toml --json").json()["zeros"],
            serde_json::json!([1, 28])
        );
    }
}

#[test]
fn suite_files() {
    let clean = "frames = 16\n[[matrix]]\ncode = \"dvb\"\nlanes = [1, 2]\ncut_through = true\n";
    read_alike(
        "regress suite.toml --list",
        "suite.toml",
        clean,
        &["Frames = '0x10'\n[matrix]\ncode = 'DVB'\nlanes = ['1', '2']\ncut-through = 'True'"],
    );
}

#[test]
fn errors_name_the_key_its_value_and_a_remedy() {
    for (code, parts) in [
        ("dvbt", &["did you mean `dvb`"][..]),
        ("rss:n=7,k=3", &["did you mean `rs`"]),
        ("rs:n=255,k=239,frist=0", &["frist=0", "did you mean `first`"]),
        ("rs:n=255", &["needs the key `k`"]),
        ("rs:n=255,k=255", &["k=255", "1 to 254"]),
        ("rs:n=300,k=280,m=8", &["n=300", "at most n=255"]),
        ("rs:n=15,k=9,k=9", &["given twice"]),
        ("rs:n=15,k=9,q=16,m=5", &["m=5", "m=4"]),
        ("rs:n=5,k=3,q=6", &["q=6", "such as 5"]),
        ("rs:n=15,k=9,step=3", &["step=3", "order 5"]),
        ("rs:n=15,k=9,shorten=9", &["shorten=9", "0 to 8"]),
        ("rs:n=15,k=9,basis=ccsds", &["poly=0x187"]),
        ("rs:n=7,k=5,parity_xor=0x40", &["6 check bits"]),
        ("rs:n=1 5,k=9", &["n=1 5"]),
        ("bch:n=127,k=57,t=10", &["k=57", "give k=64"]),
        ("cyclic:n=22,zeros=1", &["n=22", "works is 21"]),
        ("cyclic:n=23,generator=0xc77", &["does not divide"]),
        ("cyclic:n=7,zeros=0,1,3", &["no message"]),
        ("roth-zeh:q=4,n=21,d=5", &["n=21", "coprime"]),
        ("roth-zeh:q=4,n=341,d=11,b=1", &["b=1", "-19 to 0"]),
        ("yekhanin-dumer:q=4,m=3,d=5", &["characteristic, 2, must exceed d - 3"]),
        ("yekhanin-dumer:q=5,m=2,d=5", &["m=2", "prime above (d - 3)! = 2"]),
        ("missing.toml", &["cannot read missing.toml"]),
    ] {
        cyclotome(&format!("info '{code}'")).refuses(parts);
    }
    piped("decode rs:n=7,k=3", "# note\n1 2 3\n")
        .refuses(&["line 2", "expected 7 symbols, found 3"]);
    piped("encode rs:n=7,k=3", "1 8 3").refuses(&["line 1, symbol 2", "`8`", "0 to 7"]);
    piped("encode rs:n=7,k=3", "#N/A,2,3").refuses(&["line 1", "`#N/A`"]);
    piped("encode rs:n=7,k=3 --variable-length", "1,,3").refuses(&["symbol 2 is missing"]);
    piped("encode dvb --binary", [0; 200]).refuses(&["frame 2", "12 of its 188 bytes"]);
}

#[test]
fn input_past_the_limits_is_refused() {
    for (line, limit) in [
        ("info rs:n=99999999999999999999,k=1", "65535"),
        ("info rs:n=3000,k=100", "1024"),
        ("info bch:k=65535,t=1", "65535"),
        ("info cyclic:n=65533,zeros=1", "2^24"),
        ("info lomakov:l=8", "1 to 7"),
        ("info yekhanin-dumer:q=256,m=7,d=4", "131072"),
        ("info rs:n=7,k=3,poly=x^60000+1", "2^24"),
        ("info dvb --exact", "limit"),
        ("generate kp4 --lanes 205 -o unwritten", "1 to 204"),
        ("generate yekhanin-dumer:q=5,m=7,d=6 -o unwritten", "shorten=12590"),
        ("generate bch:n=65535,t=128 --lanes 2048 --erasures -o unwritten", "past the limit"),
        ("generate rs:n=16,k=12,q=17 -o unwritten", "characteristic 13"),
        ("search --data-bits 99999999 --correct 1", "65534"),
    ] {
        cyclotome(line).refuses(&[limit]);
    }
    piped("decode dvb", "0 ".repeat(1 << 20)).refuses(&["more than the 204 symbols"]);
    piped("decode dvb --format hex", vec![b'0'; 1 << 20]).refuses(&["not a symbol"]);
    piped("decode dvb", vec![b'0'; 1 << 25]).refuses(&["longer than the limit"]);
    let folder = Folder::new();
    folder.write("huge.toml", vec![b'#'; 2 << 20]);
    folder.cyclotome("info huge.toml").refuses(&["1 MiB"]);
}

#[test]
fn options_that_cannot_work_together_are_refused_with_the_reason() {
    for (arguments, reason) in [
        ("dvb --variable-length --interleave 2", "do not combine"),
        ("pocsag --variable-length", "a fixed place"),
        ("chipkill-144-128 --variable-length", "needs a cyclic code"),
        ("roth-zeh:q=4,n=85,d=5 --erasures", "one known factor"),
        ("roth-zeh:q=16,n=17,d=5,ell=5", "model only"),
        ("secded-72-64 --combinational --erasures", "clocked stream ports"),
        ("secded-72-64 --combinational --lanes 8", "all 72 symbols"),
        ("dvb --correct 9", "at most 8"),
        ("dvb --min-length 50", "needs --variable-length"),
        ("chipkill-144-128 --decoder meggitt", "cyclic code"),
    ] {
        cyclotome(&format!("generate {arguments} -o unwritten")).refuses(&[reason]);
    }
}

#[test]
fn user_text_cannot_leave_an_identifier_a_comment_or_a_command() {
    for name in ["a b", "a;b", "1a", "../a", "a\nmodule", "$(a)", "a*/", "é", ""] {
        run(command("generate dvb -o unwritten").arg("--name").arg(name), &[]).refuses(&["--name"]);
    }
    for code in [
        "rs:n=7,k=3,basis=x\nmodule",
        "rs:n=7,k=3;reboot",
        "rs:n=7,k=3,first=$(a)",
        "rs:n=7,k=3,`a`=1",
    ] {
        run(command("generate -o unwritten").arg(code), &[]).expect(2);
    }
    let folder = Folder::new();
    folder.run(command("generate -o .").arg("rs:\nn=7,\n'k'=3")).expect(0);
    assert!(
        folder.read("rtl/rs_7_3_encoder.v").starts_with("// cyclotome generate rs:n=7,k=3 -o .\n")
    );
}

#[test]
fn each_frame_is_answered_before_the_next_is_read() {
    let mut child = command("encode rs:n=6,k=2,m=4,first=0")
        .stdin(Stdio::piped())
        .stdout(Stdio::piped())
        .spawn()
        .unwrap();
    let (mut input, mut lines) =
        (child.stdin.take().unwrap(), BufReader::new(child.stdout.take().unwrap()).lines());
    for _ in 0..3 {
        input.write_all(b"1 4\n").unwrap();
        assert_eq!(lines.next().unwrap().unwrap(), "1 4 0 f 7 d");
    }
    drop(input);
    assert!(child.wait().unwrap().success());
}

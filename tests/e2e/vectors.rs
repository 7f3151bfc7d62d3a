//! Known answers. Those from other projects are not part of this one: `CYCLOTOME_VECTORS` names
//! a file with one JSON object a line, with the keys `name`, `code`, `message` and `parity`.

use cyclotome::{Decoder, Symbol};
use cyclotome_model::interleave;
use cyclotome_tools::Tool;

use crate::common::*;

struct Vector {
    name: String,
    code: String,
    message: Vec<Symbol>,
    word: Vec<Symbol>,
}

fn vectors() -> Vec<Vector> {
    let path =
        std::env::var("CYCLOTOME_VECTORS").expect("CYCLOTOME_VECTORS names the file of vectors");
    let vector = |line: &str| {
        let value: serde_json::Value = serde_json::from_str(line).unwrap();
        let [name, code, message, parity] = ["name", "code", "message", "parity"]
            .map(|key| value[key].as_str().unwrap().to_owned());
        Vector {
            name,
            code,
            word: symbols(&format!("{message} {parity}")),
            message: symbols(&message),
        }
    };
    std::fs::read_to_string(path).unwrap().lines().map(vector).collect()
}

#[test]
#[ignore = "needs the file that CYCLOTOME_VECTORS names"]
fn the_model_gives_every_known_answer() {
    let all = vectors();
    assert!(!all.is_empty());
    for Vector { name, code: spec, message, mut word } in all {
        assert_eq!(code(&spec).encode(&message).unwrap(), word, "{name}");
        word[0] ^= 1;
        assert_eq!(
            Decoder::new(&code(&spec)).unwrap().decode(&word).unwrap().message(),
            message,
            "{name}"
        );
    }
}

#[test]
#[ignore = "needs the file that CYCLOTOME_VECTORS names"]
fn five_interleaved_ccsds_words_are_one_known_block() {
    let lanes: Vec<Vector> =
        vectors().into_iter().filter(|vector| vector.name.contains("depth5")).collect();
    assert_eq!(lanes.len(), 5);
    let message = interleave::merge(&Vec::from_iter(lanes.iter().map(|lane| &lane.message)));
    let block = interleave::merge(&Vec::from_iter(lanes.iter().map(|lane| &lane.word)));
    assert_eq!(interleave::encode(&code("ccsds-223"), 5, &message).unwrap(), block);

    // A burst of 80 symbols is 16 errors in each word.
    let mut burst = block.clone();
    burst[300..380].iter_mut().for_each(|symbol| *symbol ^= 0xa5);
    or_skip!(tool(Tool::VERILATOR));
    let weights =
        replay(&core("ccsds-223", |options| options.interleave = 5), [message, block, burst])
            .coverage
            .weights;
    assert_eq!((weights[0], weights[16]), (5, 5));
}

#[test]
fn the_sync_and_idle_words_of_pocsag_are_codewords() {
    for word in [0x7cd2_15d8u32, 0x7a89_c197] {
        let bits: Vec<Symbol> = (0..32).rev().map(|bit| (word >> bit & 1) as Symbol).collect();
        assert_eq!(code("pocsag").encode(&bits[..21]).unwrap(), bits);
    }
}

#[test]
fn presets_have_the_dimensions_of_their_standards() {
    for (name, n, k, t) in [
        ("dvb", 204, 188, 8),
        ("kp4", 544, 514, 15),
        ("nand-512-t8", 4200, 4096, 8),
        ("dvb-s2-normal-1/2", 32400, 32208, 12),
        ("dvb-s2-normal-2/3", 43200, 43040, 10),
        ("dvb-s2-normal-9/10", 58320, 58192, 8),
        ("dvb-s2-short-1/4", 3240, 3072, 12),
        ("h261", 511, 493, 2),
        ("sarsat-1", 82, 61, 3),
        ("sarsat-2", 38, 26, 2),
        ("golay", 23, 12, 3),
        ("uat-basic", 30, 18, 6),
        ("uat-long", 48, 34, 7),
        ("dmr-lc", 12, 9, 1),
        ("ccsds-tc", 63, 56, 1),
        ("secded-39-32", 39, 32, 1),
        ("secded-72-64", 72, 64, 1),
        ("dected-79-64", 79, 64, 2),
        ("chipkill-144-128", 36, 32, 1),
    ] {
        assert_eq!(
            (code(name).n(), code(name).k(), Decoder::new(&code(name)).unwrap().t()),
            (n, k, t),
            "{name}"
        );
    }
    for preset in cyclotome::presets() {
        assert_eq!(core(preset.name, |_| {}).manifest().code.name, preset.name);
    }
}

/// The lines of a file in the folder that `CYCLOTOME_LINKS` names, without its comments.
fn capture(name: &str) -> String {
    let folder =
        std::env::var("CYCLOTOME_LINKS").expect("CYCLOTOME_LINKS names the folder of captures");
    let text = std::fs::read_to_string(std::path::Path::new(&folder).join(name)).unwrap();
    text.lines().filter(|line| !line.starts_with('#')).map(|line| format!("{line} ")).collect()
}

#[test]
#[ignore = "needs the folder that CYCLOTOME_LINKS names"]
fn ethernets_codewords_are_ours_and_send_bit_0_of_each_symbol_first() {
    let line = capture("cl108_vip_codeword.txt").split_once("[line]").unwrap().1.replace(' ', "");
    // The file has the first bit leftmost, and `bit_order=lsb` has it in bit 0 of a byte.
    let byte = |i: usize| u8::from_str_radix(&line[2 * i..][..2], 16).unwrap();
    let as_written = Vec::from_iter((0..660).map(byte));
    let kr4 = code("kr4,bit_order=lsb");
    let word = kr4
        .unpack_word(&Vec::from_iter(as_written.iter().map(|byte| byte.reverse_bits())))
        .unwrap();
    assert_eq!(kr4.encode(&word[..514]).unwrap(), word);
    let highest_first = code("kr4").unpack_word(&as_written).unwrap();
    assert!(Decoder::new(&code("kr4")).unwrap().decode(&highest_first).unwrap().failed());

    let other = symbols(&capture("kp4_vip_codeword.txt"));
    assert_eq!(code("kp4").encode(&other[..514]).unwrap(), other);
    or_skip!(tool(Tool::VERILATOR));
    let bytes = core("kr4,bit_order=lsb", |options| options.bus_bytes = Some(1));
    assert_eq!(replay(&bytes, [word[..514].to_vec(), word]).coverage.weights[0], 1);
}

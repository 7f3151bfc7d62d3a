//! Every combination of wire keys, in every format, against its definition.

use cyclotome_model::algebra::poly;
use cyclotome_model::input::frames::{Format, Shape, binary_frames, text_frames};
use cyclotome_model::internal::{ByteCodec, Layout};
use cyclotome_model::wire::Part;
use cyclotome_model::{Code, Decoder, DecoderOptions, Symbol};
use rand::seq::index;
use rand::{Rng, SeedableRng};
use rand_chacha::ChaCha8Rng;

const BASES: [&str; 5] = [
    "rs:n=20,k=12,m=10",
    "rs:n=15,k=8,parity_xor=0x1234567",
    "bch:n=45,t=3,extend=1",
    "rs:q=25,n=14,k=8",
    "ccsds-239,shorten=230",
];

struct Keys {
    puncture: usize,
    order: &'static str,
    systematic: bool,
    bit_order: &'static str,
    message_bits: usize,
}

fn codes() -> impl Iterator<Item = (Code, Keys, Code)> {
    (0..BASES.len() * 72).filter_map(|i| {
        let base: Code = BASES[i / 72].parse().unwrap();
        let keys = Keys {
            puncture: 3 * (i % 2),
            order: ["message-first", "parity-first", "reversed"][i / 2 % 3],
            systematic: i / 6 % 2 == 0,
            bit_order: ["msb", "lsb", "32107654"][i / 12 % 3],
            message_bits: (base.symbol_bits() - i / 36 % 2).max(1),
        };
        let Keys { puncture, order, systematic, bit_order, message_bits } = keys;
        let name = format!("{},puncture={puncture},order={order},systematic={systematic},bit_order={bit_order},message_bits={message_bits}", BASES[i / 72]);
        let senseless = !systematic && (order == "parity-first" || message_bits < base.symbol_bits());
        assert_eq!(name.parse::<Code>().is_err(), senseless, "{name}");
        Some((base, keys, name.parse().ok()?))
    })
}

fn message(code: &Code, keys: &Keys, rng: &mut ChaCha8Rng) -> Vec<Symbol> {
    (0..code.k())
        .map(|_| rng.random_range(0..code.q().min(1 << keys.message_bits)) as Symbol)
        .collect()
}

/// The word, from that of the code without the keys.
fn defined(base: &Code, keys: &Keys, message: &[Symbol]) -> Vec<Symbol> {
    let (mut message, layout) = (message.to_vec(), Layout::of(base));
    if keys.order == "reversed" {
        message.reverse();
    }
    if !keys.systematic {
        let generator = Vec::from_iter(base.generator().unwrap().into_iter().map(u32::from));
        let mut product = poly::mul(
            base.field(),
            &Vec::from_iter(message.iter().map(|&it| layout.element(it))),
            &generator,
        );
        product.resize(base.k(), 0);
        message = product.into_iter().map(|it| layout.symbol(it)).collect();
    }
    let word = &base.encode(&message).unwrap()[..base.n() - keys.puncture];
    match keys.order {
        "parity-first" => [&word[base.k()..], &word[..base.k()]].concat(),
        "reversed" => word.iter().rev().copied().collect(),
        _ => word.to_vec(),
    }
}

#[test]
fn words_are_as_defined_and_come_back_through_errors_and_erasures() {
    let mut rng = ChaCha8Rng::seed_from_u64(1);
    for (base, keys, code) in codes() {
        let mut options = DecoderOptions::default();
        options.erasures = true;
        let (plain, erasing) =
            (Decoder::new(&code).unwrap(), Decoder::with_options(&code, &options).unwrap());
        let lost = keys.puncture.saturating_sub(Layout::of(&base).extended.into());
        assert_eq!(
            erasing.distance() + lost,
            Decoder::with_options(&base, &options).unwrap().distance()
        );
        for round in 0..20 {
            let (message, decoder) =
                (message(&code, &keys, &mut rng), if round % 2 == 0 { &plain } else { &erasing });
            let sent = code.encode(&message).unwrap();
            assert_eq!(sent, defined(&base, &keys, &message), "{code}");
            let erased = round % 2 * rng.random_range(0..decoder.distance());
            let places =
                index::sample(&mut rng, code.n(), erased + (decoder.distance() - 1 - erased) / 2)
                    .into_vec();
            let mut word = sent.clone();
            places.iter().for_each(|&place| word[place] = Symbol::from(word[place] == 0));
            let decoded = decoder.decode_with_erasures(&word, &places[..erased]).unwrap();
            assert_eq!(
                (decoded.message(), decoded.codeword(), decoded.corrected()),
                (&message[..], &sent[..], places.len()),
                "{code}"
            );
        }
    }
}

#[test]
fn bytes_are_as_defined_and_frames_come_back_from_every_format() {
    let mut rng = ChaCha8Rng::seed_from_u64(2);
    for (_, keys, code) in codes() {
        let words = [0; 3].map(|_| code.encode(&message(&code, &keys, &mut rng)).unwrap());
        let start = if keys.order == "message-first" { 0 } else { code.n() - code.k() };
        let stream = words[0].iter().enumerate().flat_map(|(i, &symbol)| {
            let width = if (start..start + code.k()).contains(&i) {
                keys.message_bits
            } else {
                code.symbol_bits()
            };
            (0..width).map(move |bit| {
                symbol >> if keys.bit_order == "lsb" { bit } else { width - 1 - bit } & 1
            })
        });
        let places = keys.bit_order.replace("msb", "76543210").replace("lsb", "01234567");
        let byte = |bits: &[Symbol]| {
            bits.iter()
                .zip(places.bytes())
                .map(|(&bit, place)| (bit as u8) << (place - b'0'))
                .sum::<u8>()
        };
        assert_eq!(
            code.pack(&words[0]).unwrap(),
            Vec::from_iter(Vec::from_iter(stream).chunks(8).map(byte)),
            "{code}"
        );

        let (shape, packing) =
            (Shape::new(&code, Part::Word, 1), Layout::of(&code).packing(Part::Word, 1));
        let bytes = words.each_ref().map(|word| packing.pack(word)).concat();
        assert!(
            binary_frames(&bytes[..], shape.clone())
                .map(|frame| frame.unwrap().symbols)
                .eq(words.clone())
        );
        for format in [Format::Hex, Format::Decimal, Format::Bits, Format::Packed, Format::Memh] {
            let text = String::from_iter(
                words.iter().map(|word| format.write(word, &packing, "corrected 0")),
            );
            for named in [Some(format), None] {
                let frames = text_frames(text.as_bytes(), shape.clone(), named).unwrap();
                // Small decimal numbers are hex too, and stay that.
                if (format, frames.format()) != (Format::Decimal, Format::Hex) {
                    assert_eq!(frames.format(), format, "{code}: {text}");
                    assert!(
                        frames.map(|frame| frame.unwrap().symbols).eq(words.clone()),
                        "{code}: {text}"
                    );
                }
            }
        }
    }
}

#[test]
fn a_correction_that_needs_an_unsent_bit_fails() {
    let (wide, narrow): (Code, Code) =
        ("rs:n=9,k=5,m=9".parse().unwrap(), "rs:n=9,k=5,m=9,message_bits=8".parse().unwrap());
    let mut word = wide.encode(&[1, 2, 0x103, 4, 5]).unwrap();
    word[2] = 3;
    assert!(Decoder::new(&narrow).unwrap().decode(&word).unwrap().failed());
    assert!(narrow.encode(&[1, 2, 0x103, 4, 5]).is_err());
}

#[test]
fn the_largest_radii_are_decoded() {
    for (name, t) in [
        ("rs:n=1664,t=217,m=12,poly=0x1069", 217),
        ("rs:n=2100,t=1024", 1024),
        ("bch:n=16383,t=300", 300),
    ] {
        let code: Code = name.parse().unwrap();
        let mut word = code.encode(&vec![1; code.k()]).unwrap();
        word.iter_mut().step_by(2).take(t).for_each(|symbol| *symbol ^= 1);
        let decoded = Decoder::new(&code).unwrap().decode(&word).unwrap();
        assert_eq!((decoded.corrected(), decoded.message()), (t, &vec![1; code.k()][..]));
    }
}

#[test]
fn bytes_encode_as_their_symbols_do() {
    let mut rng = ChaCha8Rng::seed_from_u64(3);
    let bases = [
        "nand-512-t4",
        "bch:k=8,t=2",
        "bch:k=1000,t=20,parity_xor=0x12345",
        "bch:k=75,t=3",
        "bch:k=64,t=3,extend=1",
        "mode-s",
        "hsiao:k=64",
        "rs:n=20,k=12,m=10",
    ];
    let keys =
        ["bit_order=msb", "bit_order=lsb", "bit_order=32107654", "puncture=1", "order=reversed"];
    for (base, key) in bases.iter().flat_map(|base| keys.map(|key| (base, key))) {
        let code: Code = format!("{base},{key}").parse().unwrap();
        let message =
            Vec::from_iter((0..code.k()).map(|_| rng.random_range(0..code.q()) as Symbol));
        assert_eq!(
            ByteCodec::new(&code).encode(&code.pack(&message).unwrap()).unwrap(),
            code.pack(&code.encode(&message).unwrap()).unwrap(),
            "{code}"
        );
    }
}

#[test]
fn bytes_are_corrected_as_their_symbols_are() {
    let mut rng = ChaCha8Rng::seed_from_u64(1);
    let bases = [
        "nand-512-t4",
        "bch:k=8,t=2",
        "bch:k=1001,t=20,parity_xor=0x12345",
        "bch:k=75,t=3",
        "bch:k=64,t=3,extend=1",
        "rs:n=20,k=12,m=10",
    ];
    let keys = [
        "bit_order=msb",
        "bit_order=lsb",
        "bit_order=32107654",
        "puncture=1",
        "order=reversed",
        "systematic=0",
    ];
    for (base, key) in bases.iter().flat_map(|base| keys.map(|key| (base, key))) {
        let code: Code = format!("{base},{key}").parse().unwrap();
        let (codec, decoder) = (ByteCodec::new(&code), Decoder::new(&code).unwrap());
        for flips in 0..2 * decoder.t() + 3 {
            let message =
                Vec::from_iter((0..code.k()).map(|_| rng.random_range(0..code.q()) as Symbol));
            let mut bytes = code.pack(&code.encode(&message).unwrap()).unwrap();
            for bit in rand::seq::index::sample(&mut rng, 8 * bytes.len(), flips) {
                bytes[bit / 8] ^= 1 << (bit % 8);
            }
            let due = decoder.decode(&code.unpack_word(&bytes).unwrap()).unwrap();
            let corrected = codec.correct(&decoder, &mut bytes).unwrap();
            assert_eq!(corrected, (!due.failed()).then(|| due.corrected()), "{code}");
            assert_eq!(bytes, code.pack(due.codeword()).unwrap(), "{code}");
            assert_eq!(codec.message(&bytes), code.pack(due.message()).unwrap(), "{code}");
        }
    }
}

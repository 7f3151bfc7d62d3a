//! Seeded properties of fields, polynomials and parsers.

use cyclotome_model::algebra::{Embedding, Field, poly};
use cyclotome_model::input::frames::{Shape, text_frames};
use cyclotome_model::wire::Part;
use cyclotome_model::{Code, CodeSpec, Decoder, decode};
use proptest::collection::vec;
use proptest::prelude::*;
use proptest::sample::select;
use proptest::test_runner::RngSeed;

/// Small and large, with tables and without.
fn fields() -> impl Strategy<Value = Field> {
    let sizes = [
        (2, 1),
        (2, 4),
        (2, 8),
        (2, 16),
        (2, 24),
        (3, 1),
        (3, 4),
        (3, 15),
        (5, 3),
        (7, 2),
        (65521, 1),
    ];
    select(sizes.map(|(p, m)| Field::new(p, m).unwrap()).to_vec())
}

fn within(field: &Field, numbers: &[u32]) -> Vec<u32> {
    numbers.iter().map(|number| number % field.size() as u32).collect()
}

/// Strings that are nearly CODE strings, so that most reach a family.
fn near_codes() -> impl Strategy<Value = String> {
    let family = select(&["rs", "bch", "cyclic", "roth-zeh", "lomakov", "yekhanin-dumer"][..]);
    let pair = "(n|k|t|q|m|d|l|b|w|ell|zeros|generator|poly|first|step|shorten|extend|parity_xor)=(-?[0-9]{1,2}|0x[0-9a-f]{1,3}|x\\^[0-9]\\+x\\+1|)";
    (family, 0..70, 0..10, vec(pair, 0..3)).prop_map(|(family, large, small, pairs)| {
        let keys = match family {
            "rs" => format!("n={large},k={small}"),
            "bch" => format!("n={large},t={small}"),
            "cyclic" => format!("n={large},zeros={small}"),
            "roth-zeh" => format!("q=4,n={large},d={small}"),
            "lomakov" => format!("l={}", small % 4),
            _ => format!("q={small},m={},d={}", large % 4, large % 7),
        };
        format!("{family}:{keys},{}", pairs.join(","))
    })
}

proptest! {
    #![proptest_config(ProptestConfig { rng_seed: RngSeed::Fixed(1), cases: 1000, failure_persistence: None, ..ProptestConfig::default() })]

    #[test]
    fn the_field_axioms_hold(f in fields(), numbers: [u32; 3], exponent in -300i64..300) {
        let [a, b, c] = within(&f, &numbers)[..] else { unreachable!() };
        prop_assert_eq!(f.mul(f.mul(a, b), c), f.mul(a, f.mul(c, b)));
        prop_assert_eq!(f.mul(a, f.add(b, c)), f.add(f.mul(a, b), f.mul(a, c)));
        prop_assert_eq!(f.add(f.sub(a, b), b), a);
        prop_assert_eq!(f.mul(a, f.inv(a)), u32::from(a != 0));
        prop_assert_eq!(f.frobenius(f.add(a, b), 1), f.add(f.frobenius(a, 1), f.frobenius(b, 1)));
        prop_assert_eq!(f.mul(f.exp(exponent), f.exp(7 - exponent)), f.exp(7));
    }

    #[test]
    fn an_embedding_keeps_sums_and_products((p, h, m) in select(&[(2, 2, 3), (2, 3, 2), (3, 2, 2), (5, 1, 3), (2, 4, 3)][..]), numbers: [u32; 2]) {
        let (small, large) = (Field::new(p, h).unwrap(), Field::new(p, h * m).unwrap());
        let (embedding, any) = (Embedding::new(&small, &large), within(&large, &numbers)[0]);
        let [a, b] = within(&small, &numbers)[..] else { unreachable!() };
        prop_assert_eq!(embedding.down(large.mul(embedding.up(a), embedding.up(b))), Some(small.mul(a, b)));
        prop_assert_eq!(embedding.down(large.add(embedding.up(a), embedding.up(b))), Some(small.add(a, b)));
        prop_assert_eq!(embedding.combine(&embedding.coordinates(any)), any);
    }

    #[test]
    fn polynomials_divide_and_evaluate(f in fields(), a in vec(any::<u32>(), 0..12), b in vec(any::<u32>(), 0..6), x: u32) {
        let (a, b, x) = (poly::trim(within(&f, &a)), [within(&f, &b), vec![1]].concat(), within(&f, &[x])[0]);
        let (quotient, remainder) = poly::div_rem(&f, &a, &b);
        prop_assert!(remainder.len() < b.len());
        prop_assert_eq!(poly::sub(&f, &a, &poly::mul(&f, &quotient, &b)), remainder);
        prop_assert_eq!(poly::eval(&f, &poly::mul(&f, &a, &b), x), f.mul(poly::eval(&f, &a, x), poly::eval(&f, &b, x)));
        // The Hasse derivatives are the coefficients of a(x + y), here at y = 1.
        let taylor = f.sum((0..a.len()).map(|order| poly::eval(&f, &poly::hasse(&f, &a, order), x)));
        prop_assert_eq!(taylor, poly::eval(&f, &a, f.add(x, 1)));
    }

    #[test]
    fn a_code_string_is_refused_or_gives_a_working_code(text in near_codes()) {
        if let Ok(code) = text.parse::<Code>() {
            prop_assert_eq!(&code.to_string().parse::<CodeSpec>().unwrap(), code.spec());
            let (decoder, sent) = (Decoder::new(&code).unwrap(), code.encode(&vec![1; code.k()]).unwrap());
            let mut word = sent.clone();
            word[..decoder.t()].iter_mut().for_each(|symbol| *symbol = u16::from(*symbol == 0));
            let decoded = decoder.decode(&word).unwrap();
            prop_assert_eq!(decoded.codeword(), sent);
        }
    }

    #[test]
    fn any_bytes_are_read_as_frames_of_the_field_or_refused(bytes in vec(select(&b"0129afx?# ,;[]:*@/\r\n\"\xff\xfe\0"[..]), 0..60)) {
        let code = "rs:n=15,k=9".parse().unwrap();
        let frames = text_frames(&bytes[..], Shape::new(&code, Part::Word, 1).down_to(1), None);
        for frame in frames.into_iter().flatten().map_while(Result::ok) {
            prop_assert!((1..=15).contains(&frame.symbols.len()) && frame.symbols.iter().all(|&symbol| symbol < 16));
            prop_assert!(frame.erasures.iter().all(|&index| index < frame.symbols.len()));
        }
    }
}

#[test]
fn the_default_polynomials_are_the_smallest_primitive_ones() {
    let polys = [(2, 3), (2, 8), (2, 13), (2, 16), (3, 2), (7, 1)]
        .map(|(p, m)| Field::new(p, m).unwrap().poly());
    assert_eq!(polys, [0xb, 0x11d, 0x201b, 0x1002d, 14, 9]);
}

/// The smoke suite relies on this code to put a repeated root into hardware.
#[test]
fn a_code_over_gf4_is_decoded_through_a_triple_root() {
    let decoder = Decoder::new(&"cyclic:q=4,n=21,zeros=1,2,3,7,9".parse().unwrap()).unwrap();
    assert_eq!((decoder.t(), decode::plan(&decoder).key_equation().unwrap().multiplicity), (3, 3));
}

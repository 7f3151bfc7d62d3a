//! The published figures that need one particular weight sequence, and the verifier's refusals.

use super::*;
use crate::Code;
use crate::algebra::number::residue;
use crate::analysis::minimum_distance;
use crate::code::Layout;
use crate::structure::Structure;

/// The best bound from the shifts of 1/f alone, checked by the verifier.
fn bound_from(zeros: &Zeros, p: u32, f: &[u32], period: usize) -> usize {
    let symbols = Field::new(p, 1).unwrap();
    let weights = Weights::series(&symbols, &[1], f, period);
    let Some(found) = Matcher::new(zeros, 1).longest(&weights, 1) else { return 1 };
    verify(zeros.q(), zeros.marks(), &weights.certificate(&symbols, found)).unwrap()
}

/// Exactly these zeros: with q = 1 modulo n, every coset is a single exponent.
fn exactly(q: usize, n: usize, zeros: &[i64]) -> Zeros {
    assert_eq!(q % n, 1);
    Zeros::new(q, n, zeros.iter().map(|&z| residue(z, n)))
}

#[test]
fn bostons_bounds_follow_from_two_series() {
    let (three, four) = ((&[1, 1, 1][..], 3), (&[1, 0, 1][..], 4));
    for (zeros, (f, period), distance) in [
        (&[0, 1, 3, 4][..], three, 4),
        (&[0, 1, 3, 5], four, 4),
        (&[0, 1, 3, 4, 6], three, 5),
        (&[0, 1, 2, 4, 5, 6, 8], four, 6),
        (&[0, 1, 3, 4, 6, 7], three, 6),
        // Boston proves 7 here; the series reaches 6.
        (&[0, 1, 3, 4, 6, 7, 9], three, 6),
    ] {
        assert_eq!(bound_from(&exactly(83, 41, zeros), 83, f, period), distance, "{zeros:?}");
    }
}

#[test]
fn the_binary_families_of_the_rational_function_paper() {
    let binary = |n: usize, zeros: &[i64]| Zeros::new(2, n, zeros.iter().map(|&z| residue(z, n)));
    for (zeros, f, period, distance) in [
        (&[1, -1][..], &[1, 1, 1][..], 3, 5),
        (&[1, -1, 5, -5], &[1, 1, 1], 3, 7),
        (&[1, -1, 5, -5, 7, -7], &[1, 1, 1], 3, 11),
        (&[-3, 0, 1, 7], &[1, 1, 0, 1], 7, 5),
        (&[-3, 0, 1, 7, 9], &[1, 1, 0, 1], 7, 6),
        (&[-3, 0, 1, 7, 9, 11], &[1, 1, 0, 1], 7, 7),
    ] {
        assert_eq!(bound_from(&binary(8191, zeros), 2, f, period), distance, "{zeros:?}");
    }
    assert_eq!(bound_from(&binary(45, &[3, 5, -3, -5]), 2, &[1, 1, 1, 1], 4), 4);
    assert_eq!(bound_from(&Zeros::new(3, 20, [0, 1, 2, 4, 10]), 3, &[1, 1, 1], 3), 8);
}

#[test]
fn the_examples_of_the_locator_paper() {
    let locator = |zeros: &Zeros, symbols: &Field| {
        let run = zeros.longest_run(&zeros.steps());
        let bound = weighted(zeros, symbols, run, Weights::reed_solomon(1, 1), || {
            weights::locator(symbols, zeros.n(), run.length)
        });
        verify(zeros.q(), zeros.marks(), &bound.certificate).unwrap()
    };
    let (binary, odd) = (Field::new(2, 1).unwrap(), Field::new(227, 1).unwrap());
    let parity_check = [-10, -8, -7, -5, -4, -2, -1, 1, 2, 4, 5, 7, 8, 10];
    assert_eq!(locator(&exactly(227, 113, &parity_check), &odd), 11);
    assert_eq!(locator(&exactly(227, 113, &[-13, -11, -5, -3, 3, 5, 11, 13]), &odd), 7);
    assert_eq!(locator(&Zeros::new(2, 8191, [1, 7, 9, 11, 15]), &binary), 7);
}

#[test]
fn the_census_of_short_binary_codes() {
    // Length, codes, codes where BCH is not tight, codes where one of the two series beats BCH.
    let census = [
        (15, 32, 2, 2),
        (17, 8, 2, 2),
        (21, 64, 12, 4),
        (23, 8, 4, 0),
        (25, 8, 0, 0),
        (27, 16, 0, 0),
        (31, 128, 34, 22),
        (33, 32, 8, 2),
        (35, 64, 24, 12),
        (39, 32, 14, 0),
        (41, 8, 4, 4),
        (43, 16, 6, 6),
        (45, 256, 69, 22),
    ];
    for (n, codes, loose, beaten) in census {
        let leaders = Zeros::new(2, n, 0..n).leaders().to_vec();
        let mut counted = (1 << leaders.len(), 0, 0);
        for subset in 1..counted.0 - 1 {
            let chosen: Vec<usize> =
                (0..leaders.len()).filter(|i| subset >> i & 1 == 1).map(|i| leaders[i]).collect();
            let list: Vec<String> = chosen.iter().map(usize::to_string).collect();
            let code: Code = format!("cyclic:n={n},zeros={}", list.join(",")).parse().unwrap();
            let zeros = Zeros::new(2, n, chosen);
            let bch = zeros.longest_run(&zeros.steps()).length + 1;
            let first = if n % 3 == 0 { 0 } else { bound_from(&zeros, 2, &[1, 1, 1], 3) };
            counted.1 += usize::from(bch < minimum_distance(&code).unwrap());
            counted.2 += usize::from(first.max(bound_from(&zeros, 2, &[1, 1, 1, 1], 4)) > bch);
        }
        assert_eq!(counted, (codes, loose, beaten), "n={n}");
    }
}

#[test]
fn no_certificate_survives_the_loss_of_a_zero_or_a_greater_claim() {
    let code: Code = "cyclic:n=21,zeros=1,3,7,9".parse().unwrap();
    let Structure::Cyclic(cyclic) = &Layout::of(&code).structure else { panic!() };
    let (bounds, zero) = (Bounds::search(cyclic), cyclic.zeros.marks());
    for (name, bound) in bounds.named() {
        // Without the coset of 1 the true distance is 2.
        assert_eq!(
            verify(2, Zeros::new(2, 21, [3, 7, 9]).marks(), &bound.certificate),
            None,
            "{name}"
        );
        let mut greater = bound.certificate.clone();
        match &mut greater {
            Certificate::Shift { weight, .. } => *weight += 1,
            Certificate::Run(run)
            | Certificate::HartmannTzeng { run, .. }
            | Certificate::Roos { run, .. }
            | Certificate::Rational { run, .. }
            | Certificate::ReedSolomonLocator { run, .. }
            | Certificate::Locator { run, .. } => run.length += 1,
        }
        assert_eq!(verify(2, zero, &greater), None, "{name}");
    }
}

#[test]
fn a_shift_proof_must_cover_words_with_further_zeros() {
    let code: Code = "lomakov:l=2".parse().unwrap();
    let Structure::Cyclic(cyclic) = &Layout::of(&code).structure else { panic!() };
    let Certificate::Shift { weight, lemmas } = Bounds::search(cyclic).shift.certificate else {
        panic!()
    };
    let root_alone = Certificate::Shift { weight, lemmas: lemmas[lemmas.len() - 1..].to_vec() };
    assert_eq!(verify(2, cyclic.zeros.marks(), &root_alone), None);
}

#[test]
fn a_period_that_shares_a_factor_with_the_length_proves_nothing() {
    let run = Run { first: 0, step: 1, length: 3 };
    let certificate = Certificate::ReedSolomonLocator { run, period: 3, weight: 2, phase: 0 };
    assert_eq!(verify(2, Zeros::new(2, 17, [1]).marks(), &certificate), Some(2));
    assert_eq!(verify(2, Zeros::new(2, 15, [1]).marks(), &certificate), None);
}

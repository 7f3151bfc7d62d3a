//! The roots of a Reed-Solomon code: those that most differences share, in one field or another.

use super::describe;
use crate::Symbol;
use crate::algebra::number::{coset, gcd, order};
use crate::algebra::{Field, poly};
use crate::code::CCSDS_BASIS;
use crate::zeros::Zeros;

/// The most fields in which one reading may suggest codes at a time.
const MAX_FIELDS: usize = 12;

/// The most check symbols that are sought before the message.
const MAX_LEADING_CHECKS: usize = 128;

/// A field by its polynomial. All of one size are the same field, so one table of products serves
/// them, and a symbol is only looked up: the image of x is another primitive element in each.
pub(super) struct Variant {
    poly: u32,
    ccsds: bool,
    /// The logarithm of that element.
    stride: usize,
    /// The image of each bit of a symbol.
    images: Vec<u32>,
}

/// Every field of one size.
pub(super) struct Family {
    field: Field,
    variants: Vec<Variant>,
}

#[derive(Default)]
pub(super) struct Fields([Option<Family>; 17]);

impl Fields {
    pub fn of(&mut self, bits: usize) -> &Family {
        self.0[bits].get_or_insert_with(|| {
            let field = Field::new(2, bits).expect("a symbol has up to 16 bits");
            let size = field.size() - 1;
            let strides = Zeros::new(2, size, (1..size).filter(|&stride| gcd(stride, size) == 1));
            let variant = |&stride: &usize| {
                let minimal =
                    poly::from_roots(&field, coset(stride, 2, size).map(|z| field.exp(z as i64)));
                let images = (0..bits).map(|bit| field.exp((stride * bit) as i64)).collect();
                Variant { poly: field.element(&minimal), ccsds: false, stride, images }
            };
            let mut variants = Vec::from_iter(strides.leaders().iter().map(variant));
            variants
                .extend(variants.iter().find(|it| it.poly == 0x187).map(Variant::in_dual_basis));
            Family { field, variants }
        })
    }
}

fn combine(images: &[u32], bits: u32) -> u32 {
    images.iter().enumerate().fold(0, |sum, (bit, image)| sum ^ (image * (bits >> bit & 1)))
}

impl Variant {
    fn in_dual_basis(&self) -> Self {
        let element =
            |bit: usize| (0..256).find(|&a| combine(&CCSDS_BASIS.map(u32::from), a) == 1 << bit);
        let images = (0..8).filter_map(element).map(|a| combine(&self.images, a)).collect();
        Self { ccsds: true, images, ..*self }
    }
}

pub(super) fn cost(bits: usize, length: usize, parity_first: bool) -> usize {
    let size = (1 << bits) - 1;
    let primitive = crate::algebra::number::prime_factors(size)
        .iter()
        .fold(size, |count, p| count / p * (p - 1));
    let each = if parity_first {
        size * (length + 2 * length.min(MAX_LEADING_CHECKS))
    } else {
        length * (length + 40)
    };
    primitive / order(2, size) * each
}

/// The codes that these words may be in, if the first three are undamaged. Work that
/// [`cost`] cannot foresee is taken from `budget`, and the search ends with that.
pub(super) fn suggest(
    family: &Family,
    words: &[Vec<Symbol>],
    parity_first: bool,
    budget: &mut usize,
) -> Vec<String> {
    let (field, length, mut found) = (&family.field, words[0].len(), Vec::new());
    for variant in family.variants.iter().filter(|_| length < field.size()) {
        if *budget == 0 {
            break;
        }
        // Lowest power first.
        let difference = |word: &Vec<Symbol>| {
            Vec::from_iter(
                word.iter()
                    .zip(&words[0])
                    .rev()
                    .map(|(a, b)| combine(&variant.images, (a ^ b).into())),
            )
        };
        let pair = [&words[1], &words[2]].map(difference);
        let candidates = if parity_first {
            rotated_roots(field, &pair)
        } else {
            common_roots(field, pair, budget)
        };
        if candidates.is_empty() {
            continue;
        }
        *budget = budget.saturating_sub(candidates.len() * words.len() * length);
        let others = Vec::from_iter(words[3..].iter().map(difference));
        for group in candidates.chunk_by(|a, b| a.0 == b.0) {
            let checks = group[0].0;
            let votes = |&(_, z): &(usize, usize)| {
                others.iter().filter(|it| vanishes(field, it, checks, z)).count()
            };
            let votes = Vec::from_iter(group.iter().map(votes));
            let most = votes.iter().copied().max().unwrap_or(0);
            let roots = group
                .iter()
                .zip(votes)
                .filter(|it| 2 * (it.1 + 3) >= words.len() && it.1 > 0 && 4 * it.1 >= 3 * most);
            let own = crate::algebra::number::inverse(variant.stride, field.size() - 1);
            let roots = Vec::from_iter(roots.map(|((_, z), _)| z * own % (field.size() - 1)));
            if (1..length).contains(&roots.len()) && (checks == 0 || roots.len() == checks) {
                found.push((roots, variant, checks));
            }
        }
    }
    // Frames with a pattern, such as a counter, have a root or two in each of thousands of fields.
    found.sort_by_key(|(roots, ..)| std::cmp::Reverse(roots.len()));
    let names = |(roots, variant, checks): (Vec<usize>, &Variant, usize)| {
        *budget = budget.saturating_sub(4 * field.size() * roots.len());
        let basis = if variant.ccsds { ",basis=ccsds" } else { "" };
        let names = describe::reed_solomon(variant.poly, &roots, length, checks > 0);
        names.into_iter().map(move |name| name + basis)
    };
    found.into_iter().take(MAX_FIELDS).flat_map(names).collect()
}

/// Whether α^z is a root of a word, once its first `checks` symbols are moved to its end.
fn vanishes(field: &Field, word: &[u32], checks: usize, z: usize) -> bool {
    let ((message, parity), x) = (word.split_at(word.len() - checks), field.exp(z as i64));
    field.mul(poly::eval(field, message, x), field.pow(x, checks as i64))
        == poly::eval(field, parity, x)
}

/// The logarithms of the roots of the greatest common divisor, each after a 0 for no rotation.
fn common_roots(field: &Field, pair: [Vec<u32>; 2], budget: &mut usize) -> Vec<(usize, usize)> {
    let ((log, exp), [mut a, mut b]) = (field.tables(), pair.map(poly::trim));
    while let Some(&leading) = b.last() {
        let logs = Vec::from_iter(b.iter().map(|&c| log[c as usize]));
        while let Some(shift) = a.len().checked_sub(b.len()) {
            let factor = log[field.div(a[a.len() - 1], leading) as usize];
            a[shift..]
                .iter_mut()
                .zip(&logs)
                .for_each(|(c, term)| *c ^= exp[(factor + term) as usize]);
            a = poly::trim(a);
        }
        std::mem::swap(&mut a, &mut b);
    }
    let common = &a[a.iter().position(|&c| c != 0).unwrap_or(0)..];
    if common.len() < 2 {
        return Vec::new();
    }
    *budget = budget.saturating_sub(field.size() * (common.len() + 4));
    (0..field.size() - 1)
        .filter(|&z| poly::eval(field, common, exp[z]) == 0)
        .map(|z| (0, z))
        .collect()
}

/// Each number of leading check symbols with a root that both words then have, in order.
fn rotated_roots(field: &Field, [word, other]: &[Vec<u32>; 2]) -> Vec<(usize, usize)> {
    let (n, mut found) = (word.len(), Vec::new());
    for z in 0..field.size() - 1 {
        // A word p·x^k + m is right if m·x^r + p is zero, so if its own value is p·x^-r·(x^n + 1).
        let x = field.exp(z as i64);
        let (value, back) = (poly::eval(field, word, x), field.inv(x));
        let (mut factor, mut sum) = (field.pow(x, n as i64) ^ 1, 0);
        for (checks, &symbol) in (1..n.min(MAX_LEADING_CHECKS + 1)).zip(word.iter().rev()) {
            factor = field.mul(factor, back);
            sum ^= field.mul(symbol, factor);
            if sum == value && vanishes(field, other, checks, z) {
                found.push((checks, z));
            }
        }
    }
    found.sort();
    found
}

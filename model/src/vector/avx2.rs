//! The vector loops in AVX2.

use std::arch::x86_64::*;

use bytemuck::cast;

use super::types::{Block, Products};

/// The proof that this processor has AVX2 and the carry-less product.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Vectors(());

impl Vectors {
    pub fn detect() -> Option<Self> {
        (is_x86_feature_detected!("avx2") && is_x86_feature_detected!("pclmulqdq"))
            .then_some(Self(()))
    }

    /// Adds each row times its factor to `sum`, in a field of at most 256 elements.
    #[inline]
    pub fn combine<'a>(
        self,
        sum: &mut [Block],
        terms: impl Iterator<Item = (&'a Products, &'a [Block])>,
    ) {
        // SAFETY: `self` is only made where the processor has AVX2.
        unsafe { combine(sum, terms) }
    }

    /// Each 64 symbols that are 0 or 1 as a word, the first highest.
    pub fn pack_bits(self, symbols: &[[u16; 64]]) -> Vec<u64> {
        // SAFETY: as above.
        unsafe { pack_bits(symbols) }
    }

    /// Moves each of `words` but the last `distance` that far on, as its product with `power`. All
    /// are binary polynomials, the highest word first, and `power` has fewer words than `distance`.
    pub fn fold(self, words: &mut [u64], power: &[u64], distance: usize) {
        // SAFETY: as above.
        unsafe { fold(words, power, distance) }
    }

    /// The places below `length` where `constant` and all rows sum to zero. The rows must reach on to
    /// a multiple of 128.
    pub fn vanishing(self, constant: u8, rows: &[&[u8]], length: usize) -> Vec<usize> {
        // SAFETY: as above.
        unsafe { vanishing(constant, rows, length) }
    }
}

#[target_feature(enable = "avx2")]
fn combine<'a>(sum: &mut [Block], terms: impl Iterator<Item = (&'a Products, &'a [Block])>) {
    let nibble = _mm256_set1_epi8(15);
    for (products, row) in terms {
        let low = _mm256_broadcastsi128_si256(cast(products[0]));
        let high = _mm256_broadcastsi128_si256(cast(products[1]));
        for (sum, &block) in sum.iter_mut().zip(row) {
            let low = _mm256_shuffle_epi8(low, _mm256_and_si256(cast(block), nibble));
            let high = _mm256_shuffle_epi8(
                high,
                _mm256_and_si256(_mm256_srli_epi16::<4>(cast(block)), nibble),
            );
            *sum = cast(_mm256_xor_si256(cast(*sum), _mm256_xor_si256(low, high)));
        }
    }
}

#[target_feature(enable = "avx2")]
fn pack_bits(symbols: &[[u16; 64]]) -> Vec<u64> {
    let mut words = vec![0; symbols.len()];
    for (word, &symbols) in words.iter_mut().zip(symbols) {
        for [first, second] in cast::<_, [[__m256i; 2]; 2]>(symbols) {
            // Packing works within each half of a vector, so the middle quarters must trade places.
            let bytes =
                _mm256_permute4x64_epi64::<0b11_01_10_00>(_mm256_packus_epi16(first, second));
            *word = *word >> 32
                | u64::from(_mm256_movemask_epi8(_mm256_slli_epi16::<7>(bytes)) as u32) << 32;
        }
        *word = word.reverse_bits();
    }
    words
}

#[target_feature(enable = "avx2,pclmulqdq")]
fn fold(words: &mut [u64], power: &[u64], distance: usize) {
    for i in 0..words.len().saturating_sub(distance) {
        let (word, mut carried) = (_mm_cvtsi64_si128(words[i] as i64), 0);
        let (last, targets) = words[i + distance - power.len()..=i + distance]
            .split_last_mut()
            .expect("the range is not empty");
        for (target, &factor) in targets.iter_mut().zip(power) {
            let product = _mm_clmulepi64_si128::<0>(word, _mm_cvtsi64_si128(factor as i64));
            let [low, high]: [u64; 2] = cast(product);
            *target ^= high ^ std::mem::replace(&mut carried, low);
        }
        *last ^= carried;
    }
}

#[target_feature(enable = "avx2")]
fn vanishing(constant: u8, rows: &[&[u8]], length: usize) -> Vec<usize> {
    let mut places = Vec::with_capacity(rows.len() + length / 128);
    for first in (0..length).step_by(128) {
        let mut sums = [_mm256_set1_epi8(constant as i8); 4];
        for row in rows {
            let bytes: &[u8; 128] = row[first..].first_chunk().expect("the rows reach so far");
            for (sum, block) in sums.iter_mut().zip(cast::<_, [__m256i; 4]>(*bytes)) {
                *sum = _mm256_xor_si256(*sum, block);
            }
        }
        let mut zeros = 0u128;
        for sum in sums {
            let mask = _mm256_movemask_epi8(_mm256_cmpeq_epi8(sum, _mm256_setzero_si256()));
            zeros = zeros >> 32 | u128::from(mask as u32) << 96;
        }
        while zeros != 0 {
            places.push(first + zeros.trailing_zeros() as usize);
            zeros &= zeros - 1;
        }
    }
    places.retain(|&place| place < length);
    places
}

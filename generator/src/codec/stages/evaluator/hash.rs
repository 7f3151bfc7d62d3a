//! A perfect hash for the keys of a table.

use cyclotome_model::algebra::number::bits;
use rand::{Rng, SeedableRng};
use rand_chacha::ChaCha8Rng;

/// Hash and displace: the low bits of a mixed key name a slot, and higher ones a bucket, whose
/// offset moves all its keys to slots that are free.
pub(super) struct Hash {
    /// Each (to, from) adds one bit of the key to another, which can be undone.
    steps: Vec<(usize, usize)>,
    pub slot_bits: usize,
    /// Where the bucket starts in a key. A slot stores the key from there up.
    pub bucket_low: usize,
    pub bucket_bits: usize,
    pub offsets: Vec<usize>,
}

impl Hash {
    /// `None` if the hash would be no smaller than a table of all keys.
    pub fn find(entries: &[(u128, Vec<bool>)], key_bits: usize) -> Option<Self> {
        let apart = Self::search(entries, key_bits, false)?;
        // Short keys leave few buckets, which fit only into a table that is mostly empty.
        let crowded = apart.bucket_bits + 1 < apart.slot_bits;
        let overlapping = crowded.then(|| Self::search(entries, key_bits, true)).flatten();
        let rom_bits = |hash: &Self| {
            let entry = key_bits - hash.bucket_low + entries[0].1.len();
            (entry << hash.slot_bits) + (hash.slot_bits << hash.bucket_bits)
        };
        [apart].into_iter().chain(overlapping).min_by_key(rom_bits)
    }

    /// With `overlap`, the bucket may share bits with the slot.
    fn search(entries: &[(u128, Vec<bool>)], key_bits: usize, overlap: bool) -> Option<Self> {
        let mut rng = ChaCha8Rng::seed_from_u64(0);
        for attempt in 0.. {
            let slot_bits = bits(entries.len() - 1).max(2) + attempt / 32;
            let rest = key_bits.checked_sub(slot_bits).filter(|&rest| rest > 1)?;
            let bucket_bits = if overlap { slot_bits - 1 } else { rest.min(slot_bits - 1) };
            let bucket_low = slot_bits.min(key_bits - bucket_bits);
            let step = |i: usize| (i % key_bits, (i + rng.random_range(1..key_bits)) % key_bits);
            let steps = (0..key_bits * attempt.min(1 + attempt / 4).min(4)).map(step).collect();
            let mut hash = Self {
                steps,
                slot_bits,
                bucket_low,
                bucket_bits,
                offsets: vec![0; 1 << bucket_bits],
            };
            if hash.place(entries).is_some() {
                return Some(hash);
            }
        }
        None
    }

    pub fn mix(&self, key: u128) -> u128 {
        self.steps.iter().fold(key, |key, &(to, from)| key ^ (key >> from & 1) << to)
    }

    /// The slot before its offset, and the bucket.
    pub fn split(&self, key: u128) -> (usize, usize) {
        let mixed = self.mix(key);
        (
            (mixed % (1 << self.slot_bits)) as usize,
            ((mixed >> self.bucket_low) % (1 << self.bucket_bits)) as usize,
        )
    }

    fn place(&mut self, entries: &[(u128, Vec<bool>)]) -> Option<()> {
        let mut buckets: Vec<(usize, Vec<usize>)> =
            (0..self.offsets.len()).map(|bucket| (bucket, Vec::new())).collect();
        for (slot, bucket) in entries.iter().map(|entry| self.split(entry.0)) {
            if buckets[bucket].1.contains(&slot) {
                return None;
            }
            buckets[bucket].1.push(slot);
        }
        buckets.sort_by_key(|bucket| std::cmp::Reverse(bucket.1.len()));
        let mut taken = vec![false; 1 << self.slot_bits];
        for (bucket, slots) in buckets {
            let offset =
                (0..taken.len()).find(|offset| slots.iter().all(|slot| !taken[slot ^ offset]))?;
            slots.iter().for_each(|slot| taken[slot ^ offset] = true);
            self.offsets[bucket] = offset;
        }
        Some(())
    }
}

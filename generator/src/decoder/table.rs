//! Meggitt's table in ROM, behind a perfect hash.

use cyclotome_model::Field;
use cyclotome_model::algebra::number::bits;
use cyclotome_model::algebra::poly;
use cyclotome_model::plan::Table;
use cyclotome_rtl_templates::evaluator::{EvaluatorPorts, Lookup};
use cyclotome_rtl_templates::number;
use cyclotome_rtl_templates::parts::Digits;
use rand::{Rng, SeedableRng};
use rand_chacha::ChaCha8Rng;

use super::checks::Checks;
use super::search::table_spaces;
use crate::architecture::Architecture;
use crate::linear::{LinearMap, Space};
use crate::modules::Modules;

/// A syndrome of up to this many bits is its own address.
const MAX_DIRECT_BITS: usize = 12;

/// Adds the look-up, and returns its latency.
pub(super) fn build(
    design: &Architecture,
    checks: &Checks,
    table: &Table,
    modules: &mut Modules,
    ports: EvaluatorPorts,
) -> usize {
    let (module, timing, key_bits, value_bits) =
        (ports.module.clone(), ports.timing, ports.probe_bits, ports.bus.element_bits());
    let entries = entries(design, checks, table);
    let word =
        |value: u128, bits: usize| (0..bits).map(|i| value >> i & 1 == 1).collect::<Vec<bool>>();
    let hash = (key_bits > MAX_DIRECT_BITS).then(|| Hash::find(&entries, key_bits)).flatten();
    let Some(hash) = hash else {
        let mut words = vec![vec![false; value_bits]; 1 << key_bits];
        entries.into_iter().for_each(|(key, value)| words[key as usize] = value);
        modules.rom(
            format!("{module}_entries"),
            "The error value for each syndrome.",
            timing,
            false,
            &words,
        );
        modules.add(
            &module,
            Lookup { ports, patterns: table.len(), slot_bits: key_bits, bucket_bits: 0 },
        );
        return 2;
    };

    let bit = Space::digit(&Field::new(2, 1).expect("2 is prime"));
    let mut map =
        LinearMap::new(Digits { p: 2, bits: 1 }, &[("key", key_bits)], &[("mixed", key_bits)]);
    for (from, to) in (0..key_bits).flat_map(|from| (0..key_bits).map(move |to| (from, to))) {
        map.add(bit.at("mixed", to), bit.at("key", from), |_| {
            (hash.mix(1 << from) >> to & 1) as u32
        });
    }
    modules.network(
        format!("{module}_mix"),
        "An invertible scrambling that spreads the keys over buckets and slots.",
        map,
    );
    let offsets: Vec<_> =
        hash.offsets.iter().map(|&offset| word(offset as u128, hash.slot_bits)).collect();
    modules.rom(format!("{module}_offsets"), "The offset of each bucket.", timing, false, &offsets);

    let rest = key_bits - hash.slot_bits;
    let mut words = vec![vec![false; value_bits + rest]; 1 << hash.slot_bits];
    for (key, value) in entries {
        let (slot, bucket) = hash.split(key);
        words[slot ^ hash.offsets[bucket]] =
            [value, word(hash.mix(key) >> hash.slot_bits, rest)].concat();
    }
    modules.rom(
        format!("{module}_entries"),
        "For each slot, the rest of its key and its error value.",
        timing,
        false,
        &words,
    );
    modules.add(
        &module,
        Lookup {
            ports,
            patterns: table.len(),
            slot_bits: hash.slot_bits,
            bucket_bits: hash.bucket_bits,
        },
    );
    5
}

/// The table, with each syndrome as the bits of a probe and each value as bits of the wire's basis.
fn entries(design: &Architecture, checks: &Checks, table: &Table) -> Vec<(u128, Vec<bool>)> {
    let spaces = table_spaces(design, checks);
    let entry = |(remainder, value): (Vec<u32>, u32)| {
        let lifted: Vec<u32> = remainder.iter().map(|&c| table.code.embedding.up(c)).collect();
        let parts = checks.locating.0.iter().zip(&spaces);
        let digits = parts.flat_map(|(part, space)| {
            space.digits(poly::eval(checks.field(), &lifted, checks.shift(part.kind, 1)))
        });
        let key = number(&design.digits().pack(digits));
        (
            key,
            design
                .digits()
                .pack(design.code().field().digits(design.layout().symbol(value).into())),
        )
    };
    table.entries().into_iter().map(entry).collect()
}

/// Hash and displace: the low bits of a mixed key name a slot, and the next a bucket, whose
/// offset moves all its keys to slots that are free.
struct Hash {
    /// Each (to, from) adds one bit of the key to another, which can be undone.
    steps: Vec<(usize, usize)>,
    slot_bits: usize,
    bucket_bits: usize,
    offsets: Vec<usize>,
}

impl Hash {
    /// `None` if the hash would be no smaller than a table of all keys.
    fn find(entries: &[(u128, Vec<bool>)], key_bits: usize) -> Option<Self> {
        let mut rng = ChaCha8Rng::seed_from_u64(0);
        for attempt in 0.. {
            let slot_bits = bits(entries.len() - 1).max(2) + attempt / 32;
            let bucket_bits =
                (slot_bits - 1).min(key_bits.checked_sub(slot_bits).filter(|&rest| rest > 1)?);
            let step = |i: usize| (i % key_bits, (i + rng.random_range(1..key_bits)) % key_bits);
            let steps = (0..key_bits * attempt.min(1 + attempt / 4).min(4)).map(step).collect();
            let mut hash =
                Self { steps, slot_bits, bucket_bits, offsets: vec![0; 1 << bucket_bits] };
            if hash.place(entries).is_some() {
                return Some(hash);
            }
        }
        None
    }

    fn mix(&self, key: u128) -> u128 {
        self.steps.iter().fold(key, |key, &(to, from)| key ^ (key >> from & 1) << to)
    }

    /// The slot before its offset, and the bucket.
    fn split(&self, key: u128) -> (usize, usize) {
        let mixed = self.mix(key);
        (
            (mixed % (1 << self.slot_bits)) as usize,
            ((mixed >> self.slot_bits) % (1 << self.bucket_bits)) as usize,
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

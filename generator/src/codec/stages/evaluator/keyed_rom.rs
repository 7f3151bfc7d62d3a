//! A table in ROM, behind a perfect hash if its keys are long.

use cyclotome_model::Field;
use cyclotome_rtl_templates::arithmetic::Digits;

use super::hash::Hash;
use crate::hdl::{Instance, Module, Record, Signal, bus, slice};
use crate::linear::{LinearMap, Space};
use crate::parts::memory::rom;
use crate::target::DEVICE;

/// A key, and the bits of its value.
pub(super) type Entry = (u128, Vec<bool>);

/// Looks `probes` up. Returns its value, which is zero if it has no entry, and the clocks that takes.
pub(super) fn add(
    module: &mut Module,
    key_bits: usize,
    value: &Signal,
    header: &str,
    entries: Vec<Entry>,
) -> (String, usize) {
    if let Some(hash) =
        (key_bits > DEVICE.memory.table_bits).then(|| Hash::find(&entries, key_bits)).flatten()
    {
        return (hashed(module, key_bits, value, &hash, entries), 4);
    }
    let mut words = vec![vec![false; value.bits]; 1 << key_bits];
    entries.into_iter().for_each(|(key, value)| words[key as usize] = value);
    module.instantiate(
        Instance::of(rom("entries", header, module.timing, &words))
            .with("address", "probes")
            .with("data", "entry"),
    );
    ("entry".into(), 1)
}

pub(super) fn word(value: u128, bits: usize) -> Vec<bool> {
    (0..bits).map(|i| value >> i & 1 == 1).collect()
}

fn hashed(
    module: &mut Module,
    key_bits: usize,
    value: &Signal,
    hash: &Hash,
    entries: Vec<Entry>,
) -> String {
    module.header += "\n\nThey have a perfect hash: each bucket has an offset that moves its keys to free slots.";
    let (bits, slots, timing) = (key_bits, hash.slot_bits, module.timing);
    let bit = Space::digit(&Field::new(2, 1).expect("2 is prime"));
    let mut map = LinearMap::new(Digits { p: 2, bits: 1 }, &[("probes", bits)], &[("mixed", bits)]);
    for (from, to) in (0..bits).flat_map(|from| (0..bits).map(move |to| (from, to))) {
        map.add(bit.at("mixed", to), bit.at("probes", from), |_| {
            (hash.mix(1 << from) >> to & 1) as u32
        });
    }
    let mixed = map.apply(
        module,
        "mix",
        "An invertible scrambling that spreads the keys over buckets and slots.",
        &[],
    );
    let key = bus(module.pipe(bus("key", bits), mixed), bits);

    let offsets = Vec::from_iter(hash.offsets.iter().map(|&offset| word(offset as u128, slots)));
    let offsets = Instance::of(rom("offsets", "The offset of each bucket.", timing, &offsets));
    module.instantiate(
        offsets
            .with("address", slice(&key, hash.bucket_low, hash.bucket_bits))
            .with("data", "offset"),
    );
    let (key, rest) = (key.renamed(module.delayed(&key, 1)), bus("rest", bits - hash.bucket_low));
    module.pipe(bus("slot", slots), format!("{} ^ offset", slice(&key, 0, slots)));
    module.pipe(rest.clone(), slice(&key, hash.bucket_low, rest.bits));
    let wanted = module.delayed(&rest, 1);

    let mut words = vec![vec![false; value.bits + rest.bits]; 1 << slots];
    for (key, value) in entries {
        let (slot, bucket) = hash.split(key);
        words[slot ^ hash.offsets[bucket]] =
            [value, word(hash.mix(key) >> hash.bucket_low, rest.bits)].concat();
    }
    let table = rom("entries", "For each slot, the rest of its key and its value.", timing, &words);
    module.instantiate(Instance::of(table).with("address", "slot").with("data", "entry"));
    Record::new([rest.renamed("stored_rest"), value.renamed("stored_value")]).unpack(
        module,
        "entry",
        |_| true,
    );
    format!("stored_rest == {wanted} ? stored_value : {}", value.zero())
}

//! Finds the mask of a suggested code, and holds the code against every frame.

use std::cmp::Reverse;
use std::collections::BTreeMap;

use num_bigint::BigUint;

use crate::code::Layout;
use crate::input::presets;
use crate::wire::{BitOrder, Order, Packing, Part};
use crate::{Code, Decoder, Symbol};

/// The check bits that must agree by more than chance and the choice of a code can explain.
const MIN_EVIDENCE: usize = 32;

/// A code that the frames of a [`Capture`](crate::Capture) bear out.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Identified {
    /// The code, with its wire format.
    pub code: Code,
    /// The name of a preset with the same codewords and bytes.
    pub preset: Option<&'static str>,
    /// The frames that are its codewords.
    pub clean: usize,
    /// The other frames that it corrects.
    pub corrected: usize,
    /// The check symbols that are the same in most frames, as message symbols often are.
    constant: usize,
    pub(super) t: usize,
}

/// The value that most items have, and their number.
fn commonest<T: Ord>(items: impl Iterator<Item = T>) -> Option<(T, usize)> {
    let mut counts = BTreeMap::new();
    items.for_each(|item| *counts.entry(item).or_insert(0) += 1);
    counts.into_iter().max_by_key(|entry| entry.1)
}

/// `packing` is how bytes became these frames, if they did.
pub(super) fn all(
    names: &[String],
    packing: Option<&Packing>,
    frames: &[Vec<Symbol>],
) -> Vec<Identified> {
    let order = packing.map(|packing| packing.bit_order).filter(|&order| order != BitOrder::MSB);
    let order = order.map_or(String::new(), |order| format!(",bit_order={}", order.name()));
    names
        .iter()
        .filter_map(|name| one(format!("{name}{order}"), packing.is_some(), frames))
        .collect()
}

fn one(mut name: String, packed: bool, frames: &[Vec<Symbol>]) -> Option<Identified> {
    let mut code: Code = name.parse().ok()?;
    let layout = Layout::of(&code);
    let mask = |frame: &Vec<Symbol>| {
        let due = code.encode(&layout.message_of(frame)).ok()?;
        let mut mask = Vec::from_iter(due.iter().zip(frame).map(|(a, b)| a ^ b));
        layout.wire.order.restore(&mut mask, layout.checks());
        Some(mask[code.k()..layout.length].to_vec())
    };
    let (mask, _) = commonest(frames.iter().filter_map(mask))?;
    let mask =
        mask.iter().fold(BigUint::ZERO, |number, &symbol| (number << code.symbol_bits()) + symbol);
    if mask.bits() > 0 {
        name += &format!(",parity_xor={mask:#x}");
        code = name.parse().ok()?;
    }
    let decoder = Decoder::new(&code).ok()?;
    let verdicts = Vec::from_iter(
        frames.iter().filter_map(|frame| decoder.decode(frame).ok()).filter(|it| !it.failed()),
    );
    let mut clean =
        Vec::from_iter(verdicts.iter().filter(|it| it.corrected() == 0).map(|it| it.codeword()));
    let (checks, count) = (code.n() - code.k(), clean.len());
    clean.sort();
    clean.dedup();
    let evidence = clean.len().saturating_sub(1) * checks * code.symbol_bits();
    if 2 * count < frames.len() || evidence < MIN_EVIDENCE + frames.len().min(clean.len() * 2) {
        return None;
    }
    let first = if Layout::of(&code).wire.order == Order::MessageFirst { code.k() } else { 0 };
    let often = if code.q() > 4 { 4 } else { 7 };
    let is_constant = |i: &usize| {
        commonest(clean.iter().map(|word| word[*i]))
            .is_some_and(|it| 8 * it.1 > often * clean.len())
    };
    let constant = (first..first + checks).filter(is_constant).count();
    let preset = presets::all().iter().find_map(|preset| {
        let known = Some(preset).filter(|it| could_be(it.code, &code))?.code.parse().ok()?;
        same(&known, &code, packed).then_some((preset.name, known))
    });
    let (preset, code) = preset.map_or((None, code), |(name, known)| (Some(name), known));
    Some(Identified {
        code,
        preset,
        clean: count,
        corrected: verdicts.len() - count,
        constant,
        t: decoder.t(),
    })
}

/// Rules out the presets whose length is written and is another, as some take long to build.
fn could_be(preset: &str, code: &Code) -> bool {
    let length =
        preset.split([':', ',']).find_map(|key| key.strip_prefix("n=")?.parse::<usize>().ok());
    length.is_none_or(|length| length < 1000 || length == code.n())
}

/// Whether two codes give the same words, and if `packed` the same bytes. Their last row fixes the rest.
fn same(one: &Code, other: &Code, packed: bool) -> bool {
    let unit = |index: usize| {
        Vec::from_iter((0..one.k()).map(|i| if i == index { (one.q() / 2) as Symbol } else { 0 }))
    };
    let sent = |code: &Code, index: usize| {
        let word = code.encode(&unit(index)).ok()?;
        Some((packed.then(|| Layout::of(code).packing(Part::Word, 1).pack(&word)), word))
    };
    (one.q(), one.n(), one.k()) == (other.q(), other.n(), other.k())
        && [0, one.k() - 1, one.k()].into_iter().all(|index| sent(one, index) == sent(other, index))
}

/// The strongest codes, the likeliest first: one whose checks vary, a preset, and the plainest keys.
pub(super) fn ranked(mut found: Vec<Identified>) -> Vec<Identified> {
    let strength = |it: &Identified| (it.code.n() - it.code.k()) * it.code.symbol_bits();
    let most = found.iter().map(strength).max();
    found.retain(|it| Some(strength(it)) == most);
    found.sort_by_cached_key(|it| {
        let oddness = |(key, value): &(String, String)| match (key.as_str(), value.parse::<usize>())
        {
            ("first" | "step", Ok(value)) => 2 * (value + 1).ilog2(),
            ("order", _) => 1,
            ("bit_order" | "basis", _) => 3,
            _ => 0,
        };
        let oddness: u32 = it.code.spec().keys.iter().map(oddness).sum();
        (Reverse(it.clean), it.constant / 2, it.preset.is_none(), oddness)
    });
    let mut seen = std::collections::HashSet::new();
    found.retain(|it| seen.insert(it.code.to_string()));
    found.truncate(4);
    found
}

//! One real codeword, as the datasheet shows it.

use std::collections::BTreeSet;

use cyclotome_model::input::frames::to_hex;
use cyclotome_model::internal::Layout;
use cyclotome_model::wire::Part;
use cyclotome_model::{Symbol, interleave};
use cyclotome_rtl_templates::hex_digits;

use crate::codec::architecture::Architecture;

/// A frame of up to so many beats is shown whole, and a longer one about its ends and its boundary.
const MAX_WHOLE_BEATS: usize = 24;
/// The bytes of a frame that are listed, and those in a line.
const MAX_BYTES: usize = 1024;
const LINE_BYTES: usize = 32;

pub(super) struct Example {
    /// What the message counts modulo.
    pub modulus: usize,
    /// The symbols about each boundary, unless the ports carry bytes.
    pub symbols: Vec<[String; 5]>,
    /// Each beat, with the bytes that hold its bits.
    pub beats: Vec<[String; 4]>,
    /// All bytes, unless they are too many.
    pub bytes: Vec<String>,
}

impl Example {
    pub fn new(design: &Architecture) -> Self {
        let (frame, wire, packing) =
            (&design.frame, &Layout::of(design.code()).wire, design.packing(Part::Word));
        let modulus = wire.message_bits.map_or(design.code().q(), |bits| 1 << bits);
        let message = Vec::from_iter((1..=frame.message).map(|i| (i % modulus) as Symbol));
        let word = interleave::encode(design.code(), frame.depth, &message)
            .expect("the message fits the frame");
        let (bytes, (lanes, bits), start) =
            (packing.pack(&word), design.port_lanes(), wire.order.message_start(frame.checks()));
        let boundary = if start > 0 { start } else { frame.message };
        let lane =
            |i: usize| if design.options.msb_first { lanes - 1 - i % lanes } else { i % lanes };
        let symbol = |&i: &usize| {
            let role = match (start..start + frame.message).contains(&i) {
                _ if !wire.systematic => "product",
                true => "message",
                false => "check",
            };
            let range = format!("`[{}:{}]`", (lane(i) + 1) * bits - 1, lane(i) * bits);
            [i.to_string(), role.into(), format!("{:x}", word[i]), (i / lanes).to_string(), range]
        };
        let shown = BTreeSet::from([
            0,
            1,
            lanes - 1,
            lanes,
            boundary - 1,
            boundary,
            boundary + 1,
            frame.symbols - 1,
        ]);
        let symbols = shown
            .range(..frame.symbols)
            .filter(|_| design.options.bus_bytes.is_none())
            .map(symbol)
            .collect();

        let carried = design
            .options
            .bus_bytes
            .map_or(word.clone(), |_| bytes.iter().map(|&byte| byte.into()).collect());
        let widths = Vec::from_iter(packing.widths(word.len()));
        let bit_of = |lane: usize| {
            design.options.bus_bytes.map_or_else(|| widths[..lane].iter().sum(), |_| 8 * lane)
        };
        let beat = |beat: usize| {
            let (from, to, mut data) =
                (beat * lanes, carried.len().min((beat + 1) * lanes), vec![false; lanes * bits]);
            for (i, bit) in (from..to).flat_map(|i| (0..bits).map(move |bit| (i, bit))) {
                data[lane(i) * bits + bit] = carried[i] >> bit & 1 == 1;
            }
            let (first, last) = (bit_of(from) / 8, (bit_of(to) - 1) / 8);
            let range = if first < last { format!("{first} to {last}") } else { first.to_string() };
            [
                range,
                format!("`{}`", spaced(&bytes[first..=last])),
                beat.to_string(),
                format!("`{}`", hex_digits(&data)),
            ]
        };
        let edge = design
            .options
            .bus_bytes
            .map_or(boundary, |_| widths[..boundary].iter().sum::<usize>() / 8)
            / lanes;
        let near = |beat: &usize| {
            let spread = (8 / (lanes * bits)).max(2);
            design.beats() <= MAX_WHOLE_BEATS
                || [0, edge, design.beats() - 1].iter().any(|it| it.abs_diff(*beat) < spread)
        };
        let lines = bytes.chunks(LINE_BYTES).filter(|_| bytes.len() <= MAX_BYTES).map(spaced);
        Self {
            modulus,
            symbols,
            beats: (0..design.beats()).filter(near).map(beat).collect(),
            bytes: lines.collect(),
        }
    }
}

fn spaced(bytes: &[u8]) -> String {
    Vec::from_iter(bytes.chunks(1).map(to_hex)).join(" ")
}

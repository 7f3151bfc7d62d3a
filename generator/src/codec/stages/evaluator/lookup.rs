//! Meggitt's decoder.

use cyclotome_model::algebra::poly;
use cyclotome_model::plan::Table;
use cyclotome_rtl_templates::number;

use super::keyed_rom::{self, Entry};
use super::lane::{Evaluator, Lane};
use crate::codec::checks::Checks;

pub(crate) fn build(lane: &Lane, checks: &Checks, table: &Table) -> Evaluator {
    let header = format!(
        "Meggitt's decoder, for one lane. The probes are the syndrome of the word, rotated so that the lane comes \
         last. The table knows the {} correctable patterns with an error in that place:\n\n    value = table[syndrome]",
        table.len()
    );
    let (mut module, entries) = (lane.module("lookup", &header, false), entries(checks, table));
    let (value, clocks) = keyed_rom::add(
        &mut module,
        lane.probe_bits,
        &lane.value(),
        "The error value for each syndrome.",
        entries,
    );
    lane.finish(module, &value, clocks + 1)
}

/// Each syndrome as the bits of a probe, with its error value in the wire's basis.
fn entries(checks: &Checks, table: &Table) -> Vec<Entry> {
    let (spaces, digits) = (checks.key_spaces(table), checks.frame.bus.digits);
    let entry = |(remainder, value): (Vec<u32>, u32)| {
        let lifted: Vec<u32> = remainder.iter().map(|&c| table.code.embedding.up(c)).collect();
        let parts = checks.locating.0.iter().zip(&spaces);
        let key = parts.flat_map(|(part, space)| {
            space.digits(poly::eval(checks.field(), &lifted, checks.shift(part.kind, 1)))
        });
        (
            number(&digits.pack(key)),
            digits.pack(checks.code.field().digits(checks.layout().symbol(value).into())),
        )
    };
    table.entries().into_iter().map(entry).collect()
}

//! The handshake of a core at line rate, drawn in text.

use std::collections::BTreeSet;

use super::manifest::Unit;
use crate::codec::architecture::Architecture;
use crate::codec::ports::Side;

/// The characters of a clock.
const CELL: usize = 7;

/// Shows the clocks around which something changes, from the first frame's start to its end.
pub(super) fn text(design: &Architecture, side: Side, unit: &Unit) -> String {
    let (period, latency, (input, output)) =
        (unit.cycles_per_frame, unit.latency, design.parts(side));
    let (inputs, outputs) = (design.port_beats(input), design.port_beats(output));
    let clocks = BTreeSet::from([
        0,
        1,
        inputs - 1,
        inputs,
        period,
        latency.saturating_sub(1),
        latency,
        latency + outputs - 1,
        latency + outputs,
        latency + period,
    ]);
    // The frame and the beat that pass a port on a clock.
    let beat = |start: usize, beats: usize, clock: usize| {
        clock
            .checked_sub(start)
            .filter(|since| since % period < beats)
            .map(|since| (since / period, since % period))
    };
    let (entering, leaving) =
        (|clock| beat(0, inputs, clock), |clock| beat(latency, outputs, clock));
    let data = |beat: Option<(usize, usize)>| {
        beat.map_or("-".repeat(CELL), |(frame, beat)| {
            format!(
                "<{:^1$}>",
                format!("{}{beat}", char::from(b'A' + (frame % 26) as u8)),
                CELL - 2
            )
        })
    };
    let level = |high: bool| if high { "‾" } else { "_" }.repeat(CELL);
    let rows: [(&str, &dyn Fn(usize) -> String); 7] = [
        ("clock", &|clock| format!("{clock:^CELL$}")),
        ("s_axis_tvalid", &|clock| level(entering(clock).is_some())),
        ("s_axis_tdata", &|clock| data(entering(clock))),
        ("s_axis_tlast", &|clock| {
            level(entering(clock).is_some_and(|(_, beat)| beat + 1 == inputs))
        }),
        ("m_axis_tvalid", &|clock| level(leaving(clock).is_some())),
        ("m_axis_tdata", &|clock| data(leaving(clock))),
        ("m_axis_tlast", &|clock| {
            level(leaving(clock).is_some_and(|(_, beat)| beat + 1 == outputs))
        }),
    ];
    let line = |(name, cell): &(&str, &dyn Fn(usize) -> String)| {
        let skipped =
            |clock: usize| if clock > 0 && !clocks.contains(&(clock - 1)) { " ~ " } else { "" };
        let cells =
            String::from_iter(clocks.iter().map(|&clock| skipped(clock).to_owned() + &cell(clock)));
        format!("{name:15}{}", cells.trim_end())
    };
    Vec::from_iter(rows.iter().map(line)).join("\n")
}

//! Lets a core run at its own pace before a gearbox that takes its beats at another.

use cyclotome_rtl_templates::modules::PACER;

use crate::hdl::Instance;
use crate::parts::memory::{FIFO_LATENCY, fifo};
use crate::stream::block::Block;
use crate::stream::shape::Stream;

/// `demand` has the clock at which each beat is wanted, from the first.
pub(crate) fn block(from: &Stream, demand: &[usize]) -> Block {
    let earliest = from.times[0] + FIFO_LATENCY;
    let starts = from
        .times
        .iter()
        .zip(demand)
        .map(|(time, wanted)| (time + FIFO_LATENCY).saturating_sub(*wanted));
    let start = starts.fold(earliest, usize::max);
    let out =
        Stream { times: demand.iter().map(|wanted| start + wanted).collect(), ..from.clone() };
    let parameters = [
        &from.lane_parameters()[..],
        &[
            from.tag_parameter(),
            ("DELAY", if start == earliest { 0 } else { start - from.times[0] - 1 }),
        ],
        &fifo(["ADDRESS", "TAPS", "BLOCK"], from.backlog(&from.times, &out.times) + 1),
    ];
    Block::new(Instance::library(PACER, &parameters.concat()), from, out).modelled(|frame| frame)
}

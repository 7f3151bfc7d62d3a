//! The key-equation solvers. A new one is a file with an `offer`, and a line in `OFFERS`.

mod array;
mod bank;
mod demand;
mod dividing;
mod folded;
mod interface;
mod link;
mod multiplier;
mod peterson;
mod pipelined;
mod seed;
mod sequencer;
mod unrolled;

pub(crate) use demand::Demand;
pub(crate) use interface::{KeySolver, Problem, connect, stage};

use crate::target::DEVICE;

type Offer = fn(&Demand) -> Option<Box<dyn KeySolver>>;

/// Those that do not divide, the smallest first. The last takes any demand.
const OFFERS: [Offer; 5] =
    [peterson::offer, pipelined::offer, bank::offer, folded::offer, unrolled::offer];

/// A division halves the multipliers but has a cost of its own, so it pays only in a large solver.
pub(crate) fn choose(demand: &Demand) -> Box<dyn KeySolver> {
    let multiplier = DEVICE.multiplier_luts(demand.key.field().degree());
    let offers =
        OFFERS.iter().find_map(|offer| offer(demand)).into_iter().chain(dividing::offer(demand));
    offers
        .min_by_key(|solver| solver.estimated_luts(demand.key, multiplier))
        .expect("a solver can always be unrolled")
}

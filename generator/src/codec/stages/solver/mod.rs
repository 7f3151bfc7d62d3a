//! The key-equation solvers. A new one is a file with an `offer`, and a line in `OFFERS`.

mod array;
mod bank;
mod demand;
mod folded;
mod interface;
mod multiplier;
mod peterson;
mod pipelined;
mod seed;
mod sequencer;
mod unrolled;

pub(crate) use demand::Demand;
pub(crate) use interface::{KeySolver, Problem, connect, stage};

type Offer = fn(&Demand) -> Option<Box<dyn KeySolver>>;

/// The smallest first. The last takes any demand.
const OFFERS: [Offer; 5] =
    [peterson::offer, pipelined::offer, bank::offer, folded::offer, unrolled::offer];

pub(crate) fn choose(demand: &Demand) -> Box<dyn KeySolver> {
    OFFERS.iter().find_map(|offer| offer(demand)).expect("a solver can always be unrolled")
}

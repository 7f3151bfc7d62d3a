//! From what a user needs to codes, and to the cores that carry a link.

mod candidates;
mod demand;
mod need;
mod proposal;
mod ranking;

pub use demand::LinkNeed;
pub use need::{Choice, Need};
pub use proposal::Proposal;

//! What is known about a code's distance, and how its redundancy compares.

pub mod channel;
mod detection;
mod distance;
mod exact;
mod link;
mod redundancy;
mod summary;

pub use distance::Distance;
pub use exact::minimum_distance;
pub use link::Link;
pub use redundancy::Redundancy;
pub(crate) use redundancy::best_bch;

pub use detection::always_detected;
pub use summary::{Analysis, certified};

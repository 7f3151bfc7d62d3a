//! Evidence for generated cores: cosimulation, regressions, test benches and proofs.
//!
//! The items at the root are re-exported by the `cyclotome` crate and are stable; [`internal`]
//! is not.

mod beats;
mod benches;
mod block;
mod cache;
mod cosim;
mod coverage;
mod error;
mod extremes;
mod foreign;
mod formal;
mod lanes;
mod levels;
mod mode_order;
mod protocol;
mod regress;
mod report;
mod rules;
mod run;
mod schedule;
mod scoreboard;
mod stimulus;
mod taps;
mod transaction;
mod verilator;

pub use benches::{Benches, Simulator};
pub use cosim::Cosim;
pub use coverage::Coverage;
pub use error::Error;
pub use foreign::Rtl;
pub use formal::{Claim, Conclusion, Prover};
pub use regress::{CaseResult, Merged, Regression, Suite};
pub use report::{Convention, Measured, Mismatch, Report};
pub use scoreboard::Compared;

/// What the tests of the workspace need.
pub mod internal {
    pub use crate::block::cosimulate;
    pub use crate::extremes::audit;
    pub use crate::formal::stream::prove as prove_block;
    pub use crate::regress::configurations;
}

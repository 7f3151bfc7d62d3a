//! The options of a core. `table.rs` declares each once.

pub(crate) mod codes;
mod conflicts;
mod flag;
mod output;
mod table;
mod target;
pub mod units;

pub use flag::{Arity, Flag, Group, truth, whole_number};
pub use output::Output;
pub use table::{FLAGS, Options};
pub use target::Target;

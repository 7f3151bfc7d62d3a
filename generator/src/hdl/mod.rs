//! Verilog modules as data, and their printer. Nothing here knows of codes.

mod module;
mod print;
mod record;
mod signal;

pub(crate) use module::{Instance, Memory, Module};
pub(crate) use print::definitions;
pub use print::{instantiation, verilog_file};
pub(crate) use record::Record;
pub(crate) use signal::{MAX_VARIABLE_BITS, Port, Register, Signal, bit, bus, slice};

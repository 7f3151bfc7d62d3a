//! Verilog modules as data, and their printer. Nothing here knows of codes.

mod check;
mod expression;
mod library;
mod module;
mod print;
mod record;
mod signal;

pub(crate) use module::{Instance, Module, within};
pub(crate) use print::{definitions, module_name};
pub use print::{instantiation, verilog_file};
pub(crate) use record::Record;
pub(crate) use signal::{MAX_VARIABLE_BITS, Port, Signal, bit, bus, choice, concatenation, slice};

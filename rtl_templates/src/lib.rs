//! The logic of the cores as Verilog templates: a folder a stage, with the typed context of each.
//!
//! A template is a piece of a module's body. The generator makes the ports, the instances and the
//! constants that it names, and chooses between variants. This crate is internal to `cyclotome`.

/// Declares each template with its file and its context. It must be used from this folder: in a
/// dependency, askama names each file relative to this one, and rustc seeks it beside the user.
macro_rules! templates {
    ($($(#[$meta:meta])* $name:ident $path:tt { $($(#[$about:meta])* $field:ident: $type:ty),* $(,)? })*) => {$(
        $(#[$meta])*
        #[derive(Clone, Debug, askama::Template)]
        #[template(path = $path)]
        pub struct $name { $($(#[$about])* pub $field: $type),* }
    )*};
}

pub mod align;
pub mod arithmetic;
pub mod buffer;
pub mod counter;
pub mod erasures;
pub mod evaluator;
pub mod framer;
pub mod lfsr;
mod literal;
mod loops;
pub mod memory;
pub mod mode_table;
pub mod shell;
pub mod skid;
pub mod solver;
pub mod syndrome;
mod timing;
pub mod verdict;
pub mod word;

pub use literal::{hex, hex_digits, number, wrap};
pub use loops::Loop;
pub use timing::Timing;

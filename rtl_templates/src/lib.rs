//! The Verilog of the cores. This crate is internal to `cyclotome`.
//!
//! Control is whole modules with parameters, in `modules/`. The logic around the algebra is
//! templates in this folder, each a piece of a module's body with its typed context: the generator
//! makes the ports, the instances and the constants that it names.

/// A piece of a module's body.
pub trait Logic: std::fmt::Debug + Send + Sync {
    /// `if_enabled` follows the head of each clocked block. It is empty unless the module can be stopped.
    fn text(&self, if_enabled: &str) -> String;
}

/// Declares each template with its file and its context. It must be used from this folder: in a
/// dependency, askama names each file relative to this one, and rustc seeks it beside the user.
macro_rules! templates {
    ($($(#[$meta:meta])* $name:ident $path:tt { $($(#[$about:meta])* $field:ident: $type:ty),* $(,)? })*) => {$(
        $(#[$meta])*
        #[derive(Clone, Debug)]
        pub struct $name { $($(#[$about])* pub $field: $type),* }

        const _: () = {
            #[derive(askama::Template)]
            #[template(path = $path)]
            struct Placed<'a> {
                context: &'a $name,
                #[allow(dead_code, reason = "not every template has a clock")]
                if_enabled: &'a str,
            }

            impl std::ops::Deref for Placed<'_> {
                type Target = $name;

                fn deref(&self) -> &$name {
                    self.context
                }
            }

            impl crate::Logic for $name {
                fn text(&self, if_enabled: &str) -> String {
                    Placed { context: self, if_enabled }.to_string()
                }
            }
        };
    )*};
}

pub mod align;
pub mod arithmetic;
pub mod buffer;
pub mod erasures;
pub mod evaluator;
pub mod lfsr;
mod lfsr_counter;
mod literal;
mod loops;
pub mod memory;
pub mod mode_table;
pub mod modules;
pub mod shell;
pub mod solver;
pub mod syndrome;
mod timing;
pub mod verdict;
pub mod word;

pub use lfsr_counter::Lfsr;
pub use literal::{hex, hex_digits, number, wrap};
pub use loops::Loop;
pub use timing::Timing;

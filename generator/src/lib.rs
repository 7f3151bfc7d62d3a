//! Turns a code and options into an encoder and a decoder in Verilog-2005.
//!
//! Data runs one way: `Code` → `DecodingPlan` → `Architecture` → stages → modules → files. The items
//! at the root are re-exported by the `cyclotome` crate and are stable; [`internal`] is not.

// A new solver, method or flow must be met wherever the old ones are.
#![deny(clippy::wildcard_enum_match_arm)]

mod architecture;
mod checks;
mod constants;
mod core;
mod cores;
mod error;
mod estimate;
mod facts;
mod fit;
mod frame;
mod hdl;
mod linear;
mod link;
mod matrix;
mod modes;
mod naming;
mod options;
mod output;
mod parts;
mod ports;
mod reference;
mod sharing;
mod stage;
mod stages;

pub use crate::core::Core;
pub use error::Error;
pub use options::{Options, Output};
pub use output::manifest::{CodeSummary, Manifest, Mode, Timing, Unit};

/// What the other crates of the workspace need.
pub mod internal {
    pub use crate::architecture::{Architecture, Flow};
    pub use crate::core::{add_files, architecture, command, command_line, generate, rtl, stages};
    pub use crate::facts::{
        Condition, Count, Invariant, Mark, Observable, Pace, Place, Quantity, StageFacts,
    };
    pub use crate::frame::FrameShape;
    pub use crate::hdl::{instantiation, verilog_file};
    pub use crate::naming::{modes, resolve};
    pub use crate::output::folder::digest;
    pub use crate::output::instance::instance;
    pub use crate::output::manifest::MANIFEST;
    pub use crate::parts::counter::lfsr_of_width;
    pub use crate::ports::{CorePort, Side};
    pub use crate::reference::Reference;
}

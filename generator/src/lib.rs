//! Turns a code and options into an encoder and a decoder in Verilog-2005.
//!
//! Data runs one way: `Code` → `DecodingPlan` → `Architecture` → stages and blocks → modules → files. The items
//! at the root are re-exported by the `cyclotome` crate and are stable; [`internal`] is not.

// A new solver, method or flow must be met wherever the old ones are.
#![deny(clippy::wildcard_enum_match_arm)]

#[doc(hidden)]
pub mod blocks;
mod codec;
mod error;
mod hdl;
mod linear;
mod options;
mod output;
mod parts;
mod stream;
mod target;

pub use crate::output::generated::Core;
pub use error::Error;
pub use options::{Options, Output, Target};
pub use output::manifest::{CodeSummary, Manifest, Mode, Timing, Unit};

/// What the other crates of the workspace need.
pub mod internal {
    pub use crate::codec::architecture::{Architecture, Flow};
    pub use crate::codec::frame::FrameShape;
    pub use crate::codec::pace::{DEFAULT_MHZ, for_line_rate};
    pub use crate::codec::ports::{CorePort, Side};
    pub use crate::codec::reference::Reference;
    pub use crate::hdl::{instantiation, verilog_file};
    pub use crate::options::codes::{modes, resolve};
    pub use crate::options::{Arity, FLAGS, Flag, Group, truth, units, whole_number};
    pub use crate::output::folder::digest;
    pub use crate::output::generated::{
        add_files, architecture, blocks, command, command_line, generate, rtl,
    };
    pub use crate::output::instance::instance;
    pub use crate::output::manifest::MANIFEST;
    pub use crate::output::summary::Summary;
    pub use crate::parts::counter::lfsr_of_width;
    pub use crate::stream::assembly::Assembly;
    pub use crate::stream::block::Block;
    pub use crate::stream::facts::{
        BeatCounter, BlockFacts, Condition, Count, Invariant, Kind, Mark, Observable, Place,
        Quantity, StageFacts,
    };
    pub use crate::stream::shape::Stream;
}

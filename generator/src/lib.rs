//! Turns a code and options into an encoder and a decoder in Verilog-2005.
//!
//! Data runs one way: `Code` → `DecodingPlan` → `Architecture` → linear maps → files. The items at
//! the root are re-exported by the `cyclotome` crate and are stable; [`internal`] is not.

mod architecture;
mod companions;
mod core;
mod decoder;
mod encoder;
mod error;
mod estimate;
mod folder;
mod frame;
mod framer;
mod linear;
mod manifest;
mod modules;
mod options;
mod ports;
mod taps;
mod timeline;

pub use crate::core::Core;
pub use error::Error;
pub use manifest::{CodeSummary, Manifest, Unit};
pub use options::{Options, Output};

/// What the other crates of the workspace need.
pub mod internal {
    pub use crate::architecture::{Architecture, Flow, Locate};
    pub use crate::companions::Instance;
    pub use crate::core::{
        add_files, architecture, command, command_line, generate, reopen, timeline,
    };
    pub use crate::folder::digest;
    pub use crate::frame::Frame;
    pub use crate::framer::counter as framer_counter;
    pub use crate::manifest::MANIFEST;
    pub use crate::modules::verilog_file;
    pub use crate::ports::{Port, Side};
    pub use crate::taps::{Tap, Taps};
    pub use crate::timeline::Timeline;
}

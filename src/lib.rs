//! Reed-Solomon, BCH and other cyclic codes: a bit-exact model, a Verilog generator, and the
//! cosimulation that holds one against the other.
//!
//! ```
//! use cyclotome::{Code, Core, Decoder, Options};
//!
//! let code: Code = "rs:n=255,k=239".parse()?;
//! let mut word = code.encode(&[0x47; 239])?;
//! word[100] ^= 0xff;
//! let decoded = Decoder::new(&code)?.decode(&word)?;
//! assert_eq!((decoded.message(), decoded.corrected()), (&[0x47; 239][..], 1));
//!
//! let mut options = Options::default();
//! options.lanes = 8;
//! let core = Core::new(&code, &options)?;
//! assert_eq!(core.manifest().decoder.top, "rs_255_239_decoder");
//! // core.write("rtl_folder")?;
//! // assert!(cyclotome::Cosim::default().run(&core)?.passed());
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```
//!
//! Each command has its counterpart here:
//!
//! | Command | Start from |
//! |---|---|
//! | `search` | [`LinkNeed`], [`Need`] |
//! | `presets` | [`presets`] |
//! | `info` | [`Code`], [`Analysis`] |
//! | `curve` | [`Sweep`] |
//! | `encode`, `decode` | [`Code`], [`Decoder`], [`ListDecoder`] |
//! | `identify` | [`Capture`] |
//! | `generate` | [`Core`], [`Benches`] |
//! | `cosim` | [`Cosim`], [`Simulator`] |
//! | `regress` | [`Suite`] |
//! | `prove` | [`Prover`] |
//! | `synth` | [`Synthesis`] |
//!
//! What this crate exports is stable. The `cyclotome-*` crates behind it are not.

#![warn(missing_docs)]

// The command line uses the library as any other program would.
extern crate self as cyclotome;

#[doc(hidden)]
pub mod cli;
mod curves;
mod search;

pub use curves::{Axis, BitCurves, CurvePoint, Curves, Sweep};
pub use cyclotome_generator::{
    CodeSummary, Core, Error as GenerateError, Manifest, Mode, Options, Output, Target, Timing,
    Unit,
};
pub use cyclotome_model::input::frames::Frame;
pub use cyclotome_model::input::presets::{Preset, all as presets};
pub use cyclotome_model::{
    Analysis, Capture, Code, CodeSpec, Decoded, Decoder, DecoderKind, DecoderOptions, Error, Field,
    Identified, Link, ListDecoder, Redundancy, Solver, Symbol,
};
pub use cyclotome_sim::{
    Benches, CaseResult, Claim, Compared, Conclusion, Convention, Cosim, Coverage,
    Error as CosimError, Measured, Merged, Mismatch, Prover, Regression, Report, Rtl, Simulator,
    Suite,
};
pub use cyclotome_synth::{Area, CriticalPath, Figures, Synthesis};
pub use cyclotome_tools::Error as ToolError;
pub use search::{Choice, LinkNeed, Need, Proposal};

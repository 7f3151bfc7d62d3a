//! The encoders.

use askama::Template;

use crate::parts::{Bus, Products};
use crate::ports::Ports;

/// The top of an encoder that takes several beats.
#[derive(Template)]
#[template(path = "encoder/encoder.v")]
pub struct Encoder {
    pub ports: Ports,
    pub summary: String,
    /// With frames of variable length, the bits of a number of lanes.
    pub variable: Option<usize>,
    /// The lane of the overall parity symbol in the last beat.
    pub extension_lane: Option<usize>,
}

#[derive(Template)]
#[template(path = "encoder/lfsr.v")]
pub struct Lfsr {
    pub module: String,
    pub bus: Bus,
    pub checks: usize,
    /// The spare lanes of the message's last beat.
    pub pad: usize,
    /// The state at the start of a frame, unless shifting out leaves the right one.
    pub start: Option<String>,
    /// For a code without a generator polynomial.
    pub products: Option<Products>,
}

#[derive(Template)]
#[template(path = "encoder/lfsr_variable.v")]
pub struct VariableLfsr {
    pub module: String,
    pub bus: Bus,
    pub checks: usize,
    pub shift_bits: usize,
    /// What is XORed with the check symbols.
    pub offset: Option<String>,
}

/// An encoder that takes a whole message at once.
#[derive(Template)]
#[template(path = "encoder/word.v")]
pub struct WordEncoder {
    pub module: String,
    /// The rendered head, with or without a clock.
    pub ports: String,
    pub clocked: bool,
    pub summary: String,
    pub bus: Bus,
    pub message: usize,
}

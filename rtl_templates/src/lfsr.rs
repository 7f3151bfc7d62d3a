//! The encoder's division by the generator polynomial. Widths count bits.

use crate::arithmetic::Bus;

templates! {
    /// Delays the message by `zeros` bits, so that it ends on a whole beat.
    Align "lfsr/align.v" { beat: usize, zeros: usize, data: String }
    /// Starts every frame from the literal `start`.
    Preset "lfsr/preset.v" { checks: usize, start: String }
    /// `current` is the true remainder, and `entering` the next feedback.
    Registers "lfsr/registers.v" { checks: usize, beat: usize, current: &'static str, entering: String }
    /// For a message of any length: what goes into the division, and what comes out.
    VariableIn "lfsr/variable_in.v" { bus: Bus, checks: usize, shift_bits: usize, front: String }
    VariableOut "lfsr/variable_out.v" { beat: usize, checks: usize, shift_bits: usize, masked: String }
}

//! The syndrome units.

templates! {
    /// `adding` says that a beat reaches the sum `next`, and `clear` that the next beat starts a frame.
    Horner "syndrome/horner.v" { next: String, adding: String, clear: String }
    /// Gives each of `depth` codewords its tag, of `bits` bits.
    Tags "syndrome/tags.v" { depth: usize, bits: usize, fields: String }
    /// Remembers a symbol outside the field until its frame ends.
    Invalid "syndrome/invalid.v" { found: String, adding: String, ending: String }
}

//! What the vector loops work on.

/// A vector of bytes.
pub(crate) type Block = [u8; 32];
/// The products of one factor with every low nibble, and with every high one.
pub(crate) type Products = [[u8; 16]; 2];

//! The output register and its spare.

templates! {
    /// Works on the vectors `entering` and `offered`, of `WIDTH` bits.
    Skid "skid/skid.v" {}
}

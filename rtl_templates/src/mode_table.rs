//! What depends on the mode of a frame.

templates! {
    /// The function NAME_of. Each row has the modes that share a value.
    Table "mode_table/table.v" { name: String, bits: usize, mode_bits: usize, rows: Vec<(String, String)> }
}

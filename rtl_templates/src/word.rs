//! The decoder of one error in a binary word.

templates! {
    /// The lines of the parity-check matrix. Each row has a prefix that may invert it.
    Rows "word/rows.v" { word: String, rows: Vec<(&'static str, String)> }
    Columns "word/columns.v" {  columns: Vec<String> }
}

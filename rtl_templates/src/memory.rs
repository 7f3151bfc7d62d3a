//! Tables.

use crate::timing::Timing;

templates! {
    /// `words` has a literal for every address. `guard` is empty, or the `if` of a read enable.
    Rom "memory/rom.v" { timing: Timing, guard: &'static str, style: &'static str, address_bits: usize, words: Vec<String> }
}

impl Rom {
    fn lines(&self) -> Vec<Vec<(usize, &String)>> {
        let words: Vec<_> = self.words.iter().enumerate().collect();
        let wide = self.words.iter().any(|word| word.len() > 8);
        words.chunks(if wide { 1 } else { 4 }).map(<[_]>::to_vec).collect()
    }
}

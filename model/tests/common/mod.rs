//! Helpers that the model's tests share.

use cyclotome_model::{Code, Symbol};

pub fn code(name: &str) -> Code {
    name.parse().unwrap_or_else(|cause| panic!("{name}: {cause}"))
}

/// Every word of `len` symbols.
pub fn words(q: usize, len: usize) -> impl Iterator<Item = Vec<Symbol>> {
    (0..q.pow(len as u32))
        .map(move |index| (0..len as u32).map(|i| (index / q.pow(i) % q) as Symbol).collect())
}

pub fn codewords(code: &Code) -> Vec<Vec<Symbol>> {
    words(code.q(), code.k()).map(|message| code.encode(&message).unwrap()).collect()
}

pub fn distance(a: &[Symbol], b: &[Symbol]) -> usize {
    a.iter().zip(b).filter(|(a, b)| a != b).count()
}

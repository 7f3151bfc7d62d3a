//! Where no vector instructions are known, no `Vectors` can be had.

use super::types::{Block, Products};

#[derive(Clone, Copy, Debug)]
pub(crate) enum Vectors {}

impl Vectors {
    pub fn detect() -> Option<Self> {
        None
    }

    pub fn combine<'a>(
        self,
        _: &mut [Block],
        _: impl Iterator<Item = (&'a Products, &'a [Block])>,
    ) {
        match self {}
    }

    pub fn pack_bits(self, _: &[[u16; 64]]) -> Vec<u64> {
        match self {}
    }

    pub fn fold(self, _: &mut [u64], _: &[u64], _: usize) {
        match self {}
    }

    pub fn vanishing(self, _: u8, _: &[&[u8]], _: usize) -> Vec<usize> {
        match self {}
    }
}

//! Frames of one length, one after another in a buffer.

use cyclotome::{Code, Error, Symbol};
use cyclotome_model::internal::Layout;
use cyclotome_model::wire::{Packing, Part};
use rayon::prelude::*;

/// How the symbols of a row are stored.
pub struct Storage {
    /// The bytes of a symbol, in the machine's order; 0 if they are packed as by `--binary`.
    size: usize,
    packing: Packing,
    symbols: usize,
}

impl Storage {
    pub fn new(code: &Code, part: Part, size: usize) -> Self {
        let symbols = if part == Part::Word { code.n() } else { code.k() };
        Self { size, packing: Layout::of(code).packing(part, 1), symbols }
    }

    pub fn row_bytes(&self) -> usize {
        if self.size == 0 { self.packing.bytes(self.symbols) } else { self.size * self.symbols }
    }

    /// Refuses rows of another `width`, in symbols or in packed bytes.
    pub fn check(&self, width: usize) -> Result<(), Error> {
        let (due, unit) =
            if self.size == 0 { (self.row_bytes(), "bytes") } else { (self.symbols, "symbols") };
        match width == due {
            true => Ok(()),
            false => Err(Error::Input(format!("expected {due} {unit}, found {width}"))),
        }
    }

    pub fn read(&self, row: &[u8]) -> Vec<Symbol> {
        match self.size {
            0 => self.packing.unpack(row, self.symbols),
            1 => row.iter().map(|&byte| byte.into()).collect(),
            _ => row.as_chunks().0.iter().map(|&pair| Symbol::from_ne_bytes(pair)).collect(),
        }
    }

    pub fn write(&self, symbols: &[Symbol], row: &mut [u8]) {
        match self.size {
            0 => row.copy_from_slice(&self.packing.pack(symbols)),
            1 => row.iter_mut().zip(symbols).for_each(|(byte, &symbol)| *byte = symbol as u8),
            _ => row
                .as_chunks_mut()
                .0
                .iter_mut()
                .zip(symbols)
                .for_each(|(pair, symbol)| *pair = symbol.to_ne_bytes()),
        }
    }
}

/// Has `work` fill each row of `output` from that of `input`, on all cores. It is told the row's index.
pub fn for_each(
    (input, from): (&[u8], usize),
    (output, to): (&mut [u8], usize),
    work: impl Fn(usize, &[u8], &mut [u8]) -> Result<(), Error> + Sync,
) -> Result<(), Error> {
    if input.len() == from {
        return work(0, input, output);
    }
    let rows = input.par_chunks_exact(from).zip(output.par_chunks_exact_mut(to)).enumerate();
    let attempt = |(index, (row, result))| {
        work(index, row, result).err().map(|cause| Error::Input(format!("frame {index}: {cause}")))
    };
    // A pool of its own, as the threads of a lasting one would be missing after a fork.
    let pool = rayon::ThreadPoolBuilder::new()
        .build()
        .map_err(|cause| Error::Unsupported(cause.to_string()))?;
    pool.install(|| rows.filter_map(attempt).find_first(|_| true)).map_or(Ok(()), Err)
}

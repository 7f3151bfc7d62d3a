//! Frames as raw bytes.

use std::io::{BufReader, Read};

use super::frame::Frame;
use super::lines::unreadable;
use super::shapes::Shapes;
use crate::error::{Error, Result};

const BUFFER_BYTES: usize = 1 << 16;

/// The next `size` bytes, unless the source has ended.
fn block(source: &mut impl Read, place: &str, size: usize) -> Option<Result<Vec<u8>>> {
    let mut bytes = Vec::with_capacity(size);
    match source.take(size as u64).read_to_end(&mut bytes) {
        Err(cause) => Some(Err(unreadable(cause))),
        Ok(0) => None,
        Ok(got) if got < size => Some(Err(Error::Input(format!(
            "{place}: the input ends after {got} of its {size} bytes"
        )))),
        Ok(_) => Some(Ok(bytes)),
    }
}

/// The pieces of `size` bytes of a source, each with its place, such as `page 3`.
pub fn blocks(
    source: impl Read,
    name: &'static str,
    size: usize,
) -> impl Iterator<Item = Result<(Vec<u8>, String)>> {
    let mut source = BufReader::with_capacity(BUFFER_BYTES, source);
    (1..).map_while(move |number: u64| {
        let place = format!("{name} {number}");
        Some(block(&mut source, &place, size)?.map(|bytes| (bytes, place)))
    })
}

/// The longest frames of their shapes, one after another.
pub fn binary_frames(
    source: impl Read,
    shapes: impl Into<Shapes>,
) -> impl Iterator<Item = Result<Frame>> {
    let (mut source, mut shapes) = (BufReader::with_capacity(BUFFER_BYTES, source), shapes.into());
    (1..).map_while(move |number: u64| {
        let (place, shape) = (format!("frame {number}"), shapes.next());
        let bytes = block(&mut source, &place, shape.bytes())?;
        let frame = bytes.and_then(|bytes| shape.keeps_all(shape.unpack(&bytes, place)?));
        Some(frame.map(|frame| shapes.advance(frame)))
    })
}

//! Frames as raw bytes.

use std::io::{BufReader, Read};

use super::frame::Frame;
use super::lines::unreadable;
use super::shape::Shape;
use crate::error::{Error, Result};

/// The pieces of `size` bytes of a source, each with its place, such as `page 3`.
pub fn blocks(
    source: impl Read,
    name: &'static str,
    size: usize,
) -> impl Iterator<Item = Result<(Vec<u8>, String)>> {
    let mut source = BufReader::with_capacity(1 << 16, source);
    (1..).map_while(move |number: u64| {
        let (mut bytes, place) = (Vec::with_capacity(size), format!("{name} {number}"));
        match source.by_ref().take(size as u64).read_to_end(&mut bytes) {
            Err(cause) => Some(Err(unreadable(cause))),
            Ok(0) => None,
            Ok(got) if got < size => Some(Err(Error::Input(format!(
                "{place}: the input ends after {got} of its {size} bytes"
            )))),
            Ok(_) => Some(Ok((bytes, place))),
        }
    })
}

/// The longest frames of a shape, one after another.
pub fn binary_frames(source: impl Read, shape: Shape) -> impl Iterator<Item = Result<Frame>> {
    blocks(source, "frame", shape.bytes())
        .map(move |block| block.and_then(|(bytes, place)| shape.unpack(&bytes, place)))
}

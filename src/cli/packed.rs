//! `decode --binary` for one binary code, whose words never become a symbol for each bit.

use std::path::Path;

use anyhow::Result;
use cyclotome::{Decoder, Output};
use cyclotome_model::input::frames::blocks;
use cyclotome_model::internal::ByteCodec;

use crate::cli::summary::Summary;
use crate::cli::{pipeline, stream};

/// Returns whether no frame failed.
pub fn decode(decoder: &Decoder, file: Option<&Path>, output: Output) -> Result<bool> {
    let (codec, n) = (ByteCodec::new(decoder.code()), decoder.code().n());
    let (packing, mut warned) = (codec.word().clone(), false);
    let frames = blocks(stream::open(file)?.0, "frame", packing.bytes(n)).inspect(move |frame| {
        if let Ok((bytes, place)) = frame
            && packing.has_stray_padding(bytes, n)
            && !std::mem::replace(&mut warned, true)
        {
            stream::warn_of_padding(place);
        }
    });
    let decode = |(mut word, place): (Vec<u8>, String)| {
        let received = (output == Output::Errors).then(|| codec.message(&word));
        let corrected = codec.correct(decoder, &mut word)?;
        let mut shown = if output == Output::Codeword { word } else { codec.message(&word) };
        shown.iter_mut().zip(received.into_iter().flatten()).for_each(|(byte, got)| *byte ^= got);
        Ok((shown, (corrected.unwrap_or(0), corrected.is_none().then_some(place))))
    };
    let mut summary = Summary::default();
    let ended = pipeline::run(frames, codec.word().bytes(n), decode, |results| {
        summary.write(results, true)
    });
    summary.print(decoder.code());
    ended.map(|()| summary.failed == 0)
}

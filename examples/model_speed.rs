//! Times a decoder on a file of received words. `bench/software.py` runs it beside other codecs.
//!
//! Usage: model_speed DECODER CODE ERRORS FILE. DECODER is `model`, `portable` for the model
//! without vector instructions, or `fec` for that crate's CCSDS decoder. FILE is what
//! `decode --binary` reads. Prints the microseconds a frame. A binary word is copied and corrected
//! as bytes.

use std::time::Instant;

use anyhow::{Context, Result, bail, ensure};
use cyclotome::{Code, Decoder};
use cyclotome_model::decode::portable;
use cyclotome_model::input::frames::{Shape, binary_frames};
use cyclotome_model::internal::ByteCodec;
use cyclotome_model::wire::Part;

fn main() -> Result<()> {
    let [_, decoder, code, errors, file] = &std::env::args().collect::<Vec<_>>()[..] else {
        bail!("usage: model_speed model|portable|fec CODE ERRORS FILE")
    };
    let (code, errors, bytes): (Code, usize, _) =
        (code.parse()?, errors.parse()?, std::fs::read(file)?);
    if decoder == "fec" {
        let (mut peer, mut message) = (fec::reed_solomon::Decoder::new_ccsds(), vec![0; code.k()]);
        let words = Vec::from_iter(bytes.chunks(code.n()));
        return time(&words, errors, |word| peer.decode(word, &mut message).ok());
    }
    let frames = binary_frames(&bytes[..], Shape::new(&code, Part::Word, 1))
        .collect::<Result<Vec<_>, _>>()?;
    let mut model = Decoder::new(&code)?;
    if decoder == "portable" {
        model =
            portable(model).context("this processor has no vector instructions to do without")?;
    }
    if code.q() == 2 {
        let (codec, mut word) = (ByteCodec::new(&code), Vec::new());
        return time(
            &Vec::from_iter(bytes.chunks(codec.word().bytes(code.n()))),
            errors,
            |received| {
                <[u8]>::clone_into(received, &mut word);
                codec.correct(&model, &mut word).ok()?
            },
        );
    }
    time(&frames, errors, |frame| Some(model.decode(&frame.symbols).ok()?.corrected()))
}

fn time<T>(
    words: &[T],
    errors: usize,
    mut corrected: impl FnMut(&T) -> Option<usize>,
) -> Result<()> {
    // The first word with errors builds the decoder's tables.
    corrected(words.first().context("there are no words")?);
    let start = Instant::now();
    for (index, word) in words.iter().enumerate() {
        ensure!(corrected(word) == Some(errors), "word {index} was not corrected");
    }
    println!("{}", start.elapsed().as_secs_f64() * 1e6 / words.len() as f64);
    Ok(())
}

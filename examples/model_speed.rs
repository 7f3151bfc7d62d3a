//! Times the model on a file of received words. `bench/software.py` runs it beside other codecs.
//!
//! Usage: model_speed CODE ERRORS FILE, where FILE is what `decode --binary` reads. Prints the
//! microseconds a frame.

use std::time::Instant;

use anyhow::{Result, bail, ensure};
use cyclotome::{Code, Decoder};
use cyclotome_model::input::frames::binary_frames;

fn main() -> Result<()> {
    let [_, code, errors, file] = &std::env::args().collect::<Vec<_>>()[..] else {
        bail!("usage: model_speed CODE ERRORS FILE")
    };
    let (code, errors): (Code, usize) = (code.parse()?, errors.parse()?);
    let frames = binary_frames(std::fs::File::open(file)?, code.symbol_bits(), code.n())
        .collect::<Result<Vec<_>, _>>()?;
    let decoder = Decoder::new(&code)?;
    // The first word with errors builds the decoder's tables.
    decoder.decode(&frames[0].symbols)?;

    let start = Instant::now();
    for frame in &frames {
        ensure!(
            decoder.decode(&frame.symbols)?.corrected() == errors,
            "{} was not corrected",
            frame.place
        );
    }
    println!("{}", start.elapsed().as_secs_f64() * 1e6 / frames.len() as f64);
    Ok(())
}

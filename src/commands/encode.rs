use anyhow::{Context, Result, ensure};
use cyclotome::Frame;
use cyclotome_model::interleave;

use crate::arguments::Stream;
use crate::{pipeline, terminal};

/// Encode frames with the model
#[derive(clap::Args)]
#[command(after_help = "Examples:
  echo 1 2 3 | cyclotome encode rs:n=7,k=3
  cyclotome encode dvb packets.ts --binary > coded.bin")]
pub struct Encode {
    #[command(flatten)]
    stream: Stream,
}

impl Encode {
    pub fn run(self) -> Result<bool> {
        let (stream, code) = (&self.stream, self.stream.code()?);
        let encode = |frame: Frame| {
            ensure!(frame.erasures.is_empty(), "{}: a message has no erased symbols", frame.place);
            let word = match stream.variable_length {
                true => code.encode_shortened(&frame.symbols),
                false => interleave::encode(&code, stream.depth(), &frame.symbols),
            };
            Ok(stream.format(&code, &word.context(frame.place)?, None))
        };
        let write = |words: Vec<Vec<u8>>| Ok(terminal::write(&words.concat())?);
        pipeline::run(stream.frames(&code, code.k())?, stream.depth() * code.n(), encode, write)?;
        Ok(true)
    }
}

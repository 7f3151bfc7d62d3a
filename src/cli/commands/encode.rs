use anyhow::{Context, Result, ensure};
use cyclotome::{Code, Frame};
use cyclotome_model::interleave;
use cyclotome_model::wire::Part;

use crate::cli::stream::Stream;
use crate::cli::{pages, pipeline, terminal};

/// Encode frames with the model
#[derive(clap::Args)]
#[command(after_help = "Examples:
  echo 1 2 3 | cyclotome encode rs:n=7,k=3
  echo 030000000009010203 | cyclotome encode dmr-lc --format packed
  cyclotome encode dvb packets.ts --binary > coded.bin")]
pub struct Encode {
    #[command(flatten)]
    stream: Stream,
}

impl Encode {
    pub fn run(self) -> Result<bool> {
        let (stream, codes) = (&self.stream, self.stream.codes()?);
        if let Some(layout) = &stream.layout {
            return pages::encode(&codes[0], layout, stream.file.as_deref()).map(|()| true);
        }
        let (frames, writer) = stream.open(&codes, Part::Message, Part::Word)?;
        let encode = |frame: Frame| {
            ensure!(frame.erasures.is_empty(), "{}: a message has no erased symbols", frame.place);
            let code = &codes[frame.mode];
            let word = match stream.variable_length {
                true => code.encode_shortened(&frame.symbols),
                false => interleave::encode(code, stream.depth(), &frame.symbols),
            };
            Ok(writer.write(frame.mode, &word.context(frame.place)?, String::new))
        };
        let write = |words: Vec<Vec<u8>>| Ok(terminal::write(&words.concat())?);
        pipeline::run(
            frames,
            stream.depth() * codes.iter().map(Code::n).max().unwrap_or(1),
            encode,
            write,
        )?;
        Ok(true)
    }
}

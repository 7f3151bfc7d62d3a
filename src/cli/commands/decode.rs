use std::sync::OnceLock;

use anyhow::{Context, Result, anyhow, ensure};
use cyclotome::{Code, Decoded, Decoder, Frame, ListDecoder, Output, Symbol};
use cyclotome_model::interleave;
use cyclotome_model::internal::Layout;
use cyclotome_model::wire::Part;

use crate::cli::arguments::Decoding;
use crate::cli::stream::Stream;
use crate::cli::summary::Summary;
use crate::cli::terminal::{self, say};
use crate::cli::{packed, pages, pipeline};

/// Decode frames with the model
///
/// Prints each message with `# corrected N` or `# failed`. Write an erased symbol as ?1f.
#[derive(clap::Args)]
#[command(after_help = "Examples:
  echo 1 2 3 0 0 1 7 | cyclotome decode rs:n=7,k=3
  cyclotome decode dvb coded.bin --binary > packets.ts
  cyclotome decode nand-512-t8 dump.bin --layout 4x512data,12skip,4x13parity > data.bin
  cyclotome decode roth-zeh:q=4,n=17,d=9 words.txt --list")]
pub struct Decode {
    #[command(flatten)]
    stream: Stream,
    /// What to print
    #[arg(long, value_name = "message|codeword|errors", default_value_t)]
    output: Output,
    /// Print every codeword of a roth-zeh code within the Johnson radius, nearest first
    #[arg(long, conflicts_with_all = ["binary", "layout", "interleave", "variable_length", "correct", "erasures"])]
    list: bool,
    /// Add to each verdict the bits changed from 0 to 1, and from 1 to 0
    #[arg(long, conflicts_with_all = ["binary", "layout", "list"])]
    bit_errors: bool,
    /// A smaller radius for the list
    #[arg(long, value_name = "ERRORS", requires = "list")]
    radius: Option<usize>,
    #[command(flatten)]
    decoding: Decoding,
}

impl Decode {
    pub fn run(self) -> Result<bool> {
        let (stream, codes) = (&self.stream, self.stream.codes()?);
        if self.list {
            ensure!(codes.len() == 1, "--list takes one code, and no modes");
            return self.lists(&codes[0]);
        }
        let mut options = self.decoding.for_model();
        let plain: Vec<Decoder> = codes
            .iter()
            .map(|code| Decoder::with_options(code, &options))
            .collect::<Result<_, _>>()?;
        if let Some(layout) = &stream.layout {
            return pages::decode(&plain[0], layout, stream.file.as_deref(), self.output);
        }
        if stream.is_packed_words(&codes) && codes[0].q() == 2 {
            return packed::decode(&plain[0], stream.file.as_deref(), self.output);
        }
        let (frames, writer) = stream.open(&codes, Part::Word, self.written())?;
        // Erasures may need another plan, which is only made once a frame has some.
        let with_erasures = Vec::from_iter(codes.iter().map(|_| OnceLock::new()));
        options.erasures = true;
        let decode = |frame: Frame| {
            let code = &codes[frame.mode];
            let decoder = match frame.erasures.is_empty() {
                true => &plain[frame.mode],
                false => with_erasures[frame.mode]
                    .get_or_init(|| Decoder::with_options(code, &options))
                    .as_ref()
                    .map_err(|cause| anyhow!("{}: {cause}", frame.place))?,
            };
            let words = match stream.variable_length {
                true => {
                    decoder.decode_shortened(&frame.symbols, &frame.erasures).map(|word| vec![word])
                }
                false => {
                    interleave::decode(decoder, stream.depth(), &frame.symbols, &frame.erasures)
                }
            };
            let words = words.with_context(|| frame.place.clone())?;
            let shown = |(index, word): (usize, &Decoded)| {
                self.shown(
                    code,
                    || interleave::word(&frame.symbols, words.len(), index),
                    word.codeword(),
                )
            };
            let shown = interleave::merge(&Vec::from_iter(words.iter().enumerate().map(shown)));
            let flipped = || self.bit_errors.then(|| flipped(&frame.symbols, &words)).flatten();
            let bytes = writer
                .write(frame.mode, &shown, || verdict(&words) + &flipped().unwrap_or_default());
            let changed = words.iter().map(Decoded::corrected).sum::<usize>();
            Ok((bytes, (changed, words.iter().any(Decoded::failed).then_some(frame.place))))
        };
        let mut summary = Summary::default();
        let write = |results| summary.write(results, stream.binary);
        let longest = stream.depth() * codes.iter().map(Code::n).max().unwrap_or(1);
        let ended = pipeline::run(frames, longest, decode, write);
        if stream.binary {
            summary.print(&codes[0]);
        }
        ended.map(|()| summary.failed == 0)
    }

    fn written(&self) -> Part {
        if self.output == Output::Codeword { Part::Word } else { Part::Message }
    }

    /// What is printed of a word that was `received` and decodes to `decoded`.
    fn shown(
        &self,
        code: &Code,
        received: impl Fn() -> Vec<Symbol>,
        decoded: &[Symbol],
    ) -> Vec<Symbol> {
        let layout = Layout::of(code);
        match self.output {
            Output::Codeword => decoded.to_vec(),
            Output::Errors => layout.message_errors(&received(), decoded),
            _ => layout.message_of(decoded),
        }
    }

    fn lists(&self, code: &Code) -> Result<bool> {
        let decoder = self.radius.map_or_else(
            || ListDecoder::new(code),
            |radius| ListDecoder::with_radius(code, radius),
        )?;
        let mut all_good = true;
        let (frames, writer) =
            self.stream.open(std::slice::from_ref(code), Part::Word, self.written())?;
        for frame in frames {
            let frame = frame?;
            ensure!(frame.erasures.is_empty(), "{}: --list takes no erased symbols", frame.place);
            let list = decoder.decode(&frame.symbols).with_context(|| frame.place.clone())?;
            say!(
                "# {}: {} within radius {}, by {}",
                frame.place,
                list.len(),
                decoder.radius(),
                decoder.method()
            );
            let write = |word: &[Symbol], comment: String| {
                let shown = self.shown(code, || frame.symbols.clone(), word);
                terminal::write(&writer.write(0, &shown, || comment))
            };
            for word in &list {
                let changed = word.iter().zip(&frame.symbols).filter(|(a, b)| a != b).count();
                write(word, format!("corrected {changed}"))?;
            }
            if list.is_empty() {
                write(&frame.symbols, "failed".into())?;
            }
            all_good &= !list.is_empty();
        }
        Ok(all_good)
    }
}

/// That of the frame, and then that of each codeword if there are several.
fn verdict(words: &[Decoded]) -> String {
    let whole = match words.iter().any(Decoded::failed) {
        true => "failed".into(),
        false => format!("corrected {}", words.iter().map(Decoded::corrected).sum::<usize>()),
    };
    let each = words
        .iter()
        .map(|word| if word.failed() { "failed".into() } else { word.corrected().to_string() });
    if words.len() > 1 {
        format!("{whole} ({})", each.collect::<Vec<_>>().join(" "))
    } else {
        whole
    }
}

/// The bits that were changed in a frame, unless it failed.
fn flipped(received: &[Symbol], words: &[Decoded]) -> Option<String> {
    let each = words
        .iter()
        .enumerate()
        .map(|(index, word)| word.bit_errors(&interleave::word(received, words.len(), index)));
    let (set, cleared) = each.fold((0, 0), |sum, it| (sum.0 + it.0, sum.1 + it.1));
    (!words.iter().any(Decoded::failed)).then(|| format!(", bits set {set}, cleared {cleared}"))
}

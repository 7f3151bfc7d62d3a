//! The files of frames that commands read and write.

use std::fs::File;
use std::io::Read;
use std::path::{Path, PathBuf};

use anyhow::{Context, Result, ensure};
use cyclotome::{Code, Frame, Symbol};
use cyclotome_generator::internal::modes;
use cyclotome_model::flash::PageLayout;
use cyclotome_model::input::frames::{
    CcsdsWatch, Format, Shape, Shapes, binary_frames, text_frames,
};
use cyclotome_model::interleave::MAX_DEPTH;
use cyclotome_model::internal::Layout;
use cyclotome_model::wire::{Packing, Part};

use crate::cli::files;
use crate::cli::terminal::note;

pub const FORMATS: &str = "hex|decimal|bits|packed|memh";

type Frames = Box<dyn Iterator<Item = Result<Frame, cyclotome::Error>> + Send>;

/// A file, or stdin; and its bytes, if they are known.
pub fn open(file: Option<&Path>) -> Result<(Box<dyn Read + Send>, Option<u64>)> {
    let Some(path) = file.filter(|path| *path != Path::new("-")) else {
        return Ok((Box::new(std::io::stdin()), None));
    };
    files::refuse_as_stdout(path)?;
    let file = File::open(path).with_context(|| format!("cannot read {}", path.display()))?;
    let size = file.metadata().ok().filter(|it| it.is_file()).map(|it| it.len());
    Ok((Box::new(file), size))
}

/// The frames of a file, or of stdin, and their format unless they are raw bytes. What is doubtful
/// about them is said on stderr, once.
pub fn frames(
    file: Option<&Path>,
    binary: bool,
    format: Option<Format>,
    shapes: Shapes,
    mut ccsds: Option<CcsdsWatch>,
) -> Result<(Frames, Option<Format>)> {
    let (source, _) = open(file)?;
    let (frames, format): (Frames, _) = if binary {
        (Box::new(binary_frames(source, shapes)), None)
    } else {
        let frames = text_frames(source, shapes, format)?;
        frames.notes().iter().for_each(|text| note!("{text}"));
        let format = frames.format();
        (Box::new(frames), Some(format))
    };
    let mut padded = false;
    let warn = move |frame: &Result<Frame, cyclotome::Error>| {
        let Ok(frame) = frame else { return };
        if frame.stray_padding && !std::mem::replace(&mut padded, true) {
            warn_of_padding(&frame.place);
        }
        if let Some(warning) = ccsds.as_mut().and_then(|watch| watch.see(frame)) {
            note!("{warning}");
            ccsds = None;
        }
    };
    Ok((Box::new(frames.inspect(warn)), format))
}

pub fn warn_of_padding(place: &str) {
    note!(
        "warning: {place}: bits are set in the padding of its last byte, and are ignored; a word starts at the first bit \
         of its first byte"
    );
}

/// What `encode` and `decode` read and write.
#[derive(clap::Args)]
pub struct Stream {
    /// A preset, a .toml file or family:key=value,...
    code: String,
    /// The frames, one a line [default: stdin]
    pub file: Option<PathBuf>,
    /// How frames are read and written [default: hex, or else the one format that fits]
    #[arg(long, value_name = FORMATS, conflicts_with = "binary")]
    format: Option<Format>,
    /// Read and write raw bytes: symbols packed in the code's bit_order, each frame from a new byte
    #[arg(long)]
    pub binary: bool,
    /// Read and write raw pages of flash, laid out like 4x512data,4x2spare+14parity
    #[arg(long, value_name = "PAGE", conflicts_with_all = ["format", "interleave", "variable_length"])]
    pub layout: Option<PageLayout>,
    /// Codewords in a frame, interleaved symbol by symbol
    #[arg(long, value_name = "I", default_value_t = 1, value_parser = clap::value_parser!(u8).range(1..=MAX_DEPTH as i64))]
    interleave: u8,
    /// Take each line as a frame of the code shortened to its length
    #[arg(long, conflicts_with_all = ["binary", "interleave"])]
    pub variable_length: bool,
    /// A further code; may be repeated. A line that starts with @2 is a frame of mode 2
    #[arg(long = "mode", value_name = "CODE")]
    modes: Vec<String>,
    /// The modes of frames that name none, again and again [default: 0]
    #[arg(long, value_name = "M,M,...", value_delimiter = ',')]
    sequence: Vec<usize>,
}

impl Stream {
    /// The code of each mode.
    pub fn codes(&self) -> Result<Vec<Code>> {
        let specs = modes(&self.code, &self.modes)?;
        ensure!(specs.len() == 1 || self.layout.is_none(), "--layout takes one code, and no modes");
        Ok(specs.iter().map(Code::new).collect::<Result<_, _>>()?)
    }

    /// Whether the input is raw bytes that are all single words of the one code.
    pub fn is_packed_words(&self, codes: &[Code]) -> bool {
        self.binary && codes.len() == 1 && self.sequence.is_empty() && self.depth() == 1
    }

    pub fn depth(&self) -> usize {
        self.interleave.into()
    }

    /// The frames of one part, and what writes those of another in the same format.
    pub fn open(&self, codes: &[Code], read: Part, written: Part) -> Result<(Frames, Writer)> {
        let shape = |code: &Code| {
            let (shape, shortest) = (Shape::new(code, read, self.depth()), code.n() - code.k() + 1);
            if self.variable_length {
                shape.down_to(if read == Part::Word { shortest } else { 1 })
            } else {
                shape
            }
        };
        let shapes = Shapes::new(codes.iter().map(shape).collect(), &self.sequence)?;
        let ccsds = CcsdsWatch::new(&codes[0], read);
        let (frames, format) =
            frames(self.file.as_deref(), self.binary, self.format, shapes, ccsds)?;
        let packings =
            codes.iter().map(|code| Layout::of(code).packing(written, self.depth())).collect();
        Ok((
            frames,
            Writer {
                format,
                packings,
                apart: self.variable_length && format == Some(Format::Memh),
            },
        ))
    }
}

pub struct Writer {
    format: Option<Format>,
    /// For each mode.
    packings: Vec<Packing>,
    /// Whether a blank line must end each frame.
    apart: bool,
}

impl Writer {
    /// A frame as it is written. Only text has the comment.
    pub fn write(
        &self,
        mode: usize,
        symbols: &[Symbol],
        comment: impl FnOnce() -> String,
    ) -> Vec<u8> {
        let Some(format) = self.format else { return self.packings[mode].pack(symbols) };
        let mut text = format.write(symbols, &self.packings[mode], &comment());
        if self.packings.len() > 1 {
            text.insert_str(0, &format!("@{mode} "));
        }
        (text + if self.apart { "\n" } else { "" }).into()
    }
}

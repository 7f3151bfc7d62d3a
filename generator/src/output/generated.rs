//! A generated encoder and decoder, with the files that go with them.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};

use cyclotome_model::Code;

use crate::codec::architecture::Architecture;
use crate::codec::ports::Side;
use crate::codec::tops;
use crate::error::{Error, Result};
use crate::hdl::verilog_file;
use crate::options::Options;
use crate::output::manifest::{MANIFEST, Manifest, Unit};
use crate::output::{companions, folder};
use crate::stream::facts::BlockFacts;

/// An encoder and a decoder in Verilog. The same code and options always give the same bytes.
///
/// ```
/// # use cyclotome_generator::{Core, Options};
/// let mut options = Options::default();
/// options.lanes = 4;
/// let core = Core::new(&"dvb".parse()?, &options)?;
/// assert_eq!(core.manifest().decoder.cycles_per_frame, 51);
/// assert!(core.files().any(|(path, _)| path == "rtl/dvb_decoder.v"));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub struct Core {
    design: Architecture,
    manifest: Manifest,
    files: BTreeMap<String, String>,
    /// For each side; `None` if another release wrote the cores.
    blocks: [Option<Vec<BlockFacts>>; 2],
    command: String,
}

impl Core {
    /// Generates the cores in memory.
    pub fn new(code: &Code, options: &Options) -> Result<Self> {
        Ok(generate(Architecture::new(code, options)?, &[]))
    }

    /// The cores of a generated folder, with their Verilog and their figures as they stand on disk.
    /// The folder may be from any release.
    pub fn open(folder: impl AsRef<Path>) -> Result<Self> {
        let folder = folder.as_ref();
        let refuse = |reason: &str| {
            Error::file(&folder.join(MANIFEST), format!("{reason}; generate the folder again"))
        };
        let manifest = Manifest::read(folder)?;
        let code = manifest.code.name.parse()?;
        // Another release may have met a latency that this one cannot.
        let design = match manifest.is_current() {
            true => Architecture::new(&code, &manifest.options)?,
            false => Architecture::smallest(&code, &manifest.options)?,
        };
        let due = Manifest::new(
            &design,
            manifest.encoder.clone(),
            manifest.decoder.clone(),
            &Default::default(),
        );
        let codes = |manifest: &Manifest| {
            Vec::from_iter(manifest.modes.iter().map(|mode| mode.code.clone()))
        };
        let tops = Side::BOTH.iter().all(|&side| manifest.unit(side).top == design.top(side));
        if !tops
            || codes(&due) != codes(&manifest)
            || (&due.code, due.lanes, due.symbol_bits)
                != (&manifest.code, manifest.lanes, manifest.symbol_bits)
        {
            return Err(refuse("its figures and names do not follow from its code and options"));
        }
        let [encoder, decoder] = Side::BOTH.map(|side| {
            manifest.blocks(side).map_err(|cause| {
                refuse(&format!("the {}'s stages cannot be read: {cause}", side.name()))
            })
        });
        let mut files = BTreeMap::new();
        for name in manifest.files() {
            let bytes = std::fs::read(folder.join(name))
                .map_err(|cause| Error::file(&folder.join(name), cause))?;
            files.insert(name.clone(), String::from_utf8_lossy(&bytes).into_owned());
        }
        Ok(Self {
            blocks: [encoder?, decoder?],
            command: regenerating(&design, &[]),
            design,
            manifest,
            files,
        })
    }

    /// What was generated.
    pub fn manifest(&self) -> &Manifest {
        &self.manifest
    }

    /// The relative path and the text of every file but the manifest.
    pub fn files(&self) -> impl Iterator<Item = (&str, &str)> {
        self.files.iter().map(|(path, text)| (path.as_str(), text.as_str()))
    }

    /// Writes the files and `manifest.json` into a folder, all or nothing.
    ///
    /// What an earlier call wrote there is replaced or removed; any other file in the way is an
    /// error. A generated file that has since been edited is kept beside the new one, and the paths
    /// of such copies are returned.
    pub fn write(&self, folder: impl AsRef<Path>) -> Result<Vec<PathBuf>> {
        folder::write(folder.as_ref(), &self.files, &self.manifest)
    }
}

impl std::fmt::Debug for Core {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        write!(f, "Core({})", command_line(&self.design))
    }
}

/// The cores of a design. `flags` are further arguments of the command that regenerates them.
pub fn generate(design: Architecture, flags: &[&str]) -> Core {
    let (command, mut files) = (regenerating(&design, flags), BTreeMap::new());
    let [(encoder, encoding, early), (decoder, decoding, late)] = Side::BOTH.map(|side| {
        let built = tops::build(&design, side);
        let (mut modules, facts) = (built.modules(), built.facts());
        if design.options.single_file {
            // The top comes first, and a reader goes down from there.
            let texts = Vec::from_iter(modules.drain(..).rev().map(|module| module.1));
            let waiver = "/* verilator lint_off DECLFILENAME */  // one file holds the whole core";
            modules.push((design.top(side), format!("{waiver}\n\n{}", texts.join("\n"))));
        }
        let paths = Vec::from_iter(modules.iter().map(|(name, _)| format!("rtl/{name}.v")));
        files.extend(
            paths.iter().cloned().zip(modules.iter().map(|(_, text)| verilog_file(&command, text))),
        );
        let unit = Unit {
            top: design.top(side),
            files: paths,
            cycles_per_frame: design.beats(),
            latency: built.latency(),
            ports: design.ports(side).iter().map(|port| (port.name.into(), port.bits)).collect(),
            constant_bits: design.constant_bits(side),
            stages: serde_json::json!(facts),
        };
        let engines = facts.iter().filter(|it| it.engine.is_some() && !it.path.contains('.'));
        let latencies =
            tops::mode_latencies(&design, side, &Vec::from_iter(engines.map(|it| it.latency)));
        (unit, Some(facts), latencies)
    });
    let manifest = Manifest::new(&design, encoder, decoder, &[early, late]);
    files.extend(companions::files(&design, &manifest, &command));
    Core { design, manifest, files, blocks: [encoding, decoding], command }
}

fn regenerating(design: &Architecture, flags: &[&str]) -> String {
    format!(
        "cyclotome generate {} -o .",
        [&[command_line(design).as_str()], flags].concat().join(" ")
    )
}

/// The CODE and options of a design, quoted for a shell.
pub fn command_line(design: &Architecture) -> String {
    // A code that was built has only letters, digits and the signs of a polynomial in its name.
    let quoted = |word: String| if word.contains(['*', '^']) { format!("'{word}'") } else { word };
    let words = [design.code().to_string()].into_iter().chain(design.options.arguments());
    Vec::from_iter(words.map(quoted)).join(" ")
}

pub fn architecture(core: &Core) -> &Architecture {
    &core.design
}

/// What the blocks of a core say of themselves, the top first; `None` if another release wrote it.
pub fn blocks(core: &Core, side: Side) -> Option<&[BlockFacts]> {
    core.blocks[side as usize].as_deref()
}

/// The command that regenerates the files.
pub fn command(core: &Core) -> &str {
    &core.command
}

/// Adds files, which are then written and tracked like the others.
pub fn add_files(core: &mut Core, files: impl IntoIterator<Item = (String, String)>) {
    core.files.extend(files);
}

/// The path and text of every file of the encoder and the decoder.
pub fn rtl(core: &Core) -> impl Iterator<Item = (&str, &str)> {
    core.files().filter(|(path, _)| core.manifest.files().any(|file| file == path))
}

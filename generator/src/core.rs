//! A generated encoder and decoder, with the files that go with them.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};

use cyclotome_model::Code;

use crate::architecture::Architecture;
use crate::error::{Error, Result};
use crate::manifest::{MANIFEST, Manifest, Unit};
use crate::modules::{Modules, verilog_file};
use crate::options::Options;
use crate::ports::Side;
use crate::timeline::Timeline;
use crate::{companions, decoder, encoder, folder};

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
    timeline: Option<Timeline>,
    command: String,
}

impl Core {
    /// Generates the cores in memory.
    pub fn new(code: &Code, options: &Options) -> Result<Self> {
        Ok(generate(Architecture::new(code, options)?, &[]))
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
    let command = format!(
        "cyclotome generate {} -o .",
        [&[command_line(&design).as_str()], flags].concat().join(" ")
    );
    let (mut files, mut modules) = (BTreeMap::new(), [Modules::default(), Modules::default()]);
    let (decoder_latency, timeline) = decoder::build(&design, &mut modules[Side::Decoder as usize]);
    let latencies =
        [encoder::build(&design, &mut modules[Side::Encoder as usize]), decoder_latency];
    let [encoder, decoder] = Side::BOTH.map(|side| {
        let (mut paths, latency) = (Vec::new(), latencies[side as usize]);
        for (module, body) in modules[side as usize].0.drain(..) {
            paths.push(format!("rtl/{module}.v"));
            files.insert(format!("rtl/{module}.v"), verilog_file(&command, &body));
        }
        let ports = design.ports(side).iter().map(|port| (port.name.into(), port.bits)).collect();
        Unit {
            top: design.top(side),
            files: paths,
            cycles_per_frame: design.frame.beats(),
            latency,
            ports,
        }
    });
    let manifest = Manifest::new(&design, encoder, decoder);
    files.extend(companions::files(&design, &manifest, &command));
    Core { design, manifest, files, timeline, command }
}

/// The CODE and options of a design, quoted for a shell.
pub fn command_line(design: &Architecture) -> String {
    // A code that was built has only letters, digits and the signs of a polynomial in its name.
    let code = design.code().to_string();
    let quoted = if code.contains(['*', '^']) { format!("'{code}'") } else { code };
    [vec![quoted], design.options.arguments()].concat().join(" ")
}

pub fn architecture(core: &Core) -> &Architecture {
    &core.design
}

/// The timing within a streaming decoder.
pub fn timeline(core: &Core) -> Option<&Timeline> {
    core.timeline.as_ref()
}

/// The command that regenerates the files.
pub fn command(core: &Core) -> &str {
    &core.command
}

/// Adds files, which are then written and tracked like the others.
pub fn add_files(core: &mut Core, files: impl IntoIterator<Item = (String, String)>) {
    core.files.extend(files);
}

/// The cores of a generated folder, with their Verilog and their figures as they stand on disk.
pub fn reopen(folder: &Path) -> Result<Core> {
    let manifest = Manifest::read(folder)?;
    let core = Core::new(&manifest.code.name.parse()?, &manifest.options)?;
    let built = &core.manifest;
    let tops = Side::BOTH.iter().all(|&side| manifest.unit(side).top == built.unit(side).top);
    if !tops
        || (&built.code, built.lanes, built.symbol_bits)
            != (&manifest.code, manifest.lanes, manifest.symbol_bits)
    {
        return Err(Error::file(
            &folder.join(MANIFEST),
            "its figures and names do not follow from its code and options; generate the folder again",
        ));
    }
    let mut files = BTreeMap::new();
    for name in manifest.files() {
        let bytes = std::fs::read(folder.join(name))
            .map_err(|cause| Error::file(&folder.join(name), cause))?;
        files.insert(name.clone(), String::from_utf8_lossy(&bytes).into_owned());
    }
    Ok(Core { manifest, files, ..core })
}

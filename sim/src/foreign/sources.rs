//! The user's files, and whether their tops have our ports.

use std::collections::BTreeMap;
use std::path::PathBuf;
use std::time::Instant;

use cyclotome_generator::internal::{Architecture, CorePort, Side, instantiation};
use cyclotome_model::internal::excerpt;
use cyclotome_tools::{self as tools, Scratch, Tool};

use crate::beats::Wiring;
use crate::error::{Error, Result};
use crate::verilator::left;

const MAX_FILES: usize = 4096;
const MAX_BYTES: u64 = 1 << 28;

/// Verilog or SystemVerilog with the ports of our cores. Start from `default()` and set fields.
///
/// ```
/// # use cyclotome_generator::{Core, Options};
/// # use cyclotome_sim::{Cosim, Rtl};
/// # if cyclotome_tools::Tool::VERILATOR.find_or_skip().is_none() { return Ok(()); }
/// # let scratch = cyclotome_tools::Scratch::new()?;
/// # let folder = scratch.path();
/// let mut options = Options::default();
/// options.single_file = true;
/// let core = Core::new(&"bch:n=7,t=1".parse()?, &options)?;
/// core.write(folder)?;
/// // The generated encoder stands in for one of yours.
/// let (mut rtl, mut cosim, top) = (Rtl::default(), Cosim::default(), &core.manifest().encoder.top);
/// rtl.files = vec![folder.join(format!("rtl/{top}.v"))];
/// rtl.encoder_top = Some(top.clone());
/// cosim.rtl = Some(rtl);
/// assert!(cosim.run(&core)?.passed());
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Rtl {
    /// In the order in which they are read. What they include is sought in their folders.
    pub files: Vec<PathBuf>,
    /// The encoder's module, if one is to be checked.
    pub encoder_top: Option<String>,
    /// The decoder's.
    pub decoder_top: Option<String>,
    /// The output cannot be stalled, and either `tready` may be absent.
    pub no_backpressure: bool,
    /// Only bit 0 of `m_axis_tuser` counts, and the others may be absent.
    pub no_error_count: bool,
}

/// Whether a port is an input, and its width.
type Ports = BTreeMap<String, (bool, usize)>;

impl Rtl {
    pub(super) fn top(&self, side: Side) -> Option<&str> {
        if side == Side::Encoder {
            self.encoder_top.as_deref()
        } else {
            self.decoder_top.as_deref()
        }
    }

    /// The arguments that give these settings on the command line.
    pub(crate) fn arguments(&self) -> Vec<String> {
        let files = self.files.iter().map(|file| tools::shell_line([file]));
        let tops = Side::BOTH.into_iter().filter_map(|side| {
            Some(format!("--{}-top {}", side.name(), tools::shell_line([self.top(side)?])))
        });
        let flags = [
            ("--no-backpressure", self.no_backpressure),
            ("--no-error-count", self.no_error_count),
        ];
        let flags = flags.into_iter().filter(|flag| flag.1).map(|flag| flag.0.into());
        ["--rtl".into()].into_iter().chain(files).chain(tops).chain(flags).collect()
    }

    /// All files as one text, with what they include, which still knows its lines.
    pub(super) fn preprocessed(&self, deadline: Instant) -> Result<String> {
        if !(1..=MAX_FILES).contains(&self.files.len())
            || Side::BOTH.map(|side| self.top(side)) == [None; 2]
        {
            return Err(Error::Input(format!(
                "--rtl takes 1 to {MAX_FILES} files, and needs --encoder-top or --decoder-top"
            )));
        }
        let (mut verilator, mut bytes) = (Tool::VERILATOR.find()?.command(), 0);
        for file in &self.files {
            let refuse = |reason: &dyn std::fmt::Display| {
                Error::Input(format!("{}: {reason}", file.display()))
            };
            let (size, path) = file
                .metadata()
                .and_then(|it| Ok((it, std::path::absolute(file)?)))
                .map_err(|cause| refuse(&cause))?;
            bytes += size.len();
            if !size.is_file() || bytes > MAX_BYTES {
                return Err(refuse(&format!(
                    "--rtl takes plain files, of {MAX_BYTES} bytes in all"
                )));
            }
            if path.extension().is_some_and(|end| end == "vhd" || end == "vhdl") {
                return Err(refuse(
                    &"Verilator reads no VHDL; `ghdl synth --out=verilog` can translate it",
                ));
            }
            verilator.arg(format!("-I{}", path.parent().unwrap_or(&path).display())).arg(path);
        }
        let finished = tools::run(verilator.arg("-E"), &[], left(deadline))?;
        match finished.status.success() {
            true => Ok(String::from_utf8_lossy(&finished.stdout).into()),
            false => Err(refused(&finished.stderr)),
        }
    }

    /// What stands in the harness for one side: the user's top, or nothing that ever answers.
    pub(super) fn instance(
        &self,
        design: &Architecture,
        side: Side,
        text: &str,
        deadline: Instant,
    ) -> Result<String> {
        let (wiring, name) = (Wiring::new(design, side), side.name());
        let Some(top) = self.top(side) else {
            return Ok(format!(
                "    assign {{{name}_in_ready, {name}_out_valid, {name}_out}} = 0;"
            ));
        };
        let (theirs, ours) = (ports(top, text, deadline)?, design.ports(side));
        let mut flaws =
            Vec::from_iter(ours.iter().filter_map(|port| self.misfit(port, theirs.get(port.name))));
        let undriven =
            theirs.iter().filter(|(name, port)| port.0 && ours.iter().all(|own| own.name != *name));
        flaws.extend(undriven.map(|(name, _)| {
            format!("nothing drives its input `{name}`; tie that in a module around it")
        }));
        if !flaws.is_empty() {
            return Err(Error::Input(format!(
                "`{top}` does not have the ports of this {name}:\n  {}",
                flaws.join("\n  ")
            )));
        }
        let present = ours.iter().filter(|port| theirs.contains_key(port.name));
        let connections = Vec::from_iter(
            present.map(|port| (port.name, wiring.signal(port, &format!("{name}_clk")))),
        );
        let mut instance = instantiation(top, &format!("u_{name}"), &connections);
        if wiring.clocked && !theirs.contains_key("s_axis_tready") {
            instance += &format!("\n    assign {name}_in_ready = 1'b1;");
        }
        Ok(wiring.around(instance))
    }

    fn misfit(&self, port: &CorePort, theirs: Option<&(bool, usize)>) -> Option<String> {
        let (name, way) = (port.name, if port.input { "input" } else { "output" });
        let counts = self.no_error_count && ["m_axis_tuser", "corrected"].contains(&name);
        let hint = match name {
            "m_axis_tuser" | "corrected" if !counts => {
                "; --no-error-count lets it do without the count"
            }
            "s_axis_tready" | "m_axis_tready" if !self.no_backpressure => {
                "; --no-backpressure lets it do without"
            }
            _ => "",
        };
        match theirs {
            None if (self.no_backpressure && name.ends_with("tready"))
                || (counts && name == "corrected") =>
            {
                None
            }
            None => Some(format!("the {way} `{name}` of width {} is missing{hint}", port.bits)),
            Some(&(input, _)) if input != port.input => Some(format!("`{name}` must be an {way}")),
            Some(&(_, bits)) if bits == port.bits || counts => None,
            Some((_, bits)) => {
                Some(format!("`{name}` has width {bits}, and must have {}{hint}", port.bits))
            }
        }
    }
}

/// Verilator's errors, as those of the user's input.
pub(super) fn refused(log: &str) -> Error {
    let errors = Vec::from_iter(log.lines().filter(|line| line.starts_with("%Error")).take(8));
    let detail = if errors.is_empty() { tools::tail(log) } else { errors.join("\n") };
    Error::Input(format!("Verilator does not take these files:\n{detail}"))
}

/// The ports of a module, from the C++ header that every version of Verilator writes for it.
fn ports(top: &str, text: &str, deadline: Instant) -> Result<Ports> {
    let letters = top.starts_with(|c: char| c.is_ascii_alphabetic() || c == '_');
    if !letters
        || top.len() > 1024
        || !top.chars().all(|c| c.is_ascii_alphanumeric() || "_$".contains(c))
    {
        return Err(Error::Input(format!("`{}` is not the name of a module", excerpt(top))));
    }
    let (scratch, mut verilator) =
        (Scratch::with([("rtl.sv", text)])?, Tool::VERILATOR.find()?.command());
    verilator.current_dir(scratch.path()).args([
        "--cc",
        "--no-timing",
        "-Wno-fatal",
        "-O0",
        "--prefix",
        "Vtop",
        "--Mdir",
        "obj",
    ]);
    let finished =
        tools::run(verilator.args(["--top-module", top, "rtl.sv"]), &[], left(deadline))?;
    if !finished.status.success() {
        return Err(refused(&finished.stderr));
    }
    // Such as VL_IN8(&s_axis_tdata,7,0);
    let port = |line: &str| {
        let (kind, fields) = line.trim().strip_prefix("VL_")?.split_once('(')?;
        let mut fields = fields.trim_start_matches(['(', '&']).split([',', ')']);
        let name = fields.next()?;
        let [high, low] =
            [fields.next()?, fields.next()?].map(|index| index.parse::<i64>().unwrap_or(0));
        let input = kind.starts_with("IN");
        (input || kind.starts_with("OUT"))
            .then(|| (name.to_owned(), (input, high.abs_diff(low) as usize + 1)))
    };
    Ok(scratch.read("obj/Vtop.h")?.lines().filter_map(port).collect())
}

//! The arguments that several commands share.

use std::path::{Path, PathBuf};

use anyhow::{Result, anyhow, bail};
use clap::error::ErrorKind;
use clap::{Arg, ArgAction, ArgMatches, Args, Command, FromArgMatches};
use cyclotome::{Code, CodeSpec, Core, DecoderOptions, Options};
use cyclotome_generator::internal::{
    Arity, DEFAULT_MHZ, FLAGS, Flag, Group, MANIFEST, for_line_rate, resolve, units, whole_number,
};

pub fn code(name: &str) -> Result<Code> {
    Ok(Code::new(&CodeSpec::resolve(name)?)?)
}

/// The flags of the first so many groups of the generator's table.
#[derive(Default)]
pub struct Flags<const GROUPS: usize> {
    options: Options,
    /// What becomes lanes and clocks once the code and the clock rate are known.
    line_rate: Option<f64>,
    latency: Option<f64>,
    /// Whether the width of the bus was given.
    fixed: bool,
}

pub type Decoding = Flags<1>;
pub type Hardware = Flags<2>;
pub type AllFlags = Flags<3>;

impl<const GROUPS: usize> Flags<GROUPS> {
    fn table() -> impl Iterator<Item = &'static Flag<Options>> {
        FLAGS.iter().filter(|flag| (flag.group as usize) < GROUPS)
    }

    /// The code of mode 0, and the options for it.
    fn resolve(&self, name: &str) -> Result<(Code, Options)> {
        let (code, mut options) = resolve(name, &self.options)?;
        // A time that is a whole number of clocks must not lose one to rounding.
        let clocks = |seconds: f64| {
            (seconds * 1e6 * options.clock_mhz.unwrap_or(DEFAULT_MHZ) + 1e-6) as usize
        };
        options.max_latency = options.max_latency.or(self.latency.map(clocks));
        if let Some(rate) = self.line_rate {
            options = for_line_rate(&code, &options, rate, self.fixed)?;
        }
        Ok((code, options))
    }

    /// Builds something of those. A refusal that speaks of clocks also says how a time became those.
    pub fn build<T, E: Into<anyhow::Error>>(
        &self,
        name: &str,
        build: impl Fn(&Code, &Options) -> Result<T, E>,
    ) -> Result<T> {
        let (code, options) = self.resolve(name)?;
        build(&code, &options).map_err(Into::into).map_err(|cause| {
            match (self.latency, options.max_latency) {
                (Some(time), Some(clocks)) if cause.to_string().contains("--max-latency") => {
                    let mhz = options.clock_mhz.unwrap_or(DEFAULT_MHZ);
                    anyhow!(
                        "{cause}. {} is {clocks} clocks at --clock-mhz {mhz}",
                        units::time_text(time)
                    )
                }
                _ => cause,
            }
        })
    }

    pub fn for_model(&self) -> DecoderOptions {
        self.options.decoding.clone()
    }
}

/// The flag that takes a time as well as a number.
const LATENCY: &str = "max_latency";
const LINE_RATE: &str = "line_rate";

fn is_time(flag: &Flag<Options>, text: &str) -> bool {
    flag.key == LATENCY && whole_number(text).is_err()
}

fn argument(flag: &'static Flag<Options>) -> Arg {
    let heading = match flag.group {
        Group::Decoding => "Decoding",
        Group::Hardware => "Hardware",
        Group::Files => "Further files",
    };
    let help = flag.help.trim_end_matches('.').replace('`', "");
    let argument = Arg::new(flag.key).long(flag.name).help_heading(heading);
    let checked = move |text: &str| match is_time(flag, text) {
        true => units::time(text)
            .map(|_| text.to_owned())
            .map_err(|cause| format!("{cause}; or a whole number of clocks")),
        false => flag.set(&mut Options::default(), text).map(|()| text.to_owned()),
    };
    let default =
        String::from_iter(flag.default().iter().map(|value| format!(" [default: {value}]")));
    let valued = argument.clone().value_name(flag.value_name).value_parser(checked);
    match flag.arity() {
        Arity::Switch => argument.help(help).action(ArgAction::SetTrue),
        Arity::One => valued.help(help + &default),
        Arity::Many => valued.help(help + "; may be repeated").action(ArgAction::Append),
    }
}

impl<const GROUPS: usize> Args for Flags<GROUPS> {
    fn augment_args(command: Command) -> Command {
        let help = "The bits a second on the line, checks included, such as 10.3125G. It chooses the fewest lanes that keep up at \
            --clock-mhz, or refuses a width that cannot";
        let rate = Arg::new(LINE_RATE)
            .long("line-rate")
            .value_name("RATE")
            .value_parser(units::rate)
            .help(help);
        command
            .args(Self::table().map(argument))
            .args((GROUPS > 1).then(|| rate.help_heading("Hardware")))
    }

    fn augment_args_for_update(command: Command) -> Command {
        Self::augment_args(command)
    }
}

impl<const GROUPS: usize> FromArgMatches for Flags<GROUPS> {
    fn from_arg_matches(matches: &ArgMatches) -> Result<Self, clap::Error> {
        let mut this = Self::default();
        this.update_from_arg_matches(matches).map(|()| this)
    }

    fn update_from_arg_matches(&mut self, matches: &ArgMatches) -> Result<(), clap::Error> {
        self.line_rate = matches.try_get_one(LINE_RATE).ok().flatten().copied();
        for flag in Self::table() {
            for text in matches.get_raw(flag.key).into_iter().flatten() {
                let refuse = |reason| clap::Error::raw(ErrorKind::InvalidValue, reason);
                let text = text.to_string_lossy();
                match is_time(flag, &text) {
                    true => self.latency = Some(units::time(&text).map_err(refuse)?),
                    false => flag.set(&mut self.options, &text).map_err(refuse)?,
                }
                self.fixed |= ["lanes", "bus_bytes"].contains(&flag.key);
            }
        }
        Ok(())
    }
}

impl Hardware {
    /// The cores that a CODE names, or those in a generated folder as they stand on disk.
    pub fn cores(&self, target: &str) -> Result<(Core, Origin)> {
        let (folder, mut given) = (Path::new(target), self.options.arguments());
        given.extend(
            self.line_rate
                .map(|_| "--line-rate".into())
                .into_iter()
                .chain(self.latency.map(|_| "--max-latency".into())),
        );
        let (generated, given) = (folder.join(MANIFEST).exists(), given.join(" "));
        if generated && given.is_empty() {
            return Ok((Core::open(folder)?, Origin::Folder(target.into())));
        }
        let spec = CodeSpec::resolve_all(target);
        let empty = folder.read_dir().map(|mut files| files.next().is_none());
        if empty.is_err() || (spec.is_ok() && empty.is_ok_and(|empty| empty)) {
            return Ok((self.build(target, Core::new)?, Origin::Code(target.into())));
        }
        // Fresh cores must never pass in place of a folder that was not read.
        let fresh = spec.map_or(String::new(), |spec| {
            format!(". `{target}` is a CODE too; for fresh cores of that, write it as {}", spec[0])
        });
        match generated {
            true => bail!(
                "{given}: the cores in the folder {target} are already generated, with the options in their manifest{fresh}"
            ),
            false => bail!(
                "the folder {target} has no {MANIFEST}; `cyclotome generate CODE -o DIR` makes such a folder{fresh}"
            ),
        }
    }
}

/// Where the cores of a command came from.
pub enum Origin {
    Folder(String),
    Code(String),
    Rtl(Vec<PathBuf>),
}

impl Origin {
    pub fn json(&self) -> serde_json::Value {
        match self {
            Self::Folder(name) => serde_json::json!({ "folder": name }),
            Self::Rtl(files) => {
                serde_json::json!({ "rtl": Vec::from_iter(files.iter().map(|file| file.to_string_lossy())) })
            }
            Self::Code(name) => serde_json::json!({ "code": name }),
        }
    }
}

impl std::fmt::Display for Origin {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        match self {
            Self::Folder(name) => write!(f, "the files in the folder {name}"),
            Self::Rtl(files) => write!(f, "your own RTL, in {} files", files.len()),
            Self::Code(name) => write!(f, "cores generated afresh from the CODE {name}"),
        }
    }
}

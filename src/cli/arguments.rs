//! The arguments that several commands share.

use std::path::{Path, PathBuf};

use anyhow::{Result, bail};
use clap::error::ErrorKind;
use clap::{Arg, ArgAction, ArgMatches, Args, Command, FromArgMatches};
use cyclotome::{Code, CodeSpec, Core, DecoderOptions, Options};
use cyclotome_generator::internal::{Arity, FLAGS, Flag, Group, MANIFEST, resolve};

pub fn code(name: &str) -> Result<Code> {
    Ok(Code::new(&CodeSpec::resolve(name)?)?)
}

/// The flags of the first so many groups of the generator's table.
pub struct Flags<const GROUPS: usize>(Options);

pub type Decoding = Flags<1>;
pub type Hardware = Flags<2>;
pub type AllFlags = Flags<3>;

impl<const GROUPS: usize> Flags<GROUPS> {
    fn table() -> impl Iterator<Item = &'static Flag<Options>> {
        FLAGS.iter().filter(|flag| (flag.group as usize) < GROUPS)
    }

    pub fn options(&self) -> Options {
        self.0.clone()
    }

    pub fn for_model(&self) -> DecoderOptions {
        self.0.decoding.clone()
    }
}

fn argument(flag: &'static Flag<Options>) -> Arg {
    let heading = match flag.group {
        Group::Decoding => "Decoding",
        Group::Hardware => "Hardware",
        Group::Files => "Further files",
    };
    let help = flag.help.trim_end_matches('.').replace('`', "");
    let argument = Arg::new(flag.key).long(flag.name).help_heading(heading);
    let checked =
        move |text: &str| flag.set(&mut Options::default(), text).map(|()| text.to_owned());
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
        command.args(Self::table().map(argument))
    }

    fn augment_args_for_update(command: Command) -> Command {
        Self::augment_args(command)
    }
}

impl<const GROUPS: usize> FromArgMatches for Flags<GROUPS> {
    fn from_arg_matches(matches: &ArgMatches) -> Result<Self, clap::Error> {
        let mut this = Self(Options::default());
        this.update_from_arg_matches(matches).map(|()| this)
    }

    fn update_from_arg_matches(&mut self, matches: &ArgMatches) -> Result<(), clap::Error> {
        for flag in Self::table() {
            for text in matches.get_raw(flag.key).into_iter().flatten() {
                let refuse = |reason| clap::Error::raw(ErrorKind::InvalidValue, reason);
                flag.set(&mut self.0, &text.to_string_lossy()).map_err(refuse)?;
            }
        }
        Ok(())
    }
}

impl Hardware {
    /// The cores that a CODE names, or those in a generated folder as they stand on disk.
    pub fn cores(&self, target: &str) -> Result<(Core, Origin)> {
        let (folder, options) = (Path::new(target), self.options());
        let (generated, given) = (folder.join(MANIFEST).exists(), options.arguments().join(" "));
        if generated && given.is_empty() {
            return Ok((Core::open(folder)?, Origin::Folder(target.into())));
        }
        let spec = CodeSpec::resolve_all(target);
        let empty = folder.read_dir().map(|mut files| files.next().is_none());
        if empty.is_err() || (spec.is_ok() && empty.is_ok_and(|empty| empty)) {
            let (code, options) = resolve(target, &options)?;
            return Ok((Core::new(&code, &options)?, Origin::Code(target.into())));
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

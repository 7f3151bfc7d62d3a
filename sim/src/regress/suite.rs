//! Suite files: matrices of codes and options, expanded into cases.

use std::path::{Path, PathBuf};
use std::time::Duration;

use cyclotome_generator::internal::{Arity, FLAGS, Flag, MANIFEST, truth, whole_number};
use cyclotome_generator::{Manifest, Options};
use cyclotome_model::CodeSpec;
use cyclotome_model::input::text::{read, toml_scalar, toml_table};
use cyclotome_model::internal::{did_you_mean, excerpt, spec_file};

use super::random::configurations;
use crate::cosim::MAX_FRAMES;
use crate::error::{Error, Result};
use crate::{Cosim, Rtl};

const MAX_CASES: usize = 100_000;
/// The keys besides those of the generator's options.
const KEYS: [&str; 11] = [
    "code",
    "dir",
    "random",
    "frames",
    "seed",
    "timeout",
    "rtl",
    "encoder_top",
    "decoder_top",
    "no_backpressure",
    "no_error_count",
];

fn option(key: &str) -> Option<&'static Flag<Options>> {
    FLAGS.iter().find(|flag| flag.key == key)
}

/// Whether a key's list is one value, and not a case for each item.
fn takes_list(key: &str) -> bool {
    key == "rtl" || option(key).is_some_and(|flag| flag.arity() == Arity::Many)
}

#[derive(Clone, Debug)]
pub enum Subject {
    Code(String, Box<Options>),
    /// Generated files, as they stand.
    Folder(PathBuf),
}

#[derive(Clone, Debug)]
pub struct Case {
    pub subject: Subject,
    pub frames: usize,
    pub seed: u64,
    pub timeout: Duration,
    pub rtl: Option<Rtl>,
}

impl Case {
    /// The arguments of the `cosim` that runs it alone.
    pub fn arguments(&self) -> String {
        format!("{} --frames {} --seed {}", self.name(), self.frames, self.seed)
    }

    /// The files that it reads.
    pub fn inputs(&self) -> Vec<PathBuf> {
        let own = match &self.subject {
            Subject::Code(code, options) => {
                let codes = options.modes.iter().chain([code]);
                Vec::from_iter(codes.filter_map(|code| Some(spec_file(code)?.0.into())))
            }
            Subject::Folder(folder) => {
                let written =
                    Manifest::read(folder).into_iter().flat_map(|it| it.written.into_keys());
                written.chain([MANIFEST.into()]).map(|name| folder.join(name)).collect()
            }
        };
        own.into_iter().chain(self.rtl.iter().flat_map(|rtl| rtl.files.clone())).collect()
    }

    /// The cores, as a command names them.
    pub fn name(&self) -> String {
        let cores = match &self.subject {
            Subject::Code(code, options) => [vec![code.clone()], options.arguments()].concat(),
            Subject::Folder(folder) => vec![folder.display().to_string()],
        };
        [cores, self.rtl.iter().flat_map(Rtl::arguments).collect()].concat().join(" ")
    }
}

/// The cases of a suite file. Paths in it are relative to it.
pub fn load(path: &Path) -> Result<Vec<Case>> {
    let text = read(path)?;
    expand(&text, path.parent().unwrap_or(path))
        .map_err(|cause| Error::Input(format!("{}: {cause}", path.display())))
}

type Settings = Vec<(String, String)>;

fn expand(text: &str, base: &Path) -> Result<Vec<Case>> {
    let mut shared = toml_table(text)?;
    if let Some(format) =
        shared.remove("format").filter(|format| toml_scalar(format).as_deref() != Some("1"))
    {
        return Err(Error::Input(format!("format = {format}: this cyclotome reads format 1")));
    }
    // Keys outside any matrix apply to all, and a file without one is a matrix itself.
    let matrices = match shared.remove("matrix") {
        Some(toml::Value::Array(matrices)) => matrices,
        single => vec![single.unwrap_or(toml::Table::new().into())],
    };
    let mut rows: Vec<(usize, Settings)> = Vec::new();
    for (index, matrix) in matrices.iter().enumerate() {
        let matrix = matrix
            .as_table()
            .ok_or_else(|| Error::Input("`matrix` must be a table, written [[matrix]]".into()))?;
        let keys = shared.iter().filter(|(key, _)| !matrix.contains_key(*key)).chain(matrix);
        rows.extend(
            product(keys, MAX_CASES - rows.len())
                .map_err(|cause| within(index, cause))?
                .into_iter()
                .map(|row| (index, row)),
        );
    }
    let mut cases = Vec::new();
    for (index, row) in rows {
        cases.extend(
            cases_of(&row, base, MAX_CASES - cases.len()).map_err(|cause| within(index, cause))?,
        );
    }
    if cases.is_empty() { Err(Error::Input("it has no cases".into())) } else { Ok(cases) }
}

fn within(index: usize, cause: Error) -> Error {
    Error::Input(format!("matrix {}: {cause}", index + 1))
}

fn too_many() -> Error {
    Error::Input(format!("the suite has more than the limit of {MAX_CASES} cases"))
}

fn product<'a>(
    keys: impl Iterator<Item = (&'a String, &'a toml::Value)>,
    room: usize,
) -> Result<Vec<Settings>> {
    let mut rows = vec![Settings::new()];
    for (key, value) in keys {
        let key = key.replace('-', "_");
        let known = Vec::from_iter(KEYS.into_iter().chain(FLAGS.iter().map(|flag| flag.key)));
        if !known.contains(&key.as_str()) {
            return Err(Error::Input(format!(
                "unknown key `{}`{}; there are {}",
                excerpt(&key),
                did_you_mean(&key, known.clone()),
                known.join(", ")
            )));
        }
        let values: Option<Vec<String>> = value
            .as_array()
            .map_or(std::slice::from_ref(value), Vec::as_slice)
            .iter()
            .map(toml_scalar)
            .collect();
        let values = values.filter(|values| !values.is_empty());
        let values = values.ok_or_else(|| {
            Error::Input(format!(
                "{key} = {}: expected a value, or a list of some",
                excerpt(&value.to_string())
            ))
        })?;
        let values = if takes_list(&key) { vec![values.join("\n")] } else { values };
        if rows.len() * values.len() > room {
            return Err(too_many());
        }
        rows = rows
            .iter()
            .flat_map(|row| {
                values.iter().map(|value| [&row[..], &[(key.clone(), value.clone())]].concat())
            })
            .collect();
    }
    Ok(rows)
}

/// A CODE of a suite as a command takes it.
fn code_name(code: &str, base: &Path) -> Result<String> {
    if spec_file(code).is_some() {
        return Ok(base.join(code).display().to_string());
    }
    Ok(match &CodeSpec::resolve_all(code)?[..] {
        [only] => only.name(),
        _ => code.split_whitespace().collect(),
    })
}

fn cases_of(row: &Settings, base: &Path, room: usize) -> Result<Vec<Case>> {
    let (defaults, mut options) = (Cosim::default(), Options::default());
    let (mut frames, mut seed, mut timeout) =
        (defaults.frames, defaults.seed, Duration::from_secs(1800));
    let (mut code, mut folder, mut random, mut rtl) = (None, None, None, Rtl::default());
    for (key, value) in row {
        let refuse = |reason: &dyn std::fmt::Display| {
            Error::Input(format!("{key} = {}: {reason}", excerpt(value)))
        };
        let number = || whole_number(value).map_err(|reason| refuse(&reason));
        let flag = || truth(value).map_err(|reason| refuse(&reason));
        match key.as_str() {
            "code" => code = Some(code_name(value, base)?),
            "modes" => {
                options.modes =
                    value.lines().map(|it| code_name(it, base)).collect::<Result<_>>()?
            }
            "rtl" => rtl.files = value.lines().map(|file| base.join(file)).collect(),
            "encoder_top" => rtl.encoder_top = Some(value.clone()),
            "decoder_top" => rtl.decoder_top = Some(value.clone()),
            "no_backpressure" => rtl.no_backpressure = flag()?,
            "no_error_count" => rtl.no_error_count = flag()?,
            "dir" => folder = Some(base.join(value)),
            "random" => random = Some(number()?),
            "frames" => {
                frames = Some(number()?)
                    .filter(|frames| (1..=MAX_FRAMES).contains(frames))
                    .ok_or_else(|| refuse(&format!("expected 1 to {MAX_FRAMES}")))?
            }
            "seed" => seed = number()? as u64,
            "timeout" => timeout = Duration::from_secs(number()? as u64),
            _ => option(key)
                .expect("the keys were checked")
                .set(&mut options, value)
                .map_err(|reason| refuse(&reason))?,
        }
    }
    let subjects = match (code, folder, random) {
        (Some(code), None, None) => vec![Subject::Code(code, options.into())],
        (None, Some(folder), None) if options == Options::default() => vec![Subject::Folder(folder)],
        (None, None, Some(count)) if count > room => return Err(too_many()),
        (None, None, Some(count)) if options == Options::default() => configurations(seed).take(count).map(|(code, options)| Subject::Code(code, options.into())).collect(),
        _ => return Err(Error::Input("expected exactly one of `code`, `dir` and `random`; only `code` takes hardware options".into())),
    };
    let rtl = Some(rtl).filter(|rtl| *rtl != Rtl::default());
    Ok(subjects
        .into_iter()
        .map(|subject| Case { subject, frames, seed, timeout, rtl: rtl.clone() })
        .collect())
}

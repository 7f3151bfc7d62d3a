//! The name of a code: a preset or a spec file, perhaps with keys, or `family:key=value,...`.

use std::fmt;
use std::path::Path;
use std::str::FromStr;

use super::numbers::integer;
use super::{presets, text};
use crate::error::{Error, Result, did_you_mean, excerpt};

/// A family and its keys, read but not yet checked. [`Code::new`](crate::Code::new) builds it.
///
/// ```
/// # use cyclotome_model::CodeSpec;
/// let spec: CodeSpec = "RS: n=15, k=11".parse()?;
/// assert_eq!(spec.to_string(), "rs:n=15,k=11");
/// # Ok::<(), cyclotome_model::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct CodeSpec {
    pub(crate) family: String,
    pub(crate) keys: Vec<(String, String)>,
    preset: Option<&'static str>,
}

/// No family has as many keys; the limit keeps absurd input cheap to refuse.
const MAX_KEYS: usize = 32;

impl CodeSpec {
    /// Reads a CODE as the command line does: the path of a `.toml` file, or else a preset or
    /// a CODE string. Keys may follow each.
    pub fn resolve(code: &str) -> Result<Self> {
        let Some((path, keys)) = spec_file(code) else { return code.parse() };
        let text = text::read(Path::new(path))?;
        let spec =
            Self::from_toml(&text).map_err(|cause| Error::Input(format!("{path}: {cause}")))?;
        spec.followed_by(keys)
    }

    /// The same, where a group of presets such as `dvb-s2` stands for all of them.
    pub fn resolve_all(code: &str) -> Result<Vec<Self>> {
        let (head, keys) = code.split_once([':', ',', ';']).unwrap_or((code, ""));
        match presets::group(&tidy(head).replace('_', "-")) {
            Some(group) => group.map(|preset| format!("{},{keys}", preset.name).parse()).collect(),
            None => Ok(vec![Self::resolve(code)?]),
        }
    }

    /// The name of its preset, or else its CODE string.
    #[doc(hidden)]
    pub fn name(&self) -> String {
        self.preset.map_or_else(|| self.to_string(), String::from)
    }

    /// With only these of its keys, and then further ones.
    #[doc(hidden)]
    pub fn keeping(&self, kept: &[&str], keys: &str) -> Result<Self> {
        let mut spec = Self { preset: None, ..self.clone() };
        spec.keys.retain(|(key, _)| kept.contains(&key.as_str()));
        spec.followed_by(keys)
    }

    /// Reads the text of a spec file: `family = "rs"` and the keys of a CODE string.
    pub fn from_toml(text: &str) -> Result<Self> {
        let mut table = text::toml_table(text)?;
        let family =
            table.remove("family").as_ref().and_then(text::toml_scalar).ok_or_else(|| {
                Error::Input("the key `family` is missing; add a line like family = \"rs\"".into())
            })?;
        let mut spec = Self::empty(&family);
        for (key, value) in &table {
            let items = value.as_array().map_or(std::slice::from_ref(value), Vec::as_slice);
            let items: Option<Vec<String>> = items.iter().map(text::toml_scalar).collect();
            let wrong = || Error::key(&excerpt(key), value, "expected a number, a list or text");
            spec.insert(key, &items.ok_or_else(wrong)?.join(","))?;
        }
        Ok(spec)
    }

    /// The family: `rs`, `bch` and so on.
    pub fn family(&self) -> &str {
        &self.family
    }

    /// The preset that this spec was named by, if any.
    pub fn preset(&self) -> Option<&str> {
        self.preset
    }

    fn empty(family: &str) -> Self {
        Self { family: tidy(family).replace('_', "-"), keys: Vec::new(), preset: None }
    }

    /// The spec with further keys. Each replaces one of its name, but `shorten` adds to it.
    fn followed_by(mut self, keys: &str) -> Result<Self> {
        for (key, value) in Self::empty("").with_pairs(keys)?.keys {
            self.preset = None;
            let Some((_, known)) = self.keys.iter_mut().find(|known| known.0 == key) else {
                self.insert(&key, &value)?;
                continue;
            };
            *known = match (integer(known), integer(&value)) {
                (Some(before), Some(more @ 0..)) if key == "shorten" => (before + more).to_string(),
                _ => value,
            };
        }
        Ok(self)
    }

    fn with_pairs(mut self, keys: &str) -> Result<Self> {
        let mut pairs: Vec<(&str, String)> = Vec::new();
        for item in keys.split([',', ';']).filter(|item| !item.trim().is_empty()) {
            match (item.split_once('='), pairs.last_mut()) {
                (Some((key, value)), _) => pairs.push((key, value.into())),
                (None, Some((_, list))) => list.extend([",", item]),
                (None, None) => {
                    return Err(Error::Input(format!("`{}` is not key=value", excerpt(item))));
                }
            }
        }
        pairs.iter().try_for_each(|(key, value)| self.insert(key, value))?;
        Ok(self)
    }

    fn insert(&mut self, key: &str, value: &str) -> Result<()> {
        let key = tidy(key).replace('-', "_");
        if self.keys.iter().any(|(known, _)| *known == key) {
            return Err(Error::key(&excerpt(&key), value, "the key is given twice"));
        }
        if self.keys.len() == MAX_KEYS {
            return Err(Error::Input(format!("a code has at most {MAX_KEYS} keys")));
        }
        self.keys.push((key, tidy(value).replace(';', ",")));
        Ok(())
    }
}

/// The path of a spec file and the keys after it, if a CODE names one.
pub fn spec_file(code: &str) -> Option<(&str, &str)> {
    let lower = code.to_ascii_lowercase();
    if lower.ends_with(".toml") {
        return Some((code, ""));
    }
    let end =
        [".toml,", ".toml:"].iter().filter_map(|mark| lower.rfind(mark)).max()? + ".toml".len();
    Some((&code[..end], &code[end + 1..]))
}

/// Lower case, without the quotes and the space that mean nothing. Space between two digits
/// stays, so that `1 3` is refused and not read as 13.
fn tidy(text: &str) -> String {
    let mut tidied = String::new();
    for word in text.to_lowercase().replace(['"', '\''], "").replace('−', "-").split_whitespace()
    {
        if tidied.ends_with(char::is_alphanumeric) && word.starts_with(char::is_alphanumeric) {
            tidied.push(' ');
        }
        tidied.push_str(word);
    }
    tidied
}

impl FromStr for CodeSpec {
    type Err = Error;

    fn from_str(code: &str) -> Result<Self> {
        let (head, keys) = code.split_once([':', ',', ';']).unwrap_or((code, ""));
        let name = tidy(head).replace('_', "-");
        match presets::all().iter().find(|preset| preset.name == name) {
            Some(preset) => {
                Self { preset: Some(preset.name), ..preset.code.parse()? }.followed_by(keys)
            }
            None if presets::group(&name).is_some() => Err(Error::Input(format!(
                "`{name}` is a group of presets, and one code is needed here; `cyclotome presets` lists them"
            ))),
            None if code[head.len()..].starts_with(':') => Self::empty(head).with_pairs(keys),
            None => Err(Error::Input(format!(
                "`{}` is not a preset{}; `cyclotome presets` lists them, and other codes \
                 are written like rs:n=255,k=239",
                excerpt(head),
                did_you_mean(&name, presets::all().iter().map(|preset| preset.name))
            ))),
        }
    }
}

/// The CODE string that names the same code.
impl fmt::Display for CodeSpec {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let pairs: Vec<String> = self.keys.iter().map(|(k, v)| format!("{k}={v}")).collect();
        write!(f, "{}:{}", self.family, pairs.join(","))
    }
}

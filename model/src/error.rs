//! What can go wrong when a code is named, built or fed.

use std::fmt::Display;

/// A refusal. The message names the cause and, where there is one, the remedy.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// The text does not name a code, or a frame does not fit its code.
    #[error("{0}")]
    Input(String),
    /// One key of a code has a value that cannot work.
    #[error("{key}={value}: {reason}")]
    #[non_exhaustive]
    Key {
        /// The key, as in the CODE string.
        key: String,
        /// Its value.
        value: String,
        /// What is wrong with it.
        reason: String,
    },
    /// The request makes sense, but lies outside what is implemented.
    #[error("{0}")]
    Unsupported(String),
}

impl Error {
    pub(crate) fn key(key: &str, value: impl Display, reason: impl Into<String>) -> Self {
        Self::Key { key: key.into(), value: excerpt(&value.to_string()), reason: reason.into() }
    }
}

pub(crate) type Result<T> = std::result::Result<T, Error>;

/// User text, made safe and short enough to quote in a message.
pub fn excerpt(text: &str) -> String {
    let mut shown = String::new();
    for c in text.chars().take(60) {
        if c.is_control() { shown.extend(c.escape_default()) } else { shown.push(c) }
    }
    if text.chars().nth(60).is_some() {
        shown.push_str("...");
    }
    shown
}

/// The most names that a remedy lists.
const MAX_SUGGESTIONS: usize = 8;

/// A remedy for a misspelt name: those that it is the start of, or else the nearest if any is near.
pub fn did_you_mean<'a>(name: &str, known: impl IntoIterator<Item = &'a str>) -> String {
    let (name, known) = (excerpt(name), Vec::from_iter(known));
    let longer = known.iter().filter(|it| name.len() > 1 && it.starts_with(&name));
    let longer = Vec::from_iter(longer.map(|it| format!("`{it}`")));
    if let [others @ .., last] = &longer[..longer.len().min(MAX_SUGGESTIONS)]
        && !others.is_empty()
    {
        let last = if longer.len() > MAX_SUGGESTIONS { "another that starts so" } else { last };
        return format!(" (did you mean {} or {last}?)", others.join(", "));
    }
    let scored = known.into_iter().map(|known| (strsim::jaro_winkler(&name, known), known));
    match scored.reduce(|best, next| if next.0 > best.0 { next } else { best }) {
        Some((score, nearest)) if score > 0.75 => format!(" (did you mean `{nearest}`?)"),
        _ => String::new(),
    }
}

/// So many of a thing: `1 frame`, or `2 frames`.
pub fn counted(count: usize, thing: &str) -> String {
    format!("{count} {thing}{}", if count == 1 { "" } else { "s" })
}

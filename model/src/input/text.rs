//! Text as editors and spreadsheets save it.

use std::fs::File;
use std::io::{self, Read};
use std::path::Path;

use encoding_rs_io::DecodeReaderBytesBuilder;

use crate::error::{Error, Result, excerpt};

/// The largest spec, suite or manifest, in bytes.
pub const MAX_FILE_BYTES: u64 = 1 << 20;

/// Turns a byte stream into UTF-8. Byte-order marks are dropped; UTF-16 without one is known
/// by the zero byte in its first character.
pub fn decoded(mut source: impl Read) -> io::Result<impl Read> {
    let mut head = Vec::new();
    source.by_ref().take(2).read_to_end(&mut head)?;
    match head[..] {
        [1..=255, 0] => drop(head.splice(..0, [0xff, 0xfe])),
        [0, 1..=255] => drop(head.splice(..0, [0xfe, 0xff])),
        _ => {}
    }
    Ok(DecodeReaderBytesBuilder::new().strip_bom(true).build(io::Cursor::new(head).chain(source)))
}

/// Reads a small text file, with every kind of line ending turned into `\n`, and no-break
/// spaces into plain ones.
pub fn read(path: &Path) -> Result<String> {
    let name = path.display();
    let mut bytes = Vec::new();
    File::open(path)
        .and_then(decoded)
        .and_then(|text| text.take(MAX_FILE_BYTES + 1).read_to_end(&mut bytes))
        .map_err(|cause| Error::Input(format!("cannot read {name}: {cause}")))?;
    if bytes.len() as u64 > MAX_FILE_BYTES {
        return Err(Error::Input(format!("{name} is larger than the limit of 1 MiB")));
    }
    // Bytes from a legacy code page can only be meant as comments; elsewhere they fail to parse.
    let text = String::from_utf8_lossy(&bytes);
    Ok(text
        .trim_end_matches('\x1a')
        .replace("\r\n", "\n")
        .replace('\r', "\n")
        .replace('\u{a0}', " "))
}

/// Parses TOML, with the keys of every table in lower case.
pub fn toml_table(text: &str) -> Result<toml::Table> {
    // TOML knows `0x` and `true` in one case only, and no value of ours but a path minds.
    let parsed = text.parse().or_else(|cause| text.to_lowercase().parse().map_err(|_| cause));
    lower_keys(parsed.map_err(|cause: toml::de::Error| Error::Input(cause.to_string()))?)
}

fn lower_keys(table: toml::Table) -> Result<toml::Table> {
    fn within(value: toml::Value) -> Result<toml::Value> {
        Ok(match value {
            toml::Value::Table(table) => lower_keys(table)?.into(),
            toml::Value::Array(items) => {
                items.into_iter().map(within).collect::<Result<Vec<_>>>()?.into()
            }
            other => other,
        })
    }
    let mut lowered = toml::Table::new();
    for (key, value) in table {
        if lowered.insert(key.trim().to_lowercase(), within(value)?).is_some() {
            return Err(Error::Input(format!("the key `{}` is given twice", excerpt(&key))));
        }
    }
    Ok(lowered)
}

/// A TOML string, number or boolean as the text that it stands for.
pub fn toml_scalar(value: &toml::Value) -> Option<String> {
    match value {
        toml::Value::String(text) => Some(text.trim().to_owned()),
        toml::Value::Integer(number) => Some(number.to_string()),
        toml::Value::Float(number) => Some(number.to_string()),
        toml::Value::Boolean(truth) => Some(truth.to_string()),
        _ => None,
    }
}

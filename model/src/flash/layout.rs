//! What each byte of a page is for.

use std::str::FromStr;

use crate::error::{Error, Result, excerpt};

/// The largest page.
const MAX_PAGE_BYTES: usize = 1 << 20;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Role {
    /// The user's bytes.
    Data,
    /// Further bytes that the code protects.
    Spare,
    Parity,
    /// Bytes that it does not.
    Skip,
}

/// A page as groups with commas between, such as `4x512data,4x2spare+14parity`. A group is fields
/// with `+` between, and may have a count; a field is its bytes and its role.
#[derive(Clone, Debug)]
pub struct PageLayout {
    roles: Vec<Role>,
}

impl PageLayout {
    /// The bytes of a page.
    pub fn size(&self) -> usize {
        self.roles.len()
    }

    /// The places of the bytes with this role.
    pub(super) fn places(&self, role: Role) -> Vec<usize> {
        (0..self.size()).filter(|&place| self.roles[place] == role).collect()
    }
}

fn field(text: &str) -> Option<(Role, usize)> {
    let (bytes, name) = text.split_at(text.find(|c: char| !c.is_ascii_digit())?);
    let roles = [
        ("data", Role::Data),
        ("spare", Role::Spare),
        ("parity", Role::Parity),
        ("skip", Role::Skip),
    ];
    Some((
        roles.iter().find(|role| role.0 == name.trim())?.1,
        bytes.parse().ok().filter(|&bytes| bytes > 0)?,
    ))
}

impl FromStr for PageLayout {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        let mut roles = Vec::new();
        for group in text.to_ascii_lowercase().split(',') {
            let (count, fields) = group.split_once(['x', '*']).unwrap_or(("1", group));
            let fields =
                fields.trim().trim_matches(['(', ')']).split('+').map(|text| field(text.trim()));
            let count = count.trim().parse::<usize>().ok().filter(|&count| count > 0);
            let Some((count, fields)) = count.zip(fields.collect::<Option<Vec<_>>>()) else {
                return Err(Error::Input(format!(
                    "`{}` is no group like 4x512data or 4x2spare+14parity; the roles are data, spare, parity and skip",
                    excerpt(group)
                )));
            };
            let bytes = fields.iter().fold(0usize, |sum, field| sum.saturating_add(field.1));
            if bytes.saturating_mul(count) > MAX_PAGE_BYTES - roles.len() {
                return Err(Error::Input(format!(
                    "the page is larger than the limit of {MAX_PAGE_BYTES} bytes"
                )));
            }
            let once =
                Vec::from_iter(fields.into_iter().flat_map(|(role, bytes)| vec![role; bytes]));
            roles.extend(once.repeat(count));
        }
        Ok(Self { roles })
    }
}

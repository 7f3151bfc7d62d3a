//! The code families. Each reads its keys and builds a [`Structure`]; nothing else knows them.

mod bch;
mod construction;
mod cyclic;
mod hsiao;
mod linear;
mod lomakov;
pub(crate) mod meanings;
mod polynomial;
pub(crate) mod roth_zeh;
mod rs;
mod yekhanin_dumer;

use self::construction::Family;
use crate::CodeSpec;
use crate::error::{Error, Result, did_you_mean, excerpt};
use crate::input::keys::Keys;
use crate::structure::Structure;
use crate::wire::Wire;

const FAMILIES: [Family; 9] = [
    rs::FAMILY,
    bch::FAMILY,
    cyclic::FAMILY,
    polynomial::FAMILY,
    linear::FAMILY,
    hsiao::FAMILY,
    roth_zeh::FAMILY,
    lomakov::FAMILY,
    yekhanin_dumer::FAMILY,
];
const COMMON_KEYS: [&str; 4] = ["shorten", "basis", "parity_xor", "extend"];

/// Each family with its own keys.
pub fn families() -> impl Iterator<Item = (&'static str, &'static [&'static str])> {
    FAMILIES.into_iter().map(|family| (family.name, family.keys))
}

/// The keys that every family takes, in the order in which they apply.
pub fn common_keys() -> Vec<&'static str> {
    [&COMMON_KEYS[..], &Wire::KEYS].concat()
}

pub(crate) fn build(spec: &CodeSpec) -> Result<(Keys<'_>, Structure, usize)> {
    let Some(family) = FAMILIES.iter().find(|family| family.name == spec.family()) else {
        let names = FAMILIES.map(|family| family.name);
        let (name, hint) = (excerpt(spec.family()), did_you_mean(spec.family(), names));
        return Err(Error::Input(format!(
            "`{name}` is not a family{hint}; there are {}",
            names.join(", ")
        )));
    };
    let keys = Keys::new(spec, &[family.keys, &common_keys()].concat())?;
    let (structure, length) = (family.build)(&keys)?;
    Ok((keys, structure, length))
}

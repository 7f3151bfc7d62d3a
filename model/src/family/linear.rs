//! Binary codes by their parity-check matrix, a mask a check.

use super::construction::Family;
use crate::error::Result;
use crate::input::keys::Keys;
use crate::linear::LinearCode;
use crate::structure::Structure;

pub(super) const FAMILY: Family = Family { name: "linear", keys: &["k", "checks"], build };

const MAX_MESSAGE: usize = 16_384;
const MAX_MASKS: usize = 512;

fn build(keys: &Keys) -> Result<(Structure, usize)> {
    let k = keys.required("k", 1..=MAX_MESSAGE)?;
    let masks = keys.masks("checks", MAX_MASKS)?.ok_or_else(|| keys.missing("`checks`"))?;
    for (j, mask) in masks.iter().enumerate() {
        let flaw = match masks[..j].iter().position(|earlier| earlier == mask) {
            _ if mask.bits() == 0 => "checks nothing: it is zero".into(),
            _ if mask.bits() > k as u64 => {
                format!("has {} bits, and is wider than k={k}", mask.bits())
            }
            Some(earlier) => format!("repeats mask {earlier}"),
            None => continue,
        };
        return Err(
            keys.refuse("checks", format!("mask {j}, counted from 0, is {mask:#x} and {flaw}"))
        );
    }
    let columns = (0..k).map(|i| masks.iter().map(|mask| mask.bit(i as u64).into()).collect());
    Ok((Structure::Linear(LinearCode::of_columns(columns).into()), k + masks.len()))
}

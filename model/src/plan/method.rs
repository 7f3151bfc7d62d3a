//! What a plan is.

use super::key_equation::KeyEquation;
use super::table::Table;
use crate::matrix::{Bursts, Lookup, ParityCheck};

/// What a decoder does, and what it promises.
#[derive(Clone, Debug)]
pub struct DecodingPlan {
    /// The distance d that the decoder works to: it corrects e errors and f erasures if 2e + f < d.
    pub distance: usize,
    /// Whether it only fills erasures, and corrects no error besides.
    pub fills_only: bool,
    /// How the errors are found.
    pub method: Method,
    /// Why no table for one more error was tried, if that is what limits the radius.
    pub limit: Option<String>,
}

/// The ways of finding errors.
#[derive(Clone, Debug)]
pub enum Method {
    /// Syndromes, key equation, Chien search and Forney's formula.
    Algebraic(Box<KeyEquation>),
    /// Meggitt's decoder.
    Table(Table),
    /// Closed forms for one or two errors in a [`Structure::Norm`].
    Norm,
    /// By the parity-check matrix alone.
    Lookup(Box<Lookup>),
    /// The same for a burst.
    Burst(Box<Bursts>),
}

impl DecodingPlan {
    pub(super) fn at(distance: usize, method: Method) -> Self {
        Self { distance, fills_only: false, method, limit: None }
    }

    /// The errors corrected.
    pub fn t(&self) -> usize {
        if self.fills_only { 0 } else { (self.distance - 1) / 2 }
    }

    /// The key equation, if the method is algebraic.
    pub fn key_equation(&self) -> Option<&KeyEquation> {
        match &self.method {
            Method::Algebraic(key) => Some(key),
            _ => None,
        }
    }

    /// The longest burst, if that is what it corrects.
    pub fn burst(&self) -> Option<usize> {
        if let Method::Burst(bursts) = &self.method { Some(bursts.length) } else { None }
    }

    /// The matrix, if the method uses nothing else.
    pub fn parity_check(&self) -> Option<&ParityCheck> {
        match &self.method {
            Method::Lookup(lookup) => Some(&lookup.check),
            Method::Burst(bursts) => Some(&bursts.check),
            _ => None,
        }
    }

    /// One line for people.
    pub fn describe(&self) -> String {
        match &self.method {
            _ if self.distance == 1 => "detection only".into(),
            Method::Algebraic(key) => {
                format!("{}: {} syndromes in {}", key.name, key.terms.len(), key.field())
            }
            Method::Table(table) => format!("Meggitt: {} stored patterns", table.len()),
            Method::Lookup(lookup) => lookup.describe(),
            Method::Burst(bursts) => format!("trapping a burst of up to {} symbols", bursts.length),
            Method::Norm => "closed form, checked by the norm".into(),
        }
    }
}

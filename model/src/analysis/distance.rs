//! The best of the proofs of a minimum distance.

use super::exact::{is_quick, minimum_distance};
use crate::bounds::Bounds;
use crate::code::Layout;
use crate::matrix::{self, ParityCheck, Searched};
use crate::structure::{Design, Structure};
use crate::{Decoder, decode};

/// The best that is proved about the minimum distance.
#[derive(Clone, Debug, serde::Serialize)]
pub struct Distance {
    /// The best lower bound.
    #[serde(rename = "distance")]
    pub value: usize,
    /// What proves it.
    #[serde(rename = "distance_proved_by")]
    pub source: &'static str,
    /// The bounds, if the code is cyclic.
    pub bounds: Option<Bounds>,
    /// Why the decoder corrects fewer errors than the distance allows, if a limit is the cause.
    pub shortfall: Option<String>,
    /// Whether a codeword of that weight is known.
    #[serde(skip)]
    pub exact: bool,
}

impl Distance {
    /// Gathers the bounds, the construction's own theorem and what the decoder's table proves.
    pub fn new(decoder: &Decoder) -> Self {
        let (layout, plan) = (Layout::of(decoder.code()), decode::plan(decoder));
        let (bounds, designed) = match &layout.structure {
            Structure::Cyclic(code) => match code.design {
                Design::Concatenated(inner) => (Some(Bounds::search(code)), inner.distance),
                _ => (Some(Bounds::search(code)), 1),
            },
            Structure::Norm(code) => (None, code.distance),
            Structure::Linear(_) => (None, 1),
        };
        let named = bounds.iter().flat_map(Bounds::named).map(|(name, bound)| (bound.value, name));
        let proofs = named.chain([(designed, "construction")]);
        // Each symbol that is not sent may have been one of the differences.
        let proofs =
            proofs.map(|(value, name)| (value.saturating_sub(layout.wire.punctured), name));
        let searched = search(decoder);
        let proofs = proofs
            .chain([(plan.distance, "decoder")])
            .chain(searched.map(|it| (it.distance, "search")));
        let (mut value, source) =
            proofs.fold((0, ""), |best, next| if next.0 > best.0 { next } else { best });
        let shortfall = plan.limit.as_ref().filter(|_| value > 2 * plan.t() + 2).map(|limit| {
            let (allowed, t) = ((value - 1) / 2, plan.t());
            format!("distance {value} allows t={allowed}, but t={t} is decoded: no algebraic decoder reaches further, and {limit}")
        });
        // The overall parity is nonzero for a binary word of odd weight, and it is the syndrome
        // that lengthens a run which starts at its own step.
        if let (true, Structure::Cyclic(code), None) =
            (layout.extended, &layout.structure, searched)
        {
            let narrow =
                code.zeros.steps().into_iter().map(|step| code.zeros.run_from(step, step) + 2);
            value = if code.zeros.q() == 2 {
                value + value % 2
            } else {
                narrow.fold(value, usize::max)
            };
        }
        Self { value, source, bounds, shortfall, exact: searched.is_some_and(|it| it.exact) }
    }
}

/// The distance of the code as it is sent, where no family vouches for one.
fn search(decoder: &Decoder) -> Option<Searched> {
    let (code, layout) = (decoder.code(), Layout::of(decoder.code()));
    let given = match &layout.structure {
        Structure::Cyclic(cyclic) => matches!(cyclic.design, Design::Found(_)),
        Structure::Norm(_) => false,
        Structure::Linear(_) => true,
    };
    match given {
        true if is_quick(code) => {
            minimum_distance(code).ok().map(|distance| Searched { distance, exact: true })
        }
        true => ParityCheck::new(code).ok().map(|check| matrix::search(&check, code.n())),
        false => None,
    }
}

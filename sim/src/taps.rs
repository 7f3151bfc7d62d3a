//! The signals inside a decoder that are compared with the model.

use cyclotome_generator::Core;
use cyclotome_generator::internal::{
    BlockFacts, Kind, Quantity, Reference, Side, architecture, blocks,
};

use crate::beats::Bits;

const QUANTITIES: [Quantity; 3] = [Quantity::Syndromes, Quantity::Polynomials, Quantity::Errors];

/// One of them, as the bench reads it.
pub(crate) struct Tap {
    pub valid: String,
    pub signal: String,
    pub words: usize,
}

/// The place among [`taps`] of a quantity in an engine.
pub(crate) fn tap_index(engine: usize, quantity: Quantity) -> usize {
    engine * QUANTITIES.len() + quantity as usize
}

/// Every quantity in every engine, if this release wrote the core.
pub(crate) fn taps(core: &Core) -> Vec<Tap> {
    let references = Reference::of_modes(architecture(core));
    let codecs = blocks(core, Side::Decoder)
        .unwrap_or_default()
        .iter()
        .filter(|block| block.kind == Kind::Codec);
    let of_engine = |(engine, codec)| {
        let bits = |quantity| {
            references.iter().find(|it| it.engine == engine).map_or(0, |it| it.bits(quantity))
        };
        QUANTITIES.map(|quantity| tap(codec, quantity, Bits::words(bits(quantity))))
    };
    codecs.enumerate().flat_map(of_engine).collect()
}

/// The signal that the stages name for a quantity. If none does, it is never valid.
fn tap(codec: &BlockFacts, quantity: Quantity, words: usize) -> Tap {
    let mut all =
        codec.stages.iter().flat_map(|stage| stage.observables.iter().map(move |it| (stage, it)));
    let Some((stage, observable)) = all.find(|it| it.1.quantity == quantity) else {
        return Tap { valid: "1'b0".into(), signal: "0".into(), words };
    };
    let path = ["u_decoder.", &codec.path].concat().trim_end_matches('.').to_owned();
    let inside = |term: &String| {
        let (sign, name) = term.split_at(usize::from(term.starts_with('!')));
        format!("{sign}{path}.{}", stage.path(name))
    };
    // Without a clock, every word that is taken has its values at once.
    let terms = Vec::from_iter(observable.valid.iter().map(inside));
    let valid = if terms.is_empty() { "in_valid && in_ready".into() } else { terms.join(" && ") };
    Tap { valid, signal: format!("{path}.{}", observable.signal), words }
}

//! For a small code: every message, with every pattern of up to t errors, decodes.

use std::time::Duration;

use askama::Template;
use cyclotome_generator::internal::{Side, architecture};
use cyclotome_generator::{Core, Output};
use cyclotome_model::algebra::number::sphere;
use cyclotome_model::internal::Layout;

use super::claim::{Claim, Conclusion};
use super::yosys;
use crate::beats::{Bits, Wiring};
use crate::error::Result;

/// XOR-heavy logic leaves a SAT solver little better than trying every case.
const MAX_CASES: usize = 1 << 16;
const MAX_CLOCKS: usize = 100;

#[derive(Template)]
#[template(path = "decodes.v")]
struct Decodes<'a> {
    name: &'a str,
    cores: [(Wiring, String); 2],
    q: usize,
    t: usize,
    clocks: usize,
    /// What must come out: the name of a vector in the template.
    due: &'static str,
    symbol_bits: usize,
    data_bits: usize,
    message_bits: usize,
    decoded_bits: usize,
    user_offset: usize,
    user_bits: usize,
    /// The mask of each beat.
    message: Vec<String>,
    coded: Vec<String>,
    decoded: Vec<String>,
}

impl Decodes<'_> {
    /// Each list of masks as one vector, the first beat lowest.
    fn masks(&self) -> [(&str, String); 3] {
        let joined = |masks: &[String]| masks.iter().rev().cloned().collect::<Vec<_>>().join(", ");
        [
            ("message", joined(&self.message)),
            ("coded", joined(&self.coded)),
            ("decoded", joined(&self.decoded)),
        ]
    }
}

pub(super) fn prove(core: &Core, limit: Duration) -> Result<Claim> {
    let (design, manifest) = (architecture(core), core.manifest());
    let (code, frame, t) = (design.code(), &design.frame, design.model.t());
    let statement = format!(
        "every message with every pattern of up to {t} errors comes back, with the right count"
    );
    let claim = |outcome| Ok(Claim { core: "both", property: "decodes", statement, outcome });
    let clocks =
        manifest.encoder.latency + manifest.decoder.latency.min(MAX_CLOCKS) + frame.beats() + 2;
    let messages =
        code.q().checked_pow(frame.message as u32).filter(|&messages| messages <= MAX_CASES);
    let Some(cases) = messages
        .map(|messages| sphere(code.q(), frame.symbols, t) * messages)
        .filter(|cases| *cases <= MAX_CASES.into() && clocks <= MAX_CLOCKS)
    else {
        return claim(Conclusion::Skipped(format!(
            "the code is not small: the limits are {MAX_CASES} cases and {MAX_CLOCKS} clocks"
        )));
    };

    if design.options.output == Output::Errors && frame.bus.digits.p != 2 {
        return claim(Conclusion::Skipped(
            "errors as the output are stated for characteristic 2 only".into(),
        ));
    }
    if design.is_switched() {
        return claim(Conclusion::Skipped(
            "it is not stated for modes or a sideband; cosimulation checks them".into(),
        ));
    }
    let wire = &Layout::of(code).wire;
    if design.options.bus_bytes.is_some()
        || wire.message_bits.is_some()
        || (design.options.output == Output::Errors && !wire.is_plain())
    {
        return claim(Conclusion::Skipped("it is not stated for bytes, for message_bits, or for the errors of a word that is not plain".into()));
    }
    let cores = Side::BOTH.map(|side| Wiring::new(design, side)).map(|wiring| {
        let instance = wiring.connect(design, "clk");
        (wiring, instance)
    });
    let masks = |wiring: &Wiring, field, symbols: usize| {
        let mask = |lanes: &[u16]| {
            let mut bits = Bits(vec![0; Bits::words(design.data_bits())]);
            wiring.put_symbols(&mut bits, field, lanes);
            format!("{}'h{}", design.data_bits(), bits.hex(0, design.data_bits()))
        };
        vec![!0; symbols].chunks(frame.lanes).map(mask).collect()
    };
    let [(encoder, _), (decoder, _)] = &cores;
    let decodes = Decodes {
        name: &design.name,
        q: code.q(),
        t,
        clocks,
        due: match design.options.output {
            Output::Codeword => "codeword_now",
            Output::Errors => "wrong_now",
            _ => "message_now",
        },
        symbol_bits: frame.bus.symbol_bits,
        data_bits: design.data_bits(),
        message_bits: encoder.input.fields[0].bits,
        decoded_bits: decoder.output.fields[0].bits,
        user_offset: decoder.output.field(&["tuser", "failed"]).map_or(0, |field| field.offset),
        user_bits: design.user_bits(),
        message: masks(encoder, &encoder.input.fields[0], frame.message),
        coded: masks(decoder, &decoder.input.fields[0], frame.symbols),
        decoded: masks(decoder, &decoder.output.fields[0], frame.output),
        cores: cores.clone(),
    };
    let script = format!(
        "opt; memory; opt -fast; log PROOF; sat -seq {clocks} -prove-skip {} -prove right 1; log WITNESS; sat -seq {clocks} -set-at {clocks} witness 1",
        clocks - 1
    );
    let (log, netlist) = yosys::run(
        core,
        &format!("{}_decodes", design.name),
        &decodes.to_string(),
        &script,
        limit,
    )?;
    let (proof, witness) = log.rsplit_once("\nWITNESS").unwrap_or_default();
    claim(if let Err(flaw) = netlist.check_clocks().and_then(|()| netlist.check_memories(&[])) {
        Conclusion::Failed(flaw)
    } else if !proof.contains("no model found: SUCCESS") {
        Conclusion::Failed("some message and error pattern do not decode".into())
    } else if !witness.contains("SAT solving finished - model found") {
        Conclusion::Failed(format!("it may be vacuous: no trace decodes {t} errors"))
    } else {
        Conclusion::Proved(format!(
            "bounded: one full frame at line rate after reset, {cases} cases in {clocks} clocks; a cover trace decodes {t} errors"
        ))
    })
}

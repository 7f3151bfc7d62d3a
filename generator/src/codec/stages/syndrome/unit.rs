//! The registers of a syndrome unit.

use cyclotome_rtl_templates::syndrome::{Horner, Invalid};

use super::sums::{Sums, describe};
use crate::codec::checks::Checks;
use crate::codec::last_row::LastRow;
use crate::hdl::{Instance, Module, Signal, bit, bus};
use crate::parts::arithmetic::Arithmetic;
use crate::parts::lane_mask;
use crate::parts::symbols;
use crate::stream::facts::{Invariant, Quantity};
use crate::stream::stage::Stage;
use crate::target::DEVICE;

/// How the next stage gets the syndromes.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Handover {
    /// From a register, until the next frame is done.
    Held,
    /// The same, two clocks after the last beat, as the units beside it take.
    InStep,
    /// Straight from the last sum, for one clock.
    Passing,
}

fn latency(sums: &Sums) -> usize {
    usize::from(sums.held) + usize::from(sums.pipelined) + usize::from(sums.gathers())
}

fn begin(sums: &Sums, name: &str, word: &str, data: Signal) -> Module {
    let rule = "Horner's rule adds a beat a clock:\n\n    state <= state * alpha^(z * lanes) + beat(alpha^z)";
    let division = "It is the remainder by the generator:\n\n    state <= (state * x^lanes + beat(x)) mod generator(x)";
    let (matrix, rule) =
        (sums.height() > 0, if sums.checks.powers().is_some() { division } else { rule });
    let header = format!(
        "{} {}",
        describe(sums.parts, word),
        if matrix { "The columns come from a ROM." } else { rule }
    );
    let (mut module, frame) = (Module::clocked(name, header), sums.frame());
    module.ports([
        bit("soon").about("valid, a clock earlier").only_if(matrix).input(),
        bit("valid").input(),
        bit("last").about("never without valid").input(),
        data.input(),
        bus("ends", frame.lanes).only_if(sums.needs_ends()).input(),
    ]);
    module
}

fn result(sums: &Sums) -> Signal {
    bus("syndromes", sums.digits() * sums.frame().bus.digits.bits).about(if sums.held {
        "held until the next frame is done"
    } else {
        "with `done` only"
    })
}

/// Gives the flags for a beat and for the last a register each, with these names.
fn delay_flags(
    module: &mut Module,
    sums: &Sums,
    flags: &[String; 2],
    names: [&str; 2],
) -> [String; 2] {
    module.registers([
        bit(names[0]).only_if(sums.steps()).takes(&flags[0]).reset(),
        bit(names[1]).takes(&flags[1]).reset(),
    ]);
    names.map(String::from)
}

/// Sums the digits `data` into `syndromes`. Returns the flags for a beat that reaches the sum, and
/// for the last. A `gated` unit will wait for an enable, which its resets must pass too.
fn accumulate(module: &mut Module, sums: &Sums, mut data: String, gated: bool) -> [String; 2] {
    let (checks, frame, result) = (sums.checks, sums.frame(), result(sums));
    module.ignore("valid", &Vec::from_iter((!sums.steps()).then(|| "valid".into())));
    if sums.extends() {
        let inner = LastRow::follow(module, frame, "valid", "last").inner_lanes();
        lane_mask::add(module, frame.lanes, &bus("inner", frame.bus.elements()), &data, &inner);
        module.alias("whole", &data);
        data = "inner".into();
    }
    if let Some(columns) = (sums.height() > 0).then(|| checks.columns()).flatten() {
        module.instantiate(Instance::of(columns).with("step", "soon"));
        Arithmetic::of(frame.bus.digits, checks.field()).add_products(
            module,
            &data,
            frame.lanes,
            sums.height(),
        );
    }

    let mut flags = ["valid", "last"].map(String::from);
    // The flag for the last beat, a clock before that reaches the sum.
    let mut nearly = String::new();
    if sums.pipelined {
        module.comment(
            "The sums over the lanes have a clock to themselves, outside the feedback loop.",
        );
        let lanes = sums.lanes("beat_sum", 0);
        let partial = bus("partial", lanes.output_bits());
        module.instantiate(
            lanes
                .network("beat", "What each group of lanes adds to each syndrome.")
                .with("data", &data),
        );
        module.registers([partial.takes("beat_sum")]);
        if sums.gathers() {
            flags = delay_flags(module, sums, &flags, ["summed", "summed_last"]);
            let gather = sums.gather();
            let gathered = bus("gathered", gather.output_bits());
            module.instantiate(
                gather.network("gather", "The sums of a few groups each, with their powers."),
            );
            module.registers([gathered.takes("gathering")]);
        }
        nearly.clone_from(&flags[1]);
        flags = delay_flags(module, sums, &flags, ["adding", "ending"]);
    }
    module.reg(result.renamed("state").only_if(sums.steps()));
    let next = sums.step().apply(
        module,
        "step",
        "One beat of Horner's rule for each syndrome.",
        &[("data", &data)],
    );
    let [adding, ending] = flags.clone();
    if sums.steps() {
        module.literal(
            result.renamed("START").about("cancels any mask on the check symbols"),
            sums.start(),
        );
        let mut clear = format!("rst || {ending}");
        if gated {
            module.comment(
                "In one register, the reset and the end of a frame have time to reach every sum.",
            );
            module.registers([bit("clear").takes(format!("rst || {nearly}"))]);
            clear = "clear".into();
        }
        module.logic(Horner { next: next.clone(), adding, clear });
    }

    let ending = ending.as_str();
    if !sums.held {
        module.assign("syndromes", next);
    } else if frame.depth > 1 && !sums.order().is_identity() {
        module.registers([result.renamed("result").takes(next).when(ending)]);
        let header = "Puts the slots in the order of the codewords, and takes back the extra step of those with a spare lane.";
        module.instantiate(sums.order().network("order", header));
    } else {
        module.registers([result.takes(next).when(ending)]);
    }
    flags
}

/// The unit for the received word.
pub(crate) fn stage(checks: &Checks, handover: Handover) -> Stage {
    let beat = checks.frame.bus;
    let pipelined = handover == Handover::InStep
        || checks.sums_columns()
        || beat.elements() > DEVICE.clock.loop_bits;
    let sums = Sums {
        checks,
        parts: &checks.all,
        received: true,
        pipelined,
        leisurely: handover == Handover::Held,
        held: handover != Handover::Passing,
    };
    let mut module = begin(&sums, "syndrome", "the received word", bus("symbols", beat.bits()));
    module.ports([bit("aborted").about("with last: the frame ended early").input()]);
    module.ports([
        bit("done").output(),
        result(&sums).output(),
        bit("invalid").about("the frame must fail").output(),
    ]);
    let digits = symbols::digits_of(&mut module, beat, "symbols");
    let data = module.define(bus("data", beat.elements()), digits);
    let [adding, ending] = accumulate(&mut module, &sums, data, false);

    let outside = symbols::outside_field(&mut module, beat, "symbols");
    let mut found = outside
        .as_ref()
        .map_or("aborted".into(), |outside| format!("(last && aborted) || {outside}"));
    found = match pipelined {
        true => {
            let flag = bit(module.pipe(bit("invalid_beat"), found));
            module.delayed(&flag, sums.gathers().into())
        }
        false => module.define(bit("invalid_beat"), found),
    };
    if outside.is_some() && sums.steps() {
        module.logic(Invalid { found: found.clone(), adding, ending: ending.clone() });
        found += " || invalid_earlier";
    }
    let ending = ending.as_str();
    if sums.held {
        module.registers([
            bit("invalid").takes(found).when(ending),
            bit("done").takes(ending).reset(),
        ]);
    } else {
        module.assign("invalid", found);
        module.assign("done", ending);
    }

    let instance = on_beats(module)
        .with("soon", "step")
        .with("symbols", "beat_data")
        .with("ends", "beat_ends")
        .with("aborted", "beat_aborted");
    Stage::new("Syndromes", instance, latency(&sums), "from the last beat to `done`")
        .provides("word_valid", "syndromes_valid")
        .provides("word_data", "syndromes")
        .shows(Quantity::Syndromes, "syndromes", "done")
        .keeps([Invariant::window("done", latency(&sums) as i64, 1)])
        .keeps(sums.gathers().then(|| Invariant::window("summed_last", 1, 1)))
        .keeps(pipelined.then(|| Invariant::window("ending", 1 + i64::from(sums.gathers()), 1)))
}

/// The unit of an encoder, for a message with zeros in place of its check symbols.
pub(crate) fn of_message(checks: &Checks) -> Stage {
    let sums = Sums {
        checks,
        parts: &checks.all,
        received: true,
        pipelined: true,
        leisurely: true,
        held: true,
    };
    let mut module =
        begin(&sums, "syndrome", "the message", bus("data", checks.frame.bus.elements()));
    module.ports([bit("done").output(), result(&sums).output()]);
    let [_, ending] = accumulate(&mut module, &sums, "data".into(), true);
    module.registers([bit("done").takes(ending).reset()]);
    Stage::new(
        "Syndromes",
        on_beats(module).with("data", "beat_data"),
        latency(&sums),
        "from the last beat to `done`",
    )
}

fn on_beats(module: Module) -> Instance {
    Instance::of(module)
        .with("valid", "beat_valid")
        .with("last", "beat_last")
        .with("done", "syndromes_valid")
}

/// The unit for the errors found, and its latency from the last of them.
pub(crate) fn recheck(checks: &Checks) -> (Instance, usize) {
    let sums = Sums {
        checks,
        parts: &checks.rechecked,
        received: false,
        pipelined: true,
        leisurely: false,
        held: true,
    };
    let mut module =
        begin(&sums, "recheck", "the errors found", bus("data", checks.frame.bus.elements()));
    module.ports([result(&sums).output()]);
    accumulate(&mut module, &sums, "data".into(), false);
    (Instance::of(module), latency(&sums))
}

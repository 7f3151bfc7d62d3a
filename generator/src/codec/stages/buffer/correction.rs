//! The last step of every frame buffer: from a staged beat and its errors to the result.

use cyclotome_rtl_templates::Loop;
use cyclotome_rtl_templates::buffer::Failures;
use cyclotome_rtl_templates::verdict::Gate;

use crate::codec::frame::FrameShape;
use crate::codec::last_row::LastRow;
use crate::hdl::{Module, Record, Signal, bit, bus, slice};
use crate::options::Target;
use crate::parts::lane_mask;
use crate::parts::symbols;

/// What leaves the decoder.
pub(crate) struct Correction<'a> {
    pub frame: &'a FrameShape,
    pub verdict: &'a Record,
    pub cut_through: bool,
    pub error_mask: bool,
    /// Whether the received symbols are kept and corrected. If not, the errors leave in their place.
    pub corrects: bool,
    pub target: Option<Target>,
}

impl Correction<'_> {
    pub fn data(&self, name: &str) -> Signal {
        bus(name, self.frame.bus.bits())
    }

    pub fn errors(&self, name: &str) -> Signal {
        bus(name, self.frame.bus.elements())
    }

    /// Received symbols, if they are kept.
    pub fn received(&self, name: &str) -> Signal {
        self.data(name).only_if(self.corrects)
    }

    pub fn equation(&self) -> &'static str {
        if self.corrects { "result = received - errors" } else { "result = errors" }
    }

    pub fn results(&self) -> impl Iterator<Item = Signal> {
        let verdicts = ["user", "verdicts", "bit_errors"]
            .map(|name| bus(format!("result_{name}"), self.verdict.bits_of(name)));
        let lanes = [
            self.data("result_data"),
            self.frame.keep("result_keep"),
            self.data("result_error").only_if(self.error_mask),
        ];
        [bit("result_valid"), bit("result_last")].into_iter().chain(lanes).chain(verdicts)
    }

    /// The signal that must be given the verdict of the staged beat.
    pub fn staged_verdict(&self) -> Signal {
        let whole = self.verdict.fields().len() == 1;
        bus(if whole { "result_user" } else { "staged_verdict" }, self.verdict.bits())
    }

    fn unpack_verdict(&self, module: &mut Module) {
        let leaving = |field: &Signal| match field.name.as_str() {
            "parity_error" => field.clone(),
            name => field.renamed(format!("result_{name}")),
        };
        if self.verdict.fields().len() > 1 {
            let fields = Record::new(self.verdict.fields().iter().map(leaving));
            fields.unpack(module, "staged_verdict", |_| true);
        }
    }

    /// The errors that are subtracted from the staged beat.
    fn applied(&self, module: &mut Module, errors: &str) -> String {
        let (frame, mut found) = (self.frame, errors.to_owned());
        let (patch, symbol) =
            (bus("parity_error", self.verdict.bits_of("parity_error")), frame.bus.element_bits());
        if patch.bits > 0 {
            module.comment("The error in an overall parity symbol comes with the verdict.");
            let (beat, below) =
                (frame.bus.elements(), frame.inner_symbols() % frame.lanes * symbol);
            let placed = bus("parity_lanes", (frame.early_parity_beats() + 1) * beat);
            module.define(placed.clone(), format!("{} << {below}", slice(&patch, 0, placed.bits)));
            let beats =
                Vec::from_iter((0..placed.bits).step_by(beat).map(|low| slice(&placed, low, beat)));
            let row = LastRow::follow(module, frame, "moving && result_valid", "result_last")
                .select(&self.errors("").zero(), &beats);
            found = module.define(self.errors("found"), format!("{errors} | ({row})"));
        }
        if self.cut_through {
            return found;
        }
        let applied = self.errors("applied");
        if frame.depth == 1 {
            module.comment("A failed frame leaves as it came.");
            return module
                .define(applied.clone(), format!("result_user[0] ? {} : {found}", applied.zero()));
        }
        let (low, bits) =
            (self.verdict.offset("verdicts"), self.verdict.bits_of("verdicts") / frame.depth);
        module.logic(Failures { depth: frame.depth, lanes: frame.lanes, bits, low });
        module.comment("A failed codeword leaves as it came.");
        let lanes = Loop::new("lane", frame.lanes);
        module.wire(applied);
        module.genvar(lanes);
        module.logic(Gate {
            lanes,
            bits: symbol,
            to: "applied",
            condition: format!("!failures[lane % {}]", frame.depth),
            from: found,
        });
        "applied".into()
    }

    /// Drives the results from `staged_data`, `errors` and the staged verdict.
    pub fn correct(&self, module: &mut Module, errors: &str) {
        self.unpack_verdict(module);
        let (frame, applied) = (self.frame, self.applied(module, errors));
        let mut results = vec![match self.corrects {
            true => (
                "result_data",
                "corrected",
                symbols::corrected(module, frame.bus, "staged_data", &applied),
            ),
            false => {
                ("result_data", "error_symbols", symbols::symbols_of(module, frame.bus, &applied))
            }
        }];
        results.extend(
            self.error_mask.then(|| {
                ("result_error", "mask", symbols::symbols_of(module, frame.bus, &applied))
            }),
        );
        let used = frame.last_lanes(frame.output) * frame.bus.symbol_bits;
        if frame.min_beats.is_none() && used == frame.bus.bits() {
            return results.into_iter().for_each(|(port, _, value)| module.assign(port, value));
        }
        module.comment("Spare lanes leave as zeros.");
        for (port, name, value) in results {
            let whole = self.data(&module.define(self.data(name), value));
            if frame.varies() {
                lane_mask::add(module, frame.lanes, &self.data(port), &whole.name, "result_keep");
            } else {
                let (spare, [low, high]) = (
                    whole.bits - used,
                    [slice(&whole, 0, used), slice(&whole, used, whole.bits - used)],
                );
                module.assign(port, format!("{{result_last ? {spare}'d0 : {high}, {low}}}"));
            }
        }
    }
}

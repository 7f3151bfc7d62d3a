//! What a pair of cores does, in sentences for its user. `generate` and the datasheet both say them.

use cyclotome_model::analysis::always_detected;
use cyclotome_model::input::presets;
use cyclotome_model::internal::counted;
use cyclotome_model::wire::Part;

use crate::codec::architecture::Architecture;
use crate::codec::ports::Side;
use crate::options::units::{rate_text, time_text};

pub struct Summary<'a>(pub &'a Architecture);

impl Summary<'_> {
    /// What the code's symbols are called.
    pub fn unit(&self) -> &'static str {
        if self.0.code().q() == 2 { "bit" } else { "symbol" }
    }

    fn units(&self, count: usize) -> String {
        counted(count, self.unit())
    }

    /// What a codeword consists of.
    pub fn code(&self) -> String {
        let code = self.0.code();
        let size = if code.q() == 2 {
            String::new()
        } else {
            format!(" A symbol has {}.", counted(code.symbol_bits(), "bit"))
        };
        format!("A message of {} becomes a codeword of {}.{size}", self.units(code.k()), code.n())
    }

    pub fn corrected(&self) -> String {
        let (design, t) = (self.0, self.0.model.t());
        let errors = match (design.plan().burst(), t) {
            (Some(length), _) => {
                format!("Any damage that lies within {} in a row is corrected.", self.units(length))
            }
            (None, 0) => "No errors are corrected.".into(),
            (None, 1) => format!("Any one wrong {} in a codeword is corrected.", self.unit()),
            (None, _) => {
                format!("Up to {t} wrong {}s in a codeword are always corrected.", self.unit())
            }
        };
        let erasures = match t {
            _ if !design.options.decoding.erasures => String::new(),
            0 => format!(
                " Up to {} that you mark as erased are filled in.",
                self.units(design.model.distance() - 1)
            ),
            _ => format!(
                " A {} that you mark as erased counts half: e errors and f erasures are corrected if 2e + f < {}.",
                self.unit(),
                design.model.distance()
            ),
        };
        errors + &erasures
    }

    pub fn detected(&self) -> String {
        let (t, most) = (self.0.model.t(), always_detected(&self.0.model));
        let risk = "can look like another codeword with few errors, and then comes out wrong without a warning.";
        let sure = match most - t {
            _ if self.0.plan().burst().is_some() => {
                return format!("Other damage is reported as a failure, but some of it {risk}");
            }
            0 => {
                return format!(
                    "A codeword with more errors is reported as a failure where that can be told. It {risk}"
                );
            }
            1 => format!("exactly {most}"),
            _ => format!("{} to {most}", t + 1),
        };
        let marked = if self.0.options.decoding.erasures { " and no erasures" } else { "" };
        format!(
            "A codeword with {sure} wrong {}s{marked} is always detected, and reported as a failure. One with more {risk}",
            self.unit()
        )
    }

    /// What a preset leaves to the user.
    pub fn preset(&self) -> Option<String> {
        let name = self.0.code().spec().preset()?;
        let preset = presets::all().iter().find(|preset| preset.name == name)?;
        Some(format!(
            "{}. The cores hold only the error-correcting code: whatever else a standard puts around it is left to you.",
            preset.note
        ))
    }

    /// The payload and the line rate.
    pub fn rates(&self) -> [String; 2] {
        [Part::Message, Part::Word].map(|part| rate_text(self.0.rate(part)))
    }

    /// So many clocks, and their time.
    pub fn time(&self, clocks: &usize) -> String {
        format!(
            "{} ({})",
            counted(*clocks, "clock"),
            time_text(*clocks as f64 / self.0.mhz() / 1e6)
        )
    }

    /// With two digits, as it is no more exact.
    pub fn luts(&self, side: Side) -> usize {
        let luts = self.0.expected_luts(side).max(1);
        let step = 10usize.pow(luts.ilog10().saturating_sub(1));
        (luts + step / 2) / step * step
    }

    /// A warning if the last beat of each frame is partly empty, as the bus then carries less than it seems to.
    pub fn spare_lanes(&self) -> Option<String> {
        let (design, (lanes, _)) = (self.0, self.0.port_lanes());
        let length = design.port_length(Part::Word);
        (!length.is_multiple_of(lanes) && !design.options.combinational).then(|| {
            format!(
                "A codeword fills {} beats but takes {} clocks, as each frame starts on a new beat. So the cores cannot keep up with a line \
                 that fills every beat; --line-rate checks a rate",
                (100.0 * length as f64 / lanes as f64).floor() / 100.0,
                design.beats()
            )
        })
    }
}

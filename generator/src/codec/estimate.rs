//! The area and the clock rate without synthesis, to compare codes and architectures by.

use cyclotome_model::algebra::number::bits;

use crate::codec::architecture::{Architecture, Flow, Locate};
use crate::codec::ports::Side;
use crate::codec::stages::buffer::List;
use crate::target::DEVICE;

/// The counters and the handshake of any decoder.
const CONTROL: usize = 80;

impl Architecture {
    /// The four-input LUTs of one core as users are told them. `bench/estimates.py` measures the error.
    pub fn expected_luts(&self, side: Side) -> usize {
        match side {
            Side::Encoder => self.encoder_luts(),
            Side::Decoder => self.decoder_luts(),
        }
    }

    fn decoder_luts(&self) -> usize {
        let (bits, algebra) = (self.frame.bus.bits(), self.estimated_luts());
        // The lanes that look for one wrong bit share their halves of the syndrome's comparison.
        let shared = match (&self.locate, self.code().q()) {
            (Locate::Single, 2) => self.search.lanes * (self.code().n() - self.code().k()),
            _ => 0,
        };
        let logic = algebra.saturating_sub(shared + CONTROL);
        logic + if self.options.combinational { 0 } else { CONTROL + 30 + 2 * bits }
    }

    fn encoder_luts(&self) -> usize {
        let (frame, digit) = (&self.longest().frame, self.digits().bits.pow(3));
        let (beat, checks) = (frame.bus.elements(), frame.checks() * frame.bus.element_bits());
        // A check bit is a sum of half the bits of a beat, and of a shifter's where lengths vary.
        let shifting = if frame.varies() || self.is_switched() { 2 * bits(frame.lanes) } else { 0 };
        let ports = if self.options.combinational { 0 } else { 30 + 2 * beat };
        ports + digit * (checks * (beat / frame.depth).max(8) / 8 + checks * shifting)
    }

    /// A clock rate in MHz that both cores can be relied on to reach.
    pub fn sure_mhz(&self) -> f64 {
        let calibration = &DEVICE.calibration;
        let unrolled = self.solver().is_some_and(|(_, solver)| solver.iterates_every_clock());
        let large =
            Side::BOTH.iter().any(|&side| self.expected_luts(side) > calibration.large_luts);
        if unrolled || large || self.decoder_flow != Flow::Stream {
            calibration.slow_mhz
        } else {
            calibration.mhz
        }
    }

    /// The same for the algebra of the decoder, by which architectures are chosen.
    pub fn estimated_luts(&self) -> usize {
        if self.is_switched() {
            return self.engines[1].iter().map(|engine| engine.design.estimated_luts()).sum();
        }
        let (frame, code) = (&self.frame, self.code());
        // A digit of an odd field takes several LUTs where a bit takes one.
        let digit = self.digits().bits.pow(3);
        let (symbol, syndrome) = (frame.bus.degree, frame.bus.degree * (code.n() - code.k()));
        let multiplier = |m: usize| DEVICE.multiplier_luts(m);
        let summing = syndrome * (frame.depth + frame.lanes * symbol / 12 + 1);
        let rechecks = self
            .key_equation()
            .map_or(self.model.t() > 1 && self.plan().parity_check().is_none(), |key| {
                !key.recheck.is_empty()
            });

        let (solver, lane) = match (self.solver(), &self.locate) {
            (Some((key, solver)), _) if self.shares_forney => {
                let (t, m) = (key.capacity, key.field().degree());
                let (forney, window) =
                    ((3 * t / 2 + 4) * multiplier(m) + 450, 1 << List::window(t));
                let lane = (t + 1) * m * 2 / 3 + 3 * m * window / 32 + 12;
                (solver.estimated_luts(key, multiplier(m)) + (t + 1) * m + forney, lane)
            }
            (Some((key, solver)), _) => {
                let m = key.field().degree();
                let solvers = if self.side_by_side { frame.depth } else { 1 };
                let solver = solvers * solver.estimated_luts(key, multiplier(m));
                let state = (key.capacity + 1) * m * if key.forney { 2 } else { 1 };
                let aligning = frame.min_beats.map_or(0, |_| syndrome * m);
                (
                    solver + aligning + state * frame.depth,
                    state * key.probes.len() * 2 / 3
                        + if key.forney { multiplier(symbol) + m } else { 0 },
                )
            }
            (None, Locate::Norm) => {
                (syndrome, syndrome * (symbol + if self.model.t() > 1 { 4 * syndrome } else { 0 }))
            }
            (None, Locate::Table) => (syndrome, 6 * syndrome),
            (None, Locate::Lookup) => {
                (syndrome, syndrome * code.q() * (3 * self.model.t() - 2) / 2)
            }
            (None, Locate::Burst) => (8 * syndrome, syndrome / 2),
            (None, Locate::Nothing | Locate::Single | Locate::Solver(_)) => (syndrome, syndrome),
        };
        CONTROL
            + digit
                * (summing * (1 + usize::from(rechecks))
                    + solver
                    + self.search.lanes * (lane + 2 * symbol))
    }
}

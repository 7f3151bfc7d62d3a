//! A rough area without synthesis, to compare codes by.

use crate::codec::architecture::{Architecture, Locate};
use crate::codec::stages::buffer::List;
use crate::target::DEVICE;

impl Architecture {
    /// The four-input LUTs of the decoder, to within a factor of about two.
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
        80 + digit
            * (summing * (1 + usize::from(rechecks))
                + solver
                + self.search.lanes * (lane + 2 * symbol))
    }
}

//! A link of the dividing solver: a ring of cells that does a few iterations, and hands them on.

use cyclotome_rtl_templates::solver::{LinkDecision, LinkRows};

use super::interface::Problem;
use crate::hdl::{Module, bit, bus, slice};
use crate::parts::inverter::{self, Inverter};
use crate::parts::{delay, multiplier};
use crate::target::DEVICE;

/// A row passes the multipliers, `lowest`, the division and `quotient` before it is due again.
pub(super) const MIN_ROWS: usize = 4;

#[derive(Clone, Copy, Debug)]
pub(super) struct Link {
    pub lanes: usize,
    pub rows: usize,
    pub inverter: Inverter,
    /// The width of `spare_syndromes`.
    pub spare_bits: usize,
}

impl Link {
    /// The clocks by which the first link must have its pivot before it starts.
    pub fn lead(self) -> usize {
        (inverter::CLOCKS[0] + 2).saturating_sub(self.rows)
    }

    /// The `first` link is loaded with the syndromes, and every other with the rows of the one before.
    /// It shows so many of the rows that came out last, the earliest lowest, as `cells`.
    pub fn module(self, problem: &Problem, first: bool, shown: usize) -> Module {
        let Self { lanes, rows, spare_bits, .. } = self;
        let m = problem.element_bits();
        let header = match first {
            true => {
                "The first link. Its first pass takes the syndromes as `in_work`, which must be zero at other times. \
                That pass is an iteration too, as `saved` starts from zero and needs no product."
            }
            false => {
                "A link. While it is `loading`, the link before it does its last pass, whose results come a clock later."
            }
        };
        let mut module = Module::clocked(if first { "first_link" } else { "link" }, header);
        let (row, pivot, spare) = (bus("", lanes * m), bus("", m), bus("", spare_bits));
        let control = [
            bit("take").about("the pivot and the count come in"),
            bit("start"),
            bus("row", rows),
            bit("loading"),
        ];
        module.ports(control.map(|it| it.input()));
        let given = [
            row.renamed("in_work"),
            row.renamed("in_saved").only_if(!first),
            bit("in_swap").only_if(first),
        ];
        module.ports(
            given
                .into_iter()
                .chain([pivot.renamed("in_pivot"), spare.renamed("in_spare")])
                .map(|it| it.input()),
        );
        let cells = row.renamed("cells").times(shown);
        let results = [
            row.renamed("out_work"),
            row.renamed("out_saved"),
            pivot.renamed("out_pivot"),
            spare.renamed("out_spare"),
        ];
        module.ports(results.into_iter().chain([cells.clone()]).map(|it| it.output()));
        problem.add_element_bits(&mut module);
        module.constant("ROWS", rows, "");
        module.constant("ROW", format!("{lanes}*M"), "bits in a row");
        module.ignore("control", &["rst".into(), "row".into()]);

        module.logic(LinkDecision { bits: spare_bits, first });
        self.divide(problem, &mut module, first);
        module.wire(row.renamed("saved"));
        let products = multiplier::new(lanes, m, m, DEVICE.lut_inputs)
            .wired([("matrix", "quotient"), ("vectors", "saved")]);
        module.instantiate(products.with("clear", if first { "loading" } else { "1'b0" }));
        module.kept_wire(row.renamed("above").only_if(first));
        module.logic(LinkRows { first });

        module.comment("No result is read from `saved`, so it is only a delay.");
        let entering = row.renamed("saved_row");
        let saved = match shown > 0 && rows >= DEVICE.solver.ram_rows {
            true => delay::add(&mut module, &entering, rows - 1, ""),
            false => delay::in_registers(&mut module, &entering, rows - 1, ""),
        };
        module.assign("saved", saved);
        if shown > 0 {
            let ring = bus("work", (rows - 1) * row.bits);
            let between = cells.bits - row.bits - m;
            module.assign(
                "cells",
                format!("{{out_work, {}, lowest}}", slice(&ring, ring.bits - between, between)),
            );
        }
        module
    }

    /// Drives `quotient`, the matrix of `lowest` over `pivot`.
    fn divide(self, problem: &Problem, module: &mut Module, first: bool) {
        let (field, m) = (problem.arithmetic(), problem.element_bits());
        field.add_matrix(module);
        let clocks = if first { self.rows + self.lead() - 2 } else { self.rows - 1 };
        module.instantiate(
            self.inverter
                .build(problem.key.field(), problem.target, clocks)
                .with("element", "pivot"),
        );
        let dividend = bus("dividend", field.matrix_bits());
        match self.rows > MIN_ROWS {
            true => module.pipe(dividend.clone(), "gf_matrix(lowest)"),
            false => module.define(dividend.clone(), "gf_matrix(lowest)"),
        };
        let division = multiplier::new(1, m, m, DEVICE.lut_inputs).labelled("division");
        module.instantiate(division.wired([
            ("matrix", "dividend"),
            ("vectors", "inverse"),
            ("products", "ratio"),
        ]));
        module.registers([dividend
            .renamed("quotient")
            .takes("gf_matrix(ratio)")
            .when("row[ROWS-1]")]);
    }
}

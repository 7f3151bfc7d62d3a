//! Decides whether the errors found lead to a codeword within the decoder's radius.

use cyclotome_model::algebra::number::bits;
use cyclotome_rtl_templates::Timing;
use cyclotome_rtl_templates::arithmetic::Bus;
use cyclotome_rtl_templates::verdict::{Differences, Failure};

use super::punctured::Residue;
use crate::hdl::{Module, Record, Signal, bus, slice};
use crate::parts::symbols::difference;

/// The test for one codeword. What else it checks follows from the fields of its tag.
#[derive(Clone)]
pub(crate) struct FailureTest {
    /// One symbol.
    pub symbol: Bus,
    pub extended: bool,
    pub erasures: bool,
    /// What one error adds to the tag's `degree`, if that says how many there are.
    pub degree_per_error: Option<usize>,
    /// The errors corrected.
    pub t: usize,
    /// The syndromes of the solver, if it may only fill erasures.
    pub fills_only: Option<usize>,
    /// The roots that lie in the punctured places, which are not searched.
    pub punctured: usize,
    /// What those places cannot explain of the recheck, if there is one.
    pub residue: Option<Residue>,
    /// The bits of a message symbol, if a correction may need more.
    pub message_bits: Option<usize>,
    /// The most positions that the search can report.
    pub most_hits: usize,
    /// The width of the count in the verdict.
    pub count_bits: usize,
}

impl FailureTest {
    pub fn located(&self) -> Signal {
        bus("located", bits(self.most_hits))
    }

    pub fn too_wide(&self) -> Signal {
        self.located()
            .renamed("too_wide")
            .about("message errors in bits that are not sent")
            .only_if(self.message_bits.is_some())
    }

    /// The bits of an error that a message symbol does not have.
    pub fn unsent_bits(&self) -> Vec<bool> {
        (0..self.symbol.symbol_bits).map(|bit| Some(bit) >= self.message_bits).collect()
    }

    pub fn parity_error(&self) -> Signal {
        bus("parity_error", self.symbol.element_bits()).only_if(self.extended)
    }

    pub fn verdict(&self) -> Signal {
        bus("verdict", self.count_bits + 1).about("{symbols changed, failed}")
    }

    pub fn module(&self, tag: &Record) -> Module {
        let header =
            "Decides whether the errors found lead to a codeword within the decoder's radius.";
        let (mut module, located) =
            (Module::new("failure", header, Timing::COMBINATIONAL), self.located());
        let changed = located
            .renamed("changed")
            .about("an erased symbol may have been right")
            .only_if(self.erasures);
        let recheck =
            bus("recheck", tag.bits_of("expected")).about("the syndromes of the errors found");
        module.ports(
            [tag.signal("tag"), located.clone(), changed.clone(), self.too_wide(), recheck.clone()]
                .map(|it| it.input()),
        );
        module.ports([self.parity_error().output(), self.verdict().output()]);
        tag.unpack(&mut module, "tag", |field| match field {
            "degree" => self.degree_per_error.is_some(),
            "length" => self.residue.as_ref().is_some_and(Residue::moves),
            field => !["mode", "skipped"].contains(&field),
        });

        // No count or product overflows in this width.
        let product =
            located.bits + self.degree_per_error.unwrap_or(1).next_power_of_two().ilog2() as usize;
        let wide = product.max(self.count_bits).max(tag.bits_of("degree")) + 1;
        let wide = self.fills_only.map_or(wide, |_| wide.max(tag.bits_of("spare_syndromes") + 1));
        let mut count = slice(if self.erasures { &changed } else { &located }, 0, wide);
        let compared = recheck.bits - self.parity_error().bits;
        if self.extended {
            module.comment("What the errors found leave of the overall sum is the error in the overall parity symbol.");
            let [expected, found] = [recheck.renamed("expected"), recheck.clone()]
                .map(|it| slice(&it, compared, self.symbol.element_bits()));
            let error = difference(&mut module, self.symbol, &expected, &found);
            module.assign("parity_error", error);
            count += &format!(" + {{{}'d0, |parity_error}}", wide - 1);
        }
        module.define(bus("count", wide), count);
        let count = bus("count", wide);
        module.ignore("carry", &[slice(&count, self.count_bits, wide - self.count_bits)]);

        let reasons = self.reasons(&mut module, tag, wide, compared);
        module.logic(Failure { reasons });
        let (none, some) = (format!("{}'d0", self.count_bits), slice(&count, 0, self.count_bits));
        module.assign("verdict", format!("{{failed ? {none} : {some}, failed}}"));
        module
    }

    /// Each way to fail, with its comment.
    fn reasons(
        &self,
        module: &mut Module,
        tag: &Record,
        wide: usize,
        compared: usize,
    ) -> Vec<(&'static str, String)> {
        let (field, mut reasons) = (|name| bus(name, tag.bits_of(name)), Vec::new());
        if field("invalid").bits > 0 {
            reasons.push((
                "The frame was cut short, or holds what cannot be decoded.",
                "invalid".into(),
            ));
        }
        let spare = field("spare_syndromes");
        if spare.bits > 0 {
            reasons.push((
                "The locator's degree is beyond the radius.",
                slice(&spare, spare.bits - 1, 1),
            ));
            let rest =
                (spare.bits > 1 && field("parity_erased").bits == 0 && self.fills_only.is_none())
                    .then(|| slice(&spare, 0, spare.bits - 1));
            module.ignore("spare_syndromes", &Vec::from_iter(rest));
        }
        if let Some(each) = self.degree_per_error {
            let times = if each > 1 { format!(" * {wide}'d{each}") } else { String::new() };
            let unseen = if self.punctured > 0 {
                format!(" + {wide}'d{}", self.punctured * each)
            } else if field("unseen").bits > 0 {
                format!(" + {}", slice(&field("unseen"), 0, wide))
            } else {
                String::new()
            };
            let [roots, degree] = [self.located(), field("degree")].map(|it| slice(&it, 0, wide));
            reasons.push((
                "Some root is repeated, or lies outside the frame or the field.",
                format!("{roots}{times}{unseen} != {degree}"),
            ));
        }
        if let Some(terms) = self.fills_only {
            let [spare, degree] = [spare.clone(), field("degree")].map(|it| slice(&it, 0, wide));
            let parity = if self.extended { " || (|parity_error && !parity_erased)" } else { "" };
            reasons.push((
                "There is an error besides the erasures.",
                format!("{spare} + {degree} != {wide}'d{terms}{parity}"),
            ));
        }
        if self.message_bits.is_some() {
            reasons.push((
                "A correction needs more bits than a message symbol has.",
                "|too_wide".into(),
            ));
        }
        if field("damaged").bits > 0 {
            reasons.push((
                "Nothing explains the syndrome.",
                format!("(damaged && located == {})", self.located().zero()),
            ));
        } else if !self.erasures && (self.extended || self.degree_per_error.is_none()) {
            module.literal(
                bus("T", wide).about("the errors corrected"),
                format!("{wide}'d{}", self.t),
            );
            reasons.push(("There are more errors than the radius.", "count > T".into()));
        }
        if field("parity_erased").bits > 0 {
            let each = self.degree_per_error.unwrap_or(1);
            let [erased, wrong] =
                [each, 2 * each].map(|cost| format!("spare_syndromes < {}'d{cost}", spare.bits));
            let short = format!("(parity_erased ? {erased} : |parity_error && {wrong})");
            reasons.push(("The overall parity symbol needs its share of the distance.", short));
        }
        if compared > 0 {
            let [expected, found] = ["expected", "recheck"]
                .map(|name| slice(&field("expected").renamed(name), 0, compared));
            let differing = match &self.residue {
                Some(residue) => {
                    let digits =
                        Bus { lanes: compared / self.symbol.digits.bits, degree: 1, ..self.symbol };
                    let left = difference(module, digits, &expected, &found);
                    residue.add(module, left);
                    "|residue"
                }
                None => {
                    module.kept_wire(bus("differences", compared.div_ceil(2)));
                    module.logic(Differences { bits: compared, found, expected });
                    "|differences"
                }
            };
            reasons.push(("The corrected word is no codeword.", differing.into()));
        }
        reasons
    }
}

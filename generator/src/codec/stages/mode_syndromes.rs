//! Turns the syndromes of a frame in any mode into a problem for the one solver.

use cyclotome_model::algebra::number::bits;
use cyclotome_model::internal::Layout;
use cyclotome_model::plan::KeyEquation;
use cyclotome_rtl_templates::align::Digits;

use super::align;
use crate::codec::checks::{Checks, Part};
use crate::codec::shared_modes::{Member, Sharing};
use crate::hdl::{Module, Record, Signal, bit, bus, slice};
use crate::stream::stage::Stage;

pub(crate) struct Modal<'a> {
    pub checks: &'a Checks,
    pub sharing: &'a Sharing,
    pub key: &'a KeyEquation,
    /// −1 if the solver wants the locators of erasures inverted.
    pub direction: i64,
    /// Whether the user marks erasures.
    pub erasures: bool,
}

impl Modal<'_> {
    /// Also returns the tag, which gains what later stages must know of the mode.
    pub fn stage(&self, tag: &Record) -> (Stage, Record) {
        let header = "All that depends on a frame's mode. Horner's rule weighs each symbol by its distance from the end \
            of the frame, but the search counts from the start:\n\n    \
            aligned(z) = (syndrome(z) - mask(z)) * alpha^(-z * lanes * beats)\n\n\
            A code with fewer zeros has the solver skip the highest syndromes.";
        let (checks, table, mut module) =
            (self.checks, &self.sharing.table, Module::clocked("mode", header));
        let (syndromes, columns) = (bus("syndromes", checks.bits(&checks.all)), self.tag_columns());
        let longer =
            tag.and([table.mode("mode")]).and(columns.iter().map(|column| column.0.clone()));
        let masks = self.literals(|member, part| self.mask(member, part));
        let masked = masks.iter().any(|mask| *mask != syndromes.zero());
        module.ports([bit("beat_last").input(), table.mode("beat_mode").input()]);
        let given = if masked { syndromes.renamed("masked") } else { syndromes.clone() };
        module.ports(
            [bit("start").about("two clocks after the last beat"), given, tag.signal("start_tag")]
                .map(|it| it.input()),
        );
        module.ports(
            [bit("done"), syndromes.renamed("aligned"), longer.signal("tag")].map(|it| it.output()),
        );
        module.registers([
            bit("ending").takes("beat_last && !rst"),
            table.mode("ending_mode").takes("beat_mode"),
            table.mode("mode").takes("ending_mode").when("ending"),
        ]);

        if masked {
            let mask = table.literals(&mut module, &syndromes.renamed("mask"), "mode", &masks);
            module.define(syndromes.clone(), format!("masked ^ {mask}"));
        }
        let factors = self.literals(|member, part| checks.shift(part.kind, -steps(member)));
        let latency = if align::begin_products(&mut module, checks) {
            let top = checks.field().degree() - 1;
            module.logic(Digits { bits: bits(top), top, rows: table.cases(&factors) });
            align::serially(&mut module, checks, "digits[index / M]")
        } else {
            let factors =
                table.literals(&mut module, &syndromes.renamed("factors"), "ending_mode", &factors);
            align::at_once(&mut module, checks, factors)
        };

        let overflow = self.sharing.lists.then(|| self.list(&mut module)).flatten();
        let mut fields =
            vec![overflow.map_or("start_tag".into(), |overflow| format!("start_tag | {overflow}"))];
        fields.push("mode".into());
        for (field, column) in columns.iter().filter(|column| column.0.bits > 0) {
            fields.push(table.numbers(&mut module, field, "mode", column));
        }
        module.registers([longer
            .signal("tag")
            .takes(format!("{{{}}}", fields.join(", ")))
            .when("start")]);
        (
            align::connect(module, latency, &checks.frame, &longer, ["ending_mode", "mode"])
                .provides("erasures", "aligned_erasures"),
            longer,
        )
    }

    /// Each field that the tag gains, with its value in each mode.
    fn tag_columns(&self) -> [(Signal, Vec<usize>); 2] {
        let sharing = self.sharing;
        let count = |name: &str, column: Vec<usize>| {
            let most = column.iter().copied().max().unwrap_or(0);
            (bus(name, bits(most)).only_if(most > 0), column)
        };
        [
            count("skipped", sharing.column(|it| it.skipped)),
            count(
                "unseen",
                sharing.column(|it| if sharing.lists { it.skipped + it.punctured() } else { 0 }),
            ),
        ]
    }

    /// For each mode, a literal with an element for each syndrome.
    fn literals(&self, element: impl Fn(&Member, &Part) -> u32) -> Vec<String> {
        let (digits, parts) = (self.checks.frame.bus.digits, &self.checks.all.0);
        self.sharing.column(|it| {
            digits.literal(parts.iter().flat_map(|part| part.space.digits(element(it, part))))
        })
    }

    /// What the mask on a mode's check symbols adds to a syndrome.
    fn mask(&self, member: &Member, part: &Part) -> u32 {
        let first = member.frame.degree(0) + steps(member) - member.code.k() as i64;
        let masks = Layout::of(&member.code).offset.iter().zip(0..);
        self.checks
            .field()
            .sum(masks.map(|(&mask, i)| self.checks.weigh(part.kind, first - i)(mask.into())))
    }

    /// Drives `aligned_erasures`. Returns the flag for a list that is too long, if it can be.
    fn list(&self, module: &mut Module) -> Option<String> {
        let (sharing, key, field) = (self.sharing, self.key, self.key.field());
        let (m, terms) = (field.degree(), key.terms.len());
        let list = bus("aligned_erasures", terms * m);
        module.ports([
            list.renamed("erasures").only_if(self.erasures).input(),
            list.clone().output(),
        ]);
        module.comment(
            "The list starts with a zero for each skipped syndrome, and with the punctured places.",
        );
        let leading = sharing.column(|it| {
            let first = it.frame.degree(0) - it.frame.symbols as i64;
            let locator = |place: usize| {
                let index = place.checked_sub(it.skipped).filter(|&index| index < it.punctured());
                index.map_or(0, |index| key.locator(self.direction * (first - index as i64)))
            };
            it.frame.bus.digits.literal((0..terms).flat_map(|place| field.digits(locator(place))))
        });
        let mut value =
            sharing.table.literals(module, &list.renamed("punctured"), "mode", &leading);
        let moved = bus("moved", list.bits + m);
        if self.erasures {
            let taken = sharing.column(|it| it.skipped + it.punctured());
            let taken = sharing.table.numbers(module, &bus("taken", bits(terms)), "mode", &taken);
            module.define(moved.clone(), format!("{{{m}'d0, erasures}} << {taken}*M"));
            value = format!("{} | {value}", slice(&moved, 0, list.bits));
        }
        module.registers([list.clone().takes(value).when("start")]);
        self.erasures.then(|| format!("(|{})", slice(&moved, list.bits, m)))
    }
}

/// The multiplications by x that a frame's first symbol meets.
fn steps(member: &Member) -> i64 {
    (member.frame.beats() * member.frame.lanes) as i64
}

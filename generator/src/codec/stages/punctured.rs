//! The check symbols that are not sent, which every codeword has as erasures.

use cyclotome_model::algebra::matrix;
use cyclotome_model::algebra::number::bits;
use cyclotome_model::plan::KeyEquation;

use super::erasures;
use crate::codec::checks::Checks;
use crate::codec::frame::FrameShape;
use crate::hdl::{Instance, Module, Signal, bit, bus, choice, slice};
use crate::linear::{LinearMap, Space};
use crate::stream::stage::Stage;

pub(crate) struct Punctured<'a> {
    pub frame: &'a FrameShape,
    pub key: &'a KeyEquation,
    pub count: usize,
    /// −1 if the solver wants the locators inverted.
    pub direction: i64,
}

impl Punctured<'_> {
    fn element_bits(&self) -> usize {
        self.key.field().degree() * self.frame.bus.digits.bits
    }

    fn list(&self, name: &str) -> Signal {
        bus(name, self.count * self.element_bits())
    }

    /// Declares their locators in a frame of fixed length, and returns what those are called.
    pub fn add_constants(&self, top: &mut Module) -> &'static str {
        let first = self.frame.degree(0) - (self.frame.symbols / self.frame.depth) as i64;
        let locators =
            (0..self.count as i64).map(|i| self.key.locator(self.direction * (first - i)));
        let literal = self
            .frame
            .bus
            .digits
            .literal(locators.flat_map(|locator| self.key.field().digits(locator)));
        top.literal(
            self.list("PUNCTURED").about("the locators of the check symbols that are not sent"),
            literal,
        );
        "PUNCTURED"
    }

    /// Gives `punctured`, their locators behind a frame of any length.
    pub fn stage(&self) -> Stage {
        let header = "The locators of the check symbols that are not sent, which follow from that of the frame's last symbol.";
        let (mut module, m, lanes) =
            (Module::clocked("punctured", header), self.element_bits(), self.frame.lanes);
        module.ports(
            [bit("beat_valid"), bit("beat_last"), bus("beat_ends", lanes)].map(Signal::input),
        );
        module.ports([self.list("punctured").output()]);
        module.reg(bus("bases", m));
        module.instantiate(erasures::locators(self.frame, self.key, self.direction));
        let lane = |lane: usize| {
            format!(
                "({{{m}{{beat_ends[{lane}]}}}} & {})",
                slice(&bus("lane_locators", lanes * m), lane * m, m)
            )
        };
        let chosen =
            cyclotome_rtl_templates::wrap(&Vec::from_iter((0..lanes).map(lane)).join(" | "), " | ");
        module.registers([
            bus("bases", m)
                .takes("bases_next")
                .when("beat_valid")
                .set_by("rst || beat_last", format!("{m}'d1")),
            bus("found", m).takes(chosen).when("beat_valid && |beat_ends"),
            bit("ending").takes("beat_last").reset(),
            bus("last_locator", m).takes("found").when("ending"),
        ]);
        let (field, space) = (self.key.field(), Space::full(self.key.field()));
        let mut map = LinearMap::new(
            self.frame.bus.digits,
            &[("last_locator", field.degree())],
            &[("punctured", self.count * field.degree())],
        );
        for i in 0..self.count {
            let factor = self.key.locator(-self.direction * (i as i64 + 1));
            map.add(space.at("punctured", i), space.at("last_locator", 0), |a| {
                field.mul(a, factor)
            });
        }
        module
            .instantiate(map.network("following", "The locators of the places after a given one."));
        Stage::new("Punctured places", Instance::of(module), 2, "from the last beat to the list")
    }

    /// Declares each codeword's list of `capacity` erasures: these `locators`, and then the `marked` ones.
    pub fn lead_erasures(&self, top: &mut Module, locators: &str, marked: usize, capacity: usize) {
        let (m, depth) = (self.element_bits(), self.frame.depth);
        let (lists, rest) =
            (bus(top.resolve("erasures"), depth * marked * m), (capacity - self.count) * m);
        let word = |word: usize| {
            (rest > 0)
                .then(|| slice(&lists, word * rest, rest))
                .into_iter()
                .chain([locators.into()])
        };
        let all = cyclotome_rtl_templates::wrap(
            &Vec::from_iter((0..depth).rev().flat_map(word)).join(", "),
            ", ",
        );
        top.define(bus("all_erasures", depth * capacity * m), format!("{{{all}}}"));
        top.alias("erasures", "all_erasures");
    }
}

/// What the punctured symbols cannot explain of the syndromes that the errors found leave.
#[derive(Clone)]
pub(crate) struct Residue {
    frame: FrameShape,
    map: LinearMap,
    /// Where frames vary, each of these moves the syndromes by a power of two of places.
    moves: Vec<LinearMap>,
}

impl Residue {
    pub fn new(checks: &Checks, count: usize) -> Self {
        let (frame, parts) = (checks.frame, &checks.rechecked);
        let moved = |power: usize| {
            let mut map = LinearMap::new(
                frame.bus.digits,
                &[("syndromes", parts.digits())],
                &[("moved", parts.digits())],
            );
            for part in &parts.0 {
                let factor = checks.shift(part.kind, -(1 << power));
                map.add(parts.slot("moved", 0, part), parts.slot("syndromes", 0, part), |a| {
                    checks.field().mul(a, factor)
                });
            }
            map
        };
        let moves = (0..frame.min_beats.map_or(0, |least| bits(least * frame.lanes - 1)))
            .map(moved)
            .collect();
        // The sums over a frame of any length count places from the end of its last beat.
        let first = if frame.varies() { 0 } else { frame.symbols / frame.depth };
        Self { frame, map: unexplained(checks, first, count), moves }
    }

    /// Whether it reads the frame's `length`.
    pub fn moves(&self) -> bool {
        !self.moves.is_empty()
    }

    /// Drives `residue` from these `syndromes`.
    pub fn add(&self, module: &mut Module, mut syndromes: String) {
        if self.moves() {
            let (length, lanes) = (bus("length", self.frame.length_bits()), self.frame.lanes);
            let [shortest, lanes, highest] = [self.frame.spacing() * lanes, lanes, lanes - 1]
                .map(|number| length.number(number));
            let spare = length
                .renamed("spare")
                .about("the places from the frame's last symbol to the end of its last beat");
            module.define(spare.clone(), format!("length < {shortest} ? {shortest} - length : {highest} - (length + {highest}) % {lanes}"));
            module.ignore_above(&spare, self.moves.len());
        }
        for (power, map) in self.moves.iter().enumerate() {
            let [moved, chosen] =
                ["moved", "chosen"].map(|name| bus(format!("{name}{power}"), map.output_bits()));
            let network = map
                .clone()
                .network(&moved.name, "Moves some syndromes by a fixed number of places.");
            module.instantiate(network.wired([("syndromes", &syndromes), ("moved", &moved.name)]));
            syndromes =
                module.define(chosen, choice(&format!("spare[{power}]"), &moved.name, &syndromes));
        }
        let header = "What the punctured symbols cannot explain of some syndromes.";
        module
            .instantiate(self.map.clone().network("residue", header).with("syndromes", syndromes));
    }
}

/// From `syndromes` to the `residue` that so many symbols from the index `sent` cannot explain.
fn unexplained(checks: &Checks, sent: usize, count: usize) -> LinearMap {
    let (symbols, width) = (checks.code.field(), checks.rechecked.digits());
    let row = |index: usize, unit: u32| {
        checks
            .rechecked
            .0
            .iter()
            .flat_map(|part| part.space.digits(checks.column(part.kind, index)(unit)))
            .collect()
    };
    let mut rows: Vec<Vec<u32>> = (sent..sent + count)
        .flat_map(|index| symbols.basis().map(move |unit| row(index, unit)))
        .collect();
    let (pivots, digit) = (matrix::reduce(symbols, &mut rows), Space::digit(symbols));
    let mut map = LinearMap::new(
        checks.frame.bus.digits,
        &[("syndromes", width)],
        &[("residue", width - pivots.len())],
    );
    for (to, free) in (0..width).filter(|i| !pivots.contains(i)).enumerate() {
        map.add(digit.at("residue", to), digit.at("syndromes", free), |a| a);
        for (row, &pivot) in rows.iter().zip(&pivots) {
            map.add(digit.at("residue", to), digit.at("syndromes", pivot), |a| {
                symbols.neg(symbols.mul(a, row[free]))
            });
        }
    }
    map
}

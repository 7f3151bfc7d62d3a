//! The linear maps of a syndrome unit.

use crate::codec::checks::{Checks, Kind, Part, Parts};
use crate::codec::frame::FrameShape;
use crate::linear::{LinearMap, Space};
use crate::target::DEVICE;

/// Some syndromes of a stream of beats.
pub(super) struct Sums<'a> {
    pub checks: &'a Checks,
    pub parts: &'a Parts,
    /// Whether the beats are received ones, which bear the mask and the overall parity symbol.
    pub received: bool,
    /// Whether the sums over the lanes have a clock to themselves.
    pub pipelined: bool,
    /// Whether the groups of lanes may take one more, if they are many.
    pub leisurely: bool,
    /// Whether the result is copied into a register.
    pub held: bool,
}

/// A wide beat is summed in groups of lanes with a register after each, because one network over
/// all lanes is a tangle that routers handle badly.
struct Groups {
    /// The symbols of one codeword in a group.
    size: usize,
    count: usize,
    /// Whether the powers within a group are kept small, which makes their constants sparse and
    /// alike, and the rest is applied to the group's sum. That pays when symbols fill the field.
    factored: bool,
}

impl Sums<'_> {
    pub fn frame(&self) -> &FrameShape {
        &self.checks.frame
    }

    /// The digits of the syndromes of all codewords of a frame.
    pub fn digits(&self) -> usize {
        self.frame().depth * self.parts.digits()
    }

    /// Whether a frame has a second beat, and so the sums a state.
    pub fn steps(&self) -> bool {
        self.frame().beats() > 1
    }

    /// Whether the mask is taken off by the lane in which a frame ends.
    pub fn needs_ends(&self) -> bool {
        self.received && self.checks.masks_move()
    }

    /// Whether the overall sum is taken of `whole`, as `data` lacks the overall parity symbols.
    pub fn extends(&self) -> bool {
        self.frame().extended && self.received
    }

    /// The rows of a matrix whose columns come from a ROM.
    pub fn height(&self) -> usize {
        self.parts
            .0
            .iter()
            .filter(|part| matches!(part.kind, Kind::Row(_)) && self.checks.sums_columns())
            .count()
    }

    fn slots(&self) -> impl Iterator<Item = (usize, &Part)> {
        (0..self.frame().depth).flat_map(|slot| self.parts.0.iter().map(move |part| (slot, part)))
    }

    /// Whether the symbols fill a field whose polynomial is a trinomial. Their multiples by small powers
    /// of x then have most of their bits in common, and larger groups pay.
    fn shares_by_symbol(&self) -> bool {
        let field = self.checks.code.field();
        let full = self.checks.evaluations.as_ref().is_some_and(|it| it.embedding.degree() == 1);
        full && self.leisurely && field.characteristic() == 2 && field.poly().count_ones() == 3
    }

    /// The bits of a symbol, for a network outside the loop that may share its sums by symbol.
    fn symbols(&self) -> Option<usize> {
        self.shares_by_symbol().then_some(self.frame().bus.degree)
    }

    fn groups(&self) -> Groups {
        let frame = self.frame();
        let symbols = frame.lanes.div_ceil(frame.depth);
        let full = self.checks.evaluations.as_ref().is_some_and(|it| it.embedding.degree() == 1);
        let least = if full { 4 } else { DEVICE.clock.summed_bits / frame.bus.element_bits() };
        // Each bit of a group goes to every syndrome, so with many of those the groups stay small.
        let most = if self.leisurely && self.digits() > DEVICE.clock.near_digits {
            symbols.div_ceil(DEVICE.clock.small_groups)
        } else {
            symbols
        };
        let size = match self.shares_by_symbol() {
            _ if !self.pipelined => symbols,
            true => symbols
                .div_ceil(symbols.div_ceil(DEVICE.clock.shared_lanes).min(symbols.isqrt() * 3 / 2)),
            false => symbols.isqrt().min(most).max(least),
        };
        Groups { size, count: symbols.div_ceil(size), factored: full && symbols > size }
    }

    /// The power of x by which the sum of a group is multiplied.
    fn group_power(&self, groups: &Groups, slot: usize, group: usize) -> i64 {
        let middle = (group * groups.size + groups.size / 2) * self.frame().depth;
        if groups.factored { self.entering_power(slot, middle) } else { 0 }
    }

    /// The multiplications by x that a codeword's first symbol meets. The constants of the lanes undo
    /// them in advance; where their number varies, a later stage does.
    fn horner_steps(&self) -> i64 {
        let frame = self.frame();
        if frame.aligns_later() { 0 } else { (frame.beats() * frame.lanes / frame.depth) as i64 }
    }

    /// The power of x that a lane of this slot's codeword enters the state with.
    fn entering_power(&self, slot: usize, lane: usize) -> i64 {
        self.frame().degree(lane) + self.frame().source(slot).1 - self.horner_steps()
    }

    /// What each group of lanes adds, as the output `to`; with `state` digits of a further input.
    pub fn lanes(&self, to: &'static str, state: usize) -> LinearMap {
        let (checks, frame, groups, height) =
            (self.checks, self.frame(), self.groups(), self.height());
        let (bus, field) = (frame.bus, checks.field());
        let inputs = [
            ("state", state),
            ("data", bus.lanes * bus.degree),
            ("whole", if self.extends() { bus.lanes * bus.degree } else { 0 }),
            ("products", bus.lanes * height * bus.degree),
            ("ends", if self.needs_ends() { bus.lanes } else { 0 }),
        ];
        let mut map = LinearMap::new(bus.digits, &inputs, &[(to, groups.count * self.digits())]);
        map.symbols = self.symbols().filter(|_| self.pipelined);
        let (symbol, flag) = (Space::full(checks.code.field()), Space::digit(field));
        for (slot, part) in self.slots() {
            for lane in (frame.source(slot).0..frame.lanes).step_by(frame.depth) {
                let group = lane / frame.depth / groups.size;
                let sum = self.parts.slot(to, group * frame.depth + slot, part);
                let power =
                    self.entering_power(slot, lane) - self.group_power(&groups, slot, group);
                match part.kind {
                    Kind::Row(row) if height > 0 => {
                        map.add(sum, symbol.at("products", lane * height + row), |a| a)
                    }
                    Kind::Sum if self.extends() => {
                        map.add(sum, symbol.at("whole", lane), checks.weigh(part.kind, power))
                    }
                    Kind::Zero { .. } | Kind::Row(_) | Kind::Sum => {
                        map.add(sum, symbol.at("data", lane), checks.weigh(part.kind, power))
                    }
                }
                if self.needs_ends() {
                    let masks = checks
                        .layout()
                        .offset
                        .iter()
                        .rev()
                        .skip(checks.layout().wire.punctured)
                        .zip(power..);
                    let unmask = field.sum(
                        masks.map(|(&mask, power)| checks.weigh(part.kind, power)(mask.into())),
                    );
                    map.add(sum, flag.at("ends", lane), |_| unmask);
                }
            }
        }
        map
    }

    /// Whether the sums of the groups are gathered before they reach the loop.
    pub fn gathers(&self) -> bool {
        self.leisurely && self.groups().count > DEVICE.clock.loop_groups
    }

    /// From the `partial` sums of the groups to `gathering`, the sums of a few groups each.
    pub fn gather(&self) -> LinearMap {
        let count = self.groups().count;
        let (inputs, outputs) = (
            [("partial", count * self.digits())],
            [("gathering", count.div_ceil(DEVICE.clock.gathered_groups) * self.digits())],
        );
        let mut map = LinearMap::new(self.frame().bus.digits, &inputs, &outputs);
        map.symbols = self.symbols();
        self.add_groups(&mut map, "gathering", |group| group / DEVICE.clock.gathered_groups);
        map
    }

    /// Adds each group's `partial` sums, times their powers of x, to those of `to` that `target` names.
    fn add_groups(&self, map: &mut LinearMap, to: &'static str, target: impl Fn(usize) -> usize) {
        let (groups, depth) = (self.groups(), self.frame().depth);
        for ((slot, part), group) in
            self.slots().flat_map(|slot| (0..groups.count).map(move |group| (slot, group)))
        {
            let factor = self.checks.shift(part.kind, self.group_power(&groups, slot, group));
            let from = self.parts.slot("partial", group * depth + slot, part);
            map.add(self.parts.slot(to, target(group) * depth + slot, part), from, |a| {
                self.checks.field().mul(a, factor)
            });
        }
    }

    /// One beat of Horner's rule, from `state` and the beat or its `partial` sums to `next`.
    pub fn step(&self) -> LinearMap {
        let (checks, frame, parts, field) =
            (self.checks, self.frame(), self.parts, self.checks.field());
        let (state, groups) = (if self.steps() { self.digits() } else { 0 }, self.groups());
        let gathered =
            if self.gathers() { groups.count.div_ceil(DEVICE.clock.gathered_groups) } else { 0 };
        let mut map = match self.pipelined {
            false => self.lanes("next", state),
            true => {
                let partial = if self.gathers() { 0 } else { groups.count };
                let inputs = [
                    ("state", state),
                    ("partial", partial * self.digits()),
                    ("gathered", gathered * self.digits()),
                ];
                LinearMap::new(frame.bus.digits, &inputs, &[("next", self.digits())])
            }
        };
        if self.pipelined && !self.gathers() {
            self.add_groups(&mut map, "next", |_| 0);
        }
        for (slot, part) in self.slots() {
            let next = parts.slot("next", slot, part);
            (0..gathered).for_each(|i| {
                map.add(next, parts.slot("gathered", i * frame.depth + slot, part), |a| a)
            });
            if self.steps() {
                let (source, advance) = frame.source(slot);
                for (from, factor) in checks.shifted(parts, part, advance) {
                    map.add(next, parts.slot("state", source, from), |a| field.mul(a, factor));
                }
            } else {
                map.add_constant(next, self.unmask(part, 0));
            }
        }
        map
    }

    fn unmask(&self, part: &Part, steps: i64) -> u32 {
        if self.received && !self.needs_ends() { self.checks.unmask(part.kind, steps) } else { 0 }
    }

    /// The literal of the state from which a frame starts, which in the end cancels the mask.
    pub fn start(&self) -> String {
        self.frame().bus.digits.literal(
            self.slots()
                .flat_map(|(_, part)| part.space.digits(self.unmask(part, self.horner_steps()))),
        )
    }

    /// Puts the slots of `result` back into the order of the codewords.
    pub fn order(&self) -> LinearMap {
        let (frame, parts) = (self.frame(), self.parts);
        let mut map = LinearMap::new(
            frame.bus.digits,
            &[("result", self.digits())],
            &[("syndromes", self.digits())],
        );
        for (slot, part) in self.slots() {
            let place = frame.rotation() + slot;
            let to = parts.slot("syndromes", place % frame.depth, part);
            for (from, factor) in self.checks.shifted(parts, part, -((place / frame.depth) as i64))
            {
                map.add(to, parts.slot("result", slot, from), |a| {
                    self.checks.field().mul(a, factor)
                });
            }
        }
        map
    }
}

/// The equation of these syndromes, of a word that the text calls `word`.
pub(crate) fn describe(parts: &Parts, word: &str) -> String {
    if parts.0.iter().all(|part| matches!(part.kind, Kind::Row(_))) {
        return format!(
            "The syndrome of {word}: the {} rows of the parity-check matrix times it, the first lowest.",
            parts.0.len()
        );
    }
    let names = parts.0.iter().map(|part| match part.kind {
        Kind::Zero { z, .. } => format!("r(alpha^{z})"),
        Kind::Row(row) => format!("row {row} times r"),
        Kind::Sum => "the sum of r".into(),
    });
    format!("The syndromes of {word} r, lowest first: {}.", Vec::from_iter(names).join(", "))
}

/// The same sums for a whole word at once, from `data` to `syndromes`.
pub(crate) fn word(checks: &Checks, received: bool) -> LinearMap {
    let (bus, symbol) = (checks.frame.bus, Space::full(checks.code.field()));
    let parts = if received { &checks.all } else { &checks.rechecked };
    let mut map = LinearMap::new(
        bus.digits,
        &[("data", bus.lanes * bus.degree)],
        &[("syndromes", parts.digits())],
    );
    for part in &parts.0 {
        let to = parts.slot("syndromes", 0, part);
        (0..bus.lanes)
            .for_each(|lane| map.add(to, symbol.at("data", lane), checks.column(part.kind, lane)));
        map.add_constant(to, if received { checks.unmask(part.kind, 0) } else { 0 });
    }
    map
}

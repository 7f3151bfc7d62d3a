//! The linear half of the search: registers that step with the position, and the probes of each
//! lane, which are sums of them.

use cyclotome_model::Field;
use cyclotome_model::algebra::{Embedding, matrix, poly};
use cyclotome_model::plan::{KeyEquation, Method};

use super::checks::{Checks, Kind, subfield};
use super::solver::evaluator_offset;
use crate::architecture::{Architecture, Locate};
use crate::linear::{LinearMap, Slot, Space};
use crate::modules::Modules;

/// A register that is multiplied by α^`exponent` from one position to the next.
struct Register {
    space: Space,
    offset: usize,
    exponent: i64,
}

pub(super) struct Search<'a> {
    design: &'a Architecture,
    checks: &'a Checks<'a>,
    registers: Vec<Register>,
    /// The lanes that are searched.
    lanes: usize,
}

impl<'a> Search<'a> {
    pub fn new(design: &'a Architecture, checks: &'a Checks<'a>, lanes: usize) -> Self {
        let registers = match design.key_equation() {
            Some(key) => {
                let (space, centre) = (Space::full(key.field()), centre(design, key));
                let register = |(i, exponent)| Register {
                    space: space.clone(),
                    offset: i * space.dimension(),
                    exponent,
                };
                exponents(design, key, centre).enumerate().map(register).collect()
            }
            None => {
                let exponent = |kind| if let Kind::Zero { z, .. } = kind { z } else { 0 };
                let parts = checks.locating.0.iter();
                parts
                    .map(|part| Register {
                        space: part.space.clone(),
                        offset: part.offset,
                        exponent: exponent(part.kind),
                    })
                    .collect()
            }
        };
        Self { design, checks, registers, lanes }
    }

    /// The digits of one codeword's registers.
    fn digits(&self) -> usize {
        self.registers.last().map_or(0, |register| register.offset + register.space.dimension())
    }

    fn slot<'r>(&self, port: &'static str, slot: usize, register: &'r Register) -> Slot<'r> {
        register
            .space
            .from_digit(port, slot % self.design.frame.depth * self.digits() + register.offset)
    }

    /// What a register is multiplied by to move it this many positions on.
    fn factor(&self, register: &Register, positions: i64) -> u32 {
        self.checks
            .evaluations
            .as_ref()
            .map_or(1, |evaluations| evaluations.power(register.exponent * positions))
    }

    pub fn step(&self, modules: &mut Modules, module: String) {
        let (frame, field) = (&self.design.frame, self.checks.field());
        let width = frame.depth * self.digits();
        let mut map = LinearMap::new(self.design.digits(), &[("state", width)], &[("next", width)]);
        // A multiplexer follows, to load the next frame.
        map.reserved = 2;
        for (slot, register) in (0..frame.depth)
            .flat_map(|slot| self.registers.iter().map(move |register| (slot, register)))
        {
            let (source, advance) = frame.source(slot);
            let factor = self.factor(register, advance);
            map.add(self.slot("next", slot, register), self.slot("state", source, register), |a| {
                field.mul(a, factor)
            });
        }
        modules.network(module, "Moves each register of the search on by one beat.", map);
    }

    /// The digits of one lane's probes.
    pub fn probe_digits(&self) -> usize {
        match (self.design.key_equation(), self.design.locate) {
            (Some(key), _) => key.field().degree() * if key.forney { 3 } else { key.probes.len() },
            (None, Locate::Table) => {
                table_spaces(self.design, self.checks).iter().map(Space::dimension).sum()
            }
            (None, _) => self.digits(),
        }
    }

    pub fn probes(&self, modules: &mut Modules, module: String) {
        let (design, field) = (self.design, self.checks.field());
        let inputs = [("state", design.frame.depth * self.digits())];
        let mut map = LinearMap::new(
            design.digits(),
            &inputs,
            &[("probes", self.lanes * self.probe_digits())],
        );
        let spaces = match design.locate {
            Locate::Table => table_spaces(self.design, self.checks),
            _ => self.registers.iter().map(|register| register.space.clone()).collect(),
        };
        for lane in 0..self.lanes {
            if let Some(key) = design.key_equation() {
                self.evaluate(key, &mut map, lane);
            } else if design.locate == Locate::Single {
                self.test_single(&mut map, lane);
            } else {
                let mut offset = lane * self.probe_digits();
                for (register, space) in self.registers.iter().zip(&spaces) {
                    let factor = self.factor(register, -design.frame.degree(lane));
                    map.add(
                        space.from_digit("probes", offset),
                        self.slot("state", lane, register),
                        |a| field.mul(a, factor),
                    );
                    offset += space.dimension();
                }
            }
        }
        modules.network(module, "The probes of each lane, the first lane lowest.", map);
    }

    /// The locator at each probe's point, or the three sums of Forney's formula.
    fn evaluate(&self, key: &KeyEquation, map: &mut LinearMap, lane: usize) {
        let (field, space, embedding) =
            (key.field(), Space::full(key.field()), &key.evaluations.embedding);
        let mut add = |probe: usize, register: &Register, constant: u32| {
            let factor =
                field.mul(constant, self.factor(register, -self.design.frame.degree(lane)));
            let to =
                space.from_digit("probes", lane * self.probe_digits() + probe * space.dimension());
            if factor != 0 {
                let image = |a| {
                    if key.forney {
                        to_coordinates(embedding, field.mul(a, factor))
                    } else {
                        field.mul(a, factor)
                    }
                };
                map.add(to, self.slot("state", lane, register), image);
            }
        };
        let (locator, evaluator) = self.registers.split_at(key.capacity + 1);
        for (index, probe) in key.probes.iter().enumerate() {
            for (j, register) in locator.iter().enumerate() {
                let power = field.pow(probe.root, j as i64);
                if key.forney {
                    let derivative = field
                        .mul(power, poly::binomial(j, key.multiplicity, field.characteristic()));
                    add(0, register, field.sub(derivative, power));
                    add(1, register, derivative);
                } else {
                    add(index, register, power);
                }
            }
            let offset = evaluator_offset(self.design, key);
            let scale = if offset == 0 { probe.scale } else { field.neg(probe.scale) };
            for (j, register) in evaluator.iter().enumerate() {
                add(2, register, field.mul(scale, field.pow(probe.root, (j + offset) as i64)));
            }
        }
    }

    /// The syndromes of one error in this lane form a subspace. A few digits give the error's
    /// value, and the others must agree with them.
    fn test_single(&self, map: &mut LinearMap, lane: usize) {
        let (symbols, frame) = (self.design.code().field(), &self.design.frame);
        let (digit, width, h) = (Space::digit(symbols), self.digits(), symbols.degree());
        let row = |unit: u32| {
            let parts = self.checks.locating.0.iter();
            let syndrome = parts.flat_map(|part| {
                part.space.digits(self.checks.column(part.kind, lane / frame.depth)(unit))
            });
            syndrome.chain(symbols.digits(unit)).collect()
        };
        let mut rows: Vec<Vec<u32>> = symbols.basis().map(row).collect();
        let pivots = matrix::reduce(symbols, &mut rows);
        let (from, to) = (
            |i| digit.at("state", lane % frame.depth * width + i),
            |i| digit.at("probes", lane * width + i),
        );
        let others: Vec<usize> = (0..width).filter(|column| !pivots.contains(column)).collect();
        others.iter().enumerate().for_each(|(i, &column)| map.add(to(h + i), from(column), |a| a));
        for (row, &pivot) in rows.iter().zip(&pivots) {
            (0..h).for_each(|i| map.add(to(i), from(pivot), |_| row[width + i]));
            others.iter().enumerate().for_each(|(i, &column)| {
                map.add(to(h + i), from(pivot), |_| symbols.neg(row[column]))
            });
        }
    }
}

/// The parts of a key of Meggitt's table, each with as few digits as it needs, or none if the table
/// does without it.
pub(super) fn table_spaces(design: &Architecture, checks: &Checks) -> Vec<Space> {
    let space = |kind| match (kind, &checks.evaluations, &design.plan().method) {
        (Kind::Zero { z, .. }, Some(evaluations), Method::Table(table))
            if table.code.zeros.contains(z as usize) =>
        {
            subfield(evaluations, z)
        }
        _ => Space::span(checks.field(), []),
    };
    checks.locating.0.iter().map(|part| space(part.kind)).collect()
}

/// An element written as its coordinates over the symbols, the first lowest.
pub(super) fn to_coordinates(embedding: &Embedding, element: u32) -> u32 {
    if embedding.small().degree() == 1 || embedding.degree() == 1 {
        return element;
    }
    embedding
        .coordinates(element)
        .iter()
        .rev()
        .fold(0, |packed, coordinate| packed * embedding.small().size() as u32 + coordinate)
}

pub(super) fn from_coordinates(embedding: &Embedding, packed: u32) -> u32 {
    let q = embedding.small().size() as u32;
    embedding
        .combine(&Vec::from_iter((0..embedding.degree() as u32).map(|i| packed / q.pow(i) % q)))
}

/// The exponent of each coefficient, when both polynomials are divided by x^`centre`.
fn exponents(design: &Architecture, key: &KeyEquation, centre: usize) -> impl Iterator<Item = i64> {
    let (step, offset) = (key.step as i64, evaluator_offset(design, key));
    let power = move |j: usize| (j as i64 - centre as i64) * step;
    let evaluator =
        (0..key.capacity).filter(|_| key.forney).map(move |j| power(j + offset) + key.first as i64);
    (0..=key.capacity).map(power).chain(evaluator)
}

/// Dividing by a power of x moves neither the roots nor Forney's quotient. This is the power that
/// gives the constants of the search the fewest terms, judged by a few lanes.
fn centre(design: &Architecture, key: &KeyEquation) -> usize {
    let (field, frame): (&Field, _) = (key.field(), &design.frame);
    let terms = |exponent: i64| {
        let constant = key.evaluations.power(exponent);
        field
            .basis()
            .map(|unit| field.digits(field.mul(constant, unit)).filter(|&digit| digit != 0).count())
            .sum::<usize>()
    };
    let moves: Vec<i64> = (0..frame.lanes)
        .step_by(frame.lanes.div_ceil(8))
        .map(|lane| -frame.degree(lane))
        .chain([frame.source(0).1])
        .collect();
    let candidates =
        (0..=key.capacity + evaluator_offset(design, key)).step_by(key.capacity.div_ceil(16));
    let cost = |&centre: &usize| {
        exponents(design, key, centre)
            .flat_map(|e| moves.iter().map(move |m| e * m))
            .map(terms)
            .sum::<usize>()
    };
    candidates.min_by_key(cost).unwrap_or(0)
}

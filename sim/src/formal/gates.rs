//! A netlist of simple gates, simulated on affine functions of a message's bits.
//!
//! A decoder's data path is XORs, and all else depends on the syndrome, from which the message
//! cancels. So one run, in which the message is unknown, stands for all messages.

use std::collections::BTreeMap;

use serde_json::Value;

const WORDS: usize = 4;
/// The most unknowns.
pub(super) const MAX_VARIABLES: usize = 64 * WORDS;

/// A constant plus a sum of unknowns; `None` is any other function, of which nothing is known.
pub(super) type Affine = Option<(bool, [u64; WORDS])>;

pub(super) fn constant(value: bool) -> Affine {
    Some((value, [0; WORDS]))
}

pub(super) fn variable(index: usize) -> Affine {
    Some((false, std::array::from_fn(|word| u64::from(word == index / 64) << (index % 64))))
}

pub(super) fn xor(a: Affine, b: Affine) -> Affine {
    a.zip(b).map(|(a, b)| (a.0 ^ b.0, std::array::from_fn(|word| a.1[word] ^ b.1[word])))
}

/// `select ? high : low`.
fn choose(select: Affine, low: Affine, high: Affine) -> Affine {
    match select {
        Some((value, unknowns)) if unknowns == [0; WORDS] => {
            if value {
                high
            } else {
                low
            }
        }
        _ if low == high => low,
        _ if xor(low, high) == constant(true) => xor(select, low),
        _ => None,
    }
}

#[derive(Clone, Copy)]
enum Kind {
    Not,
    And,
    Or,
    Xor,
    Xnor,
    Mux,
}

pub(super) struct Gates {
    /// Each after those that it reads, with its inputs A, B and S and its output.
    gates: Vec<(Kind, [usize; 4])>,
    /// The input and the output of each flip-flop.
    registers: Vec<[usize; 2]>,
    ports: BTreeMap<String, Vec<usize>>,
    nets: usize,
}

/// Yosys numbers its nets from 2, so 0 and 1 are the constants. The last is never driven.
fn net(bit: &Value, unknown: usize) -> usize {
    bit.as_u64()
        .map(|net| net as usize)
        .or(["0", "1"].iter().position(|constant| bit == constant))
        .unwrap_or(unknown)
}

impl Gates {
    /// From Yosys's JSON. What a cell of any other kind drives stays unknown, and so does a loop.
    pub fn new(json: &str, top: &str) -> Option<Self> {
        let all: Value = serde_json::from_str(json).ok()?;
        let module = &all["modules"][top];
        let named =
            module["netnames"].as_object()?.values().filter_map(|net| net["bits"].as_array());
        let unknown = named.flatten().filter_map(Value::as_u64).max()? as usize + 1;
        let (mut drivers, mut registers) = (vec![None; unknown], Vec::new());
        for cell in module["cells"].as_object()?.values() {
            let pin = |name: &str| net(&cell["connections"][name][0], unknown);
            let kind = match cell["type"].as_str()? {
                "$_NOT_" => Kind::Not,
                "$_AND_" => Kind::And,
                "$_OR_" => Kind::Or,
                "$_XOR_" => Kind::Xor,
                "$_XNOR_" => Kind::Xnor,
                "$_MUX_" => Kind::Mux,
                other => {
                    registers.extend((other == "$_DFF_P_").then(|| ["D", "Q"].map(pin)));
                    continue;
                }
            };
            // A net with two drivers has no one value.
            if drivers.get_mut(pin("Y"))?.replace((kind, ["A", "B", "S", "Y"].map(pin))).is_some() {
                return None;
            }
        }
        let (mut gates, mut open) =
            (Vec::new(), Vec::from_iter((0..unknown).map(|net| (net, None))));
        while let Some((net, ready)) = open.pop() {
            gates.extend(ready);
            if let Some(gate) = drivers.get_mut(net).and_then(Option::take) {
                open.push((unknown, Some(gate)));
                open.extend(gate.1[..3].iter().map(|&input| (input, None)));
            }
        }
        let port = |(name, port): (&String, &Value)| {
            Some((
                name.clone(),
                port["bits"].as_array()?.iter().map(|bit| net(bit, unknown)).collect(),
            ))
        };
        Some(Self {
            gates,
            registers,
            ports: module["ports"].as_object()?.iter().map(port).collect::<Option<_>>()?,
            nets: unknown + 1,
        })
    }

    pub fn size(&self) -> usize {
        self.gates.len() + self.registers.len()
    }

    /// Any state that the core may power up in.
    pub fn power_up(&self) -> Run<'_> {
        let mut values = vec![None; self.nets];
        values[..2].copy_from_slice(&[false, true].map(constant));
        Run { gates: self, values }
    }
}

pub(super) struct Run<'a> {
    gates: &'a Gates,
    values: Vec<Affine>,
}

impl Run<'_> {
    /// Sets each bit of a port, if the core has it.
    pub fn set(&mut self, port: &str, bit: impl Fn(usize) -> Affine) {
        for (index, &net) in self.gates.ports.get(port).into_iter().flatten().enumerate() {
            self.values[net] = bit(index);
        }
    }

    pub fn get(&self, port: &str) -> Vec<Affine> {
        self.gates.ports.get(port).into_iter().flatten().map(|&net| self.values[net]).collect()
    }

    pub fn settle(&mut self) {
        for &(kind, [a, b, select, output]) in &self.gates.gates {
            let (a, b) = (self.values[a], self.values[b]);
            self.values[output] = match kind {
                Kind::Not => xor(a, constant(true)),
                Kind::And => {
                    choose(a, constant(false), b).or_else(|| choose(b, constant(false), a))
                }
                Kind::Or => choose(a, b, constant(true)).or_else(|| choose(b, a, constant(true))),
                Kind::Xor => xor(a, b),
                Kind::Xnor => xor(xor(a, b), constant(true)),
                Kind::Mux => choose(self.values[select], a, b),
            };
        }
    }

    pub fn tick(&mut self) {
        let next =
            Vec::from_iter(self.gates.registers.iter().map(|&[input, _]| self.values[input]));
        self.gates
            .registers
            .iter()
            .zip(next)
            .for_each(|(&[_, output], value)| self.values[output] = value);
    }
}

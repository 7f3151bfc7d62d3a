//! Writes a [`LinearMap`] as Verilog expressions.

use std::collections::{BTreeMap, VecDeque};

use cyclotome_rtl_templates::arithmetic::{DigitOperation, Digits};
use cyclotome_rtl_templates::{Timing, hex, wrap};

use super::functionals;
use super::map::LinearMap;
use super::subexpressions::{LUT, luts, share};
use crate::hdl::{Instance, Module, bit, bus};

/// A map with more terms fills the largest FPGAs by itself. It is written as masks, which take a
/// twentieth of the text, and sharing is left to synthesis.
const MAX_SHARED_TERMS: usize = 400_000;

/// How the functions on digits are named in most modules, and in a network. Verilator warns of a
/// function that a module shares with one inside it.
const DIGIT: &str = "digit";
const TERM: &str = "term";

/// In odd characteristic, adds `digit_add`, `digit_sub` and `digit_mul`.
pub(crate) fn digit_functions(module: &mut Module, digits: Digits) {
    if digits.p != 2 {
        add_sum_functions(module, digits, DIGIT);
        module.function(DigitOperation {
            digits,
            prefix: DIGIT,
            name: "sub",
            operation: |x, y, p| x + p - y,
        });
    }
}

fn add_sum_functions(module: &mut Module, digits: Digits, prefix: &'static str) {
    module.function(DigitOperation { digits, prefix, name: "add", operation: |x, y, _| x + y });
    module.function(DigitOperation { digits, prefix, name: "mul", operation: |x, y, _| x * y });
}

impl LinearMap {
    /// An instance of the module that computes this map.
    pub fn network(mut self, name: &str, header: &str) -> Instance {
        self.normalise();
        let (mut module, names) = (Module::new(name, header, Timing::COMBINATIONAL), self.names());
        let signal = |&(name, digits): &(&str, usize)| bus(name, digits * self.digits.bits);
        let inputs = self.inputs.iter().map(|port| signal(port).input());
        module.ports(inputs.chain(self.outputs.iter().map(|port| signal(port).output())));
        if self.digits.p != 2 {
            add_sum_functions(&mut module, self.digits, TERM);
        }

        let mut used = vec![false; names.len()];
        self.rows.iter().flatten().for_each(|term| used[(term >> 4) as usize] = true);
        let unused = names.iter().zip(used).filter(|name| !name.1).map(|name| name.0.clone());
        module.ignore("inputs", &Vec::from_iter(unused));

        let (shared, sums) = match self.rows.iter().map(Vec::len).sum::<usize>() {
            _ if self.digits.p != 2 => (Vec::new(), self.plain_sums(&names, TERM)),
            ..=MAX_SHARED_TERMS => self.shared_sums(&names),
            _ => (Vec::new(), self.masked_sums()),
        };
        if !shared.is_empty() {
            module.comment("Sums that several outputs share.");
        }
        shared.into_iter().for_each(|(name, sum)| drop(module.define(bit(name), sum)));
        self.assignments(sums).into_iter().for_each(|(target, sum)| module.assign(target, sum));
        Instance::of(module)
    }

    /// Adds the network to `parent` with these connections, unless it would only pass its input on.
    /// Returns what its first output is called.
    pub fn apply(
        self,
        parent: &mut Module,
        name: &str,
        header: &str,
        connections: &[(&str, &str)],
    ) -> String {
        let signal =
            |port| connections.iter().find(|it| it.0 == port).map_or(port, |it| it.1).to_owned();
        if self.is_identity() {
            return signal(self.inputs[0].0);
        }
        let output = signal(self.outputs[0].0);
        let connect =
            |instance: Instance, &(port, signal): &(&str, &str)| instance.with(port, signal);
        parent.instantiate(connections.iter().fold(self.network(name, header), connect));
        output
    }

    /// One expression for each output digit, with nothing shared.
    pub fn expressions(mut self) -> Vec<String> {
        self.normalise();
        self.plain_sums(&self.names(), DIGIT)
    }

    /// The name of each input digit.
    fn names(&self) -> Vec<String> {
        places(&self.inputs).map(|(port, digit)| self.range(port, digit, 1)).collect()
    }

    fn range(&self, port: &str, digit: usize, digits: usize) -> String {
        match (digit * self.digits.bits, digits * self.digits.bits) {
            (low, 1) => format!("{port}[{low}]"),
            (low, bits) => format!("{port}[{}:{low}]", low + bits - 1),
        }
    }

    /// Pairs each sum with its target. A run of zeros, or of digits that only pass through, is one
    /// assignment.
    fn assignments(&self, mut sums: Vec<String>) -> Vec<(String, String)> {
        let (sources, targets): (Vec<_>, Vec<_>) =
            (places(&self.inputs).collect(), places(&self.outputs).collect());
        // For a plain row, its source, or `None` for zero.
        let plain = |row: usize| match self.rows[row][..] {
            _ if self.constant[row] != 0 => None,
            [] => Some(None),
            [term] if term & 15 == 1 => Some(Some(sources[(term >> 4) as usize])),
            _ => None,
        };
        let continues = |&row: &usize, &next: &usize| {
            let following = plain(row).map(|source| source.map(|(port, digit)| (port, digit + 1)));
            targets[row].0 == targets[next].0 && following.is_some() && following == plain(next)
        };
        let assignment = |run: &[usize]| {
            let value = match plain(run[0]) {
                Some(Some((port, digit))) => self.range(port, digit, run.len()),
                Some(None) => format!("{}'d0", run.len() * self.digits.bits),
                None => std::mem::take(&mut sums[run[0]]),
            };
            (self.range(targets[run[0]].0, targets[run[0]].1, run.len()), value)
        };
        Vec::from_iter(0..targets.len()).chunk_by(continues).map(assignment).collect()
    }

    fn plain_sums(&self, names: &[String], prefix: &str) -> Vec<String> {
        let literal = |digit: u32| format!("{}'d{digit}", self.digits.bits);
        let sum = |(row, &constant): (&Vec<u32>, &u32)| {
            let term = |&term: &u32| match (term & 15, &names[(term >> 4) as usize]) {
                (1, name) => name.clone(),
                (factor, name) => format!("{prefix}_mul({}, {name})", literal(factor)),
            };
            let mut terms: VecDeque<String> =
                row.iter().map(term).chain((constant != 0).then(|| literal(constant))).collect();
            if self.digits.p == 2 {
                return xor_tree(terms.into_iter().map(|term| (0, term)).collect());
            }
            while terms.len() > 1 {
                let pair: Vec<String> = terms.drain(..2).collect();
                terms.push_back(format!("{prefix}_add({})", pair.join(", ")));
            }
            wrap(&terms.pop_front().unwrap_or(literal(0)), ", ")
        };
        self.rows.iter().zip(&self.constant).map(sum).collect()
    }

    fn shared_sums(&self, names: &[String]) -> (Vec<(String, String)>, Vec<String>) {
        // Equal rows are one sum, and must not count twice towards a shared term.
        let (mut distinct, mut rows) = (BTreeMap::new(), Vec::new());
        let mut index = |row| {
            *distinct.entry(row).or_insert_with_key(|row: &&Vec<u32>| {
                rows.push(row.iter().map(|term| term >> 4).collect::<Vec<u32>>());
                rows.len() - 1
            })
        };
        let indices: Vec<usize> = self.rows.iter().map(&mut index).collect();
        let by_symbols = self.symbols.map(|bits| {
            let mut rows = rows.clone();
            (functionals::share(&mut rows, names.len(), bits), rows)
        });
        let ways =
            [(share(&mut rows, names.len(), self.reserved), rows)].into_iter().chain(by_symbols);
        let (terms, rows) = ways
            .min_by_key(|(terms, rows)| luts(terms, rows, self.reserved))
            .expect("there is one");
        let is_nested =
            |term: usize| terms[term].iter().any(|&member| member as usize >= names.len());

        let operand = |&column: &u32| match (column as usize).checked_sub(names.len()) {
            None => (0, names[column as usize].clone()),
            Some(term) => (1 + usize::from(is_nested(term)), format!("s{term}")),
        };
        let tree = |columns: &Vec<u32>| xor_tree(columns.iter().map(operand).collect());
        let sums = indices
            .iter()
            .zip(&self.constant)
            .map(|(&row, &constant)| inverted(tree(&rows[row]), constant));
        (
            terms.iter().enumerate().map(|(i, term)| (format!("s{i}"), tree(term))).collect(),
            sums.collect(),
        )
    }

    fn masked_sums(&self) -> Vec<String> {
        let ports: Vec<&str> = self.inputs.iter().rev().map(|port| port.0).collect();
        let all = ports.join(", ");
        let sum = |(mask, flipped): (Vec<bool>, bool)| {
            inverted(format!("^({{{all}}} & {})", hex(&mask)), flipped.into())
        };
        self.masks().into_iter().map(sum).collect()
    }
}

/// The port of each digit, and its index there.
fn places(ports: &[(&'static str, usize)]) -> impl Iterator<Item = (&'static str, usize)> {
    ports.iter().flat_map(|&(port, digits)| (0..digits).map(move |digit| (port, digit)))
}

fn inverted(sum: String, constant: u32) -> String {
    match (constant, sum.as_str()) {
        (0, _) => sum,
        (_, "1'b0") => "1'b1".into(),
        _ => format!("~({sum})"),
    }
}

/// The XOR of (depth, operand) pairs, bracketed as the fewest LUTs in the fewest levels.
fn xor_tree(mut operands: Vec<(usize, String)>) -> String {
    while operands.len() > LUT {
        operands.sort_by_key(|operand| operand.0);
        let group: Vec<_> = operands.drain(..(operands.len() - 2) % (LUT - 1) + 2).collect();
        let names: Vec<&str> = group.iter().map(|operand| operand.1.as_str()).collect();
        operands.push((group[group.len() - 1].0 + 1, format!("({})", names.join(" ^ "))));
    }
    let names: Vec<String> = operands.into_iter().map(|operand| operand.1).collect();
    if names.is_empty() { "1'b0".into() } else { wrap(&names.join(" ^ "), " ^ ") }
}

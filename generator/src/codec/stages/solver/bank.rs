//! Several folded solvers that take codewords in turn, for frames too short for one.

use cyclotome_model::plan::KeyEquation;
use cyclotome_rtl_templates::Loop;
use cyclotome_rtl_templates::solver::Collect;

use super::array::Array;
use super::demand::Demand;
use super::interface::{KeySolver, Problem, Schedule, begin};
use super::{folded, pipelined};
use crate::hdl::{Instance, Module, Record, bit, bus};
use crate::stream::facts::Invariant;
use crate::target::DEVICE;

/// One clock hands a codeword over, and one collects its result.
const HANDLING: usize = 2;

#[derive(Debug)]
struct Bank {
    member: Box<dyn KeySolver>,
    members: usize,
    interval: usize,
}

pub(super) fn offer(demand: &Demand) -> Option<Box<dyn KeySolver>> {
    let (array, m) = (Array::new(demand), demand.key.field().degree());
    let least = DEVICE.solver.bank_bits.get(array.most_rows(demand).saturating_sub(1))?;
    if array.cells * m < *least || !demand.steady {
        return None;
    }
    let with_rows = |rows: usize| {
        let interval = rows * (array.iterations + 1);
        let own = Demand { interval, narrow: false, deadline: usize::MAX, ..*demand };
        let member = pipelined::offer(&own).or_else(|| folded::offer(&own))?;
        let members = (member.latency() - 1).div_ceil(demand.interval);
        let bank = Bank { member, members, interval: demand.interval };
        (members > 1 && bank.latency() <= demand.deadline).then_some(bank)
    };
    // A member must have loaded before the next syndromes come.
    let banks = DEVICE
        .solver
        .bank_rows
        .filter(|rows| rows + HANDLING <= demand.interval)
        .filter_map(with_rows);
    Some(Box::new(banks.min_by_key(|bank| bank.estimated_luts(demand.key, 3 * m * m / 4))?))
}

impl KeySolver for Bank {
    fn describe(&self) -> String {
        format!("{}, {} times over", self.member.describe(), self.members)
    }

    fn estimated_luts(&self, key: &KeyEquation, multiplier: usize) -> usize {
        let collecting = key.capacity * key.field().degree();
        self.members * (self.member.estimated_luts(key, multiplier) + collecting)
    }

    fn latency(&self) -> usize {
        self.member.latency() + HANDLING
    }

    fn array(&self) -> Option<&Array> {
        self.member.array()
    }

    fn spare_bits(&self, key: &KeyEquation) -> usize {
        self.member.spare_bits(key)
    }

    fn build(&self, problem: &Problem, module: &mut Module) -> Schedule {
        let (members, latency) = (self.members, self.latency());
        module.header = format!(
            "{members} solvers take the codewords in turn. All take the same time, so the results stay in order. \
             The inputs must hold until the next `start`."
        );
        let mut member = begin("member", self, problem);
        self.member.build(problem, &mut member);
        let turn = bus("turn", members).about("marks the solver that is next");
        let next = format!("{{turn[{}:0], turn[{}]}}", members - 2, members - 1);
        module.registers([
            turn.takes(next).when("start").set_by("rst", format!("{members}'d1")),
            bus("starts", members).takes(format!("start ? turn : {members}'d0")).reset(),
        ]);
        let member = Instance::of(member)
            .with("start", "starts")
            .with("done", "finished")
            .with("polynomials", "all_polynomials")
            .with("tag", "all_tags");
        let shared = ["syndromes", "erasures", "start_tag"];
        module.instantiate(member.repeated_sharing(Loop::new("member", members), &shared));
        let tag = problem.tag.and(problem.lengths(self)).signal("tag");
        let results = Record::new([tag, problem.polynomials()]);
        let [tag_bits, bits] = ["tag", "polynomials"].map(|name| results.bits_of(name));
        results.fields().iter().for_each(|field| module.reg(field.clone()));
        module.logic(Collect { members, bits, tag_bits });
        module.comment("Bit i is set i clocks after `start`.");
        module.history("age", "start", latency);
        module.define(bit("done"), format!("age[{latency}]"));
        Schedule {
            interval: self.interval,
            invariants: vec![Invariant::shift("age", latency, 1, 1)],
        }
    }
}

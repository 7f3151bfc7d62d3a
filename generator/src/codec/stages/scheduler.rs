//! Solves the interleaved codewords of a frame: one after another, or all at once.

use cyclotome_rtl_templates::Loop;
use cyclotome_rtl_templates::solver::Turns;

use super::solver;
use crate::hdl::{Instance, Module, Port, bit, bus, slice};
use crate::parts::counter::counter;
use crate::stream::facts::{Invariant, Quantity};
use crate::stream::stage::Stage;

/// A module with the ports of `solver`, `depth` times as wide; and the solver's own inputs and outputs of data.
fn begin(header: String, solver: &mut Instance, depth: usize) -> (Module, [Vec<Port>; 2]) {
    let mut module = Module::clocked("scheduler", header);
    solver.module.shared = true;
    let data = solver.module.all_ports().filter(|port| port.signal.lowest.is_some()).cloned();
    let (inputs, outputs): (Vec<Port>, Vec<Port>) = data.partition(|port| port.input);
    let widened = |port: &Port| Port { signal: port.signal.times(depth), ..port.clone() };
    module.ports([bit("start").input()].into_iter().chain(inputs.iter().map(widened)));
    module.ports([bit("done").output()].into_iter().chain(outputs.iter().map(widened)));
    (module, [inputs, outputs])
}

/// A copy of `solver` for each codeword, which adds no latency.
pub(crate) fn side_by_side(solver: Stage, depth: usize) -> Stage {
    let header = format!("A solver for each of the {depth} codewords of a frame.");
    let mut inner = Instance::of(solver.instance.module);
    let (mut module, _) = begin(header, &mut inner, depth);
    module.instantiate(
        inner.with("done", "finished").repeated_sharing(Loop::new("word", depth), &["start"]),
    );
    module.assign("done", "&finished");
    let copy = |word: usize| Invariant::Turns {
        instance: format!("g_solver[{word}].u_solver"),
        from: 0,
        times: 1,
        period: 0,
        invariants: solver.facts.invariants.clone(),
    };
    solver::connect(module, solver.facts.latency)
        .every(solver.facts.interval)
        .shows(Quantity::Polynomials, "polynomials", "done")
        .keeps((0..depth).map(copy))
}

/// A stage with the ports of `solver`, `depth` times as wide. A codeword starts every `turn` clocks.
pub(crate) fn stage(solver: Stage, depth: usize, turn: usize) -> Stage {
    let header = format!(
        "Shares one solver among the {depth} codewords of a frame, which take turns of {turn} clocks."
    );
    let mut inner = solver.instance;
    let (mut module, [inputs, outputs]) = begin(header, &mut inner, depth);
    module
        .reg(bus("left", depth).about("a bit for each codeword that is not yet through its turn"));
    module.reg(bus("expected", depth).about("marks the codeword whose result is next"));
    [bit("issue"), bit("done")].into_iter().for_each(|it| module.reg(it));
    let pace = counter(&mut module, "pace", "left[0]", turn, "turn_over");

    module
        .comment("The codewords move down to the solver, and their results move in from the top.");
    for Port { signal, .. } in &inputs {
        let waiting = signal.times(depth).renamed(format!("waiting_{}", signal.name));
        inner = inner.with(&signal.name, slice(&waiting, 0, signal.bits));
        let next = format!("start ? {} : {} >> {}", signal.name, waiting.name, signal.bits);
        module.registers([waiting.takes(next).when("start || turn_over")]);
    }
    for Port { signal, .. } in &outputs {
        inner = inner.with(&signal.name, format!("solved_{}", signal.name));
    }
    module.instantiate(inner.with("start", "issue").with("done", "solved"));
    for Port { signal, .. } in &outputs {
        let (all, name) = (signal.times(depth), &signal.name);
        let next =
            format!("{{solved_{name}, {}}}", slice(&all, signal.bits, all.bits - signal.bits));
        module.registers([all.takes(next).when("solved")]);
    }
    module.logic(Turns { depth });

    // One clock hands the first codeword over, and one collects the last.
    let latency = 1 + (depth - 1) * turn + solver.facts.latency + 1;
    let turns = |instance: &str, invariants| Invariant::Turns {
        instance: instance.into(),
        from: 1,
        times: depth,
        period: turn,
        invariants,
    };
    let solved = |word: usize| (2 + word * turn + solver.facts.latency) as i64;
    let mut invariants = vec![
        turns(
            "",
            vec![
                Invariant::window("issue", 0, 1),
                Invariant::Round { counter: pace, from: 0, stride: 1 },
            ],
        ),
        turns("u_solver", solver.facts.invariants),
        Invariant::window("!expected[0]", solved(0), (depth - 1) * turn),
        Invariant::window("done", latency as i64, 1),
    ];
    invariants.extend(
        (0..depth)
            .map(|word| Invariant::window(&format!("left[{word}]"), 1, (depth - word) * turn)),
    );
    invariants.extend(
        (1..depth)
            .map(|word| Invariant::window(&format!("expected[{word}]"), solved(word - 1), turn)),
    );
    solver::connect(module, latency)
        .every(depth * turn)
        .shows(Quantity::Polynomials, "polynomials", "done")
        .keeps(invariants)
}

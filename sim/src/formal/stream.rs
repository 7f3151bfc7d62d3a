//! The proof of a block that states no lemmas. ABC's property-directed reachability finds its own.

use std::time::Duration;

use askama::Template;
use cyclotome_generator::internal::BlockFacts;
use cyclotome_model::algebra::number::bits;

use super::claim::{Claim, Conclusion};
use super::signals::unfit;
use super::yosys::{self, CUT_MEMORIES, KEEP_MEMORIES, PRUNE};
use crate::error::Result;

/// The search for lemmas gets this part of the time that Yosys may take: 10 s of an hour.
const SHARE: u32 = 360;

/// The ports that the wrapper drives or reads for itself.
const HANDSHAKE: [&str; 9] = [
    "clk",
    "rst",
    "in_valid",
    "in_ready",
    "in_step",
    "in_last",
    "out_valid",
    "out_ready",
    "out_last",
];

#[derive(Template)]
#[template(path = "stream.v")]
struct Wrapper<'a> {
    top: &'static str,
    block: &'a BlockFacts,
    parameters: String,
    connections: String,
    /// The other inputs and outputs.
    payload: Vec<(String, usize)>,
    results: Vec<(String, usize)>,
}

#[derive(Template)]
#[template(path = "stream.abc", escape = "none")]
struct Search {
    seconds: u64,
    /// How long random traffic runs, to show that a frame gets through.
    clocks: usize,
}

impl<'a> Wrapper<'a> {
    fn new(block: &'a BlockFacts) -> Self {
        let [payload, results] = block.ports.clone().map(|ports| {
            Vec::from_iter(ports.into_iter().filter(|port| !HANDSHAKE.contains(&&*port.0)))
        });
        let list = |pairs: Vec<(&String, &String)>| {
            Vec::from_iter(pairs.iter().map(|(name, value)| format!(".{name}({value})"))).join(", ")
        };
        let connections =
            list(block.ports.iter().flatten().map(|(port, _)| (port, port)).collect());
        let parameters = format!(
            "#({})",
            list(block.parameters.iter().map(|(name, value)| (name, value)).collect())
        );
        Self { top: "cyclotome_stream", block, parameters, connections, payload, results }
    }

    fn bits(&self) -> usize {
        bits(self.block.beats[0].max(self.block.beats[1]))
    }

    fn result_bits(&self) -> usize {
        self.results.iter().map(|port| port.1).sum()
    }
}

/// The claim about a block in these `files`. There is none about wires, or about a block of blocks
/// with the ports of a core.
pub fn prove(
    files: &[(&str, &str)],
    core: &'static str,
    block: &BlockFacts,
    limit: Duration,
) -> Result<Vec<Claim>> {
    if !block.ports[0].contains_key("clk") || !block.ports[0].contains_key("in_last") {
        return Ok(Vec::new());
    }
    if block.beats.contains(&0) || block.ports.iter().flatten().any(|port| *port.1 == 0) {
        return Err(unfit("describe a block without beats or bits"));
    }
    let mut outcome = attempt(files, block, CUT_MEMORIES, limit)?;
    // Where `last` waits in a queue, a memory that may hold anything would break the claim.
    if matches!(outcome, Conclusion::Failed(_)) {
        outcome = attempt(files, block, KEEP_MEMORIES, limit)?;
    }
    let length = if block.varies { "at most" } else { "exactly" };
    let statement = format!(
        "a stalled beat holds, a frame leaves in {length} {} beats, and every assertion in the Verilog is true",
        block.beats[1]
    );
    Ok(vec![Claim { core, property: "block", statement, outcome }])
}

fn attempt(
    files: &[(&str, &str)],
    block: &BlockFacts,
    memories: &str,
    limit: Duration,
) -> Result<Conclusion> {
    let (wrapper, seconds) = (Wrapper::new(block), (limit / SHARE).as_secs().max(1));
    let search = Search { seconds, clocks: 8 * (block.latency + block.interval) + 64 }.to_string();
    let write = |name: &str| {
        format!(
            "{PRUNE}; techmap; opt -fast -keepdc; dffunmap; setundef -anyseq; aigmap; opt_clean; write_aiger -zinit {name}.aig"
        )
    };
    // ABC refuses to simulate a design without a register, so the reset is kept.
    // Yosys only calls ABC to map logic, so it is given a gate to map, and the script does the rest.
    let script = format!(
        "async2sync; {memories}; design -save all; delete -output w:ended; {}; \
         design -load all; chformal -remove; setattr -set keep 1 w:rst; delete -output w:broken; {}; \
         design -reset; read_verilog gate.v; techmap; abc -script search.abc",
        write("claims"),
        write("cover")
    );
    let own = [
        ("search.abc", search.as_str()),
        ("gate.v", "module gate(input a, b, output y); assign y = a & b; endmodule"),
    ];
    let reading = yosys::Reading {
        files,
        others: &own,
        flags: "-formal -DCYCLOTOME_ASSERTIONS",
        tables: true,
    };
    let (_, netlist, folder) = reading.run(wrapper.top, &wrapper.to_string(), &script, limit)?;
    let (claims, cover) = (folder.read("claims.status")?, folder.read("cover.status")?);
    // Merging equal signals may leave nothing to search, and then the search gives no answer.
    let proved = claims.starts_with("snl_UNSAT")
        || folder.read("reduced.blif")?.contains("\n.names miter\n 0\n");
    let reached = claims.split_whitespace().nth(1).and_then(|clocks| clocks.parse::<usize>().ok());
    Ok(match (netlist.check_clocks().and(netlist.check_memories(&[])), reached) {
        (Err(flaw), _) => Conclusion::Failed(flaw),
        _ if claims.starts_with("snl_SAT") => {
            Conclusion::Failed("the solver found a way to break it".into())
        }
        _ if !cover.starts_with("snl_SAT") => {
            Conclusion::Failed("it may be vacuous: no frame was seen to get through".into())
        }
        _ if proved => Conclusion::Proved(
            "for all inputs, by lemmas that the solver found; a frame was seen to get through"
                .into(),
        ),
        (_, Some(clocks)) if clocks > block.latency + block.beats[1] => {
            Conclusion::Proved(format!(
                "bounded: all inputs for {clocks} clocks from reset, as far as the solver got in {seconds} s"
            ))
        }
        _ => Conclusion::Skipped(format!(
            "the solver did not get through a frame in {seconds} s; a longer --timeout gives it more"
        )),
    })
}

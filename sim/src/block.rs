//! The cosimulation of one block, or a chain of them, against its model.

use std::process::Command;
use std::time::{Duration, Instant};

use cyclotome_generator::internal::{Block, Stream};
use cyclotome_model::Symbol;
use cyclotome_tools as tools;
use rand::{Rng, SeedableRng};

use crate::beats::Bits;
use crate::error::{Error, Result};
use crate::protocol::{Log, Script, read_logs};
use crate::verilator::{self, ASSERTING, HarnessTop, Tested};

/// The chance in 256 that the sink is ready, and the most idle clocks before a beat. The first is line rate.
const TRAFFIC: [(u32, u32); 4] = [(256, 0), (128, 0), (256, 3), (40, 2)];

/// Sends so many random `frames` through a chain under each kind of traffic, with a reset before each.
///
/// Returns the beats that were compared, or the first difference. The frames must have one length.
pub fn cosimulate(
    block: &Block,
    frames: usize,
    seed: u64,
    limit: Duration,
) -> Result<std::result::Result<usize, String>> {
    let model = block.model.as_ref().filter(|_| !block.input.keeps);
    let model = model
        .ok_or_else(|| Error::Input("the block needs a model, and frames of one length".into()))?;
    let (modules, deadline) = (block.modules(), Instant::now() + limit);
    let paths = Vec::from_iter(modules.iter().map(|(name, _)| format!("{name}.v")));
    let sources =
        paths.iter().zip(&modules).map(|(path, module)| (path.as_str(), module.1.as_str()));
    let bench = HarnessTop { units: vec![tested(block)], taps: Vec::new() };
    let program = match verilator::compile(
        sources.collect(),
        &bench.to_string(),
        ASSERTING,
        false,
        deadline,
    )? {
        Ok(program) => program,
        Err(complaint) => return Ok(Err(complaint)),
    };

    let (mut random, mut compared) = (rand_chacha::ChaCha8Rng::seed_from_u64(seed), 0);
    for (readiness, idle) in TRAFFIC {
        let mut symbol = || (random.random::<u32>() >> (32 - block.input.symbol_bits())) as Symbol;
        let sent = Vec::from_iter(
            (0..frames).map(|_| Vec::from_iter((0..block.input.length).map(|_| symbol()))),
        );
        let due = sent.iter().cloned().map(model.start(block.input.symbol_bits()));
        let due = Vec::from_iter(due.flat_map(|frame: Vec<Symbol>| beats(&block.output, &frame)));
        let offered = sent.iter().flat_map(|frame| beats(&block.input, frame));
        let patience = 64 * (block.latency() + block.input.period) + 256;
        let script = Script {
            beats: offered.map(|beat| (random.random_range(0..=idle), beat)).collect(),
            outputs: due.len(),
            readiness,
            patience,
            silence: block.latency() + 8,
            reset: 1,
            ..Script::default()
        };
        let mut input = Vec::new();
        script.write(&mut input);
        let finished = tools::run(
            Command::new(&program).arg(seed.to_string()),
            &input,
            verilator::left(deadline),
        )?;
        let Some(log) = read_logs(&finished.stdout).pop() else {
            return Ok(Err(format!("the simulator stopped: {}", tools::tail(&finished.stderr))));
        };
        if let Some(difference) = differ(block, &log, &due, (readiness, idle) == TRAFFIC[0]) {
            return Ok(Err(difference));
        }
        compared += due.len();
    }
    Ok(Ok(compared))
}

/// The bits of a beat: its lanes, and then `last`.
fn beat_bits(stream: &Stream) -> usize {
    stream.lanes * stream.symbol_bits() + 1
}

fn beats(stream: &Stream, frame: &[Symbol]) -> Vec<Bits> {
    let (width, bits) = (stream.symbol_bits(), beat_bits(stream));
    let beat = |(index, lanes): (usize, &[Symbol])| {
        let mut beat = Bits(vec![0; Bits::words(bits)]);
        lanes
            .iter()
            .enumerate()
            .for_each(|(lane, &symbol)| beat.put(lane * width, width, symbol.into()));
        beat.put(bits - 1, 1, (index + 1 == stream.beats()).into());
        beat
    };
    frame.chunks(stream.lanes).enumerate().map(beat).collect()
}

fn tested(block: &Block) -> Tested {
    let [in_bits, out_bits] = [&block.input, &block.output].map(beat_bits);
    let side = |(side, bits): (&str, usize)| {
        let own = format!("block_{side}");
        format!(
            ".{side}_valid({own}_valid), .{side}_ready({own}_ready), .{side}_data({own}[{}:0]), .{side}_last({own}[{}])",
            bits - 2,
            bits - 1
        )
    };
    let ports = [("in", in_bits), ("out", out_bits)].map(side).join(", ");
    let instance =
        format!("    {} u_block (.clk(encoder_clk), .rst(rst), {ports});", block.facts()[0].module);
    Tested { name: "block", instance, in_bits, out_bits }
}

/// How a run differs from the beats that are `due`, and at `line_rate` from the block's times.
fn differ(block: &Block, log: &Log, due: &[Bits], line_rate: bool) -> Option<String> {
    let (out, bits) = (&block.output, beat_bits(&block.output));
    if let Some(clock) = log.unstable {
        return Some(format!("clock {clock}: the output changed while it was stalled"));
    }
    for (index, ((clock, got), due)) in log.emitted.iter().zip(due).enumerate() {
        let stated = out.times[index % out.beats()] + index / out.beats() * out.period;
        if got.range(0, bits) != due.range(0, bits) {
            return Some(format!(
                "beat {index}: hardware {}, model {}",
                got.hex(0, bits),
                due.hex(0, bits)
            ));
        } else if line_rate && *clock != stated {
            return Some(format!(
                "beat {index} left at clock {clock}, not at the {stated} that is stated"
            ));
        }
    }
    (log.emitted.len() != due.len())
        .then(|| format!("{} beats left, not {}", log.emitted.len(), due.len()))
}

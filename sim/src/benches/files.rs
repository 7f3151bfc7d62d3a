//! The files of each bench, with their vectors.

use askama::Template;
use cyclotome_generator::Core;
use cyclotome_generator::internal::{Side, architecture, command, verilog_file};
use rand::SeedableRng;
use rand_chacha::ChaCha8Rng;
use serde_json::{Value, json};

use crate::beats::{Bits, Payload, Wiring};
use crate::error::Result;
use crate::extremes;
use crate::levels::Levels;
use crate::rules::Rules;
use crate::stimulus::Source;
use crate::transaction::{Expected, Transaction};

/// The frames of a bench that is written into a generated folder: a round of each kind of damage
/// and more, unless frames are very long.
pub fn default_frames(core: &Core) -> usize {
    (40_000 / architecture(core).longest().frame.beats()).clamp(4, 24)
}

/// The beats of one frame.
struct Vector {
    inputs: Vec<Bits>,
    outputs: Vec<Expected>,
}

/// AXI sources always end a frame with `tlast`, so only the plain bench may leave it out.
fn vectors(
    core: &Core,
    wiring: &Wiring,
    side: Side,
    frames: usize,
    seed: u64,
    always_last: bool,
) -> Result<Vec<Vector>> {
    let design = architecture(core);
    let mut source = Source::new(design, Rules::OURS, ChaCha8Rng::seed_from_u64(seed), 0);
    let (mut rng, mut levels) = (ChaCha8Rng::from_rng(&mut source.rng), Levels::default());
    let mut vector = |stimulus, marks_last: bool| {
        let transaction = Transaction::new(design, side, stimulus)?;
        let words = Bits::words(wiring.input.bits);
        let inputs =
            transaction.input_beats(design, wiring, words, always_last || marks_last, &mut rng);
        Result::Ok(Vector {
            inputs,
            outputs: transaction.output_beats(design, wiring, Rules::OURS),
        })
    };
    let mut all = Vec::new();
    for index in 0..frames {
        all.push(vector(
            source.frame(side, 2 * index >= frames, index == 0)?,
            index.is_multiple_of(2),
        )?);
    }
    all.iter().flat_map(|vector| &vector.outputs).for_each(|beat| levels.record(beat));
    for stimulus in extremes::frames(design, side, Rules::OURS, levels, seed)? {
        all.push(vector(stimulus, true)?);
    }
    Ok(all)
}

struct BenchedCore {
    wiring: Wiring,
    instance: String,
    inputs: usize,
    outputs: usize,
}

#[derive(Template)]
#[template(path = "testbench.v")]
struct Testbench<'a> {
    name: &'a str,
    cores: Vec<BenchedCore>,
    /// The clocks after which the bench gives up.
    limit: usize,
}

/// The path and text of each file of the plain Verilog bench.
pub fn testbench(core: &Core, frames: usize, seed: u64) -> Result<Vec<(String, String)>> {
    let (design, mut files, mut cores) = (architecture(core), Vec::new(), Vec::new());
    let (name, mut most) = (&design.name, 0);
    for side in Side::BOTH {
        let wiring = Wiring::new(design, side);
        let vectors = vectors(core, &wiring, side, frames, seed, false)?;
        most = vectors.len().max(most);
        let inputs: Vec<&Bits> = vectors.iter().flat_map(|vector| &vector.inputs).collect();
        let (outputs, care): (Vec<&Bits>, Vec<&Bits>) = vectors
            .iter()
            .flat_map(|vector| &vector.outputs)
            .map(|beat| (&beat.bits, &beat.care))
            .unzip();
        for (what, beats, bits) in [
            ("inputs", &inputs, wiring.input.bits),
            ("outputs", &outputs, wiring.output.bits),
            ("care", &care, wiring.output.bits),
        ] {
            files.push((
                format!("bench/{name}_{}_{what}.hex", side.name()),
                beats.iter().map(|beat| beat.hex(0, bits) + "\n").collect(),
            ));
        }
        cores.push(BenchedCore {
            instance: wiring.connect(design, "clk"),
            wiring,
            inputs: inputs.len(),
            outputs: outputs.len(),
        });
    }
    let limit = (4 * (most + 8) * design.longest().beats() + 10_000).min(i32::MAX as usize);
    files.push((
        format!("bench/{name}_testbench.v"),
        verilog_file(command(core), &Testbench { name, cores, limit }.to_string()),
    ));
    Ok(files)
}

/// The path and text of each file of the cocotb bench.
pub fn cocotb(core: &Core, frames: usize, seed: u64) -> Result<Vec<(String, String)>> {
    // Hex, because a beat may be wider than a JSON number.
    fn ports<'a>(payload: &Payload, beats: impl Iterator<Item = &'a Bits> + Clone) -> Value {
        let values = |offset, bits| {
            beats.clone().map(|beat| beat.hex(offset, bits)).collect::<Vec<_>>().join(" ")
        };
        payload.fields.iter().map(|field| (field.port, values(field.offset, field.bits))).collect()
    }
    let mut all = json!({});
    for side in Side::BOTH {
        let wiring = Wiring::new(architecture(core), side);
        let frame = |vector: &Vector| {
            json!({
                "inputs": ports(&wiring.input, vector.inputs.iter()),
                "outputs": ports(&wiring.output, vector.outputs.iter().map(|beat| &beat.bits)),
                "care": ports(&wiring.output, vector.outputs.iter().map(|beat| &beat.care)),
            })
        };
        all[side.name()] =
            vectors(core, &wiring, side, frames, seed, true)?.iter().map(frame).collect();
    }
    Ok(vec![
        ("cocotb/test_cores.py".into(), include_str!("../../cocotb/test_cores.py").into()),
        ("cocotb/vectors.json".into(), format!("{all:#}\n")),
    ])
}

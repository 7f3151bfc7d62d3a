//! Blocks, alone and in chains, on the bench and under proof.

use std::time::Duration;

use cyclotome::Conclusion;
use cyclotome_generator::blocks::{cutter, reverse, scrambler, swap};
use cyclotome_generator::internal::{Assembly, Block, Stream};
use cyclotome_model::link::Scrambler;
use cyclotome_sim::internal::{cosimulate, prove_block};
use cyclotome_tools::Tool;

use crate::common::*;

const LIMIT: Duration = Duration::from_secs(3600);

fn scrambled(stream: &Stream, sequence: &Scrambler) -> Block {
    Assembly::chain("x", "A scrambler.", stream, |chain| {
        chain.pipe("scrambler", |from| scrambler::block(from, sequence))
    })
}

/// Each kind of block, and a chain within the chain.
fn mixed() -> Block {
    let [first, second] = Scrambler::ccsds();
    Assembly::chain("x", "Several blocks.", &Stream::new(2, 3, 9), |chain| {
        chain.pipe("cutter", |from| cutter::block(from, false));
        chain.pipe("scrambler", |from| scrambler::block(from, &first));
        chain.pipe("turned", |from| {
            Assembly::chain("", "A chain within it.", from, |inner| {
                inner.pipe("backwards", reverse::block);
                inner.pipe("exchanged", |from| swap::block(from, 3));
            })
        });
        chain.pipe("again", |from| scrambler::block(from, &second));
    })
}

/// The outcome for the block and for each within it, after `right` is replaced by `wrong` in the Verilog.
fn proofs(block: &Block, right: &str, wrong: &str) -> Vec<Conclusion> {
    let modules = block.modules();
    assert!(modules.iter().any(|module| module.1.contains(right)), "`{right}` is in no module");
    let files = Vec::from_iter(
        modules.iter().map(|(name, text)| (format!("{name}.v"), text.replace(right, wrong))),
    );
    let files = Vec::from_iter(files.iter().map(|(path, text)| (path.as_str(), text.as_str())));
    let claims = block
        .facts()
        .into_iter()
        .flat_map(|facts| prove_block(&files, "x", &facts, LIMIT).unwrap());
    claims.map(|claim| claim.outcome).collect()
}

#[test]
fn a_scrambler_gives_what_its_model_does_at_any_width() {
    or_skip!(tool(Tool::VERILATOR));
    let [short, long] = Scrambler::ccsds();
    let dvb = Scrambler::new(&[14, 15], "000000111111011").unwrap();
    for (stream, sequence) in [
        (Stream::new(1, 8, 40), short),
        (Stream::new(13, 1, 300), long),
        (Stream::new(4, 10, 7), dvb),
    ] {
        assert_eq!(
            cosimulate(&scrambled(&stream, &sequence), 20, 1, LIMIT).unwrap(),
            Ok(4 * 20 * stream.beats())
        );
    }
}

#[test]
fn a_chain_is_a_block_with_the_model_and_the_times_of_its_parts() {
    or_skip!(tool(Tool::VERILATOR));
    assert_eq!(cosimulate(&mixed(), 30, 2, LIMIT).unwrap(), Ok(4 * 30 * 5));
    let mut late = mixed();
    late.output.times.iter_mut().for_each(|time| *time += 1);
    assert!(cosimulate(&late, 3, 2, LIMIT).unwrap().unwrap_err().contains("that is stated"));
    let mut other = mixed();
    other.model = scrambled(&other.input, &Scrambler::ccsds()[0]).model;
    assert!(cosimulate(&other, 3, 2, LIMIT).unwrap().unwrap_err().contains("model"));
}

#[test]
fn a_scrambler_is_proved_and_a_bug_in_it_is_found() {
    or_skip!(tool(Tool::YOSYS));
    let block = scrambled(&Stream::new(2, 8, 9), &Scrambler::ccsds()[0]);
    let sound = proofs(&block, "", "");
    assert!(
        sound.len() == 2
            && sound
                .iter()
                .all(|it| matches!(it, Conclusion::Proved(how) if how.starts_with("for all"))),
        "{sound:?}"
    );
    for (right, wrong) in [
        ("else if (in_step)\n            state", "else\n            state"),
        ("(in_step && in_last))\n            state", "1'b0)\n            state"),
    ] {
        assert!(
            proofs(&block, right, wrong).iter().all(|it| matches!(it, Conclusion::Failed(_))),
            "{wrong}"
        );
    }
}

#[test]
fn the_proof_of_an_adapter_fails_on_a_planted_bug() {
    or_skip!(tool(Tool::YOSYS));
    let block = reverse::block(&Stream::new(2, 1, 5));
    let block = Assembly::chain("x", "Backwards.", &block.input.clone(), |chain| {
        chain.pipe("backwards", |_| block)
    });
    assert!(proofs(&block, "", "").iter().all(|it| matches!(it, Conclusion::Proved(_))));
    for (right, wrong) in [
        ("in_ready = !full[write_half]", "in_ready = 1'b1"),
        ("out_last <= fetched_last", "out_last <= emptied"),
        ("read = moving && ", "read = 1'b0 && "),
    ] {
        assert!(
            proofs(&block, right, wrong).iter().all(|it| matches!(it, Conclusion::Failed(_))),
            "{wrong}"
        );
    }
}

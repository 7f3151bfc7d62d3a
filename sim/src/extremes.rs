//! Frames that random damage hardly ever gives: those that take each count to its limit, and
//! whatever else it needs to have every output bit both high and low.

use cyclotome_generator::internal::{Architecture, Side};
use rand::{Rng, SeedableRng};
use rand_chacha::ChaCha8Rng;

use crate::beats::Wiring;
use crate::error::Result;
use crate::levels::{Levels, OutputBit, output_bits, sure_changes};
use crate::rules::Rules;
use crate::stimulus::{Pattern, Source};
use crate::transaction::{Stimulus, Transaction};

/// The frames that are tried in vain for a bit that may be out of reach. One within reach gets
/// more for each lane, as only one syndrome in so many may fail.
const PATIENCE: usize = 120;
const PATIENCE_A_LANE: usize = 64;

/// The frames to run after those that gave these `levels`. They are chosen with the model alone.
pub(crate) fn frames(
    design: &Architecture,
    side: Side,
    rules: Rules,
    mut levels: Levels,
    seed: u64,
) -> Result<Vec<Stimulus>> {
    let (wiring, mut wanted) = (Wiring::new(design, side), output_bits(design, side));
    let (mut source, mut chosen) =
        (Source::new(design, rules, ChaCha8Rng::seed_from_u64(seed), 0), Vec::new());
    let modes = design.modes.len().max(1);
    // In each mode, the most bits set and then the most cleared.
    let limits = if side == Side::Decoder { 2 * modes } else { 0 };
    let (mut idle, mut first) = (0, 0);
    for index in 0.. {
        wanted.retain(|bit| levels.of(bit.index) < 2);
        let lanes =
            if wanted.iter().any(|bit| bit.reachable) { 16 + design.frame.lanes } else { 0 };
        if index >= limits && (wanted.is_empty() || idle > PATIENCE + PATIENCE_A_LANE * lanes) {
            break;
        }
        let mode = if index < limits { index / 2 } else { source.rng.random_range(0..modes) };
        let (most, ones) = (sure_changes(design.mode(mode)), index % 2 == 0);
        let all = most * design.frame.depth;
        source.pattern = match index % 5 {
            _ if index < limits => Some(Pattern::Flip { ones, symbols: most, total: all }),
            0 => Some(Pattern::Flip {
                ones,
                symbols: most,
                total: source.rng.random_range(0..=all + all / 2),
            }),
            1 | 2 => {
                first += most.max(1);
                Some(Pattern::Run { first, symbols: most })
            }
            _ => None,
        };
        source.modes.only = source.pattern.is_some().then_some(mode);
        let stimulus =
            source.frame(side, source.pattern.is_none(), index < limits || index % 3 > 0)?;
        let seen = |levels: &Levels| wanted.iter().map(|bit| levels.of(bit.index)).sum::<usize>();
        let before = seen(&levels);
        let beats =
            Transaction::new(design, side, stimulus.clone())?.output_beats(design, &wiring, rules);
        beats.iter().for_each(|beat| levels.record(beat));
        idle += 1;
        if index < limits || seen(&levels) > before {
            chosen.push(stimulus);
            idle = 0;
        }
    }
    Ok(chosen)
}

/// The bits that were compared at one level only.
pub(crate) fn unmoved(design: &Architecture, side: Side, levels: &Levels) -> Vec<OutputBit> {
    output_bits(design, side).into_iter().filter(|bit| levels.of(bit.index) == 1).collect()
}

/// The output bits within reach that these frames alone leave at one level, and the bits that the
/// manifest calls constant and that they change in frames which do not fail. Both should be none.
pub fn audit(design: &Architecture) -> Result<Vec<String>> {
    let mut faults = Vec::new();
    for side in Side::BOTH {
        let (wiring, mut all, mut good) =
            (Wiring::new(design, side), Levels::default(), Levels::default());
        for stimulus in frames(design, side, Rules::OURS, Levels::default(), 1)? {
            let transaction = Transaction::new(design, side, stimulus)?;
            for beat in transaction.output_beats(design, &wiring, Rules::OURS) {
                all.record(&beat);
                (!transaction.failed() && !transaction.flawed).then(|| good.record(&beat));
            }
        }
        let varying = output_bits(design, side);
        faults.extend(
            varying
                .iter()
                .filter(|bit| bit.reachable && all.of(bit.index) < 2)
                .map(|bit| format!("{} never changes", bit.name)),
        );
        let changed = (0..wiring.output.bits)
            .filter(|&bit| good.of(bit) == 2 && varying.iter().all(|it| it.index != bit));
        faults.extend(
            changed
                .map(|bit| format!("bit {bit} of the {}'s outputs is not constant", side.name())),
        );
    }
    Ok(faults)
}

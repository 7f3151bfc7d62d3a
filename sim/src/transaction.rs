//! One frame through one core: what goes in, and what the model says must come out.

use std::cmp::Ordering;

use cyclotome_generator::Output;
use cyclotome_generator::internal::{Architecture, Side};
use cyclotome_model::internal::Layout;
use cyclotome_model::wire::Part;
use cyclotome_model::{Symbol, interleave};
use rand::Rng;

use crate::beats::{Bits, Payload, PortField, Wiring};
use crate::error::Result;
use crate::lanes::Lanes;
use crate::rules::{HouseRule, Rules};

/// A frame on the input of a core.
#[derive(Clone, Debug, Default)]
pub(crate) struct Stimulus {
    pub symbols: Vec<Symbol>,
    pub erasures: Vec<usize>,
    /// The frame before it was damaged, if that is known.
    pub sent: Option<Vec<Symbol>>,
    /// The lanes after which an early `tlast` cuts a frame of fixed length off.
    pub cut: Option<usize>,
    /// What fills its last byte.
    pub pad: bool,
    /// The number on `s_axis_mode`, which may be that of no mode, and the words on `s_axis_tid`.
    pub mode: usize,
    pub id: Vec<u32>,
}

/// The model's view of one codeword of a frame.
#[derive(Clone, Debug)]
pub(crate) struct Word {
    pub received: Vec<Symbol>,
    pub erasures: Vec<usize>,
    /// The codeword, or what was received if there is none.
    pub decoded: Vec<Symbol>,
    pub corrected: Option<usize>,
    /// The bits that were set, and those that were cleared.
    flipped: (usize, usize),
}

impl Word {
    fn new(
        design: &Architecture,
        frame: &[Symbol],
        erasures: &[usize],
        index: usize,
        flawed: bool,
    ) -> Result<Self> {
        let received = interleave::word(frame, design.frame.depth, index);
        let erasures = interleave::erasures(erasures, design.frame.depth, index);
        let decoded =
            (!flawed).then(|| design.model.decode_shortened(&received, &erasures)).transpose()?;
        let decoded = decoded.filter(|decoded| !decoded.failed());
        Ok(Self {
            flipped: decoded.as_ref().map_or((0, 0), |decoded| decoded.bit_errors(&received)),
            corrected: decoded.as_ref().map(|decoded| decoded.corrected()),
            decoded: decoded
                .map_or_else(|| received.clone(), |decoded| decoded.codeword().to_vec()),
            received,
            erasures,
        })
    }

    /// What the decoder subtracts from each symbol.
    pub fn errors(&self, design: &Architecture) -> Vec<Symbol> {
        let error = |(&got, &right): (&Symbol, &Symbol)| {
            if got == right {
                0
            } else {
                design.code().field().sub(got.into(), right.into()) as Symbol
            }
        };
        self.received.iter().zip(&self.decoded).map(error).collect()
    }
}

#[derive(Clone, Debug)]
pub(crate) struct Transaction {
    pub stimulus: Stimulus,
    /// Empty for the encoder.
    pub words: Vec<Word>,
    /// Whether the frame fails for ending early, for its mode or for a value outside the field.
    pub flawed: bool,
    /// The lanes on the input, those of them that are erased, and whether they are a full frame.
    pub input: Vec<Symbol>,
    erased: Vec<usize>,
    pub full: bool,
    /// The symbols that the core finds in them, and those that it must give.
    pub symbols: [usize; 2],
    /// The lanes on the output, and the bits of them that are specified.
    pub output: Vec<Symbol>,
    care: Vec<Symbol>,
    /// The bits that belong to codewords which did not fail.
    good: Vec<Symbol>,
    /// Those on `m_axis_error`, if there is one.
    mask: Vec<Symbol>,
}

/// A beat that must come out, and the bits of it that are specified.
pub(crate) struct Expected {
    pub bits: Bits,
    pub care: Bits,
}

impl Transaction {
    pub fn new(design: &Architecture, side: Side, stimulus: Stimulus) -> Result<Self> {
        let unknown = stimulus.mode >= design.modes.len().max(1);
        let design = design.mode(stimulus.mode);
        let (code, frame, variable) =
            (design.code(), &design.frame, design.options.variable_length);
        let (layout, longest, (given, due)) =
            (Layout::of(code), design.symbols(side).0, design.parts(side));
        let (lanes, leaving) = (Lanes::new(design, given), Lanes::new(design, due));
        let mut input = lanes.of(&stimulus.symbols, Some(stimulus.pad));
        input.truncate(stimulus.cut.unwrap_or(input.len()));
        let (mut symbols, full) =
            (lanes.symbols(&input, longest, !variable), input.len() == design.port_length(given));
        let (erased, mut erasures) = lanes.erased(&stimulus.erasures, symbols.len(), input.len());
        erasures.retain(|&index| index < symbols.len());
        let (found, checks) =
            (symbols.len(), if side == Side::Decoder { frame.checks() } else { 0 });
        let short = if variable { found <= checks } else { !full };
        let flawed =
            short || unknown || symbols.iter().any(|&symbol| usize::from(symbol) >= code.q());
        symbols.resize(if variable { found.max(checks + 1) } else { longest }, 0);
        let message = layout.wire.order.message_start(checks)..;
        symbols[message]
            .iter_mut()
            .take(longest - checks)
            .for_each(|symbol| *symbol &= layout.wire.message_mask());
        let (words, mask, output, care, good) = Default::default();
        let mut this = Self {
            stimulus,
            words,
            flawed,
            input,
            erased,
            full,
            symbols: [found, 0],
            output,
            care,
            good,
            mask,
        };
        let (output, care) = match side {
            Side::Encoder => {
                let word = if variable {
                    code.encode_shortened(&symbols)?
                } else {
                    interleave::encode(code, frame.depth, &symbols)?
                };
                let care = vec![!0; word.len()];
                (word, care)
            }
            Side::Decoder => {
                this.words = (0..frame.depth)
                    .map(|index| Word::new(design, &symbols, &erasures, index, flawed))
                    .collect::<Result<_>>()?;
                if design.options.error_mask {
                    this.mask = leaving.of(&this.shown(design, true), Some(false));
                }
                let output = this.shown(design, design.options.output == Output::Errors);
                let care = (0..output.len())
                    .map(|index| if !unknown && this.is_specified(design, index) { !0 } else { 0 })
                    .collect();
                (output, care)
            }
        };
        this.symbols[1] = output.len();
        (this.output, this.care) = (leaving.of(&output, None), leaving.of(&care, Some(true)));
        let failed = |index: usize| {
            this.words.get(index % frame.depth).is_some_and(|it| it.corrected.is_none())
        };
        let good =
            Vec::from_iter((0..output.len()).map(|index| if failed(index) { 0 } else { !0 }));
        this.good = leaving.of(&good, Some(!this.failed()));
        Ok(this)
    }

    pub fn failed(&self) -> bool {
        self.words.iter().any(|word| word.corrected.is_none())
    }

    /// The symbols that leave the decoder, or their `errors`.
    fn shown(&self, design: &Architecture, errors: bool) -> Vec<Symbol> {
        let layout = Layout::of(design.code());
        // Only a word of the field can be divided.
        let within = |word: &[Symbol]| match layout.wire.systematic {
            true => word.to_vec(),
            false => {
                word.iter().map(|&symbol| symbol.min((design.code().q() - 1) as Symbol)).collect()
            }
        };
        let word = |word: &Word| match (design.decoded_part(), errors) {
            (Part::Word, false) => word.decoded.clone(),
            (Part::Word, true) => word.errors(design),
            (Part::Message, false) => layout.message_of(&within(&word.decoded)),
            (Part::Message, true) => {
                layout.message_errors(&within(&word.received), &within(&word.decoded))
            }
        };
        interleave::merge(&Vec::from_iter(self.words.iter().map(word)))
    }

    /// Whether anything is promised of this symbol of the decoder's output.
    fn is_specified(&self, design: &Architecture, index: usize) -> bool {
        let (word, divided) =
            (&self.words[index % design.frame.depth], !Layout::of(design.code()).wire.systematic);
        let outside = divided && self.flawed && !design.code().q().is_power_of_two();
        // A frame without a message has no parts to put in order.
        let partless = design.holds_whole_frames() && self.symbols[0] <= design.frame.checks();
        word.corrected.is_some() || !(design.options.cut_through || outside || partless)
    }

    /// The input beats, of `words` words each, with junk wherever the core must not look.
    /// A full frame goes without `tlast` unless `mark_last` is set.
    pub fn input_beats(
        &self,
        design: &Architecture,
        wiring: &Wiring,
        words: usize,
        mark_last: bool,
        rng: &mut impl Rng,
    ) -> Vec<Bits> {
        let (symbols, input, full, beats) =
            (&self.input, &wiring.input, self.full, wiring.beats(&self.input));
        let (data, keep, user, last) = (
            &input.fields[0],
            input.field(&["tkeep"]),
            input.field(&["tuser"]),
            input.field(&["tlast"]),
        );
        let beat = |(index, lanes): (usize, &[Symbol])| {
            let mut bits = Bits((0..words).map(|_| rng.random()).collect());
            let ends = index + 1 == beats && (mark_last || !full);
            wiring.put_symbols(&mut bits, data, lanes);
            if index == 0 {
                self.put_labels(&mut bits, input);
            }
            if let Some(last) = last {
                bits.put(last.offset, 1, ends.into());
            }
            if let Some(user) = user {
                let erased = (0..lanes.len())
                    .map(|lane| self.erased.contains(&(index * wiring.lanes + lane)).into());
                wiring.put_lanes(&mut bits, user, 1, erased);
            }
            if let Some(keep) = keep.filter(|_| ends) {
                // The first lane always counts, and the frame ends at the first lane after it that is
                // clear, or after a full frame by its count. The other bits mean nothing, but bytes
                // have the standard `tkeep`.
                let kept = (0..wiring.lanes).map(|lane| match lane.cmp(&lanes.len()) {
                    order if design.options.bus_bytes.is_some() => (order == Ordering::Less).into(),
                    Ordering::Less if lane > 0 => 1,
                    Ordering::Equal if !full => 0,
                    _ => rng.random_range(0..2),
                });
                wiring.put_lanes(&mut bits, keep, 1, kept);
            }
            bits
        };
        symbols.chunks(wiring.lanes).enumerate().map(beat).collect()
    }

    /// Takes from `care` what these rules do not ask of a beat with so many `lanes` in use.
    fn relax(&self, care: &mut Bits, wiring: &Wiring, rules: Rules, lanes: usize, is_last: bool) {
        // What failed has a count only by our convention, but its flag is always due.
        let counts = |failed: bool| rules.count && (!failed || rules.has(HouseRule::FailedFrames));
        for field in &wiring.output.fields {
            let mut open =
                |from: usize, to: usize| care.fill(field.offset + from, to - from, false);
            match field.port {
                "m_axis_tdata" | "m_axis_error" if !rules.has(HouseRule::SpareLanes) => {
                    let used = care.clone();
                    care.fill(field.offset, field.bits, false);
                    wiring.copy_lanes(&used, care, field, lanes);
                }
                "m_axis_tuser" | "m_axis_verdicts" | "m_axis_bit_errors"
                    if !is_last && !rules.has(HouseRule::VerdictOnEveryBeat) =>
                {
                    open(0, field.bits)
                }
                "m_axis_tuser" if !counts(self.failed()) => open(1, field.bits),
                "m_axis_bit_errors" | "bit_errors" | "corrected" if !counts(self.failed()) => {
                    open(0, field.bits)
                }
                "m_axis_verdicts" => {
                    let each = field.bits / self.words.len();
                    let uncounted =
                        self.words.iter().zip(0..).filter(|it| !counts(it.0.corrected.is_none()));
                    uncounted.for_each(|(_, index)| open(index * each + 1, (index + 1) * each));
                }
                _ => {}
            }
        }
    }

    /// Writes the frame's mode and its tag.
    fn put_labels(&self, bits: &mut Bits, payload: &Payload) {
        if let Some(mode) = payload.field(&["mode"]) {
            bits.put(mode.offset, mode.bits, self.stimulus.mode as u32);
        }
        if let Some(id) = payload.field(&["tid"]) {
            let words = self.stimulus.id.iter().copied().chain(std::iter::repeat(0));
            (0..id.bits)
                .step_by(32)
                .zip(words)
                .for_each(|(at, word)| bits.put(id.offset + at, (id.bits - at).min(32), word));
        }
    }

    pub fn output_beats(
        &self,
        design: &Architecture,
        wiring: &Wiring,
        rules: Rules,
    ) -> Vec<Expected> {
        let (output, beats) = (&wiring.output, wiring.beats(&self.output));
        let (keep, last, mask) =
            (output.field(&["tkeep"]), output.field(&["tlast"]), output.field(&["error"]));
        let verdict = |corrected: Option<usize>| corrected.map_or(1, |count| 2 * count as u32);

        // Without a clock, `failed` and `corrected` lie side by side as in `tuser`.
        let user = output.field(&["tuser", "failed"]).map(|field| field.offset);
        let beat = |(index, lanes): (usize, &[Symbol])| {
            let (first, is_last) = (index * wiring.lanes, index + 1 == beats);
            let mut bits = Bits(vec![0; Bits::words(output.bits)]);
            let mut care = bits.clone();
            care.fill(0, output.bits, true);
            self.put_labels(&mut bits, output);
            let cared = if rules.has(HouseRule::FailedFrames) { &self.care } else { &self.good };
            let cared = &cared[first..first + lanes.len()];
            wiring.put_symbols(&mut bits, &output.fields[0], lanes);
            wiring.put_symbols(&mut care, &output.fields[0], cared);
            if let Some(mask) = mask {
                wiring.put_symbols(&mut bits, mask, &self.mask[first..first + lanes.len()]);
                wiring.put_symbols(&mut care, mask, cared);
            }
            if let Some(keep) = keep {
                wiring.put_lanes(&mut bits, keep, 1, lanes.iter().map(|_| 1));
            }
            if let Some(last) = last {
                bits.put(last.offset, 1, is_last.into());
            }
            if let Some(user) = user.filter(|_| is_last || !design.options.cut_through) {
                bits.put(
                    user,
                    design.user_bits(),
                    verdict(self.words.iter().map(|word| word.corrected).sum()),
                );
                let good = self.words.iter().all(|word| word.corrected.is_some());
                if let Some(PortField { offset, bits: both, .. }) =
                    output.field(&["bit_errors"]).filter(|_| good)
                {
                    let flipped = self.words.iter().map(|word| word.flipped);
                    let (set, cleared) =
                        flipped.fold((0, 0), |sum, it| (sum.0 + it.0, sum.1 + it.1));
                    bits.put(*offset, both / 2, set as u32);
                    bits.put(offset + both / 2, both / 2, cleared as u32);
                }
                let width = 1 + design.count_bits();
                for (i, word) in self.words.iter().enumerate().filter(|_| design.frame.depth > 1) {
                    bits.put(user + design.user_bits() + i * width, width, verdict(word.corrected));
                }
            }
            self.relax(&mut care, wiring, rules, lanes.len(), is_last);
            Expected { bits, care }
        };
        self.output.chunks(wiring.lanes).enumerate().map(beat).collect()
    }
}

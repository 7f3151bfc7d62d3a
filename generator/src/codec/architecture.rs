//! The shape of a core as plain data: which stages, how far folded, and how many clocks.

use std::sync::Arc;

use cyclotome_model::algebra::number::bits;
use cyclotome_model::internal::Layout;
use cyclotome_model::plan::{DecodingPlan, KeyEquation, Method};
use cyclotome_model::structure::{MAX_SEARCHED_ERRORS, Structure};
use cyclotome_model::wire::Part;
use cyclotome_model::{Code, Decoder, Solver, decode};
use cyclotome_rtl_templates::arithmetic::Digits;

use crate::codec::checks::Checks;
use crate::codec::frame::FrameShape;
use crate::codec::framing::{self, Framing};
use crate::codec::shared_modes::Sharing;
use crate::codec::stages::solver::{self, Demand, KeySolver};
use crate::error::{Error, Result};
use crate::hdl::MAX_VARIABLE_BITS;
use crate::options::Options;

/// The most terms in the search's linear map, in characteristic 2 and in odd ones.
const MAX_TERMS: [usize; 2] = [48 << 20, 2 << 20];
/// The widest vector that Verilog-2005 obliges a tool to accept.
const MAX_VECTOR_BITS: usize = 1 << 16;
/// The most bits of ROM for tables and matrices.
const MAX_ROM_BITS: usize = 1 << 25;

/// A look-up tries every value of an error side by side.
const MAX_LOOKUP_VALUES: usize = 16;

/// How symbols move through a core.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Flow {
    /// Beat by beat, with a frame buffer.
    Stream,
    /// A word a clock, through a few registers.
    Word,
    /// A word at once, with no clock.
    Combinational,
}

/// How errors are located.
#[derive(Clone, Debug)]
pub(crate) enum Locate {
    /// They are only detected.
    Nothing,
    /// The syndrome is compared with that of one error at each position.
    Single,
    /// Meggitt's table.
    Table,
    /// The closed forms of a norm code.
    Norm,
    /// Each position's column is taken from the syndrome, and what is left is looked up.
    Lookup,
    /// The syndrome is shifted until a burst is trapped in it.
    Burst,
    /// The key equation is solved, and its roots are searched for.
    Solver(Arc<dyn KeySolver>),
}

/// What a decoder may spend on a shorter latency. The default spends nothing.
#[derive(Clone, Copy, Debug)]
pub(crate) struct LatencyBudget {
    /// The most clocks for the solver.
    pub deadline: usize,
    /// The beats that the search takes at a time.
    pub widening: usize,
    /// Whether one enable may have to reach the whole decoder.
    pub lockstep: bool,
    /// A solver for each of the interleaved codewords.
    pub side_by_side: bool,
}

impl Default for LatencyBudget {
    fn default() -> Self {
        Self { deadline: usize::MAX, widening: 1, lockstep: false, side_by_side: false }
    }
}

/// One of the cores behind the switch of a top with modes or a sideband.
#[derive(Clone, Debug)]
pub struct Engine {
    pub design: Architecture,
    /// The modes that it serves.
    pub modes: Vec<usize>,
}

/// Every decision that the stages share. With modes, those of mode 0.
#[derive(Clone, Debug)]
pub struct Architecture {
    pub name: String,
    pub options: Options,
    /// The model of this very decoder.
    pub model: Arc<Decoder>,
    pub frame: FrameShape,
    /// The frame as the search sees it: the same, or several beats at a time.
    pub search: FrameShape,
    /// Whether back-pressure stops every stage of the decoder at once.
    pub(crate) lockstep: bool,
    pub(crate) side_by_side: bool,
    /// Whether the search only marks the errors, and one unit finds their values for all lanes.
    pub(crate) shares_forney: bool,
    pub encoder_flow: Flow,
    pub decoder_flow: Flow,
    pub(crate) locate: Locate,
    /// Whether it is the core within the adapters of a wire format.
    pub(crate) is_bare: bool,
    /// Whether those tell its decoder of a frame that ended early.
    pub(crate) aborts: bool,
    /// Each mode as a core of its own would be, and each side's engines; empty without a switch.
    pub modes: Vec<Architecture>,
    pub engines: [Vec<Engine>; 2],
    /// Its number, if it is one of those.
    pub(crate) engine: Option<usize>,
    /// The modes, if it is an engine for several. Its own code then only spans theirs.
    pub(crate) sharing: Option<Arc<Sharing>>,
    /// The most symbols that any mode changes, so that all verdicts are alike.
    pub(crate) changes: Option<usize>,
    /// The clocks for which a slower engine's frames can hold up its output.
    pub(crate) held_up: usize,
}

impl Architecture {
    /// Takes no notice of `max_latency`.
    pub(crate) fn within(code: &Code, options: &Options, budget: LatencyBudget) -> Result<Self> {
        let options = options.checked(code)?;
        Self::of_frame(code, FrameShape::new(code, &options), options, budget)
    }

    /// For options that have been checked.
    pub(crate) fn of_frame(
        code: &Code,
        mut frame: FrameShape,
        options: Options,
        budget: LatencyBudget,
    ) -> Result<Self> {
        let model = Decoder::with_options(code, &options.decoding)?;
        let by_matrix = decode::plan(&model).parity_check().is_some();
        // A matrix has the overall parity symbol among its checks.
        frame.extended &= !by_matrix;
        let layout = Layout::of(code);
        if model.distance() + layout.wire.punctured > 2 * MAX_SEARCHED_ERRORS + 2 {
            return Err(Error::Options(format!(
                "t={}: hardware stops at t={MAX_SEARCHED_ERRORS}, less half the punctured symbols; pass --correct",
                model.t()
            )));
        }
        let erasures = options.decoding.erasures || (layout.wire.punctured > 0 && !by_matrix);
        let one_beat = options
            .bus_bytes
            .is_none_or(|bytes| layout.packing(Part::Word, 1).bytes(code.n()) <= bytes);
        let flow = |word: bool| match word && frame.beats() == 1 && frame.min_beats.is_none() {
            _ if options.combinational => Flow::Combinational,
            true => Flow::Word,
            false => Flow::Stream,
        };
        let (encoder_flow, decoder_flow) =
            (flow(true), flow(model.t() <= 2 && !erasures && one_beat && !options.bit_errors));
        let locate =
            choose(decode::plan(&model), &options, erasures, &frame, decoder_flow, budget)?;
        let name = options.name.clone().unwrap_or_else(|| default_name(code));
        let (search, side_by_side) = (frame.widened(budget.widening), budget.side_by_side);
        let cyclic = matches!(layout.structure, Structure::Cyclic(_)) && !by_matrix;
        if options.variable_length && !cyclic {
            return Err(Error::Options(
                "--variable-length needs a cyclic code that is decoded by its zeros: here the column of a symbol is \
                 unknown until its frame has ended"
                    .into(),
            ));
        }
        if by_matrix && code.field().basis().any(|unit| u32::from(layout.symbol(unit)) != unit) {
            return Err(Error::Options(
                "basis=ccsds in hardware needs the algebraic decoder".into(),
            ));
        }
        // Only then does everything reach the frame buffer at a fixed time, and soon before it leaves.
        let lockstep = options.cut_through
            && frame.min_beats.is_none()
            && frame.depth == 1
            && budget.widening == 1
            && budget.lockstep
            && cyclic;
        let design = Self {
            name,
            options,
            model: model.into(),
            is_bare: false,
            aborts: false,
            modes: Vec::new(),
            engines: Default::default(),
            engine: None,
            sharing: None,
            changes: None,
            held_up: 0,
            frame,
            search,
            lockstep,
            side_by_side,
            shares_forney: false,
            encoder_flow,
            decoder_flow,
            locate,
        };

        design.check_size()?;
        Ok(design)
    }

    pub fn code(&self) -> &Code {
        self.model.code()
    }

    pub fn plan(&self) -> &DecodingPlan {
        decode::plan(&self.model)
    }

    pub(crate) fn framing(&self) -> Box<dyn Framing + '_> {
        framing::of(&self.frame, self.sharing.as_deref())
    }

    /// The beat of a frame's `search` from which its verdict is sure to be in time for the output.
    pub(crate) fn readout_beat(&self, search: &FrameShape) -> usize {
        if self.options.cut_through && !self.shares_forney {
            self.framing().earliest_readout(search)
        } else {
            search.beats() - 1
        }
    }

    /// The frame of what the search finds: error values, or only flags.
    pub(crate) fn found(&self) -> FrameShape {
        if self.shares_forney { self.search.of_flags() } else { self.search }
    }

    pub(crate) fn digits(&self) -> Digits {
        self.frame.bus.digits
    }

    /// The key equation and its solver, if the hardware has one.
    pub(crate) fn solver(&self) -> Option<(&KeyEquation, &dyn KeySolver)> {
        match &self.locate {
            Locate::Solver(solver) => Some((self.plan().key_equation()?, &**solver)),
            Locate::Nothing
            | Locate::Single
            | Locate::Table
            | Locate::Norm
            | Locate::Lookup
            | Locate::Burst => None,
        }
    }

    pub fn key_equation(&self) -> Option<&KeyEquation> {
        self.solver().map(|(key, _)| key)
    }

    pub(crate) fn checks(&self) -> Checks {
        if let Some(check) = self.plan().parity_check() {
            return Checks::of_matrix(self.code(), self.frame, check);
        }
        // The test for a lone error uses every check, so it leaves nothing to recheck.
        let rechecks_all = matches!(self.locate, Locate::Table) || self.model.t() > 1;
        let key = self.key_equation();
        let evaluations = self.plan().key_equation().map(|planned| &planned.evaluations);
        Checks::new(self.code(), self.frame, evaluations, |index| {
            key.zip(index).map_or(rechecks_all, |(key, index)| key.recheck.contains(&index))
        })
    }

    /// The erasures that one codeword may have.
    pub(crate) fn most_erasures(&self) -> usize {
        if self.options.decoding.erasures { self.model.distance() - 1 } else { 0 }
    }

    /// The check symbols of a codeword that are not sent, which the solver takes as erased.
    pub(crate) fn punctured(&self) -> usize {
        if self.plan().parity_check().is_some() {
            0
        } else {
            Layout::of(self.code()).wire.punctured
        }
    }

    /// Whether the decoder works with the columns of a matrix, and not with zeros.
    pub(crate) fn has_columns(&self) -> bool {
        matches!(self.plan().method, Method::Norm | Method::Lookup(_) | Method::Burst(_))
    }

    /// The erasures that the solver takes, with the punctured symbols.
    pub(crate) fn listed_erasures(&self) -> usize {
        if self.punctured() > 0 || self.sharing.as_ref().is_some_and(|it| it.lists) {
            self.model.distance() - 1 + self.punctured()
        } else {
            self.most_erasures()
        }
    }

    /// The bits of the count in one codeword's verdict.
    pub fn count_bits(&self) -> usize {
        bits(self.most_changes())
    }

    /// The width of `m_axis_tuser`.
    pub fn user_bits(&self) -> usize {
        1 + bits(self.frame.depth * self.most_changes())
    }

    /// The width of `m_axis_verdicts`, which only interleaved decoders have.
    pub fn verdicts_bits(&self) -> usize {
        if self.frame.depth > 1 { self.frame.depth * (1 + self.count_bits()) } else { 0 }
    }

    /// The bits of each count in `m_axis_bit_errors`; 0 without that port.
    pub fn bit_count_bits(&self) -> usize {
        let most = self.frame.depth * self.most_changes() * self.frame.bus.symbol_bits;
        if self.options.bit_errors { bits(most) } else { 0 }
    }

    /// Whether a switch lies between the ports and one or more engines.
    pub fn is_switched(&self) -> bool {
        !self.modes.is_empty()
    }

    /// The width of `s_axis_mode`.
    pub fn mode_bits(&self) -> usize {
        match &self.sharing {
            Some(sharing) => sharing.table.bits,
            None if self.modes.len() > 1 => bits(self.modes.len() - 1),
            None => 0,
        }
    }

    /// What treats the frames with this mode number. One that does not exist is framed as the longest.
    pub fn mode(&self, number: usize) -> &Self {
        self.modes.get(number).unwrap_or_else(|| self.longest())
    }

    pub fn longest(&self) -> &Self {
        self.modes.iter().max_by_key(|mode| mode.lengths()).unwrap_or(self)
    }

    /// The symbols of a word and of a message, by which the longest mode is chosen.
    pub(crate) fn lengths(&self) -> (usize, usize) {
        (self.frame.symbols, self.frame.message)
    }

    /// The width of `tdata`.
    pub fn data_bits(&self) -> usize {
        let (lanes, bits) = (self.frame.lanes, self.frame.bus.symbol_bits);
        self.options
            .bus_bytes
            .map_or(lanes * bits, |bytes| 8 * bytes)
            .next_multiple_of(if self.options.byte_align { 8 } else { 1 })
    }

    pub fn most_changes(&self) -> usize {
        let own = self.most_erasures().max(self.plan().burst().unwrap_or(self.model.t()));
        self.changes.unwrap_or(own)
    }

    /// The shortest codeword that runs without gaps, when lengths vary.
    pub fn shortest_gapless(&self) -> Option<usize> {
        self.frame
            .min_beats
            .map(|beats| ((beats - 1) * self.frame.lanes + 1).max(self.frame.checks() + 1))
    }

    /// How errors are located, in a few words.
    pub fn describe(&self) -> String {
        match &self.locate {
            Locate::Nothing | Locate::Table | Locate::Norm | Locate::Lookup | Locate::Burst => {
                self.plan().describe()
            }
            Locate::Single => "closed form for one error".into(),
            Locate::Solver(solver) => solver.describe(),
        }
    }

    /// Refuses a core that no tool could take, before any memory is spent on it.
    fn check_size(&self) -> Result<()> {
        let (frame, code) = (&self.search, self.code());
        let syndrome = (code.n() - code.k() + self.punctured()) * frame.bus.degree;
        let (state, probe) = match self.key_equation() {
            Some(key) => {
                let (m, polynomials) = (key.field().degree(), if key.forney { 2 } else { 1 });
                (polynomials * (key.capacity + 1) * m, key.probes.len() * m)
            }
            None => (syndrome, frame.bus.degree),
        };
        let rom = match &self.plan().method {
            Method::Table(table) => {
                frame.lanes * table.len() * table.code.generator.len() * frame.bus.degree
            }
            Method::Norm | Method::Burst(_) => frame.symbols * frame.depth * syndrome,
            Method::Lookup(lookup) => {
                (frame.symbols * frame.depth + frame.lanes * code.q() * lookup.entries().len())
                    * syndrome
            }
            Method::Algebraic(_) => 0,
        };
        let terms = frame.lanes * (state * probe + syndrome * frame.bus.degree) / 2;
        let widest = match &self.plan().method {
            _ if self.key_equation().is_some() => 3 * probe,
            Method::Algebraic(_) => syndrome,
            Method::Table(table) => table.code.generator.len() * frame.bus.degree,
            Method::Norm | Method::Lookup(_) | Method::Burst(_) => frame.depth * syndrome,
        };
        let sizes = [
            ("terms in its XOR networks", terms, MAX_TERMS[usize::from(self.digits().p != 2)]),
            (
                "bits in one register",
                frame.depth * state.max(syndrome) * self.digits().bits,
                MAX_VECTOR_BITS / 4,
            ),
            ("bits in one vector", frame.lanes * widest * self.digits().bits, MAX_VARIABLE_BITS),
            ("bits of ROM", rom * self.digits().bits, MAX_ROM_BITS),
        ];
        match sizes.iter().find(|(_, size, limit)| size > limit) {
            Some((what, size, limit)) => Err(Error::Options(format!(
                "this core would have {size} {what}, past the limit of {limit}; lower --lanes, --interleave or --correct"
            ))),
            None => Ok(()),
        }
    }
}

fn choose(
    plan: &DecodingPlan,
    options: &Options,
    erasures: bool,
    frame: &FrameShape,
    flow: Flow,
    budget: LatencyBudget,
) -> Result<Locate> {
    let solver = options.decoding.solver;
    let closed = solver == Solver::Auto && !erasures;
    let key = match &plan.method {
        _ if plan.distance == 1 && !erasures => return Ok(Locate::Nothing),
        Method::Table(_) => return Ok(Locate::Table),
        Method::Norm if plan.t() == 1 && flow != Flow::Stream => return Ok(Locate::Single),
        Method::Norm => return Ok(Locate::Norm),
        Method::Lookup(_) if plan.t() == 1 && flow != Flow::Stream => return Ok(Locate::Single),
        Method::Lookup(lookup)
            if lookup.suits_hardware() && lookup.check.field.size() <= MAX_LOOKUP_VALUES =>
        {
            return Ok(Locate::Lookup);
        }
        Method::Lookup(_) => {
            return Err(Error::Options(format!(
                "t={} by {} is in the model only: hardware needs a table of all patterns of fewer errors, with syndromes of \
                 up to 128 bits and q up to {MAX_LOOKUP_VALUES}; lower --correct",
                plan.t(),
                plan.describe()
            )));
        }
        Method::Burst(bursts) if bursts.check.generator.is_some() => return Ok(Locate::Burst),
        Method::Burst(_) => {
            return Err(Error::Options(
                "--burst in hardware shifts the syndrome along the frame, so it needs a generator polynomial, without \
                 extend, puncture or order=parity-first"
                    .into(),
            ));
        }
        Method::Algebraic(_) if closed && plan.t() == 1 => return Ok(Locate::Single),
        Method::Algebraic(key) => key,
    };
    if key.multipliers {
        return Err(Error::Options(
            "a roth-zeh code whose inner codewords differ in weight is in the model only, as each multiple of a word must be tried; \
             ell = q - 1 always has hardware".into(),
        ));
    }
    let interval = frame.spacing() / if budget.side_by_side { 1 } else { frame.depth };
    Ok(Locate::Solver(
        solver::choose(&Demand {
            key,
            choice: solver,
            erasures,
            interval,
            steady: frame.min_beats.is_none(),
            narrow: frame.lanes <= 2 && frame.depth == 1 && frame.min_beats.is_none(),
            deadline: budget.deadline,
        })
        .into(),
    ))
}

fn default_name(code: &Code) -> String {
    let name = match code.spec().preset() {
        Some(preset) => preset.into(),
        None => format!("{}_{}_{}", code.spec().family(), code.n(), code.k()),
    };
    name.replace(['-', '/'], "_")
}

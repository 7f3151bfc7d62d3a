//! What the ports of a core carry, where that is not what the core itself works on.

use cyclotome_model::internal::Layout;
use cyclotome_model::wire::{Order, Packing, Part};

use crate::blocks::unpack;
use crate::codec::architecture::{Architecture, Flow};
use crate::codec::ports::Side;
use crate::options::{Options, Output};

impl Architecture {
    /// Whether adapters lie between the ports and a bare core.
    pub fn is_wrapped(&self) -> bool {
        let wire = &Layout::of(self.code()).wire;
        !self.is_bare
            && (self.options.bus_bytes.is_some() || !wire.is_plain() || wire.message_bits.is_some())
    }

    /// That core, or the design itself if it has no adapters.
    pub fn bare(&self) -> Self {
        if !self.is_wrapped() {
            return self.clone();
        }
        let options = Options {
            bus_bytes: None,
            msb_first: false,
            byte_align: false,
            ..self.options.clone()
        };
        let aborts =
            self.frame.min_beats.is_none() && self.beats() > 1 && self.reframes(Part::Word);
        Self { options, is_bare: true, aborts, ..self.clone() }
    }

    /// Whether frames at line rate may change their mode without the loss of a clock: on the input of
    /// the decoder, or on the output of the encoder.
    pub fn changes_freely(&self, side: Side) -> bool {
        let engines = &self.engines[side as usize];
        let has_room = |design: &Self| {
            let wired = design.sharing.is_some() || !design.is_wrapped();
            side == Side::Decoder
                && wired
                && design.decoder_flow == Flow::Stream
                && !design.lockstep
        };
        engines.len() <= 1 || engines.iter().all(|engine| has_room(&engine.design))
    }

    /// The lanes of `tdata` and the bits of each: bytes, or symbols.
    pub fn port_lanes(&self) -> (usize, usize) {
        self.options
            .bus_bytes
            .map_or((self.frame.lanes, self.frame.bus.symbol_bits), |bytes| (bytes, 8))
    }

    /// How frames become bytes.
    pub fn packing(&self, part: Part) -> Packing {
        let code = self.sharing.as_ref().map_or(self.code(), |sharing| &sharing.members[0].code);
        Layout::of(code).packing(part, self.frame.depth)
    }

    /// What leaves the decoder.
    pub fn decoded_part(&self) -> Part {
        if self.options.output == Output::Codeword { Part::Word } else { Part::Message }
    }

    pub(crate) fn length(&self, part: Part) -> usize {
        if part == Part::Word { self.frame.symbols } else { self.frame.message }
    }

    /// The lanes of the ports that a full frame fills.
    pub fn port_length(&self, part: Part) -> usize {
        self.options
            .bus_bytes
            .map_or(self.length(part), |_| self.packing(part).bytes(self.length(part)))
    }

    /// Its beats there.
    pub fn port_beats(&self, part: Part) -> usize {
        self.port_length(part).div_ceil(self.port_lanes().0)
    }

    /// The clocks of a full frame at line rate.
    pub fn beats(&self) -> usize {
        self.port_beats(Part::Word)
    }

    /// Whether a beat of bytes holds other bits of such frames than a beat of the core does.
    pub fn is_geared(&self, part: Part) -> bool {
        let geared = |bytes| {
            unpack::is_geared(&self.packing(part), bytes, self.frame.lanes, self.length(part))
        };
        self.options.bus_bytes.is_some_and(geared)
    }

    /// Whether a frame must wait for its end, which alone tells its length, before it can be put in order.
    pub fn holds_whole_frames(&self) -> bool {
        self.options.variable_length && Layout::of(self.code()).wire.order != Order::MessageFirst
    }

    /// Whether the adapters of the core that takes these frames must know where each ends.
    pub(crate) fn reframes(&self, input: Part) -> bool {
        let wire = &Layout::of(self.code()).wire;
        let own = match input {
            Part::Message => !wire.systematic,
            Part::Word => wire.message_bits.is_some() && self.options.bus_bytes.is_none(),
        };
        self.beats() > 1 && (own || wire.order != Order::MessageFirst || self.is_geared(Part::Word))
    }
}

//! Frames as beats: the payload ports of a core side by side in one vector.

use askama::Template;
use cyclotome_generator::internal::{Architecture, CorePort, Side, instance};
use cyclotome_model::Symbol;

/// A bit vector, lowest word first.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) struct Bits(pub Vec<u32>);

impl Bits {
    /// The words that the harness uses for a vector. From three on, Verilator keeps them as an array.
    pub fn words(bits: usize) -> usize {
        bits.div_ceil(32).max(3)
    }

    pub fn bit(&self, index: usize) -> bool {
        self.0[index / 32] >> (index % 32) & 1 == 1
    }

    pub fn range(&self, offset: usize, len: usize) -> Vec<bool> {
        (offset..offset + len).map(|index| self.bit(index)).collect()
    }

    /// Sets up to 32 bits.
    pub fn put(&mut self, offset: usize, len: usize, value: u32) {
        let mask = ((1u64 << len) - 1) << (offset % 32);
        let value = u64::from(value) << (offset % 32) & mask;
        for (word, shift) in self.0[offset / 32..].iter_mut().zip([0, 32]) {
            *word = *word & !((mask >> shift) as u32) | (value >> shift) as u32;
        }
    }

    pub fn fill(&mut self, offset: usize, len: usize, value: bool) {
        (0..len)
            .step_by(32)
            .for_each(|at| self.put(offset + at, (len - at).min(32), if value { !0 } else { 0 }));
    }

    /// Hex digits of some bits, highest first.
    pub fn hex(&self, offset: usize, len: usize) -> String {
        cyclotome_rtl_templates::hex_digits(&self.range(offset, len))
    }
}

/// A port within a vector.
#[derive(Clone, Debug)]
pub(crate) struct PortField {
    pub port: &'static str,
    pub offset: usize,
    pub bits: usize,
}

/// The payload ports in one direction.
#[derive(Clone, Debug)]
pub(crate) struct Payload {
    pub fields: Vec<PortField>,
    pub bits: usize,
}

impl Payload {
    fn new(design: &Architecture, side: Side, input: bool) -> Self {
        let control =
            |name: &str| ["clk", "rst", "tvalid", "tready"].iter().any(|end| name.ends_with(end));
        let mut payload = Self { fields: Vec::new(), bits: 0 };
        for port in
            design.ports(side).into_iter().filter(|port| port.input == input && !control(port.name))
        {
            payload.fields.push(PortField {
                port: port.name,
                offset: payload.bits,
                bits: port.bits,
            });
            payload.bits += port.bits;
        }
        payload
    }

    /// The first field with one of these endings.
    pub fn field(&self, endings: &[&str]) -> Option<&PortField> {
        self.fields.iter().find(|field| endings.iter().any(|end| field.port.ends_with(end)))
    }
}

/// One core as a test bench sees it.
#[derive(Clone, Debug)]
pub(crate) struct Wiring {
    pub side: &'static str,
    which: Side,
    pub clocked: bool,
    pub input: Payload,
    pub output: Payload,
    pub lanes: usize,
    symbol_bits: usize,
    msb_first: bool,
}

#[derive(Template)]
#[template(path = "connection.v")]
struct Connection<'a> {
    wiring: &'a Wiring,
    instance: String,
}

impl Wiring {
    pub fn new(design: &Architecture, side: Side) -> Self {
        Self {
            side: side.name(),
            which: side,
            clocked: !design.options.combinational,
            input: Payload::new(design, side, true),
            output: Payload::new(design, side, false),
            lanes: design.port_lanes().0,
            symbol_bits: design.port_lanes().1,
            msb_first: design.options.msb_first,
        }
    }

    /// The beats that fill so many lanes.
    pub fn beats(&self, lanes: &[Symbol]) -> usize {
        lanes.len().div_ceil(self.lanes)
    }

    /// An instance of the core on the signals `SIDE_in` and `SIDE_out`, each with a `_valid` and a
    /// `_ready`. A core without a clock passes the handshake straight through.
    pub fn connect(&self, design: &Architecture, clock: &str) -> String {
        self.around(instance(design, self.which, "    ", |port| self.signal(port, clock)))
    }

    /// The same for an `instance` that is given.
    pub fn around(&self, instance: String) -> String {
        Connection { wiring: self, instance }.to_string()
    }

    /// Which of those signals a port meets.
    pub fn signal(&self, port: &CorePort, clock: &str) -> String {
        let side = self.side;
        let (payload, direction) =
            if port.input { (&self.input, "in") } else { (&self.output, "out") };
        match (port.name, payload.fields.iter().find(|field| field.port == port.name)) {
            (_, Some(field)) => format!("{side}_{direction}[{} +: {}]", field.offset, field.bits),
            ("clk", _) => clock.into(),
            (name, _) => name
                .replace("s_axis_t", &format!("{side}_in_"))
                .replace("m_axis_t", &format!("{side}_out_")),
        }
    }

    /// Writes a symbol into each of the first lanes of a data port.
    pub fn put_symbols(&self, bits: &mut Bits, field: &PortField, symbols: &[Symbol]) {
        self.put_lanes(bits, field, self.symbol_bits, symbols.iter().map(|&symbol| symbol.into()));
    }

    /// Copies the first `lanes` lanes of a data port.
    pub fn copy_lanes(&self, from: &Bits, to: &mut Bits, field: &PortField, lanes: usize) {
        let low = if self.msb_first { (self.lanes - lanes) * self.symbol_bits } else { 0 };
        (field.offset + low..)
            .take(lanes * self.symbol_bits)
            .for_each(|bit| to.put(bit, 1, from.bit(bit).into()));
    }

    /// Writes a value of `width` bits into each of the first lanes of a port.
    pub fn put_lanes(
        &self,
        bits: &mut Bits,
        field: &PortField,
        width: usize,
        values: impl Iterator<Item = u32>,
    ) {
        let lanes = self.lanes.min(field.bits / width);
        for (lane, value) in values.enumerate() {
            bits.put(
                field.offset + width * if self.msb_first { lanes - 1 - lane } else { lane },
                width,
                value,
            );
        }
    }
}

//! The self-test that joins the encoder to the decoder.

use askama::Template;
use cyclotome_model::internal::Layout;
use cyclotome_model::wire::Part;

use super::instance::instance;
use super::manifest::Manifest;
use crate::codec::architecture::Architecture;
use crate::codec::ports::{CorePort, Side};
use crate::hdl::verilog_file;
use crate::options::Output;

#[derive(Template)]
#[template(path = "loopback.v")]
struct Loopback<'a> {
    name: &'a str,
    clocked: bool,
    msb_first: bool,
    /// Whether the decoder gives errors in place of the message.
    errors: bool,
    /// The lanes of a frame's output that can be held against what went in.
    compared: usize,
    /// With bytes: the bit that is flipped, and the bytes from one flip to that in the next symbol.
    flip: Option<u8>,
    stride: usize,
    lanes: usize,
    n: usize,
    k: usize,
    t: usize,
    symbol_bits: usize,
    /// The low bits of a symbol that can take any value within the field.
    random_bits: usize,
    data_bits: usize,
    user_bits: usize,
    message_bits: usize,
    message_lanes: usize,
    decoded_bits: usize,
    decoded_lanes: usize,
    /// The outputs that nothing reads.
    spares: Vec<(String, usize)>,
    encoder: String,
    decoder: String,
}

#[derive(Template)]
#[template(path = "loopback_bench.v")]
struct LoopbackBench<'a> {
    name: &'a str,
    frames: usize,
    clocks: usize,
}

pub(super) fn files(
    design: &Architecture,
    manifest: &Manifest,
    command: &str,
) -> [(String, String); 2] {
    let (name, frame, mut spares) = (&design.name, &design.frame, Vec::new());
    let [encoder, decoder] = Side::BOTH.map(|side| {
        instance(design, side, "    ", |port| {
            signal(side, port, design).unwrap_or_else(|| {
                spares.push((format!("unused_{}_{}", side.name(), port.name), port.bits));
                spares[spares.len() - 1].0.clone()
            })
        })
    });
    // Without a clock, each port is just as wide as its symbols.
    let clocked = !design.options.combinational;
    let ((lanes, bits), wire) = (design.port_lanes(), &Layout::of(design.code()).wire);
    let port = |symbols: usize| {
        if clocked { (design.data_bits(), lanes) } else { (symbols * bits, symbols) }
    };
    let ((message_bits, message_lanes), (decoded_bits, decoded_lanes)) =
        (port(frame.message), port(frame.output));
    let ([n, k], q) =
        ([Part::Word, Part::Message].map(|part| design.port_length(part)), design.code().q());
    let flip = design.options.bus_bytes.map(|_| wire.bit_order.places[0]);
    let stride = flip.map_or(1, |_| frame.bus.symbol_bits.div_ceil(8));
    let t = design.model.t().min((n - 1) / stride);
    let loopback = Loopback {
        name,
        clocked,
        msb_first: design.options.msb_first,
        errors: design.options.output == Output::Errors,
        compared: match design.options.output {
            Output::Errors if design.is_wrapped() => 0,
            Output::Codeword if !wire.is_plain() => 0,
            Output::Message | Output::Codeword | Output::Errors => {
                flip.map_or(k, |_| design.packing(Part::Message).bits(frame.message) / 8)
            }
        },
        flip,
        stride,
        lanes,
        n,
        k,
        t,
        symbol_bits: bits,
        random_bits: match flip {
            Some(_) => 8 * usize::from(q.is_power_of_two()),
            None => wire.message_bits.unwrap_or(q.ilog2() as usize),
        },
        data_bits: design.data_bits(),
        user_bits: design.user_bits(),
        message_bits,
        message_lanes,
        decoded_bits,
        decoded_lanes,
        spares,
        encoder,
        decoder,
    };
    let frames = (t + 2).min(2 + 20_000 / design.beats());
    let bench = LoopbackBench {
        name,
        frames,
        clocks: manifest.encoder.latency + manifest.decoder.latency + (frames + 1) * design.beats(),
    };
    [("loopback", loopback.to_string()), ("loopback_bench", bench.to_string())]
        .map(|(suffix, text)| (format!("bench/{name}_{suffix}.v"), verilog_file(command, &text)))
}

fn signal(side: Side, port: &CorePort, design: &Architecture) -> Option<String> {
    Some(match (side, port.name) {
        (_, "clk" | "rst") => port.name.into(),
        (_, "s_axis_tkeep") => format!("~{}'d0", port.bits),
        (_, "s_axis_tuser" | "s_axis_tlast" | "s_axis_mode" | "s_axis_tid") => {
            format!("{}'d0", port.bits)
        }
        (Side::Encoder, "s_axis_tvalid") | (Side::Decoder, "m_axis_tready") => "1'b1".into(),
        (Side::Encoder, "s_axis_tdata" | "data_in") => "message".into(),
        (Side::Encoder, "s_axis_tready") => "message_ready".into(),
        (Side::Encoder, "m_axis_tdata" | "data_out") => "coded".into(),
        (Side::Encoder, "m_axis_tvalid") | (Side::Decoder, "s_axis_tvalid") => "coded_valid".into(),
        (Side::Encoder, "m_axis_tready") | (Side::Decoder, "s_axis_tready") => "coded_ready".into(),
        (Side::Encoder, "m_axis_tlast") => "coded_last".into(),
        (Side::Decoder, "s_axis_tdata" | "data_in") => "received".into(),
        (Side::Decoder, "m_axis_tdata" | "data_out") => "decoded".into(),
        (Side::Decoder, "m_axis_tvalid") => "decoded_valid".into(),
        (Side::Decoder, "m_axis_tlast") => "decoded_last".into(),
        (Side::Decoder, "m_axis_tuser") => "verdict".into(),
        (Side::Decoder, "failed") => "verdict[0]".into(),
        (Side::Decoder, "corrected") => format!("verdict[{}:1]", design.count_bits()),
        _ => return None,
    })
}

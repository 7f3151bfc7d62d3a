//! What `search` prints for a link.

use anyhow::Result;
use cyclotome::{LinkNeed, Proposal};
use cyclotome_generator::internal::units::{rate_text, time_text};
use serde_json::json;

use crate::cli::terminal::{self, say};

pub fn json(need: &LinkNeed, proposals: &[Proposal]) -> Result<()> {
    let entry = |it: &Proposal| {
        json!({
            "code": it.code.to_string(), "q": it.code.q(), "n": it.code.n(), "k": it.code.k(), "t": it.t,
            "check_bits": (it.code.n() - it.code.k()) * it.code.symbol_bits(),
            "overhead": it.overhead(),
            "estimated_luts": it.decoder_luts,
            "estimated_encoder_luts": it.encoder_luts,
            "output_ber": it.link().output_ber(need.raw_ber),
            "net_coding_gain_db": it.link().net_coding_gain_db(need.target_ber),
            "lanes": it.options.lanes,
            "clock_mhz": it.options.clock_mhz,
            "payload_mbps": it.payload_rate / 1e6,
            "line_mbps": it.line_rate / 1e6,
            "latency_ns": it.latency * 1e9,
            "generate": it.arguments(),
        })
    };
    Ok(terminal::json(
        &json!({ "codes": Vec::from_iter(proposals.iter().map(entry)), "check_bits_saved": null }),
    )?)
}

pub fn print(need: &LinkNeed, proposals: &[Proposal]) -> Result<()> {
    say!(
        "Each of these brings a bit error rate of {:e} down to {:e} or less.",
        need.raw_ber,
        need.target_ber
    );
    if proposals.len() > 1 {
        say!(
            "The first is the smallest. The later ones send fewer check bits, so the line can be slower."
        );
    }
    say!("");
    let head = [
        "",
        "LUTs",
        "overhead",
        "payload",
        "line rate",
        "latency",
        "bits a clock",
        "clock",
        "bits a message",
    ]
    .map(String::from);
    let row = |(it, number): (&Proposal, usize)| {
        [
            format!("{number}."),
            format!("~{}", (it.encoder_luts + it.decoder_luts).next_multiple_of(50)),
            format!("{:.1}%", 100.0 * it.overhead()),
            rate_text(it.payload_rate),
            rate_text(it.line_rate),
            time_text(it.latency),
            (it.options.lanes * it.code.symbol_bits()).to_string(),
            format!("{} MHz", it.options.clock_mhz.unwrap_or_default()),
            (it.code.k() * it.code.symbol_bits()).to_string(),
        ]
    };
    terminal::table([head].into_iter().chain(proposals.iter().zip(1..).map(row)))?;
    say!("\nTo build one of them:");
    for (it, number) in proposals.iter().zip(1..) {
        say!("{number}.  cyclotome generate {} -o fec", it.arguments().join(" "));
    }
    say!(
        "\nLUTs and latency are those of the encoder and the decoder together. Sizes and clocks are estimates for a Lattice ECP5,\n\
         and `cyclotome synth fec` measures them. Errors are taken to strike at random; if they come in bursts, give --symbol-bits."
    );
    Ok(())
}

//! The codes that standards use, by name.

/// A named code. It is the block code alone, without a standard's framing.
#[derive(Clone, Copy, Debug, serde::Serialize)]
#[non_exhaustive]
pub struct Preset {
    /// What to write as CODE.
    pub name: &'static str,
    /// The CODE string that it stands for.
    pub code: &'static str,
    /// Where it is used, and what the standard adds around it.
    pub note: &'static str,
}

/// Every preset.
///
/// ```
/// # use cyclotome_model::input::presets::all as presets;
/// assert!(presets().iter().any(|preset| preset.name == "dvb"));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub fn all() -> &'static [Preset] {
    PRESETS
}

const fn preset(name: &'static str, code: &'static str, note: &'static str) -> Preset {
    Preset { name, code, note }
}

// The mask is the complement of the parity of an all-ones page, as in Linux's NAND layer.
const NAND: &str = "Linux NAND, one sector with its bytes MSB first, without the layout of the page; an erased page is a codeword";
const DVB_S2: &str = "DVB-S2 outer code, without the scrambler or the LDPC code";

#[rustfmt::skip]
const PRESETS: &[Preset] = &[
    preset("dvb", "rs:n=204,k=188,poly=0x11d,first=0", "DVB-T and DVB-S outer code, without the sync bytes' inversion, the scrambler, the interleaver or the inner code"),
    preset("g709", "rs:n=255,k=239,poly=0x11d,first=0", "ITU-T G.709, without frame alignment or the scrambler; add --interleave 16 for a row of the frame"),
    preset("ccsds-223", "rs:n=255,k=223,poly=0x187,first=112,step=11,basis=ccsds", "CCSDS telemetry, E = 16, without the sync marker, the randomiser or the inner code; add --interleave for its depth"),
    preset("ccsds-239", "rs:n=255,k=239,poly=0x187,first=120,step=11,basis=ccsds", "CCSDS telemetry, E = 8, without the sync marker, the randomiser or the inner code; add --interleave for its depth"),
    preset("ccsds-tc", "cyclic:n=63,generator=0xc5,parity_xor=0x7f", "CCSDS telecommand, without the filler bit, the randomiser, or the start and tail sequences"),
    preset("kr4", "rs:n=528,k=514,poly=0x409,first=0", "IEEE 802.3 RS-FEC, without transcoding or markers; Ethernet sends bit 0 of each symbol first, so add bit_order=lsb for bytes"),
    preset("kp4", "rs:n=544,k=514,poly=0x409,first=0", "IEEE 802.3 RS-FEC, without transcoding or markers; Ethernet sends bit 0 of each symbol first, so add bit_order=lsb for bytes"),
    preset("uat-basic", "rs:n=30,k=18,poly=0x187,first=120", "UAT (ADS-B at 978 MHz), the basic message, without its sync word"),
    preset("uat-long", "rs:n=48,k=34,poly=0x187,first=120", "UAT (ADS-B at 978 MHz), the long message, without its sync word"),
    preset("dmr-lc", "rs:n=12,k=9,poly=0x11d", "DMR link control, without the block code around it; add parity_xor=0x969696 for a voice header, or 0x999999 for a terminator"),
    preset("atsc", "rs:n=207,k=187,poly=0x11d,first=0", "ATSC outer code, without the randomiser, the interleaver or the trellis code"),
    preset("dab-plus", "rs:n=120,k=110,poly=0x11d,first=0", "DAB+, one row of the superframe, without its interleaving"),
    preset("nand-512-t4", "bch:k=4096,t=4,poly=0x201b,parity_xor=0x2813cc3996ac7", NAND),
    preset("nand-512-t8", "bch:k=4096,t=8,poly=0x201b,parity_xor=0xef512e09ed939ac29779e524b5", NAND),
    preset("nand-512-t16", "bch:k=4096,t=16,poly=0x201b,parity_xor=0x9ad7ef918880fbf7063a5c9f4924d07502e359e0e4bc1e20702e", NAND),
    preset("dvb-s2-normal-1/4", "bch:n=16200,t=12,poly=0x1002d", DVB_S2),
    preset("dvb-s2-normal-1/3", "bch:n=21600,t=12,poly=0x1002d", DVB_S2),
    preset("dvb-s2-normal-2/5", "bch:n=25920,t=12,poly=0x1002d", DVB_S2),
    preset("dvb-s2-normal-1/2", "bch:n=32400,t=12,poly=0x1002d", DVB_S2),
    preset("dvb-s2-normal-3/5", "bch:n=38880,t=12,poly=0x1002d", DVB_S2),
    preset("dvb-s2-normal-2/3", "bch:n=43200,t=10,poly=0x1002d", DVB_S2),
    preset("dvb-s2-normal-3/4", "bch:n=48600,t=12,poly=0x1002d", DVB_S2),
    preset("dvb-s2-normal-4/5", "bch:n=51840,t=12,poly=0x1002d", DVB_S2),
    preset("dvb-s2-normal-5/6", "bch:n=54000,t=10,poly=0x1002d", DVB_S2),
    preset("dvb-s2-normal-8/9", "bch:n=57600,t=8,poly=0x1002d", DVB_S2),
    preset("dvb-s2-normal-9/10", "bch:n=58320,t=8,poly=0x1002d", DVB_S2),
    preset("dvb-s2-short-1/4", "bch:n=3240,t=12,poly=0x402b", DVB_S2),
    preset("dvb-s2-short-1/3", "bch:n=5400,t=12,poly=0x402b", DVB_S2),
    preset("dvb-s2-short-2/5", "bch:n=6480,t=12,poly=0x402b", DVB_S2),
    preset("dvb-s2-short-1/2", "bch:n=7200,t=12,poly=0x402b", DVB_S2),
    preset("dvb-s2-short-3/5", "bch:n=9720,t=12,poly=0x402b", DVB_S2),
    preset("dvb-s2-short-2/3", "bch:n=10800,t=12,poly=0x402b", DVB_S2),
    preset("dvb-s2-short-3/4", "bch:n=11880,t=12,poly=0x402b", DVB_S2),
    preset("dvb-s2-short-4/5", "bch:n=12600,t=12,poly=0x402b", DVB_S2),
    preset("dvb-s2-short-5/6", "bch:n=13320,t=12,poly=0x402b", DVB_S2),
    preset("dvb-s2-short-8/9", "bch:n=14400,t=12,poly=0x402b", DVB_S2),
    preset("pocsag", "bch:n=31,t=2,poly=0x25,extend=1", "POCSAG paging, one 32-bit word, without the preamble or the batches"),
    preset("h261", "bch:n=511,t=2,poly=0x211", "ITU-T H.261, without the framing bit"),
    preset("sarsat-1", "bch:n=82,t=3,poly=0x89", "Cospas-Sarsat, first protected field, without the sync bits"),
    preset("sarsat-2", "bch:n=38,t=2,poly=0x43", "Cospas-Sarsat, second protected field, without the rest of the message"),
    preset("golay", "cyclic:n=23,generator=0xc75", "The binary Golay code"),
    preset("hdmi-header", "polynomial:n=32,generator=0x1c1,bit_order=lsb", "HDMI data island, the packet header, without TERC4 coding"),
    preset("hdmi-subpacket", "polynomial:n=64,generator=0x1c1,bit_order=lsb", "HDMI data island, one subpacket, without TERC4 coding"),
    preset("mode-s", "polynomial:n=112,generator=0x1fff409", "Mode S and ADS-B, a long frame without an address on its parity"),
    preset("rds", "polynomial:n=26,generator=0x5b9", "RDS, one block, without the search for its start; add --burst 5, and parity_xor=0xfc, 0x198, 0x168 or 0x1b4 for A, B, C or D"),
    preset("firecode", "polynomial:n=2112,generator=0x100a00805", "IEEE 802.3 clause 74, without its scrambler; add --burst 11"),
    preset("hsiao-39-32", "hsiao:k=32", "Memory: corrects one bit, detects two, with the fewest XORs"),
    preset("hsiao-72-64", "hsiao:k=64", "Memory: corrects one bit, detects two, with the fewest XORs"),
    preset("secded-39-32", "bch:k=32,t=1,extend=1", "Memory: corrects one bit, detects two"),
    preset("secded-72-64", "bch:k=64,t=1,extend=1", "Memory: corrects one bit, detects two"),
    preset("dected-79-64", "bch:k=64,t=2,extend=1", "Memory: corrects two bits, detects three"),
    preset("chipkill-144-128", "yekhanin-dumer:q=16,m=2,d=4,shorten=220", "Memory: corrects one nibble, detects two"),
];

/// The names that stand for every preset that starts with them, as the modes of one core.
pub const GROUPS: [&str; 4] = ["dvb-s2-normal", "dvb-s2-short", "dvb-s2", "nand-512"];

/// The presets of a group, in their order.
pub(super) fn group(name: &str) -> Option<impl Iterator<Item = &'static Preset>> {
    let name = GROUPS.into_iter().find(|&group| group == name)?;
    Some(PRESETS.iter().filter(move |preset| preset.name.starts_with(name)))
}

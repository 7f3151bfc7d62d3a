//! FPGA targets and timing constraints. This crate is internal to `cyclotome`.

use askama::Template;

/// A device family, and how the open tools are run for it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Target {
    pub name: &'static str,
    /// The device that the figures are for.
    pub device: &'static str,
    /// Yosys's synthesis command, without `-top`.
    pub synthesis: &'static str,
    /// The place-and-route tool and its arguments, if there is an open one.
    pub nextpnr: Option<(&'static str, &'static [&'static str])>,
    /// The pins that ports are put on, the clock's first, if the placer cannot choose them.
    pub pins: &'static str,
    /// How the names of Yosys's cells begin: those that take LUTs, with how many; flip-flops; block RAMs.
    pub luts: &'static [(&'static str, usize)],
    pub flip_flops: &'static [&'static str],
    pub rams: &'static [&'static str],
}

impl Target {
    /// The constraints that put each bit of these ports on a pin; `None` if they are too many.
    pub fn place(&self, ports: impl Iterator<Item = (&'static str, usize)>) -> Option<String> {
        let (mut pins, mut text) = (self.pins.split_whitespace(), String::new());
        let clock = pins.next()?;
        for (name, bits) in ports {
            for bit in 0..bits {
                let index = if bits > 1 { format!("[{bit}]") } else { String::new() };
                text += &format!(
                    "IO_LOC \"{name}{index}\" {};\n",
                    if name == "clk" { clock } else { pins.next()? }
                );
            }
        }
        Some(text)
    }

    pub fn named(name: &str) -> Option<&'static Self> {
        TARGETS.iter().find(|target| target.name.eq_ignore_ascii_case(name))
    }
}

pub const TARGETS: [Target; 4] = [
    Target {
        name: "ecp5",
        device: "LFE5U-85F, speed 8",
        synthesis: "synth_ecp5",
        nextpnr: Some((
            "nextpnr-ecp5",
            &["--85k", "--package", "CABGA381", "--speed", "8", "--out-of-context"],
        )),
        pins: "",
        luts: &[("LUT4", 1), ("CCU2C", 2), ("TRELLIS_DPR16X4", 4)],
        flip_flops: &["TRELLIS_FF"],
        rams: &["DP16KD", "PDPW16KD"],
    },
    Target {
        name: "ice40",
        device: "iCE40HX8K",
        synthesis: "synth_ice40",
        nextpnr: Some((
            "nextpnr-ice40",
            &["--hx8k", "--package", "ct256", "--pcf-allow-unconstrained"],
        )),
        pins: "",
        luts: &[("SB_LUT4", 1)],
        flip_flops: &["SB_DFF"],
        rams: &["SB_RAM40"],
    },
    Target {
        name: "gowin",
        device: "GW2A-18C, speed 8",
        synthesis: "synth_gowin -family gw2a",
        nextpnr: Some((
            "nextpnr-gowin",
            &[
                "--device",
                "GW2A-LV18PG256C8/I7",
                "--vopt",
                "family=GW2A-18C",
                "--vopt",
                "cst=pins.cst",
            ],
        )),
        pins: include_str!("../boards/gw2a_pg256.pins"),
        luts: &[("LUT", 1), ("ALU", 1), ("RAM16", 4)],
        flip_flops: &["DFF"],
        rams: &["DP", "SP", "SDP", "pROM"],
    },
    Target {
        name: "xc7",
        device: "Xilinx 7 series",
        synthesis: "synth_xilinx -flatten -noiopad -noclkbuf",
        nextpnr: None,
        pins: "",
        luts: &[
            ("LUT", 1),
            ("INV", 1),
            ("SRL", 1),
            ("RAM32M", 4),
            ("RAM64M", 4),
            ("RAM32X", 2),
            ("RAM64X", 2),
            ("RAM128", 4),
            ("RAM256", 4),
        ],
        flip_flops: &["FD"],
        rams: &["RAMB"],
    },
];

#[derive(Template)]
#[template(path = "clock.sdc")]
struct Sdc {
    mhz: f64,
    period: String,
}

#[derive(Template)]
#[template(path = "clock.lpf")]
struct Lpf {
    mhz: f64,
}

/// The file extension and text of each constraint file for a clock rate. XDC is a dialect of SDC.
pub fn clock(mhz: f64) -> [(&'static str, String); 3] {
    let sdc = format!("{}\n", Sdc { mhz, period: format!("{:.3}", 1000.0 / mhz) });
    [("sdc", sdc.clone()), ("xdc", sdc), ("lpf", format!("{}\n", Lpf { mhz }))]
}

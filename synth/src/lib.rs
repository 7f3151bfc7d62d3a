//! Area and clock rate from Yosys and nextpnr.
//!
//! The items at the root are re-exported by the `cyclotome` crate and are stable.

#![warn(missing_docs)]

mod netlist;
mod placement;
mod tool;

use std::collections::BTreeMap;

use cyclotome_constraints::{TARGETS, Target};
use cyclotome_generator::Core;
use cyclotome_generator::internal::{Side, architecture};
use cyclotome_tools::{Error, Result, Scratch, Tool, run};
use rayon::prelude::*;
use serde::Serialize;

pub use netlist::Area;
pub use placement::CriticalPath;

use crate::tool::{PATIENCE, json};

/// The most seeds of place and route.
const MAX_SEEDS: usize = 99;

/// The settings of a measurement with Yosys and nextpnr.
///
/// ```
/// # use cyclotome_generator::{Core, Options};
/// # if cyclotome_tools::Tool::YOSYS.find_or_skip().is_none() { return Ok(()); }
/// let core = Core::new(&"bch:n=7,t=1".parse()?, &Options::default())?;
/// let mut synthesis = cyclotome_synth::Synthesis::default();
/// synthesis.seeds = 0;
/// assert!(synthesis.encoder(&core)?.area.luts < 100);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Synthesis {
    /// The device family: `ecp5`, `ice40`, `gowin`, or `xc7`, which gives Yosys's area alone.
    pub target: String,
    /// Place and route with the seeds 1 to this, at most 99. With 0 the area is Yosys's alone.
    pub seeds: usize,
}

impl Default for Synthesis {
    fn default() -> Self {
        Self { target: "ecp5".into(), seeds: 1 }
    }
}

impl Synthesis {
    /// Measures the encoder.
    pub fn encoder(&self, core: &Core) -> Result<Figures> {
        measure(core, Side::Encoder, self.checked()?, self.seeds)
    }

    /// Measures the decoder.
    pub fn decoder(&self, core: &Core) -> Result<Figures> {
        measure(core, Side::Decoder, self.checked()?, self.seeds)
    }

    fn checked(&self) -> Result<&'static Target> {
        if self.seeds > MAX_SEEDS {
            return Err(Error::Failed(format!(
                "--seeds {}: expected 0 to {MAX_SEEDS}",
                self.seeds
            )));
        }
        Target::named(&self.target).ok_or_else(|| {
            let names = TARGETS.map(|target| target.name).join(", ");
            Error::Failed(format!("{:?} is not a target; there are {names}", self.target))
        })
    }
}

/// The figures of an encoder or a decoder.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct Figures {
    /// The module that was measured.
    pub top: String,
    /// Its size. The LUTs are nextpnr's if it was placed.
    #[serde(flatten)]
    pub area: Area,
    /// The larger of the LUTs and the flip-flops, which come in pairs.
    pub cells: usize,
    /// The median over the seeds. `None` without place and route, or without a clock.
    pub mhz: Option<f64>,
    /// The clock rate of each seed.
    pub mhz_by_seed: Vec<f64>,
    /// Coded megabits a second.
    pub mbps: Option<f64>,
    /// The figure of merit.
    pub mbps_per_cell: Option<f64>,
    /// The same without regard to flip-flops.
    pub mbps_per_lut: Option<f64>,
    /// As in the manifest.
    pub cycles_per_frame: usize,
    /// As in the manifest.
    pub latency: usize,
    /// Yosys's cells by stage. Logic that was merged across stages counts for the one it feeds.
    pub stages: BTreeMap<String, Area>,
    /// That of the median seed.
    pub critical_path: Option<CriticalPath>,
}

fn measure(core: &Core, side: Side, target: &Target, seeds: usize) -> Result<Figures> {
    let (design, unit) = (architecture(core), core.manifest().unit(side));
    if let Some(tuned) = design.options.target.filter(|tuned| tuned.to_string() != target.name) {
        return Err(Error::Failed(format!(
            "these cores are tuned for the {tuned} and use its primitives, so they cannot be measured on the {}; generate them without --target",
            target.name
        )));
    }
    let placer = match target.nextpnr.filter(|_| seeds > 0) {
        Some((name, arguments)) => Some((
            Tool::ALL
                .iter()
                .find(|tool| tool.name == name)
                .expect("every placer is a tool")
                .find()?,
            arguments,
        )),
        None => None,
    };
    let files = || core.files().filter(|(path, _)| unit.files.iter().any(|file| file == path));
    let scratch = Scratch::with(files())?;
    if placer.is_some() && !target.pins.is_empty() {
        let pins = target.place(design.ports(side).iter().map(|port| (port.name, port.bits)));
        let refusal = format!(
            "the {} has more ports than the {} has pins; --seeds 0 gives its area",
            side.name(),
            target.device
        );
        scratch.write("pins.cst", &pins.ok_or(Error::Failed(refusal))?)?;
    }
    let script = format!(
        "read_verilog {}; {} -top {}; write_json top.json",
        unit.files.join(" "),
        target.synthesis,
        unit.top
    );
    // Yosys only warns when it drops one of two drivers, and the figures would be those of another circuit.
    let arguments = ["-q", "-l", "yosys.log", "-e", "Driver-driver conflict", "-p", &script];
    let mut yosys = Tool::YOSYS.find()?.command();
    let finished = run(yosys.current_dir(scratch.path()).args(arguments), &[], PATIENCE)?;
    if !finished.status.success() {
        // The pinned Yosys prints nothing once ABC has run, but goes on with its log.
        let mut said = finished.text();
        if said.is_empty() {
            said = scratch.read("yosys.log").unwrap_or_default();
        }
        return Err(finished.failure(&said));
    }
    let stages = netlist::stages(
        &json(&scratch, "top.json")?["modules"][&unit.top],
        &unit.top,
        files(),
        target,
    );

    let place = |seed: usize| {
        placer.as_ref().map(|(tool, arguments)| {
            placement::run(tool, arguments, &scratch, seed, design.options.clock_mhz)
        })
    };
    let mut placements =
        (1..=seeds).into_par_iter().filter_map(place).collect::<Result<Vec<_>>>()?;
    let mhz_by_seed = placements.iter().filter_map(|placement| placement.mhz).collect();
    placements.sort_by(|a, b| a.mhz.unwrap_or(0.0).total_cmp(&b.mhz.unwrap_or(0.0)));
    let median = placements.get(placements.len().saturating_sub(1) / 2);

    let mut area = Area::total(stages.values());
    area.luts = median.and_then(|placement| placement.luts).unwrap_or(area.luts);
    let mhz = median.and_then(|placement| placement.mhz);
    let mbps = mhz.map(|mhz| {
        mhz * (design.frame.symbols * design.frame.bus.symbol_bits) as f64
            / unit.cycles_per_frame as f64
    });
    let cells = area.luts.max(area.flip_flops);
    Ok(Figures {
        top: unit.top.clone(),
        area,
        mhz,
        mhz_by_seed,
        mbps,
        cells,
        mbps_per_cell: mbps.map(|mbps| mbps / cells as f64),
        mbps_per_lut: mbps.map(|mbps| mbps / area.luts as f64),
        cycles_per_frame: unit.cycles_per_frame,
        latency: unit.latency,
        stages,
        critical_path: median.and_then(|placement| placement.critical_path.clone()),
    })
}

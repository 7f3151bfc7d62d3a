use anyhow::{Context, Result};
use cyclotome::{Area, Figures, Synthesis};
use cyclotome_constraints::{TARGETS, Target};
use cyclotome_generator::internal::Side;

use crate::cli::arguments::Hardware;
use crate::cli::terminal::{self, Progress, say};

/// Measure area and clock rate with Yosys and nextpnr
#[derive(clap::Args)]
#[command(after_help = "Examples:
  cyclotome synth dvb --target ecp5
  cyclotome synth kr4 --lanes 16 --cut-through --only decoder --seeds 3 --json")]
// Here `--target` names the device that is measured on, so the option of `generate` needs another name.
#[command(mut_arg("target", |tuning| tuning.long("tune")))]
pub struct Synth {
    /// A CODE, or a generated folder
    #[arg(value_name = "CODE|DIR")]
    code: String,
    /// The device family; xc7 gives Yosys's area alone
    #[arg(id = "device", long = "target", value_name = "TARGET", default_value = "ecp5", ignore_case = true, value_parser = TARGETS.map(|target| target.name))]
    target: String,
    /// Place and route with the seeds 1 to N and report the median; 0 gives Yosys's area alone
    #[arg(long, value_name = "N", default_value_t = 1, value_parser = clap::value_parser!(u8).range(..=99))]
    seeds: u8,
    /// Measure one core and not both
    #[arg(long, value_parser = Side::BOTH.map(Side::name))]
    only: Option<String>,
    /// Print the figures as JSON
    #[arg(long)]
    json: bool,
    #[command(flatten)]
    hardware: Hardware,
}

impl Synth {
    pub fn run(self) -> Result<bool> {
        let (core, origin) = self.hardware.cores(&self.code)?;
        let target = Target::named(&self.target).context("unknown target")?;
        let mut synthesis = Synthesis::default();
        (synthesis.target, synthesis.seeds) = (self.target, self.seeds.into());
        let sides: Vec<Side> = Side::BOTH
            .into_iter()
            .filter(|side| self.only.as_ref().is_none_or(|only| only == side.name()))
            .collect();
        let progress = Progress::new(sides.len(), "cores");
        let measured = sides.iter().map(|&side| {
            let figures = match side {
                Side::Encoder => synthesis.encoder(&core)?,
                Side::Decoder => synthesis.decoder(&core)?,
            };
            progress.advance(1);
            Ok((side, figures))
        });
        let measured = measured.collect::<Result<Vec<_>>>()?;
        drop(progress);

        let placed = target.nextpnr.is_some() && self.seeds > 0;
        let note = if placed {
            "after place and route"
        } else {
            "area from Yosys alone: no place and route, so no clock rate"
        };
        if self.json {
            let mut report = serde_json::json!({ "code": core.manifest().code.name, "target": target.name, "device": target.device, "placed": placed, "note": note, "checked": origin.json() });
            measured
                .iter()
                .for_each(|(side, figures)| report[side.name()] = serde_json::json!(figures));
            terminal::json(&report)?;
        } else {
            say!("{} on {} ({}), {note}", core.manifest().code.name, target.name, target.device);
            say!("Measured: {origin}");
            measured.iter().try_for_each(|(_, figures)| print(figures))?;
        }
        Ok(true)
    }
}

fn print(figures: &Figures) -> Result<()> {
    let row = |name: String, area: &Area| {
        [name, area.luts.to_string(), area.flip_flops.to_string(), area.rams.to_string()]
    };
    let head = [String::new(), "LUTs".into(), "flip-flops".into(), "block RAMs".into()];
    let stages = figures.stages.iter().map(|(stage, area)| row(format!("  {stage}"), area));
    say!("");
    terminal::table([head, row(figures.top.clone(), &figures.area)].into_iter().chain(stages))?;
    if let (Some(mhz), Some(mbps), Some(merit)) = (figures.mhz, figures.mbps, figures.mbps_per_cell)
    {
        say!(
            "{mhz:.1} MHz, which carries {mbps:.0} Mb/s on the line; {merit:.3} Mb/s per cell ({} cells: the larger of LUTs and flip-flops), latency {} clocks",
            figures.cells,
            figures.latency
        );
    }
    if let Some(path) = &figures.critical_path {
        say!(
            "critical path: {} -> {} ({:.2} ns logic, {:.2} ns routing, {} nets)",
            path.from,
            path.to,
            path.logic_ns,
            path.routing_ns,
            path.nets.len()
        );
    }
    Ok(())
}

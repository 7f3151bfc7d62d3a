use std::path::PathBuf;

use anyhow::Result;
use cyclotome::{Analysis, Benches};
use cyclotome_generator::internal::{Side, Summary, architecture};
use cyclotome_model::internal::counted;

use crate::cli::arguments::AllFlags;
use crate::cli::terminal::{note, say};

/// Write the Verilog, constraints, datasheet and manifest of an encoder and a decoder
#[derive(clap::Args)]
#[command(after_help = "Examples:
  cyclotome generate dvb -o dvb_cores
  cyclotome generate kr4 --line-rate 25.78125G --clock-mhz 162 --max-latency 1us -o fec
  cyclotome generate secded-72-64 --combinational -o ecc")]
pub struct Generate {
    /// A preset, a .toml file or family:key=value,...
    code: String,
    /// The folder to write
    #[arg(short = 'o', long = "out", value_name = "DIR")]
    folder: PathBuf,
    /// Add a self-checking Verilog bench with vectors from the model
    #[arg(long)]
    testbench: bool,
    /// Add a cocotb bench with vectors from the model
    #[arg(long)]
    cocotb: bool,
    #[command(flatten)]
    flags: AllFlags,
}

impl Generate {
    pub fn run(self) -> Result<bool> {
        let mut benches = Benches::default();
        (benches.testbench, benches.cocotb) = (self.testbench, self.cocotb);
        let core = self.flags.build(&self.code, |code, options| benches.generate(code, options))?;
        for copy in cyclotome_tools::uninterrupted(|| core.write(&self.folder))? {
            note!("note: a generated file had been edited, and is kept as {}", copy.display());
        }

        let design = architecture(&core);
        let summary = Summary(design);
        let code = design.code();
        say!("{code}: n={} k={} t={}", code.n(), code.k(), design.model.t());
        say!("  {} {}", summary.code(), summary.corrected());
        // The search for bounds is only worth its time if a limit stopped the decoder.
        let analysis = design.plan().limit.as_ref().map(|_| Analysis::new(&design.model));
        if let Some(shortfall) = analysis.as_ref().and_then(Analysis::shortfall) {
            say!("  {shortfall}");
        }
        if !design.options.combinational {
            let ([payload, line], (lanes, _)) = (summary.rates(), design.port_lanes());
            let width = counted(lanes, design.options.bus_bytes.map_or(summary.unit(), |_| "byte"));
            say!(
                "  With {width} a clock at {} MHz, the payload is {payload} on a line of {line}.",
                design.mhz()
            );
        }
        for side in Side::BOTH {
            let unit = core.manifest().unit(side);
            let timing = format!(
                ", {} a frame, latency {}",
                counted(unit.cycles_per_frame, "clock"),
                summary.time(&unit.latency)
            );
            say!(
                "  {}: about {} LUTs{}",
                unit.top,
                summary.luts(side),
                if design.options.combinational { "" } else { &timing }
            );
        }
        for (number, mode) in core.manifest().modes.iter().enumerate() {
            let (name, timing) = (&mode.code.name, mode.decoder);
            say!(
                "  mode {number}: {name}, {} clocks a frame, decoder latency {}",
                timing.cycles_per_frame,
                timing.latency
            );
        }
        if let Some(shortest) = design.shortest_gapless() {
            say!("  frames of {shortest} symbols or more run without gaps");
        }
        for caveat in summary.spare_lanes().into_iter().chain(design.caveats()) {
            say!("  note: {caveat}");
        }
        say!("Written to {}; start with its datasheet.md.", self.folder.display());
        Ok(true)
    }
}

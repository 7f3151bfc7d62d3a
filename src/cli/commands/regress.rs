use std::path::PathBuf;

use anyhow::Result;
use cyclotome::{CaseResult, Regression, Suite};
use cyclotome_tools::Tool;

use crate::cli::terminal::{Progress, say, write_file};

/// Run the cosimulations of a suite on all cores of the machine
#[derive(clap::Args)]
#[command(after_help = "Examples:
  cyclotome regress suite.toml --junit results.xml --json results.json
  cyclotome regress suite.toml --shard 2/8")]
pub struct Regress {
    /// Matrices of codes and options
    #[arg(value_name = "SUITE.toml")]
    suite: PathBuf,
    /// Write the results as JUnit XML
    #[arg(long, value_name = "FILE")]
    junit: Option<PathBuf>,
    /// Write the results and their coverage as JSON
    #[arg(long, value_name = "FILE")]
    json: Option<PathBuf>,
    /// Run part I of N, counted from 1
    #[arg(long, value_name = "I/N", default_value = "1/1", value_parser = shard)]
    shard: (usize, usize),
    /// List the cases and run none
    #[arg(long)]
    list: bool,
}

impl Regress {
    pub fn run(self) -> Result<bool> {
        let suite = Suite::open(&self.suite)?.shard(self.shard.0, self.shard.1)?;
        if self.list {
            for case in suite.cases() {
                say!("{case}");
            }
            return Ok(true);
        }
        // A missing tool or a path that cannot be written should show now, not after an hour.
        [Tool::VERILATOR, Tool::COMPILER].iter().try_for_each(|tool| tool.find().map(drop))?;
        self.write(&Regression::default())?;

        let progress = Progress::new(suite.cases().len(), "cases");
        let regression = suite.run_with_progress(&|result| {
            progress.say(&describe(result));
            progress.advance(1);
        })?;
        drop(progress);
        self.write(&regression)?;
        let failed = regression.cases.iter().filter(|case| !case.passed).count();
        say!("{} frames decoded in all", regression.frames());
        say!("{} passed, {failed} failed", regression.cases.len() - failed);
        Ok(regression.passed())
    }

    fn write(&self, regression: &Regression) -> Result<()> {
        self.junit.iter().try_for_each(|path| write_file(path, &regression.junit()))?;
        self.json.iter().try_for_each(|path| write_file(path, &regression.json()))
    }
}

fn shard(text: &str) -> Result<(usize, usize), &'static str> {
    let numbers =
        |(index, count): (&str, &str)| index.trim().parse().ok().zip(count.trim().parse().ok());
    text.split_once('/')
        .and_then(numbers)
        .filter(|&(index, count)| (1..=count).contains(&index))
        .ok_or("expected I/N with I from 1 to N, such as 2/8")
}

fn describe(result: &CaseResult) -> String {
    let mismatch =
        result.report.as_ref().and_then(|report| report.mismatch.as_ref()).map(ToString::to_string);
    match mismatch.or(result.error.clone()) {
        Some(problem) => {
            format!("FAIL {}: {problem}\n  reproduce: {}", result.name, result.command)
        }
        None if result.empty_bins.is_empty() => {
            format!("ok   {} ({:.1} s)", result.name, result.seconds)
        }
        None => format!(
            "ok   {} ({:.1} s; not exercised: {})",
            result.name,
            result.seconds,
            result.empty_bins.join(", ")
        ),
    }
}

use std::path::{Path, PathBuf};

use anyhow::Result;
use cyclotome::{CaseResult, Merged, Regression, Suite};

use crate::cli::files;
use crate::cli::terminal::{Progress, say};

/// Run the cosimulations of a suite on all cores of the machine
#[derive(clap::Args)]
#[command(after_help = "Examples:
  cyclotome regress suite.toml --junit results.xml --json results.json
  cyclotome regress suite.toml --run 1742 --shard 2/8 --json shard2.json
  cyclotome regress --merge shard*.json --run 1742 --junit results.xml")]
pub struct Regress {
    /// Matrices of codes and options
    #[arg(value_name = "SUITE.toml", required_unless_present = "merge")]
    suite: Option<PathBuf>,
    /// Run nothing, and put together the JSON reports of a suite's shards
    #[arg(long, value_name = "REPORT.json", num_args = 1.., conflicts_with_all = ["suite", "shard", "list"])]
    merge: Vec<PathBuf>,
    /// Write the results as JUnit XML
    #[arg(long, value_name = "FILE")]
    junit: Option<PathBuf>,
    /// Write the results and their coverage as JSON
    #[arg(long, value_name = "FILE")]
    json: Option<PathBuf>,
    /// Run part I of N, counted from 1
    #[arg(long, value_name = "I/N", default_value = "1/1", value_parser = shard)]
    shard: (usize, usize),
    /// A name for this run, such as a job's number. With --merge, reports of any other run count as missing
    #[arg(long, value_name = "NAME")]
    run: Option<String>,
    /// List the cases and run none
    #[arg(long)]
    list: bool,
}

impl Regress {
    pub fn run(self) -> Result<bool> {
        let Some(path) = &self.suite else { return self.merge() };
        let suite = self.open(path)?;
        if self.list {
            for case in suite.cases() {
                say!("{case}");
            }
            return Ok(true);
        }
        files::keep_apart(&self.outputs(), &suite.inputs())?;
        // Whatever stops the run from here on, the reports of an earlier one are gone.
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

    fn open(&self, path: &Path) -> Result<Suite> {
        let suite = Suite::open(path)
            .and_then(|suite| suite.shard(self.shard.0, self.shard.1))
            .and_then(|suite| suite.in_run(self.run.as_deref()));
        // A suite that cannot be read does not tell its inputs, so only what is a report is replaced.
        let is_report = |path: &&Path| {
            let text = path.is_file().then(|| std::fs::read_to_string(path).ok()).flatten();
            text.is_some_and(|text| Regression::is_report(&text))
        };
        if suite.is_err()
            && !self.list
            && self.outputs().iter().all(|it| !it.exists() || is_report(it))
        {
            self.write(&Regression::default())?;
        }
        Ok(suite?)
    }

    fn outputs(&self) -> Vec<&Path> {
        self.junit.iter().chain(&self.json).map(PathBuf::as_path).collect()
    }

    fn merge(&self) -> Result<bool> {
        files::keep_apart(&self.outputs(), &self.merge)?;
        self.write(&Regression::default())?;
        let merged = match &self.run {
            Some(run) => Merged::read_run(&self.merge, run)?,
            None => Merged::read(&self.merge)?,
        };
        self.junit.iter().try_for_each(|path| files::write(path, &merged.junit()))?;
        self.json.iter().try_for_each(|path| files::write(path, &merged.json()))?;
        for (name, problem) in merged.failures() {
            say!("FAIL {name}: {problem}");
        }
        let (failures, missing) = (merged.failures().count(), merged.missing().len());
        say!("{} passed, {} failed, {missing} shards missing", merged.passes(), failures - missing);
        Ok(failures == 0)
    }

    fn write(&self, regression: &Regression) -> Result<()> {
        self.junit.iter().try_for_each(|path| files::write(path, &regression.junit()))?;
        self.json.iter().try_for_each(|path| files::write(path, &regression.json()))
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
    match result.mismatch.as_ref().or(result.error.as_ref()) {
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

//! Many cosimulations from one suite file.

mod merge;
mod pool;
mod random;
mod report;
mod suite;

use std::collections::BTreeSet;
use std::path::{Path, PathBuf};

use cyclotome_generator::internal::digest;
use cyclotome_model::input::text;
use cyclotome_tools::Tool;

pub use merge::Merged;
pub use random::configurations;
pub use report::{CaseResult, Regression};

use self::report::Shard;
use self::suite::{Case, load};
use crate::error::{Error, Result};

const MAX_RUN_NAME: usize = 256;

/// The cosimulations that a suite file lists.
///
/// ```
/// # use cyclotome_sim::Suite;
/// # if cyclotome_tools::Tool::VERILATOR.find_or_skip().is_none() { return Ok(()); }
/// # let folder = cyclotome_tools::Scratch::new()?;
/// # let path = folder.path().join("suite.toml");
/// std::fs::write(&path, "[[matrix]]\ncode = 'bch:n=7,t=1'")?;
/// let regression = Suite::open(&path)?.run()?;
/// assert!(regression.passed() && regression.junit().contains("<testcase"));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug)]
pub struct Suite {
    path: PathBuf,
    cases: Vec<Case>,
    shard: Shard,
    inputs: Vec<PathBuf>,
}

impl Suite {
    /// Reads a suite file. Paths in it are relative to it.
    pub fn open(path: impl AsRef<Path>) -> Result<Self> {
        let cases = load(path.as_ref())?;
        // Not the paths of the cases, which differ between the machines of a cluster.
        let shard = Shard {
            index: 1,
            count: 1,
            suite: digest(text::read(path.as_ref())?),
            cases: cases.len(),
            run: None,
        };
        let inputs =
            BTreeSet::from_iter(cases.iter().flat_map(Case::inputs).chain([path.as_ref().into()]));
        Ok(Self { path: path.as_ref().into(), cases, shard, inputs: inputs.into_iter().collect() })
    }

    /// Part `index` of `count`, numbered from 1. Cases are dealt in turn, so the slow ones of one
    /// matrix are spread out.
    pub fn shard(self, index: usize, count: usize) -> Result<Self> {
        if !(1..=count).contains(&index) {
            return Err(Error::Input(format!(
                "--shard {index}/{count}: expected I/N with I from 1 to N, such as 2/8"
            )));
        }
        let (index_in_all, all) = (
            self.shard.index + (index - 1).saturating_mul(self.shard.count),
            self.shard.count.saturating_mul(count),
        );
        let shard = Shard { index: index_in_all, count: all, ..self.shard };
        Ok(Self {
            cases: self.cases.into_iter().skip(index - 1).step_by(count).collect(),
            shard,
            ..self
        })
    }

    /// Gives the run a name, by which [`Merged::read_run`] knows its reports from those of any other.
    pub fn in_run(mut self, name: Option<&str>) -> Result<Self> {
        if name.is_some_and(|name| !(1..=MAX_RUN_NAME).contains(&name.len())) {
            return Err(Error::Input(format!(
                "--run: expected a name of 1 to {MAX_RUN_NAME} bytes"
            )));
        }
        self.shard.run = name.map(String::from);
        Ok(self)
    }

    /// Every file that it reads, in any of its shards.
    #[doc(hidden)]
    pub fn inputs(&self) -> Vec<PathBuf> {
        self.inputs.clone()
    }

    /// For each case, the arguments of the `cyclotome cosim` that runs it alone.
    pub fn cases(&self) -> impl ExactSizeIterator<Item = String> {
        self.cases.iter().map(Case::arguments)
    }

    /// Runs the cases on all cores of the machine. None can stop the others, so only a missing
    /// tool is an error.
    pub fn run(&self) -> Result<Regression> {
        self.run_with_progress(&|_| ())
    }

    /// The same, calling `done` as each case ends.
    pub fn run_with_progress(&self, done: &(dyn Fn(&CaseResult) + Sync)) -> Result<Regression> {
        [Tool::VERILATOR, Tool::COMPILER].iter().try_for_each(|tool| tool.find().map(drop))?;
        Ok(Regression {
            suite: self.path.file_stem().unwrap_or_default().to_string_lossy().into(),
            cases: pool::run(&self.cases, done),
            shard: Some(self.shard.clone()),
        })
    }
}

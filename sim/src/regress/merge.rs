//! The reports of a suite's shards, as one.

use std::collections::BTreeMap;
use std::io::Read;
use std::path::Path;

use cyclotome_model::input::text;
use cyclotome_model::internal::excerpt;
use serde::Deserialize;
use serde_json::{Value, json};

use super::report::{Shard, junit, problem, summary};
use crate::error::{Error, Result};

const MAX_SHARDS: usize = 100_000;
const MAX_REPORT_BYTES: u64 = 1 << 30;

/// The JSON reports of the shards of one [`Suite`](crate::Suite), put together.
#[derive(Debug)]
pub struct Merged {
    report: Value,
    missing: Vec<String>,
}

impl Merged {
    /// A shard whose file is not among them, or that did not run to its end, is missing.
    /// Reports of different runs are refused.
    pub fn read(files: &[impl AsRef<Path>]) -> Result<Self> {
        Self::gather(files, None)
    }

    /// The same for the run of this name. The report of any other counts as missing.
    pub fn read_run(files: &[impl AsRef<Path>], run: &str) -> Result<Self> {
        Self::gather(files, Some(run))
    }

    fn gather(files: &[impl AsRef<Path>], run: Option<&str>) -> Result<Self> {
        let (mut shards, mut whole) = (BTreeMap::new(), None::<(Shard, Value)>);
        for path in files.iter().map(AsRef::as_ref) {
            let refuse = |reason: String| Error::Input(format!("{}: {reason}", path.display()));
            let ours = |(shard, _): &(Shard, Value)| run.is_none() || shard.run.as_deref() == run;
            let Some((shard, mut report)) = read(path).map_err(refuse)?.filter(ours) else {
                continue;
            };
            let (first, _) = whole.get_or_insert_with(|| (shard.clone(), report["suite"].take()));
            if shard.run != first.run {
                return Err(refuse(
                    "it is of another run than the files before it; name the run with --run".into(),
                ));
            }
            if (Shard { index: first.index, ..shard.clone() }) != *first {
                return Err(refuse("it is of another suite, or of another number of shards, than the files before it".into()));
            }
            let Value::Array(cases) = report["cases"].take() else {
                return Err(refuse("it has no cases".into()));
            };
            if cases.len() != (shard.index - 1..shard.cases).step_by(shard.count).len() {
                return Err(refuse(format!(
                    "it does not have the cases of shard {}/{}",
                    shard.index, shard.count
                )));
            }
            if shards.insert(shard.index, cases).is_some() {
                return Err(refuse(format!(
                    "shard {}/{} is given twice",
                    shard.index, shard.count
                )));
            }
        }
        let (Shard { count, .. }, suite) = whole.ok_or_else(|| {
            let of = run.map_or(String::new(), |run| format!(" in the run `{}`", excerpt(run)));
            Error::Input(format!(
                "none of these files is the report of a shard that ran to its end{of}"
            ))
        })?;
        let missing = Vec::from_iter(
            (1..=count)
                .filter(|index| !shards.contains_key(index))
                .map(|index| format!("{index}/{count}")),
        );
        // Cases were dealt in turn, and go back into the order of the suite.
        let places =
            shards.into_iter().flat_map(|(index, cases)| (index..).step_by(count).zip(cases));
        let mut cases = Vec::from_iter(BTreeMap::from_iter(places).into_values());
        cases.extend(missing.iter().map(|shard| {
            json!({ "name": format!("shard {shard}"), "command": format!("cyclotome regress SUITE --shard {shard}"), "passed": false, "error": "its report is missing" })
        }));
        let mut report = summary(suite.as_str().unwrap_or_default(), &cases);
        report["missing_shards"] = json!(missing);
        Ok(Self { report, missing })
    }

    /// The shards that are missing, such as `3/8`.
    pub fn missing(&self) -> &[String] {
        &self.missing
    }

    /// The cases that passed.
    pub fn passes(&self) -> usize {
        self.report["passed"].as_u64().unwrap_or(0) as usize
    }

    /// The name of each case or shard that did not, and why.
    pub fn failures(&self) -> impl Iterator<Item = (&str, &str)> {
        let cases = self.report["cases"].as_array().into_iter().flatten();
        cases.filter_map(|case| Some((case["name"].as_str().unwrap_or_default(), problem(case)?.1)))
    }

    /// As [`Regression::json`](crate::Regression::json), with a failed case for each missing shard.
    pub fn json(&self) -> String {
        format!("{:#}\n", self.report)
    }

    /// The same as JUnit XML.
    pub fn junit(&self) -> String {
        junit(&self.report)
    }
}

/// `None` if the shard has not written its results.
fn read(path: &Path) -> std::result::Result<Option<(Shard, Value)>, String> {
    let file = match std::fs::File::open(path) {
        Err(cause) if cause.kind() == std::io::ErrorKind::NotFound => return Ok(None),
        file => file.map_err(|cause| cause.to_string())?,
    };
    if file.metadata().is_ok_and(|it| it.len() > MAX_REPORT_BYTES) {
        return Err(format!("a report has at most {MAX_REPORT_BYTES} bytes"));
    }
    let source = text::decoded(file.take(MAX_REPORT_BYTES)).map_err(|cause| cause.to_string())?;
    let report: Value = match serde_json::from_reader(std::io::BufReader::new(source)) {
        Err(cause) if cause.is_eof() => return Ok(None),
        report => report.map_err(|cause| format!("not a report of `regress --json`: {cause}"))?,
    };
    if report["format"] != 1 || report.get("shard").is_none() {
        return Err(
            "not the report of a shard; an earlier release did not name the shard in it".into()
        );
    }
    let shard = Option::<Shard>::deserialize(&report["shard"])
        .map_err(|cause| format!("its shard cannot be read: {cause}"))?;
    match shard {
        Some(shard) if shard.count > MAX_SHARDS || !(1..=shard.count).contains(&shard.index) => {
            Err(format!(
                "shard {}/{}: expected one of at most {MAX_SHARDS}",
                shard.index, shard.count
            ))
        }
        shard => Ok(shard.map(|shard| (shard, report))),
    }
}

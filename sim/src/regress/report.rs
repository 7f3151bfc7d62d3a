//! A regression's results.

use std::time::Duration;

use quick_junit::{NonSuccessKind, TestCase, TestCaseStatus, TestSuite};
use serde::{Deserialize, Serialize};
use serde_json::{Value, json};

use crate::Report;

/// How one case went.
#[derive(Debug, Serialize)]
#[non_exhaustive]
pub struct CaseResult {
    /// Its CODE and options, or its folder.
    pub name: String,
    /// The command that runs this case alone.
    pub command: String,
    /// How long it took.
    pub seconds: f64,
    /// Whether it ran to its end without a mismatch.
    pub passed: bool,
    /// What a case that passed did not exercise.
    pub empty_bins: Vec<String>,
    /// Why it could not be run to its end.
    pub error: Option<String>,
    /// The mismatch in its report, in words.
    pub mismatch: Option<String>,
    /// The report of its cosimulation.
    pub report: Option<Report>,
}

/// The results of a [`Suite`](crate::Suite). The default is a run that has not ended, which is a failure.
#[derive(Debug, Default)]
#[non_exhaustive]
pub struct Regression {
    /// The name of the suite's file, without its extension.
    pub suite: String,
    /// In the order of the suite.
    pub cases: Vec<CaseResult>,
    /// `None` until it has run.
    pub(super) shard: Option<Shard>,
}

/// Which part of which suite a report is of.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub(super) struct Shard {
    pub index: usize,
    pub count: usize,
    /// The SHA-256 of the suite's text, and the cases in all its shards.
    pub suite: String,
    pub cases: usize,
    /// The name that the user gave the run, which all its shards share.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub run: Option<String>,
}

impl Regression {
    /// Whether it ran to its end, and every case passed.
    pub fn passed(&self) -> bool {
        self.shard.is_some() && self.cases.iter().all(|case| case.passed)
    }

    /// The frames decoded in all.
    pub fn frames(&self) -> usize {
        self.cases.iter().flat_map(|case| &case.report).map(|report| report.decoded).sum()
    }

    /// The text that `cyclotome regress --json` writes.
    pub fn json(&self) -> String {
        format!("{:#}\n", self.value())
    }

    fn value(&self) -> Value {
        let unfinished = self.shard.is_none().then(|| {
            json!({ "name": "the run", "command": "cyclotome regress", "passed": false, "error": "it did not run to its end" })
        });
        let cases = self.cases.iter().map(|case| json!(case)).chain(unfinished);
        let mut all = summary(&self.suite, &Vec::from_iter(cases));
        all["shard"] = json!(self.shard);
        all
    }

    /// Whether a text is what [`json`](Self::json) or [`junit`](Self::junit) gives.
    #[doc(hidden)]
    pub fn is_report(text: &str) -> bool {
        text.contains("<testsuites name=\"cyclotome\"")
            || serde_json::from_str::<Value>(text)
                .is_ok_and(|it| it["cases"].is_array() && it["passed"].is_u64())
    }

    /// JUnit XML, in which a mismatch is a failure and a case that could not run is an error.
    pub fn junit(&self) -> String {
        junit(&self.value())
    }
}

/// The JSON of a report, from that of its cases.
pub(super) fn summary(suite: &str, cases: &[Value]) -> Value {
    let passed = cases.iter().filter(|case| case["passed"] == true).count();
    let frames = cases
        .iter()
        .filter_map(|case| case["report"]["decoded"].as_u64())
        .fold(0, u64::saturating_add);
    json!({ "format": 1, "suite": suite, "passed": passed, "failed": cases.len() - passed, "frames": frames, "cases": cases })
}

/// What went wrong in a case, and whether that is a mismatch.
pub(super) fn problem(case: &Value) -> Option<(NonSuccessKind, &str)> {
    let mismatch = case["mismatch"].as_str().map(|text| (NonSuccessKind::Failure, text));
    let other = || (NonSuccessKind::Error, case["error"].as_str().unwrap_or("it did not pass"));
    (case["passed"] != true).then(|| mismatch.unwrap_or_else(other))
}

pub(super) fn junit(report: &Value) -> String {
    let text = |value: &Value| value.as_str().unwrap_or_default().to_owned();
    let suite = text(&report["suite"]);
    let case = |result: &Value| {
        let status = problem(result).map_or(TestCaseStatus::success(), |(kind, problem)| {
            let mut status = TestCaseStatus::non_success(kind);
            status
                .set_message(problem.lines().next().unwrap_or_default())
                .set_description(format!("{problem}\nreproduce: {}", text(&result["command"])));
            status
        });
        let mut case = TestCase::new(text(&result["name"]), status);
        let seconds =
            result["seconds"].as_f64().and_then(|it| Duration::try_from_secs_f64(it.min(1e9)).ok());
        case.set_classname(&suite).set_time(seconds.unwrap_or_default());
        let bins = Vec::from_iter(result["empty_bins"].as_array().into_iter().flatten().map(text));
        if !bins.is_empty() {
            case.set_system_out(format!("not exercised: {}", bins.join(", ")));
        }
        case
    };
    let (mut all, mut cases) = (quick_junit::Report::new("cyclotome"), TestSuite::new(&suite));
    cases.add_test_cases(report["cases"].as_array().into_iter().flatten().map(case));
    all.add_test_suite(cases);
    all.to_string().expect("writing to memory cannot fail")
}

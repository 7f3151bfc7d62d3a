//! Runs cases side by side.

use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::atomic::{AtomicUsize, Ordering};
use std::time::Instant;

use cyclotome_generator::Core;
use cyclotome_generator::internal::resolve;

use super::report::CaseResult;
use super::suite::{Case, Subject};
use crate::error::Result;
use crate::{Cosim, Report};

/// Runs the cases on all cores, and calls `done` as each ends. None can stop the others.
pub fn run(cases: &[Case], done: &(dyn Fn(&CaseResult) + Sync)) -> Vec<CaseResult> {
    let next = AtomicUsize::new(0);
    // A pool of its own keeps each case from waiting on work that it stole from another.
    let worker = || {
        let pool = rayon::ThreadPoolBuilder::new().num_threads(1).build();
        let indices = std::iter::repeat_with(|| next.fetch_add(1, Ordering::Relaxed))
            .take_while(|&index| index < cases.len());
        let attempt = |index: usize| {
            pool.as_ref().map_or_else(
                |_| result(&cases[index]),
                |pool| pool.install(|| result(&cases[index])),
            )
        };
        indices
            .map(|index| (index, attempt(index)))
            .inspect(|(_, result)| done(result))
            .collect::<Vec<_>>()
    };
    let mut results: Vec<_> = std::thread::scope(|scope| {
        let workers: Vec<_> =
            (0..rayon::current_num_threads()).map(|_| scope.spawn(worker)).collect();
        workers
            .into_iter()
            .flat_map(|worker| worker.join().expect("a case's panic is caught"))
            .collect()
    });
    results.sort_by_key(|result| result.0);
    results.into_iter().map(|result| result.1).collect()
}

fn result(case: &Case) -> CaseResult {
    let start = Instant::now();
    let (report, error) = match catch_unwind(AssertUnwindSafe(|| simulate(case))) {
        Ok(Ok(report)) => (Some(report), None),
        Ok(Err(error)) => (None, Some(error.to_string())),
        Err(_) => (None, Some("cyclotome itself failed on this case".into())),
    };
    CaseResult {
        name: case.name(),
        command: format!("cyclotome cosim {}", case.arguments()),
        seconds: start.elapsed().as_secs_f64(),
        passed: report.as_ref().is_some_and(Report::passed),
        empty_bins: report
            .iter()
            .filter(|report| report.passed())
            .flat_map(|report| report.coverage.empty_bins())
            .collect(),
        error,
        mismatch: report.as_ref().and_then(|report| Some(report.mismatch.as_ref()?.to_string())),
        report,
    }
}

fn simulate(case: &Case) -> Result<Report> {
    let core = match &case.subject {
        Subject::Code(code, options) => {
            resolve(code, options).and_then(|(code, options)| Core::new(&code, &options))?
        }
        Subject::Folder(folder) => Core::open(folder)?,
    };
    Cosim {
        frames: case.frames,
        seed: case.seed,
        timeout: case.timeout,
        rtl: case.rtl.clone(),
        ..Cosim::default()
    }
    .run(&core)
}

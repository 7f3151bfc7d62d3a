//! The line on stderr with which the decoding of raw bytes ends.

use cyclotome::Code;
use cyclotome_model::internal::counted;

use crate::cli::terminal::{self, note};

/// The symbols changed in a frame, and its place if it failed.
pub type Outcome = (usize, Option<String>);

#[derive(Default)]
pub struct Summary {
    pub clean: usize,
    pub corrected: usize,
    /// `None` unless the frames are pages of flash.
    pub erased: Option<usize>,
    pub failed: usize,
    /// The symbols that were changed.
    pub symbols: usize,
}

impl Summary {
    /// Counts a frame in which so many symbols were `changed`.
    pub fn add(&mut self, changed: usize, failed: bool, erased: bool) {
        self.symbols += changed;
        *match (failed, erased, changed) {
            (true, ..) => &mut self.failed,
            (_, true, _) => self.erased.get_or_insert(0),
            (.., 0) => &mut self.clean,
            _ => &mut self.corrected,
        } += 1;
    }

    /// Counts some frames and writes them. Failures are named on stderr if they are `silent` there.
    /// Returns whether to go on.
    pub fn write(
        &mut self,
        results: Vec<(Vec<u8>, Outcome)>,
        silent: bool,
    ) -> anyhow::Result<bool> {
        let (frames, outcomes): (Vec<_>, Vec<_>) = results.into_iter().unzip();
        for (changed, failure) in outcomes {
            self.add(changed, failure.is_some(), false);
            if let Some(place) = failure.filter(|_| silent) {
                note!("{place}: failed");
            }
        }
        // With nobody reading, the rest is still decoded for the exit status, until that is known.
        Ok(terminal::write(&frames.concat())? || self.failed == 0)
    }

    pub fn print(&self, code: &Code) {
        let Self { clean, corrected, erased, failed, symbols } = *self;
        let all = clean + corrected + erased.unwrap_or(0) + failed;
        let (frames, unit) = (
            counted(all, if erased.is_some() { "page" } else { "frame" }),
            if code.q() == 2 { "bit" } else { "symbol" },
        );
        let erased = erased.map_or(String::new(), |count| format!(" {count} erased,"));
        note!(
            "{frames}: {clean} clean, {corrected} corrected,{erased} {failed} failed; {} changed",
            counted(symbols, unit)
        );
    }
}

//! Output: tables, reports and progress bars.

use std::io::{IsTerminal, Write};
use std::path::Path;
use std::sync::Mutex;
use std::time::{Duration, Instant};

use anyhow::Context;
use indicatif::{ProgressBar, ProgressStyle};

/// `println!`, but a closed pipe is an error to return and not a panic.
macro_rules! say {
    ($($argument:tt)*) => {{
        use std::io::Write;
        writeln!(std::io::stdout(), $($argument)*)?
    }};
}
pub(crate) use say;

pub fn json(value: &serde_json::Value) -> std::io::Result<()> {
    writeln!(std::io::stdout(), "{value:#}")
}

/// Writes a file that the user named.
pub fn write_file(path: &Path, text: &str) -> anyhow::Result<()> {
    let folder = path.parent().unwrap_or(path);
    std::fs::create_dir_all(folder)
        .and_then(|()| std::fs::write(path, text))
        .with_context(|| format!("cannot write {}", path.display()))
}

/// Prints rows in aligned columns.
pub fn table<const N: usize>(rows: impl IntoIterator<Item = [String; N]>) -> std::io::Result<()> {
    let rows: Vec<[String; N]> = rows.into_iter().collect();
    let widths: Vec<usize> =
        (0..N).map(|i| rows.iter().map(|row| row[i].chars().count()).max().unwrap_or(0)).collect();
    for row in &rows {
        let cells: Vec<String> =
            row.iter().zip(&widths).map(|(cell, width)| format!("{cell:width$}")).collect();
        say!("{}", cells.join("  ").trim_end());
    }
    Ok(())
}

/// A bar on a terminal; in a log, a line every few seconds.
pub struct Progress {
    bar: ProgressBar,
    unit: &'static str,
    logged: Mutex<Instant>,
}

impl Progress {
    pub fn new(total: usize, unit: &'static str) -> Self {
        let style =
            ProgressStyle::with_template("{spinner} {elapsed} {wide_bar} {pos}/{len} {msg}");
        let bar = ProgressBar::new(total as u64)
            .with_style(style.unwrap_or(ProgressStyle::default_bar()))
            .with_message(unit);
        bar.enable_steady_tick(Duration::from_millis(200));
        Self { bar, unit, logged: Mutex::new(Instant::now()) }
    }

    pub fn advance(&self, done: usize) {
        self.bar.inc(done as u64);
        if let Ok(mut logged) = self.logged.lock()
            && !std::io::stderr().is_terminal()
            && logged.elapsed() > Duration::from_secs(5)
        {
            *logged = Instant::now();
            eprintln!(
                "{} of {} {}",
                self.bar.position(),
                self.bar.length().unwrap_or(0),
                self.unit
            );
        }
    }

    /// Prints a line above the bar.
    pub fn say(&self, line: &str) {
        self.bar.suspend(|| drop(writeln!(std::io::stdout(), "{line}")));
    }
}

impl Drop for Progress {
    fn drop(&mut self) {
        self.bar.finish_and_clear();
    }
}

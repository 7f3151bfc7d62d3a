//! Output: tables, reports and progress bars.

use std::io::{ErrorKind, IsTerminal, Write};
use std::sync::Mutex;
use std::time::{Duration, Instant};

use indicatif::{ProgressBar, ProgressStyle};

/// `println!`, through [`write`].
macro_rules! say {
    ($($argument:tt)*) => {{
        crate::cli::terminal::write((format!($($argument)*) + "\n").as_bytes())?;
    }};
}

/// `eprintln!`, but a closed pipe is no panic.
macro_rules! note {
    ($($argument:tt)*) => {{
        use std::io::Write;
        drop(writeln!(std::io::stderr(), $($argument)*))
    }};
}
pub(crate) use {note, say};

/// Writes to stdout at once, and returns whether anyone still reads it.
///
/// A closed pipe is no error: a command's exit status is its verdict, whoever listens.
pub fn write(bytes: &[u8]) -> std::io::Result<bool> {
    let mut out = std::io::stdout().lock();
    match out.write_all(bytes).and_then(|()| out.flush()) {
        Err(cause) if cause.kind() == ErrorKind::BrokenPipe => Ok(false),
        written => written.map(|()| true),
    }
}

pub fn json(value: &serde_json::Value) -> std::io::Result<()> {
    say!("{value:#}");
    Ok(())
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
        Self::of(
            ProgressBar::new(total as u64),
            "{spinner} {elapsed} {wide_bar} {pos}/{len} {msg}",
            unit,
        )
    }

    /// For work whose end is not known.
    pub fn endless(unit: &'static str) -> Self {
        Self::of(ProgressBar::no_length(), "{spinner} {elapsed} {pos} {msg}", unit)
    }

    fn of(bar: ProgressBar, template: &str, unit: &'static str) -> Self {
        let style = ProgressStyle::with_template(template).unwrap_or(ProgressStyle::default_bar());
        let bar = bar.with_style(style).with_message(unit);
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
            let total = self.bar.length().map_or(String::new(), |total| format!(" of {total}"));
            note!("{}{total} {}", self.bar.position(), self.unit);
        }
    }

    /// Prints a line of stderr above the bar.
    pub fn note(&self, line: &str) {
        self.bar.suspend(|| note!("{line}"));
    }

    /// Prints a line above the bar.
    pub fn say(&self, line: &str) {
        self.bar.suspend(|| drop(write(format!("{line}\n").as_bytes())));
    }
}

impl Drop for Progress {
    fn drop(&mut self) {
        self.bar.finish_and_clear();
    }
}

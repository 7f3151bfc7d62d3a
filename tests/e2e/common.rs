//! What the end-to-end tests share.

use std::io::Write;
use std::path::{Path, PathBuf};
use std::process::Command;
use std::time::Duration;

use cyclotome::{Code, Core, Cosim, Frame, Options, Report, Symbol};
pub use cyclotome_tools::test_tool;
use cyclotome_tools::{Found, Tool};
use tempfile::TempDir;

pub fn root() -> &'static Path {
    Path::new(env!("CARGO_MANIFEST_DIR"))
}

/// What a program printed, and its exit status.
pub struct Ran {
    pub success: bool,
    pub status: i32,
    pub stdout: String,
    pub bytes: Vec<u8>,
    pub stderr: String,
}

impl Ran {
    #[track_caller]
    pub fn expect(self, status: i32) -> Self {
        assert_eq!(self.status, status, "stdout:\n{}\nstderr:\n{}", self.stdout, self.stderr);
        self
    }

    #[track_caller]
    pub fn json(self) -> serde_json::Value {
        serde_json::from_str(&self.expect(0).stdout).unwrap()
    }

    /// Asserts a refusal whose message has all these parts.
    #[track_caller]
    pub fn refuses(self, parts: &[&str]) {
        let stderr = self.expect(2).stderr;
        parts
            .iter()
            .for_each(|part| assert!(stderr.contains(part), "`{part}` is not in: {stderr}"));
    }
}

pub fn run(command: &mut Command, input: &[u8]) -> Ran {
    let mut file = tempfile::tempfile().unwrap();
    file.write_all(input).and_then(|()| std::io::Seek::rewind(&mut file)).unwrap();
    let output =
        command.stdin(file).output().unwrap_or_else(|cause| panic!("{command:?}: {cause}"));
    let [stdout, stderr] =
        [&output.stdout, &output.stderr].map(|bytes| String::from_utf8_lossy(bytes).into_owned());
    Ran {
        success: output.status.success(),
        status: output.status.code().unwrap_or(-1),
        stdout,
        bytes: output.stdout,
        stderr,
    }
}

/// The binary with these arguments, split as a shell would.
pub fn command(line: &str) -> Command {
    let mut command = Command::new(env!("CARGO_BIN_EXE_cyclotome"));
    command.args(shlex::split(line).unwrap());
    command
}

pub fn cyclotome(line: &str) -> Ran {
    piped(line, "")
}

pub fn piped(line: &str, input: impl AsRef<[u8]>) -> Ran {
    run(&mut command(line), input.as_ref())
}

/// A scratch folder. Its name has a space, so every test of files also tests that.
pub struct Folder(TempDir);

impl Folder {
    pub fn new() -> Self {
        Self(tempfile::Builder::new().prefix("cyclotome test ").tempdir().unwrap())
    }

    /// One without the space, in which `make` can work.
    pub fn for_make() -> Self {
        Self(tempfile::tempdir().unwrap())
    }

    pub fn generated(arguments: &str) -> Self {
        let folder = Self::new();
        folder.cyclotome(&format!("generate {arguments} -o .")).expect(0);
        folder
    }

    pub fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    pub fn run(&self, command: &mut Command) -> Ran {
        run(command.current_dir(self.0.path()), &[])
    }

    pub fn cyclotome(&self, line: &str) -> Ran {
        self.run(&mut command(line))
    }

    pub fn read(&self, name: &str) -> String {
        std::fs::read_to_string(self.path(name)).unwrap_or_else(|cause| panic!("{name}: {cause}"))
    }

    pub fn write(&self, name: &str, contents: impl AsRef<[u8]>) {
        std::fs::create_dir_all(self.path(name).parent().unwrap()).unwrap();
        std::fs::write(self.path(name), contents).unwrap();
    }

    /// Plants a bug: replaces the first `right` in a file by `wrong`.
    #[track_caller]
    pub fn damage(self, name: &str, right: &str, wrong: &str) -> Self {
        let text = self.read(name);
        assert!(text.contains(right), "`{right}` is not in {name}");
        self.write(name, text.replacen(right, wrong, 1));
        self
    }

    /// Puts a shell script into the folder, and returns its path.
    pub fn script(&self, name: &str, body: &str) -> PathBuf {
        // Written by a child, as a file that this process has open for writing cannot be run.
        let mut shell = shell("mkdir -p \"${0%/*}\" && cat > \"$0\" && chmod +x \"$0\"");
        run(shell.arg(self.path(name)), format!("#!/bin/sh\n{body}\n").as_bytes()).expect(0);
        self.path(name)
    }

    pub fn core(&self) -> Core {
        Core::open(self.0.path()).unwrap()
    }
}

/// Every file below a folder, by relative path.
pub fn files(folder: &Path) -> std::collections::BTreeMap<String, Vec<u8>> {
    let mut all = std::collections::BTreeMap::new();
    for entry in folder.read_dir().unwrap().flatten() {
        let name = entry.file_name().into_string().unwrap();
        match entry.path() {
            path if path.is_dir() => all.extend(
                files(&path).into_iter().map(|(inner, bytes)| (format!("{name}/{inner}"), bytes)),
            ),
            path => drop(all.insert(name, std::fs::read(path).unwrap())),
        }
    }
    all
}

pub fn tool(tool: Tool) -> Option<Found> {
    tool.find_or_skip()
}

/// A program of the system, such as `ghdl`.
pub fn program(name: &'static str) -> Option<Command> {
    tool(Tool::system(name)).map(|found| found.command())
}

/// A shell that runs `script`. There is one wherever make is.
pub fn shell(script: &str) -> Command {
    let mut shell = Tool::system("sh").find().unwrap().command();
    shell.args(["-c", script]);
    shell
}

/// The value of an `Option`, or else the end of the test.
macro_rules! or_skip {
    ($found:expr) => {
        match $found {
            Some(found) => found,
            None => return,
        }
    };
}
pub(crate) use or_skip;

pub fn code(name: &str) -> Code {
    name.parse().unwrap_or_else(|cause| panic!("{name}: {cause}"))
}

pub fn core(name: &str, set: impl FnOnce(&mut Options)) -> Core {
    let mut options = Options::default();
    set(&mut options);
    Core::new(&code(name), &options).unwrap_or_else(|cause| panic!("{name}: {cause}"))
}

pub fn symbols(text: &str) -> Vec<Symbol> {
    text.split_whitespace().map(|symbol| Symbol::from_str_radix(symbol, 16).unwrap()).collect()
}

pub fn cosim(frames: usize) -> Cosim {
    let mut settings = Cosim::default();
    (settings.frames, settings.timeout, settings.waveform) =
        (frames, Duration::from_secs(1200), false);
    settings
}

/// Asserts that the hardware does with these frames just what the model does.
#[track_caller]
pub fn replay(core: &Core, frames: impl IntoIterator<Item = impl Into<Frame>>) -> Report {
    let mut settings = cosim(1);
    settings.input = Some(frames.into_iter().map(Into::into).collect());
    let report = settings.run(core).unwrap();
    assert!(report.passed(), "{core:?}: {}", report.mismatch.unwrap());
    assert_eq!(Some(report.encoded + report.decoded), settings.input.map(|frames| frames.len()));
    report
}

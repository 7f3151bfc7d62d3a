//! Where the cache and the pinned tools lie.

use std::env;
use std::path::{Path, PathBuf};
use std::sync::OnceLock;

pub(crate) fn folder_from(variable: &str) -> Option<PathBuf> {
    std::path::absolute(env::var_os(variable)?).ok()
}

/// Where builds and, by default, the pinned tools are kept.
pub fn cache_folder() -> PathBuf {
    folder_from("CYCLOTOME_CACHE")
        .unwrap_or_else(|| dirs::cache_dir().unwrap_or_else(env::temp_dir).join("cyclotome"))
}

static HOST: OnceLock<PathBuf> = OnceLock::new();

/// Names the Python environment that this program runs in, where extras may have put the tools.
pub fn run_in_environment(folder: PathBuf) {
    HOST.get_or_init(|| folder);
}

/// The Python environments that may hold pinned tools. The last is where they are installed.
pub(crate) fn environments() -> Vec<PathBuf> {
    if let Some(given) = folder_from("CYCLOTOME_TOOLS") {
        return vec![given];
    }
    // A binary in a checkout's `target` uses the tools that `make` put beside it.
    let program = env::current_exe().unwrap_or_default();
    let checkouts = program
        .ancestors()
        .filter(|folder| folder.join("Cargo.toml").is_file())
        .map(|folder| folder.join(".tools"));
    HOST.get().cloned().into_iter().chain(checkouts).chain([cache_folder().join("tools")]).collect()
}

/// A program of a Python environment, in the layout of Unix or in that of Windows.
pub(crate) fn program(environment: &Path, name: &str) -> Option<PathBuf> {
    let places = [format!("bin/{name}"), format!("Scripts/{name}.exe")];
    places.into_iter().map(|place| environment.join(place)).find(|path| path.is_file())
}

/// The folders that may hold the packages of a Python environment, in either layout.
pub(crate) fn packages(environment: &Path) -> impl Iterator<Item = PathBuf> {
    let versions = environment.join("lib").read_dir().into_iter().flatten().flatten();
    let libraries = versions.map(|version| version.path()).chain([environment.join("Lib")]);
    libraries.map(|library| library.join("site-packages"))
}

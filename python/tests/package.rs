//! Runs the Python tests on the module as it has just been built.

use std::env::consts::{DLL_PREFIX, DLL_SUFFIX};
use std::fs;
use std::path::Path;

use cyclotome_tools::{Scratch, Tool, test_tool};

#[test]
fn the_python_tests_pass() {
    let here = Path::new(env!("CARGO_MANIFEST_DIR"));
    let Some(mut pytest) = test_tool("python") else { return };
    let scratch = Scratch::new().unwrap();
    let package = scratch.path().join("cyclotome");
    fs::create_dir(&package).unwrap();
    for file in
        here.join("cyclotome").read_dir().unwrap().flatten().filter(|it| it.path().is_file())
    {
        fs::copy(file.path(), package.join(file.file_name())).unwrap();
    }
    let built = std::env::current_exe()
        .unwrap()
        .with_file_name(format!("{DLL_PREFIX}cyclotome_native{DLL_SUFFIX}"));
    fs::copy(built, package.join("_native.abi3.so")).unwrap();
    // The Python tests look for no program themselves: they are told which were found.
    let icarus = Tool::ICARUS.find_or_skip().map(|found| (Tool::ICARUS.variable, found.path));
    pytest.envs(icarus);
    pytest
        .args(["-m", "pytest", "-q", "-p", "no:cacheprovider", "--doctest-modules"])
        .arg(package)
        .arg(here.join("tests"));
    let ran =
        pytest.current_dir(scratch.path()).env("PYTHONPATH", scratch.path()).output().unwrap();
    assert!(ran.status.success(), "{}", String::from_utf8_lossy(&ran.stdout));
}

//! Generates the cores, with their rust-hdl wrappers, on every build.

use cyclotome::{Core, Options};

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let mut options = Options::default();
    options.name = Some("link".into());
    options.lanes = 2;
    options.rust_hdl = true;

    let folder = std::path::Path::new(&std::env::var("OUT_DIR")?).join("link");
    Core::new(&"rs:n=15,k=11".parse()?, &options)?.write(folder)?;
    println!("cargo::rerun-if-changed=build.rs");
    Ok(())
}

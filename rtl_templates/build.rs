//! Lists the files of `modules/`, so that a new one needs no line of Rust.

use std::{env, fs, path::Path};

fn main() -> std::io::Result<()> {
    println!("cargo::rerun-if-changed=modules");
    let mut names = Vec::new();
    for file in fs::read_dir("modules")? {
        names.extend(
            file?.file_name().to_str().and_then(|name| name.strip_suffix(".v")).map(String::from),
        );
    }
    names.sort();
    let constant = |name: &String| {
        let text =
            format!("include_str!(concat!(env!(\"CARGO_MANIFEST_DIR\"), \"/modules/{name}.v\"))");
        format!(
            "pub const {}: Source = Source {{ name: {name:?}, text: {text} }};\n",
            name.to_uppercase()
        )
    };
    let all = format!("pub const ALL: &[Source] = &[{}];\n", names.join(", ").to_uppercase());
    let folder = env::var_os("OUT_DIR").expect("cargo sets it");
    fs::write(
        Path::new(&folder).join("modules.rs"),
        String::from_iter(names.iter().map(constant)) + &all,
    )
}

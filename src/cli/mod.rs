//! The command line, which the binary and the Python package both start. Each command has a file in `commands`.

mod arguments;
mod commands;
mod files;
mod findings;
mod packed;
mod pages;
mod pipeline;
mod proposals;
mod start;
mod stream;
mod summary;
mod terminal;

pub use start::main;

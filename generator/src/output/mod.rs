//! What is written: the manifest, the files that go with the Verilog, and the folder that holds them.

pub(crate) mod companions;
mod datasheet;
mod example;
pub(crate) mod folder;
pub(crate) mod generated;
pub(crate) mod instance;
mod loopback;
pub(crate) mod manifest;
pub(crate) mod summary;
mod timing_diagram;
mod wrappers;

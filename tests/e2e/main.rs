//! End-to-end tests, in one program so that it is linked once.

mod benches;
mod command_line;
mod common;
mod compatibility;
mod cosimulation;
mod documentation;
mod ecosystem;
mod exhaustive;
mod faults;
mod folders;
mod formal;
mod generated;
mod imports;
mod input;
mod latency;
mod library;
mod mutation;
mod oracles;
mod processes;
mod regressions;
mod simulators;
mod streams;
mod synthesis;
mod vectors;
mod vendors;
mod verdicts;

//! The benches that run without Rust pass on sound cores, and fail on a planted bug.

use cyclotome_tools::Tool;

use crate::common::*;
use crate::simulators::{has_icarus, in_verilator, simulate};

const CORES: [&str; 3] = [
    "rs:n=15,k=9 --name x --lanes 4 --erasures --variable-length --error-mask --byte-align --msb-first",
    "rs:n=8,k=4,q=9 --name x --interleave 2 --cut-through",
    "secded-39-32 --name x --combinational",
];

fn wrong_correction() -> Folder {
    Folder::generated("rs:n=15,k=9 --name x --testbench").damage(
        "rtl/x_decoder_buffer.v",
        "staged_data ^ applied",
        "staged_data | applied",
    )
}

/// A bug that only a four-state simulator sees: the data of a failed frame is unspecified here,
/// but must not be X.
fn unknown_output() -> Folder {
    Folder::generated("rs:n=15,k=9 --name x --cut-through").damage(
        "rtl/x_decoder_buffer.v",
        "= staged_data ^ ",
        "= result_user[0] ? 4'bx : staged_data ^ ",
    )
}

/// The makefiles that cocotb has Verilator write call Perl.
fn cocotb_on_verilator() -> Option<()> {
    tool(Tool::COCOTB)
        .and(tool(Tool::VERILATOR))
        .and(program("make"))
        .and(program("perl"))
        .map(drop)
}

const PLAIN: [&str; 1] = ["bench/x_testbench.v"];

#[test]
fn the_plain_bench() {
    let bench = |folder: &Folder| simulate(folder, "x_testbench", &PLAIN);
    for arguments in CORES {
        or_skip!(bench(&Folder::generated(&format!("{arguments} --testbench")))).passes();
    }
    or_skip!(bench(&wrong_correction())).fails_with("a mismatch");

    let folder = Folder::generated("rs:n=15,k=9 --name x --testbench");
    std::fs::remove_file(folder.path("bench/x_decoder_care.hex")).unwrap();
    or_skip!(bench(&folder)).fails_with("no vectors");
}

/// Where Icarus is installed, nothing else takes this path.
#[test]
fn the_plain_bench_in_verilator() {
    let folder = Folder::generated("rs:n=7,k=5 --name x --testbench");
    or_skip!(in_verilator(&folder, "x_testbench", &PLAIN)).passes();
}

#[test]
fn both_benches_see_an_x_in_icarus() {
    or_skip!(tool(Tool::ICARUS).and(tool(Tool::COCOTB)));
    unknown_output().cyclotome("cosim . --simulator icarus --frames 24").fails_with("is X");
    unknown_output().cyclotome("cosim . --simulator cocotb-icarus --frames 24").expect(1);
}

#[test]
fn the_loopback() {
    let sources = ["bench/x_loopback.v", "bench/x_loopback_bench.v"];
    let bench = |folder: &Folder| simulate(folder, "x_loopback_bench", &sources);
    for arguments in CORES {
        or_skip!(bench(&Folder::generated(arguments))).passes();
    }
    or_skip!(bench(&wrong_correction())).fails_with("FAIL");
}

#[test]
fn the_cocotb_bench() {
    or_skip!(cocotb_on_verilator());
    let flags =
        format!("--frames 24 --simulator cocotb{}", if has_icarus() { "-icarus" } else { "" });
    for arguments in CORES {
        cyclotome(&format!("cosim {arguments} {flags}")).expect(0);
    }
    wrong_correction().cyclotome(&format!("cosim . {flags}")).fails_with("m_axis_tdata: hardware");
}

#[test]
fn the_cocotb_bench_in_verilator() {
    or_skip!(cocotb_on_verilator());
    cyclotome("cosim rs:n=15,k=9 --lanes 2 --simulator cocotb --frames 24").expect(0);
}

#[test]
fn a_test_that_the_user_adds_to_the_cocotb_bench_is_run() {
    or_skip!(cocotb_on_verilator());
    let (folder, mut python) = (Folder::for_make(), or_skip!(test_tool("python")));
    folder.cyclotome("generate rs:n=7,k=5 --cocotb -o .").expect(0);
    python.args(["cocotb/test_cores.py", if has_icarus() { "icarus" } else { "verilator" }]);
    folder.run(&mut python).expect(0);
    folder.write("cocotb/test_mine.py", "import cocotb\n\n@cocotb.test()\nasync def mine(dut):\n    assert len(dut.s_axis_tdata) == 99\n");
    folder.run(&mut python).fails_with("test_mine.mine");
}

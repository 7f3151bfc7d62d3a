//! The benches that run without Rust pass on sound cores, and fail on a planted bug.

use std::process::Command;

use cyclotome_tools::{Found, Tool};

use crate::common::*;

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
        "staged_data ^ applied",
        "staged_verdict[0] ? 4'bx : staged_data ^ applied",
    )
}

/// Runs a bench of a generated folder as its own comment says to.
pub fn in_icarus(folder: &Folder, icarus: &Found, sources: &[&str]) -> Ran {
    folder
        .run(icarus.command().args(["-g2005", "-o", "bench.vvp", "-c", "x.f"]).args(sources))
        .expect(0);
    folder.run(Command::new(icarus.path.with_file_name("vvp")).args(["-n", "bench.vvp"]))
}

#[test]
fn the_plain_bench_in_icarus() {
    let (icarus, bench) = (or_skip!(tool(Tool::ICARUS)), ["bench/x_testbench.v"]);
    for arguments in CORES {
        assert!(
            in_icarus(&Folder::generated(&format!("{arguments} --testbench")), &icarus, &bench)
                .expect(0)
                .stdout
                .contains("PASS")
        );
    }
    assert!(
        in_icarus(&wrong_correction(), &icarus, &bench).expect(1).stdout.contains("a mismatch")
    );
    assert!(
        unknown_output()
            .cyclotome("cosim . --simulator icarus --frames 24")
            .expect(1)
            .stdout
            .contains("is X")
    );

    let folder = Folder::generated("rs:n=15,k=9 --name x --testbench");
    std::fs::remove_file(folder.path("bench/x_decoder_care.hex")).unwrap();
    assert!(in_icarus(&folder, &icarus, &bench).expect(1).stdout.contains("no vectors"));
}

#[test]
fn the_loopback_in_icarus() {
    let (icarus, bench) =
        (or_skip!(tool(Tool::ICARUS)), ["bench/x_loopback.v", "bench/x_loopback_bench.v"]);
    for arguments in CORES {
        assert!(
            in_icarus(&Folder::generated(arguments), &icarus, &bench)
                .expect(0)
                .stdout
                .contains("PASS")
        );
    }
    assert!(in_icarus(&wrong_correction(), &icarus, &bench).expect(1).stdout.contains("FAIL"));
}

#[test]
fn the_cocotb_bench_in_icarus() {
    or_skip!(tool(Tool::COCOTB).and(tool(Tool::ICARUS)));
    for arguments in CORES {
        cyclotome(&format!("cosim {arguments} --simulator cocotb-icarus --frames 24")).expect(0);
    }
    assert!(
        wrong_correction()
            .cyclotome("cosim . --simulator cocotb-icarus --frames 24")
            .expect(1)
            .stdout
            .contains("m_axis_tdata: hardware")
    );
    unknown_output().cyclotome("cosim . --simulator cocotb-icarus --frames 24").expect(1);
}

#[test]
fn the_cocotb_bench_in_verilator() {
    or_skip!(tool(Tool::COCOTB).and(tool(Tool::VERILATOR)));
    cyclotome("cosim rs:n=15,k=9 --lanes 2 --simulator cocotb --frames 24").expect(0);
}

#[test]
fn a_test_that_the_user_adds_to_the_cocotb_bench_is_run() {
    or_skip!(tool(Tool::COCOTB).and(tool(Tool::ICARUS)));
    let (folder, mut python) =
        (Folder::generated("rs:n=7,k=5 --cocotb"), or_skip!(test_tool("python")));
    python.args(["cocotb/test_cores.py", "icarus"]);
    folder.run(&mut python).expect(0);
    folder.write("cocotb/test_mine.py", "import cocotb\n\n@cocotb.test()\nasync def mine(dut):\n    assert len(dut.s_axis_tdata) == 99\n");
    assert!(folder.run(&mut python).expect(1).stdout.contains("test_mine.mine"));
}

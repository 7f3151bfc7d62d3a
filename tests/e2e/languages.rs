//! The cores in VHDL, Amaranth and LiteX, and in the vendors' Tcl.

use cyclotome_tools::Tool;

use crate::common::*;

const STREAMING: &str = "rs:n=15,k=9 --mode rs:n=9,k=5 --lanes 2 --sideband 3 --erasures --name x";

#[test]
fn ghdl_analyses_the_package_and_a_design_that_uses_it() {
    for arguments in [STREAMING, "secded-39-32 --combinational --name x"] {
        let folder = Folder::generated(&format!("{arguments} --vhdl"));
        let (k, latency) =
            (folder.core().manifest().code.k, folder.core().manifest().decoder.latency);
        let check = format!("assert X_K = {k} and X_DECODER_LATENCY = {latency} severity failure;");
        folder.write(
            "top.vhd",
            format!(
                "use work.x_pkg.all; entity top is end; architecture a of top is begin {check} end;"
            ),
        );
        folder
            .run(or_skip!(program("ghdl")).args(["-a", "--std=93", "vhdl/x_pkg.vhd", "top.vhd"]))
            .expect(0);
        folder.run(or_skip!(program("ghdl")).args(["--elab-run", "--std=93", "top"])).expect(0);
    }
    cyclotome("generate golay --vhdl --name x_ -o unwritten").refuses(&["VHDL"]);
}

/// Yosys finds any port that is misnamed, left open or of another width.
#[test]
fn amaranth_and_litex_elaborate_and_connect_every_port() {
    let yosys = or_skip!(tool(Tool::YOSYS));
    for (arguments, designs) in [
        (
            format!("{STREAMING} --amaranth --litex"),
            "read_rtlil amaranth*.il; read_verilog litex*.v",
        ),
        ("secded-39-32 --combinational --name x --amaranth".into(), "read_rtlil amaranth*.il"),
    ] {
        let (folder, mut python) = (
            Folder::generated(&format!("{arguments} --single-file")),
            or_skip!(test_tool("python")),
        );
        python.env("YOSYS", &yosys.path).env("AMARANTH_USE_YOSYS", "system");
        folder.run(python.arg(root().join("tests/python/elaborate.py"))).expect(0);
        let designs = designs.split("; ").flat_map(|read| {
            ["encoder", "decoder"].map(|side| read.replace('*', &format!("_{side}")))
        });
        let script = format!(
            "read_verilog rtl/x_encoder.v rtl/x_decoder.v; {}; hierarchy -check; proc; check -assert",
            Vec::from_iter(designs).join("; ")
        );
        let ran =
            folder.run(yosys.command().args(["-q", "-e", "Resizing", "-p", &script])).expect(0);
        assert!(!ran.stderr.contains("ERROR"), "{}", ran.stderr);
    }
}

#[test]
fn the_tcl_lints_clean_and_names_every_file() {
    let folder = Folder::generated(&format!("{STREAMING} --vhdl"));
    assert!(
        folder.read("x.core").contains("- vhdl/x_pkg.vhd")
            && folder.read("x.core").contains("[rtl, vhdl]")
    );
    let (scripts, mut python) =
        (["tcl/x_vivado.tcl", "tcl/x_quartus.tcl"], or_skip!(test_tool("python")));
    python
        .env("PYTHONPATH", root().join(".tools/tclint"))
        .arg(root().join(".tools/tclint/bin/tclint"));
    folder.run(python.args(["--ignore", "line-length"]).args(scripts)).expect(0);

    // The vendors' commands, as far as they take a file.
    let stand_ins =
        "proc found {file} { if {![file isfile $file]} { error $file }; puts [file tail $file] }
        proc read_verilog {files} { foreach file $files { found $file } }
        proc read_vhdl {files} { read_verilog $files }
        proc read_xdc {files} { read_verilog $files }
        proc set_global_assignment {flag name file} { found $file }";
    for script in scripts {
        folder.write("run.tcl", format!("{stand_ins}\nset x_constraints 1\nsource {script}"));
        let read = folder.run(or_skip!(program("tclsh")).arg("run.tcl")).expect(0).stdout;
        assert_eq!(read.lines().count(), folder.core().manifest().files().count() + 2);
    }
}

#[test]
fn ports_that_other_ip_would_not_expect_are_named_with_their_remedy() {
    let folder = Folder::new();
    let printed = folder
        .cyclotome(
            &format!("generate {STREAMING} --lanes 3 --bit-errors -o .").replace("--lanes 2", ""),
        )
        .expect(0)
        .stdout;
    for text in [printed, folder.read("datasheet.md")] {
        for part in [
            "tdata has 12 bits",
            "--byte-align",
            "s_axis_mode, m_axis_bit_errors, m_axis_mode",
            "join it to tuser",
        ] {
            assert!(text.contains(part), "`{part}` is not in: {text}");
        }
    }
    assert!(!folder.cyclotome("generate dvb -o .").expect(0).stdout.contains("AXI4-Stream"));
    // No value of `syn_ramstyle` for LUT RAM is known to all the tools that read it.
    let verilog = core("dvb", |_| ()).files().map(|file| file.1.to_owned()).collect::<String>();
    assert!(verilog.contains("\"MLAB, no_rw_check\"") && !verilog.contains("\"distributed\""));
}

//! No output bit can be tied to a level and still pass.

use cyclotome_tools::Tool;

use crate::common::*;

/// Wraps each top so that a file `tie.hex` can name an output bit and its level: one build then
/// serves for all. Returns the number and the name of each bit that is not constant.
fn with_ties(arguments: &str) -> (Folder, Vec<(usize, String)>) {
    let folder = Folder::generated(&format!("{arguments} --name x --single-file"));
    let (manifest, mut bits, mut next) = (folder.core().manifest().clone(), Vec::new(), 0);
    for unit in [&manifest.encoder, &manifest.decoder] {
        let (text, top) = (folder.read(&unit.files[0]), &unit.top);
        let is_output = |name: &str| {
            text.lines()
                .take_while(|line| *line != ");")
                .any(|line| line.contains("output") && line.contains(&format!(" {name}")))
        };
        let (mut body, mut connections) = (String::new(), Vec::new());
        for (name, &width) in &unit.ports {
            if !is_output(name) {
                body += &format!("input wire [{width}-1:0] {name};\n");
                connections.push(format!(".{name}({name})"));
                continue;
            }
            body += &format!(
                "output wire [{width}-1:0] {name}; wire [{width}-1:0] own_{name}, at_{name} = {width}'d1 << (tie[0][31:1] - {next});\n\
                 assign {name} = tie[0][0] ? own_{name} | at_{name} : own_{name} & ~at_{name};\n"
            );
            connections.push(format!(".{name}(own_{name})"));
            let varying = (0..width)
                .filter(|bit| unit.constant_bits.get(name).is_none_or(|it| !it.contains(bit)));
            bits.extend(varying.map(|bit| (next + bit, format!("{top}.{name}[{bit}]"))));
            next += width;
        }
        let wrapper = format!(
            "module {top} ({});\nreg [31:0] tie [0:0];\ninitial $readmemh({:?}, tie);\n{body}{top}_own own ({});\nendmodule\n",
            Vec::from_iter(unit.ports.keys().cloned()).join(", "),
            folder.path("tie.hex"),
            connections.join(", ")
        );
        folder.write(
            &unit.files[0],
            text.replace(&format!("module {top} ("), &format!("module {top}_own (")) + &wrapper,
        );
    }
    (folder, bits)
}

fn tie(folder: &Folder, bit: usize, level: bool) -> &Folder {
    folder.write("tie.hex", format!("{:x}", 2 * bit + usize::from(level)));
    folder
}

const NO_BIT: usize = 1 << 20;
const OWN: &str =
    "--rtl rtl/x_encoder.v rtl/x_decoder.v --encoder-top x_encoder --decoder-top x_decoder";

#[test]
fn every_output_bit_that_is_tied_to_either_level_is_found_within_eight_frames() {
    or_skip!(tool(Tool::VERILATOR));
    for arguments in [
        "rs:n=12,k=8,m=8 --bit-errors",
        "rs:n=7,k=3 --lanes 2 --erasures --variable-length --error-mask --byte-align",
        "bch:n=15,t=2 --mode bch:n=12,t=1 --sideband 2 --interleave 2 --bus-bytes 1 --cut-through",
        "hsiao:k=4 --combinational",
    ] {
        let (folder, bits) = with_ties(arguments);
        // The wrapper is in the way of the signals inside, so this is a folder of no known revision.
        let revision = format!("\"revision\": {}", folder.core().manifest().revision);
        let folder = folder.damage("manifest.json", &revision, "\"revision\": 1");
        let core = folder.core();
        let passes = |bit: usize, level: bool| {
            tie(&folder, bit, level);
            cosim(8).run(&core).unwrap().passed()
        };
        assert!(passes(NO_BIT, false), "{arguments}");
        for ((bit, name), level) in bits.iter().flat_map(|bit| [(bit, false), (bit, true)]) {
            assert!(!passes(*bit, level), "{arguments}: {name} tied to {level}");
        }
    }
}

#[test]
fn the_users_own_decoder_must_flag_each_codeword_that_fails() {
    or_skip!(tool(Tool::VERILATOR));
    let code = "rs:n=15,k=11 --interleave 2";
    let (folder, bits) = with_ties(code);
    tie(&folder, NO_BIT, false).cyclotome(&format!("cosim {code} {OWN}")).expect(0);
    let flags = Vec::from_iter(
        bits.iter().filter(|bit| bit.1.ends_with("verdicts[0]") || bit.1.ends_with("verdicts[3]")),
    );
    assert_eq!(flags.len(), 2);
    for ((bit, _), counts) in flags.into_iter().zip(["", "--no-error-count"]) {
        tie(&folder, *bit, false)
            .cyclotome(&format!("cosim {code} {OWN} {counts}"))
            .fails_with("m_axis_verdicts");
    }

    // A codeword that is good must be corrected, whatever becomes of the other.
    let folder = Folder::generated(&format!("{code} --name x --single-file"));
    let folder = folder.damage("rtl/x_decoder.v", "!failures[lane % 2]", "!(|failures)");
    folder.cyclotome(&format!("cosim {code} {OWN}")).fails_with("m_axis_tdata");
}

#[test]
fn a_proof_names_the_outputs_that_it_does_not_look_at() {
    or_skip!(tool(Tool::YOSYS));
    let printed = cyclotome("prove bch:n=7,t=1 --bit-errors").expect(0).stdout;
    assert!(printed.contains("not tried decoder: the values on m_axis_bit_errors"), "{printed}");
}

//! `--target ecp5`: its one primitive is wired as Yosys wires the same memory.

use std::collections::BTreeMap;

use cyclotome_rtl_templates::hex;
use cyclotome_rtl_templates::modules::{ALL, PREFIX};
use cyclotome_tools::Tool;
use serde_json::Value;

use crate::common::*;

/// The parameters and the pins of the one block RAM in each of some designs. A pin is given as the bit
/// of a port that it meets, and is left out if it does not matter.
fn blocks(designs: &[String]) -> Vec<BTreeMap<String, String>> {
    let (folder, mut script) = (Folder::new(), String::new());
    let ours = ALL.iter().filter(|module| module.name.starts_with("ecp5"));
    folder.write("ours.v", String::from_iter(ours.map(|module| module.text)));
    for (index, design) in designs.iter().enumerate() {
        folder.write(&format!("{index}.v"), design);
        script += &format!(
            "design -reset; read_verilog -defer ours.v {index}.v; synth_ecp5 -top top; write_json {index}.json; "
        );
    }
    folder.run(Tool::YOSYS.find().unwrap().command().args(["-q", "-p", &script])).expect(0);
    let block = |index: usize| {
        let netlist: Value = serde_json::from_str(&folder.read(&format!("{index}.json"))).unwrap();
        let top = &netlist["modules"]["top"];
        let entries = |map: &Value| map.as_object().unwrap().clone();
        let [cell] = &Vec::from_iter(
            entries(&top["cells"]).into_values().filter(|cell| cell["type"] != "$scopeinfo"),
        )[..] else {
            panic!("design {index} is not one cell")
        };
        assert_eq!(cell["type"], "DP16KD");
        let name = |bit: &Value| match bit.as_str() {
            Some(level) => (level != "x").then(|| level.to_owned()),
            None => entries(&top["ports"]).iter().find_map(|(port, it)| {
                Some(format!(
                    "{port}[{}]",
                    it["bits"].as_array()?.iter().position(|own| own == bit)?
                ))
            }),
        };
        let pins = entries(&cell["connections"])
            .into_iter()
            .filter_map(|(pin, bits)| Some((pin, name(bits.get(0)?)?)));
        pins.chain(entries(&cell["parameters"]).into_iter().map(|(key, value)| (key, text(&value))))
            .collect()
    };
    (0..designs.len()).map(block).collect()
}

/// Yosys writes a string as bits if it was chosen by an expression, and a number with any leading zeros.
fn text(value: &Value) -> String {
    let value = value.as_str().unwrap();
    let bytes = value
        .as_bytes()
        .chunks(8)
        .map(|bits| u8::from_str_radix(str::from_utf8(bits).ok()?, 2).ok());
    let word = bytes
        .filter(|&byte| byte != Some(0))
        .map(|byte| byte.filter(u8::is_ascii_uppercase).map(char::from));
    word.collect::<Option<String>>()
        .filter(|word| word.len() > 3)
        .unwrap_or(value.trim_start_matches('0').into())
}

fn design(width: usize, address: usize, body: &str) -> String {
    format!(
        "module top #(parameter W = {width}, A = {address}) (input clk, input write, input read, input [A-1:0] to, \
         input [A-1:0] from, input [W-1:0] d, output [W-1:0] q);\n{body}\nendmodule\n"
    )
}

fn ours(contents: &str) -> String {
    format!(
        "{PREFIX}ecp5_ram #(.WIDTH(W), .ADDRESS(A), .CONTENTS({contents})) u (.clk(clk), .enable(1'b1), .write(write), \
         .write_address(to), .write_data(d), .read(read), .read_address(from), .read_data(q));"
    )
}

const INFERRED: &str = "(* ram_style = \"block\", no_rw_check *) reg [W-1:0] words [0:(1<<A)-1]; reg [W-1:0] r; assign q = r;
    always @(posedge clk) begin if (write) words[to] <= d; if (read) r <= words[from]; end";

#[test]
#[ignore = "takes a minute; `make long` runs it"]
fn the_block_ram_is_what_yosys_infers_but_for_its_register() {
    or_skip!(tool(Tool::YOSYS));
    for (width, address) in [(36, 9), (18, 10), (9, 11), (4, 12), (2, 13), (1, 14)] {
        let contents = Vec::from_iter(
            (0..18 * 1024).map(|bit: usize| width >= 9 && (bit * bit / 7).count_ones() % 2 == 1),
        );
        let initial = match width >= 9 {
            true => format!(
                "localparam C = {}; integer i; initial for (i = 0; i < 1 << A; i = i + 1) words[i] = C[i*W +: W];",
                hex(&contents)
            ),
            false => String::new(),
        };
        let both = blocks(
            &[ours(&hex(&contents)), format!("{INFERRED}\n{initial}")]
                .map(|body| design(width, address, &body)),
        );
        for (key, due) in &both[1] {
            let due = match key.as_str() {
                "REGMODE_A" | "REGMODE_B" => "OUTREG",
                "OCEA" | "OCEB" => "read[0]",
                _ if key.starts_with("INITVAL") && width < 9 => continue,
                _ => due,
            };
            assert_eq!(both[0].get(key).map(String::as_str), Some(due), "{key} at {width} bits");
        }
        assert!(both[1].len() > 100 && both[1]["REGMODE_B"] == "NOREG");
    }
}

#[test]
fn only_tuned_cores_name_a_primitive_and_their_datasheet_warns() {
    for (target, tuned) in [("", false), ("--target ecp5", true)] {
        let folder = Folder::generated(&format!("rs:n=100,k=96,m=8 {target}"));
        assert_eq!(
            folder.core().files().any(|file| file.0.ends_with(".v") && file.1.contains("DP16KD")),
            tuned
        );
        assert_eq!(folder.read("datasheet.md").contains("has not been run on a board"), tuned);
    }
    cyclotome("generate dvb --target xc7 -o unused").refuses(&["only ecp5"]);
    cyclotome("synth dvb --tune ecp5 --target ice40").refuses(&["tuned for the ecp5", "ice40"]);
}

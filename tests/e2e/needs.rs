//! From a link's numbers to cores that meet them: `search`, `--line-rate` and `--max-latency`.

use cyclotome_tools::Tool;
use serde_json::Value;

use crate::common::*;

/// Each need with its target, its payload in Mb/s and its latency in nanoseconds.
const NEEDS: [(&str, f64, f64, f64); 3] = [
    ("--raw-ber 1e-5 --target-ber 1e-12 --throughput 1G --latency 2us", 1e-12, 1e3, 2e3),
    ("--raw-ber 1e-6 --target-ber 1e-15 --throughput 2.5Gb/s --latency 800ns", 1e-15, 2.5e3, 800.0),
    (
        "--raw-ber 1e-4 --target-ber 1e-10 --throughput 200M --latency 200us --symbol-bits 8",
        1e-10,
        200.0,
        2e5,
    ),
];

fn number(value: &Value) -> f64 {
    value.as_f64().unwrap()
}

fn proposals(need: &str) -> Vec<Value> {
    cyclotome(&format!("search {need} --json")).json()["codes"].as_array().unwrap().clone()
}

fn built(proposal: &Value) -> Folder {
    let arguments = proposal["generate"].as_array().unwrap().iter().map(|it| it.as_str().unwrap());
    Folder::generated(&Vec::from_iter(arguments).join(" "))
}

#[test]
fn every_proposal_builds_cores_that_meet_the_need() {
    for (need, target, mbps, nanoseconds) in NEEDS {
        let proposals = proposals(need);
        assert!(proposals.len() > 1, "{need}");
        assert!(proposals.is_sorted_by(|a, b| number(&a["overhead"]) > number(&b["overhead"])));
        for proposal in &proposals {
            let (core, mhz) = (built(proposal).core(), number(&proposal["clock_mhz"]));
            let (manifest, code) = (core.manifest(), code(proposal["code"].as_str().unwrap()));
            let payload = (code.k() * code.symbol_bits()) as f64 * mhz
                / manifest.decoder.cycles_per_frame as f64;
            let latency = (manifest.encoder.latency + manifest.decoder.latency) as f64 * 1e3 / mhz;
            assert!(
                payload >= mbps && latency <= nanoseconds,
                "{payload} Mb/s, {latency} ns: {proposal}"
            );
            assert!(number(&proposal["output_ber"]) <= target, "{proposal}");
        }
    }
}

#[test]
fn the_first_proposal_of_each_need_cosimulates() {
    or_skip!(tool(Tool::VERILATOR));
    for (need, ..) in NEEDS {
        let report = built(&proposals(need)[0]).cyclotome("cosim .").expect(0).stdout;
        assert!(
            report.lines().next().unwrap().contains("gave the same output as the software model"),
            "{report}"
        );
        assert!(report.contains("on purpose") && !report.contains("failed"), "{report}");
    }
}

#[test]
fn a_need_that_cannot_be_met_names_its_obstacle() {
    let search = |rest: &str| cyclotome(&format!("search --target-ber 1e-12 {rest}"));
    search("--raw-ber 1e-5 --throughput 1G --latency 20ns")
        .refuses(&["--latency 20 ns is too short"]);
    search("--raw-ber 1e-5 --throughput 1T").refuses(&["--throughput 1 Tb/s is too much"]);
    search("--raw-ber 0.2").refuses(&["--raw-ber 2e-1 is too high"]);
    search("--raw-ber 1e-5 --throughput fast").refuses(&["--throughput", "fast"]);
    search("--raw-ber 1e-5 --latency 2").refuses(&["--latency"]);
}

#[test]
fn a_line_rate_chooses_the_fewest_lanes_or_refuses_a_width() {
    let lanes = |arguments: &str| Folder::generated(arguments).core().manifest().lanes;
    assert_eq!(lanes("dvb --line-rate 800M"), 1);
    assert_eq!(lanes("dvb --line-rate 801M"), 2);
    assert_eq!(lanes("kr4 --line-rate 25.78125G --clock-mhz 161.14"), 16);
    let generate =
        |arguments: &str| Folder::new().cyclotome(&format!("generate {arguments} -o out"));
    generate("kr4,bit_order=lsb --bus-bytes 8 --line-rate 25.78125G --clock-mhz 402.83203125")
        .refuses(&["82.5 clocks", "take 83"]);
    generate("dvb --lanes 1 --line-rate 1G").refuses(&["--lanes 2"]);
    generate("dvb --line-rate 1T").refuses(&["no width is enough"]);
}

#[test]
fn a_latency_in_time_is_counted_in_whole_clocks() {
    let rtl = |arguments: &str| files(&Folder::generated(arguments).path("rtl"));
    assert!(
        rtl("dvb --clock-mhz 150 --max-latency 3us")
            == rtl("dvb --clock-mhz 150 --max-latency 450")
    );
    Folder::new()
        .cyclotome("generate dvb --max-latency 1us -o out")
        .refuses(&["--max-latency", "100"]);
}

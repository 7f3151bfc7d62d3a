//! `generate` writes all or nothing, and loses nothing of the user's.

use crate::common::*;

#[test]
fn stale_files_go_and_the_users_stay() {
    let folder = Folder::generated("rs:n=15,k=9 --name old --cocotb");
    folder.write("rtl/mine.v", "module mine; endmodule");
    folder.cyclotome("generate bch:n=15,t=2 -o .").expect(0);
    let mut expected = files(&Folder::generated("bch:n=15,t=2").path(""));
    expected.insert("rtl/mine.v".into(), b"module mine; endmodule".into());
    assert!(files(&folder.path("")) == expected && !folder.path("cocotb").exists());
}

#[test]
fn a_file_of_the_users_in_the_way_stops_everything() {
    for name in ["rtl/dvb_decoder.v", "datasheet.md", "manifest.json", "rtl"] {
        let folder = Folder::new();
        folder.write(name, "{}");
        let before = files(&folder.path(""));
        folder.cyclotome("generate dvb -o .").refuses(&[name]);
        assert!(
            files(&folder.path("")) == before && folder.path("").read_dir().unwrap().count() == 1,
            "{name}"
        );
    }
}

#[test]
fn a_failure_halfway_leaves_the_old_cores() {
    let folder = Folder::generated("rs:n=15,k=9");
    folder.write("cocotb", "a file where a folder must go");
    let before = files(&folder.path(""));
    folder.cyclotome("generate dvb --cocotb -o .").refuses(&["cocotb"]);
    assert!(files(&folder.path("")) == before);
}

#[test]
fn an_edited_file_is_kept_beside_the_new_one() {
    let folder = Folder::generated("dvb");
    let pristine = folder.read("rtl/dvb_decoder.v");
    for copy in 1..=2 {
        folder.write("rtl/dvb_decoder.v", format!("// edit {copy}"));
        assert!(folder.cyclotome("generate dvb -o .").expect(0).stderr.contains("kept as"));
        assert_eq!(
            folder.read(&format!("rtl/dvb_decoder.v.edited{copy}")),
            format!("// edit {copy}")
        );
        assert_eq!(folder.read("rtl/dvb_decoder.v"), pristine);
    }
}

#[test]
fn a_refused_core_writes_nothing() {
    let folder = Folder::new();
    folder
        .cyclotome("generate dvb --lanes 999 -o new/deeper")
        .refuses(&["--lanes 999", "1 to 204"]);
    assert!(!folder.path("new").exists());
}

#[test]
fn a_manifest_cannot_point_outside_its_folder() {
    let folder = Folder::new();
    folder.write("precious.txt", "mine");
    folder.cyclotome("generate dvb -o cores").expect(0);
    let folder = folder.damage("cores/manifest.json", "\"datasheet.md\"", "\"../precious.txt\"");
    folder.cyclotome("generate dvb -o cores").refuses(&["../precious.txt"]);
    folder.cyclotome("cosim cores").refuses(&["../precious.txt"]);
    assert_eq!(folder.read("precious.txt"), "mine");
}

#[test]
fn a_folder_that_is_not_whole_is_refused() {
    Folder::new().cyclotome("cosim .").refuses(&["has no manifest.json"]);
    Folder::generated("dvb").cyclotome("cosim . --lanes 2").refuses(&["already generated"]);
    Folder::generated("dvb")
        .damage("manifest.json", "\"format\": 1", "\"format\": 2")
        .cyclotome("cosim .")
        .refuses(&["format 2"]);
    Folder::generated("dvb")
        .damage("manifest.json", "\"t\": 8", "\"t\": 9")
        .cyclotome("cosim .")
        .refuses(&["do not follow"]);
    let folder = Folder::generated("dvb");
    std::fs::remove_file(folder.path("rtl/dvb_decoder_chien.v")).unwrap();
    folder.cyclotome("cosim .").refuses(&["dvb_decoder_chien.v"]);
}

#[test]
fn the_manifest_and_the_constraints_say_what_was_asked() {
    let folder = Folder::generated("kr4 --lanes 3 --byte-align --clock-mhz 161.13");
    let manifest: serde_json::Value = serde_json::from_str(&folder.read("manifest.json")).unwrap();
    let numbers = [
        "/format",
        "/code/q",
        "/code/n",
        "/code/k",
        "/code/t",
        "/symbol_bits",
        "/lanes",
        "/decoder/cycles_per_frame",
        "/decoder/ports/s_axis_tdata",
    ];
    assert_eq!(
        numbers.map(|key| manifest.pointer(key).unwrap().as_u64().unwrap()),
        [1, 1024, 528, 514, 7, 10, 3, 176, 32]
    );
    assert!(
        ["sdc", "xdc"]
            .iter()
            .all(|kind| folder.read(&format!("constraints/kr4.{kind}")).contains("-period 6.206 "))
    );
    assert!(folder.read("constraints/kr4.lpf").contains("161.13 MHZ"));
    assert!(
        folder.read("datasheet.md").contains(&format!(
            "Latency of the decoder | {} clocks",
            manifest["decoder"]["latency"]
        ))
    );
}

/// The names in a manifest's stages go into Verilog and into scripts for Yosys.
#[test]
fn a_stage_of_the_manifest_cannot_hold_more_than_names() {
    for wrong in ["\"u_solver; write_json x\"", "\"u_solver\\nx\"", "7"] {
        let folder =
            Folder::generated("rs:n=15,k=9").damage("manifest.json", "\"u_solver\"", wrong);
        folder.cyclotome("prove .").refuses(&["manifest.json", "stages cannot be read"]);
    }
}

#[test]
fn an_edited_manifest_is_kept_like_any_other_file() {
    for (right, wrong) in [("\"latency\": ", "\"latency\": 1"), ("{", "{\n  \"note\": \"mine\",")] {
        let folder = Folder::generated("golay").damage("manifest.json", right, wrong);
        let edited = folder.read("manifest.json");
        for _ in 0..2 {
            folder.cyclotome("generate golay -o .").expect(0);
        }
        assert_eq!(folder.read("manifest.json.edited1"), edited);
        assert!(!folder.path("manifest.json.edited2").exists());
    }
}

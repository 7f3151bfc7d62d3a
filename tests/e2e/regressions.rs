//! `regress`, and the suites that ship.

use cyclotome_tools::Tool;

use crate::common::*;

fn listed(suite: &str, flags: &str) -> Vec<String> {
    let listing = run(
        command(&format!("regress tests/suites/{suite}.toml --list {flags}")).current_dir(root()),
        &[],
    );
    listing.expect(0).stdout.lines().map(String::from).collect()
}

#[test]
#[ignore = "takes minutes; `make long` runs it"]
fn the_smoke_suite_passes() {
    or_skip!(tool(Tool::VERILATOR));
    let folder = Folder::new();
    folder
        .run(
            command("regress --junit out/junit.xml --json out/results.json")
                .arg(root().join("tests/suites/smoke.toml")),
        )
        .expect(0);
    let results: serde_json::Value =
        serde_json::from_str(&folder.read("out/results.json")).unwrap();
    let cases = listed("smoke", "").len();
    assert_eq!(
        (results["passed"].as_u64(), folder.read("out/junit.xml").matches("<testcase ").count()),
        (Some(cases as u64), cases)
    );
}

#[test]
fn shards_cover_a_suite_once() {
    let mut all = listed("smoke", "");
    let mut parts: Vec<String> =
        (1..=3).flat_map(|index| listed("smoke", &format!("--shard {index}/3"))).collect();
    all.sort();
    parts.sort();
    assert_eq!(all, parts);
}

/// The suite itself is too long for CI, so a refused case would otherwise go unseen.
#[test]
#[ignore = "takes minutes; `make long` runs it"]
fn the_full_suite_is_large_and_every_case_generates() {
    let all = listed("full", "");
    let frames = |line: &String| {
        line.split("--frames ").nth(1).unwrap().split(' ').next().unwrap().parse::<usize>().unwrap()
    };
    assert!(all.len() >= 200 && all.iter().map(frames).sum::<usize>() >= 1_000_000);
    for line in all {
        Folder::generated(line.split(" --frames ").next().unwrap());
    }
}

#[test]
fn failing_refused_and_hung_cases_do_not_stop_the_rest() {
    or_skip!(tool(Tool::VERILATOR));
    let folder = Folder::new();
    for name in ["wrong", "endless"] {
        folder.cyclotome(&format!("generate rs:n=7,k=5 --name x -o {name}")).expect(0);
    }
    let spin = "integer spin;\nalways @(posedge clk) for (spin = 0; rst || spin >= 0; spin = (spin + 1) % 2) if (spin > 5) $write(\"\");\nendmodule";
    let folder = folder.damage("wrong/rtl/x_encoder_lfsr_step.v", " ^ ", " | ").damage(
        "endless/rtl/x_decoder.v",
        "endmodule",
        spin,
    );
    folder.write("suite.toml", "frames = 3\n[[matrix]]\ndir = 'wrong'\n[[matrix]]\ndir = 'endless'\ntimeout = 8\n[[matrix]]\ncode = 'rs:n=7,k=5'\nlanes = [8, 1]");
    let printed = folder.cyclotome("regress suite.toml --junit junit.xml").expect(1).stdout;
    for part in [
        "FAIL wrong: mismatch in the encoder",
        "was stopped after",
        "--lanes 8: expected 1 to 7",
        "not exercised: ",
        "1 passed, 3 failed",
    ] {
        assert!(printed.contains(part), "`{part}` is not in: {printed}");
    }
    assert!(folder.read("junit.xml").contains("failures=\"1\" errors=\"2\""));
}

#[test]
fn a_bad_suite_is_refused_before_anything_runs() {
    let folder = Folder::new();
    let many = format!(
        "code = 'dvb'\nseed = {0:?}\nlanes = {0:?}\nframes = {0:?}",
        Vec::from_iter(1..100)
    );
    for (suite, parts) in [
        ("code = 'dvb'\nlane = 2", &["matrix 1", "`lane`", "did you mean `lanes`"][..]),
        ("[[matrix]]\ncode = 'dvb'\n[[matrix]]\ncode = 'dvd'", &["matrix 2", "did you mean `dvb`"]),
        ("code = 'dvb'\nframes = 0", &["frames = 0"]),
        ("code = 'dvb'\nsolver = 'fast'", &["solver = fast", "eea"]),
        ("lanes = 2", &["`code`"]),
        ("format = 2\ncode = 'dvb'", &["format 1"]),
        (&many, &["limit of 100000 cases"]),
    ] {
        folder.write("suite.toml", suite);
        folder.cyclotome("regress suite.toml").refuses(parts);
    }
    folder.cyclotome("regress suite.toml --shard 0/2").refuses(&["from 1 to N"]);
}

#[test]
fn shards_merge_in_the_order_of_the_suite_and_a_missing_one_is_named() {
    or_skip!(tool(Tool::VERILATOR));
    let folder = Folder::new();
    folder.write("suite.toml", "code = 'bch:n=7,t=1'\nframes = [10, 20, 30, 40]\n");
    for shard in 1..=3 {
        folder
            .cyclotome(&format!("regress suite.toml --shard {shard}/3 --json {shard}.json"))
            .expect(0);
    }
    folder.cyclotome("regress --merge 3.json 1.json 2.json --json all.json").expect(0);
    let all: serde_json::Value = serde_json::from_str(&folder.read("all.json")).unwrap();
    let frames = Vec::from_iter(
        all["cases"].as_array().unwrap().iter().map(|case| &case["report"]["decoded"]),
    );
    assert_eq!(
        (frames, &all["frames"]),
        (vec![&10.into(), &20.into(), &30.into(), &40.into()], &100.into())
    );

    // As a shard leaves it that is stopped.
    folder.write("2.json", cyclotome::Regression::default().json());
    folder
        .cyclotome("regress --merge 1.json 2.json 3.json --junit all.xml")
        .fails_with("shard 2/3");
    assert!(folder.read("all.xml").contains("errors=\"1\""));
    folder.cyclotome("regress --merge 1.json 1.json").refuses(&["1/3 is given twice"]);
    folder.cyclotome("regress --merge 1.json --json 1.json").refuses(&["overwritten"]);
    folder.write("suite.toml", "code = 'bch:n=7,t=1'\n");
    folder.cyclotome("regress suite.toml --shard 2/3 --json 2.json").expect(0);
    folder.cyclotome("regress --merge 1.json 2.json").refuses(&["another suite"]);
}

#[test]
fn no_report_of_an_earlier_run_passes_for_one_that_did_not_end() {
    or_skip!(tool(Tool::VERILATOR));
    let (folder, bash) = (Folder::new(), or_skip!(tool(Tool::system("bash"))));
    folder.write("suite.toml", "code = 'bch:n=7,t=1'\nframes = [10, 20]\n");
    let binary = std::path::Path::new(env!("CARGO_BIN_EXE_cyclotome")).parent().unwrap();
    let task = |job: &str, task: &str, variables: &[(&str, &str)]| {
        let mut script = bash.command();
        script.arg(root().join("examples/slurm/regress.sbatch")).args(["suite.toml", "."]);
        script.env("PATH", format!("{}:{}", binary.display(), std::env::var("PATH").unwrap()));
        script.envs([
            ("SLURM_ARRAY_JOB_ID", job),
            ("SLURM_ARRAY_TASK_ID", task),
            ("SLURM_ARRAY_TASK_COUNT", "2"),
        ]);
        folder.run(script.envs(variables.iter().copied()))
    };
    let merge = |flags: &str| {
        folder.cyclotome(&format!(
            "regress --merge shard-1.json shard-2.json --junit all.xml {flags}"
        ))
    };
    let has_error = |name: &str| folder.read(name).contains("errors=\"1\"");
    ["1", "2"].into_iter().for_each(|number| drop(task("7", number, &[]).expect(0)));
    merge("--run 7").expect(0);

    // No task of job 8 has started, and then one has.
    merge("--run 8").refuses(&["none of these", "`8`"]);
    assert!(has_error("all.xml"));
    task("8", "1", &[]).expect(0);
    merge("--run 8").fails_with("shard 2/2");
    merge("").refuses(&["another run"]);
    task("8", "2", &[("CYCLOTOME_VERILATOR", "absent")]).expect(2);
    merge("--run 8").fails_with("shard 2/2");
    task("9", "2", &[("RUN", "8")]).expect(0);
    merge("--run 8").expect(0);

    // Whatever stops a run, the JUnit file that it leaves has a failure.
    let line = "regress suite.toml --junit one.xml";
    folder.cyclotome(line).expect(0);
    folder.run(command(line).env("CYCLOTOME_VERILATOR", "absent")).expect(2);
    assert!(has_error("one.xml"));
    folder.cyclotome(line).expect(0);
    folder.write("suite.toml", "code = 'dvd'");
    folder.cyclotome(line).expect(2);
    assert!(has_error("one.xml"));
}

#[test]
fn no_command_writes_over_what_it_reads() {
    let folder = Folder::generated("bch:n=7,t=1 --name x");
    folder.write("spec.toml", "family = 'rs'\nn = 7\nk = 3");
    folder.write("mine.v", "module mine; endmodule");
    folder
        .write("s.toml", "[[matrix]]\ncode = 'spec.toml'\nrtl = ['mine.v']\n[[matrix]]\ndir = '.'");
    std::fs::hard_link(folder.path("spec.toml"), folder.path("plot.csv")).unwrap();
    let before = files(&folder.path(""));
    for line in [
        "regress s.toml --junit s.toml",
        "regress s.toml --shard 2/2 --json rtl/../spec.toml",
        "regress s.toml --json mine.v",
        "regress s.toml --junit manifest.json",
        "regress s.toml --json rtl/x_decoder.v",
        "regress s.toml --json both --junit ./both",
        "curve spec.toml --frames 0 -o plot",
    ] {
        folder.cyclotome(line).refuses(&["overwritten"]);
    }
    folder.cyclotome("regress mine.v --junit mine.v").expect(2);
    let appending =
        format!("{:?} encode spec.toml --binary mine.v >> mine.v", env!("CARGO_BIN_EXE_cyclotome"));
    folder.run(&mut shell(&appending)).refuses(&["both the input and the output"]);
    assert!(before == files(&folder.path("")));
}

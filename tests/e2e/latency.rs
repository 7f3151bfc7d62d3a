//! `--max-latency` keeps to its limit with the least area, or names the least latency possible.

use cyclotome::{Core, Options};

use crate::common::*;

fn latency(arguments: &str) -> usize {
    Folder::generated(arguments).core().manifest().decoder.latency
}

#[test]
fn every_decoder_reaches_its_beats_and_iterations_and_18() {
    for (arguments, beats, iterations) in [
        ("rs:n=255,k=223", 255, 32),
        ("rs:n=63,k=3", 63, 60),
        ("rs:n=31,k=24 --lanes 3", 11, 6),
        ("rs:n=40,k=30,m=16 --output codeword", 40, 10),
        ("rs:n=63,k=47 --erasures --lanes 2", 32, 16),
        ("rs:n=63,k=55 --interleave 12 --lanes 4", 189, 8),
        ("rs:n=13,k=7,q=25", 13, 6),
        ("rs:n=255,k=239 --lanes 40 --output errors", 7, 16),
        ("bch:n=255,t=30", 255, 30),
        ("bch:n=127,t=1", 127, 1),
        ("bch:n=63,t=4,extend=1 --lanes 5", 13, 4),
        ("nand-512-t8 --lanes 8", 525, 8),
    ] {
        let limit = beats + iterations + 18;
        let reached = latency(&format!("{arguments} --cut-through --max-latency {limit}"));
        assert!(reached <= limit, "{arguments}: {reached}");
    }
}

#[test]
fn a_refusal_names_a_latency_that_is_possible_and_the_least() {
    for arguments in
        ["rs:n=31,k=23 --cut-through", "bch:n=63,t=3 --lanes 4", "secded-39-32 --lanes 39"]
    {
        let generate = |limit: usize| {
            Folder::new().cyclotome(&format!("generate {arguments} --max-latency {limit} -o ."))
        };
        let message = generate(0).expect(2).stderr;
        let least =
            message.split(" is ").nth(1).and_then(|rest| rest.split(' ').next()?.parse().ok());
        let least: usize = least.unwrap_or_else(|| panic!("{message}"));
        assert_eq!(latency(&format!("{arguments} --max-latency {least}")), least);
        generate(least - 1).refuses(&["least latency possible", &least.to_string()]);
    }
    cyclotome("generate dvb --max-latency 99999999 -o unused")
        .refuses(&["--max-latency", "16777216"]);
}

#[test]
fn a_limit_costs_only_what_it_must() {
    let with = |limit: Option<usize>| {
        core("rs:n=255,k=239", |options: &mut Options| {
            (options.cut_through, options.max_latency) = (true, limit)
        })
    };
    let logic = |core: &Core| {
        let decoder = core.files().filter(|file| file.0.contains("_decoder"));
        Vec::from_iter(decoder.map(|(_, text)| text.split_once('\n').unwrap().1.to_owned()))
    };
    let free = with(None);
    assert_eq!(logic(&free), logic(&with(Some(free.manifest().decoder.latency))));
    let sizes = [450, 367, 320, 290].map(|limit| {
        let core = with(Some(limit));
        assert!(core.manifest().decoder.latency <= limit);
        cyclotome_generator::internal::architecture(&core).estimated_luts()
    });
    assert!(sizes.is_sorted_by(|a, b| a < b), "{sizes:?}");
    assert_eq!(latency("kr4 --lanes 16 --cut-through --max-latency 57"), 57);
}

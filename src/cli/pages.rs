//! `encode` and `decode` with `--layout`.

use std::path::Path;

use anyhow::Result;
use cyclotome::{Code, Decoder, Output};
use cyclotome_model::flash::{Outcome, PageLayout, Pages};
use cyclotome_model::input::frames::blocks;

use crate::cli::summary::Summary;
use crate::cli::terminal::{self, Progress};
use crate::cli::{pipeline, stream};

/// The failed pages that are named one by one.
const MAX_NAMED: usize = 100;

pub fn encode(code: &Code, layout: &PageLayout, file: Option<&Path>) -> Result<()> {
    let (pages, (source, size)) = (Pages::new(code, layout)?, stream::open(file)?);
    let progress = progress(size, pages.data_bytes());
    let write = |written: Vec<Vec<u8>>| {
        progress.advance(written.len());
        Ok(terminal::write(&written.concat())?)
    };
    pipeline::run(
        blocks(source, "page", pages.data_bytes()),
        layout.size(),
        |(data, _)| Ok(pages.encode(&data)?),
        write,
    )
}

fn progress(size: Option<u64>, page: usize) -> Progress {
    size.map_or_else(
        || Progress::endless("pages"),
        |size| Progress::new((size / page as u64) as usize, "pages"),
    )
}

/// Returns whether no page failed.
pub fn decode(
    decoder: &Decoder,
    layout: &PageLayout,
    file: Option<&Path>,
    output: Output,
) -> Result<bool> {
    let (pages, (source, size)) = (Pages::new(decoder.code(), layout)?, stream::open(file)?);
    let decode = |(received, place): (Vec<u8>, String)| {
        let mut page = received.clone();
        let outcome = pages.decode(decoder, &mut page)?;
        if output == Output::Errors {
            page.iter_mut().zip(received).for_each(|(byte, got)| *byte ^= got);
        }
        Ok((if output == Output::Codeword { page } else { pages.data(&page) }, (outcome, place)))
    };
    let (progress, mut summary) =
        (progress(size, layout.size()), Summary { erased: Some(0), ..Summary::default() });
    let write = |results: Vec<(Vec<u8>, (Outcome, String))>| {
        let (bytes, outcomes): (Vec<_>, Vec<_>) = results.into_iter().unzip();
        progress.advance(bytes.len());
        for (outcome, place) in outcomes {
            summary.add(outcome.corrected, !outcome.failed.is_empty(), outcome.erased);
            if !outcome.failed.is_empty() && summary.failed <= MAX_NAMED {
                let words =
                    Vec::from_iter(outcome.failed.iter().map(|index| (index + 1).to_string()));
                let last = if summary.failed == MAX_NAMED {
                    "; further failures are only counted"
                } else {
                    ""
                };
                progress.note(&format!("{place}: failed in codeword {}{last}", words.join(", ")));
            }
        }
        Ok(terminal::write(&bytes.concat())? || summary.failed == 0)
    };
    let ended = pipeline::run(blocks(source, "page", layout.size()), layout.size(), decode, write);
    drop(progress);
    summary.print(decoder.code());
    ended.map(|()| summary.failed == 0)
}

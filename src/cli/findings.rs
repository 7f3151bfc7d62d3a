//! The report of a cosimulation, in words.

use anyhow::Result;
use cyclotome::{Compared, Core, Cosim, Coverage, Report};
use cyclotome_generator::internal::{Side, Summary, architecture};
use cyclotome_model::internal::counted;

use crate::cli::terminal::say;

pub fn print(core: &Core, report: &Report, settings: &Cosim, command: &str) -> Result<()> {
    let name = &core.manifest().code.name;
    if let Some(mismatch) = &report.mismatch {
        say!("FAIL {name}: {mismatch}\n  reproduce: {command}");
        return Ok(());
    }
    let sides = Vec::from_iter(
        Side::BOTH.into_iter().zip([report.encoded, report.decoded]).filter(|side| side.1 > 0),
    );
    let cores =
        Vec::from_iter(sides.iter().map(|(side, _)| format!("the {}", side.name()))).join(" and ");
    say!("PASS {name}: {cores} gave the same output as the software model, in every frame.");
    for (side, frames) in sides {
        say!("  {}: {}{}", side.name(), counted(frames, "frame"), pace(core, report, side));
    }
    if let modes @ 1.. = core.manifest().modes.len() {
        say!("  These were in {modes} modes; the figures above are those of mode 0.");
    }
    if report.decoded > 0 {
        codewords(core, &report.coverage, settings.input.is_some())?;
    }
    let Compared { beats, syndromes, locators, error_values, .. } = report.compared;
    match report.ports_only {
        _ if settings.rtl.is_some() => say!("  Compared: {beats} output beats."),
        true => say!(
            "  Compared: {beats} output beats, at the ports only, as another release wrote these cores."
        ),
        false => say!(
            "  Compared: {beats} output beats, and inside the decoder {syndromes} syndromes, {locators} locators and {error_values} error values."
        ),
    }
    if settings.input.is_none() && report.decoded > 0 {
        gaps(&report.coverage)?;
    }
    for convention in report.conventions.iter().filter(|it| !it.followed) {
        say!("  no fault, but unlike ours: our {} {}", convention.core, convention.behaviour);
    }
    if let Some(path) = &settings.vcd {
        say!("  The waveform is in {}.", path.display());
    }
    Ok(())
}

fn pace(core: &Core, report: &Report, side: Side) -> String {
    let unit = core.manifest().unit(side);
    match report.measured.iter().find(|it| it.core == side.name()) {
        Some(it) => {
            let most = if it.most_latency > it.least_latency {
                format!(" to {}", it.most_latency)
            } else {
                String::new()
            };
            format!(
                "; measured {:.1} clocks a frame, latency {}{most}",
                it.cycles_per_frame, it.least_latency
            )
        }
        None if architecture(core).options.combinational => String::new(),
        None => format!(
            "; gapless at {} a frame, latency {}",
            counted(unit.cycles_per_frame, "clock"),
            unit.latency
        ),
    }
}

/// What became of the codewords. Those that were `captured` were not damaged by us.
fn codewords(core: &Core, coverage: &Coverage, captured: bool) -> Result<()> {
    let (unit, most) = (
        Summary(architecture(core)).unit(),
        coverage.weights.iter().rposition(|&count| count > 0).unwrap_or(0),
    );
    let (clean, corrected) = (coverage.weights[0], coverage.weights[1..].iter().sum::<usize>());
    let reach = if corrected > 0 {
        format!(", in up to {} each", counted(most, unit))
    } else {
        String::new()
    };
    if captured {
        say!(
            "  Codewords: {clean} clean, {corrected} corrected{reach}, and {} with too many errors to correct.",
            coverage.failures
        );
        return Ok(());
    }
    let beyond = coverage.failures + coverage.miscorrections;
    say!("  Codewords: {clean} came out unchanged, and {corrected} were corrected{reach}.");
    if beyond > 0 {
        say!(
            "  {beyond} were sent with more errors than the code corrects, on purpose. The decoder reported {} of them.",
            coverage.failures
        );
    }
    if coverage.miscorrections > 0 {
        say!(
            "  The other {} were closer to another codeword, which no decoder can tell, and the model does the same.",
            coverage.miscorrections
        );
    }
    Ok(())
}

/// What a longer run would add.
fn gaps(coverage: &Coverage) -> Result<()> {
    let (all, t) = (coverage.positions.len(), coverage.weights.len() - 1);
    let met = coverage.positions.iter().filter(|&&count| count > 0).count();
    if met < all && t > 0 {
        // One frame in four goes on with a sweep, by half of t on average.
        say!(
            "  Errors fell on {met} of the {all} positions of a codeword. For all of them, try --frames {}.",
            (8 * (all + t * t) / t + 1).next_multiple_of(100)
        );
    }
    let told = |bin: &String| {
        bin.ends_with(" positions") || ["failures", "miscorrections"].contains(&bin.as_str())
    };
    let rest = Vec::from_iter(coverage.empty_bins().into_iter().filter(|bin| !told(bin)));
    if !rest.is_empty() {
        say!("  These cases did not come up, which is no fault: {}.", rest.join(", "));
    }
    Ok(())
}

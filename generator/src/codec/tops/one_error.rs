//! The decoder of one error in a binary word: its parity-check matrix, by rows and by columns.

use cyclotome_rtl_templates::word::{Columns, Rows};
use cyclotome_rtl_templates::{hex, number};

use super::word_pipeline::WordPipeline;
use crate::codec::architecture::Architecture;
use crate::codec::checks::Checks;
use crate::codec::stages::{count, syndrome};
use crate::hdl::{Module, Signal, bit, bus, slice};
use crate::options::Output;
use crate::stream::facts::Quantity;
use crate::target::DEVICE;

pub(super) fn build(pipeline: &mut WordPipeline, checks: &Checks, design: &Architecture) {
    let options = &design.options;
    let corrects = options.output != Output::Errors;
    let (n, outputs, matrix) =
        (checks.frame.symbols, checks.frame.output, syndrome::word(checks, true).masks());
    let (syndromes, errors, top) =
        (bus("syndromes", matrix.len()), bus("errors", n), pipeline.top());
    top.header = syndrome::describe(&checks.all, "the received word");
    top.alias("received", "s_axis_tdata");
    top.kept_wire(syndromes.clone());
    let rows = matrix.iter().map(|(mask, inverted)| (if *inverted { "~" } else { "" }, hex(mask)));
    top.logic(Rows { word: top.resolve("received"), rows: rows.collect() });
    pipeline.cut("summed", &[syndromes, bus("received", n).only_if(corrects)]);
    pipeline.shows(Quantity::Syndromes, "syndromes");

    let top = pipeline.top();
    let [syndromes, received] = ["syndromes", "received"].map(|name| top.resolve(name));
    let column = |bit: usize| Vec::from_iter(matrix.iter().map(|row| row.0[bit]));
    compare(top, &bus(&syndromes, matrix.len()), &errors, &Vec::from_iter((0..n).map(column)));
    top.comment("Any other syndrome but zero fails, and the word then leaves as it came.");
    let mut located = "|errors".to_owned();
    if matrix.len() <= DEVICE.memory.truth_table_bits {
        let mut set = vec![false; 1 << matrix.len()];
        (0..n).for_each(|bit| set[number(&column(bit)) as usize] = true);
        top.literal(
            bus("COLUMNS", set.len()).about("bit s is set if s is one of those columns"),
            hex(&set),
        );
        located = format!("COLUMNS[{syndromes}]");
    }
    top.define(bit("located"), located);
    let received = bus(received, n);
    if outputs < n {
        let unread = [
            (&received, top.timing.clocked && corrects),
            (&errors, matrix.len() <= DEVICE.memory.truth_table_bits),
        ];
        let unread = unread.iter().filter(|it| it.1).map(|it| slice(it.0, outputs, n - outputs));
        top.ignore("checks", &Vec::from_iter(unread));
    }
    pipeline.shows(Quantity::Errors, "errors");

    let errors = slice(&errors, 0, outputs);
    let corrected = format!("{} ^ {errors}", slice(&received, 0, outputs));
    pipeline.result("m_axis_tdata", if corrects { &corrected } else { &errors });
    let corrected = count::widened("located", design.count_bits());
    pipeline.result("m_axis_tuser", &format!("{{{corrected}, |{syndromes} && !located}}"));
    if options.error_mask {
        pipeline.result("m_axis_error", &errors);
    }
}

/// Drives each of `errors`, if the syndrome is its column.
fn compare(top: &mut Module, syndromes: &Signal, errors: &Signal, columns: &[Vec<bool>]) {
    let groups = Vec::from_iter(0..syndromes.bits);
    let groups =
        Vec::from_iter(groups.rchunks(DEVICE.lut_group()).rev().map(|bits| (bits[0], bits.len())));
    // All columns share the few results of each group, and three of those fill a LUT with the bit that they correct.
    top.comment("Bit v of each is set if that part of the syndrome is v.");
    for &(low, bits) in &groups {
        let one_hot = format!("{}'d1 << {}", 1 << bits, slice(syndromes, low, bits));
        top.define_kept(bus(format!("from{low}"), 1 << bits), one_hot);
    }
    top.ignore("parts", &Vec::from_iter(groups.iter().map(|(low, _)| format!("from{low}"))));
    let matches = |column: &Vec<bool>| {
        let group = |&(low, bits): &(usize, usize)| {
            let digits = String::from_iter(
                column[low..low + bits].iter().rev().map(|&bit| if bit { '1' } else { '0' }),
            );
            format!("from{low}[{bits}'b{digits}]")
        };
        Vec::from_iter(groups.iter().map(group)).join(" && ")
    };
    top.wire(errors.clone());
    top.logic(Columns { columns: columns.iter().map(matches).collect() });
}

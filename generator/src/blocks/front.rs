//! The first adapter, after which every frame is whole and ends with `last`.

use cyclotome_rtl_templates::hex;

use crate::hdl::bit;
use crate::parts::beats::Beats;
use crate::stream::shape::{Adapter, Stream};

/// For frames of one length. With `marks`, the tag says that a frame ended early.
pub(crate) fn fixed(from: &Stream, marks: bool) -> Adapter {
    let (beats, out) = (from.beats(), Stream { tag_bits: marks.into(), ..from.clone() });
    let pause = match from.period - beats {
        0 => String::new(),
        clocks => format!(
            " It then pauses for the {clocks} clocks of the check symbols, so that no backlog builds up."
        ),
    };
    let header = format!(
        "Cuts the input into frames of {beats} beats, and fills one with zeros after an early tlast.{pause}"
    );
    let mut module = from.elastic("front", header, &out);
    let count = Beats::declare(&mut module, "beat", from.period);
    module.reg(bit("padding"));
    module.define(bit("passing"), count.below(beats));
    module.assign("out_valid", "passing && (in_valid || padding)");
    module.assign("in_ready", "passing && out_ready && !padding");
    module.assign("out_last", count.at(beats - 1));
    for (given, passed) in from.planes("in").into_iter().zip(out.planes("out")) {
        module.assign(passed.name, format!("padding ? {} : {}", given.zero(), given.name));
    }
    module.define(out.tag("out"), "padding");
    module.define(bit("step"), "!passing || (out_valid && out_ready)");
    Beats::add(&mut module, "beat", from.period, "step", &count.at(from.period - 1));
    module.registers([bit("padding")
        .takes("passing && !out_last && (padding || in_last)")
        .when("step")
        .reset()]);
    Adapter { module, out }
}

/// For frames that `tlast` and `tkeep` may end sooner.
pub(crate) fn variable(from: &Stream) -> Adapter {
    let header = format!("Ends a frame with tlast, or else after {} lanes.", from.length);
    let (mut module, beats) = (from.elastic("front", header, from), from.beats());
    let count = Beats::add(&mut module, "beat", beats, "in_valid && in_ready", "out_last");
    let lanes =
        Vec::from_iter((0..from.lanes).map(|lane| (beats - 1) * from.lanes + lane < from.length));
    module.define(bit("full"), count.at(beats - 1));
    module.assign("out_valid", "in_valid");
    module.assign("in_ready", "out_ready");
    module.assign("out_last", "in_last || full");
    let all = format!("~{}'d0", from.lanes);
    module.assign(
        "out_keep",
        format!("(in_last ? in_keep : {all}) & (full ? {} : {all})", hex(&lanes)),
    );
    from.planes.iter().for_each(|plane| {
        module.assign(format!("out_{}", plane.name), format!("in_{}", plane.name))
    });
    Adapter { module, out: from.clone() }
}

//! Lets a core run at its own pace before a gearbox that takes its beats at another.

use cyclotome_model::algebra::number::bits;

use crate::hdl::{Record, bit, bus};
use crate::parts::fifo;
use crate::stream::shape::{Adapter, Stream};

/// `demand` has the clock at which each beat is wanted, from the first.
pub(crate) fn adapter(from: &Stream, demand: &[usize]) -> Adapter {
    let earliest = from.times[0] + fifo::LATENCY;
    let start = from
        .times
        .iter()
        .zip(demand)
        .map(|(time, wanted)| (time + fifo::LATENCY).saturating_sub(*wanted))
        .fold(earliest, usize::max);
    let out =
        Stream { times: demand.iter().map(|wanted| start + wanted).collect(), ..from.clone() };
    let header = "Holds the beats that the core gives sooner than the bus of bytes takes them, so that the core is never stalled.";
    let (mut module, depth) =
        (from.elastic("pacer", header, &out), from.backlog(&from.times, &out.times) + 1);
    let [entering, leaving] = ["in", "out"].map(|prefix| Record::new(from.payload(prefix)));
    fifo::add(&mut module, "queue", depth, "in_valid", &entering.names(), &leaving);
    module.assign("in_ready", "queue_room");
    if start == earliest {
        module.assign("out_valid", "queue_valid");
        module.assign("queue_pop", "out_ready");
        return Adapter { module, out };
    }
    let (clocks, due) = (
        start - from.times[0] - 1,
        bus("due", bits(2 * depth + 4)).about("the frames that may start"),
    );
    module.comment(format!(
        "A frame starts {} clocks late, after which none of its beats comes too late.",
        start - earliest
    ));
    [bit("entering"), bit("leaving"), due.clone()].into_iter().for_each(|it| module.reg(it));
    module.define(bit("open"), format!("leaving || due != {}", due.zero()));
    module.assign("out_valid", "queue_valid && open");
    module.assign("queue_pop", "out_ready && open");
    module.history("age", "in_valid && in_ready && !entering", clocks);
    let [more, fewer] = [format!("age[{clocks}]"), "out_valid && out_ready && !leaving".into()]
        .map(|flag| format!("{{{}'d0, {flag}}}", due.bits - 1));
    module.registers([
        due.takes(format!("due + {more} - {fewer}")).reset(),
        bit("entering").takes("!in_last").when("in_valid && in_ready").reset(),
        bit("leaving").takes("!out_last").when("out_valid && out_ready").reset(),
    ]);
    Adapter { module, out }
}

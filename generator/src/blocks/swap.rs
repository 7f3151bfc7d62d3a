//! Exchanges the head of each frame with its tail.

use crate::hdl::{Module, Record, bit, bus, slice};
use crate::parts::beats::Beats;
use crate::parts::fifo;
use crate::stream::shape::{Adapter, Plane, Stream};

/// The words that a queue has beyond what a frame at line rate needs.
const SLACK: usize = 2;

/// The first `head` symbols go to the end.
pub(crate) fn adapter(from: &Stream, head: usize) -> Adapter {
    let header = format!(
        "Moves the first {head} symbols of each frame behind its other {}.",
        from.length - head
    );
    if from.beats() > 1 {
        return Swap { from, head }.build(header);
    }
    let mut module = from.wiring("swap", header, from);
    for plane in &from.planes {
        let (given, [head, used]) =
            (from.plane("in", plane), [head, from.length].map(|it| it * plane.bits));
        let spare =
            Vec::from_iter((used < given.bits).then(|| slice(&given, used, given.bits - used)));
        let zeros = String::from_iter(spare.iter().map(|_| format!("{}'d0, ", given.bits - used)));
        module.ignore(plane.name, &spare);
        module.assign(
            from.plane("out", plane).name,
            format!("{{{zeros}{}, {}}}", slice(&given, 0, head), slice(&given, head, used - head)),
        );
    }
    Adapter { module, out: from.clone() }
}

struct Swap<'a> {
    from: &'a Stream,
    head: usize,
}

impl Swap<'_> {
    /// The beats that the head and the tail would take by themselves.
    fn words(&self) -> [usize; 2] {
        [self.head, self.from.length - self.head].map(|symbols| symbols.div_ceil(self.from.lanes))
    }

    fn build(&self, header: String) -> Adapter {
        let (from, [heads, tails]) = (self.from, self.words());
        let joined = (from.length - self.head) / from.lanes;
        // A word of the tail is whole with the beat in which it ends, or after the frame's last.
        let pushed = |word: usize| {
            from.times.get(heads + word).copied().unwrap_or(from.times[from.beats() - 1] + 1)
        };
        let (pushes, mut times) = (Vec::from_iter((0..tails).map(pushed)), Vec::<usize>::new());
        for beat in 0..from.beats() {
            let head =
                beat.checked_sub(joined).filter(|&word| word < heads).map(|word| from.times[word]);
            let ready = pushes.get(beat).copied().max(head).map(|time| time + fifo::LATENCY);
            times.extend(ready.max(times.last().map(|before| before + 1)));
        }
        let depths = [
            from.backlog(&from.times[..heads], &times[joined..][..heads]),
            from.backlog(&pushes, &times[..tails]),
        ];
        let out = Stream { times, ..from.clone() };
        let mut module =
            from.elastic("swap", header + " Each part waits in a queue of its own.", &out);
        self.split(&mut module, depths.map(|depth| depth + SLACK));
        self.join(&mut module, joined);
        Adapter { module, out }
    }

    /// Fills the queues: that of the head with beats as they come, and the other from the tail's first lane.
    fn split(&self, module: &mut Module, depths: [usize; 2]) {
        let (from, [heads, tails]) = (self.from, self.words());
        let (offset, flushes) = (self.head % from.lanes, heads + tails > from.beats());
        let count = Beats::add(module, "in_beat", from.beats(), "in_valid && in_ready", "in_last");
        module.define(bit("in_head"), count.below(heads));
        ["head_room", "tail_room"].into_iter().for_each(|name| module.wire(bit(name)));
        module.assign("in_ready", "head_room && tail_room");
        module.define(bit("taken"), "in_valid && in_ready");
        let mut word = Vec::new();
        for plane in &from.planes {
            let (given, low) = (from.plane("in", plane), offset * plane.bits);
            let carried =
                bus(format!("carried_{}", plane.name), given.bits - low).only_if(offset > 0);
            module
                .registers([carried.clone().takes(slice(&given, low, carried.bits)).when("taken")]);
            let upper = if flushes { format!("flushing ? {low}'d0 : ") } else { String::new() };
            word.push(if offset > 0 {
                format!("{{{upper}{}, {}}}", slice(&given, 0, low), carried.name)
            } else {
                given.name
            });
        }
        let (mut pushing, mut tag) = ("taken && !in_head".to_owned(), "in_tag");
        if flushes {
            module.comment("The tail's last word follows the frame's last beat.");
            module.registers([
                from.tag("carried").takes("in_tag").when("taken"),
                bit("flushing").takes("taken && in_last").when("tail_room").reset(),
            ]);
            (pushing, tag) =
                (format!("flushing || ({pushing})"), "flushing ? carried_tag : in_tag");
        }
        word.extend((from.tag_bits > 0).then(|| tag.into()));
        let tail = Record::new(from.planes("tail")).and([from.tag("tail")]);
        fifo::add(
            module,
            "head",
            depths[0],
            "taken && in_head",
            &Record::new(from.planes("in")).names(),
            &Record::new(from.planes("head")),
        );
        fifo::add(module, "tail", depths[1], &pushing, &format!("{{{}}}", word.join(", ")), &tail);
    }

    /// Empties them. The head starts within the beat `joined`.
    fn join(&self, module: &mut Module, joined: usize) {
        let (from, [heads, tails]) = (self.from, self.words());
        let (offset, used) =
            ((from.length - self.head) % from.lanes, (from.length - 1) % from.lanes + 1);
        let count =
            Beats::add(module, "out_beat", from.beats(), "out_valid && out_ready", "out_last");
        let choices = [(joined, "1'b0"), (joined + heads, "1'b1"), (from.beats(), "1'b0")];
        module.define(bit("needs_tail"), count.below(tails));
        module.define(
            bit("needs_head"),
            count.select(&choices.map(|(until, flag)| (until, flag.into()))),
        );
        module.assign("out_last", count.at(from.beats() - 1));
        module.assign("out_valid", "(tail_valid || !needs_tail) && (head_valid || !needs_head)");
        module.assign("tail_pop", "out_valid && out_ready && needs_tail");
        module.assign("head_pop", "out_valid && out_ready && needs_head");
        for plane in &from.planes {
            let joined = self.joined(module, plane, offset * plane.bits);
            let (beat, used) = (from.plane("joined", plane), used * plane.bits);
            module.define(beat.clone(), format!("{{{joined}}}"));
            let spare = (used < beat.bits).then(|| {
                format!(
                    "out_last ? {}'d0 : {}, ",
                    beat.bits - used,
                    slice(&beat, used, beat.bits - used)
                )
            });
            module.assign(
                from.plane("out", plane).name,
                format!("{{{}{}}}", spare.unwrap_or_default(), slice(&beat, 0, used)),
            );
        }
        module.registers([from.tag("last").takes("tail_tag").when("tail_pop")]);
        module.define(from.tag("out"), "needs_tail ? tail_tag : last_tag");
    }

    /// A beat, whose `low` bits may still be the tail's when the rest is the head's.
    fn joined(&self, module: &mut Module, plane: &Plane, low: usize) -> String {
        let [head, tail] = ["head", "tail"].map(|part| self.from.plane(part, plane));
        if low == 0 {
            return format!("needs_tail ? {} : {}", tail.name, head.name);
        }
        let (high, left) = (head.bits - low, bus(format!("left_{}", plane.name), low));
        module.registers([left.clone().takes(slice(&head, high, low)).when("head_pop")]);
        let upper = format!("needs_head ? {} : {}", slice(&head, 0, high), slice(&tail, low, high));
        format!("{upper}, needs_tail ? {} : {}", slice(&tail, 0, low), left.name)
    }
}

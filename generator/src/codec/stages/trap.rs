//! Error trapping, for one burst.

use cyclotome_rtl_templates::{Loop, Timing};

use crate::codec::checks::Checks;
use crate::codec::frame::FrameShape;
use crate::codec::matrix::Matrix;
use crate::hdl::{Instance, Module, bit, bus, slice};
use crate::linear::{LinearMap, Space};
use crate::parts::beats::Beats;
use crate::stream::stage::Stage;

/// The clocks from the time of a beat's probes to its errors.
pub(crate) const LATENCY: usize = 2;

pub(crate) struct Trap<'a> {
    frame: &'a FrameShape,
    powers: &'a Matrix,
    space: Space,
    checks: &'a Checks,
    burst: usize,
}

impl<'a> Trap<'a> {
    pub fn new(checks: &'a Checks, burst: usize) -> Self {
        let powers = checks.powers().expect("bursts are trapped by a generator");
        Self { frame: &checks.frame, powers, space: Space::full(checks.field()), checks, burst }
    }

    /// Adds one coefficient of a slot's remainder times x^`power` to a symbol of `to`.
    fn add(
        &self,
        map: &mut LinearMap,
        to: (&'static str, usize),
        from: (&'static str, usize),
        row: usize,
        power: i64,
    ) {
        let height = self.powers.height();
        for i in 0..height {
            let factor = self.powers.entry(row, power + i as i64);
            map.add(self.space.at(to.0, to.1), self.space.at(from.0, from.1 * height + i), |a| {
                self.checks.field().mul(a, factor)
            });
        }
    }

    /// From one set of remainders to another, where `source` gives each slot's own and its power of x.
    fn shift(
        &self,
        from: &'static str,
        to: &'static str,
        source: impl Fn(usize) -> (usize, i64),
    ) -> LinearMap {
        let (height, digits) = (self.powers.height(), self.frame.depth * self.checks.all.digits());
        let mut map = LinearMap::new(self.frame.bus.digits, &[(from, digits)], &[(to, digits)]);
        for (slot, row) in
            (0..self.frame.depth).flat_map(|slot| (0..height).map(move |row| (slot, row)))
        {
            self.add(
                &mut map,
                (to, slot * height + row),
                (from, source(slot).0),
                row,
                source(slot).1,
            );
        }
        map
    }

    /// From the `state` to `tops`, the top coefficients from each lane on, and `middles`.
    fn probes(&self, tops: usize) -> LinearMap {
        let (frame, h) = (self.frame, self.frame.bus.degree);
        let inputs = [("state", frame.depth * self.checks.all.digits())];
        let mut map = LinearMap::new(
            frame.bus.digits,
            &inputs,
            &[("top_sums", tops * h), ("middle_sums", frame.lanes * h)],
        );
        for (port, count, row) in [
            ("top_sums", tops, self.powers.height() - 1),
            ("middle_sums", frame.lanes, self.burst - 1),
        ] {
            (0..count).for_each(|lane| {
                self.add(
                    &mut map,
                    (port, lane),
                    ("state", lane % frame.depth),
                    row,
                    (lane / frame.depth) as i64,
                )
            });
        }
        map
    }

    /// With a clock it works in step with the search, from `start`.
    pub fn stage(&self, timing: Timing) -> Stage {
        let (frame, burst, clocked) = (self.frame, self.burst, timing.clocked);
        let (lanes, depth, s, zeros) =
            (frame.lanes, frame.depth, frame.bus.element_bits(), self.powers.height() - burst);
        let header = format!(
            "Traps a burst of up to {burst} symbols. For the symbol with index i, let\n\n    \
             T(i) = syndrome * x^(i + {burst} - n) mod generator(x)\n\n\
             The burst lies within the {burst} symbols from i if T(i) has a degree below {burst}, so if the top coefficients of \
             T(i) to T(i + {}) are all zero. Each of those symbols j then has the error that T(j) has at x^{}.",
            zeros - 1,
            burst - 1
        );
        let (mut module, state) = (
            Module::new("trap", header, timing),
            bus("state", depth * self.checks.bits(&self.checks.all)),
        );
        let steps = clocked && frame.beats() > 1;
        let places = (self.powers.length - burst + 1) * depth;
        // Where a burst can start in every lane of every beat, the beats need not be counted.
        let counts = steps && places < frame.beats() * lanes;
        let flags = [
            ("clk", clocked),
            ("rst", counts),
            ("start", steps),
            ("valid", steps),
            ("last", counts),
        ];
        module.ports(flags.map(|(name, present)| bit(name).only_if(present).input()));
        module.ports([
            state.renamed("syndromes").input(),
            bus("hits", lanes).output(),
            bus("values", lanes * s).output(),
        ]);
        let first = self
            .shift("syndromes", "first", |slot| (slot, burst as i64 - self.powers.length as i64));
        module.instantiate(first.network("first", "T(0)."));
        if steps {
            module.reg(state.clone());
            module.instantiate(
                self.shift("state", "next", |slot| frame.source(slot))
                    .network("step", "Moves T on by one beat."),
            );
        }
        let state = module.pipe(state, if steps { "start ? first : next" } else { "first" });
        let tops = bus("tops", (lanes + (zeros - 1) * depth) * s);
        module.instantiate(
            self.probes(tops.bits / s)
                .network("probe", "The two coefficients of each T.")
                .with("state", state),
        );
        let [tops, middles] = [(tops, "top_sums"), (bus("middles", lanes * s), "middle_sums")]
            .map(|(it, sums)| it.renamed(module.pipe(it.clone(), sums)));

        module.comment("No burst reaches past the end of the frame.");
        let beats = if counts { frame.beats() } else { 1 };
        let count = Beats::add(&mut module, "beat", beats, "valid", "last");
        let within = count.leading(places, lanes, &[true], &[false]);
        let starts = module.pipe(
            bus("starts", lanes),
            if steps { format!("valid ? ({within}) : {lanes}'d0") } else { within },
        );
        let (each, element) =
            (Loop::new("lane", lanes), |name: &str, ahead: usize, count: usize| {
                format!("{name}[(lane + {ahead})*{s} +: {}]", count * s)
            });
        module.wire(bus("low", lanes).about("T has a low degree"));
        let low = Self::any(|ahead, count| element(&tops.name, ahead, count), zeros, depth);
        module.assign_each(each, "low", "low[lane]".into(), format!("!({low})"));
        let traps = bus(module.pipe(bus("traps", lanes), format!("low & {starts}")), lanes);
        let middles = module.delayed(&middles, 1);

        let earlier = bus("earlier", (burst - 1) * depth).about("the traps before this beat");
        module.reg(earlier.clone().only_if(steps));
        let below = if steps { earlier.name.clone() } else { earlier.zero() };
        let window = bus("window", lanes + earlier.bits);
        let window = window.renamed(module.define(
            window.clone(),
            if burst > 1 { format!("{{{}, {below}}}", traps.name) } else { traps.name },
        ));
        module.registers([earlier.clone().only_if(steps).takes(slice(
            &window,
            lanes,
            earlier.bits,
        ))]);
        let trapped = Self::any(
            |ahead, count| format!("{}[lane + {ahead} +: {count}]", window.name),
            burst,
            depth,
        );
        module.wire(bus("errors", lanes * s));
        let [to, middle, value] =
            ["errors", &middles, "values"].map(|name| format!("{name}[{}]", each.lane(s)));
        module.assign_each(each, "errors", to, format!("{trapped} ? {middle} : {s}'d0"));
        module.pipe(bus("values", lanes * s), "errors");
        module.assign_each(each, "hits", "hits[lane]".into(), format!("|{value}"));
        let instance = Instance::of(module)
            .with("start", "word_valid")
            .with("syndromes", "word_data")
            .with("valid", "search_valid")
            .with("last", "search_last");
        Stage::new(
            "Error trapping",
            instance,
            LATENCY,
            "from the clock after a beat of the search to its errors",
        )
    }

    /// Whether any of `count` places of one codeword is not zero. `run` gives some neighbours from an offset.
    fn any(run: impl Fn(usize, usize) -> String, count: usize, depth: usize) -> String {
        match depth {
            1 => format!("|{}", run(0, count)),
            _ => format!(
                "|{{{}}}",
                cyclotome_rtl_templates::wrap(
                    &Vec::from_iter((0..count).map(|i| run(i * depth, 1))).join(", "),
                    ", "
                )
            ),
        }
    }
}

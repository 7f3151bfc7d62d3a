//! From the marked lanes of each beat to the point of one error a clock.

use cyclotome_model::algebra::number::bits;
use cyclotome_rtl_templates::modules::PICKER;

use super::unit::{SharedForney, entry};
use crate::codec::stages::count;
use crate::hdl::{Instance, Module, bus, slice};
use crate::linear::{LinearMap, Space};
use crate::parts::counter::lfsr;
use crate::parts::memory::Table;

impl SharedForney<'_> {
    pub(super) fn pick(&self, module: &mut Module) {
        let (frame, t, counting) = (self.frame(), self.key.capacity, count::latency(self.frame()));
        module.comment("Each beat is counted as if it were a frame.");
        let tally = count::of_lanes(frame, bits(t))
            .wired([("valid", "errors_store"), ("last", "errors_store")]);
        module.instantiate(tally.wired([("flags", "hits"), ("totals", "count")]));
        let hits = module.delayed(&bus("hits", frame.lanes), counting);
        module.history("store_after", "errors_store", counting);
        let places = lfsr(t + 1);
        let sizes = [
            ("LANES", frame.lanes),
            ("COUNT", bits(t)),
            ("BEAT", entry(frame).bits_of("error_beat")),
        ];
        let picker = Instance::library(
            PICKER,
            &[&sizes[..], &[("ADDRESS", places.width), ("TAPS", places.taps)]].concat(),
        );
        module.instantiate(picker.wired([
            ("valid", &format!("store_after[{counting}]")),
            ("hits", &hits),
            ("ended", "searched"),
        ]));
    }

    /// Drives `lane`, the `point` of each hit and perhaps its `weight`. Returns the clocks until the
    /// matrix of the point's square.
    pub(super) fn locate(&self, module: &mut Module) -> usize {
        let (frame, key, field) = (self.frame(), self.key, self.key.field());
        let (digits, m, number) =
            (frame.bus.digits, field.degree(), entry(frame).bits_of("error_lane"));
        let exponents = [key.step as i64, self.weight().1];
        let exponents = &exponents[..1 + usize::from(self.is_weighted())];
        let factors = bus("", exponents.len() * m);

        // Only one lane is marked, so a sum over the lanes is that lane's term.
        let mut lanes = LinearMap::new(
            digits,
            &[("picked_lane", frame.lanes)],
            &[("number", number), ("of_lane", factors.bits)],
        );
        let (flag, space) = (Space::digit(field), Space::full(field));
        for lane in 0..frame.lanes {
            let from = flag.at("picked_lane", lane);
            (0..number)
                .for_each(|i| lanes.add(flag.at("number", i), from, |_| (lane >> i & 1) as u32));
            for (i, exponent) in exponents.iter().enumerate() {
                let root = if i == 0 { key.probes[0].root } else { 1 };
                lanes.add(space.at("of_lane", i), from, |_| {
                    field.mul(root, key.evaluations.power(-exponent * frame.degree(lane)))
                });
            }
        }
        module
            .instantiate(lanes.network("lanes", "The number of the marked lane, and its factors."));
        let beat = bus("picked_beat", entry(frame).bits_of("error_beat"));
        let of_beat = |beat: usize| {
            let factor =
                |exponent: &i64| key.evaluations.power(exponent * (beat * frame.lanes) as i64);
            digits.pack(exponents.iter().map(factor).flat_map(|factor| field.digits(factor)))
        };
        let table = Table {
            name: "beats",
            header: "The factors of each beat.",
            words: (0..1 << beat.bits).map(of_beat).collect(),
        };
        let (of_beat, looking) = table.look_up(module, self.target, &beat.name, "of_beat");
        module.registers([
            bus("lane", number).takes("number"),
            beat.renamed("picked_beat_1").takes(&beat.name),
        ]);
        let of_lane = module.delayed(&factors.renamed("of_lane"), looking);
        for (index, name) in ["point", "weight"].into_iter().take(exponents.len()).enumerate() {
            let [beat, lane] =
                [&of_beat, &of_lane].map(|all| slice(&factors.renamed(all), index * m, m));
            self.multiply(module, name, &format!("gf_matrix({beat})"), &lane, None);
        }

        let mut square = LinearMap::new(digits, &[("point", m)], &[("squared", m)]);
        square.add(space.at("squared", 0), space.at("point", 0), |a| field.mul(a, a));
        module.instantiate(square.network("square", "The square of an element."));
        module.registers([bus("square", m * m).takes("gf_matrix(squared)")]);
        looking + 2
    }
}

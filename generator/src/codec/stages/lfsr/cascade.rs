//! The divider for codes whose generators each divide the next, a symbol a clock.
//!
//! A codeword is a quotient times the generator, and so the quotient after a filter for each of the
//! generator's factors. A weaker code just leaves the later filters out.

use cyclotome_model::Code;
use cyclotome_model::algebra::number::bits;
use cyclotome_model::algebra::poly;
use cyclotome_model::internal::Layout;
use cyclotome_rtl_templates::hex;

use super::division::{begin, checks, finish};
use crate::codec::frame::FrameShape;
use crate::codec::shared_modes::Sharing;
use crate::hdl::{Instance, Module, bit, bus};
use crate::linear::{LinearMap, Space};
use crate::parts::symbols::times;
use crate::stream::stage::Stage;
use crate::target::DEVICE;

pub(super) struct Cascade<'a> {
    frame: &'a FrameShape,
    /// The strongest code, and the factors of its generator, each with its highest power first.
    code: &'a Code,
    factors: Vec<Vec<u32>>,
}

impl<'a> Cascade<'a> {
    /// `None` unless the generators of the `codes` are nested, and too many for a network each.
    pub fn new(frame: &'a FrameShape, codes: &[&'a Code]) -> Option<Self> {
        let mut codes = codes.to_vec();
        codes.sort_by_key(|code| checks(code, frame));
        let code = *codes
            .last()
            .filter(|_| frame.lanes == 1 && codes.len() >= DEVICE.encoder.cascaded_codes)?;
        let symbols = |code: &Code| {
            Vec::from_iter(code.field().basis().map(|unit| Layout::of(code).symbol(unit)))
        };
        let (mut factors, mut product) = (Vec::new(), &[1][..]);
        for other in codes {
            let generator = Layout::of(other).structure.generator()?;
            let (factor, rest) = (other.field() == code.field())
                .then(|| poly::div_rem(code.field(), generator, product))?;
            (rest.iter().all(|&c| c == 0) && symbols(other) == symbols(code)).then_some(())?;
            factors.push(factor.into_iter().rev().collect());
            product = generator;
        }
        Some(Self { frame, code, factors })
    }

    pub fn stage(&self, sharing: &Sharing) -> Stage {
        let header = "A codeword is a quotient times the generator polynomial, so it is that quotient after a filter for each \
            factor of the generator. Each filter adds its `share`, which depends on earlier symbols only. During the \
            message, the quotient is chosen so that the sum is the message; then it is zero, and the sum is the check symbols. \
            The filters that a mode has no use for stay at zero.";
        let (frame, count) = (self.frame, self.factors.len());
        let flags = [bus("beat_symbols", bits(1)), sharing.table.mode("beat_mode")];
        let (mut module, data) = begin(header.into(), frame, flags.map(|flag| flag.input()));
        let degrees = |index: usize| {
            self.factors[..=index].iter().map(|factor| factor.len() - 1).sum::<usize>()
        };
        let used = sharing.column(|it| {
            hex(&Vec::from_iter((0..count).map(|index| degrees(index) <= checks(&it.code, frame))))
        });
        let used = sharing.table.literals(&mut module, &bus("filters", count), "beat_mode", &used);
        module.define(bus("used", count), used);

        let symbol = bus("", frame.bus.elements());
        let state = |index: usize| {
            symbol.renamed(format!("state{index}")).times(self.factors[index].len() - 1)
        };
        (0..count).for_each(|index| module.reg(state(index)));
        // Sums within groups, and then across them, keep the last filter's input a few levels from the first share.
        let share = |index: usize| format!("state{index}[{}:0]", symbol.bits - 1);
        let groups = Vec::from_iter(
            (0..count)
                .step_by(DEVICE.lut_inputs)
                .map(|first| first..count.min(first + DEVICE.lut_inputs)),
        );
        let sum = |terms: &mut dyn Iterator<Item = String>| Vec::from_iter(terms).join(" ^ ");
        for (number, group) in groups.iter().enumerate() {
            module.define(
                symbol.renamed(format!("shares{number}")),
                sum(&mut group.clone().map(share)),
            );
        }
        let shares = |groups: usize| (0..groups).map(|number| format!("shares{number}"));
        let total = module.define(symbol.renamed("total"), sum(&mut shares(groups.len())));
        module.define(bit("message"), "beat_symbols != 1'd0");
        module.define(
            symbol.renamed("quotient"),
            format!("message ? {data} ^ {total} : {}", symbol.zero()),
        );
        for (number, group) in groups.into_iter().enumerate() {
            let before = module.define(
                symbol.renamed(format!("before{number}")),
                sum(&mut ["quotient".into()].into_iter().chain(shares(number))),
            );
            for index in group.clone() {
                let entering = symbol.renamed(format!("entering{index}"));
                module.define_kept(
                    entering,
                    sum(&mut [before.clone()].into_iter().chain((group.start..index).map(share))),
                );
                self.filter(&mut module, index);
            }
        }
        let advance = |index: usize| {
            state(index)
                .takes(format!("next{index}"))
                .when("step")
                .set_by(&format!("rst || (step && !used[{index}])"), state(index).zero())
        };
        module.registers((0..count).map(advance));
        module.registers([symbol
            .renamed("parity")
            .takes(format!("message ? {} : {total}", symbol.zero()))
            .when("step")]);
        finish(module)
    }

    /// Drives the next state of a filter. Its lowest symbol is the share.
    fn filter(&self, module: &mut Module, index: usize) {
        let (taps, h) = (&self.factors[index][1..], self.frame.bus.degree);
        let (symbol, state) = (Space::full(self.code.field()), taps.len() * h);
        let mut map = LinearMap::new(
            self.frame.bus.digits,
            &[("state", state), ("entering", h)],
            &[("next", state)],
        );
        (1..taps.len())
            .for_each(|i| map.add(symbol.at("next", i - 1), symbol.at("state", i), |a| a));
        for (i, &tap) in taps.iter().enumerate() {
            map.add(symbol.at("next", i), symbol.at("entering", 0), times(self.code, tap));
        }
        let network = map.network(
            &format!("filter{index}"),
            "One step of the filter for a factor of the generator.",
        );
        let own = |network: Instance, port: &&str| network.with(port, format!("{port}{index}"));
        module.instantiate(["state", "entering", "next"].iter().fold(network, own));
    }
}

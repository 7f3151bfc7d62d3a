//! The inverse of an element that holds for some clocks, in characteristic 2.

use cyclotome_model::Field;
use cyclotome_model::algebra::Embedding;
use cyclotome_rtl_templates::Timing;
use cyclotome_rtl_templates::arithmetic::Digits;

use super::arithmetic::Arithmetic;
use super::memory::Table;
use crate::hdl::{Instance, Module, Record, bit, bus};
use crate::linear::{LinearMap, Space, from_coordinates, to_coordinates};
use crate::options::Target;
use crate::target::DEVICE;

const BINARY: Digits = Digits { p: 2, bits: 1 };

/// The clocks that either kind needs, and the most that it has a use for.
pub(crate) const CLOCKS: [usize; 2] = [3, 5];

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Inverter {
    /// A table, which is block RAM unless it is small.
    Table,
    /// Logic, by way of the subfield of half the degree.
    Subfield,
}

impl Inverter {
    /// For elements of so many `bits`; a table in block RAM only if that is `preferred`, or needed.
    pub fn choose(bits: usize, preferred: bool) -> Option<Self> {
        let table = (bits <= DEVICE.memory.table_bits).then_some(Self::Table);
        let halves = bits.is_multiple_of(2) && bits / 2 <= DEVICE.memory.table_bits;
        let subfield = (halves && bits > DEVICE.memory.logic_rom_bits).then_some(Self::Subfield);
        if preferred { table.or(subfield) } else { subfield.or(table) }
    }

    /// Its four-input LUTs, roughly.
    pub fn estimated_luts(self, bits: usize) -> usize {
        match self {
            Self::Table => DEVICE.memory.block_luts.min((bits << bits) / 16),
            Self::Subfield => DEVICE.multiplier_luts(bits) + 4 * bits,
        }
    }

    /// An instance from `element` to `inverse`, which takes no more than so many `clocks`.
    pub fn build(self, field: &Field, target: Option<Target>, clocks: usize) -> Instance {
        let mut module = Module::new("inverter", "", Timing::CLOCKED);
        let element = bus("element", field.degree());
        module.ports([
            bit("clk").input(),
            element.clone().input(),
            element.renamed("inverse").output(),
        ]);
        let latency = match self {
            Self::Table => {
                module.header = "The inverse of an element, from a table.".into();
                let (inverse, latency) =
                    inverses(field, BINARY).look_up(&mut module, target, "element", "entry");
                module.assign("inverse", inverse);
                latency
            }
            Self::Subfield => by_subfield(&mut module, field, clocks.min(CLOCKS[1])),
        };
        module.header +=
            &format!("\n\nLatency: {latency} clocks, for which the element must hold.");
        Instance::of(module)
    }
}

/// The table of the inverses in any field.
pub(crate) fn inverses(field: &Field, digits: Digits) -> Table {
    let bits = field.degree() * digits.bits;
    let mut words = vec![vec![false; bits]; 1 << bits];
    for element in 0..field.size() as u32 {
        let address = cyclotome_rtl_templates::number(&digits.pack(field.digits(element)));
        words[address as usize] = digits.pack(field.digits(field.inv(element)));
    }
    Table { name: "inverse_rom", header: "The inverse of each element; 0 for 0.", words }
}

fn by_subfield(module: &mut Module, field: &Field, clocks: usize) -> usize {
    module.header = "The inverse of an element a, by way of the subfield of half the degree. The product of a and \
        its conjugate lies in that subfield, where a table of inverses is small:\n\n    \
        1 / a = conjugate(a) / norm,  norm = a * conjugate(a)"
        .into();
    let (m, half) = (field.degree(), field.degree() / 2);
    let small = Field::new(2, half).expect("it is smaller than a field that exists");
    let (tower, part) = (Embedding::new(&small, field), |name: &str| bus(name, half));
    let (whole, space) = (Space::full(field), Space::full(&small));
    Arithmetic::named("half", BINARY, &small).add_mul(module);

    // With a = low + high·x, the conjugate is (low + trace·high) + high·x, and the norm is
    // low·(low + trace·high) + norm(x)·high².
    let conjugate = |a: u32| field.frobenius(a, half);
    let norm = tower.down(field.mul(2, conjugate(2))).expect("a norm lies in the subfield");
    let parts = Record::new([part("square"), part("low"), part("high"), part("mixed")]);
    let mut split = LinearMap::new(BINARY, &[("element", m)], &[("coordinates", 2 * m)]);
    let (from, coordinate) =
        (whole.at("element", 0), |a: u32, index: usize| tower.coordinates(a)[index]);
    split.add(whole.at("coordinates", 0), from, |a| to_coordinates(&tower, conjugate(a)));
    split.add(space.at("coordinates", 2), from, |a| coordinate(a, 0));
    split
        .add(space.at("coordinates", 3), from, |a| small.mul(norm, small.pow(coordinate(a, 1), 2)));
    module.instantiate(
        split
            .network("split", "The coordinates of the conjugate, and the other terms of the norm."),
    );
    module.pipe(parts.signal("parts"), "coordinates");
    parts.unpack(module, "parts", |_| true);
    module.pipe(part("norm"), "half_mul(low, mixed) ^ square");

    let timing = Timing { clocked: clocks >= 5 };
    module.instantiate(
        Instance::of(inverses(&small, BINARY).rom(timing))
            .wired([("address", "norm"), ("data", "scale")]),
    );
    module.pipe(bus("scaled", m), "{half_mul(high, scale), half_mul(mixed, scale)}");
    let mut join = LinearMap::new(BINARY, &[("scaled", m)], &[("joined", m)]);
    join.add(whole.at("joined", 0), whole.at("scaled", 0), |a| from_coordinates(&tower, a));
    module.instantiate(join.network("join", "From the two coordinates to an element."));
    let joined = module.delayed(&bus("joined", m), usize::from(clocks >= 4));
    module.assign("inverse", joined);
    clocks
}

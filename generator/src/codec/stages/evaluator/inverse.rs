//! Inversion in the symbol field.

use cyclotome_model::Field;

use super::lane::Lane;
use crate::hdl::{Module, bus};
use crate::linear::{LinearMap, Space};
use crate::parts::arithmetic::Arithmetic;
use crate::parts::inverter::inverses;
use crate::target::DEVICE;

/// Adds the inversion of `element`. Returns what the result is called, and its latency.
pub(crate) fn add(module: &mut Module, lane: &Lane, element: &str) -> (String, usize) {
    let (field, bits) = (lane.code.field(), lane.value().bits);
    if bits > DEVICE.memory.table_bits {
        return by_powers(module, lane, element);
    }
    let (reciprocal, latency) =
        inverses(field, lane.digits).look_up(module, lane.target, element, "reciprocal");
    let far = usize::from(lane.far_tables && latency > 1);
    if far > 0 {
        module.comment("A further register lets that one stay beside the RAM.");
    }
    (module.delayed(&bus(reciprocal, bits), far), latency + far)
}

/// A Frobenius power of the last result, times that result or the element itself.
struct PowerStep {
    frobenius: usize,
    with_base: bool,
    /// The power of the element that this reaches.
    exponent: usize,
}

fn by_powers(module: &mut Module, lane: &Lane, divisor: &str) -> (String, usize) {
    let (field, element) = (lane.code.field(), lane.value().renamed(divisor));
    let (steps, finish) = chain(field);
    Arithmetic::of(lane.digits, field).add_mul(module);
    module
        .comment("The reciprocal is the divisor to the power q - 2, by a short chain of products.");
    let raise = |module: &mut Module, from: &str, times: usize, to: &str| {
        if times == 0 {
            return from.to_owned();
        }
        let space = Space::full(field);
        let mut map = LinearMap::new(
            lane.digits,
            &[("element", field.degree())],
            &[("power", field.degree())],
        );
        map.add(space.at("power", 0), space.at("element", 0), |a| field.frobenius(a, times));
        let network = map.network(
            &format!("frobenius{times}"),
            &format!("The element to the power {}^{times}.", lane.digits.p),
        );
        module.instantiate(network.labelled(to).with("element", from).with("power", to));
        to.into()
    };

    let (mut base, mut power) = (element.name.clone(), element.name.clone());
    for (i, step) in steps.iter().enumerate() {
        module.comment(format!("To the power {}", step.exponent));
        let raised = raise(module, &power, step.frobenius, &format!("raised{i}"));
        let product = format!("gf_mul({}, {raised})", if step.with_base { &base } else { &power });
        power = module.pipe(element.renamed(format!("power{i}")), product);
        if steps[i + 1..].iter().any(|later| later.with_base) {
            base = module.pipe(element.renamed(format!("base{i}")), base);
        }
    }
    (raise(module, &power, finish, "reciprocal"), steps.len())
}

/// The products that raise an element to the power q − 2, and the Frobenius power after them.
///
/// In characteristic 2 this is Itoh and Tsujii's chain, which doubles a run of ones in the exponent
/// with each product. Elsewhere it is square-and-multiply.
fn chain(field: &Field) -> (Vec<PowerStep>, usize) {
    let (p, binary) = (field.characteristic() as usize, field.characteristic() == 2);
    let target = if binary { field.degree() - 1 } else { field.size() - 2 };
    let (mut steps, mut exponent) = (Vec::new(), 1);
    let mut push = |frobenius: usize, with_base: bool| {
        exponent = exponent * p.pow(frobenius as u32) + if with_base { 1 } else { exponent };
        steps.push(PowerStep { frobenius, with_base, exponent });
    };
    for bit in (0..target.ilog2()).rev() {
        push(if binary { target >> (bit + 1) } else { 0 }, false);
        if target >> bit & 1 == 1 {
            push(usize::from(binary), true);
        }
    }
    (steps, usize::from(binary))
}

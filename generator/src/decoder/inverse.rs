//! Inversion in the symbol field.

use cyclotome_model::Field;
use cyclotome_rtl_templates::evaluator::{Inverse, PowerStep};
use cyclotome_rtl_templates::number;

use crate::architecture::Architecture;
use crate::linear::{LinearMap, Space};
use crate::modules::{Modules, functions};

/// Tables up to this address width are logic; up to the next they are block RAM.
const MAX_LOGIC_BITS: usize = 6;
const MAX_TABLE_BITS: usize = 12;

/// Adds the module, and returns its latency.
pub(super) fn build(design: &Architecture, modules: &mut Modules, module: String) -> usize {
    let (field, digits, timing, bits) =
        (design.code().field(), design.digits(), design.timing(), design.frame.bus.element_bits());
    let (steps, finish) = if bits <= MAX_TABLE_BITS { (Vec::new(), 0) } else { chain(field) };
    if steps.is_empty() {
        let mut words = vec![vec![false; bits]; 1 << bits];
        for element in 0..field.size() as u32 {
            let address = number(&digits.pack(field.digits(element))) as usize;
            words[address] = digits.pack(field.digits(field.inv(element)));
        }
        modules.rom(
            format!("{module}_rom"),
            "The inverse of each element; 0 for 0.",
            timing,
            false,
            &words,
        );
    }
    for times in steps.iter().map(|step| step.frobenius).chain(steps.first().map(|_| finish)) {
        let space = Space::full(field);
        let mut map =
            LinearMap::new(digits, &[("element", field.degree())], &[("power", field.degree())]);
        map.add(space.at("power", 0), space.at("element", 0), |a| field.frobenius(a, times));
        modules.network(
            format!("{module}_frobenius{times}"),
            &format!("The element to the power {}^{times}.", digits.p),
            map,
        );
    }
    let retimed = timing.clocked && bits > MAX_LOGIC_BITS;
    let latency = if steps.is_empty() { 1 + usize::from(retimed) } else { steps.len() };
    modules.add(
        &module.clone(),
        Inverse { module, timing, field: functions(digits, field), steps, finish, retimed },
    );
    latency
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

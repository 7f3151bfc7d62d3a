//! Expressions on beats of symbols. In odd characteristic a symbol is an integer on the ports and
//! digits inside, and each expression adds the function that it calls.

use cyclotome_model::internal::Layout;
use cyclotome_model::{Code, Symbol};
use cyclotome_rtl_templates::arithmetic::{
    Bus, Correct, Elements, OutsideField, ToDigits, ToSymbols,
};

use super::arithmetic::add_subtraction;
use crate::hdl::Module;

pub(crate) fn digits_of(module: &mut Module, bus: Bus, symbols: &str) -> String {
    if bus.digits.p == 2 {
        return symbols.into();
    }
    module.function(ToDigits { bus });
    format!("to_digits({symbols})")
}

pub(crate) fn symbols_of(module: &mut Module, bus: Bus, digits: &str) -> String {
    if bus.digits.p == 2 {
        return digits.into();
    }
    module.function(ToSymbols { bus });
    format!("to_symbols({digits})")
}

/// Whether some symbol is no element of the field; `None` if that cannot be.
pub(crate) fn outside_field(module: &mut Module, bus: Bus, symbols: &str) -> Option<String> {
    (bus.digits.p != 2).then(|| {
        module.function(OutsideField { bus });
        format!("outside_field({symbols})")
    })
}

/// a − b, on digits.
pub(crate) fn difference(module: &mut Module, bus: Bus, a: &str, b: &str) -> String {
    if bus.digits.p == 2 {
        return format!("{a} ^ {b}");
    }
    add_subtraction(
        module,
        Elements { prefix: "beat", digits: bus.digits, degree: bus.lanes * bus.degree },
    );
    format!("beat_sub({a}, {b})")
}

/// Symbols less their errors, which are digits.
pub(crate) fn corrected(module: &mut Module, bus: Bus, symbols: &str, errors: &str) -> String {
    let plain = difference(module, bus, symbols, errors);
    if bus.digits.p == 2 {
        return plain;
    }
    module.function(ToDigits { bus });
    module.function(ToSymbols { bus });
    module.function(Correct { bus });
    format!("correct({symbols}, {errors})")
}

/// Multiplication by a field element, on symbols of the wire.
pub(crate) fn times(code: &Code, constant: u32) -> impl Fn(u32) -> u32 {
    let (layout, field) = (Layout::of(code), code.field());
    move |symbol| layout.symbol(field.mul(constant, layout.element(symbol as Symbol))).into()
}

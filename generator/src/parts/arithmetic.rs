//! The functions of a field, added to the module that calls them.

use cyclotome_model::Field;
use cyclotome_rtl_templates::arithmetic::{
    ApplyBinary, ApplyOdd, Digits, Elements, Matrix, Multiply, Products, SubtractBinary,
    SubtractOdd,
};
use cyclotome_rtl_templates::wrap;

use crate::hdl::Module;
use crate::linear::{LinearMap, Space, digit_functions};

/// `PREFIX_matrix`, `_apply`, `_mul` and `_sub`.
pub(crate) struct Arithmetic(Matrix);

impl Arithmetic {
    /// In the polynomial basis, with the prefix `gf`.
    pub fn of(digits: Digits, field: &Field) -> Self {
        Self::named("gf", digits, field)
    }

    pub fn named(prefix: &'static str, digits: Digits, field: &Field) -> Self {
        let title = format!("{field} modulo {:#x}", field.poly());
        Self::in_basis(prefix, digits, field, title, |a, b| field.mul(a, b))
    }

    /// For elements that `mul` reads in another basis.
    pub fn in_basis(
        prefix: &'static str,
        digits: Digits,
        field: &Field,
        title: String,
        mul: impl Fn(u32, u32) -> u32,
    ) -> Self {
        let (space, degree) = (Space::full(field), field.degree());
        let column = |unit: u32| {
            let mut map = LinearMap::new(digits, &[("x", degree)], &[("column", degree)]);
            map.add(space.at("column", 0), space.at("x", 0), |x| mul(x, unit));
            map.expressions()
        };
        let columns: Vec<Vec<String>> = field.basis().map(column).collect();
        let row = |i: usize| {
            let entries: Vec<&str> =
                columns.iter().rev().map(|column| column[i].as_str()).collect();
            format!("{{{}}}", wrap(&entries.join(", "), ", ").replace('\n', "\n    "))
        };
        let field = Elements { prefix, digits, degree };
        Self(Matrix { field, title, rows: (0..degree).map(row).collect() })
    }

    pub fn title(&self) -> &str {
        &self.0.title
    }

    /// The bits of an element, and of its matrix.
    pub fn bits(&self) -> usize {
        self.0.field.bits()
    }

    pub fn matrix_bits(&self) -> usize {
        self.bits() * self.0.field.degree
    }

    pub fn is_binary(&self) -> bool {
        self.0.field.digits.p == 2
    }

    pub fn add_matrix(&self, module: &mut Module) {
        digit_functions(module, self.0.field.digits);
        module.function(self.0.clone());
    }

    pub fn add_apply(&self, module: &mut Module) {
        let field = self.0.field;
        self.add_matrix(module);
        if self.is_binary() {
            module.function(ApplyBinary { field })
        } else {
            module.function(ApplyOdd { field })
        }
    }

    pub fn add_mul(&self, module: &mut Module) {
        self.add_apply(module);
        module.function(Multiply { field: self.0.field });
    }

    pub fn add_sub(&self, module: &mut Module) {
        add_subtraction(module, self.0.field);
    }

    /// Declares `products`: each lane of `symbols` times its `height` symbols of `columns`.
    pub fn add_products(&self, module: &mut Module, symbols: &str, lanes: usize, height: usize) {
        self.add_mul(module);
        module.logic(Products { field: self.0.field, lanes, height, symbols: symbols.into() });
    }
}

pub(super) fn add_subtraction(module: &mut Module, field: Elements) {
    digit_functions(module, field.digits);
    match field.digits.p {
        2 => module.function(SubtractBinary { field }),
        _ => module.function(SubtractOdd { field }),
    }
}

//! The encoder's check symbols, by division. The state is kept in the basis of the wire, so symbols
//! need no conversion.

mod cascade;
mod division;
mod fixed;
mod modal;
mod variable;

pub(crate) use fixed::fixed;
pub(crate) use modal::modal;
pub(crate) use variable::variable;

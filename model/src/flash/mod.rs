//! Raw dumps of flash, where each codeword's bytes lie in several places of a page.

mod layout;
mod pages;

pub use layout::PageLayout;
pub use pages::{Outcome, Pages};

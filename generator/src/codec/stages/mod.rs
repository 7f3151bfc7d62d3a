//! One builder for each stage. Each is given what it needs and no more, and names its ports so
//! that they meet those of its neighbours.
//!
//! Between the syndromes and the search, a stage takes `word_valid`, `word_data` and `word_tag`, and
//! provides them anew. The tag holds what only the verdict needs.

pub(crate) mod align;
pub(crate) mod backlog;
pub(crate) mod bit_errors;
pub(crate) mod buffer;
pub(crate) mod chien;
pub(crate) mod codeword;
pub(crate) mod count;
pub(crate) mod erasures;
pub(crate) mod evaluator;
pub(crate) mod failure;
pub(crate) mod framer;
pub(crate) mod interpolator;
pub(crate) mod lfsr;
pub(crate) mod mode_syndromes;
pub(crate) mod probes;
pub(crate) mod punctured;
pub(crate) mod scheduler;
pub(crate) mod shared_forney;
pub(crate) mod solver;
pub(crate) mod syndrome;
pub(crate) mod trap;
pub(crate) mod verdict;
pub(crate) mod waiting;

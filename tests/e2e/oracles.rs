//! The model against `galois`, `reedsolo` and `bchlib`.

use crate::common::*;

#[test]
fn codewords_pass_both_ways_with_independent_codecs() {
    let mut python = or_skip!(test_tool("python"));
    python
        .args(["-m", "pytest", "-q", "-p", "no:cacheprovider"])
        .arg(root().join("tests/python/test_oracles.py"));
    run(python.env("CYCLOTOME", env!("CARGO_BIN_EXE_cyclotome")), &[]).expect(0);
}

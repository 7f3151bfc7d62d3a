//! One or two errors in a code with the checks (1, x, x², ..., N(x)).

use crate::algebra::poly;
use crate::norm::NormCode;

/// The (position, value) of at most `t` errors below `length` that have this nonzero syndrome.
pub(super) fn errors(
    code: &NormCode,
    syndrome: &[u32],
    t: usize,
    length: usize,
) -> Option<Vec<(usize, u32)>> {
    let single = |syndrome: &[u32]| code.single_error(syndrome).filter(|error| error.0 < length);
    if let Some(error) = single(syndrome) {
        return Some(vec![error]);
    }
    if t < 2 {
        return None;
    }
    // For errors e and e' at x and x', S0·S2 − S1² = e·e'·(x − x')², and at either locator the
    // form S2 − 2x·S1 + x²·S0 is the other value times (x − x')². Their quotient is e.
    let (embedding, field) = (&code.locators, code.locators.large());
    let m = embedding.degree();
    let [s0, s1, s2] =
        [0..1, 1..m + 1, m + 1..2 * m + 1].map(|rows| embedding.combine(&syndrome[rows]));
    let determinant = field.sub(field.mul(s0, s2), field.mul(s1, s1));
    let form = [s2, field.neg(field.add(s1, s1)), s0];
    (0..length).find_map(|position| {
        let quotient = field.div(determinant, poly::eval(field, &form, code.locator(position)));
        let value = embedding.down(quotient).filter(|&value| value != 0)?;
        let mut rest = syndrome.to_vec();
        poly::add_scaled(
            embedding.small(),
            &mut rest,
            embedding.small().neg(value),
            &code.column(position),
        );
        Some(vec![(position, value), single(&rest)?])
    })
}

//! A code's check symbols beside those that theory demands and that BCH codes need.

use num_bigint::BigUint;

use crate::Code;
use crate::algebra::number::sphere;
use crate::code::Layout;
use crate::structure::Structure;
use crate::zeros::Zeros;

/// Check symbols for one alphabet, length and distance.
#[derive(Clone, Debug, serde::Serialize)]
#[non_exhaustive]
pub struct Redundancy {
    /// The code's own.
    pub checks: usize,
    /// No code has fewer.
    pub hamming: usize,
    /// Some linear code has this many or fewer.
    pub gilbert_varshamov: usize,
    /// The best BCH code, in step 1, of the same length before shortening. For a length q^m
    /// this is the extended code.
    pub bch: usize,
    /// The best BCH code, in step 1, shortened from the next length q^m − 1.
    pub shortened_bch: usize,
}

impl Redundancy {
    /// The comparison at the given distance.
    pub(super) fn new(code: &Code, distance: usize) -> Self {
        // A code of distance 1 is compared with those that detect an error.
        let distance = distance.max(2);
        let (q, n, layout) = (code.q(), code.n(), Layout::of(code));
        let digits = |volume: BigUint| {
            (0..).find(|&r| BigUint::from(q).pow(r) >= volume).unwrap_or(0) as usize
        };
        let extended = |n: usize| 1 + Zeros::new(q, n, 1..distance - 1).elements().len();
        let primitive = q.pow(n.ilog(q) + 1) - 1;
        let bch = match &layout.structure {
            Structure::Cyclic(cyclic) if layout.extended => extended(cyclic.zeros.n()),
            Structure::Cyclic(cyclic) => best_bch(q, cyclic.zeros.n(), distance).0,
            Structure::Norm(norm) => extended(norm.length() - 1),
            Structure::Linear(_) => best_bch(q, primitive, distance).0,
        };
        // Puncturing a code of even distance leaves the same spheres in a smaller space.
        let even = 1 - distance % 2;
        Self {
            checks: n - code.k(),
            hamming: even + digits(sphere(q, n - even, (distance - 1) / 2)),
            gilbert_varshamov: digits(sphere(q, n - 1, distance.saturating_sub(2)) + 1u8),
            bch,
            shortened_bch: best_bch(q, primitive, distance).0,
        }
    }
}

/// The fewest zeros that hold `distance` − 1 consecutive exponents modulo `n`, and the first of
/// those exponents: 1 if that is as good as any.
pub(crate) fn best_bch(q: usize, n: usize, distance: usize) -> (usize, usize) {
    let cosets = Zeros::new(q, n, []);
    let describe =
        |z: usize| cosets.coset(z % n).fold((n, 0), |(leader, size), z| (leader.min(z), size + 1));
    let (mut uses, mut checks, mut best) =
        (std::collections::HashMap::<usize, usize>::new(), 0, (n, true, 1));
    // In a very long code the best runs lie about zero, as their cosets merge there.
    let (from, span) = if n <= 1 << 20 { (0, n + distance) } else { (n - distance, 3 * distance) };
    for z in from..from + span {
        let (leader, size) = describe(z);
        let entered = uses.entry(leader).or_default();
        (checks, *entered) = (checks + if *entered == 0 { size } else { 0 }, *entered + 1);
        if z + 2 >= from + distance {
            let first = (z + 2 - distance) % n;
            best = best.min((checks, first != 1, first));
            let (leader, size) = describe(z + 2 - distance);
            let left = uses.entry(leader).or_default();
            (checks, *left) = (checks - if *left == 1 { size } else { 0 }, *left - 1);
        }
    }
    (best.0, best.2)
}

//! Elementary number theory on small integers.

/// The greatest common divisor.
pub fn gcd(a: usize, b: usize) -> usize {
    if b == 0 { a } else { gcd(b, a % b) }
}

/// The least common multiple.
pub fn lcm(a: usize, b: usize) -> usize {
    a / gcd(a, b) * b
}

/// `a` modulo `n`, never negative.
pub fn residue(a: i64, n: usize) -> usize {
    a.rem_euclid(n as i64) as usize
}

/// The inverse of `a` modulo `n`. The two must be coprime.
pub fn inverse(a: usize, n: usize) -> usize {
    let (mut old, mut new) = ((n as i64, 0), ((a % n) as i64, 1));
    while new.0 != 0 {
        let quotient = old.0 / new.0;
        (old, new) = (new, (old.0 - quotient * new.0, old.1 - quotient * new.1));
    }
    residue(old.1, n)
}

/// The distinct primes that divide `n`, smallest first.
pub fn prime_factors(mut n: usize) -> Vec<usize> {
    let mut primes = Vec::new();
    let mut p = 2;
    while p * p <= n {
        if n.is_multiple_of(p) {
            primes.push(p);
            while n.is_multiple_of(p) {
                n /= p;
            }
        }
        p += 1;
    }
    primes.extend((n > 1).then_some(n));
    primes
}

/// `(p, h)` when `q` is the prime power p^h.
pub fn prime_power(q: usize) -> Option<(u32, usize)> {
    match prime_factors(q)[..] {
        [p] => Some((p as u32, q.ilog(p) as usize)),
        _ => None,
    }
}

/// The multiplicative order of `q` modulo `n`. The two must be coprime.
pub fn order(q: usize, n: usize) -> usize {
    coset(1 % n, q, n).count()
}

/// The cyclotomic coset z, zq, zq², ... modulo `n`, for `q` coprime to `n`.
pub fn coset(z: usize, q: usize, n: usize) -> impl Iterator<Item = usize> {
    std::iter::successors(Some(z), move |&last| Some(last * q % n).filter(|&next| next != z))
}

/// The bits needed to write every value up to `max`; at least one.
pub fn bits(max: usize) -> usize {
    max.max(1).ilog2() as usize + 1
}

/// The number of words of length `n` over `q` symbols within distance `radius` of a point.
pub fn sphere(q: usize, n: usize, radius: usize) -> num_bigint::BigUint {
    let mut shell = num_bigint::BigUint::from(1u8);
    let mut volume = shell.clone();
    for w in 1..=radius.min(n) {
        shell = shell * ((n - w + 1) * (q - 1)) / w;
        volume += &shell;
    }
    volume
}

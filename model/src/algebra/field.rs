//! The finite field GF(p^m).

use std::fmt;
use std::sync::Arc;

use super::number::{prime_factors, prime_power, residue};
use crate::error::{Error, Result};

/// A symbol of 1 to 16 bits: the integer whose base-p digits are a field element's coefficients.
pub type Symbol = u16;

/// The most elements that a field may have.
pub const MAX_FIELD_SIZE: usize = 1 << 24;
/// Larger fields multiply by shifting and adding, which needs no memory.
const MAX_TABLE_SIZE: u32 = 1 << 20;

/// GF(p^m), built as polynomials over GF(p) modulo a primitive polynomial.
///
/// An element is the integer whose base-p digits are its coefficients, and every method
/// expects integers below [`size`](Self::size). Clones share their tables.
///
/// ```
/// # use cyclotome_model::Field;
/// let field = Field::with_poly(2, 0x11d)?;
/// assert_eq!(field.mul(0x80, 2), 0x1d);
/// assert_eq!(field.mul(0x53, field.inv(0x53)), 1);
/// # Ok::<(), cyclotome_model::Error>(())
/// ```
#[derive(Clone)]
pub struct Field {
    ring: QuotientRing,
    /// Two periods of powers, then zeros: `log[0]` points there, so products need no branch.
    exp: Arc<[u32]>,
    log: Arc<[u32]>,
}

/// Polynomials over GF(p) modulo a monic `poly` of degree m.
#[derive(Clone, Copy, PartialEq, Eq)]
struct QuotientRing {
    p: u32,
    m: u32,
    size: u32,
    poly: u32,
}

impl QuotientRing {
    /// a + c·b for c in GF(p), in odd characteristic.
    fn add_scaled(self, mut a: u32, c: u32, mut b: u32) -> u32 {
        let (mut sum, mut place) = (0, 1u32);
        while a | b != 0 {
            sum += (a % self.p + c * (b % self.p)) % self.p * place;
            (a, b, place) = (a / self.p, b / self.p, place.wrapping_mul(self.p));
        }
        sum
    }

    fn times_x(self, a: u32) -> u32 {
        if self.p == 2 {
            return (a << 1) ^ ((a >> (self.m - 1)) * self.poly);
        }
        let top = self.size / self.p;
        self.add_scaled(a % top * self.p, (self.p - a / top) % self.p, self.poly - self.size)
    }

    fn mul(self, mut a: u32, mut b: u32) -> u32 {
        let mut product = 0;
        while b != 0 {
            if self.p == 2 {
                (product, b) = (product ^ (a * (b & 1)), b >> 1);
            } else {
                (product, b) = (self.add_scaled(product, b % self.p, a), b / self.p);
            }
            a = self.times_x(a);
        }
        product
    }

    fn pow(self, mut a: u32, mut exponent: usize) -> u32 {
        let mut power = 1;
        while exponent != 0 {
            if exponent & 1 == 1 {
                power = self.mul(power, a);
            }
            (a, exponent) = (self.mul(a, a), exponent >> 1);
        }
        power
    }

    /// The order of x, if it divides p^m − 1, as it does when `poly` is irreducible.
    fn order_of_x(self) -> Option<usize> {
        let (x, mut order) = (self.times_x(1), self.size as usize - 1);
        if self.pow(x, order) != 1 {
            return None;
        }
        for prime in prime_factors(order) {
            while order.is_multiple_of(prime) && self.pow(x, order / prime) == 1 {
                order /= prime;
            }
        }
        Some(order)
    }

    fn smallest_primitive(p: u32, m: u32) -> Self {
        let size = p.pow(m);
        (size + 1..2 * size)
            .map(|poly| Self { p, m, size, poly })
            .find(|ring| ring.order_of_x() == Some(size as usize - 1))
            .expect("every degree has a primitive polynomial")
    }
}

impl Field {
    /// GF(p^m) modulo the numerically smallest primitive polynomial.
    pub fn new(p: u32, m: usize) -> Result<Self> {
        Self::checked_size(p, m)?;
        Ok(Self::tabulate(QuotientRing::smallest_primitive(p, m as u32)))
    }

    /// The field of characteristic `p` modulo `poly`, which must be primitive.
    pub fn with_poly(p: u32, poly: u64) -> Result<Self> {
        Self::checked_size(p, 1)?;
        let refuse = |reason: String| Error::key("poly", format_args!("{poly:#x}"), reason);
        let m = poly.checked_ilog(p.into()).unwrap_or(0);
        let size = Self::checked_size(p, m as usize)
            .map_err(|cause| refuse(format!("has degree {m}, and {cause}")))?;
        let remedy = || {
            let smallest = QuotientRing::smallest_primitive(p, m).poly;
            format!("the smallest primitive polynomial of degree {m} is {smallest:#x}")
        };
        if poly / u64::from(size) != 1 {
            return Err(refuse(format!("its leading coefficient is not 1; {}", remedy())));
        }
        let ring = QuotientRing { p, m, size, poly: poly as u32 };
        match ring.order_of_x() {
            Some(order) if order == size as usize - 1 => Ok(Self::tabulate(ring)),
            Some(order) => Err(refuse(format!(
                "not primitive: x has order {order}, not {}; {}",
                size - 1,
                remedy()
            ))),
            None => Err(refuse(format!("not primitive: it factors over GF({p}); {}", remedy()))),
        }
    }

    fn checked_size(p: u32, m: usize) -> Result<u32> {
        if p >= 1 << 16 || prime_power(p as usize) != Some((p, 1)) {
            return Err(Error::key("p", p, "a characteristic is a prime below 65536"));
        }
        let size = u32::try_from(m).ok().and_then(|m| p.checked_pow(m));
        size.filter(|&size| size > 1 && size as usize <= MAX_FIELD_SIZE).ok_or_else(|| {
            Error::Unsupported(format!("GF({p}^{m}) is outside the limit of 2 to 2^24 elements"))
        })
    }

    fn tabulate(ring: QuotientRing) -> Self {
        if ring.size > MAX_TABLE_SIZE {
            return Self { ring, exp: [].into(), log: [].into() };
        }
        let order = ring.size as usize - 1;
        let (mut exp, mut log) = (vec![0; 4 * order + 1], vec![2 * order as u32; order + 1]);
        let mut power = 1;
        for i in 0..order {
            (exp[i], exp[i + order], log[power as usize]) = (power, power, i as u32);
            power = ring.times_x(power);
        }
        Self { ring, exp: exp.into(), log: log.into() }
    }

    /// The prime p.
    pub fn characteristic(&self) -> u32 {
        self.ring.p
    }

    /// The degree m over GF(p).
    pub fn degree(&self) -> usize {
        self.ring.m as usize
    }

    /// The number of elements, p^m.
    pub fn size(&self) -> usize {
        self.ring.size as usize
    }

    /// The primitive polynomial.
    pub fn poly(&self) -> u32 {
        self.ring.poly
    }

    /// a + b.
    #[inline]
    pub fn add(&self, a: u32, b: u32) -> u32 {
        if self.ring.p == 2 { a ^ b } else { self.ring.add_scaled(a, 1, b) }
    }

    /// a − b.
    #[inline]
    pub fn sub(&self, a: u32, b: u32) -> u32 {
        if self.ring.p == 2 { a ^ b } else { self.ring.add_scaled(a, self.ring.p - 1, b) }
    }

    /// −a.
    #[inline]
    pub fn neg(&self, a: u32) -> u32 {
        self.sub(0, a)
    }

    /// a·b.
    #[inline]
    pub fn mul(&self, a: u32, b: u32) -> u32 {
        if self.log.is_empty() {
            return self.ring.mul(a, b);
        }
        self.exp[(self.log[a as usize] + self.log[b as usize]) as usize]
    }

    /// 1/a, and 0 for 0, as in the hardware.
    #[inline]
    pub fn inv(&self, a: u32) -> u32 {
        match self.log(a) {
            Some(log) => self.exp[self.size() - 1 - log],
            None => self.pow(a, -1),
        }
    }

    /// a/b, and 0 when b is 0.
    #[inline]
    pub fn div(&self, a: u32, b: u32) -> u32 {
        self.mul(a, self.inv(b))
    }

    /// a to any integer power. 0^0 is 1, and every other power of 0 is 0.
    pub fn pow(&self, a: u32, exponent: i64) -> u32 {
        if a == 0 {
            return u32::from(exponent == 0);
        }
        let order = self.size() - 1;
        match self.log(a) {
            Some(log) => self.exp[log * residue(exponent, order) % order],
            None => self.ring.pow(a, residue(exponent, order)),
        }
    }

    /// The primitive element x to the given power.
    pub fn exp(&self, exponent: i64) -> u32 {
        self.pow(self.ring.times_x(1), exponent)
    }

    /// The logarithm to base x of a nonzero element, in a field small enough for tables.
    #[inline]
    pub(crate) fn log(&self, a: u32) -> Option<usize> {
        self.log.get(a as usize).filter(|_| a != 0).map(|&log| log as usize)
    }

    /// The logarithms and the powers, or two empty tables. Any two logarithms may be added, that of
    /// zero too, and their sum's power is the product.
    pub(crate) fn tables(&self) -> (&[u32], &[u32]) {
        (&self.log, &self.exp)
    }

    /// `a` times the element with this logarithm.
    #[inline]
    pub(crate) fn mul_log(&self, a: u32, log: usize) -> u32 {
        self.exp[self.log[a as usize] as usize + log]
    }

    /// The sum of any number of elements.
    #[inline]
    pub fn sum(&self, terms: impl IntoIterator<Item = u32>) -> u32 {
        terms.into_iter().fold(0, |sum, term| self.add(sum, term))
    }

    /// a^(p^times), which is linear over GF(p).
    pub fn frobenius(&self, a: u32, times: usize) -> u32 {
        self.pow(a, self.ring.p.pow((times % self.degree()) as u32).into())
    }

    /// The m coefficients of `a`, lowest first.
    pub fn digits(&self, a: u32) -> impl Iterator<Item = u32> + use<> {
        let p = self.ring.p;
        (0..self.ring.m).map(move |i| a / p.pow(i) % p)
    }

    /// The element with these coefficients, lowest first.
    pub fn element(&self, digits: &[u32]) -> u32 {
        digits.iter().rev().fold(0, |a, digit| a * self.ring.p + digit)
    }

    /// 1, x, ..., x^(m−1): a basis over GF(p).
    pub fn basis(&self) -> impl Iterator<Item = u32> + use<> {
        let p = self.ring.p;
        (0..self.ring.m).map(move |i| p.pow(i))
    }
}

impl PartialEq for Field {
    fn eq(&self, other: &Self) -> bool {
        self.ring == other.ring
    }
}

impl Eq for Field {}

impl fmt::Display for Field {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.ring {
            QuotientRing { p, m: 1, .. } => write!(f, "GF({p})"),
            QuotientRing { p, m, .. } => write!(f, "GF({p}^{m})"),
        }
    }
}

impl fmt::Debug for Field {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{self} mod {:#x}", self.poly())
    }
}

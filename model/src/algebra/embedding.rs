//! One field inside another.

use super::{Field, matrix, poly};

/// A subfield, and the large field seen as a vector space over it with basis 1, x, x², ...
#[derive(Clone, Debug)]
pub struct Embedding {
    small: Field,
    large: Field,
    /// The image of each element of the small field; empty when the two are the same.
    images: Vec<u32>,
    /// For each digit of the large field, the digits of its coordinates.
    coordinates: Vec<Vec<u32>>,
}

impl Embedding {
    /// Sends the small field's x to the root of its polynomial with the least logarithm.
    /// The degree of `small` must divide that of `large`.
    pub fn new(small: &Field, large: &Field) -> Self {
        if small == large {
            let (small, large) = (small.clone(), large.clone());
            return Self { small, large, images: Vec::new(), coordinates: Vec::new() };
        }
        let mut modulus: Vec<u32> = small.digits(small.poly()).collect();
        modulus.push(1);
        let stride = ((large.size() - 1) / (small.size() - 1)) as i64;
        let root = (0..small.size() as i64)
            .map(|i| large.exp(i * stride))
            .find(|&x| poly::eval(large, &modulus, x) == 0)
            .expect("a subfield's polynomial splits");
        Self::from_map(small, large, |a| poly::eval(large, &Vec::from_iter(small.digits(a)), root))
    }

    fn from_map(small: &Field, large: &Field, map: impl Fn(u32) -> u32) -> Self {
        let images: Vec<u32> = (0..small.size() as u32).map(map).collect();
        let mut products = Vec::new();
        for i in 0..large.degree() / small.degree() {
            let times_power = |unit: u32| large.mul(images[unit as usize], large.exp(i as i64));
            products.extend(small.basis().map(|unit| large.digits(times_power(unit)).collect()));
        }
        let coordinates = matrix::invert(large, &products).expect("x generates the large field");
        Self { small: small.clone(), large: large.clone(), images, coordinates }
    }

    /// This embedding, followed by `outer`.
    pub fn then(&self, outer: &Self) -> Self {
        if outer.images.is_empty() {
            return self.clone();
        }
        Self::from_map(&self.small, &outer.large, |a| outer.up(self.up(a)))
    }

    /// The subfield.
    pub fn small(&self) -> &Field {
        &self.small
    }

    /// The field around it.
    pub fn large(&self) -> &Field {
        &self.large
    }

    /// The degree of the extension.
    pub fn degree(&self) -> usize {
        self.large.degree() / self.small.degree()
    }

    /// The image of `a` in the large field.
    #[inline]
    pub fn up(&self, a: u32) -> u32 {
        self.images.get(a as usize).copied().unwrap_or(a)
    }

    /// The element whose image is `a`, if `a` lies in the subfield.
    #[inline]
    pub fn down(&self, a: u32) -> Option<u32> {
        if self.images.is_empty() || a < self.small.characteristic() {
            return Some(a);
        }
        Some(self.coordinates(a)[0]).filter(|&first| self.up(first) == a)
    }

    /// The coordinates of `a` over the subfield. An image has only its first.
    pub fn coordinates(&self, a: u32) -> Vec<u32> {
        if self.images.is_empty() {
            return vec![a];
        }
        let digits: Vec<u32> = self.large.digits(a).collect();
        let digits = matrix::combine(&self.large, &digits, &self.coordinates);
        digits.chunks(self.small.degree()).map(|digits| self.small.element(digits)).collect()
    }

    /// The element with these coordinates; missing ones are zero.
    pub fn combine(&self, coordinates: &[u32]) -> u32 {
        let images: Vec<u32> = coordinates.iter().map(|&c| self.up(c)).collect();
        poly::eval(&self.large, &images, self.large.exp(1))
    }
}

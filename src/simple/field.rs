//! The finite field GF(q).

use crate::arithmetic::{factorise, power_mod, prime_power};
use nc::Rng;

/// A finite field. An element is a number below its size, whose digits in base p are its coefficients over GF(p).
pub(crate) struct Field {
    characteristic: u32,
    degree: u32,
    size: u32,
    primitive: u32,
    /// 2^64 / p, for Barrett's reduction.
    reciprocal: u64,
    /// The powers of the primitive element, twice over. A prime field has no tables.
    powers: Vec<u32>,
    logarithms: Vec<u32>,
}

impl Field {
    /// The field of `size` elements, a prime power below 2^28. Work: the size times the degree, unless that is 1.
    pub fn new(size: u64) -> Field {
        let (p, degree) = prime_power(size).expect("the size of a field");
        let cofactors: Vec<u64> = factorise(size - 1).iter().map(|(prime, _)| (size - 1) / prime).collect();
        let mut field = Field {
            characteristic: p as u32,
            degree,
            size: size as u32,
            primitive: p as u32,
            reciprocal: u64::MAX / p,
            powers: Vec::new(),
            logarithms: Vec::new(),
        };
        if degree == 1 {
            let root = (1..p).find(|&a| cofactors.iter().all(|&e| power_mod(a, e, p) != 1));
            field.primitive = root.expect("the multiplicative group is cyclic") as u32;
            return field;
        }
        let mut moduli = (1..size).map(|tail| Modulus { p, tail: (0..degree).map(|i| tail / p.pow(i) % p).collect() });
        let modulus = moduli.find(|m| m.has_period(size - 1) && !cofactors.iter().any(|&e| m.has_period(e)));
        let modulus = modulus.expect("every degree has a primitive polynomial");
        nc::meter::charge(size as usize * degree as usize);
        field.logarithms = vec![0; size as usize];
        let mut power = modulus.one();
        for exponent in 0..field.size - 1 {
            let element = power.iter().rev().fold(0, |number, digit| number * p + digit);
            field.powers.push(element as u32);
            field.logarithms[element as usize] = exponent;
            modulus.shift(&mut power);
        }
        field.powers.extend_from_within(..);
        field
    }

    pub fn size(&self) -> u32 {
        self.size
    }

    pub fn characteristic(&self) -> u32 {
        self.characteristic
    }

    /// The dimension over the prime field.
    pub fn degree(&self) -> usize {
        self.degree as usize
    }

    /// A generator of the multiplicative group.
    pub fn primitive(&self) -> u32 {
        self.primitive
    }

    /// A basis over the prime field.
    pub fn basis(&self) -> impl Iterator<Item = u32> {
        (0..self.degree).map(|i| self.characteristic.pow(i))
    }

    pub fn random(&self, rng: &mut Rng) -> u32 {
        rng.below(self.size as usize) as u32
    }

    #[inline]
    fn reduce(&self, number: u64) -> u32 {
        let quotient = ((u128::from(number) * u128::from(self.reciprocal)) >> 64) as u64;
        let rest = (number - quotient * u64::from(self.characteristic)) as u32;
        rest.min(rest.wrapping_sub(self.characteristic))
    }

    #[inline]
    pub fn add(&self, a: u32, b: u32) -> u32 {
        if self.characteristic == 2 {
            a ^ b
        } else if self.degree == 1 {
            (a + b).min((a + b).wrapping_sub(self.size))
        } else if a == 0 {
            b
        } else {
            // a (1 + b / a), where adding 1 touches only the lowest digit.
            let ratio = self.div(b, a);
            let carry = self.reduce(u64::from(ratio) + 1) == 0;
            self.mul(a, ratio + 1 - if carry { self.characteristic } else { 0 })
        }
    }

    #[inline]
    pub fn neg(&self, a: u32) -> u32 {
        self.mul(a, self.characteristic - 1)
    }

    #[inline]
    pub fn sub(&self, a: u32, b: u32) -> u32 {
        self.add(a, self.neg(b))
    }

    #[inline]
    pub fn mul(&self, a: u32, b: u32) -> u32 {
        if self.degree == 1 {
            return self.reduce(u64::from(a) * u64::from(b));
        }
        let product = self.powers[(self.logarithms[a as usize] + self.logarithms[b as usize]) as usize];
        product * u32::from((a != 0) & (b != 0))
    }

    /// The inverse of `a`, which is not 0.
    #[inline]
    pub fn inv(&self, a: u32) -> u32 {
        if self.degree > 1 {
            return self.powers[(self.size - 1 - self.logarithms[a as usize]) as usize];
        }
        let (mut remainders, mut factors) = ((self.size as i32, a as i32), (0, 1));
        while remainders.1 > 1 {
            let quotient = remainders.0 / remainders.1;
            remainders = (remainders.1, remainders.0 % remainders.1);
            factors = (factors.1, factors.0 - quotient * factors.1);
        }
        (factors.1 + if factors.1 < 0 { self.size as i32 } else { 0 }) as u32
    }

    #[inline]
    pub fn div(&self, a: u32, b: u32) -> u32 {
        self.mul(a, self.inv(b))
    }

    pub fn pow(&self, a: u32, exponent: u64) -> u32 {
        if self.degree == 1 || a == 0 {
            return power_mod(a.into(), exponent, self.characteristic.into()) as u32;
        }
        let period = u64::from(self.size - 1);
        self.powers[(u64::from(self.logarithms[a as usize]) * (exponent % period) % period) as usize]
    }

    /// Whether `a`, which is not 0, is a square.
    pub fn is_square(&self, a: u32) -> bool {
        self.characteristic == 2 || self.pow(a, u64::from(self.size / 2)) == 1
    }

    /// The sum of the products of at most 256 pairs.
    #[inline]
    pub fn sum_of_products(&self, pairs: impl Iterator<Item = (u32, u32)>) -> u32 {
        if self.degree == 1 {
            self.reduce(pairs.map(|(a, b)| u64::from(a) * u64::from(b)).sum())
        } else {
            pairs.fold(0, |sum, (a, b)| self.add(sum, self.mul(a, b)))
        }
    }

    #[inline]
    pub fn dot(&self, u: &[u32], v: &[u32]) -> u32 {
        self.sum_of_products(u.iter().copied().zip(v.iter().copied()))
    }

    /// Adds `factor` times `source` to `target`.
    #[inline]
    pub fn add_multiple(&self, target: &mut [u32], factor: u32, source: &[u32]) {
        if factor == 0 {
            return;
        }
        let pairs = target.iter_mut().zip(source);
        if self.characteristic == 2 && factor == 1 {
            pairs.for_each(|(x, y)| *x ^= y);
        } else if self.degree == 1 && factor == 1 {
            pairs.for_each(|(x, y)| *x = (*x + y).min((*x + y).wrapping_sub(self.size)));
        } else if self.degree == 1 {
            pairs.for_each(|(x, &y)| *x = self.reduce(u64::from(*x) + u64::from(factor) * u64::from(y)));
        } else {
            pairs.for_each(|(x, &y)| *x = self.add(*x, self.mul(factor, y)));
        }
    }

    #[inline]
    pub fn scale(&self, vector: &mut [u32], factor: u32) {
        if factor != 1 {
            vector.iter_mut().for_each(|x| *x = self.mul(*x, factor));
        }
    }

    /// Scales a vector so that its last nonzero entry is 1.
    #[inline]
    pub fn normalise(&self, vector: &mut [u32]) {
        if let Some(&last) = vector.iter().rfind(|&&x| x != 0) {
            self.scale(vector, self.inv(last));
        }
    }

    /// The roots of x^d - `tail`(x), where `tail` lists d coefficients from the constant up. Work: the size times d.
    pub fn roots(&self, tail: &[u32]) -> impl Iterator<Item = u32> {
        nc::meter::charge(self.size as usize * tail.len());
        (0..self.size).filter(|&x| tail.iter().rev().fold(1, |value, &c| self.sub(self.mul(value, x), c)) == 0)
    }
}

/// The polynomials over GF(p) in which x^d is `tail`, of d coefficients from the constant up.
struct Modulus {
    p: u64,
    tail: Vec<u64>,
}

impl Modulus {
    fn one(&self) -> Vec<u64> {
        (0..self.tail.len()).map(|i| u64::from(i == 0)).collect()
    }

    fn add_multiple(&self, target: &mut [u64], factor: u64, source: &[u64]) {
        target
            .iter_mut()
            .zip(source)
            .filter(|(_, y)| factor * **y != 0)
            .for_each(|(x, y)| *x = (*x + factor * y) % self.p);
    }

    /// Multiplies by x.
    fn shift(&self, polynomial: &mut [u64]) {
        polynomial.rotate_right(1);
        let top = std::mem::take(&mut polynomial[0]);
        self.add_multiple(polynomial, top, &self.tail);
    }

    /// Whether x^`exponent` is 1.
    fn has_period(&self, exponent: u64) -> bool {
        let power = (0..=exponent.ilog2()).rev().fold(self.one(), |power, bit| {
            let mut square = vec![0; power.len()];
            for &coefficient in power.iter().rev() {
                self.shift(&mut square);
                self.add_multiple(&mut square, coefficient, &power);
            }
            if exponent >> bit & 1 == 1 {
                self.shift(&mut square);
            }
            square
        });
        power == self.one()
    }
}

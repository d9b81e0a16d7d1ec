//! Cycle structure: notation, order, parity and powers.

use super::Perm;
use crate::{Error, Result};
use num_bigint::BigUint;
use num_integer::Integer;
use num_traits::ToPrimitive;
use rustc_hash::FxHashMap;
use std::fmt;

impl Perm {
    /// The product of `cycles`, from left to right, on `degree` points.
    pub fn from_cycles(degree: usize, cycles: &[Vec<u32>]) -> Result<Perm> {
        Perm::check_degree(degree)?;
        let mut images: Vec<u32> = (0..degree as u32).collect();
        let mut last_seen_in = vec![u32::MAX; degree];
        // Multiplying on the left touches only the cycle's own points.
        for (index, cycle) in cycles.iter().enumerate().rev() {
            for point in cycle.iter().map(|&x| x as usize) {
                let seen = last_seen_in.get_mut(point).ok_or(Error::PointOutsideDomain { point, degree })?;
                if std::mem::replace(seen, index as u32) == index as u32 {
                    return Err(Error::Invalid(format!("point {} is repeated in a cycle", point + 1)));
                }
            }
            for pair in cycle.windows(2) {
                images.swap(pair[0] as usize, pair[1] as usize);
            }
        }
        Ok(Perm::trusted(images))
    }

    /// The cycles of length 2 or more, each from its least point, in order of those points.
    pub fn cycles(&self) -> Vec<Vec<u32>> {
        let mut cycles = Vec::new();
        for_each_cycle(self.images(), |cycle| cycles.push(cycle.to_vec()));
        cycles
    }

    /// The order.
    pub fn order(&self) -> BigUint {
        order_of(self.images())
    }

    /// Whether this is a product of an even number of transpositions.
    pub fn is_even(&self) -> bool {
        is_even(self.images())
    }

    /// The power with any exponent, in time linear in the degree.
    #[must_use]
    pub fn pow(&self, exponent: i64) -> Perm {
        self.rotate_cycles(|length| exponent.rem_euclid(length as i64) as usize)
    }

    pub(crate) fn pow_big(&self, exponent: &BigUint) -> Perm {
        let mut shifts = FxHashMap::default();
        self.rotate_cycles(|length| *shifts.entry(length).or_insert_with(|| remainder(exponent, length)))
    }

    fn rotate_cycles(&self, mut shift: impl FnMut(usize) -> usize) -> Perm {
        let mut images = self.images().to_vec();
        for_each_cycle(self.images(), |cycle| {
            let (front, back) = cycle.split_at(shift(cycle.len()));
            cycle.iter().zip(back.iter().chain(front)).for_each(|(&x, &y)| images[x as usize] = y);
        });
        Perm::trusted(images)
    }
}

fn remainder(number: &BigUint, modulus: usize) -> usize {
    (number % modulus).to_usize().expect("a remainder is below its modulus")
}

/// Visits the cycles of length 2 or more of an image list.
pub(crate) fn for_each_cycle(images: &[u32], mut visit: impl FnMut(&[u32])) {
    nc::meter::charge(2 * images.len());
    let mut seen = vec![false; images.len()];
    let mut cycle = Vec::new();
    for start in 0..images.len() {
        if seen[start] || images[start] as usize == start {
            continue;
        }
        cycle.clear();
        let mut x = start;
        while !std::mem::replace(&mut seen[x], true) {
            cycle.push(x as u32);
            x = images[x] as usize;
        }
        visit(&cycle);
    }
}

/// The lengths of an image list's cycles of length 2 or more, ascending.
pub(crate) fn cycle_type(images: &[u32]) -> Vec<usize> {
    let mut lengths = Vec::new();
    for_each_cycle(images, |cycle| lengths.push(cycle.len()));
    lengths.sort_unstable();
    lengths
}

pub(crate) fn order_of(images: &[u32]) -> BigUint {
    let mut lengths = cycle_type(images);
    lengths.dedup();
    lengths.into_iter().fold(BigUint::from(1u8), |order, length| {
        let common = remainder(&order, length).gcd(&length);
        order * (length / common)
    })
}

pub(crate) fn is_even(images: &[u32]) -> bool {
    let mut even = true;
    for_each_cycle(images, |cycle| even ^= cycle.len() % 2 == 0);
    even
}

/// Cycle notation counted from 1, as GAP prints it.
impl fmt::Display for Perm {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (mut text, mut digits) = (String::new(), itoa::Buffer::new());
        for_each_cycle(self.images(), |cycle| {
            for (i, point) in cycle.iter().enumerate() {
                text.push(if i == 0 { '(' } else { ',' });
                text.push_str(digits.format(point + 1));
            }
            text.push(')');
        });
        f.write_str(if text.is_empty() { "()" } else { &text })
    }
}

impl fmt::Debug for Perm {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}

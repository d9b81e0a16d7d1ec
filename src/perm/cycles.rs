//! Cycle structure: notation, order, parity and powers.

use super::Perm;
use crate::{Error, Result};
use nc::Grain;
use num_bigint::BigUint;
use num_integer::Integer;
use num_traits::ToPrimitive;
use rustc_hash::FxHashMap;
use std::fmt;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};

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

/// From this degree on, following one cycle at a time waits for memory at every step.
const LONG_LIST: usize = 1 << 17;
/// One point in this many starts a stretch of its cycle.
const STRETCH: usize = 64;

/// The lengths of an image list's cycles of length 2 or more, ascending.
pub(crate) fn cycle_type(images: &[u32]) -> Vec<usize> {
    let mut lengths = Vec::new();
    if images.len() < LONG_LIST {
        for_each_cycle(images, |cycle| lengths.push(cycle.len()));
    } else {
        lengths = lengths_by_stretches(images);
    }
    lengths.sort_unstable();
    lengths
}

/// List contraction: many stretches are followed at once, each to the start of the next, and then joined up.
fn lengths_by_stretches(images: &[u32]) -> Vec<usize> {
    let seen: Vec<AtomicBool> = nc::map(images.len(), Grain::POINTS, |_| AtomicBool::new(false));
    let stretches = nc::map_ranges(images.len().div_ceil(STRETCH), Grain::for_steps(STRETCH), |starts| {
        let mut ends = vec![(0, 0); starts.len()];
        let mut walkers: Vec<(usize, usize)> = starts.map(|start| start * STRETCH).enumerate().collect();
        let mut length = 0;
        while !walkers.is_empty() {
            nc::meter::charge(walkers.len());
            length += 1;
            walkers.iter_mut().for_each(|(_, x)| *x = images[*x] as usize);
            walkers.retain(|&(walker, x)| {
                seen[x].store(true, Relaxed);
                ends[walker] = (x / STRETCH, length);
                x % STRETCH != 0
            });
        }
        ends
    });
    let (mut stretches, mut lengths) = (stretches.concat(), Vec::new());
    for first in 0..stretches.len() {
        let (mut next, mut total) = (first, 0);
        while stretches[next].1 > 0 {
            total += std::mem::take(&mut stretches[next].1);
            next = stretches[next].0;
        }
        lengths.push(total);
    }
    // The cycles with no start are short, and mostly few.
    let mut seen: Vec<bool> = seen.into_iter().map(AtomicBool::into_inner).collect();
    nc::meter::charge(images.len());
    for start in 0..images.len() {
        let (mut x, mut length) = (start, 0);
        while !std::mem::replace(&mut seen[x], true) {
            (x, length) = (images[x] as usize, length + 1);
        }
        lengths.extend((length > 1).then_some(length));
    }
    lengths.retain(|&length| length > 1);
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
    cycle_type(images).iter().filter(|&length| length % 2 == 0).count().is_multiple_of(2)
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

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn stretches_give_the_same_lengths_as_whole_cycles() {
        let mut rng = nc::Rng::new(1);
        for block in [1, 2, 7, 100, 40_001] {
            let mut images: Vec<u32> = (0..40_001).collect();
            images.chunks_mut(block).for_each(|block| rng.shuffle(block));
            let mut lengths = lengths_by_stretches(&images);
            lengths.sort_unstable();
            assert_eq!(lengths, cycle_type(&images));
        }
    }

    #[test]
    fn overlapping_cycles_multiply_from_left_to_right() {
        let g = Perm::from_cycles(6, &[vec![0, 1], vec![1, 2], vec![4, 5]]).unwrap();
        assert_eq!((g.to_string(), g.order(), g.is_even()), ("(1,3,2)(5,6)".into(), 6u8.into(), false));
        assert_eq!([g.pow(-1), g.pow(7), g.pow(i64::MIN)], [g.inverse(), g.clone(), g.pow(4)]);
    }
}

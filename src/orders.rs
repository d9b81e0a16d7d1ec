//! Group orders: big integers all of whose prime factors are small.

use nc::Grain;
use num_bigint::BigUint;
use num_integer::Integer;
use num_traits::{One, Zero};

/// From this many limbs on, one product is worth several tasks.
const PARALLEL_LIMBS: usize = 1 << 11;
/// The levels of Karatsuba's method that make those tasks. More would forgo the faster method inside num-bigint.
const PARALLEL_LEVELS: u32 = 2;

fn limbs(number: &BigUint) -> usize {
    number.bits().div_ceil(u64::BITS.into()) as usize
}

fn times(a: &BigUint, b: &BigUint, levels: u32) -> BigUint {
    if levels == 0 || limbs(a).min(limbs(b)) < PARALLEL_LIMBS {
        nc::meter::charge(limbs(a).max(limbs(b)) * limbs(a).min(limbs(b)).isqrt());
        return a * b;
    }
    let shift = a.bits().max(b.bits()) / 2;
    let mask = (BigUint::one() << shift) - 1u8;
    let [a, b] = [a, b].map(|x| (x & &mask, x >> shift)).map(|(low, high)| [&low + &high, low, high]);
    let parts = nc::map(3, Grain::SINGLE, |i| times(&a[i], &b[i], levels - 1));
    ((&parts[0] - &parts[1] - &parts[2] + (&parts[2] << shift)) << shift) + &parts[1]
}

/// A balanced product, in parallel.
pub(crate) fn product(factors: Vec<BigUint>) -> BigUint {
    fn halves(factors: &[BigUint]) -> BigUint {
        let is_small = factors.iter().map(limbs).sum::<usize>() < Grain::POINTS.items().isqrt();
        let (left, right) = match factors.split_at(factors.len() / 2) {
            ([], only) => return only.first().cloned().unwrap_or_else(BigUint::one),
            (left, right) if is_small => (halves(left), halves(right)),
            (left, right) => nc::join(|| halves(left), || halves(right)),
        };
        times(&left, &right, PARALLEL_LEVELS)
    }
    halves(&factors)
}

/// The number with these prime powers. All primes are raised together, a bit of the exponents at a time, so only the
/// last few products are large.
pub(crate) fn from_powers(powers: &[(u64, u64)]) -> BigUint {
    let (twos, odd): (Vec<(u64, u64)>, Vec<_>) = powers.iter().partition(|&&(p, _)| p == 2);
    let bits = odd.iter().filter_map(|(_, e)| e.checked_ilog2()).max().map_or(0, |top| top + 1);
    let odd_part = (0..bits).rev().fold(BigUint::one(), |value, bit| {
        let primes = product(odd.iter().filter(|&&(_, e)| e >> bit & 1 == 1).map(|&(p, _)| p.into()).collect());
        times(&times(&value, &primes, PARALLEL_LEVELS), &value, PARALLEL_LEVELS)
    });
    odd_part << twos.iter().map(|&(_, e)| e).sum::<u64>()
}

/// The prime powers in n!, by a sieve and Legendre's formula.
fn factorial_powers(n: u64) -> Vec<(u64, u64)> {
    nc::meter::charge(3 * n as usize);
    let mut composite = vec![false; n as usize + 1];
    let mut powers = Vec::new();
    for p in 2..=n {
        if !composite[p as usize] {
            (p * p..=n).step_by(p as usize).for_each(|multiple| composite[multiple as usize] = true);
            powers.push((p, std::iter::successors(Some(n / p), |&m| (m >= p).then_some(m / p)).sum()));
        }
    }
    powers
}

/// The prime powers in the order of the symmetric group on two or more points, or of its `even` part.
pub(crate) fn giant_powers(degree: usize, even: bool) -> Vec<(u64, u64)> {
    let mut powers = factorial_powers(degree as u64);
    powers[0].1 -= u64::from(even);
    powers.retain(|&(_, exponent)| exponent > 0);
    powers
}

/// The prime powers in the order of a permutation group, whose primes are at most its degree.
pub(crate) fn factorise(order: &BigUint) -> Vec<(u64, u64)> {
    let (mut rest, mut powers) = (order.clone(), Vec::new());
    let mut p = 2u64;
    while u64::try_from(&rest).is_err() {
        let mut exponent = 0;
        while let (quotient, remainder) = rest.div_rem(&p.into())
            && remainder.is_zero()
        {
            (rest, exponent) = (quotient, exponent + 1);
        }
        powers.extend((exponent > 0).then_some((p, exponent)));
        p += 1;
    }
    let small = crate::arithmetic::factorise(rest.try_into().expect("the loop ended"));
    powers.into_iter().chain(small.into_iter().map(|(p, e)| (p, e.into()))).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn factorials_come_back_from_their_prime_powers() {
        for n in [0, 1, 2, 10, 100, 60_000] {
            assert_eq!(from_powers(&factorial_powers(n)), crate::arithmetic::product_of_range(1..n + 1), "{n}");
        }
        assert_eq!(factorise(&from_powers(&factorial_powers(100))), factorial_powers(100));
    }
}

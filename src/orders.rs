//! Group orders: big integers all of whose prime factors are small.

use nc::Grain;
use num_bigint::BigUint;
use num_integer::Integer;
use num_traits::{One, Zero};

/// A balanced product, in parallel.
pub(crate) fn product(factors: Vec<BigUint>) -> BigUint {
    fn halves(factors: &[BigUint]) -> BigUint {
        let limbs = |number: &BigUint| number.bits().div_ceil(64) as usize;
        let (left, right) = match factors.split_at(factors.len() / 2) {
            ([], only) => return only.first().cloned().unwrap_or_else(BigUint::one),
            (left, right) if factors.iter().map(limbs).sum::<usize>().pow(2) < Grain::POINTS.items() => {
                (halves(left), halves(right))
            }
            (left, right) => nc::join(|| halves(left), || halves(right)),
        };
        nc::meter::charge(limbs(&left) * limbs(&right).isqrt());
        left * right
    }
    halves(&factors)
}

/// The number with these prime powers.
pub(crate) fn from_powers(powers: &[(u64, u64)]) -> BigUint {
    let odd = powers.iter().filter(|&&(p, _)| p != 2).map(|&(p, e)| BigUint::from(p).pow(e as u32));
    product(odd.collect()) << powers.iter().filter(|&&(p, _)| p == 2).map(|&(_, e)| e).sum::<u64>()
}

/// The prime powers in n!, by a sieve and Legendre's formula.
pub(crate) fn factorial_powers(n: u64) -> Vec<(u64, u64)> {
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

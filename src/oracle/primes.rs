//! Primes, and the p-parts of orders and of permutations.

use crate::{Error, Perm, Result};
use num_bigint::BigUint;
use num_traits::{One, Zero};

/// No composite number below 2^64 is a strong probable prime to all of these bases.
const WITNESSES: [u64; 12] = [2, 3, 5, 7, 11, 13, 17, 19, 23, 29, 31, 37];

/// Refuses a number that is not prime, by the Miller-Rabin test.
pub(super) fn require_prime(n: u64) -> Result<()> {
    let passes = |base: u64| {
        let twos = (n - 1).trailing_zeros();
        let power = |exponent: u64| BigUint::from(base).modpow(&exponent.into(), &n.into());
        power((n - 1) >> twos).is_one() || (1..=twos).any(|k| power((n - 1) >> k) == (n - 1).into())
    };
    if WITNESSES.contains(&n) || (n > 1 && WITNESSES.into_iter().all(passes)) {
        Ok(())
    } else {
        Err(Error::NotPrime(n))
    }
}

/// The primes that divide `order`, ascending. For the order of a group none exceeds the degree.
pub(super) fn prime_divisors(order: &BigUint) -> Vec<u64> {
    let (mut rest, mut primes) = (order.clone(), Vec::new());
    let mut p = 2u64;
    while !rest.is_one() {
        if (&rest % p).is_zero() {
            rest /= p_part(&rest, p);
            primes.push(p);
        }
        p += 1;
    }
    primes
}

/// How often `p` divides `order`.
pub(super) fn valuation(order: &BigUint, p: u64) -> u32 {
    (1..).take_while(|&k| (order % BigUint::from(p).pow(k)).is_zero()).count() as u32
}

/// The largest power of `p` that divides `order`.
pub(super) fn p_part(order: &BigUint, p: u64) -> BigUint {
    BigUint::from(p).pow(valuation(order, p))
}

pub(super) fn is_p_power(order: &BigUint, p: u64) -> bool {
    p_part(order, p) == *order
}

/// A generator of the Sylow p-subgroup of the cyclic group that `g` generates.
pub(super) fn p_element(g: &Perm, p: u64) -> Perm {
    let order = g.order();
    g.pow_big(&(&order / p_part(&order, p)))
}

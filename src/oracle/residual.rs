//! The largest semisimple quotients (Mark, II.48 to II.52 and II.62).

use super::action::image_on;
use super::group::Group;
use super::homomorphism::Homomorphism;
use super::normalized::{centralizer, intersection};
use super::primes::{p_part, prime_divisors, require_prime};
use super::radical::modulo_radical;
use super::series::derived;
use super::socle::simple_subnormal_subgroups;
use crate::{Perm, Result};
use num_bigint::BigUint;
use num_traits::One;

/// A class of simple groups.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Class {
    /// The group of this prime order.
    Cyclic(u64),
    /// The groups of prime order.
    Abelian,
    /// The nonabelian simple groups.
    Nonabelian,
    /// The groups of prime order, and the nonabelian simple groups whose order this prime does not divide.
    AbelianOrCoprime(u64),
    /// All simple groups.
    All,
}

impl Class {
    pub(super) fn check(self) -> Result<()> {
        match self {
            Class::Cyclic(p) | Class::AbelianOrCoprime(p) => require_prime(p),
            Class::Abelian | Class::Nonabelian | Class::All => Ok(()),
        }
    }

    fn has_cyclic(self, prime: u64) -> bool {
        match self {
            Class::Cyclic(p) => p == prime,
            Class::Nonabelian => false,
            Class::Abelian | Class::AbelianOrCoprime(_) | Class::All => true,
        }
    }

    fn has_nonabelian(self, order: &BigUint) -> bool {
        match self {
            Class::Cyclic(_) | Class::Abelian => false,
            Class::AbelianOrCoprime(p) => p_part(order, p).is_one(),
            Class::Nonabelian | Class::All => true,
        }
    }
}

/// The intersection of the normal subgroups whose quotients are simple and in `class`.
pub(super) fn semisimple_residual(group: &Group, class: Class) -> Group {
    let exponent: BigUint = prime_divisors(&group.order()).into_iter().filter(|&p| class.has_cyclic(p)).product();
    let abelian = derived(group).join(group.generators().iter().map(|g| g.pow_big(&exponent)));
    intersection(&abelian, &nonabelian_residual(group, class))
}

/// The same for the nonabelian groups of `class`.
///
/// Modulo the radical, such a normal subgroup either centralizes a simple direct factor or contains the socle. In the
/// second case it contains the kernel of the action on the socle's factors, by Schreier's conjecture.
fn nonabelian_residual(group: &Group, class: Class) -> Group {
    let quotient = modulo_radical(group);
    if quotient.is_trivial() {
        return group.clone();
    }
    let factors: Vec<Group> = simple_subnormal_subgroups(&quotient).collect();
    let conjugate = |&i: &usize, g: &Perm| {
        let image = factors[i].conjugate(g);
        factors.iter().position(|factor| factor.includes(&image)).expect("the group permutes the factors")
    };
    let top = image_on(&quotient, &(0..factors.len()).collect::<Vec<_>>(), conjugate);
    let mut residual = Homomorphism::new(&quotient, &top).preimage(&nonabelian_residual(&top, class));
    for factor in factors.iter().filter(|factor| class.has_nonabelian(&factor.order()) && quotient.normalizes(factor)) {
        let complement = centralizer(&quotient, factor);
        if complement.order() * factor.order() == quotient.order() {
            residual = intersection(&residual, &complement);
        }
    }
    Homomorphism::new(group, &quotient).preimage(&residual)
}

//! The largest semisimple quotients (Mark, II.48 to II.52 and II.62).

use super::action::image_on;
use super::group::Group;
use super::homomorphism::Homomorphism;
use super::name::name;
use super::normalized::{centralizer, intersection};
use super::primes::prime_divisors;
use super::radical::modulo_radical;
use super::series::derived;
use super::socle::simple_subnormal_subgroups;
use crate::{Perm, SimpleClass, SimpleName};
use num_bigint::BigUint;

/// The intersection of the normal subgroups whose quotients are simple and in `class`.
pub(super) fn semisimple_residual(group: &Group, class: &SimpleClass) -> Group {
    let primes = prime_divisors(&group.order()).into_iter();
    let exponent: BigUint = primes.filter(|&prime| class.contains(SimpleName::Cyclic { prime })).product();
    let abelian = derived(group).join(group.generators().iter().map(|g| g.pow_big(&exponent)));
    nonabelian_kernels(group, class).iter().fold(abelian, |residual, kernel| intersection(&residual, kernel))
}

/// Those normal subgroups, for the nonabelian groups of `class`.
///
/// Modulo the radical, such a normal subgroup either centralizes a simple direct factor or contains the socle. In the
/// second case it contains the kernel of the action on the socle's factors, by Schreier's conjecture.
pub(super) fn nonabelian_kernels(group: &Group, class: &SimpleClass) -> Vec<Group> {
    let quotient = modulo_radical(group);
    if quotient.is_trivial() {
        return Vec::new();
    }
    let factors: Vec<Group> = simple_subnormal_subgroups(&quotient).collect();
    let conjugate = |&i: &usize, g: &Perm| {
        let image = factors[i].conjugated_by(g);
        factors.iter().position(|factor| factor.includes(&image)).expect("the group permutes the factors")
    };
    let top = image_on(&quotient, &(0..factors.len()).collect::<Vec<_>>(), conjugate);
    let onto_top = Homomorphism::new(&quotient, &top);
    let mut kernels: Vec<Group> =
        nonabelian_kernels(&top, class).iter().map(|kernel| onto_top.preimage(kernel)).collect();
    for factor in factors.iter().filter(|factor| quotient.normalizes(factor) && class.contains(name(factor))) {
        let complement = centralizer(&quotient, factor);
        if complement.order() * factor.order() == quotient.order() {
            kernels.push(complement);
        }
    }
    let onto_quotient = Homomorphism::new(group, &quotient);
    kernels.iter().map(|kernel| onto_quotient.preimage(kernel)).collect()
}

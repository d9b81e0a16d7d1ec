//! The name of a simple group. The table of orders is the engine's; groups of one order are told apart here.

use super::group::Group;
use super::orbits::bounded_orbit;
use super::primes::{prime_divisors, valuation};
use super::sylow::{central_element, sylow};
use crate::{Perm, SimpleName};

/// The involutions in the centres of the Sylow subgroups of A8. L3(4) has three times as many.
const CENTRAL_INVOLUTIONS_OF_A8: usize = 105;

/// The name of a group that is simple.
pub(super) fn name(simple: &Group) -> SimpleName {
    let order = simple.order();
    let factors: Vec<(u64, u32)> = prime_divisors(&order).into_iter().map(|p| (p, valuation(&order, p))).collect();
    if let [(prime, _)] = factors[..] {
        return SimpleName::Cyclic { prime };
    }
    let central_class_exceeds = |p: u64, limit: usize| {
        bounded_orbit(simple.generators(), central_element(&sylow(simple, p), p), limit, Perm::conjugate).is_none()
    };
    match SimpleName::of_order(&factors).expect("the classification of the finite simple groups") {
        SimpleName::Alternating { degree: 8 } if central_class_exceeds(2, CENTRAL_INVOLUTIONS_OF_A8) => {
            SimpleName::Linear { dimension: 3, q: 4 }
        }
        // PSp(2n, q) has fewer than q^2n transvections. The orthogonal group has over q^(4n-4) long root elements.
        SimpleName::Symplectic { dimension, q }
            if dimension > 4
                && q % 2 == 1
                && central_class_exceeds(prime_divisors(&q.into())[0], q.pow(dimension) as usize) =>
        {
            SimpleName::Orthogonal { dimension: dimension + 1, q }
        }
        name => name,
    }
}

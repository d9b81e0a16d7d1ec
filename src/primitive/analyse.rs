//! Sends a primitive group to the method for its kind.

use super::cameron::{self, Letters};
use super::{Primitive, PrimitiveType, SimpleName, Socle, Sporadic, affine, giant, socle};
use crate::arithmetic::product_of_range;
use crate::chain::{Chain, Plan};
use crate::perm::random::Sampler;
use crate::{Error, Perm, Result};
use nc::Rng;
use num_bigint::BigUint;

/// More than the order of any Mathieu group.
const ABOVE_MATHIEU: u32 = 1 << 28;
/// The last degree at which an alternating group is smaller than that.
const LAST_SMALL_GIANT: usize = 12;
/// The attempts at a group that is known to be large. Each succeeds more often than not.
const ATTEMPTS: usize = 256;

/// Splits a primitive group of degree 2 or more. With `prove`, the result is proved.
///
/// Solvable groups, giants, and actions on k-sets and tuples are recognised without a stabilizer chain. By Maróti's
/// theorem every other primitive group but the Mathieu groups has fewer than n^(1 + log n) elements, so a chain that
/// grows beyond that is given up, and recognition is tried again.
pub(crate) fn analyse(degree: usize, generators: &[Perm], prove: bool, rng: &mut Rng) -> Result<Primitive> {
    if let Some(split) = affine::solvable_socle(degree, generators, rng) {
        return Ok(split);
    }
    if let Some(split) = without_chain(degree, generators, prove, rng)? {
        return Ok(split);
    }
    let large = BigUint::from(degree).pow(1 + degree.max(1).ilog2()).max(ABOVE_MATHIEU.into());
    let chain = Chain::new(degree, generators, Plan { prove, ..Plan::bounded(&large) }, rng);
    if (giant::LEAST_DEGREE..=LAST_SMALL_GIANT).contains(&degree)
        && *chain.order() >= product_of_range(3..degree as u64 + 1)
    {
        return Ok(giant::split(degree, generators));
    }
    if *chain.order() < large {
        return socle::split(chain, generators, prove, rng);
    }
    drop(chain);
    let mut attempts = (0..ATTEMPTS).filter_map(|_| without_chain(degree, generators, prove, rng).transpose());
    attempts.next().unwrap_or(Err(Error::Internal("a large primitive group was not recognised")))
}

/// Whether an almost simple group may act on the square of this socle's domain, as Aut(A6) does on 36 points. Praeger
/// lists them: an outer automorphism swaps two actions. In all other cases the socle is a power.
fn is_exceptional_square(socle: &Socle) -> bool {
    let Socle::Simple(group) = socle else { return false };
    match group.name() {
        SimpleName::Alternating { degree: 6 } | SimpleName::Sporadic(Sporadic::M12) => true,
        SimpleName::Symplectic { dimension: 4, q } => q % 2 == 0,
        _ => false,
    }
}

/// A sampler that has been run until its elements are far from commuting.
///
/// Generators of a large group may commute on nearly all points, as a long cycle and a transposition do, and then
/// short products are nothing like random. In the other primitive groups any commutator but 1 moves many points.
fn mixed_sampler(degree: usize, generators: &[Perm], rng: &mut Rng) -> Sampler {
    const POINTS: usize = 32;
    const ROUNDS_A_BIT: u32 = 4;
    let mut sampler = Sampler::new(degree, generators, rng.split());
    for _ in 0..ROUNDS_A_BIT * degree.ilog2() {
        let (g, h) = (sampler.sample(), sampler.sample());
        let points = (0..POINTS).map(|_| rng.below(degree) as u32);
        if 2 * points.filter(|&x| g.image(h.image(x)) != h.image(g.image(x))).count() > POINTS {
            break;
        }
    }
    sampler
}

fn without_chain(degree: usize, generators: &[Perm], prove: bool, rng: &mut Rng) -> Result<Option<Primitive>> {
    if degree < giant::LEAST_DEGREE {
        return Ok(None);
    }
    let sampler = &mut mixed_sampler(degree, generators, rng);
    if giant::has_jordan_element(degree, sampler) {
        return Ok(Some(giant::split(degree, generators)));
    }
    let Some(Letters { incidence, generators, component }) = cameron::recognise(degree, generators, sampler, rng)
    else {
        return Ok(None);
    };
    let (kind, proved) = match component {
        None => (PrimitiveType::AlmostSimple, true),
        Some(component) => {
            let factor = analyse(component.arity, &component.generators, prove, rng)?;
            if degree.isqrt() == component.arity && is_exceptional_square(&factor.socle) {
                return Ok(None);
            }
            let kind = match factor.kind {
                PrimitiveType::Affine => return Ok(None),
                PrimitiveType::AlmostSimple => PrimitiveType::ProductAction,
                PrimitiveType::SimpleDiagonal => PrimitiveType::CompoundDiagonal,
                PrimitiveType::HolomorphSimple => PrimitiveType::HolomorphCompound,
                compound => compound,
            };
            (kind, factor.proved)
        }
    };
    Ok(Some(Primitive::unlabelled(degree, kind, Socle::Elsewhere, Some(incidence.into_quotient(generators)), proved)))
}

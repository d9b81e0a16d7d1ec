//! Hall and Sylow subgroups of solvable groups, one factor at a time (Rákóczi, chapter X).

use super::gauss;
use super::group::Group;
use super::structure::{Factor, Structure};
use crate::Perm;

/// A Hall subgroup for `primes` (Figure 15).
///
/// Before each step, the bases above the current factor generate a Hall subgroup modulo that factor and those below.
pub(super) fn hall(mut structure: Structure, primes: &[u64]) -> Group {
    for depth in 0..structure.factors.len() {
        let layer = structure.factors[depth].layer.clone();
        if !primes.contains(&layer.prime) {
            let factor = std::mem::replace(&mut structure.factors[depth], Factor::empty(layer, structure.degree));
            complement(&mut structure, depth, &factor);
        }
    }
    Group::generated(structure.degree, []).join(structure.generators())
}

/// Multiplies the generators above `depth` by elements of `factor`, whose order is coprime to theirs, so that their
/// relations hold in it too (Figure 16).
///
/// The generators after any one have a presentation of their own, so each is corrected alone, last first (Lemma 10.9).
fn complement(structure: &mut Structure, depth: usize, factor: &Factor) {
    if factor.basis.is_empty() {
        return;
    }
    let mut tail: Vec<Perm> = Vec::new();
    for i in (0..depth).rev() {
        let relative_order = structure.factors[i].layer.prime as i64;
        for j in (0..structure.factors[i].basis.len()).rev() {
            let left_sides = |x: &Perm| -> Vec<Perm> {
                tail.iter().map(|y| y.conjugate(x)).chain([x.pow(relative_order)]).collect()
            };
            let x = &structure.factors[i].basis[j];
            let words: Vec<Perm> = left_sides(x).iter().map(|g| structure.leading_part(g, depth).inverse()).collect();
            let relators = |m: &Perm| words.iter().zip(left_sides(&(x * m))).map(|(word, g)| word * &g).collect();
            let corrected = x * &factor.solve(relators).expect("a coprime extension splits");
            structure.factors[i].basis[j] = corrected.clone();
            tail.push(corrected);
        }
    }
}

/// An element that conjugates the p-subgroup `subgroup` into the Sylow p-subgroup `sylow`.
pub(super) fn conjugate_into(structure: &Structure, p: u64, subgroup: &Group, sylow: &Group) -> Perm {
    descend(structure, p, subgroup, &structure.of_subgroup(sylow))
}

/// Before each step, `subgroup^x` lies in the Sylow subgroup modulo the current factor and those below.
/// A step that has nothing to correct leaves x alone.
fn descend(structure: &Structure, p: u64, subgroup: &Group, sylow: &Structure) -> Perm {
    let mut x = subgroup.identity();
    for (depth, factor) in structure.factors.iter().enumerate().filter(|(_, factor)| factor.layer.prime != p) {
        let with_word = |h: Perm| (sylow.leading_part(&h, depth).inverse(), h);
        let generators: Vec<(Perm, Perm)> = subgroup.generators().iter().map(|h| with_word(h.conjugate(&x))).collect();
        let defects = |m: &Perm| generators.iter().map(|(word, h)| word * &h.conjugate(m)).collect();
        x = x * factor.solve(defects).expect("complements of coprime order are conjugate");
    }
    x
}

/// The normalizer of the Sylow p-subgroup `sylow`.
///
/// It covers the factors for p, and in every other factor just the vectors that `sylow` fixes. An element with such
/// a vector normalizes `sylow` down to its own factor, and is corrected in those below.
pub(super) fn normalizer(structure: &Structure, p: u64, sylow: &Group) -> Group {
    let (target, mut generators) = (structure.of_subgroup(sylow), Vec::new());
    for factor in structure.factors.iter().filter(|factor| factor.layer.prime != p) {
        let moved = |m: &Perm| factor.vectors(sylow.generators().iter().map(|h| m.commutator(h)));
        for fixed in gauss::relations(factor.layer.prime, &factor.basis.iter().map(moved).collect::<Vec<_>>()) {
            let m = factor.element(&fixed);
            generators.push(&m * &descend(structure, p, &sylow.conjugated_by(&m), &target));
        }
    }
    sylow.join(generators)
}

//! Actions derived from the one on points.

use super::NONE;
use crate::Perm;
use nc::Grain;

/// The action of each generator on the invariant list `points`, by their indices in it.
pub(crate) fn restrict(degree: usize, generators: &[Perm], points: &[u32]) -> Vec<Perm> {
    on_classes(degree, generators, points, points.iter().copied().zip(0..))
}

/// The action of each generator on `blocks`, which it permutes, by their indices. They need not cover the domain.
pub(crate) fn on_blocks(degree: usize, generators: &[Perm], blocks: &[Vec<u32>]) -> Vec<Perm> {
    let firsts: Vec<u32> = blocks.iter().map(|block| block[0]).collect();
    let members = blocks.iter().zip(0..).flat_map(|(block, number)| block.iter().map(move |&x| (x, number)));
    on_classes(degree, generators, &firsts, members)
}

/// The action on numbered classes, given a point of each and the class of every point in one.
fn on_classes(
    degree: usize,
    generators: &[Perm],
    representatives: &[u32],
    members: impl Iterator<Item = (u32, u32)>,
) -> Vec<Perm> {
    nc::meter::charge(degree);
    let mut classes = vec![NONE; degree];
    members.for_each(|(x, class)| classes[x as usize] = class);
    nc::map(generators.len(), Grain::for_steps(representatives.len()), |i| {
        let image = |class: u32| classes[generators[i].image(representatives[class as usize]) as usize];
        Perm::from_fn(representatives.len(), image)
    })
}

/// The permutation that acts as `left` on its points, and as `right` on as many more as it has.
pub(crate) fn disjoint_union(left: &Perm, right: &Perm) -> Perm {
    let shift = left.degree() as u32;
    Perm::from_fn(left.degree() + right.degree(), |x| match x.checked_sub(shift) {
        None => left.image(x),
        Some(x) => shift + right.image(x),
    })
}

//! The structure forest: each orbit as a tree of nested blocks, with a primitive group at every node.

use super::blocks::block_system;
use super::distinct::{Distinct, distinct};
use super::induced::restrict;
use super::orbits::Orbits;
use crate::Perm;
use nc::{Grain, Rng};

/// One orbit, as the leaves of a tree on which the group acts (Mark II.14).
///
/// The children of the nodes of one depth are numbered coherently: an element of the group takes the positions
/// under a node to the positions under its image by an element of that level's group.
pub(crate) struct Tree {
    /// The points in depth-first order, so that a leaf's index is its address in mixed radix.
    pub leaves: Vec<u32>,
    /// The root's level comes first.
    pub levels: Vec<Level>,
}

/// The primitive group that the stabilizer of a node induces on its children.
pub(crate) struct Level {
    pub arity: usize,
    /// Of degree `arity`, without repeats or identities. There may be many.
    pub generators: Vec<Perm>,
}

/// A tree for each orbit of two or more points, in order of their least points. Only the time depends on chance.
///
/// Work: nearly degree times generators. Span: that of the longest orbit's breadth-first walks, nearly linear.
pub(crate) fn forest(degree: usize, generators: &[Perm], rng: &mut Rng) -> Vec<Tree> {
    let orbits = Orbits::new(degree, generators);
    if degree > 1 && orbits.count() == 1 {
        return vec![tree(degree, distinct(generators.iter().cloned()), rng)];
    }
    let moved: Vec<&[u32]> = (0..orbits.count()).map(|i| orbits.points(i)).filter(|points| points.len() > 1).collect();
    let (indices, streams) = (orbits.indices(), rng.split());
    let average = moved.iter().map(|points| points.len()).sum::<usize>() / moved.len().max(1);
    nc::map(moved.len(), Grain::for_steps(average * generators.len()), |i| {
        let points = moved[i];
        let (mut restricted, mut images) = (Distinct::default(), vec![0; points.len()]);
        for g in generators {
            images.copy_from_slice(points);
            g.apply(&mut images);
            crate::perm::kernel::look_up(&indices, &mut images);
            restricted.insert(&images);
        }
        let mut tree = tree(points.len(), restricted.into_vec(), &mut streams.fork(i));
        crate::perm::kernel::look_up(points, &mut tree.leaves);
        tree
    })
}

/// The tree of a transitive group: that of its action on some blocks, with that of one block under each leaf.
fn tree(degree: usize, generators: Vec<Perm>, rng: &mut Rng) -> Tree {
    let Some(system) = block_system(degree, &generators, rng) else {
        return Tree { leaves: (0..degree as u32).collect(), levels: vec![Level { arity: degree, generators }] };
    };
    drop(generators);
    let size = system.size;
    let lower = tree(size, system.local, rng);
    let mut upper = tree(degree / size, system.quotient, rng);
    let mut leaves = Vec::with_capacity(degree);
    for block in upper.leaves.iter().map(|&block| &system.points[block as usize * size..][..size]) {
        leaves.extend(lower.leaves.iter().map(|&position| block[position as usize]));
    }
    nc::meter::charge(degree);
    upper.levels.extend(lower.levels);
    Tree { leaves, levels: upper.levels }
}

/// A system of minimal nontrivial blocks of a transitive group, sorted; or `None`, which proves it primitive
/// (Mark II.10). It costs as much as the [`forest`].
pub(crate) fn minimal_blocks(degree: usize, generators: &[Perm], rng: &mut Rng) -> Option<Vec<Vec<u32>>> {
    let Tree { leaves, levels } = tree(degree, distinct(generators.iter().cloned()), rng);
    let [_, .., lowest] = &levels[..] else { return None };
    Some(sorted_blocks(&leaves, lowest.arity))
}

/// Blocks of the first orbit of two or more points, on which the group is primitive, sorted; or `None` for the
/// trivial group (Mark II.12). It costs as much as that orbit's tree.
pub(crate) fn maximal_blocks(degree: usize, generators: &[Perm], rng: &mut Rng) -> Option<Vec<Vec<u32>>> {
    let orbits = Orbits::new(degree, generators);
    let points = (0..orbits.count()).map(|i| orbits.points(i)).find(|points| points.len() > 1)?;
    let Tree { mut leaves, levels } = tree(points.len(), distinct(restrict(degree, generators, points)), rng);
    crate::perm::kernel::look_up(points, &mut leaves);
    Some(sorted_blocks(&leaves, points.len() / levels[0].arity))
}

fn sorted_blocks(leaves: &[u32], size: usize) -> Vec<Vec<u32>> {
    let mut blocks: Vec<Vec<u32>> = leaves.chunks(size).map(<[u32]>::to_vec).collect();
    blocks.iter_mut().for_each(|block| block.sort_unstable());
    blocks.sort_unstable();
    blocks
}

//! The structure forest: each orbit as a tree of nested blocks, with a primitive group at every node.

use super::blocks::block_system;
use super::distinct::{Distinct, distinct};
use super::induced::restrict;
use super::orbits::Orbits;
use crate::Perm;
use crate::perm::kernel::look_up;
use nc::{Grain, Rng};

/// Short orbits are restricted to in batches of about this many points, each of which reads a generator once.
const POINTS_A_BATCH: usize = 1024;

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
/// Expected work: nearly degree times generators. Span: that of the longest orbit's breadth-first walks, nearly linear.
pub(crate) fn forest(degree: usize, generators: &[Perm], rng: &mut Rng) -> Vec<Tree> {
    let orbits = Orbits::new(degree, generators);
    if degree > 1 && orbits.count() == 1 {
        return vec![tree(degree, distinct(generators.iter().cloned()), rng)];
    }
    let moved: Vec<&[u32]> = (0..orbits.count()).map(|i| orbits.points(i)).filter(|points| points.len() > 1).collect();
    let average = moved.iter().map(|points| points.len()).sum::<usize>().div_ceil(moved.len().max(1));
    let indices = orbits.indices();
    let batches = nc::map_ranges(moved.len(), Grain::of(POINTS_A_BATCH / average.max(1)), |some| {
        constituents(generators, &moved[some], &indices)
    });
    let (constituents, streams): (Vec<Vec<Perm>>, _) = (batches.into_iter().flatten().collect(), rng.split());
    nc::map(moved.len(), Grain::for_steps(average * generators.len()), |i| {
        let mut tree = tree(moved[i].len(), constituents[i].clone(), &mut streams.fork(i));
        look_up(moved[i], &mut tree.leaves);
        tree
    })
}

/// Generators of the action on each of `orbits`, where `indices` numbers the points within their own.
fn constituents(generators: &[Perm], orbits: &[&[u32]], indices: &[u32]) -> Vec<Vec<Perm>> {
    let points = orbits.concat();
    let mut images = points.clone();
    let mut restricted: Vec<Distinct> = orbits.iter().map(|_| Distinct::default()).collect();
    for g in generators {
        nc::for_chunks(&mut images, Grain::POINTS, |offset, chunk| {
            chunk.copy_from_slice(&points[offset..offset + chunk.len()]);
            look_up(g.images(), chunk);
            look_up(indices, chunk);
        });
        nc::meter::charge(images.len());
        let mut rest = &images[..];
        for (orbit, restricted) in orbits.iter().zip(&mut restricted) {
            let own;
            (own, rest) = rest.split_at(orbit.len());
            restricted.insert(own);
        }
    }
    restricted.into_iter().map(Distinct::into_vec).collect()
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
    look_up(points, &mut leaves);
    Some(sorted_blocks(&leaves, points.len() / levels[0].arity))
}

fn sorted_blocks(leaves: &[u32], size: usize) -> Vec<Vec<u32>> {
    let mut blocks: Vec<Vec<u32>> = leaves.chunks(size).map(<[u32]>::to_vec).collect();
    blocks.iter_mut().for_each(|block| block.sort_unstable());
    blocks.sort_unstable();
    blocks
}

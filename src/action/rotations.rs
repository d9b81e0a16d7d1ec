//! The forests of p-groups, in which every node only rotates its children.

use super::{Level, Tree};
use crate::Perm;
use nc::Grain;

impl Level {
    /// The children of a node in the order of a cycle, if they number `p` and the level's group only rotates them.
    fn rotation(&self, p: u64) -> Option<Vec<u32>> {
        let first = self.generators.first().filter(|_| self.arity as u64 == p)?;
        nc::meter::charge(self.arity * self.generators.len());
        let cycle: Vec<u32> = std::iter::successors(Some(0), |&x| Some(first.image(x)).filter(|&y| y != 0)).collect();
        // Only its own powers commute with a cycle through all points.
        let commutes = |g: &Perm| cycle.iter().all(|&x| g.image(first.image(x)) == first.image(g.image(x)));
        (cycle.len() == self.arity && self.generators.iter().all(commutes)).then_some(cycle)
    }
}

impl Tree {
    /// The leaves in an order that puts the group inside the standard Sylow p-subgroup, or `None` if it is no p-group
    /// on them. An element adds to each base-p digit of an index an amount that depends only on the digits above it
    /// (Rákóczi, chapter V).
    pub fn standard_leaves(&self, p: u64) -> Option<Vec<u32>> {
        let mut addresses = vec![0];
        for level in &self.levels {
            let (arity, cycle) = (level.arity, level.rotation(p)?);
            let child = |i: usize| addresses[i / arity] * arity as u32 + cycle[i % arity];
            addresses = nc::tabulate(addresses.len() * arity, Grain::POINTS, child);
        }
        Some(nc::tabulate(addresses.len(), Grain::POINTS, |i| self.leaves[addresses[i] as usize]))
    }
}

/// Whether this is the forest of a p-group: whether each of its primitive groups is cyclic of order p.
pub(crate) fn only_rotates(trees: &[Tree], p: u64) -> bool {
    trees.iter().flat_map(|tree| &tree.levels).all(|level| level.rotation(p).is_some())
}

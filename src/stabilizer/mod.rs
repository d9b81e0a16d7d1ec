//! Stabilizers and transporters of colourings in solvable groups, by Luks's divide and conquer on the forest.
//!
//! Two things keep it far below the textbook's cost. Each node is first coloured by a summary of the leaves
//! under it, and the depths are dealt with from the top, so the group is small before the search is deep.
//! And all cosets of a subgroup share one [plan](plan), which has no branch where the colouring is symmetric.

mod plan;
mod sequence;

pub(crate) use sequence::Step;

use crate::action::{self, Tree};
use crate::run::Run;
use crate::tower::Generated;
use crate::tower::polycyclic::Polycyclic;
use crate::{Error, Perm, Result, orders};
use plan::Planner;
use std::collections::BTreeMap;

/// The elements that take one colouring to another: the products of an element of the first's stabilizer
/// with the representative.
pub(crate) struct Coset {
    pub stabilizer: Vec<Step>,
    pub representative: Perm,
}

/// The elements of `group` that keep `points` as a set.
pub(crate) fn set_stabilizer(group: &Generated, points: &[u32], run: &Run) -> Result<Generated> {
    let coset = set_coset(group, points, points, "a set stabilizer", run)?;
    let steps = coset.ok_or(Error::Internal("the identity does not keep a set"))?.stabilizer;
    let mut powers = BTreeMap::new();
    steps.iter().for_each(|step| *powers.entry(u64::from(step.prime)).or_insert(0) += 1);
    let order = orders::from_powers(&powers.into_iter().collect::<Vec<_>>());
    if order == *group.order(run)? {
        return group.reduced(run);
    }
    group.subgroup(steps.into_iter().map(|step| step.element).collect(), Some(order), run).reduced(run)
}

/// An element of `group` that takes the set `from` to the set `to`, if there is one.
pub(crate) fn set_transporter(group: &Generated, from: &[u32], to: &[u32], run: &Run) -> Result<Option<Perm>> {
    Ok(set_coset(group, from, to, "a set transporter", run)?.map(|coset| coset.representative))
}

fn set_coset(group: &Generated, from: &[u32], to: &[u32], what: &'static str, run: &Run) -> Result<Option<Coset>> {
    if !group.is_solvable(run) {
        return Err(Error::NotSolvable(what));
    }
    let degree = group.degree();
    let colouring = |points: &[u32]| {
        let mut colours = vec![0; degree];
        points.iter().for_each(|&x| colours[x as usize] = 1);
        colours
    };
    let (sequence, trees) = nc::join(
        || Polycyclic::new(group.tower(run)?),
        || action::forest(degree, group.generators(), &mut run.rng("stabilizer")),
    );
    let sequence = sequence?;
    let steps = sequence.perms().into_iter().zip(&sequence.generators);
    let steps = steps.map(|(element, generator)| Step { element, prime: generator.prime }).collect();
    Ok(transport(degree, steps, &trees, &colouring(from), &colouring(to)))
}

/// The elements g of a solvable group with `to[x^g] = from[x]` for each x, if there are any. The colours cover an
/// invariant initial segment of the points, and `trees` is the forest there of this group or a larger one.
///
/// Work, for composition length L on n points: O(L^2) products, those of one step in parallel, and the search,
/// which is polynomial in n because primitive solvable groups have polynomial order. The search is sequential.
pub(crate) fn transport(degree: usize, steps: Vec<Step>, trees: &[Tree], from: &[u64], to: &[u64]) -> Option<Coset> {
    let mut place = vec![action::NONE; from.len()];
    nc::meter::charge(from.len());
    for tree in trees {
        tree.leaves.iter().zip(0..).for_each(|(&x, i)| place[x as usize] = i);
    }
    let summaries: Vec<[Vec<Vec<u64>>; 2]> = trees.iter().map(|tree| [from, to].map(|c| summarise(tree, c))).collect();
    if (0..from.len()).any(|x| place[x] == action::NONE && from[x] != to[x])
        || summaries.iter().any(|[from, to]| from[0] != to[0])
    {
        return None;
    }
    let mut coset = Coset { stabilizer: steps, representative: Perm::identity(degree) };
    let mut colours = [from.to_vec(), to.to_vec()];
    for depth in 1..=trees.iter().map(|tree| tree.levels.len()).max().unwrap_or(0) {
        for (tree, summaries) in trees.iter().zip(&summaries).filter(|(tree, _)| depth <= tree.levels.len()) {
            for (colours, summaries) in colours.iter_mut().zip(summaries) {
                let nodes = tree.leaves.chunks(tree.leaves.len() / summaries[depth].len()).zip(&summaries[depth]);
                nodes.for_each(|(leaves, &summary)| leaves.iter().for_each(|&x| colours[x as usize] = summary));
            }
            let planner = Planner { tree, place: &place, colours: &colours[0] };
            let plan = planner.plan(&mut coset.stabilizer, 0..tree.leaves.len(), 0);
            coset.representative = planner.mend(&[], &plan, &coset.representative, &colours[1])?;
        }
    }
    Some(coset)
}

/// For each depth from the root, a value at each node that depends only on the multiset of its children's.
/// The leaves have their own colours, so a collision higher up costs only time.
fn summarise(tree: &Tree, colours: &[u64]) -> Vec<Vec<u64>> {
    nc::meter::charge(2 * tree.leaves.len());
    let mut depths: Vec<Vec<u64>> = vec![tree.leaves.iter().map(|&x| colours[x as usize]).collect()];
    for (below, level) in tree.levels.iter().rev().enumerate() {
        let sum = |children: &[u64]| children.iter().fold(0u64, |sum, &child| sum.wrapping_add(scramble(child)));
        depths.push(depths[below].chunks(level.arity).map(sum).collect());
    }
    depths.reverse();
    depths
}

/// A bijection that mixes all bits (the output function of SplitMix64), for invariants that are sums.
pub(crate) fn scramble(value: u64) -> u64 {
    let value = value.wrapping_add(0x9e37_79b9_7f4a_7c15);
    let value = (value ^ value >> 30).wrapping_mul(0xbf58_476d_1ce4_e5b9);
    let value = (value ^ value >> 27).wrapping_mul(0x94d0_49bb_1331_11eb);
    value ^ value >> 31
}

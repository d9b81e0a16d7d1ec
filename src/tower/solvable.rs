//! Solvability from the forest alone.

use crate::Perm;
use crate::action::{self, Level};
use crate::primitive::affine;
use nc::{Grain, Rng};
use rustc_hash::FxHashSet;

/// A group is solvable when all primitive groups in its forest are (Rákóczi, Lemma 10.1), and a primitive group
/// is when it is affine with a solvable linear part. Either answer is proved; the order is never found.
///
/// Work: nearly linear in the input. The primitive groups are tested in parallel.
pub(super) fn is_solvable(degree: usize, generators: &[Perm], rng: &mut Rng) -> bool {
    /// Sym(4) is solvable.
    const ALWAYS_SOLVABLE: usize = 4;
    let trees = action::forest(degree, generators, rng);
    let mut seen = FxHashSet::default();
    let levels = trees.iter().flat_map(|tree| &tree.levels).filter(|level| level.arity > ALWAYS_SOLVABLE);
    let levels: Vec<&Level> = levels.filter(|level| seen.insert(&level.generators)).collect();
    let streams = rng.split();
    let verdicts = nc::map(levels.len(), Grain::SINGLE, |i| {
        let rng = &mut streams.fork(i);
        affine::solvable_socle(levels[i].arity, &levels[i].generators, rng).is_some_and(|affine| {
            affine.quotient.is_none_or(|linear| is_solvable(linear.map.degree(), &linear.generators, rng))
        })
    });
    verdicts.into_iter().all(|solvable| solvable)
}

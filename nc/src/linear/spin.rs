//! The smallest invariant subspace that contains given vectors.

use super::matrix::Matrix;
use super::span::Span;
use super::sparse::SparseMap;
use crate::{Grain, Rng, map};
use std::ops::Range;

/// A probe overlooks an image outside the subspace with probability at most 2 to the minus this.
const PROBE_BITS: u32 = 16;

/// A probe costs about as much as reducing this many images for each of its vectors.
const IMAGES_A_PROBE_VECTOR: usize = 4;

/// The first chunk after a probe is this fraction of the waiting vectors.
const FIRST_CHUNK_DIVISOR: usize = 4;

/// Up to this codimension, an exact test of invariance is cheaper than a probe.
const SMALL_CODIMENSION: usize = 32;

/// How [`spin`] found a basis vector: it is `basis[source] * maps[map]`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Step {
    /// The index of an earlier basis vector.
    pub source: usize,
    /// The index of the map.
    pub map: usize,
}

/// How sure [`spin`] must be that the subspace is invariant.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Closure {
    /// Certain.
    Exact,
    /// Random probes may end the search. Each errs with probability at most 2^-16, leaving the subspace too small.
    Probable,
}

/// Enlarges `span` until it is invariant under `maps`, or its dimension reaches `limit`.
///
/// The basis vectors before `start` must span an invariant subspace already. Returns one [`Step`] for each
/// new basis vector, in order.
///
/// The maps take turns, each on all the vectors it has not seen, so for random elements of a group the
/// dimension tends to double at each turn. Images of a few random combinations show whether a batch is
/// worth reducing. Work: about one elimination of the final basis.
pub fn spin(
    span: &mut Span,
    start: usize,
    maps: &[SparseMap],
    limit: usize,
    closure: Closure,
    rng: &mut Rng,
) -> Vec<Step> {
    let limit = limit.min(span.width());
    let mut spinner = Spinner { span, maps, limit, steps: Vec::new(), skipped: Vec::new() };
    let mut seen = vec![start; maps.len()];
    while !spinner.is_full() && seen.iter().any(|&seen| seen < spinner.span.dimension()) {
        for (map, seen) in seen.iter_mut().enumerate() {
            let sources = *seen..spinner.span.dimension();
            *seen = sources.end;
            spinner.take_turn(map, sources, rng);
        }
        if closure == Closure::Exact && seen.iter().all(|&seen| seen == spinner.span.dimension()) {
            spinner.check_skipped();
        }
    }
    spinner.steps
}

struct Spinner<'a> {
    span: &'a mut Span,
    maps: &'a [SparseMap],
    limit: usize,
    steps: Vec<Step>,
    /// The maps and sources whose images were left out on the word of a probe.
    skipped: Vec<(usize, Range<usize>)>,
}

impl Spinner<'_> {
    fn is_full(&self) -> bool {
        self.span.dimension() >= self.limit
    }

    fn take_turn(&mut self, map: usize, mut sources: Range<usize>, rng: &mut Rng) {
        let probes = PROBE_BITS.div_ceil(self.span.basis().prime().ilog2()) as usize;
        let small = IMAGES_A_PROBE_VECTOR * probes;
        let mut chunk = small.max(sources.len() / FIRST_CHUNK_DIVISOR);
        while !sources.is_empty() && !self.is_full() {
            let is_nearly_all = self.span.is_large() && self.span.width() - self.span.dimension() <= SMALL_CODIMENSION;
            if sources.len() > small && is_nearly_all && are_invariant(self.span, &self.maps[map..=map])[0] {
                return;
            }
            if sources.len() > small && !self.escapes(map, sources.clone(), probes, rng) {
                self.skipped.push((map, sources));
                return;
            }
            let room = self.limit - self.span.dimension();
            let end = sources.end.min(sources.start + chunk.min(room + small));
            self.insert_images(map, sources.start..end);
            sources.start = end;
            chunk *= 2;
        }
    }

    /// Whether the image of one of `probes` random combinations of the sources lies outside the subspace.
    fn escapes(&self, map: usize, sources: Range<usize>, probes: usize, rng: &mut Rng) -> bool {
        let weights = Matrix::random(self.span.basis().prime(), probes, sources.len(), rng);
        let images = self.maps[map].apply(&weights.mul(&self.vectors(sources)));
        self.span.contains(&images).contains(&false)
    }

    fn insert_images(&mut self, map: usize, sources: Range<usize>) {
        let images = self.maps[map].apply(&self.vectors(sources.clone()));
        let accepted = self.span.insert_up_to(&images, self.limit);
        self.steps.extend(accepted.into_iter().map(|r| Step { source: sources.start + r, map }));
    }

    fn vectors(&self, sources: Range<usize>) -> Matrix {
        self.span.basis().select(&sources.collect::<Vec<_>>())
    }

    /// Inserts whatever the probes overlooked.
    fn check_skipped(&mut self) {
        let mut skipped = std::mem::take(&mut self.skipped);
        if skipped.is_empty() || self.is_full() {
            return;
        }
        if self.span.is_large() {
            let invariant = are_invariant(self.span, self.maps);
            skipped.retain(|&(map, _)| !invariant[map]);
        }
        for (map, sources) in skipped {
            self.insert_images(map, sources);
        }
    }
}

/// Whether the subspace is invariant under each map, at a cost that depends on its codimension.
///
/// The kernel of `N` is invariant under `M` just when `M N = N X` for some `X`, and the rows in which
/// the annihilator `N` is the identity give `X`.
fn are_invariant(span: &Span, maps: &[SparseMap]) -> Vec<bool> {
    let free = span.free_columns();
    let annihilator = span.annihilator(&free);
    map(maps.len(), Grain::for_steps(annihilator.words.len()), |m| {
        let moved = maps[m].times(&annihilator);
        moved == annihilator.mul(&moved.select(&free))
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_exact_check_catches_what_probes_overlook() {
        let shift = [SparseMap::from_fn(5, 10, |j, entries| entries.push(((j as u32 + 9) % 10, 1)))];
        // The first vectors e(i) - e(i + 1), of which all nine span an invariant subspace.
        for (dimension, found) in [(3, 1), (8, 1), (9, 0)] {
            let mut span = Span::new(5, 10);
            span.insert(&Matrix::from_fn(5, dimension, 10, |r, row| row[r..r + 2].copy_from_slice(&[1, 4])));
            assert_eq!(are_invariant(&span, &shift), [found == 0]);
            let skipped = vec![(0, 0..dimension)];
            let mut spinner = Spinner { span: &mut span, maps: &shift, limit: 10, steps: Vec::new(), skipped };
            spinner.check_skipped();
            assert_eq!(spinner.steps, vec![Step { source: dimension - 1, map: 0 }; found]);
        }
    }
}

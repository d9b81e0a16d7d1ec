//! Relations as bit matrices, and their transitive closure.

use crate::vector::vectorised;
use crate::{Grain, for_chunks, meter, reduce};

/// A binary relation on `0..size`: a directed graph.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Relation {
    size: usize,
    /// A row of bits for each source.
    words: Vec<u64>,
}

impl Relation {
    /// The relation of the pairs for which `related(from, to)` holds.
    pub fn from_fn(size: usize, related: impl Fn(usize, usize) -> bool + Sync) -> Relation {
        let stride = size.div_ceil(64);
        let words = crate::tabulate(size * stride, Grain::for_steps(64), |index| {
            let (from, first) = (index / stride, index % stride * 64);
            let targets = first..size.min(first + 64);
            meter::charge(targets.len());
            targets.fold(0, |word, to| word | u64::from(related(from, to)) << (to - first))
        });
        Relation { size, words }
    }

    /// Whether the pair is related.
    pub fn contains(&self, from: usize, to: usize) -> bool {
        assert!(to < self.size, "no such vertex");
        self.row(from)[to / 64] >> (to % 64) & 1 == 1
    }

    /// All that `from` is related to, ascending.
    pub fn successors(&self, from: usize) -> impl Iterator<Item = usize> {
        self.row(from).iter().enumerate().flat_map(|(index, &word)| {
            let mut rest = word;
            std::iter::from_fn(move || {
                let bit = (rest != 0).then(|| rest.trailing_zeros() as usize)?;
                rest &= rest - 1;
                Some(64 * index + bit)
            })
        })
    }

    /// The pairs joined by a path of one edge or more.
    ///
    /// By repeated squaring: at most `log n` rounds, each of work `n^3 / 64` and span `n^2 / 64`,
    /// which is one row of the square.
    pub fn transitive_closure(&self) -> Relation {
        let mut closure = self.clone();
        loop {
            let longer = closure.with_square();
            let same = |range: std::ops::Range<usize>| {
                meter::charge(range.len());
                longer.words[range.clone()] == closure.words[range]
            };
            if reduce(longer.words.len(), Grain::POINTS, same, |left, right| left && right) {
                return closure;
            }
            closure = longer;
        }
    }

    /// The pairs joined by one edge or two.
    fn with_square(&self) -> Relation {
        let (stride, mut words) = (self.size.div_ceil(64), vec![0; self.words.len()]);
        let rows_a_task = Grain::for_steps(self.words.len()).items();
        for_chunks(&mut words, Grain::of(rows_a_task * stride), |offset, rows| {
            vectorised(
                #[inline(always)]
                || {
                    for (from, row) in (offset / stride..).zip(rows.chunks_exact_mut(stride)) {
                        for middle in std::iter::once(from).chain(self.successors(from)) {
                            meter::charge(stride);
                            row.iter_mut().zip(self.row(middle)).for_each(|(word, more)| *word |= more);
                        }
                    }
                },
            );
        });
        Relation { size: self.size, words }
    }

    #[inline]
    fn row(&self, from: usize) -> &[u64] {
        let stride = self.size.div_ceil(64);
        &self.words[from * stride..][..stride]
    }
}

//! Connected components, by concurrent union-find.

use crate::{Grain, map, map_ranges, meter, tabulate};
use std::sync::atomic::AtomicU32;
use std::sync::atomic::Ordering::Relaxed;

/// Labels each vertex with the least vertex of its component.
///
/// Vertex `v` is joined to `neighbour(k, v)` for each `k` below `out_degree`; a missing edge is given as a loop.
/// So the orbits of a list of permutations need no list of edges:
///
/// ```
/// let generators = [[1, 0, 2, 3, 4], [0, 3, 2, 1, 4]];
/// assert_eq!(nc::components(5, 2, |k, v| generators[k][v as usize]), [0, 0, 2, 0, 4]);
/// ```
///
/// Union-find with compare-and-swap and path halving (Anderson and Woll). The paths walked depend on the
/// schedule, though the labels do not, so the meter is charged a fixed number of steps an edge. Work is
/// within a logarithm of that; span is not bounded by it in the worst case.
///
/// # Panics
/// If a neighbour is not a vertex.
pub fn components(vertices: usize, out_degree: usize, neighbour: impl Fn(usize, u32) -> u32 + Sync) -> Vec<u32> {
    let grain = Grain::of(Grain::for_steps(out_degree).items().max(LEAST_VERTICES_A_TASK));
    let forest = Forest::new(vertices);
    map_ranges(vertices, grain, |range| {
        // Many edges on few vertices are split too.
        map_ranges(out_degree, Grain::for_steps(range.len()), |edges| {
            meter::charge(STEPS_AN_EDGE * range.len() * edges.len());
            for k in edges {
                range.clone().for_each(|v| forest.unite(v as u32, neighbour(k, v as u32)));
            }
        });
    });
    forest.labels()
}

/// One for each end.
const STEPS_AN_EDGE: usize = 2;

/// A task reads each list of neighbours in runs at least this long.
const LEAST_VERTICES_A_TASK: usize = 1 << 10;

/// Each parent is a smaller vertex of the same component, or the vertex itself at a root.
///
/// That holds for every value a pointer ever has, and a root is only changed by compare-and-swap,
/// so stale reads do no harm and relaxed ordering is enough.
struct Forest(Vec<AtomicU32>);

impl Forest {
    fn new(vertices: usize) -> Forest {
        Forest(map(vertices, Grain::POINTS, |v| AtomicU32::new(v as u32)))
    }

    #[inline]
    fn parent(&self, v: u32) -> u32 {
        self.0[v as usize].load(Relaxed)
    }

    #[inline]
    fn root(&self, mut v: u32) -> u32 {
        loop {
            let parent = self.parent(v);
            let grandparent = self.parent(parent);
            if grandparent == parent {
                return parent;
            }
            self.0[v as usize].store(grandparent, Relaxed);
            v = grandparent;
        }
    }

    #[inline]
    fn unite(&self, mut a: u32, mut b: u32) {
        loop {
            (a, b) = (self.root(a), self.root(b));
            let (low, high) = (a.min(b), a.max(b));
            if low == high || self.0[high as usize].compare_exchange(high, low, Relaxed, Relaxed).is_ok() {
                return;
            }
        }
    }

    fn labels(&self) -> Vec<u32> {
        tabulate(self.0.len(), Grain::POINTS, |v| self.root(v as u32))
    }
}

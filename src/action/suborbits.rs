//! Guessing blocks from the orbits of part of a point stabilizer, and ruling them out.

use super::orbits::Orbits;
use super::table::OrbitTable;
use crate::Perm;

/// The smallest suborbits, which are looked at first for a short closure.
const PROBES: usize = 16;

/// The most points in a short closure.
const SHORT_CLOSURE: usize = 64;

/// The points traced in the first round of a closure. Each later round doubles it.
const FIRST_BATCH: usize = 4;

/// The mark of a far suborbit.
const FAR: u32 = u32::MAX;

/// The orbits of a subgroup H of the stabilizer of 0 in a transitive group.
///
/// The closure of x is the orbit of 0 under H and the transversal element of x. It lies in the smallest block
/// through 0 and x, and is that block once H has the stabilizer's orbits. Call x far if that block is the whole
/// domain. Whatever H is, x and all its suborbit are far if the closure is too large for a block or has a far point.
pub(super) struct Suborbits<'a> {
    orbits: Orbits,
    table: &'a OrbitTable,
    /// No proper block has more points.
    largest: usize,
    /// For each suborbit `FAR`, or the number of the last closure that took it in.
    marks: Vec<u32>,
    closures: u32,
}

impl<'a> Suborbits<'a> {
    pub fn new(orbits: Orbits, table: &'a OrbitTable, largest: usize) -> Suborbits<'a> {
        Suborbits { marks: vec![0; orbits.count()], orbits, table, largest, closures: 0 }
    }

    /// Enlarges H by an element that fixes 0.
    pub fn joined_by(self, element: &Perm) -> Suborbits<'a> {
        nc::meter::charge(self.count());
        let far = (0..self.count()).filter(|&i| self.marks[i] == FAR);
        let far_points: Vec<u32> = far.map(|i| self.orbits.points(i)[0]).collect();
        let mut joined = Suborbits::new(self.orbits.joined_by(element), self.table, self.largest);
        far_points.into_iter().for_each(|x| joined.mark_far(x));
        joined
    }

    pub fn count(&self) -> usize {
        self.marks.len()
    }

    pub fn mark_far(&mut self, point: u32) {
        self.marks[self.orbits.number(point)] = FAR;
    }

    /// A point and its closure, which may be a block. `None` proves that there is no block, unless the search
    /// is `hasty` and looks only for short closures.
    pub fn guess(&mut self, hasty: bool) -> Option<(u32, Vec<u32>)> {
        let points = self.smallest_first();
        let probes = &points[..points.len().min(PROBES)];
        // A stray point that H happens to fix has a longer closure than a true neighbour of 0.
        let (mut shortest, mut limit) = (None, SHORT_CLOSURE);
        for &point in probes {
            if let Some(closure) = self.closure(point, limit) {
                limit = closure.len() - 1;
                shortest = Some((point, closure));
            }
        }
        if shortest.is_some() || hasty {
            return shortest;
        }
        points.iter().find_map(|&point| Some((point, self.closure(point, self.largest)?)))
    }

    /// A point from each suborbit that is still in question. Among equals, those with short words come first.
    fn smallest_first(&self) -> Vec<u32> {
        let mut listed = vec![false; self.count()];
        let orbit = self.table.orbit()[1..].iter().inspect(|_| nc::meter::charge(1));
        let firsts =
            orbit.map(|&x| (x, self.orbits.number(x))).filter(|&(_, i)| !std::mem::replace(&mut listed[i], true));
        let open = firsts.take(self.count() - 1).filter(|&(_, i)| self.marks[i] != FAR);
        let mut sized: Vec<(u32, u32)> = open.map(|(x, i)| (self.orbits.points(i).len() as u32, x)).collect();
        sized.sort_by_key(|&(size, _)| size);
        sized.into_iter().map(|(_, point)| point).collect()
    }

    /// The closure of `point`; or `None` if it has more than `limit` points, or shows that `point` is far.
    fn closure(&mut self, point: u32, limit: usize) -> Option<Vec<u32>> {
        self.closures += 1;
        self.marks[0] = self.closures;
        let word = self.table.letters(point);
        let (mut union, mut traced) = (vec![0], 1);
        let (mut images, mut batch) = (vec![point], FIRST_BATCH);
        while !images.is_empty() {
            for &y in &images {
                let number = self.orbits.number(y);
                if self.marks[number] == self.closures {
                    continue;
                }
                let points = self.orbits.points(number);
                if self.marks[number] == FAR || union.len() + points.len() > self.largest {
                    self.mark_far(point);
                    return None;
                }
                if union.len() + points.len() > limit {
                    return None;
                }
                nc::meter::charge(points.len());
                self.marks[number] = self.closures;
                union.extend_from_slice(points);
            }
            images.clear();
            images.extend(union[traced..].iter().take(batch));
            word.iter().for_each(|letter| letter.apply(&mut images));
            (traced, batch) = (traced + images.len(), self.largest.min(2 * batch));
        }
        Some(union)
    }
}

//! An orbit with a transversal, as a shallow Schreier tree.

use crate::Perm;
use crate::perm::kernel::look_up;
use crate::perm::random::product;
use nc::Rng;
use std::sync::OnceLock;

/// Up to this many generators are joined by their inverses, which makes the words much shorter.
const FEW_GENERATORS: usize = 3;

/// Tries at drawing an edge that is not in the tree, whose Schreier generator has a chance to be nontrivial.
const EDGE_DRAWS: usize = 16;

/// The points looked up together, so that their cache misses overlap.
const BATCH: usize = 256;

/// The orbit of a root, and for each of its points a short word that takes the root there (Mark II.8).
///
/// The tree is grown breadth first. Where the generators need long words, as for one long cycle, further
/// elements are added as shortcuts until the depth is within twice the logarithm of the degree plus twice their
/// number. That number is logarithmic too, for random elements (Cooperman and Finkelstein).
///
/// Work and span: degree times labels, for each shortcut at worst.
pub(crate) struct OrbitTable {
    labels: Vec<Perm>,
    inverses: Vec<OnceLock<Perm>>,
    /// In order of depth.
    orbit: Vec<u32>,
    /// The last step to each point of `orbit`.
    edges: Vec<Edge>,
    /// One more than a point's index in `orbit`, or 0.
    places: Vec<u32>,
}

#[derive(Clone, Copy, Default, PartialEq)]
struct Edge {
    /// An index into the orbit.
    from: u32,
    label: u32,
}

impl OrbitTable {
    /// `root` is below the degree.
    pub fn new(degree: usize, generators: &[Perm], root: u32, rng: &mut Rng) -> OrbitTable {
        let mut table = OrbitTable::unplanted(generators);
        let (mut depth, mut reach) = (usual_depth(degree), 0);
        while !table.grow(degree, root, depth) {
            // The word of a farthest point is the cheapest shortcut, as long as that kind keeps paying.
            let shortcut = if table.orbit.len() >= 2 * reach {
                table.evaluate(degree, &table.word(table.orbit.len() - 1))
            } else {
                stir(degree, &table.labels, rng)
            };
            table.labels.push(shortcut);
            table.inverses.push(OnceLock::new());
            (depth, reach) = (depth + 2, table.orbit.len());
        }
        table
    }

    /// The table, if the generators need no shortcuts.
    pub(super) fn without_shortcuts(degree: usize, generators: &[Perm], root: u32) -> Option<OrbitTable> {
        let mut table = OrbitTable::unplanted(generators);
        table.grow(degree, root, usual_depth(degree)).then_some(table)
    }

    fn unplanted(generators: &[Perm]) -> OrbitTable {
        let mut labels = generators.to_vec();
        let mut inverses = vec![OnceLock::new(); labels.len()];
        if generators.len() <= FEW_GENERATORS {
            labels.extend(generators.iter().map(Perm::inverse));
            inverses = labels[generators.len()..].iter().chain(generators).cloned().map(OnceLock::from).collect();
        }
        OrbitTable { labels, inverses, orbit: Vec::new(), edges: Vec::new(), places: Vec::new() }
    }

    /// Grows the tree afresh, and says whether the whole orbit lies within `depth`.
    fn grow(&mut self, degree: usize, root: u32, depth: usize) -> bool {
        // The spare entry lets the inner loop write first and decide afterwards, without a branch.
        let (mut orbit, mut edges) = (vec![0; degree + 1], vec![[0; 2]; degree + 1]);
        let mut seen = vec![0u64; degree.div_ceil(64)];
        orbit[0] = root;
        seen[root as usize / 64] = 1 << (root % 64);
        let (mut level, mut len, mut images) = (0..1, 1, [0; BATCH]);
        for _ in 0..depth {
            for (g, label) in self.labels.iter().zip(0..) {
                if len == degree || level.is_empty() {
                    break;
                }
                for start in level.clone().step_by(BATCH) {
                    let images = &mut images[..BATCH.min(level.end - start)];
                    images.copy_from_slice(&orbit[start..start + images.len()]);
                    look_up(g.images(), images);
                    for (&y, from) in images.iter().zip(start as u32..) {
                        (orbit[len], edges[len]) = (y, [from, label]);
                        let word = &mut seen[y as usize / 64];
                        len += (!*word >> (y % 64) & 1) as usize;
                        *word |= 1 << (y % 64);
                    }
                }
            }
            level = level.end..len;
        }
        orbit.truncate(len);
        edges.truncate(len);
        (self.orbit, self.edges) = (orbit, edges.into_iter().map(|[from, label]| Edge { from, label }).collect());
        if len < degree && !level.is_empty() {
            return false;
        }
        nc::meter::charge(len);
        self.places = vec![0; degree];
        self.orbit.iter().zip(1..).for_each(|(&x, place)| self.places[x as usize] = place);
        true
    }

    /// The points, the root first.
    pub fn orbit(&self) -> &[u32] {
        &self.orbit
    }

    pub fn contains(&self, point: u32) -> bool {
        self.places.get(point as usize).is_some_and(|&place| place > 0)
    }

    /// An element that takes the root to `point`, which is in the orbit.
    pub fn transversal(&self, point: u32) -> Perm {
        self.evaluate(self.places.len(), &self.word(self.index(point)))
    }

    /// Replaces `points` by their images under the transversal element of `point`. Work: depth for each.
    pub fn trace(&self, point: u32, points: &mut [u32]) {
        self.letters(point).iter().for_each(|letter| letter.apply(points));
    }

    /// The factors of the transversal element of `point`, in order.
    pub fn letters(&self, point: u32) -> Vec<&Perm> {
        self.word(self.index(point)).into_iter().map(|label| &self.labels[label]).collect()
    }

    /// Replaces `points` by their images under the inverse of the transversal element of `point`.
    pub fn trace_inverse(&self, point: u32, points: &mut [u32]) {
        self.path(self.index(point)).for_each(|label| self.inverse(label).apply(points));
    }

    /// A Schreier generator drawn at random: an element that fixes the root, though far from a uniform one.
    pub fn schreier_generator(&self, rng: &mut Rng) -> Perm {
        let degree = self.places.len();
        for _ in 0..if self.labels.is_empty() { 0 } else { EDGE_DRAWS } {
            let (from, label) = (rng.below(self.orbit.len()), rng.below(self.labels.len()));
            let to = self.index(self.labels[label].image(self.orbit[from]));
            let in_tree = to > 0 && self.edges[to] == Edge { from: from as u32, label: label as u32 };
            let turns_back = from > 0 && self.edges[from].from as usize == to;
            if !in_tree && (!turns_back || self.labels.len() >= self.orbit.len()) {
                let mut word = self.word(from);
                word.push(label);
                return self.stabilizer_part(&self.evaluate(degree, &word));
            }
        }
        Perm::identity(degree)
    }

    /// The Schreier generator that `g`, an element of the group, gives at a random point.
    pub fn schreier_generator_of(&self, g: &Perm, rng: &mut Rng) -> Perm {
        self.stabilizer_part(&(&self.transversal(self.orbit[rng.below(self.orbit.len())]) * g))
    }

    /// `g`, an element of the group, divided by the transversal element that moves the root as it does.
    pub fn stabilizer_part(&self, g: &Perm) -> Perm {
        g * &self.transversal(g.image(self.orbit[0])).inverse()
    }

    fn index(&self, point: u32) -> usize {
        self.places[point as usize].checked_sub(1).expect("the point is in the orbit") as usize
    }

    /// The labels from a point up to the root.
    fn path(&self, mut index: usize) -> impl Iterator<Item = usize> {
        std::iter::from_fn(move || {
            let Edge { from, label } = self.edges[index];
            (std::mem::replace(&mut index, from as usize) > 0).then_some(label as usize)
        })
    }

    fn word(&self, index: usize) -> Vec<usize> {
        let mut word: Vec<usize> = self.path(index).collect();
        word.reverse();
        word
    }

    fn inverse(&self, label: usize) -> &Perm {
        // Not `get_or_init` alone: a thread that waits in a fork may steal a task that wants the same cell.
        self.inverses[label].get().unwrap_or_else(|| {
            let inverse = self.labels[label].inverse();
            self.inverses[label].get_or_init(|| inverse)
        })
    }

    /// Multiplies a word out. Long cycles give long runs of one label, and those are raised by squaring.
    fn evaluate(&self, degree: usize, word: &[usize]) -> Perm {
        let mut images: Vec<u32> = (0..degree as u32).collect();
        for run in word.chunk_by(|a, b| a == b) {
            let (mut power, mut exponent) = (self.labels[run[0]].clone(), run.len());
            while exponent > 3 {
                if exponent % 2 == 1 {
                    power.apply(&mut images);
                }
                (power, exponent) = (&power * &power, exponent / 2);
            }
            (0..exponent).for_each(|_| power.apply(&mut images));
        }
        Perm::trusted(images)
    }
}

/// A random word in all the generators, about as long as the degree, so that what one of them does in a single place
/// it does nearly everywhere. The lengths grow as the Fibonacci numbers: work degree times (generators plus logarithm).
pub(super) fn stir(degree: usize, generators: &[Perm], rng: &mut Rng) -> Perm {
    let mut shuffled: Vec<&Perm> = generators.iter().collect();
    rng.shuffle(&mut shuffled);
    let (left, right) = shuffled.split_at(shuffled.len() / 2);
    let (mut shorter, mut longer) = (product(degree, left), product(degree, right));
    for _ in 0..degree.ilog2() * 3 / 2 {
        let next = if rng.coin() { &shorter * &longer } else { &longer * &shorter };
        shorter = std::mem::replace(&mut longer, next);
    }
    longer
}

/// The depth that random generators stay well within.
fn usual_depth(degree: usize) -> usize {
    2 * (degree.max(1).ilog2() as usize + 1)
}

#[cfg(test)]
mod tests {
    use super::super::testing::*;
    use super::*;

    #[test]
    fn transversals_are_right_and_short() {
        let rng = &mut Rng::new(1);
        let adjacent_swaps = (1..300).map(|x| Perm::from_cycles(300, &[vec![x - 1, x]]).unwrap()).collect();
        for generators in [cyclic(20_000), dihedral(5000), symmetric(3000), adjacent_swaps, tower(&[4, 3, 5])] {
            let degree = generators[0].degree();
            let table = OrbitTable::new(degree, &generators, 7, rng);
            assert_eq!(table.orbit().len(), degree);
            let longest = (0..degree).map(|index| table.path(index).count()).max().unwrap();
            assert!(longest <= 2 * usual_depth(degree), "{longest} letters on {degree} points");
            for _ in 0..5 {
                let x = rng.below(degree) as u32;
                let (u, mut points) = (table.transversal(x), [7, 1]);
                table.trace(x, &mut points);
                assert_eq!((u.image(7), points), (x, [x, u.image(1)]));
                table.trace_inverse(x, &mut points);
                assert_eq!(points, [7, 1]);
                assert_eq!(table.schreier_generator(rng).image(7), 7);
            }
        }
    }

    #[test]
    fn an_orbit_may_be_part_of_the_domain() {
        let rng = &mut Rng::new(2);
        let table = OrbitTable::new(5, &[Perm::from_cycles(5, &[vec![1, 3], vec![0, 4]]).unwrap()], 3, rng);
        assert_eq!(table.orbit(), [3, 1]);
        assert_eq!([0, 1, 9].map(|x| table.contains(x)), [false, true, false]);
        let alone = OrbitTable::new(1, &[], 0, rng);
        assert!(alone.transversal(0).is_identity() && alone.schreier_generator(rng).is_identity());
    }
}

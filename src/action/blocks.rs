//! Finding a block system, or proving that there is none.

use super::orbits::Orbits;
use super::partition::smallest_block;
use super::system::System;
use super::table::OrbitTable;
use crate::Perm;
use crate::arithmetic::factorise;
use crate::perm::random::{Sampler, subproduct};
use nc::Rng;

/// Up to this degree, Atkinson's algorithm on every point is quicker than any preparation.
const ATKINSON_DEGREE: usize = 24;

/// The stabilizer elements that the search starts from, unless there are fewer generators.
const FIRST_ELEMENTS: usize = 3;

/// This many wrong guesses are answered with one more Schreier generator. After that it takes better elements.
const CHEAP_RETRIES: usize = 2;

/// The random elements passed over for each wrong guess so far, since sparse generators mix slowly.
const SAMPLES_A_RETRY: usize = 8;

/// The points traced in the first round of a closure. Each later round doubles it.
const FIRST_BATCH: usize = 4;

/// Whether the group is transitive on the whole domain and has no block system but the two trivial ones.
///
/// As in GAP, the groups of degree 0 and 1 are primitive. The answer is certain.
pub(crate) fn is_primitive(degree: usize, generators: &[Perm], rng: &mut Rng) -> bool {
    degree < 2 || Orbits::new(degree, generators).count() == 1 && block_system(degree, generators, rng).is_none()
}

/// A nontrivial block system of a transitive group, or `None` as a proof that it is primitive.
///
/// The blocks are usually small, and need not be minimal.
pub(super) fn block_system(degree: usize, generators: &[Perm], rng: &mut Rng) -> Option<System> {
    let largest = degree / factorise(degree as u64).first()?.0 as usize;
    if largest == 1 {
        return None;
    }
    if degree <= ATKINSON_DEGREE {
        let block = (1..degree as u32).find_map(|point| smallest_block(degree, generators, point, largest))?;
        return System::new(degree, generators, &block);
    }
    let table = match OrbitTable::without_shortcuts(degree, generators, 0) {
        Some(table) => table,
        None => match system_from_cycles(degree, generators) {
            Some(system) => return Some(system),
            None => OrbitTable::new(degree, generators, 0, rng),
        },
    };
    search(degree, generators, &table, largest, rng)
}

/// Guesses that a power of some element generates a normal subgroup, whose orbits are then blocks.
///
/// That holds in the abelian and dihedral groups, which are the ones with the costliest orbit tables.
fn system_from_cycles(degree: usize, generators: &[Perm]) -> Option<System> {
    let two = &generators[..generators.len().min(2)];
    two.chunks(1).chain([two]).find_map(|word| {
        let next = |&x: &u32| Some(word.iter().fold(x, |x, g| g.image(x))).filter(|&y| y != 0);
        let cycle: Vec<u32> = std::iter::successors(Some(0), next).collect();
        nc::meter::charge(cycle.len() * word.len());
        // Blocks near the square root leave two small problems. Short cycles would take many rounds to get there.
        let root = degree.isqrt();
        let size = (2..=root).rev().find(|&size| cycle.len().is_multiple_of(size)).filter(|_| cycle.len() >= root)?;
        let block: Vec<u32> = cycle.iter().copied().step_by(cycle.len() / size).collect();
        System::new(degree, generators, &block)
    })
}

/// The search of Schönert and Seress, over the orbits of a subgroup H of the stabilizer of 0.
///
/// The smallest block through 0 and x contains the orbit of 0 under H and the transversal element of x, and equals
/// it once H has the stabilizer's orbits. Call x far if that block is the whole domain. Then x is far as soon as
/// this orbit has more than `largest` points or meets a far point, whatever H is; and so is all of x's orbit under H.
/// An orbit that stays small is tried as a block, and if it is none then H grows.
///
/// Expected work: degree times the depth of the table times a logarithm, and degree times generators.
fn search(degree: usize, generators: &[Perm], table: &OrbitTable, largest: usize, rng: &mut Rng) -> Option<System> {
    let first = generators.len().min(FIRST_ELEMENTS);
    let mut stabilizer: Vec<Perm> = (0..first).map(|_| table.schreier_generator(rng)).collect();
    let mut far_points = Vec::new();
    let mut sampler = None;
    loop {
        let mut suborbits = Suborbits::new(degree, &stabilizer, &far_points);
        let (point, guess) = suborbits.smallest_first().into_iter().find_map(|point| {
            let guess = suborbits.closure(table, point, largest);
            far_points.extend(guess.is_none().then_some(point));
            Some((point, guess?))
        })?;
        if let Some(system) = System::new(degree, generators, &guess) {
            return Some(system);
        }
        let retries = stabilizer.len() - first;
        if retries < CHEAP_RETRIES {
            stabilizer.push(table.schreier_generator(rng));
            continue;
        }
        // Settling the point outright makes the search end however poor the elements are.
        match smallest_block(degree, generators, point, largest) {
            Some(block) => return System::new(degree, generators, &block),
            None => far_points.push(point),
        }
        let sampler = sampler.get_or_insert_with(|| Sampler::new(degree, generators, rng.split()));
        (0..SAMPLES_A_RETRY * retries).for_each(|_| _ = sampler.sample());
        stabilizer.push(table.stabilizer_part(&(sampler.sample() * subproduct(degree, generators, rng))));
    }
}

/// The orbits of a group that fixes 0, and what is known of each.
struct Suborbits {
    orbits: Orbits,
    /// `FAR`, or the last point whose closure took this suborbit in.
    marks: Vec<u32>,
}

const FAR: u32 = u32::MAX;

impl Suborbits {
    fn new(degree: usize, stabilizer: &[Perm], far_points: &[u32]) -> Suborbits {
        let orbits = Orbits::new(degree, stabilizer);
        let mut marks = vec![0; orbits.count()];
        far_points.iter().for_each(|&x| marks[orbits.number(x)] = FAR);
        Suborbits { orbits, marks }
    }

    /// A point from each suborbit that is still in question.
    fn smallest_first(&self) -> Vec<u32> {
        nc::meter::charge(self.marks.len());
        let open = (1..self.marks.len()).filter(|&i| self.marks[i] != FAR).map(|i| self.orbits.points(i));
        let mut sized: Vec<(u32, u32)> = open.map(|points| (points.len() as u32, points[0])).collect();
        sized.sort_by_key(|&(size, _)| size);
        sized.into_iter().map(|(_, point)| point).collect()
    }

    /// The least union of suborbits that holds 0 and is invariant under the transversal element of `point`;
    /// or `None`, with `point` marked, on finding that it is far.
    fn closure(&mut self, table: &OrbitTable, point: u32, largest: usize) -> Option<Vec<u32>> {
        let (mut union, mut traced) = (vec![0], 1);
        let (mut images, mut batch) = (vec![point], FIRST_BATCH);
        self.marks[0] = point;
        while !images.is_empty() {
            for number in images.drain(..).map(|y| self.orbits.number(y)) {
                let mark = std::mem::replace(&mut self.marks[number], point);
                if mark == point {
                    continue;
                }
                let points = self.orbits.points(number);
                if mark == FAR || union.len() + points.len() > largest {
                    self.marks[number] = mark;
                    self.marks[self.orbits.number(point)] = FAR;
                    return None;
                }
                nc::meter::charge(points.len());
                union.extend_from_slice(points);
            }
            images.extend(union[traced..].iter().take(batch));
            table.trace(point, &mut images);
            (traced, batch) = (traced + images.len(), largest.min(2 * batch));
        }
        Some(union)
    }
}

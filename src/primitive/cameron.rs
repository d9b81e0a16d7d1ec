//! Recognises subgroups of Sym(m) wr Sym(r) on tuples of k-sets, without a stabilizer chain.
//!
//! Join two points that differ in one letter of one coordinate. The neighbours of a point are a suborbit, and
//! distances in this graph give the set of the points that hold a letter (compare Babai, Luks and Seress).

use super::incidence::Incidence;
use crate::Perm;
use crate::action::{Orbits, forest};
use crate::chain::tree::{Tree, trace};
use crate::perm::random::{Sampler, product};
use nc::{Grain, Rng};
use num_integer::Roots;

/// Smaller symmetric groups are solvable, and their product actions affine.
const FEWEST_LETTERS: usize = 5;
/// The random elements that generate the group, and those that generate a point stabilizer, most of the time.
const RANDOM_GENERATORS: usize = 3;
const UNREACHED: u8 = u8::MAX;

/// Points are `r`-tuples of `k`-sets of `m` letters.
#[derive(Clone, Copy)]
struct Shape {
    m: usize,
    k: usize,
    r: usize,
}

/// The action on the letters of all coordinates.
pub(super) struct Letters {
    pub incidence: Incidence,
    pub generators: Vec<Perm>,
    /// With more than one coordinate, what the stabilizer of one does to its letters.
    pub component: Option<crate::action::Level>,
}

/// One Las Vegas attempt on a primitive group. An answer is checked on every generator.
///
/// Work: the degree times its logarithm, and times rk for each generator. Nothing if the degree has no such shape.
pub(super) fn recognise(degree: usize, generators: &[Perm], sampler: &mut Sampler, rng: &mut Rng) -> Option<Letters> {
    let shapes = Some(shapes(degree)).filter(|shapes| !shapes.is_empty())?;
    let labels: Vec<Perm> = (0..RANDOM_GENERATORS).map(|_| sampler.sample()).collect();
    let tree = Some(Tree::new(&[0], &labels)).filter(|tree| tree.points().len() == degree)?;
    let stabilizer: Vec<Perm> = (0..=RANDOM_GENERATORS).map(|_| product(degree, &tree.random_loop(rng))).collect();
    let suborbits = Orbits::new(degree, &stabilizer);
    let mut candidates = shapes.iter().flat_map(|shape| {
        let valency = shape.r * shape.k * (shape.m - shape.k);
        (0..suborbits.count())
            .map(|i| suborbits.points(i))
            .filter(move |points| points.len() == valency)
            .map(move |n| (*shape, n))
    });
    // Sizes may tie, but a group with many such suborbits is of another kind.
    candidates.by_ref().take(2 * shapes.len()).find_map(|(shape, neighbours)| {
        let letter = Graph::new(&tree, &suborbits, neighbours, shape.r * shape.k)?.letter(shape)?;
        let incidence = Incidence::new(degree, &labels, letter, shape.r * shape.m, rng)?;
        let generators = incidence.action(generators)?;
        if shape.r == 1 {
            return Some(Letters { incidence, generators, component: None });
        }
        let mut top = forest(shape.r * shape.m, &generators, rng).into_iter().next()?;
        let component = top.levels.pop().filter(|level| level.arity == shape.m)?;
        let mut in_first = vec![false; shape.r * shape.m];
        top.leaves[..shape.m].iter().for_each(|&letter| in_first[letter as usize] = true);
        nc::meter::charge(degree * shape.r * shape.k);
        let spread = |x| incidence.spelling(x).iter().filter(|&&letter| in_first[letter as usize]).count() == shape.k;
        (0..degree as u32).all(spread).then_some(Letters { incidence, generators, component: Some(component) })
    })
}

/// The shapes with this many points, other than the natural action.
fn shapes(degree: usize) -> Vec<Shape> {
    let binomial = |m: usize, k: usize| (0..k).fold(1, |value, i| value * (m - i) / (i + 1));
    let mut shapes = Vec::new();
    for r in (1..=degree.ilog(FEWEST_LETTERS)).rev() {
        let size = degree.nth_root(r);
        if size.pow(r) != degree {
            continue;
        }
        for k in (2..).take_while(|&k| binomial(2 * k + 1, k) <= size) {
            let m = (2 * k + 1..).find(|&m| binomial(m, k) >= size).filter(|&m| binomial(m, k) == size);
            shapes.extend(m.map(|m| Shape { m, k, r: r as usize }));
        }
        shapes.extend((r > 1).then_some(Shape { m: size, k: 1, r: r as usize }));
    }
    shapes
}

/// An orbital graph, seen from the point 0.
struct Graph<'a> {
    tree: &'a Tree,
    neighbours: &'a [u32],
    distances: Vec<u8>,
}

impl<'a> Graph<'a> {
    /// A search on the suborbits. `None` if it goes further than `diameter`.
    fn new(tree: &'a Tree, suborbits: &Orbits, neighbours: &'a [u32], diameter: usize) -> Option<Graph<'a>> {
        let mut distances = vec![UNREACHED; suborbits.count()];
        distances[0] = 0;
        let mut frontier = vec![0];
        for distance in 1..=diameter as u8 {
            for suborbit in std::mem::take(&mut frontier) {
                let mut points = neighbours.to_vec();
                trace(&tree.path_to(suborbits.points(suborbit)[0]), &mut points);
                for reached in points.into_iter().map(|x| suborbits.number(x)) {
                    if distances[reached] == UNREACHED {
                        distances[reached] = distance;
                        frontier.push(reached);
                    }
                }
            }
        }
        let by_point = || nc::tabulate(tree.points().len(), Grain::POINTS, |x| distances[suborbits.number(x as u32)]);
        (!distances.contains(&UNREACHED)).then(|| Graph { tree, neighbours, distances: by_point() })
    }

    /// For each of `points`, whether it is nearer to 0 than to a neighbour. If the neighbour has the letter b in
    /// place of a, these are the points with a and without b.
    fn nearer(&self, neighbour: u32, points: &[u32]) -> Vec<bool> {
        let (mut word, mut moved) = (Vec::new(), points.to_vec());
        self.tree.push_path_from(neighbour, &mut word);
        word.iter().for_each(|g| g.apply(&mut moved));
        nc::tabulate(points.len(), Grain::POINTS, |i| {
            self.distances[points[i] as usize] < self.distances[moved[i] as usize]
        })
    }

    /// The points that hold the letter which the first neighbour drops.
    fn letter(&self, Shape { m, k, .. }: Shape) -> Option<Vec<u32>> {
        let not_nearer = |neighbour: u32, points: &[u32]| -> Vec<u32> {
            points.iter().zip(self.nearer(neighbour, points)).filter(|(_, nearer)| !nearer).map(|(&x, _)| x).collect()
        };
        // The m - k neighbours that drop a, with the k that gain b. Seen from one of the former, only those remain.
        let cross = not_nearer(self.neighbours[0], self.neighbours);
        let dropping = cross.iter().take(k + 1).map(|&x| not_nearer(x, &cross)).find(|row| row.len() == m - k)?;
        // A point with a lacks one of any k other letters.
        let points: Vec<u32> = (0..self.distances.len() as u32).collect();
        let sides: Vec<Vec<bool>> = dropping[..k].iter().map(|&x| self.nearer(x, &points)).collect();
        nc::meter::charge(k * points.len());
        let letter: Vec<u32> = points.iter().copied().filter(|&x| sides.iter().any(|side| side[x as usize])).collect();
        (letter.len() * m == points.len() * k).then_some(letter)
    }
}

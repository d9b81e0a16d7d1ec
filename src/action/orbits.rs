//! The partition into orbits.

use crate::Perm;
use nc::Grain;

/// The generators whose components are taken first.
const FIRST_ROUND: usize = 3;

/// The orbits as sorted lists in sorted order, fixed points included (Mark II.5).
pub(crate) fn orbits(degree: usize, generators: &[Perm]) -> Vec<Vec<u32>> {
    let orbits = Orbits::new(degree, generators);
    nc::map(orbits.count(), Grain::for_steps(degree / orbits.count().max(1)), |i| orbits.points(i).to_vec())
}

/// Whether there is at most one orbit.
pub(super) fn is_transitive(degree: usize, generators: &[Perm]) -> bool {
    all_zero(&least_points(degree, generators))
}

/// The least point of each point's orbit.
///
/// A few generators usually make all the orbits, and it is cheap to see that another keeps them. So the generators
/// come in rounds of doubling length, and only those that join something are given to the components.
fn least_points(degree: usize, generators: &[Perm]) -> Vec<u32> {
    let (first, mut rest) = generators.split_at(generators.len().min(FIRST_ROUND));
    let mut least = nc::components(degree, first.len(), |i, x| first[i].image(x));
    while !rest.is_empty() && !all_zero(&least) {
        let round;
        (round, rest) = rest.split_at(rest.len().min(generators.len() - rest.len()));
        let keeps_orbits = |g: &Perm| {
            let verdicts = nc::map_ranges(degree, Grain::POINTS, |some| {
                nc::meter::charge(some.len());
                g.images()[some.clone()].iter().zip(&least[some]).all(|(&y, &leader)| least[y as usize] == leader)
            });
            !verdicts.contains(&false)
        };
        let idle = nc::tabulate(round.len(), Grain::for_steps(degree), |i| keeps_orbits(&round[i]));
        let joining: Vec<&[u32]> = round.iter().zip(idle).filter(|&(_, idle)| !idle).map(|(g, _)| g.images()).collect();
        if !joining.is_empty() {
            least = join_classes(&least, &joining);
        }
    }
    least
}

/// The least points once the classes given by `least` are joined by these image lists.
fn join_classes(least: &[u32], joining: &[&[u32]]) -> Vec<u32> {
    nc::components(least.len(), 1 + joining.len(), |i, x| if i == 0 { least } else { joining[i - 1] }[x as usize])
}

fn all_zero(points: &[u32]) -> bool {
    points.iter().all(|&x| x == 0)
}

/// The orbits in three flat tables, numbered in order of their least points.
pub(crate) struct Orbits {
    numbers: Vec<u32>,
    /// Orbit `i` is `points[starts[i]..starts[i + 1]]`.
    starts: Vec<u32>,
    points: Vec<u32>,
}

impl Orbits {
    /// Work: degree times generators. Span: that of the components, and one pass to sort the points.
    pub fn new(degree: usize, generators: &[Perm]) -> Orbits {
        Orbits::from_least_points(least_points(degree, generators))
    }

    /// The orbits of the group with one more generator.
    pub(super) fn joined_by(self, g: &Perm) -> Orbits {
        let least = nc::tabulate(g.degree(), Grain::POINTS, |x| self.points(self.number(x as u32))[0]);
        drop(self);
        Orbits::from_least_points(join_classes(&least, &[g.images()]))
    }

    fn from_least_points(mut numbers: Vec<u32>) -> Orbits {
        let degree = numbers.len();
        if degree > 0 && all_zero(&numbers) {
            let points = nc::tabulate(degree, Grain::POINTS, |x| x as u32);
            return Orbits { numbers, starts: vec![0, degree as u32], points };
        }
        nc::meter::charge(2 * degree);
        let mut starts = vec![0];
        for x in 0..degree {
            let least = numbers[x] as usize;
            if least == x {
                numbers[x] = starts.len() as u32 - 1;
                starts.push(1);
            } else {
                numbers[x] = numbers[least];
                starts[numbers[x] as usize + 1] += 1;
            }
        }
        // Each entry first marks the start of the orbit before its own, and moves up as that orbit is filled.
        let mut total = 0;
        for start in &mut starts[1..] {
            total += std::mem::replace(start, total);
        }
        let mut points = vec![0; degree];
        for (&number, x) in numbers.iter().zip(0..) {
            let next = &mut starts[number as usize + 1];
            points[*next as usize] = x;
            *next += 1;
        }
        Orbits { numbers, starts, points }
    }

    pub fn count(&self) -> usize {
        self.starts.len() - 1
    }

    /// The number of the orbit of `point`.
    pub fn number(&self, point: u32) -> usize {
        self.numbers[point as usize] as usize
    }

    /// The points of an orbit, ascending.
    pub fn points(&self, number: usize) -> &[u32] {
        &self.points[self.starts[number] as usize..self.starts[number + 1] as usize]
    }

    /// The index of each point within its orbit.
    pub fn indices(&self) -> Vec<u32> {
        nc::scatter(self.points.len(), |i| (self.points[i], i as u32 - self.starts[self.number(self.points[i])]))
    }
}

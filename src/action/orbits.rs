//! The partition into orbits.

use super::NONE;
use super::partition::Partition;
use crate::Perm;
use nc::Grain;

/// The orbits as sorted lists in sorted order, fixed points included (Mark II.5).
pub(crate) fn orbits(degree: usize, generators: &[Perm]) -> Vec<Vec<u32>> {
    let orbits = Orbits::new(degree, generators);
    nc::map(orbits.count(), Grain::for_steps(degree / orbits.count().max(1)), |i| orbits.points(i).to_vec())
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
        let mut classes = Partition::singletons(degree);
        for g in generators {
            g.images().iter().zip(0..).for_each(|(&y, x)| _ = classes.merge(x, y));
        }
        let mut least = vec![NONE; degree];
        let mut numbers: Vec<u32> = (0..degree as u32)
            .map(|x| {
                let least = &mut least[classes.leader(x) as usize];
                *least = x.min(*least);
                *least
            })
            .collect();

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

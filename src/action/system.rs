//! The block system that one block spreads into, with its two induced actions.

use super::NONE;
use super::distinct::{Distinct, distinct};
use crate::Perm;
use crate::perm::kernel::look_up;
use nc::Grain;

/// A block system of a transitive group, numbered coherently (Rákóczi, Lemma 8.1).
pub(super) struct System {
    /// The number of points in a block.
    pub size: usize,
    /// The blocks in turn. Each is the image of the first, point for point, under some element of the group.
    pub points: Vec<u32>,
    /// Generators of the action on the blocks.
    pub quotient: Vec<Perm>,
    /// Generators of the action of the first block's stabilizer on the positions in that block.
    pub local: Vec<Perm>,
}

impl System {
    /// The system of `block`, or `None` if it is not a block. A wrong guess usually fails early.
    ///
    /// What a generator does to the positions, from one block to its image, is a Schreier generator of the
    /// first block's stabilizer. Work: degree times generators. Span: that divided by the block's size, for the walk.
    pub fn new(degree: usize, generators: &[Perm], block: &[u32]) -> Option<System> {
        let layout = Layout::spread(degree, generators, block)?;
        // Tasks are a few generators on all the blocks, or one generator on some of them.
        let tasks = nc::map_ranges(generators.len(), Grain::for_steps(degree), |some| {
            let (mut quotient, mut local) = (Vec::new(), Distinct::default());
            for g in &generators[some] {
                let images = if degree <= Grain::POINTS.items() {
                    layout.follow(g, &layout.points, &mut local)?
                } else {
                    layout.follow_in_parallel(g, &mut local)?
                };
                quotient.push(Perm::trusted(images));
            }
            Some((quotient, local.into_vec()))
        });
        let (quotient, local): (Vec<_>, Vec<_>) = tasks.into_iter().collect::<Option<_>>()?;
        let [quotient, local] = [quotient, local].map(|lists| distinct(lists.into_iter().flatten()));
        Some(System { size: block.len(), points: layout.points, quotient, local })
    }
}

/// The images of `block` under a transitive group, itself first; or `None` if it is not a block.
pub(crate) fn block_system(degree: usize, generators: &[Perm], block: &[u32]) -> Option<Vec<Vec<u32>>> {
    if block.len() == degree {
        return Some(vec![block.to_vec()]);
    }
    let system = System::new(degree, generators, block)?;
    Some(system.points.chunks(system.size).map(<[u32]>::to_vec).collect())
}

/// A partition into images of one set.
struct Layout {
    size: usize,
    points: Vec<u32>,
    /// For each point, the number of its part above `shift` bits of its position there.
    places: Vec<u32>,
    shift: u32,
}

impl Layout {
    /// Walks breadth first through the images of `block`. `None` if two are seen to overlap.
    fn spread(degree: usize, generators: &[Perm], block: &[u32]) -> Option<Layout> {
        let size = block.len();
        if !degree.is_multiple_of(size) {
            return None;
        }
        let shift = size.next_power_of_two().ilog2();
        let (mut points, mut places) = (Vec::with_capacity(degree), vec![NONE; degree]);
        points.extend_from_slice(block);
        block.iter().zip(0..).for_each(|(&x, position)| places[x as usize] = position);
        let (mut level, mut count) = (0..1, 1);
        while !level.is_empty() {
            for g in generators.iter().map(Perm::images) {
                if points.len() == degree {
                    return Some(Layout { size, points, places, shift });
                }
                let before = points.len();
                for start in level.clone().map(|part| part * size) {
                    if places[g[points[start] as usize] as usize] != NONE {
                        continue;
                    }
                    for position in 0..size {
                        let y = g[points[start + position] as usize];
                        if std::mem::replace(&mut places[y as usize], (count << shift | position) as u32) != NONE {
                            return None;
                        }
                        points.push(y);
                    }
                    count += 1;
                }
                nc::meter::charge(level.len() + points.len() - before);
            }
            level = level.end..count;
        }
        None
    }

    /// The numbers of the images under `g` of the consecutive `parts`, or `None` if one is not a part.
    /// What `g` does to the positions goes to `local`.
    fn follow(&self, g: &Perm, parts: &[u32], local: &mut Distinct) -> Option<Vec<u32>> {
        let mut places = parts.to_vec();
        look_up(g.images(), &mut places);
        look_up(&self.places, &mut places);
        nc::meter::charge(parts.len());
        let mut images = Vec::with_capacity(parts.len() / self.size);
        for part in places.chunks_exact_mut(self.size) {
            let image = part[0] >> self.shift;
            let mut all_bits = 0;
            for place in part.iter_mut() {
                *place ^= image << self.shift;
                all_bits |= *place;
            }
            if all_bits >> self.shift != 0 {
                return None;
            }
            images.push(image);
            local.insert(part);
        }
        Some(images)
    }

    fn follow_in_parallel(&self, g: &Perm, local: &mut Distinct) -> Option<Vec<u32>> {
        let count = self.points.len() / self.size;
        let pieces = nc::map_ranges(count, Grain::for_steps(self.size), |parts| {
            let mut local = Distinct::default();
            let images = self.follow(g, &self.points[parts.start * self.size..parts.end * self.size], &mut local)?;
            Some((images, local.into_vec()))
        });
        let mut images = Vec::with_capacity(count);
        for piece in pieces {
            let (some_images, some_local) = piece?;
            images.extend(some_images);
            some_local.iter().for_each(|h| local.insert(h.images()));
        }
        Some(images)
    }
}

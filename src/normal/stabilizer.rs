//! Pointwise stabilizers.

use crate::action::{OrbitTable, Orbits};
use crate::run::Run;
use crate::tower::Generated;
use crate::{Error, Perm, Result, orders};
use nc::{Grain, Rng};

/// The uniform elements that go down the chain together.
const BATCH: usize = 8;

/// The subgroup that fixes each of `points`, all below the degree.
///
/// Uniform elements of the group fill a stabilizer chain for the listed points only, and what is left of them
/// is uniform in the stabilizer. Las Vegas: the orbit lengths and the order found multiply to the group's order.
/// Work: for m points, between m and m^2 short words on the domain. Span: that for one element, each round.
pub(crate) fn pointwise_stabilizer(g: &Generated, points: &[u32], run: &Run) -> Result<Generated> {
    let orbits = Orbits::new(g.degree(), g.generators());
    let moved = points.iter().filter(|&&x| orbits.points(orbits.number(x)).len() > 1);
    let levels: Vec<Level> = moved.map(|&point| Level { point, labels: Vec::new(), table: None }).collect();
    if levels.is_empty() {
        return g.reduced(run);
    }
    let (mut chain, mut rng) = (Levels { degree: g.degree(), levels }, run.rng("stabilizer"));
    loop {
        while chain.absorb(&mut g.random(BATCH, &mut rng, run)?, &mut rng) {}
        let mut grew = false;
        let stabilizer = Generated::from_samples(g.degree(), g.order(run)? / chain.index(), run, |count, _| {
            let mut samples = g.random(count, &mut rng, run)?;
            grew = chain.absorb(&mut samples, &mut rng);
            if grew { Err(Error::Internal("an orbit was incomplete")) } else { Ok(samples) }
        });
        if !grew {
            return stabilizer;
        }
    }
}

/// The top of a stabilizer chain. Each orbit is that of some subgroup of its level's group.
struct Levels {
    degree: usize,
    levels: Vec<Level>,
}

struct Level {
    point: u32,
    labels: Vec<Perm>,
    /// None while the orbit is the point alone.
    table: Option<OrbitTable>,
}

impl Level {
    fn orbit(&self) -> &[u32] {
        self.table.as_ref().map_or(std::slice::from_ref(&self.point), OrbitTable::orbit)
    }

    fn is_closed_under(&self, g: &Perm) -> bool {
        nc::meter::charge(self.orbit().len());
        match &self.table {
            Some(table) => table.orbit().iter().all(|&x| table.contains(g.image(x))),
            None => g.image(self.point) == self.point,
        }
    }
}

impl Levels {
    fn index(&self) -> num_bigint::BigUint {
        orders::product(self.levels.iter().map(|level| level.orbit().len().into()).collect())
    }

    /// Divides `batch` down into the stabilizer, and says whether some orbit had to grow for that.
    fn absorb(&mut self, batch: &mut [Perm], rng: &mut Rng) -> bool {
        let mut grew = false;
        for level in &mut self.levels {
            while let Some(i) = batch.iter().position(|g| !level.is_closed_under(g)) {
                grew = true;
                level.labels.push(batch[i].clone());
                level.table = Some(OrbitTable::new(self.degree, &level.labels, level.point, rng));
                // A label would leave nothing of itself for the levels below.
                let [a, b] = [(); 2].map(|()| &batch[rng.below(batch.len())]);
                batch[i] = &batch[i].conjugate(a) * b;
            }
            if let Some(table) = &level.table {
                nc::for_each_mut(batch, Grain::for_steps(4 * self.degree), |_, g| {
                    if g.image(level.point) != level.point {
                        let mut images = g.images().to_vec();
                        table.trace_inverse(g.image(level.point), &mut images);
                        *g = Perm::trusted(images);
                    }
                });
            }
        }
        grew
    }
}

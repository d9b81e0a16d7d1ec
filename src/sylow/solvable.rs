//! Hall subgroups of a solvable group, Sylow subgroups among them (Mark III.7 and III.9).

use super::coprime;
use crate::run::Run;
use crate::tower::Tower;
use crate::tower::abelian::{Abelian, follow};
use crate::tower::element::{Conjugator, Element};
use crate::tower::factor::Factor;
use crate::tower::shape::Shape;
use crate::tower::walk::{self, Walk};
use crate::tower::word::{self, Word};
use crate::{Error, Perm, Result};
use nc::linear::{Closure, Matrix, Span, Step, spin};
use nc::{Grain, Rng};
use num_bigint::BigUint;
use std::ops::Range;

/// The number of basis vectors in a new module generator, until that finds no more.
const FIRST_TERMS: usize = 24;

/// A Hall subgroup for a set of primes: the stabilizer of one vector in each layer of another characteristic.
pub(crate) struct Hall<'a> {
    tower: &'a Tower,
    pub order: BigUint,
    generators: Vec<Element>,
    /// Each layer of another characteristic, with the vector fixed there.
    fixed: Vec<(usize, Vec<u32>)>,
    covers: Vec<Cover>,
}

/// How a basis of one of the subgroup's own layers is made. It is a recipe, so it survives corrections to
/// the generators in lower layers.
pub(super) struct Cover {
    prime: u32,
    /// The generators that existed before this layer.
    earlier: usize,
    /// Makes the conjugators from those.
    rng: Rng,
    /// New generators, each batch followed by the conjugates that it led to.
    rounds: Vec<(Range<usize>, Vec<Step>)>,
}

impl Cover {
    /// Elements of a layer that span it with their conjugates under `generators`. That proves they cover it.
    pub fn new(
        tower: &Tower,
        index: usize,
        layer: &Abelian,
        generators: &[Element],
        rng: &mut Rng,
    ) -> (Cover, Vec<Element>) {
        let shape = &tower.frame.shapes[index];
        let mut cover = Cover { prime: layer.prime, earlier: generators.len(), rng: rng.split(), rounds: Vec::new() };
        let mixers = walk::mixers(tower.frame.extent(0), generators, &mut cover.rng.clone());
        let maps = shape.conjugations(if layer.dimension() > 1 { mixers.len() } else { 0 }, |i| &mixers[i].forward);
        let mut span = Span::new(layer.prime, shape.width);
        let (mut seeds, mut wanted) = (Matrix::zero(layer.prime, 0, shape.width), 1);
        // The basis is random already, and a short combination of it is a short word.
        let mut terms = FIRST_TERMS;
        while span.dimension() < layer.dimension() {
            let start = span.dimension();
            let offered = layer.random_vectors(wanted, terms, rng);
            let accepted = span.insert(&offered);
            if accepted.is_empty() {
                terms = terms.saturating_mul(4);
                continue;
            }
            let first = cover.earlier + seeds.rows();
            seeds.append(&offered.select(&accepted));
            let steps = spin(&mut span, start, &maps, layer.dimension(), Closure::Probable, rng);
            cover.rounds.push((first..first + accepted.len(), steps));
            // Later seeds give no more than these did, so at least this many are still needed.
            wanted = ((layer.dimension() - span.dimension()) * accepted.len() / (span.dimension() - start)).max(1);
        }
        let words: Vec<Word> = layer.words(shape, &seeds).into_iter().flatten().collect();
        (cover, tower.evaluate(index, words.len(), &[words]))
    }
}

fn abelian_layers(tower: &Tower) -> impl Iterator<Item = (usize, &Shape, &Abelian)> {
    tower.layers().enumerate().filter_map(|(index, (shape, factor))| match factor {
        Factor::Abelian(layer) if layer.dimension() > 0 => Some((index, shape, layer)),
        _ => None,
    })
}

impl<'a> Hall<'a> {
    /// Goes down a solvable tower, keeping generators of a Hall subgroup of the quotient so far. A layer of the
    /// right characteristic adds a few module generators; any other takes a coprime step.
    ///
    /// Las Vegas. Work: for each layer, its linear algebra and a word for each generator; for one of another
    /// characteristic that is not full, also a conjugation and an average for each composition factor above it.
    pub fn find(tower: &'a Tower, primes: &[u64], run: &Run) -> Result<Hall<'a>> {
        let mut hall = Hall { tower, order: 1u8.into(), generators: Vec::new(), fixed: Vec::new(), covers: Vec::new() };
        let mut rng = run.rng("hall");
        for (index, shape, layer) in abelian_layers(tower) {
            if primes.contains(&layer.prime.into()) {
                hall.cover(index, layer, &mut rng);
            } else {
                hall.avoid(index, shape, layer)?;
            }
        }
        Ok(hall)
    }

    pub fn generators(&self) -> Vec<Perm> {
        self.tower.frame.lower_all(&self.generators)
    }

    /// The points of the frame that the fixed vectors choose. The subgroup is the stabilizer of this set.
    pub fn chosen_points(&self) -> impl Iterator<Item = u32> {
        self.fixed.iter().flat_map(|(layer, v)| {
            let shape = &self.tower.frame.shapes[*layer];
            (0..shape.cells.len()).map(|cell| shape.point(cell, v))
        })
    }

    fn cover(&mut self, index: usize, layer: &Abelian, rng: &mut Rng) {
        let (cover, seeds) = Cover::new(self.tower, index, layer, &self.generators, rng);
        self.generators.extend(seeds);
        self.order *= layer.order();
        self.covers.push(cover);
    }

    /// Corrects each generator by an element of the layer, so that all fix one vector.
    fn avoid(&mut self, index: usize, shape: &Shape, layer: &Abelian) -> Result<()> {
        let corrections = |v: &[u32]| {
            let words = layer.words(shape, &coprime::displacements(shape, layer.prime, v, &self.generators));
            words.into_iter().collect::<Option<Vec<Word>>>()
        };
        let mut v = vec![0; shape.width];
        let words = corrections(&v).or_else(|| {
            v = self.centre_of_mass(shape, layer.prime);
            corrections(&v)
        });
        let words = words.ok_or(Error::Internal("a coprime action has no fixed point"))?;
        let extent = shape.points.end;
        let mut rows: Vec<Vec<u32>> = self.generators.iter().map(|g| g.images(0..g.extent().max(extent))).collect();
        word::apply(&layer.store, &words, rows.iter_mut().map(|row| &mut row[..extent]));
        self.generators = rows.into_iter().map(|row| Element::new(row, Default::default())).collect();
        self.fixed.push((index, v));
        Ok(())
    }

    /// The average of an orbit of the subgroup on the layer's vectors, taken one cyclic factor at a time from the
    /// bottom up. Modulo the layer the subgroup acts with order prime to `q`, so there it fixes the average.
    fn centre_of_mass(&self, shape: &Shape, q: u32) -> Vec<u32> {
        // Only the layer's own points matter, so they are moved to the front.
        let (start, size) = (shape.points.start as u32, shape.points.len());
        let on_layer = |g: &Element| Element::new(g.local(start, size as u32), Default::default());
        let generators: Vec<Element> = self.generators.iter().map(on_layer).collect();
        let bases = nc::map(self.covers.len(), Grain::SINGLE, |i| {
            let cover = &self.covers[i];
            let mixers = walk::mixers(size, &generators[..cover.earlier], &mut cover.rng.clone());
            let mut basis = Vec::new();
            for (seeds, steps) in &cover.rounds {
                basis.extend_from_slice(&generators[seeds.clone()]);
                follow(&mut basis, 1, steps, &mixers);
            }
            basis
        });
        let mut v = vec![0; shape.width];
        for (cover, basis) in self.covers.iter().zip(bases).rev() {
            for b in &basis {
                v = coprime::average(shape, q, v, b, cover.prime);
            }
        }
        v
    }

    /// An element that conjugates the group that `members` generate into this subgroup, or `None` if its
    /// order has other primes. Layer by layer, the group fixes a translate of this subgroup's vector.
    ///
    /// Work: one linear system and one word for each layer of another characteristic.
    pub fn conjugate_into(&self, members: &[Perm], run: &Run) -> Option<Perm> {
        let (frame, mut rng) = (&self.tower.frame, run.rng("conjugate"));
        let mut elements = frame.lift_all(members);
        if elements.len() > 1 {
            // A random element fixes little, and so leaves little to solve for the rest.
            elements.insert(0, Walk::new(frame.extent(0), &elements, rng.split()).sample());
        }
        let mut x = Element::identity(frame.extent(0));
        for ((index, shape, layer), (_, v)) in abelian_layers(self.tower)
            .filter_map(|layer| Some((layer, self.fixed.iter().find(|(index, _)| *index == layer.0)?)))
        {
            let by = Conjugator::new(&x);
            let grain = Grain::for_steps(2 * shape.points.end);
            let conjugates = nc::map(elements.len(), grain, |i| {
                Element::product(shape.points.end, &[&by.backward, &elements[i], &by.forward])
            });
            let m = coprime::fixed_translate(shape, layer, v, &conjugates)?;
            let m = Matrix::from_fn(layer.prime, 1, shape.width, |_, out| out.copy_from_slice(&m));
            let word = layer.divisors(shape, &m).pop()??;
            x = x.times(&self.tower.evaluate(index, 1, &[vec![word]])[0]);
        }
        Some(frame.lower(&x))
    }
}

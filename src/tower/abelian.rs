//! An elementary abelian layer: a space of translations, with a group element over each basis vector.

use super::budget::Budget;
use super::element::{Conjugator, Element};
use super::proof::Relators;
use super::shape::Shape;
use super::word::Word;
use crate::Result;
use nc::linear::{Closure, Matrix, Span, Step, spin};
use nc::{Grain, Rng};
use num_bigint::BigUint;

/// The basis is kept as it was found, each vector a seed or the conjugate of an earlier one, so a new basis
/// element costs one conjugation. Only vectors are ever put in echelon form.
pub(crate) struct Abelian {
    pub prime: u32,
    pub span: Span,
    /// The powers b, b^2, b^4, ... of each basis element b in turn; empty if `direct`.
    pub store: Vec<Element>,
    /// Whether elements are written down from their vectors, as those of the last layer can be.
    direct: bool,
    /// The basis elements that are not conjugates of earlier ones. They generate the layer as a module.
    seeds: Vec<usize>,
}

/// Extends `elements` by one conjugate for each step, as many at once as do not depend on each other.
/// Each source is `stride` consecutive elements.
pub(crate) fn follow(elements: &mut Vec<Element>, stride: usize, mut steps: &[Step], by: &[Conjugator]) {
    while !steps.is_empty() {
        let known = elements.len() / stride;
        let (wave, later) = steps.split_at(steps.iter().position(|step| step.source >= known).unwrap_or(steps.len()));
        let conjugates = nc::map(wave.len() * stride, Grain::for_steps(2 * elements[0].extent()), |i| {
            let step = &wave[i / stride];
            elements[step.source * stride + i % stride].conjugate(&by[step.map])
        });
        elements.extend(conjugates);
        steps = later;
    }
}

impl Abelian {
    pub fn new(shape: &Shape, prime: u32, direct: bool) -> Abelian {
        Abelian { prime, span: Span::new(prime, shape.width), store: Vec::new(), direct, seeds: Vec::new() }
    }

    pub fn dimension(&self) -> usize {
        self.span.dimension()
    }

    pub fn is_full(&self) -> bool {
        self.span.dimension() == self.span.width()
    }

    pub fn order(&self) -> BigUint {
        BigUint::from(self.prime).pow(self.dimension() as u32)
    }

    /// The number of stored powers of each basis element.
    fn stride(&self) -> usize {
        (self.prime - 1).ilog2() as usize + 1
    }

    /// The memory for a basis vector, its row of the echelon form, and its stored powers.
    fn bytes_a_dimension(&self, shape: &Shape) -> usize {
        let row = (shape.width * self.stride().next_power_of_two()).div_ceil(8);
        2 * row + if self.direct { 0 } else { self.stride() * Budget::element_bytes(shape.points.end) }
    }

    /// The element with these coefficients on the basis.
    fn word(&self, coefficients: &[u32]) -> Word {
        let stride = self.stride() as u32;
        let mut letters = vec![0; coefficients.len() * stride as usize + 1];
        let mut length = 0;
        for (index, &coefficient) in (0..).zip(coefficients) {
            for bit in 0..stride {
                letters[length] = index * stride + bit;
                length += (coefficient >> bit & 1) as usize;
            }
        }
        nc::meter::charge(letters.len());
        letters.truncate(length);
        Word { letters, direct: None }
    }

    /// For each of `vectors`, the element of the layer that translates by it, if there is one.
    pub fn words(&self, shape: &Shape, vectors: &Matrix) -> Vec<Option<Word>> {
        if self.dimension() == 0 {
            return (0..vectors.rows()).map(|i| vectors.is_zero_row(i).then(Word::default)).collect();
        }
        if self.direct {
            let inside = self.span.contains(vectors);
            return nc::map(vectors.rows(), Grain::for_steps(shape.points.len()), |i| {
                inside[i].then(|| Word { letters: Vec::new(), direct: Some(shape.translation(&vectors.row(i))) })
            });
        }
        let (coefficients, inside) = self.span.express(vectors);
        nc::map(vectors.rows(), Grain::for_steps(4 * self.store.len()), |i| {
            inside[i].then(|| self.word(&coefficients.row(i)))
        })
    }

    /// The same for the negatives: the elements that divide these vectors out.
    pub fn divisors(&self, shape: &Shape, vectors: &Matrix) -> Vec<Option<Word>> {
        if self.prime == 2 { self.words(shape, vectors) } else { self.words(shape, &vectors.scaled(self.prime - 1)) }
    }

    /// A uniformly random element.
    pub fn random(&self, shape: &Shape, rng: &mut Rng) -> Word {
        let coefficients = Matrix::random(self.prime, 1, self.dimension(), rng);
        if self.direct && self.dimension() > 0 {
            let vector = coefficients.mul(self.span.basis()).row(0);
            return Word { letters: Vec::new(), direct: Some(shape.translation(&vector)) };
        }
        self.word(&coefficients.row(0))
    }

    /// Random combinations of at most `terms` basis vectors each; uniform once that is all of them.
    pub fn random_vectors(&self, count: usize, terms: usize, rng: &mut Rng) -> Matrix {
        if terms >= self.dimension() {
            return Matrix::random(self.prime, count, self.dimension(), rng).mul(self.span.basis());
        }
        let mut coefficients = Matrix::zero(self.prime, count, self.dimension());
        for row in (0..count * terms).map(|i| i / terms) {
            coefficients.set(row, rng.below(self.dimension()), rng.below(self.prime as usize) as u32);
        }
        coefficients.mul(self.span.basis())
    }

    /// Grows the layer until it holds `vectors`, those of `element(i)`, and is probably closed under `mixers`.
    /// Returns the elements that were stored as seeds, with their indices.
    ///
    /// Work: one conjugation and one reduction for each new dimension. The dimension doubles in a round.
    pub fn extend(
        &mut self,
        shape: &Shape,
        vectors: &Matrix,
        element: impl Fn(usize) -> Element + Sync,
        mixers: &[Conjugator],
        budget: &mut Budget,
        rng: &mut Rng,
    ) -> Result<Vec<(usize, Element)>> {
        let (mut used, mut maps, earlier) = (Vec::new(), None, self.seeds.len());
        let mut outside: Vec<usize> = (0..vectors.rows()).collect();
        loop {
            let mut inside = self.span.contains(&vectors.select(&outside)).into_iter();
            outside.retain(|_| inside.next() == Some(false));
            if outside.is_empty() {
                return Ok(used);
            }
            // Seeds cost relators, so they come one at a time at first.
            let count = (self.seeds.len() - earlier).div_ceil(2).clamp(1, outside.len());
            let offered: Vec<usize> = outside.drain(..count).collect();
            let start = self.dimension();
            let seeds: Vec<usize> =
                self.span.insert(&vectors.select(&offered)).into_iter().map(|i| offered[i]).collect();
            self.seeds.extend(start..self.dimension());
            let limit = start + budget.room(self.bytes_a_dimension(shape)) + 1;
            let (span, direct) = (&mut self.span, self.direct);
            let close = || {
                if span.dimension() == shape.width {
                    return Vec::new();
                }
                let maps = maps.get_or_insert_with(|| shape.conjugations(mixers.len(), |i| &mixers[i].forward));
                spin(span, start, maps, limit, Closure::Probable, rng)
            };
            let multiply_out = || nc::map(if direct { 0 } else { seeds.len() }, Grain::SINGLE, |i| element(seeds[i]));
            let (steps, elements) = nc::join(close, multiply_out);
            budget.spend(self.dimension() - start, self.bytes_a_dimension(shape))?;
            if !direct {
                let stride = self.stride();
                for seed in &elements {
                    self.store.push(seed.clone());
                    for _ in 1..stride {
                        let power = &self.store[self.store.len() - 1];
                        self.store.push(power.times(power));
                    }
                }
                follow(&mut self.store, stride, &steps, mixers);
            }
            used.extend(seeds.into_iter().zip(elements));
        }
    }

    pub fn relator_count(&self, conjugators: usize) -> usize {
        self.dimension() * (conjugators + self.seeds.len())
    }

    /// If these sift, the layer is normalized, its seeds are central in it, and they have order p, all modulo
    /// the layers below. Sifting b multiplies it by b^(p-1), which tests the power; sifting b^s tests [b, s].
    pub fn relators(&self, conjugators: &[Conjugator]) -> Relators {
        let basis: Vec<Element> = self.store.iter().step_by(self.stride()).cloned().collect();
        let seeds: Vec<Element> = self.seeds.iter().map(|&seed| basis[seed].clone()).collect();
        let by = [conjugators, &Conjugator::all(&seeds)].concat();
        // A seed conjugated by itself is itself, so the powers are among these.
        Relators { conjugates: vec![(basis, by)], words: Vec::new() }
    }

    /// Elements that show the space not to be invariant, from vectors alone. This is all that can go wrong
    /// in a layer with only full layers below.
    pub fn escapes(&self, shape: &Shape, conjugators: &[Conjugator]) -> Vec<Element> {
        let basis = self.span.basis();
        let grain = Grain::for_steps((self.dimension() + 16) * shape.width);
        let escapes = nc::map(if self.dimension() == 0 { 0 } else { conjugators.len() }, grain, |c| {
            let images = shape.conjugation(&conjugators[c].forward).apply(basis);
            let row = self.span.contains(&images).iter().position(|inside| !inside)?;
            let word = self.words(shape, &basis.select(&[row])).pop()??;
            Some(
                Element::product(shape.points.end, &word.factors(&self.store).collect::<Vec<_>>())
                    .conjugate(&conjugators[c]),
            )
        });
        escapes.into_iter().flatten().collect()
    }
}

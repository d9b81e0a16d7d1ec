//! The construction of a tower.
//!
//! Elements go down the layers in a batch. One that does not fit a layer seeds it, and the layer is at once
//! closed under conjugation. Then tests look for elements that still do not sift, until none turn up.

use super::element::{Conjugator, Element};
use super::factor::Factor;
use super::frame::Frame;
use super::trace::Trace;
use super::walk::{self, Walk};
use super::word::{self, Word};
use super::{Budget, Tower};
use crate::run::Run;
use crate::{Error, Result};
use nc::{Grain, Rng};
use num_bigint::BigUint;
use std::sync::Arc;

/// What to build, in the frame of a group G.
#[derive(Clone, Copy, Default)]
pub(crate) struct Request<'a> {
    /// Generators of G, or of any subgroup if the frame is abelian.
    pub generators: &'a [Element],
    /// If given, the tower is that of their normal closure under the generators.
    pub normal_generators: Option<&'a [Element]>,
    /// An upper bound on the order. A tower that reaches it ends there, with no proof of its own.
    pub bound: Option<&'a BigUint>,
    /// Gives up after a short search, for a caller that only wants to know whether the bound is reached.
    pub hasty: bool,
    /// Whether the elements carry histories, so that every layer has to store its own.
    pub traced: bool,
}

/// The random elements that go down with the generators, and that make a short search.
const BATCH: usize = 4;

pub(super) struct Builder<'a> {
    pub tower: Tower,
    pub request: Request<'a>,
    pub conjugators: Vec<Conjugator>,
    pub rng: Rng,
    mixers: Vec<Conjugator>,
    budget: Budget,
}

impl Tower {
    /// Builds the tower that `request` describes.
    ///
    /// Work, for composition length L on n points: L conjugations, the linear algebra of the layers, and a
    /// few hundred sifts of O(L n) each; a proof takes O(L) sifts for each generator and seed. Full layers at the
    /// bottom need neither. Span: that of the linear algebra and of a sift, for each layer.
    pub fn build(frame: &Arc<Frame>, request: Request, run: &Run) -> Result<Tower> {
        let last = frame.shapes.len().wrapping_sub(1);
        let factors =
            frame.shapes.iter().enumerate().map(|(i, shape)| Factor::new(shape, i == last && !request.traced));
        let tower = Tower::trivial(frame.clone(), factors.collect(), request.traced);
        let mut rng = run.rng("tower");
        let mixers = walk::mixers(frame.extent(0), request.generators, &mut rng);
        let conjugators = Conjugator::all(request.generators);
        let mut builder = Builder { tower, request, conjugators, rng, mixers, budget: Budget::default() };
        let proved = builder.complete(run.options.prove)?;
        builder.tower.proved = proved && frame.proved();
        Ok(builder.tower)
    }
}

impl<'a> Builder<'a> {
    pub fn seeds(&self) -> &'a [Element] {
        self.request.normal_generators.unwrap_or(self.request.generators)
    }

    /// Absorbs elements until no test finds more, and says whether the last test was a proof.
    fn complete(&mut self, prove: bool) -> Result<bool> {
        let mut batch = self.first_batch();
        loop {
            self.absorb(batch)?;
            if self.tower.open_layers() == 0 {
                return Ok(true);
            }
            if self.request.bound.is_some_and(|bound| self.tower.order_from(0) >= *bound) {
                return Ok(false);
            }
            batch = self.random_failures(2 * BATCH);
            if batch.is_empty() {
                if self.request.hasty {
                    return Ok(false);
                }
                let proof = prove || self.proof_is_cheap();
                batch = if proof { self.relator_failures() } else { self.monte_carlo_failures() };
                if batch.is_empty() {
                    return Ok(proof);
                }
            }
        }
    }

    /// Random elements first: they make better seeds than generators, which are often sparse.
    fn first_batch(&mut self) -> Vec<Element> {
        let random: Vec<Element> = match self.request.normal_generators {
            None => self.mixers.iter().take(BATCH).map(|mixer| mixer.forward.clone()).collect(),
            Some(seeds) => {
                let mut walk = Walk::new(self.tower.frame.extent(0), seeds, self.rng.split());
                self.mixers.iter().for_each(|mixer| walk.stir(Some(mixer)));
                (0..BATCH).map(|_| walk.sample()).collect()
            }
        };
        [&random, self.seeds()].concat()
    }

    /// Sifts members of the group in full, and grows each layer until they pass it.
    fn absorb(&mut self, batch: Vec<Element>) -> Result<()> {
        let frame = self.tower.frame.clone();
        let mut rows: Vec<(Vec<u32>, Trace)> =
            batch.into_iter().map(|g| (g.images(0..frame.extent(0)), g.trace)).collect();
        for (layer, shape) in frame.shapes.iter().enumerate() {
            if layer >= self.tower.open_layers() {
                break;
            }
            let probes = &frame.probes[shape.probes.clone()];
            let read = |rows: &[(Vec<u32>, Trace)]| {
                nc::map(rows.len(), Grain::for_steps(probes.len()), |i| {
                    nc::meter::charge(probes.len());
                    probes.iter().map(|&x| rows[i].0[x as usize]).collect::<Vec<u32>>()
                })
            };
            let mut images = read(&rows);
            if self.grow(layer, &mut rows, &images)? {
                images = read(&rows);
            }
            if layer + 1 >= self.tower.open_layers() {
                break;
            }
            let factor = &self.tower.factors[layer];
            let words = factor.divisors(shape, &images.iter().map(Vec::as_slice).collect::<Vec<_>>());
            // A product of elements that fit may still show that two cells are not linked; a test will find it again.
            let mut fits = words.iter().map(Option::is_some);
            rows.retain(|_| fits.next() == Some(true));
            let words: Vec<Word> = words.into_iter().flatten().collect();
            rows.iter_mut().for_each(|(row, _)| row.truncate(shape.points.start));
            word::apply(factor.store(), &words, rows.iter_mut().map(|(row, _)| &mut row[..]));
            if self.tower.traced {
                rows.iter_mut().zip(&words).for_each(|((_, trace), word)| *trace = word.trace(trace, factor.store()));
            }
        }
        Ok(())
    }

    /// Grows a layer until it holds `rows`, whose images of its probes are `images`. Says whether `rows` changed.
    fn grow(&mut self, layer: usize, rows: &mut Vec<(Vec<u32>, Trace)>, images: &[Vec<u32>]) -> Result<bool> {
        let shape = &self.tower.frame.shapes[layer];
        let element = |rows: &[(Vec<u32>, Trace)], i: usize| Element::new(rows[i].0.clone(), rows[i].1.clone());
        match &mut self.tower.factors[layer] {
            factor if factor.is_full(shape) => Ok(false),
            Factor::Abelian(space) => {
                let vectors = shape.vectors(rows.len(), |i| &images[i]);
                let seeds = space.extend(
                    shape,
                    &vectors,
                    |i| element(rows, i),
                    &self.mixers,
                    &mut self.budget,
                    &mut self.rng,
                )?;
                if layer + 1 == self.tower.factors.len() || self.mixers.is_empty() {
                    return Ok(false);
                }
                // A seed would leave only its own power for the layers below, so it is mixed with a conjugate.
                for &seed in seeds.iter().take(BATCH) {
                    let [a, b] = [(); 2].map(|()| &self.mixers[self.rng.below(self.mixers.len())]);
                    let (g, h) = (element(rows, seed), element(rows, self.rng.below(rows.len())));
                    let mixed =
                        Element::product(g.extent(), &[&a.backward, &b.backward, &g, &b.forward, &a.forward, &g, &h]);
                    rows[seed] = (mixed.images(0..mixed.extent()), mixed.trace);
                }
                Ok(!seeds.is_empty())
            }
            Factor::Semisimple(product) => {
                let strangers = (0..rows.len()).filter(|&i| !product.contains(shape, &images[i]));
                let strangers: Vec<Element> = strangers.map(|i| element(rows, i)).collect();
                if !strangers.is_empty() {
                    product.extend(
                        shape,
                        strangers,
                        &self.conjugators,
                        &self.mixers,
                        &mut self.budget,
                        &mut self.rng,
                    )?;
                }
                Ok(false)
            }
        }
    }
}

impl Budget {
    /// The most memory that the stored elements of one tower may take.
    const BYTES: u64 = 12 << 30;

    pub fn spend(&mut self, elements: usize, extent: usize) -> Result<()> {
        self.bytes += (elements * extent * if extent <= 1 << u16::BITS { 2 } else { 4 }) as u64;
        if self.bytes > Self::BYTES {
            let what = "the memory for the group's tower, in bytes,";
            return Err(Error::Limit { what, size: self.bytes.into(), limit: Self::BYTES });
        }
        Ok(())
    }
}

//! The construction of a tower.
//!
//! Elements go down the layers in a batch. One that does not fit a layer seeds it, and the layer is at once
//! closed under conjugation. Then tests look for elements that still do not sift, until none turn up.

use super::Tower;
use super::budget::Budget;
use super::element::{Conjugator, Element};
use super::factor::Factor;
use super::frame::Frame;
use super::proof::{Product, TRIALS};
use super::walk::{self, Walk};
use super::word::{self, Word};
use crate::Result;
use crate::run::Run;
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
    /// Whether the bound is only the user's word, so that a short search for more follows on reaching it.
    pub claimed: bool,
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
        let tower = Tower { frame: frame.clone(), factors: factors.collect(), proved: false, traced: request.traced };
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
            // Many failures promise as many more, so the search widens with them.
            let trials = (2 * batch.len()).clamp(2 * BATCH, TRIALS / 2);
            self.absorb(batch)?;
            if self.tower.open_layers() == 0 {
                return Ok(true);
            }
            let reached = self.request.bound.is_some_and(|bound| self.tower.order_from(0) >= *bound);
            if reached && !self.request.claimed {
                return Ok(false);
            }
            let mut rng = self.rng.split();
            let (seeds, random) = nc::join(|| self.seed_failures(), || self.random_failures(trials, &mut rng));
            batch = [random, seeds].concat();
            if batch.is_empty() {
                if reached || self.request.hasty {
                    return Ok(false);
                }
                let proof = prove || self.proof_is_cheap();
                batch = if proof { self.relator_failures() } else { self.random_failures(TRIALS, &mut rng) };
                if batch.is_empty() {
                    return Ok(proof);
                }
            }
        }
    }

    /// Random elements first: they make better seeds than generators, which are often sparse.
    fn first_batch(&mut self) -> Vec<Product> {
        let random: Vec<Element> = match self.request.normal_generators {
            None => self.mixers.iter().take(BATCH).map(|mixer| mixer.forward.clone()).collect(),
            Some(seeds) => {
                let mut walk = Walk::new(self.tower.frame.extent(0), seeds, self.rng.split());
                self.mixers.iter().for_each(|mixer| walk.stir(Some(mixer)));
                (0..BATCH).map(|_| walk.sample()).collect()
            }
        };
        random.iter().chain(self.seeds()).map(|g| vec![g.clone()]).collect()
    }

    /// Sifts members of the group, and grows each layer until they pass it. They stay products, followed on the
    /// probes; only one that a layer takes in is multiplied out.
    fn absorb(&mut self, mut batch: Vec<Product>) -> Result<()> {
        let layers = 0..self.tower.open_layers();
        if layers.is_empty() {
            return Ok(());
        }
        let grain = Grain::for_steps(self.tower.frame.probes.len() * batch.first().map_or(0, Vec::len));
        let mut rows = nc::map(batch.len(), grain, |i| self.tower.row(&layers, &batch[i]));
        for layer in layers.clone() {
            let columns = self.tower.columns(layer, layers.end);
            let images: Vec<&[u32]> = rows.iter().map(|row| &row[columns.clone()]).collect();
            let seeds = self.grow(layer, &batch, &images)?;
            if layer + 1 >= self.tower.open_layers() {
                break;
            }
            // A seed would leave only its own power for the layers below, so it is multiplied by a conjugate.
            for (i, seed) in seeds.into_iter().take(if self.mixers.is_empty() { 0 } else { BATCH }) {
                let [a, b] = [(); 2].map(|()| &self.mixers[self.rng.below(self.mixers.len())]);
                batch[i] =
                    [&a.backward, &b.backward, &seed, &b.forward, &a.forward, &seed].map(Element::clone).to_vec();
                rows[i] = self.tower.row(&(layer..layers.end), &batch[i]);
            }
            let factor = &self.tower.factors[layer];
            let images: Vec<&[u32]> = rows.iter().map(|row| &row[columns.clone()]).collect();
            let words = factor.divisors(&self.tower.frame.shapes[layer], &images);
            // A layer is only probably closed. What does not fit is dropped, and a test will find its like.
            (batch, rows) =
                batch.into_iter().zip(rows).zip(&words).filter_map(|(both, word)| word.as_ref().map(|_| both)).unzip();
            let words: Vec<Word> = words.into_iter().flatten().collect();
            word::apply(factor.store(), &words, rows.iter_mut().map(|row| &mut row[..columns.start]));
            batch
                .iter_mut()
                .zip(&words)
                .for_each(|(product, word)| product.extend(word.factors(factor.store()).cloned()));
        }
        Ok(())
    }

    /// Grows a layer until it holds the `batch`, whose images of its probes are given. Returns the new stored seeds
    /// of an abelian layer, each with its place in the batch.
    fn grow(&mut self, layer: usize, batch: &[Product], images: &[&[u32]]) -> Result<Vec<(usize, Element)>> {
        let shape = &self.tower.frame.shapes[layer];
        let element = |i: usize| Element::product(shape.points.end, &batch[i].iter().collect::<Vec<_>>());
        match &mut self.tower.factors[layer] {
            factor if factor.is_full(shape) => Ok(Vec::new()),
            Factor::Abelian(space) => {
                let vectors = shape.vectors(batch.len(), |i| images[i]);
                space.extend(shape, &vectors, element, &self.mixers, &mut self.budget, &mut self.rng)
            }
            Factor::Semisimple(product) => {
                let strangers: Vec<usize> = (0..batch.len()).filter(|&i| !product.contains(shape, images[i])).collect();
                if !strangers.is_empty() {
                    let strangers =
                        nc::map(strangers.len(), Grain::for_steps(shape.points.end), |i| element(strangers[i]));
                    product.extend(
                        shape,
                        strangers,
                        &self.conjugators,
                        &self.mixers,
                        &mut self.budget,
                        &mut self.rng,
                    )?;
                }
                Ok(Vec::new())
            }
        }
    }
}

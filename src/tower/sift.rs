//! Sifting: dividing elements by the layers, top first (Mark, chapter II; Rákóczi, chapter IX).
//!
//! An element of the group is determined by its images of the probes, so only those are followed.

use super::Tower;
use super::element::Element;
use super::trace::Trace;
use super::word::{self, Word};
use crate::Perm;
use nc::{Grain, Rng};
use std::ops::Range;

/// The images of the probes of some layers under an element, the lowest layer's first.
pub(super) type Row = Vec<u32>;

impl Tower {
    /// The number of layers down to the last one that is not full. Below it every element sifts.
    pub(super) fn open_layers(&self) -> usize {
        self.layers().rposition(|(shape, factor)| !factor.is_full(shape)).map_or(0, |layer| layer + 1)
    }

    /// Where a layer's probes are in a row that ends with the layer before `end`.
    pub(super) fn columns(&self, layer: usize, end: usize) -> Range<usize> {
        let (probes, first) = (&self.frame.shapes[layer].probes, self.frame.shapes[end - 1].probes.start);
        probes.start - first..probes.end - first
    }

    /// The row of a product. Work: its factors times the probes.
    pub fn row<'a>(&self, layers: &Range<usize>, factors: impl IntoIterator<Item = &'a Element>) -> Row {
        let shapes = &self.frame.shapes;
        let mut row = self.frame.probes[shapes[layers.end - 1].probes.start..shapes[layers.start].probes.end].to_vec();
        factors.into_iter().for_each(|factor| multiply(&mut row, factor));
        row
    }

    /// Multiplies each row by its own words, one for each of `layers`.
    pub(super) fn multiply_rows(&self, layers: &Range<usize>, rows: &mut [Row], words: &[Vec<Word>]) {
        for (layer, words) in layers.clone().zip(words) {
            let end = self.columns(layer, layers.end).end;
            word::apply(self.factors[layer].store(), words, rows.iter_mut().map(|row| &mut row[..end]));
        }
    }

    /// Sifts members of the frame's group through `layers`, and says which get through. Those are left divided
    /// by all of the layers but the last.
    ///
    /// Work: for each row and layer, a vector-matrix product and a word on the probes below.
    pub fn sift_rows(&self, layers: &Range<usize>, rows: &mut [Row]) -> Vec<bool> {
        let mut passed = vec![true; rows.len()];
        for layer in layers.clone() {
            let (shape, factor, columns) =
                (&self.frame.shapes[layer], &self.factors[layer], self.columns(layer, layers.end));
            let origins = &self.frame.probes[shape.probes.clone()];
            let moving: Vec<usize> =
                (0..rows.len()).filter(|&i| passed[i] && rows[i][columns.clone()] != *origins).collect();
            nc::meter::charge(rows.len());
            if moving.is_empty() {
                continue;
            }
            let images: Vec<&[u32]> = moving.iter().map(|&i| &rows[i][columns.clone()]).collect();
            if layer + 1 == layers.end {
                moving.iter().zip(factor.contains(shape, &images)).for_each(|(&i, inside)| passed[i] = inside);
                break;
            }
            let mut words = vec![Word::default(); rows.len()];
            for (&i, word) in moving.iter().zip(factor.divisors(shape, &images)) {
                passed[i] = word.is_some();
                words[i] = word.unwrap_or_default();
            }
            word::apply(factor.store(), &words, rows.iter_mut().map(|row| &mut row[..columns.start]));
        }
        passed
    }

    /// For each element, a product w of words from the first `depth` layers such that the element times w is
    /// trivial on those layers; `None` if there is none. Whatever the element, w lies in the group.
    pub fn divisors(&self, elements: &[Element], depth: usize) -> Vec<Option<Element>> {
        let layers = 0..depth;
        let mut rows: Vec<Row> = elements.iter().filter(|_| depth > 0).map(|g| self.row(&layers, [g])).collect();
        let mut alive = vec![true; elements.len()];
        let mut words = Vec::new();
        for layer in layers.clone() {
            let (columns, factor) = (self.columns(layer, depth), &self.factors[layer]);
            let shape = &self.frame.shapes[layer];
            // A stranger may move the cells, which no word can mend.
            let origins = &self.frame.probes[shape.probes.clone()];
            for (row, alive) in rows.iter_mut().zip(&mut alive) {
                let images = &mut row[columns.clone()];
                *alive &= images.iter().zip(origins).all(|(&y, &x)| shape.cell_at(y) == shape.cell_at(x));
                if !*alive {
                    images.copy_from_slice(origins);
                }
            }
            let images: Vec<&[u32]> = rows.iter().map(|row| &row[columns.clone()]).collect();
            let found = factor.divisors(shape, &images);
            found.iter().zip(&mut alive).for_each(|(word, alive)| *alive &= word.is_some());
            words.push(found.into_iter().map(Option::unwrap_or_default).collect::<Vec<_>>());
            word::apply(factor.store(), &words[layer], rows.iter_mut().map(|row| &mut row[..columns.start]));
        }
        let products = self.evaluate(0, elements.len(), &words);
        products.into_iter().zip(alive).map(|(product, alive)| alive.then_some(product)).collect()
    }

    /// The `count` products whose factors are `words[k][i]`, from layer `first + k`.
    pub fn evaluate(&self, first: usize, count: usize, words: &[Vec<Word>]) -> Vec<Element> {
        let mut rows: Vec<Row> = vec![(0..self.frame.extent(first) as u32).collect(); count];
        let mut traces = vec![Trace::default(); count];
        for (layer, words) in (first..).zip(words) {
            let (store, extent) = (self.factors[layer].store(), self.frame.extent(layer));
            word::apply(store, words, rows.iter_mut().map(|row| &mut row[..extent]));
            if self.traced {
                traces.iter_mut().zip(words).for_each(|(trace, word)| *trace = word.trace(trace, store));
            }
        }
        rows.into_iter().zip(traces).map(|(row, trace)| Element::new(row, trace)).collect()
    }

    /// For each of `layers`, `count` uniformly random words.
    pub(super) fn random_words(&self, layers: Range<usize>, count: usize, rng: &mut Rng) -> Vec<Vec<Word>> {
        let words = |layer: usize| {
            let (shape, streams) = (&self.frame.shapes[layer], rng.split());
            let grain = Grain::for_steps(100 + shape.points.len());
            nc::map(count, grain, |i| self.factors[layer].random(shape, &mut streams.fork(i)))
        };
        layers.map(words).collect()
    }

    /// Exactly uniform, independent elements of the normal subgroup that the layers from `first` down make up.
    pub fn random(&self, first: usize, count: usize, rng: &mut Rng) -> Vec<Perm> {
        let words = self.random_words(first..self.factors.len(), count, rng);
        self.frame.lower_all(&self.evaluate(first, count, &words))
    }

    /// For each permutation of the domain, its inverse as a product of words, if it is in the group.
    /// That product is compared with the permutation itself, so a `Some` is certain.
    pub fn inverses(&self, perms: &[Perm]) -> Vec<Option<Element>> {
        let grain = Grain::for_steps(8 * self.frame.extent(0));
        let lifted = nc::map(perms.len(), grain, |i| self.frame.try_lift(&perms[i], false));
        let lifted: Vec<Element> = lifted.into_iter().map(|g| g.unwrap_or_else(|| Element::identity(0))).collect();
        let divisors = self.divisors(&lifted, self.factors.len());
        nc::map(perms.len(), grain, |i| {
            divisors[i].clone().filter(|w| (&perms[i] * &self.frame.lower(w)).is_identity())
        })
    }
}

/// Multiplies a row by an element, which may be trivial on the row's upper layers.
pub(super) fn multiply(row: &mut Row, factor: &Element) {
    let moved = row.partition_point(|&y| (y as usize) < factor.extent());
    nc::for_chunks(&mut row[..moved], Grain::POINTS, |_, chunk| factor.look_up(chunk));
}

//! Group elements as a tower stores them.

use super::trace::Trace;
use crate::Perm;
use crate::perm::kernel;
use nc::Grain;
use num_bigint::BigUint;
use std::ops::Range;
use std::sync::Arc;

/// A permutation of a frame's points, with its history.
///
/// Lower layers have lower points, so an element that is trivial above some layer is stored up to that
/// layer's end only: its `extent`.
#[derive(Clone)]
pub(crate) struct Element {
    table: Table,
    pub trace: Trace,
}

#[derive(Clone)]
enum Table {
    /// Halves the memory of a tower, and so its cache misses.
    Narrow(Arc<[u16]>),
    Wide(Perm),
}

/// Longer products are cut no finer than this, so that a chunk still fills some vectors.
const MOST_FACTORS_A_GRAIN: usize = 64;

impl Element {
    pub fn new(images: Vec<u32>, trace: Trace) -> Element {
        let table = if images.len() <= 1 << u16::BITS {
            Table::Narrow(images.iter().map(|&y| y as u16).collect())
        } else {
            Table::Wide(Perm::trusted(images))
        };
        Element { table, trace }
    }

    pub fn identity(extent: usize) -> Element {
        Element::new((0..extent as u32).collect(), Trace::default())
    }

    pub fn extent(&self) -> usize {
        match &self.table {
            Table::Narrow(table) => table.len(),
            Table::Wide(perm) => perm.degree(),
        }
    }

    #[inline]
    pub fn image(&self, point: u32) -> u32 {
        match &self.table {
            Table::Narrow(table) => table.get(point as usize).map_or(point, |&y| y.into()),
            Table::Wide(perm) => perm.image(point),
        }
    }

    /// The images of a range of points, which may pass the extent.
    pub fn images(&self, points: Range<usize>) -> Vec<u32> {
        let stored = points.start.min(self.extent())..points.end.min(self.extent());
        let mut images = Vec::with_capacity(points.len());
        match &self.table {
            Table::Narrow(table) => images.extend(table[stored].iter().map(|&y| u32::from(y))),
            Table::Wide(perm) => images.extend_from_slice(&perm.images()[stored]),
        }
        nc::meter::charge(points.len() / 8);
        images.extend((points.start + images.len()) as u32..points.end as u32);
        images
    }

    /// Replaces each of `points`, all within the extent, by its image, on this thread.
    #[inline]
    pub fn look_up(&self, points: &mut [u32]) {
        match &self.table {
            Table::Narrow(table) => kernel::look_up_narrow(table, points),
            Table::Wide(perm) => kernel::look_up(perm.images(), points),
        }
    }

    /// The product of `factors` on the first `extent` points, which are whole layers.
    pub fn product(extent: usize, factors: &[&Element]) -> Element {
        let Some((first, rest)) = factors.split_first() else { return Element::identity(extent) };
        let mut images = first.images(0..extent);
        nc::for_chunks(&mut images, Grain::for_steps(rest.len().min(MOST_FACTORS_A_GRAIN)), |offset, chunk| {
            for factor in rest {
                // Points stay in their layers, so those that a short factor moves are where they started.
                let moved = factor.extent().saturating_sub(offset).min(chunk.len());
                factor.look_up(&mut chunk[..moved]);
            }
        });
        Element::new(images, Trace::product(factors.iter().map(|factor| &factor.trace)))
    }

    pub fn times(&self, other: &Element) -> Element {
        Element::product(self.extent().max(other.extent()), &[self, other])
    }

    fn perm(&self) -> Perm {
        match &self.table {
            Table::Narrow(_) => Perm::trusted(self.images(0..self.extent())),
            Table::Wide(perm) => perm.clone(),
        }
    }

    pub fn inverse(&self) -> Element {
        Element::new(nc::scatter(self.extent(), |x| (self.image(x as u32), x as u32)), self.trace.inverse())
    }

    pub fn pow(&self, exponent: &BigUint) -> Element {
        Element::new(self.perm().pow_big(exponent).images().to_vec(), self.trace.power(exponent))
    }

    /// The conjugate, of the same extent: the terms of a tower are normal.
    pub fn conjugate(&self, by: &Conjugator) -> Element {
        Element::product(self.extent(), &[&by.backward, self, &by.forward])
    }

    /// What this does to the `size` points from `origin`, which it keeps together, counted from 0.
    pub fn local(&self, origin: u32, size: u32) -> Vec<u32> {
        let mut images = self.images(origin as usize..(origin + size) as usize);
        images.iter_mut().for_each(|y| *y -= origin);
        images
    }
}

/// An element with its inverse, ready to conjugate many others.
#[derive(Clone)]
pub(crate) struct Conjugator {
    pub forward: Element,
    pub backward: Element,
}

impl Conjugator {
    pub fn new(element: &Element) -> Conjugator {
        Conjugator { forward: element.clone(), backward: element.inverse() }
    }

    pub fn all(elements: &[Element]) -> Vec<Conjugator> {
        let extent = elements.first().map_or(0, Element::extent);
        nc::map(elements.len(), Grain::for_steps(extent), |i| Conjugator::new(&elements[i]))
    }
}

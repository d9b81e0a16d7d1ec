//! The cells of one layer of a frame, and the vectors of an abelian one.

use super::element::Element;
use super::plan::Strip;
use super::trace::Trace;
use crate::primitive::Socle;
use crate::primitive::digits::Digits;
use nc::Grain;
use nc::linear::{Matrix, SparseMap};
use std::ops::Range;

/// Consecutive points that one socle acts on.
#[derive(Clone, Copy, Default)]
pub(crate) struct Cell {
    pub origin: u32,
    pub size: u32,
    /// The first of its coordinates in the layer's vectors.
    column: u32,
    /// Cells of one strip have the same socle.
    pub strip: u32,
}

impl Cell {
    pub fn points(&self) -> Range<u32> {
        self.origin..self.origin + self.size
    }
}

pub(crate) struct Shape {
    /// The characteristic, or `None` for a layer of nonabelian simple groups.
    pub prime: Option<u32>,
    pub points: Range<usize>,
    /// Where in the frame's probes this layer's are: points whose images determine an element of the layer.
    /// They are the origins of an abelian layer, and all points of any other.
    pub probes: Range<usize>,
    pub cells: Vec<Cell>,
    /// The dimension of the space of all translations.
    pub width: usize,
    socles: Vec<Socle>,
    cell_at: Vec<u32>,
}

impl Shape {
    pub(super) fn new(start: usize, strips: Vec<Strip>, probes: &mut Vec<u32>) -> Shape {
        let (mut cells, mut cell_at, mut width, mut prime) = (Vec::new(), Vec::new(), 0, None);
        for (index, strip) in strips.iter().enumerate() {
            for _ in 0..strip.cells {
                let origin = (start + cell_at.len()) as u32;
                cell_at.extend(std::iter::repeat_n(cells.len() as u32, strip.size));
                cells.push(Cell { origin, size: strip.size as u32, column: width as u32, strip: index as u32 });
                if let Socle::Translations { prime: p, dimension } = strip.socle {
                    (prime, width) = (Some(p), width + dimension);
                }
            }
        }
        nc::meter::charge(cells.len() + cell_at.len() / 8);
        let (points, first_probe) = (start..start + cell_at.len(), probes.len());
        match prime {
            Some(_) => probes.extend(cells.iter().map(|cell| cell.origin)),
            None => probes.extend(points.start as u32..points.end as u32),
        }
        let socles = strips.into_iter().map(|strip| strip.socle).collect();
        Shape { prime, points, probes: first_probe..probes.len(), cells, width, socles, cell_at }
    }

    pub fn socle(&self, cell: usize) -> &Socle {
        &self.socles[self.cells[cell].strip as usize]
    }

    pub fn cell_at(&self, point: u32) -> usize {
        self.cell_at[point as usize - self.points.start] as usize
    }

    /// Where `g` takes a cell.
    pub fn cell_image(&self, cell: usize, g: &Element) -> usize {
        self.cell_at(g.image(self.cells[cell].origin))
    }

    fn characteristic(&self) -> u32 {
        self.prime.expect("only abelian layers have vectors")
    }

    fn columns(&self, cell: usize) -> Range<usize> {
        self.cells[cell].column as usize..self.cells.get(cell + 1).map_or(self.width, |next| next.column as usize)
    }

    /// Writes the vector of `points`, the i-th of which lies in the i-th cell.
    pub fn read(&self, points: &[u32], vector: &mut [u32]) {
        nc::meter::charge(self.width);
        let p = self.characteristic();
        let positions = points.iter().zip(&self.cells).map(|(y, cell)| (y - cell.origin, cell.size));
        if self.width == self.cells.len() {
            return vector.iter_mut().zip(positions).for_each(|(entry, (position, _))| *entry = position);
        }
        let mut entries = vector.iter_mut();
        for (mut position, size) in positions {
            let mut weight = 1;
            while weight < size {
                let (rest, digit) = if p == 2 { (position >> 1, position & 1) } else { (position / p, position % p) };
                *entries.next().expect("a coordinate for each digit") = digit;
                (position, weight) = (rest, weight * p);
            }
        }
    }

    /// The vectors of `count` elements, from the images of the origins under each.
    pub fn vectors<'a>(&self, count: usize, origins: impl Fn(usize) -> &'a [u32] + Sync) -> Matrix {
        Matrix::from_fn(self.characteristic(), count, self.width, |i, vector| self.read(origins(i), vector))
    }

    /// The point that `vector` chooses in a cell.
    pub fn point(&self, cell: usize, vector: &[u32]) -> u32 {
        let p = self.characteristic();
        self.cells[cell].origin + vector[self.columns(cell)].iter().rfold(0, |position, digit| position * p + digit)
    }

    /// The affine action of any member of the group on vectors, each seen as a choice of one point in every cell.
    /// Only the layer's own points are looked up in `g`.
    pub fn act(&self, vector: &[u32], g: impl Fn(u32) -> u32 + Sync) -> Vec<u32> {
        let points = nc::scatter(self.cells.len(), |cell| {
            let image = g(self.point(cell, vector));
            (self.cell_at(image) as u32, image)
        });
        let mut image = vec![0; self.width];
        self.read(&points, &mut image);
        image
    }

    /// The translation by `vector`, for the last layer.
    pub fn translation(&self, vector: &[u32]) -> Element {
        let mut images = Vec::with_capacity(self.points.end);
        let mut digits = (u32::MAX, Digits::new(self.characteristic(), 1));
        for (index, cell) in self.cells.iter().enumerate() {
            if digits.0 != cell.size {
                digits = (cell.size, Digits::new(self.characteristic(), self.columns(index).len()));
            }
            let shift = self.point(index, vector) - cell.origin;
            images.extend((0..cell.size).map(|position| cell.origin + digits.1.add(position, shift)));
        }
        nc::meter::charge(images.len());
        Element::new(images, Trace::default())
    }

    /// Conjugation by `g` on translations, which is also the linear part of [`act`](Shape::act).
    pub fn conjugation(&self, g: &Element) -> SparseMap {
        let p = self.characteristic();
        let sources = nc::scatter(self.cells.len(), |cell| (self.cell_image(cell, g) as u32, cell as u32));
        let monomial = self.width == self.cells.len();
        SparseMap::from_fn(p, self.width, |column, entries| {
            let target =
                if monomial { column } else { self.cells.partition_point(|cell| cell.column as usize <= column) - 1 };
            let (source, origin) = (sources[target] as usize, self.cells[target].origin);
            let weight = p.pow(column as u32 - self.cells[target].column);
            let digit = |position: u32| {
                let image = g.image(self.cells[source].origin + position) - origin;
                if monomial { image } else { image / weight % p }
            };
            let zero = digit(0);
            for (k, input) in self.columns(source).enumerate() {
                let one = digit(p.pow(k as u32));
                if one != zero {
                    entries.push((input as u32, if one > zero { one - zero } else { one + p - zero }));
                }
            }
        })
    }

    pub fn conjugations<'a>(&self, count: usize, element: impl Fn(usize) -> &'a Element + Sync) -> Vec<SparseMap> {
        nc::map(count, Grain::for_steps(16 * self.width), |i| self.conjugation(element(i)))
    }
}

//! Subspaces that remember their basis, by recursive block Gauss-Jordan elimination.

use super::field::Field;
use super::matrix::Matrix;
use crate::{Grain, meter, tabulate};

/// So few rows are eliminated one by one.
const BASE_ROWS: usize = 16;

/// From this many rows on, a membership test is worth making the annihilator for.
const ANNIHILATOR_ROWS: usize = 64;

/// A subspace of GF(p)^width, with its basis as it was inserted. Memory: two matrices of the size of the basis.
#[derive(Clone, Debug)]
pub struct Span {
    basis: Matrix,
    tableau: Tableau,
    /// A packed row with all the bits of the pivot columns set.
    taken: Vec<u64>,
}

/// An exchange tableau: the reduced echelon form, with the change of basis stored in its pivot columns.
///
/// For any vector `v`, the sum `v + v[pivots] * rows` holds the coefficient of basis vector `i` in column
/// `pivots[i]`, and in the other columns what is left of `v` after subtracting that combination.
#[derive(Clone, Debug)]
struct Tableau {
    rows: Matrix,
    pivots: Vec<usize>,
}

impl Tableau {
    fn exchange(&self, mut vectors: Matrix) -> Matrix {
        vectors.add_product(&vectors.select_columns(&self.pivots), &self.rows);
        vectors
    }

    /// Takes in the tableau of further vectors, which were exchanged by this one first.
    fn extend(&mut self, later: Tableau) {
        if self.pivots.is_empty() {
            *self = later;
            return;
        }
        self.rows.add_product(&self.rows.select_columns(&later.pivots), &later.rows);
        self.rows.append(&later.rows);
        self.pivots.extend(later.pivots);
    }
}

/// The state of one insertion.
struct Elimination<'a> {
    taken: &'a mut [u64],
    accepted: Vec<usize>,
    /// The most rows to accept.
    room: usize,
}

impl Elimination<'_> {
    /// The tableau of the independent ones among `vectors`, which are numbered from `first`.
    fn run(&mut self, mut vectors: Matrix, first: usize) -> Tableau {
        if vectors.rows <= BASE_ROWS {
            return vectors.field.specialised(
                #[inline(always)]
                |field| self.one_by_one(field, vectors, first),
            );
        }
        // When few more can be accepted, the first few rows will probably do.
        let middle = (vectors.rows / 2).min(self.room - self.accepted.len()).next_multiple_of(BASE_ROWS);
        let middle = middle.max(vectors.rows / BASE_ROWS);
        let rest = vectors.split_off(middle);
        let mut tableau = self.run(vectors, first);
        if self.accepted.len() < self.room {
            let rest = tableau.exchange(rest);
            tableau.extend(self.run(rest, first + middle));
        }
        tableau
    }

    #[inline(always)]
    fn one_by_one(&mut self, field: Field, mut vectors: Matrix, first: usize) -> Tableau {
        let stride = vectors.stride;
        let (mut pivots, mut new_row) = (Vec::new(), Vec::new());
        for r in 0..vectors.rows {
            meter::charge(stride);
            let (kept, rest) = vectors.words.split_at_mut(r * stride);
            let (row, later) = rest.split_at_mut(stride);
            let Some(word) = row.iter().zip(&*self.taken).position(|(word, taken)| word & !taken != 0) else {
                continue;
            };
            let place = field.first_place(row[word] & !self.taken[word]);
            let pivot = word * field.per_word() + place;
            let inverse = field.inverse(field.entry(row[word], place));
            new_row.clear();
            new_row.resize(stride, 0);
            field.add_multiple(&mut new_row, row, field.prime - inverse);
            field.set(&mut new_row, pivot, inverse - 1);

            let kept = &mut kept[..pivots.len() * stride];
            meter::charge(kept.len() + later.len());
            for others in [kept, later] {
                for other in others.chunks_exact_mut(stride) {
                    field.add_multiple(other, &new_row, field.entry(other[word], place));
                }
            }
            vectors.words[pivots.len() * stride..][..stride].copy_from_slice(&new_row);
            pivots.push(pivot);
            self.taken[word] |= field.mask(place);
            self.accepted.push(first + r);
            if self.accepted.len() == self.room {
                break;
            }
        }
        vectors.rows = pivots.len();
        vectors.words.truncate(pivots.len() * stride);
        Tableau { rows: vectors, pivots }
    }
}

impl Span {
    /// The zero subspace of GF(`prime`)^`width`.
    pub fn new(prime: u32, width: usize) -> Span {
        let basis = Matrix::zero(prime, 0, width);
        Span { tableau: Tableau { rows: basis.clone(), pivots: Vec::new() }, taken: vec![0; basis.stride], basis }
    }

    /// The number of basis vectors.
    #[inline]
    pub fn dimension(&self) -> usize {
        self.basis.rows
    }

    /// The dimension of the whole space.
    #[inline]
    pub fn width(&self) -> usize {
        self.basis.columns
    }

    /// The rows accepted so far, unchanged and in order.
    #[inline]
    pub fn basis(&self) -> &Matrix {
        &self.basis
    }

    /// For each basis vector, the first nonzero column of its residue modulo the earlier ones.
    /// These columns determine a vector of the subspace.
    #[inline]
    pub fn pivots(&self) -> &[usize] {
        &self.tableau.pivots
    }

    /// Accepts each row that is independent of the basis and the rows before it. Returns their indices, ascending.
    ///
    /// Work: a product of `vectors` by the final basis. Span: linear in the number of rows, times a logarithm.
    pub fn insert(&mut self, vectors: &Matrix) -> Vec<usize> {
        self.insert_up_to(vectors, self.width())
    }

    /// As [`insert`](Span::insert), but stops when the dimension reaches `limit`.
    pub fn insert_up_to(&mut self, vectors: &Matrix, limit: usize) -> Vec<usize> {
        self.basis.assert_same_space(vectors);
        let room = limit.min(self.width()).saturating_sub(self.dimension());
        if room == 0 {
            return Vec::new();
        }
        let exchanged = self.tableau.exchange(vectors.clone());
        let mut elimination = Elimination { taken: &mut self.taken, accepted: Vec::new(), room };
        self.tableau.extend(elimination.run(exchanged, 0));
        self.basis.append(&vectors.select(&elimination.accepted));
        elimination.accepted
    }

    /// The coefficients of each row on the basis, and whether the row lies in the subspace.
    ///
    /// In any case `vectors = coefficients * basis + residues`, with the residues of [`reduce`](Span::reduce).
    pub fn express(&self, vectors: &Matrix) -> (Matrix, Vec<bool>) {
        let exchanged = self.tableau.exchange(vectors.clone());
        (exchanged.select_columns(self.pivots()), self.without_residue(&exchanged))
    }

    /// Whether each row lies in the subspace.
    pub fn contains(&self, vectors: &Matrix) -> Vec<bool> {
        self.basis.assert_same_space(vectors);
        if self.dimension() == self.width() {
            vec![true; vectors.rows]
        } else if vectors.rows >= ANNIHILATOR_ROWS && self.is_large() {
            let values = vectors.mul(&self.annihilator(&self.free_columns()));
            tabulate(values.rows, Grain::for_steps(values.stride), |r| values.is_zero_row(r))
        } else {
            self.without_residue(&self.tableau.exchange(vectors.clone()))
        }
    }

    /// The residue of each row modulo the subspace: the vector of its coset that is zero at the pivots.
    pub fn reduce(&self, vectors: &Matrix) -> Matrix {
        let mut residues = self.tableau.exchange(vectors.clone());
        residues.for_rows(self.taken.len(), |_, row| {
            row.iter_mut().zip(&self.taken).for_each(|(word, taken)| *word &= !taken);
        });
        residues
    }

    fn without_residue(&self, exchanged: &Matrix) -> Vec<bool> {
        if self.dimension() == self.width() {
            return vec![true; exchanged.rows];
        }
        tabulate(exchanged.rows, Grain::for_steps(exchanged.stride), |r| {
            meter::charge(exchanged.stride);
            exchanged.packed(r).iter().zip(&self.taken).all(|(word, taken)| word & !taken == 0)
        })
    }

    /// The inverse of the basis, when the subspace is everything: the tableau, put in order.
    pub(super) fn coordinate_map(&self) -> Matrix {
        let mut order = vec![0; self.width()];
        meter::charge(order.len());
        self.pivots().iter().enumerate().for_each(|(r, &pivot)| order[pivot] = r);
        let identity = Matrix::identity(self.basis.prime(), self.width());
        self.tableau.rows.select_columns(self.pivots()).add(&identity).select(&order)
    }

    /// Whether the annihilator is the smaller description of the subspace.
    pub(super) fn is_large(&self) -> bool {
        2 * self.dimension() > self.width()
    }

    /// The columns that are not pivots, ascending.
    pub(super) fn free_columns(&self) -> Vec<usize> {
        meter::charge(self.width());
        (0..self.width()).filter(|&c| self.basis.field.get(&self.taken, c) == 0).collect()
    }

    /// The matrix that takes a vector to the `free` columns of its residue. Its kernel is the subspace.
    pub(super) fn annihilator(&self, free: &[usize]) -> Matrix {
        self.tableau.rows.select_columns(free).over_identity(self.pivots(), free)
    }
}

impl Matrix {
    /// The matrix with this one's rows at the indices `own`, and the identity's at all the `others`.
    pub(super) fn over_identity(mut self, own: &[usize], others: &[usize]) -> Matrix {
        let mut order = vec![0; own.len() + others.len()];
        meter::charge(order.len());
        own.iter().chain(others).enumerate().for_each(|(from, &to)| order[to] = from);
        self.append(&Matrix::identity(self.prime(), others.len()));
        self.select(&order)
    }
}

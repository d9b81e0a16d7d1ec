//! Small dense matrices and subspaces over GF(q). Vectors are rows, and matrices act on the right.
//!
//! The dimension is at most the logarithm of a permutation group's degree, so nothing here forks.

use super::Field;
use nc::Rng;
use std::ops::{Index, IndexMut, Range};

/// A matrix; `m[i]` is a row.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Matrix {
    height: usize,
    width: usize,
    entries: Vec<u32>,
}

impl Index<usize> for Matrix {
    type Output = [u32];

    #[inline]
    fn index(&self, row: usize) -> &[u32] {
        &self.entries[row * self.width..][..self.width]
    }
}

impl IndexMut<usize> for Matrix {
    #[inline]
    fn index_mut(&mut self, row: usize) -> &mut [u32] {
        &mut self.entries[row * self.width..][..self.width]
    }
}

impl Matrix {
    pub fn zero(height: usize, width: usize) -> Matrix {
        Matrix { height, width, entries: vec![0; height * width] }
    }

    pub fn from_fn(height: usize, width: usize, mut entry: impl FnMut(usize, usize) -> u32) -> Matrix {
        let mut matrix = Matrix::zero(height, width);
        (0..height).for_each(|i| matrix[i].iter_mut().enumerate().for_each(|(j, x)| *x = entry(i, j)));
        matrix
    }

    pub fn identity(dimension: usize) -> Matrix {
        Matrix::from_fn(dimension, dimension, |i, j| u32::from(i == j))
    }

    pub fn from_rows(width: usize, rows: impl IntoIterator<Item = impl AsRef<[u32]>>) -> Matrix {
        let mut matrix = Matrix::zero(0, width);
        rows.into_iter().for_each(|row| matrix.push(row.as_ref()));
        matrix
    }

    pub fn height(&self) -> usize {
        self.height
    }

    pub fn width(&self) -> usize {
        self.width
    }

    pub fn rows(&self) -> impl Iterator<Item = &[u32]> {
        (0..self.height).map(|i| &self[i])
    }

    pub fn push(&mut self, row: &[u32]) {
        debug_assert_eq!(row.len(), self.width);
        self.entries.extend_from_slice(row);
        self.height += 1;
    }

    /// Appends the rows of `other`.
    pub fn append(&mut self, other: &Matrix) {
        other.rows().for_each(|row| self.push(row));
    }

    pub fn block(&self, rows: Range<usize>, columns: Range<usize>) -> Matrix {
        Matrix::from_rows(columns.len(), rows.map(|i| &self[i][columns.clone()]))
    }

    /// Overwrites the entries from (`row`, `column`) on.
    #[must_use]
    pub fn with_block(mut self, row: usize, column: usize, block: &Matrix) -> Matrix {
        (0..block.height).for_each(|i| self[row + i][column..][..block.width].copy_from_slice(&block[i]));
        self
    }

    #[must_use]
    pub fn transpose(&self) -> Matrix {
        Matrix::from_fn(self.width, self.height, |i, j| self[j][i])
    }

    pub fn is_zero(&self) -> bool {
        self.entries.iter().all(|&x| x == 0)
    }

    pub fn is_scalar(&self) -> bool {
        (0..self.height).all(|i| (0..self.width).all(|j| self[i][j] == if i == j { self[0][0] } else { 0 }))
    }

    pub fn is_identity(&self) -> bool {
        self.is_scalar() && self.entries.first().is_none_or(|&x| x == 1)
    }

    /// Writes `vector` times this matrix.
    #[inline]
    pub fn apply_into(&self, vector: &[u32], image: &mut [u32], field: &Field) {
        image.fill(0);
        vector.iter().zip(self.rows()).for_each(|(&x, row)| field.add_multiple(image, x, row));
    }

    pub fn apply(&self, vector: &[u32], field: &Field) -> Vec<u32> {
        nc::meter::charge(self.entries.len());
        let mut image = vec![0; self.width];
        self.apply_into(vector, &mut image, field);
        image
    }

    #[must_use]
    pub fn mul(&self, other: &Matrix, field: &Field) -> Matrix {
        nc::meter::charge(self.height * other.entries.len());
        let mut product = Matrix::zero(self.height, other.width);
        (0..self.height).for_each(|i| other.apply_into(&self[i], &mut product[i], field));
        product
    }

    #[must_use]
    pub fn pow(&self, exponent: u64, field: &Field) -> Matrix {
        let Some(top) = exponent.checked_ilog2() else { return Matrix::identity(self.height) };
        (0..top).rev().fold(self.clone(), |power, bit| {
            let square = power.mul(&power, field);
            if exponent >> bit & 1 == 1 { square.mul(self, field) } else { square }
        })
    }

    #[must_use]
    pub fn scaled(mut self, factor: u32, field: &Field) -> Matrix {
        field.scale(&mut self.entries, factor);
        self
    }

    /// The multiple by which all the scalar multiples of this matrix are known.
    #[must_use]
    pub fn normalised(mut self, field: &Field) -> Matrix {
        field.normalise(&mut self.entries);
        self
    }

    #[must_use]
    pub fn minus_scalar(&self, scalar: u32, field: &Field) -> Matrix {
        let mut difference = self.clone();
        (0..self.height).for_each(|i| difference[i][i] = field.sub(self[i][i], scalar));
        difference
    }

    pub fn trace(&self, field: &Field) -> u32 {
        (0..self.height).fold(0, |sum, i| field.add(sum, self[i][i]))
    }

    /// The row space of this matrix with the identity on its right, which records the row operations.
    fn eliminated(&self, field: &Field) -> Subspace {
        let mut space = Subspace::zero(self.width + self.height);
        for (i, row) in self.rows().enumerate() {
            space.insert(row.iter().copied().chain((0..self.height).map(|j| u32::from(i == j))).collect(), field);
        }
        space
    }

    /// The inverse of a square matrix, if it has one.
    pub fn inverse(&self, field: &Field) -> Option<Matrix> {
        let n = self.width;
        let space = self.eliminated(field);
        space.pivots.iter().all(|&pivot| pivot < n).then(|| space.basis.block(0..n, n..2 * n))
    }

    /// A basis of the vectors that this matrix maps to 0.
    pub fn kernel(&self, field: &Field) -> Matrix {
        let space = self.eliminated(field);
        let rank = space.pivots.partition_point(|&pivot| pivot < self.width);
        space.basis.block(rank..self.height, self.width..self.width + self.height)
    }

    pub fn determinant(&self, field: &Field) -> u32 {
        let mut space = Subspace::zero(self.width);
        self.rows().fold(1, |determinant, row| {
            let mut row = row.to_vec();
            space.reduce(&mut row, field);
            let Some(pivot) = row.iter().position(|&x| x != 0) else { return 0 };
            let passed = space.pivots.iter().filter(|&&earlier| earlier > pivot).count();
            let factor = if passed % 2 == 1 { field.neg(row[pivot]) } else { row[pivot] };
            space.insert(row, field);
            field.mul(determinant, factor)
        })
    }

    /// A uniformly random combination of the rows.
    pub fn random_vector(&self, field: &Field, rng: &mut Rng) -> Vec<u32> {
        self.apply(&(0..self.height).map(|_| field.random(rng)).collect::<Vec<_>>(), field)
    }

    /// The first `count` of `vector` and its images under the powers of this matrix.
    pub fn spin(&self, vector: Vec<u32>, count: usize, field: &Field) -> Matrix {
        Matrix::from_rows(self.width, std::iter::successors(Some(vector), |v| Some(self.apply(v, field))).take(count))
    }
}

/// A subspace, by its basis in reduced echelon form. Equal subspaces compare equal.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Subspace {
    basis: Matrix,
    pivots: Vec<usize>,
}

impl Subspace {
    pub fn zero(width: usize) -> Subspace {
        Subspace { basis: Matrix::zero(0, width), pivots: Vec::new() }
    }

    pub fn spanned_by(rows: &Matrix, field: &Field) -> Subspace {
        let mut space = Subspace::zero(rows.width);
        rows.rows().for_each(|row| _ = space.insert(row.to_vec(), field));
        space
    }

    pub fn dimension(&self) -> usize {
        self.pivots.len()
    }

    pub fn basis(&self) -> &Matrix {
        &self.basis
    }

    /// Replaces a vector by the one of its coset that is 0 at the pivots.
    pub fn reduce(&self, vector: &mut [u32], field: &Field) {
        nc::meter::charge(self.basis.entries.len());
        for (row, &pivot) in self.basis.rows().zip(&self.pivots) {
            let factor = field.neg(vector[pivot]);
            field.add_multiple(&mut vector[pivot..], factor, &row[pivot..]);
        }
    }

    /// Adds a vector, and says whether it was new.
    pub fn insert(&mut self, mut vector: Vec<u32>, field: &Field) -> bool {
        self.reduce(&mut vector, field);
        let Some(pivot) = vector.iter().position(|&x| x != 0) else { return false };
        let scale = field.inv(vector[pivot]);
        field.scale(&mut vector, scale);
        for i in 0..self.dimension() {
            let factor = field.neg(self.basis[i][pivot]);
            field.add_multiple(&mut self.basis[i][pivot..], factor, &vector[pivot..]);
        }
        let place = self.pivots.partition_point(|&earlier| earlier < pivot);
        self.pivots.insert(place, pivot);
        self.basis.push(&vector);
        self.basis.entries[place * vector.len()..].rotate_right(vector.len());
        true
    }

    /// Adds rows for as long as each is new, and says whether all were.
    pub fn insert_independent(&mut self, rows: &Matrix, field: &Field) -> bool {
        rows.rows().all(|row| self.insert(row.to_vec(), field))
    }

    /// The coordinates of `rows` in the basis, if they all lie in the subspace.
    pub fn coordinates(&self, rows: &Matrix, field: &Field) -> Option<Matrix> {
        let coordinates = Matrix::from_fn(rows.height, self.dimension(), |i, j| rows[i][self.pivots[j]]);
        (coordinates.mul(&self.basis, field) == *rows).then_some(coordinates)
    }

    /// A basis of some complement.
    pub fn complement(&self) -> Matrix {
        let width = self.basis.width;
        let free: Vec<usize> = (0..width).filter(|j| !self.pivots.contains(j)).collect();
        Matrix::from_fn(free.len(), width, |i, j| u32::from(j == free[i]))
    }
}

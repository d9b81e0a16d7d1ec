//! Packed matrices: storage, rows and sums.

use super::field::{Field, Packing};
use crate::{Grain, Rng, for_chunks, meter, reduce};
use std::fmt;
use std::ops::Range;

/// A dense matrix over GF(p), stored by rows in one allocation.
#[derive(Clone, PartialEq, Eq)]
pub struct Matrix {
    pub(super) field: Field,
    pub(super) rows: usize,
    pub(super) columns: usize,
    /// The number of words in a row.
    pub(super) stride: usize,
    pub(super) words: Vec<u64>,
}

/// Plain passes over words run at the speed of memory, so it takes more of them to pay for a fork.
const WORDS_A_TASK: usize = 1 << 15;

impl Matrix {
    /// The zero matrix.
    ///
    /// # Panics
    /// If `prime` is below 2 or above 2^31. That it is a prime is not checked.
    pub fn zero(prime: u32, rows: usize, columns: usize) -> Matrix {
        Matrix::over(Field::new(prime), rows, columns)
    }

    pub(super) fn over(field: Field, rows: usize, columns: usize) -> Matrix {
        let stride = field.words(columns);
        Matrix { field, rows, columns, stride, words: vec![0; rows * stride] }
    }

    /// The identity matrix with `size` rows.
    pub fn identity(prime: u32, size: usize) -> Matrix {
        let mut matrix = Matrix::zero(prime, size, size);
        let field = matrix.field;
        matrix.for_rows(1, |r, row| field.set(row, r, 1));
        matrix
    }

    /// A uniformly random matrix.
    pub fn random(prime: u32, rows: usize, columns: usize, rng: &mut Rng) -> Matrix {
        let mut matrix = Matrix::zero(prime, rows, columns);
        let (field, stride, streams) = (matrix.field, matrix.stride, rng.split());
        for_chunks(&mut matrix.words, Grain::for_steps(field.per_word()), |offset, words| {
            meter::charge(words.len() * field.per_word());
            let mut rng = streams.fork(offset);
            for (index, word) in (offset..).zip(words) {
                let places = field.per_word().min(columns - index % stride * field.per_word());
                *word = random_word(field, places, &mut rng);
            }
        });
        matrix
    }

    /// The matrix whose row `r` is what `fill(r, row)` leaves in a zeroed `row`. Rows are filled in parallel.
    ///
    /// # Panics
    /// If an entry is not below `prime`.
    pub fn from_fn(prime: u32, rows: usize, columns: usize, fill: impl Fn(usize, &mut [u32]) + Sync) -> Matrix {
        Matrix::filled(prime, rows, columns, &fill)
    }

    // Not generic, so that it is compiled once, with this crate's optimisation level.
    fn filled(prime: u32, rows: usize, columns: usize, fill: &(dyn Fn(usize, &mut [u32]) + Sync)) -> Matrix {
        let mut matrix = Matrix::zero(prime, rows, columns);
        let (field, stride) = (matrix.field, matrix.stride);
        matrix.for_blocks(Grain::for_steps(columns).items(), |first, block| {
            meter::charge(block.len() / stride * columns);
            let mut entries = vec![0; columns];
            field.specialised(
                #[inline(always)]
                |field| {
                    for (r, row) in (first..).zip(block.chunks_exact_mut(stride)) {
                        entries.fill(0);
                        fill(r, &mut entries);
                        assert!(entries.iter().fold(0, |most, &x| x.max(most)) < prime, "an entry is not reduced");
                        field.pack(&entries, row);
                    }
                },
            );
        });
        matrix
    }

    /// The characteristic of the field.
    #[inline]
    pub fn prime(&self) -> u32 {
        self.field.prime
    }

    /// The number of rows.
    #[inline]
    pub fn rows(&self) -> usize {
        self.rows
    }

    /// The number of columns.
    #[inline]
    pub fn columns(&self) -> usize {
        self.columns
    }

    /// One entry.
    #[inline]
    pub fn get(&self, row: usize, column: usize) -> u32 {
        assert!(column < self.columns, "no such column");
        self.field.get(self.packed(row), column)
    }

    /// Changes one entry to `value`, which must be below the prime.
    #[inline]
    pub fn set(&mut self, row: usize, column: usize, value: u32) {
        assert!(column < self.columns, "no such column");
        assert!(value < self.prime(), "an entry is not reduced");
        self.field.set(&mut self.words[row * self.stride..][..self.stride], column, value);
    }

    /// The entries of a row.
    pub fn row(&self, row: usize) -> Vec<u32> {
        let mut entries = vec![0; self.columns];
        self.read_row(row, &mut entries);
        entries
    }

    /// Copies a row into `entries`, which has one place a column.
    pub fn read_row(&self, row: usize, entries: &mut [u32]) {
        assert_eq!(entries.len(), self.columns);
        meter::charge(self.columns);
        self.field.specialised(
            #[inline(always)]
            |field| field.unpack(self.packed(row), entries),
        );
    }

    /// Whether a row is zero.
    #[inline]
    pub fn is_zero_row(&self, row: usize) -> bool {
        self.packed(row).iter().all(|&word| word == 0)
    }

    /// Whether every entry is zero.
    pub fn is_zero(&self) -> bool {
        let is_zero = |range: Range<usize>| {
            meter::charge(range.len());
            self.words[range].iter().all(|&word| word == 0)
        };
        reduce(self.words.len(), Grain::of(WORDS_A_TASK), is_zero, |left, right| left && right)
    }

    /// The matrix of these rows, in this order.
    pub fn select(&self, rows: &[usize]) -> Matrix {
        let mut selected = Matrix::over(self.field, rows.len(), self.columns);
        selected.for_rows(self.stride, |r, row| row.copy_from_slice(self.packed(rows[r])));
        selected
    }

    /// Adds the rows of `other` at the bottom.
    pub fn append(&mut self, other: &Matrix) {
        self.assert_same_space(other);
        meter::charge(other.words.len());
        self.words.extend_from_slice(&other.words);
        self.rows += other.rows;
    }

    /// The sum.
    pub fn add(&self, other: &Matrix) -> Matrix {
        self.clone().plus_multiple(other, 1)
    }

    /// The difference.
    pub fn sub(&self, other: &Matrix) -> Matrix {
        self.clone().plus_multiple(other, self.prime() - 1)
    }

    /// Every entry times `factor`.
    pub fn scaled(&self, factor: u32) -> Matrix {
        Matrix::over(self.field, self.rows, self.columns).plus_multiple(self, factor % self.prime())
    }

    fn plus_multiple(mut self, other: &Matrix, factor: u32) -> Matrix {
        self.assert_same_space(other);
        assert_eq!(self.rows, other.rows, "the numbers of rows differ");
        for_chunks(&mut self.words, Grain::of(WORDS_A_TASK), |offset, words| {
            meter::charge(words.len());
            other.field.specialised(
                #[inline(always)]
                |field| field.add_multiple(words, &other.words[offset..], factor),
            );
        });
        self
    }

    pub(super) fn assert_same_space(&self, other: &Matrix) {
        assert_eq!((self.prime(), self.columns), (other.prime(), other.columns), "the primes or widths differ");
    }

    /// The words of a row.
    #[inline(always)]
    pub(super) fn packed(&self, row: usize) -> &[u64] {
        &self.words[row * self.stride..][..self.stride]
    }

    /// Removes the rows from `first` on, and returns them.
    pub(super) fn split_off(&mut self, first: usize) -> Matrix {
        let rest = Matrix { rows: self.rows - first, words: self.words.split_off(first * self.stride), ..*self };
        meter::charge(rest.words.len());
        self.rows = first;
        rest
    }

    /// Calls `body(first row, words)` on blocks of `rows` rows, in parallel. The body charges its own steps.
    pub(super) fn for_blocks(&mut self, rows: usize, body: impl Fn(usize, &mut [u64]) + Sync) {
        let stride = self.stride;
        for_chunks(&mut self.words, Grain::of(rows * stride), |offset, block| body(offset / stride, block));
    }

    /// Calls `body(row, words)` on every row, in parallel, charging `steps` for each.
    pub(super) fn for_rows(&mut self, steps: usize, body: impl Fn(usize, &mut [u64]) + Sync) {
        let stride = self.stride;
        self.for_blocks(WORDS_A_TASK.div_ceil(steps.max(1)), |first, block| {
            meter::charge(block.len() / stride * steps);
            (first..).zip(block.chunks_exact_mut(stride)).for_each(|(r, row)| body(r, row));
        });
    }
}

/// A word with uniform entries in its first `places` places.
fn random_word(field: Field, places: usize, rng: &mut Rng) -> u64 {
    match field.packing {
        Packing::Bits => rng.bits() >> (64 - places),
        Packing::Trits => {
            // Two random bits an entry, drawn again where both are set.
            let (mut word, mut open) = (0, (u64::MAX >> (64 - places)) * (1 << 32 | 1));
            while open != 0 {
                let bits = rng.bits() & open;
                open = bits & bits.rotate_left(32);
                word |= bits & !open;
            }
            word
        }
        _ => (0..places).fold(0, |word, place| word | field.word_with(place, rng.below(field.prime as usize) as u32)),
    }
}

impl fmt::Debug for Matrix {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{} x {} over GF({}) ", self.rows, self.columns, self.prime())?;
        f.debug_list().entries((0..self.rows).map(|r| self.row(r))).finish()
    }
}

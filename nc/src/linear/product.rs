//! The matrix product, on which all elimination rests.

use super::field::{Field, Packing};
use super::matrix::Matrix;
use crate::vector::vectorised;
use crate::{Grain, for_chunks, meter};
use bytemuck::{cast_slice, cast_slice_mut};
use std::ops::Range;

/// The most rows in a tile of the result: its sums and tables together fill a first-level cache.
const TILE_ROWS: usize = 256;

/// The words in a strip of a tile: one 512-bit vector.
const STRIP: usize = 8;

/// With fewer rows than this, adding multiples of rows one by one beats making tables.
const TABLE_ROWS: usize = 6;

/// Word operations worth a fork. They go a vector at a time, hence more than [`Grain::POINTS`].
const TASK_STEPS: usize = 1 << 17;

/// The rows of the right factor that are widened from bytes at a time.
const PANEL_ROWS: usize = 64;

impl Matrix {
    /// The product.
    ///
    /// For `m` rows, `k` inner entries and `w` words a row of the result: work `m k w`, or a quarter of
    /// that over GF(2) by the method of the Four Russians; span `k + log(m w)`.
    pub fn mul(&self, other: &Matrix) -> Matrix {
        let mut product = Matrix::over(self.field, self.rows, other.columns);
        product.add_product(self, other);
        product
    }

    /// Adds `left * right`.
    pub(super) fn add_product(&mut self, left: &Matrix, right: &Matrix) {
        self.assert_same_space(right);
        assert_eq!((left.prime(), left.rows, left.columns), (self.prime(), self.rows, right.rows), "no such product");
        if left.words.is_empty() {
            return;
        }
        let stride = self.stride;
        let tile_rows = self.rows.div_ceil(self.rows.div_ceil(TILE_ROWS));
        let steps_a_word = tile_rows * steps_a_word(left, tile_rows);
        let tile_words = TASK_STEPS.div_ceil(steps_a_word).next_multiple_of(STRIP);
        let tiles_a_task = (TASK_STEPS / (steps_a_word * stride).max(1)).max(1);
        self.for_blocks(tiles_a_task * tile_rows, |first, block| {
            for (first, block) in (first..).step_by(tile_rows).zip(block.chunks_mut(tile_rows * stride)) {
                let rows = first..first + block.len() / stride;
                if stride <= tile_words {
                    Tile { left, right, rows, words: 0..stride }.add_to(&mut Whole(block, stride));
                    continue;
                }
                let mut tiles: Vec<_> =
                    (0..stride.div_ceil(tile_words)).map(|_| Vec::with_capacity(rows.len())).collect();
                for row in block.chunks_exact_mut(stride) {
                    tiles.iter_mut().zip(row.chunks_mut(tile_words)).for_each(|(tile, piece)| tile.push(piece));
                }
                meter::charge(tiles.len() * rows.len());
                for_chunks(&mut tiles, Grain::SINGLE, |index, tile| {
                    let words = index * tile_words..stride.min((index + 1) * tile_words);
                    Tile { left, right, rows: rows.clone(), words }.add_to(&mut tile[0]);
                });
            }
        });
    }
}

/// The word operations that go into one word of the result, in a tile of `rows` rows.
fn steps_a_word(left: &Matrix, rows: usize) -> usize {
    match left.field.packing {
        Packing::Bits if rows >= TABLE_ROWS => left.columns.div_ceil(4),
        Packing::Trits if rows >= TABLE_ROWS => left.columns.div_ceil(2),
        _ => left.columns,
    }
}

/// Where a tile's rows are written.
trait Target {
    fn row(&mut self, index: usize) -> &mut [u64];
}

/// Whole rows, and their stride.
struct Whole<'a>(&'a mut [u64], usize);

impl Target for Whole<'_> {
    #[inline(always)]
    fn row(&mut self, index: usize) -> &mut [u64] {
        &mut self.0[index * self.1..][..self.1]
    }
}

impl Target for Vec<&mut [u64]> {
    #[inline(always)]
    fn row(&mut self, index: usize) -> &mut [u64] {
        self[index]
    }
}

/// Some rows and words of the product `left * right`.
struct Tile<'a> {
    left: &'a Matrix,
    right: &'a Matrix,
    rows: Range<usize>,
    words: Range<usize>,
}

#[repr(align(64))]
struct Aligned<T>(T);

impl Tile<'_> {
    fn add_to(&self, target: &mut impl Target) {
        meter::charge(self.rows.len() * self.words.len() * steps_a_word(self.left, self.rows.len()));
        let field = self.left.field;
        if self.rows.len() < TABLE_ROWS || field.packing == Packing::Halves {
            return field.specialised(
                #[inline(always)]
                |field| self.row_by_row(field, target),
            );
        }
        match (field.packing, self.words.len()) {
            (Packing::Bits, 1) => self.four_russians::<2, 1>(target),
            (Packing::Bits, _) => self.four_russians::<2, STRIP>(target),
            (Packing::Trits, 1) => self.four_russians::<3, 1>(target),
            (Packing::Trits, _) => self.four_russians::<3, STRIP>(target),
            _ => self.widened(target),
        }
    }

    #[inline(always)]
    fn row_by_row(&self, field: Field, target: &mut impl Target) {
        for (index, r) in self.rows.clone().enumerate() {
            let sum = target.row(index);
            for (first, mut word) in (0..).step_by(field.per_word()).zip(self.left.packed(r).iter().copied()) {
                while word != 0 {
                    let place = field.first_place(word);
                    let source = &self.right.packed(first + place)[self.words.clone()];
                    field.add_multiple(sum, source, field.entry(word, place));
                    word &= !field.mask(place);
                }
            }
        }
    }

    /// The strips of at most `width` words, counted from the tile's left edge.
    #[inline(always)]
    fn strips(&self, width: usize) -> impl Iterator<Item = Range<usize>> {
        let words = self.words.len();
        (0..words).step_by(width).map(move |start| start..words.min(start + width))
    }

    /// A strip of a row of the right factor, padded with zeros.
    #[inline(always)]
    fn right_strip<const WIDTH: usize>(&self, row: usize, strip: &Range<usize>) -> [u64; WIDTH] {
        let words = &self.right.packed(row)[self.words.start..][strip.clone()];
        words.try_into().unwrap_or_else(|_| std::array::from_fn(|i| words.get(i).copied().unwrap_or(0)))
    }

    /// Each bit of a word of the left factor stands for a row of the right one, or over GF(3) for its negative.
    /// A table of the 16 sums of every four turns a word into 16 additions.
    fn four_russians<const PRIME: u32, const WIDTH: usize>(&self, target: &mut impl Target) {
        vectorised(
            #[inline(always)]
            || {
                let field = Field::new(PRIME);
                let mut tables = Aligned([[[0; WIDTH]; 16]; 16]);
                for strip in self.strips(WIDTH) {
                    let mut sums = Aligned([[0; WIDTH]; TILE_ROWS]);
                    for word in 0..self.left.stride {
                        self.fill_tables(field, &mut tables.0, word, &strip);
                        for (r, sum) in self.rows.clone().zip(&mut sums.0) {
                            let bits = self.left.words[r * self.left.stride + word];
                            if bits != 0 {
                                *sum = add_strips(field, *sum, sum_from_tables(field, &tables.0, bits));
                            }
                        }
                    }
                    for (index, sum) in sums.0[..self.rows.len()].iter().enumerate() {
                        field.add_multiple(&mut target.row(index)[strip.clone()], sum, 1);
                    }
                }
            },
        );
    }

    #[inline(always)]
    fn fill_tables<const WIDTH: usize>(
        &self,
        field: Field,
        tables: &mut [[[u64; WIDTH]; 16]; 16],
        word: usize,
        strip: &Range<usize>,
    ) {
        let first = word * field.per_word();
        for place in 0..field.per_word().min(self.right.rows - first) {
            let row = self.right_strip::<WIDTH>(first + place, strip);
            let known = 1 << (place % 4);
            for subset in 0..known {
                let sum = add_strips(field, tables[place / 4][subset], row);
                tables[place / 4][known + subset] = sum;
                if field.packing == Packing::Trits {
                    tables[8 + place / 4][known + subset] = sum.map(|word| word.rotate_left(32));
                }
            }
        }
    }

    /// Products of bytes are summed in 16 bits, and reduced only when the next might overflow.
    fn widened(&self, target: &mut impl Target) {
        const ENTRIES: usize = 8 * STRIP;
        let field = self.left.field;
        let largest = field.prime as usize - 1;
        let safe_terms = (usize::from(u16::MAX) - largest) / (largest * largest);
        vectorised(
            #[inline(always)]
            || {
                let mut panel = Aligned([[0u16; ENTRIES]; PANEL_ROWS]);
                for (strip, first) in self
                    .strips(STRIP)
                    .flat_map(|strip| (0..self.right.rows).step_by(PANEL_ROWS).map(move |k| (strip.clone(), k)))
                {
                    let panel = &mut panel.0[..PANEL_ROWS.min(self.right.rows - first)];
                    for (k, wide) in (first..).zip(panel.iter_mut()) {
                        let words = self.right_strip::<STRIP>(k, &strip);
                        wide.iter_mut().zip(cast_slice::<_, u8>(&words)).for_each(|(x, &y)| *x = y.into());
                    }
                    for (index, r) in self.rows.clone().enumerate() {
                        let mut factors = [0u16; PANEL_ROWS];
                        for (factors, word) in factors.chunks_exact_mut(8).zip(&self.left.packed(r)[first / 8..]) {
                            factors.copy_from_slice(&word.to_le_bytes().map(u16::from));
                        }
                        let mut sum = [0u16; ENTRIES];
                        for (rows, factors) in panel.chunks(safe_terms).zip(factors.chunks(safe_terms)) {
                            for (row, &factor) in rows.iter().zip(factors) {
                                for i in 0..ENTRIES {
                                    sum[i] = sum[i].wrapping_add(row[i].wrapping_mul(factor));
                                }
                            }
                            for x in &mut sum {
                                *x = field.reduce_short(*x);
                            }
                        }
                        for (x, y) in cast_slice_mut::<_, u8>(&mut target.row(index)[strip.clone()]).iter_mut().zip(sum)
                        {
                            *x = field.reduce_short(u16::from(*x).wrapping_add(y)) as u8;
                        }
                    }
                }
            },
        );
    }
}

#[inline(always)]
fn add_strips<const WIDTH: usize>(field: Field, mut a: [u64; WIDTH], b: [u64; WIDTH]) -> [u64; WIDTH] {
    for i in 0..WIDTH {
        a[i] = field.add_sliced(a[i], b[i]);
    }
    a
}

/// Two chains of additions, so that neither waits on the other.
#[inline(always)]
fn sum_from_tables<const WIDTH: usize>(field: Field, tables: &[[[u64; WIDTH]; 16]; 16], bits: u64) -> [u64; WIDTH] {
    let entry = |table: usize| tables[table][(bits >> (4 * table)) as usize & 15];
    let (mut low, mut high) = (entry(0), entry(8));
    for table in 1..8 {
        low = add_strips(field, low, entry(table));
        high = add_strips(field, high, entry(8 + table));
    }
    add_strips(field, low, high)
}

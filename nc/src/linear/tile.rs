//! The piece of a matrix product that one task computes.

use super::matrix::Matrix;
use std::ops::Range;

/// Some rows and words of the product `left * right`.
pub(super) struct Tile<'a> {
    pub left: &'a Matrix,
    pub right: &'a Matrix,
    pub rows: Range<usize>,
    pub words: Range<usize>,
}

impl Tile<'_> {
    /// The strips of at most `width` words, counted from the tile's left edge.
    #[inline(always)]
    pub fn strips(&self, width: usize) -> impl Iterator<Item = Range<usize>> {
        let words = self.words.len();
        (0..words).step_by(width).map(move |start| start..words.min(start + width))
    }

    /// A strip of a row of the right factor.
    #[inline(always)]
    pub fn right_strip(&self, row: usize, strip: &Range<usize>) -> &[u64] {
        &self.right.words[row * self.right.stride + self.words.start + strip.start..][..strip.len()]
    }
}

/// The words to which a tile is added.
pub(super) enum Target<'a> {
    /// Whole rows, which need no list.
    Rows { words: &'a mut [u64], stride: usize },
    /// A piece of each row.
    Pieces(Vec<&'a mut [u64]>),
}

impl Target<'_> {
    #[inline(always)]
    pub fn row(&mut self, index: usize) -> &mut [u64] {
        match self {
            Target::Rows { words, stride } => &mut words[index * *stride..][..*stride],
            Target::Pieces(pieces) => pieces[index],
        }
    }
}

/// Keeps vectors from straddling cache lines.
#[repr(align(64))]
pub(super) struct Aligned<T>(pub T);

/// The words, followed by zeros.
#[inline(always)]
pub(super) fn padded<const LANES: usize>(words: &[u64]) -> [u64; LANES] {
    if let Some(whole) = words.first_chunk() {
        return *whole;
    }
    let mut lanes = [0; LANES];
    for (i, lane) in lanes.iter_mut().enumerate() {
        *lane = words.get(i).copied().unwrap_or(0);
    }
    lanes
}

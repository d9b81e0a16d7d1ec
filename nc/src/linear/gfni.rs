//! Products over GF(2) with the GFNI instruction that multiplies eight pairs of 8 x 8 bit matrices.

use super::tile::{Target, Tile};
use std::arch::x86_64::*;

/// The rows of a block, and the words of a vector.
const EIGHT: usize = 8;

/// The words of the left factor taken at a time: the matching blocks of the right one fill half a first-level cache.
const PANEL_WORDS: usize = 4;

/// Eight vectors: a strip of eight rows, or the same bytes as 64 blocks.
type Vectors = [__m512i; EIGHT];

/// Adds the tile to `target` and returns true, if the processor has the instructions.
pub(super) fn try_add_tile(tile: &Tile, target: &mut Target) -> bool {
    let is_available = is_x86_feature_detected!("gfni") && is_x86_feature_detected!("avx512bw");
    if is_available {
        // SAFETY: the features were just detected, and the second implies avx512f.
        unsafe { add_tile(tile, target) };
    }
    is_available
}

#[target_feature(enable = "avx512f,avx512bw,gfni")]
fn add_tile(tile: &Tile, target: &mut Target) {
    let (left, zero) = (tile.left, [_mm512_setzero_si512(); EIGHT]);
    let mut panel = [zero; EIGHT * PANEL_WORDS];
    for strip in tile.strips(EIGHT) {
        for words in (0..left.stride).step_by(PANEL_WORDS).map(|word| word..left.stride.min(word + PANEL_WORDS)) {
            let inner = 64 * words.start..left.columns.min(64 * words.end);
            let panel = &mut panel[..inner.len().div_ceil(EIGHT)];
            for (matrices, first) in panel.iter_mut().zip(inner.clone().step_by(EIGHT)) {
                // The instruction wants each block transposed, and its last row first.
                let mut rows = zero;
                for i in 0..EIGHT {
                    if first + i < inner.end {
                        rows[EIGHT - 1 - i] = load(tile.right_strip(first + i, &strip));
                    }
                }
                for (matrix, blocks) in matrices.iter_mut().zip(to_blocks(rows)) {
                    *matrix = _mm512_gf2p8affine_epi64_epi8::<0>(_mm512_set1_epi64(0x0102_0408_1020_4080), blocks);
                }
            }
            for first in (0..tile.rows.len()).step_by(EIGHT) {
                let (height, mut rows) = (tile.rows.len() - first, zero);
                for (i, row) in rows.iter_mut().enumerate() {
                    if i < height {
                        *row = load(&left.packed(tile.rows.start + first + i)[words.clone()]);
                    }
                }
                for (i, row) in to_rows(times_panel(to_blocks(rows), panel)).into_iter().enumerate() {
                    if i < height {
                        add(&mut target.row(first + i)[strip.clone()], row);
                    }
                }
            }
        }
    }
}

/// The blocks of the product of a row of `blocks` by the panel.
#[target_feature(enable = "avx512f,avx512bw,gfni")]
#[inline]
fn times_panel(blocks: Vectors, panel: &[Vectors]) -> Vectors {
    // SAFETY: the sizes agree, and any bits make an integer.
    let blocks: [[i64; EIGHT]; EIGHT] = unsafe { std::mem::transmute(blocks) };
    let mut sums = [_mm512_setzero_si512(); EIGHT];
    for (k, matrices) in panel.iter().enumerate() {
        let block = _mm512_set1_epi64(blocks[k / 2 % 8][k / 16 % 4 * 2 + k % 2]);
        for i in 0..EIGHT {
            sums[i] = _mm512_xor_si512(sums[i], _mm512_gf2p8affine_epi64_epi8::<0>(block, matrices[i]));
        }
    }
    sums
}

/// Gathers byte `k` of the eight rows into word `k / 16 * 2 + k % 2` of vector `k / 2 % 8`.
#[target_feature(enable = "avx512f,avx512bw")]
#[inline]
fn to_blocks(rows: Vectors) -> Vectors {
    riffle(riffle(riffle(rows)))
}

/// Undoes [`to_blocks`], since seven riffles are the identity.
#[target_feature(enable = "avx512f,avx512bw")]
#[inline]
fn to_rows(blocks: Vectors) -> Vectors {
    riffle(to_blocks(blocks))
}

/// A perfect shuffle of the 128 bytes that the vectors have in each 16-byte lane.
#[target_feature(enable = "avx512f,avx512bw")]
#[inline]
fn riffle(vectors: Vectors) -> Vectors {
    let mut shuffled = vectors;
    for i in 0..EIGHT / 2 {
        shuffled[2 * i] = _mm512_unpacklo_epi8(vectors[i], vectors[i + EIGHT / 2]);
        shuffled[2 * i + 1] = _mm512_unpackhi_epi8(vectors[i], vectors[i + EIGHT / 2]);
    }
    shuffled
}

/// The lanes of a vector that `words` covers.
#[inline]
fn lanes(words: &[u64]) -> __mmask8 {
    ((1u32 << words.len().min(EIGHT)) - 1) as __mmask8
}

#[target_feature(enable = "avx512f")]
#[inline]
fn load(words: &[u64]) -> __m512i {
    // SAFETY: the mask covers only words of the slice.
    unsafe { _mm512_maskz_loadu_epi64(lanes(words), words.as_ptr().cast()) }
}

#[target_feature(enable = "avx512f")]
#[inline]
fn add(words: &mut [u64], vector: __m512i) {
    let (mask, sum) = (lanes(words), _mm512_xor_si512(load(words), vector));
    // SAFETY: the mask covers only words of the slice.
    unsafe { _mm512_mask_storeu_epi64(words.as_mut_ptr().cast(), mask, sum) }
}

//! Writing a table out of order.

use crate::{Grain, map_ranges, meter};
use std::sync::atomic::{AtomicU32, Ordering};

/// The table of length `len` in which `entry(i) = (place, value)` puts `value` at `place`, for each `i` in `0..len`.
///
/// The places must be distinct, or the result depends on scheduling. Work `len`, span its logarithm.
pub fn scatter(len: usize, entry: impl Fn(usize) -> (u32, u32) + Sync) -> Vec<u32> {
    let table: Vec<AtomicU32> = vec![0; len].into_iter().map(AtomicU32::new).collect();
    let write = |range: std::ops::Range<usize>| {
        meter::charge(range.len());
        range.map(&entry).for_each(|(place, value)| table[place as usize].store(value, Ordering::Relaxed));
    };
    if len <= Grain::POINTS.items() {
        write(0..len);
    } else {
        map_ranges(len, Grain::POINTS, write);
    }
    table.into_iter().map(AtomicU32::into_inner).collect()
}

//! Group-free parallel primitives on rayon joins.
//!
//! Every fork goes through [`join`], so the [`meter`] sees all of them. Tasks are split by the size of
//! the problem and never by the number of threads: results, work and span are the same on any pool.

mod fork;
pub mod linear;
pub mod meter;
mod pool;
mod random;
mod scatter;
mod vector;

pub use fork::{Grain, for_chunks, for_each_mut, join, map, map_ranges, tabulate};
pub use pool::{PoolError, with_threads};
pub use random::Rng;
pub use scatter::scatter;

//! Sylow and Hall subgroups (Mark, chapter III).

pub(crate) mod classical;
mod coprime;
mod cores;
mod solvable;

pub(crate) use cores::{p_core, p_cores};
pub(crate) use solvable::Hall;

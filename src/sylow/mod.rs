//! Sylow and Hall subgroups (Mark, chapter III).

mod coprime;
mod solvable;

pub(crate) use solvable::Hall;

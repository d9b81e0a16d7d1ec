//! Normal structure, and the other polynomial-time problems that rest on it (Mark, chapter II; Luks's lectures).
//!
//! Groups passed in together have the same degree. Subgroups come back on a few generators, with their orders.

mod centralizer;
mod commutator;
mod product;
mod stabilizer;

pub(crate) use centralizer::{center, centralizer};
pub(crate) use commutator::{commutator, derived};
pub(crate) use product::{intersection, join};
pub(crate) use stabilizer::pointwise_stabilizer;

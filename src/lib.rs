//! A parallel engine for permutation groups.

mod action;
mod arithmetic;
mod chain;
mod error;
mod graph;
mod group;
mod nilpotent;
mod normal;
pub mod oracle;
mod orders;
mod pc;
mod perm;
mod primitive;
mod run;
mod simple;
mod stabilizer;
mod sylow;
pub mod text;
mod tower;

pub use error::{Error, Result};
pub use graph::Graph;
pub use group::{Group, Homomorphism, Layer, PcPresentation};
pub use num_bigint::BigUint;
pub use perm::Perm;
pub use primitive::{PrimitiveType, SimpleClass, SimpleName, Sporadic};
pub use run::{Answer, Method, Options, Task};
pub use tower::StraightLineProgram;

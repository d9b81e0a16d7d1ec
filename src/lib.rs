//! A parallel engine for permutation groups.

mod action;
mod arithmetic;
mod chain;
mod error;
pub mod oracle;
mod perm;
mod primitive;
mod run;

pub use error::{Error, Result};
pub use num_bigint::BigUint;
pub use perm::Perm;
pub use run::{Answer, Options};

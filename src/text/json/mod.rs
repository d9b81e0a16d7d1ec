//! JSON, with long lists of points read and written in parallel.
//!
//! A list of natural numbers goes from bytes to machine words in one pass, and never becomes a tree.
//! Strings and other numbers are left to `serde_json`.

mod graph;
mod group;
mod numbers;
mod tree;

pub use numbers::{write_perms, write_points};
pub use tree::Json;

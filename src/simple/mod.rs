//! Classical simple groups: finite fields, forms, natural actions and coordinates (Mark, chapter V).

mod classical;
mod coordinates;
mod field;
mod form;
mod geometry;
mod matrix;
mod multiplier;
mod natural;
mod pencil;
mod points;
pub(crate) mod roots;
#[cfg(test)]
pub(crate) mod tests;

pub(crate) use classical::Classical;
pub(crate) use field::Field;
pub(crate) use form::{Form, PATIENCE};
pub(crate) use geometry::{Family, Geometry};
pub(crate) use matrix::{Matrix, Subspace};
pub(crate) use points::{Points, write_digits};

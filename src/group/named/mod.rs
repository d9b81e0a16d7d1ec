//! Groups by name, one family a file. `text::names` gives each its spelling.
//!
//! A construction supplies generators and nothing else: the order of a named group is computed like any other.

mod affine;
mod classic;
pub(crate) mod classical;
mod mathieu;
mod products;
mod sets;

pub(crate) use affine::affine_degree;
pub(crate) use classic::dihedral_degree;
pub(crate) use sets::number_of_sets;

use crate::{BigUint, Error, Perm, Result};

/// The most images that the generators of a constructed group may hold in all: 4 GiB of them.
const MAX_IMAGES: u64 = 1 << 30;

/// A degree of any size as a machine integer, if it is within the limit.
pub(crate) fn checked_degree(degree: impl Into<BigUint>) -> Result<usize> {
    let size = degree.into();
    let within = usize::try_from(&size).ok().filter(|&degree| degree <= Perm::MAX_DEGREE);
    within.ok_or(Error::Limit { what: "the degree", size, limit: Perm::MAX_DEGREE as u64 })
}

/// Refuses a short description of more generators than memory would hold.
pub(crate) fn check_size(degree: usize, generators: usize) -> Result<()> {
    let size = BigUint::from(degree) * generators;
    if size > MAX_IMAGES.into() {
        return Err(Error::Limit { what: "the degree times the number of generators", size, limit: MAX_IMAGES });
    }
    Ok(())
}

#[cfg(test)]
mod tests;

//! Putting subgroups together: in a direct product, or in a list.

use crate::perm::random::product;
use crate::run::Run;
use crate::tower::Generated;
use crate::{Error, Perm, Result, orders};
use num_bigint::BigUint;

/// The most subgroups in a list of all minimal or all maximal normal ones.
pub(crate) const LONGEST_LIST: u64 = 10_000;

pub(super) fn check_list_length(what: &'static str, size: BigUint) -> Result<()> {
    if size > LONGEST_LIST.into() { Err(Error::Limit { what, size, limit: LONGEST_LIST }) } else { Ok(()) }
}

/// The direct product of groups that commute and share no composition factor. By Goursat's lemma the products of
/// their first generators, of their second and so on generate it.
pub(crate) fn coprime_product(degree: usize, factors: &[Generated], run: &Run) -> Result<Generated> {
    let count = factors.iter().map(|factor| factor.generators().len()).max().unwrap_or(0);
    let generator = |i| {
        let terms: Vec<&Perm> = factors.iter().filter_map(|factor| factor.generators().get(i)).collect();
        product(degree, &terms)
    };
    let order = orders::product(factors.iter().map(|factor| factor.order(run).cloned()).collect::<Result<_>>()?);
    Ok(Generated::of_order(degree, (0..count).map(generator).collect(), order, run))
}

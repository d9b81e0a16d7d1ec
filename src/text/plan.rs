//! A group that has been read but not built, so that one too large is refused before any part of it is.

use super::cursor::Cursor;
use super::cycles::Product;
use super::error::ParseError;
use crate::group::named::{check_size, checked_degree};
use crate::{BigUint, Group};
use nc::Grain;

type Build = Box<dyn FnOnce(Vec<Group>) -> crate::Result<Group>>;

/// The degree of a group, within the limit, and the way to build it.
pub(super) struct Plan {
    pub degree: usize,
    start: usize,
    parts: Vec<Plan>,
    build: Build,
}

impl Plan {
    /// A group that `build` makes from nothing.
    pub fn new(
        degree: impl Into<BigUint>,
        build: impl FnOnce() -> crate::Result<Group> + 'static,
    ) -> crate::Result<Plan> {
        Plan::from_parts(degree, Vec::new(), |_| build())
    }

    /// A group that `build` makes from other groups.
    pub fn from_parts(
        degree: impl Into<BigUint>,
        parts: Vec<Plan>,
        build: impl FnOnce(Vec<Group>) -> crate::Result<Group> + 'static,
    ) -> crate::Result<Plan> {
        Ok(Plan { degree: checked_degree(degree)?, start: 0, parts, build: Box::new(build) })
    }

    /// The group that `products` generate, on the points up to the largest one written.
    pub fn generated_by(products: Vec<Product>) -> Plan {
        let degree = products.iter().map(|product| product.degree).max().unwrap_or(0);
        let start = products.first().map_or(0, |product| product.start);
        let build = move |_| {
            check_size(degree, products.len())?;
            let generators = nc::map(products.len(), Grain::for_steps(degree), |i| products[i].build(degree));
            Group::new(degree, generators.into_iter().collect::<crate::Result<_>>()?)
        };
        Plan { degree, start, parts: Vec::new(), build: Box::new(build) }
    }

    /// Records where the construction is written.
    pub fn at(self, start: usize) -> Plan {
        Plan { start, ..self }
    }

    /// Builds the group that was read from `source`.
    pub fn build(self, source: &Cursor) -> Result<Group, ParseError> {
        let parts = self.parts.into_iter().map(|part| part.build(source)).collect::<Result<_, _>>()?;
        (self.build)(parts).map_err(|cause| source.error_at(self.start, cause))
    }
}

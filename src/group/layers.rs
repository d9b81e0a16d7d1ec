//! The layers of a group's tower, for people to read.

use super::Group;
use crate::run::Answer;
use crate::tower::factor::Factor;
use crate::{Result, orders};
use num_bigint::BigUint;
use std::fmt;

/// One factor of a group's tower: a direct product of simple groups.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Layer {
    powers: Vec<(u64, u64)>,
}

impl Layer {
    /// The layer's order.
    pub fn order(&self) -> BigUint {
        orders::from_powers(&self.powers)
    }
}

impl fmt::Display for Layer {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.powers.iter().try_for_each(|&(p, e)| if e == 1 { write!(f, "{p}") } else { write!(f, "{p}^{e}") })
    }
}

impl Group {
    /// The factors of a normal series, top first, each a product of simple groups.
    pub fn layers(&self) -> Result<Answer<Vec<Layer>>> {
        self.answer(|run| {
            let layers = self.inner.tower(run)?.layers().filter(|(_, factor)| !factor.is_trivial());
            Ok(layers.map(|(shape, factor): (_, &Factor)| Layer { powers: factor.prime_powers(shape) }).collect())
        })
    }
}

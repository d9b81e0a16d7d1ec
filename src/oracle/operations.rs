//! The operations of [`Group`]: each checks its arguments and calls one algorithm.

use super::group::Group;
use super::primes::{p_part, require_prime};
use super::structure::Structure;
use super::{hall, layers, series};
use crate::{Error, Perm, Result};

impl Group {
    /// Whether the group is solvable.
    pub fn is_solvable(&self) -> Result<bool> {
        Ok(layers::is_solvable(self))
    }

    /// The smallest normal subgroup that contains `subgroup`.
    pub fn normal_closure(&self, subgroup: &Group) -> Result<Group> {
        Ok(series::normal_closure(self, self.checked_subgroup("subgroup", subgroup)?.generators().to_vec()))
    }

    /// A Sylow p-subgroup.
    pub fn sylow(&self, p: u64) -> Result<Group> {
        self.hall(&[p])
    }

    /// A Hall subgroup of a solvable group: its order is the part of the group's order made of `primes`.
    pub fn hall(&self, primes: &[u64]) -> Result<Group> {
        primes.iter().try_for_each(|&p| require_prime(p))?;
        let structure = Structure::new(self).ok_or(Error::NotSolvable("hall"))?;
        Ok(self.subgroup(hall::hall(structure, primes).generators().to_vec()))
    }

    /// A Sylow p-subgroup that contains the p-subgroup `subgroup`.
    pub fn sylow_embed(&self, p: u64, subgroup: &Group) -> Result<Group> {
        let subgroup = self.checked_p_subgroup(p, "subgroup", subgroup)?;
        let structure = Structure::new(self).ok_or(Error::NotSolvable("sylow-embed"))?;
        let sylow = self.sylow(p)?;
        Ok(sylow.conjugate(&hall::conjugate_into(&structure, p, &subgroup, &sylow).inverse()))
    }

    /// An element x of the group with `subgroup^x = other`, for two Sylow p-subgroups.
    pub fn sylow_conjugate(&self, p: u64, subgroup: &Group, other: &Group) -> Result<Perm> {
        let (subgroup, other) = (self.checked_sylow(p, "subgroup", subgroup)?, self.checked_sylow(p, "other", other)?);
        let structure = Structure::new(self).ok_or(Error::NotSolvable("sylow-conjugate"))?;
        Ok(hall::conjugate_into(&structure, p, &subgroup, &other))
    }

    /// The argument called `which`, on this group's points, if it is a subgroup.
    fn checked_subgroup(&self, which: &'static str, subgroup: &Group) -> Result<Group> {
        match subgroup.generators().iter().position(|g| !self.contains(g)) {
            Some(generator) => Err(Error::NotSubgroup { which, generator }),
            None => Group::new(self.degree(), subgroup.generators().to_vec()),
        }
    }

    fn checked_p_subgroup(&self, p: u64, which: &'static str, subgroup: &Group) -> Result<Group> {
        require_prime(p)?;
        let subgroup = self.checked_subgroup(which, subgroup)?;
        let order = subgroup.order();
        if p_part(&order, p) == order { Ok(subgroup) } else { Err(Error::NotPGroup { which, p }) }
    }

    fn checked_sylow(&self, p: u64, which: &'static str, subgroup: &Group) -> Result<Group> {
        let subgroup = self.checked_p_subgroup(p, which, subgroup)?;
        let (order, needed) = (subgroup.order(), p_part(&self.order(), p));
        if order == needed { Ok(subgroup) } else { Err(Error::NotSylow { which, p, order, needed }) }
    }
}

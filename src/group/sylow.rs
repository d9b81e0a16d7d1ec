//! Sylow and Hall subgroups.

use super::Group;
use crate::arithmetic::is_prime;
use crate::run::{Answer, Run};
use crate::sylow::Hall;
use crate::tower::{Generated, Request, Tower};
use crate::{Error, Perm, Result};

pub(super) fn check_prime(p: u64) -> Result<()> {
    if is_prime(p) { Ok(()) } else { Err(Error::NotPrime(p)) }
}

impl Group {
    fn find_hall(&self, primes: &[u64], operation: &'static str, run: &Run) -> Result<Hall<'_>> {
        primes.iter().try_for_each(|&p| check_prime(p))?;
        let tower = self.inner.tower(run)?;
        if !tower.is_solvable() {
            return Err(Error::NotSolvable(operation));
        }
        Hall::find(tower, primes, run)
    }

    fn found(&self, generators: Vec<Perm>, hall: &Hall, run: &Run) -> Generated {
        self.inner.subgroup(generators, Some(hall.order.clone()), run)
    }

    /// A Sylow p-subgroup, on a few generators.
    pub fn sylow(&self, p: u64) -> Result<Answer<Group>> {
        self.answer_group(|run| {
            self.find_hall(&[p], "sylow", run).map(|hall| self.found(hall.generators(), &hall, run))
        })
    }

    /// A Hall subgroup of a solvable group: its order has only these primes, and its index none of them.
    pub fn hall(&self, primes: &[u64]) -> Result<Answer<Group>> {
        self.answer_group(|run| {
            self.find_hall(primes, "hall", run).map(|hall| self.found(hall.generators(), &hall, run))
        })
    }

    /// A Sylow p-subgroup that contains the p-group `subgroup`.
    pub fn sylow_embed(&self, p: u64, subgroup: &Group) -> Result<Answer<Group>> {
        self.answer_group(|run| {
            let hall = self.find_hall(&[p], "sylow-embed", run)?;
            let x = hall.conjugate_into(self.inside(subgroup, "subgroup", run)?.generators(), run);
            let back = x.ok_or(Error::NotPGroup { which: "subgroup", p })?.inverse();
            Ok(self.found(hall.generators().iter().map(|g| g.conjugate(&back)).collect(), &hall, run))
        })
    }

    /// An element x with `subgroup`^x = `other`, for two Sylow p-subgroups.
    pub fn sylow_conjugate(&self, p: u64, subgroup: &Group, other: &Group) -> Result<Answer<Perm>> {
        self.answer(|run| {
            let hall = self.find_hall(&[p], "sylow-conjugate", run)?;
            let into_hall = |group: &Group, which| {
                let group = self.inside(group, which, run)?;
                let x = hall.conjugate_into(group.generators(), run).ok_or(Error::NotPGroup { which, p })?;
                let frame = &self.inner.tower(run)?.frame;
                let request = Request {
                    generators: &frame.lift_all(group.generators()),
                    bound: Some(&hall.order),
                    ..Request::default()
                };
                let order = Tower::build(frame, request, run)?.order_from(0);
                if order == hall.order {
                    Ok(x)
                } else {
                    Err(Error::NotSylow { which, p, order, needed: hall.order.clone() })
                }
            };
            let (x, y) = nc::join(|| into_hall(subgroup, "subgroup"), || into_hall(other, "other"));
            Ok(x? * y?.inverse())
        })
    }
}

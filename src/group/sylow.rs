//! Sylow and Hall subgroups.

use super::Group;
use crate::arithmetic::is_prime;
use crate::run::Answer;
use crate::sylow::{self, Argument, Hall};
use crate::{Error, Perm, Result};
use num_bigint::BigUint;

pub(super) fn check_prime(p: u64) -> Result<()> {
    if is_prime(p) { Ok(()) } else { Err(Error::NotPrime(p)) }
}

impl Group {
    /// A Sylow p-subgroup, on a few generators. It is trivial if p does not divide the order.
    ///
    /// The subgroup is checked before it is returned, so it is as proved as the group's order is.
    /// [`Answer::methods`] says how each simple factor was dealt with.
    ///
    /// ```
    /// let group: ncgroup::Group = "wreath(M12,S5)".parse()?;
    /// assert_eq!(group.sylow(2)?.value.factored_order()?.value, [(2, 33)]);
    /// # Ok::<(), ncgroup::Error>(())
    /// ```
    pub fn sylow(&self, p: u64) -> Result<Answer<Group>> {
        check_prime(p)?;
        self.answer_group(|run| sylow::find(&self.inner, p, run))
    }

    /// A Hall subgroup of a solvable group: its order has only these primes, and its index none of them.
    pub fn hall(&self, primes: &[u64]) -> Result<Answer<Group>> {
        primes.iter().try_for_each(|&p| check_prime(p))?;
        self.answer_group(|run| {
            let tower = self.inner.tower(run)?;
            if !tower.is_solvable() {
                return Err(Error::NotSolvable("hall"));
            }
            let hall = Hall::find(tower, primes, run)?;
            Ok(self.inner.subgroup(hall.generators(), Some(hall.order), run))
        })
    }

    /// A Sylow p-subgroup that contains the p-group `subgroup`.
    pub fn sylow_embed(&self, p: u64, subgroup: &Group) -> Result<Answer<Group>> {
        check_prime(p)?;
        self.answer_group(|run| {
            let subgroup = self.inside(subgroup, "subgroup", run)?;
            sylow::embed(&self.inner, p, Argument { which: "subgroup", generators: subgroup.generators() }, run)
        })
    }

    /// An element x with `subgroup`^x = `other`, for two Sylow p-subgroups.
    ///
    /// ```
    /// # use ncgroup::Group;
    /// let [a5, from, to] = ["A5", "(1,2,3)", "(3,4,5)"].map(|text| text.parse::<Group>().unwrap());
    /// let x = a5.sylow_conjugate(3, &from, &to)?.value;
    /// assert!(x.is_even() && to.contains(&from.generators()[0].conjugate(&x))?.value);
    /// # Ok::<(), ncgroup::Error>(())
    /// ```
    pub fn sylow_conjugate(&self, p: u64, subgroup: &Group, other: &Group) -> Result<Answer<Perm>> {
        check_prime(p)?;
        self.answer(|run| {
            self.inner.tower(run)?;
            let inside = |group, which| self.inside(group, which, run).map(|group| (which, group));
            let (subgroup, other) = nc::join(|| inside(subgroup, "subgroup"), || inside(other, "other"));
            let pair = [subgroup?, other?];
            let pair = pair.each_ref().map(|(which, group)| Argument { which, generators: group.generators() });
            sylow::conjugate(&self.inner, p, pair, run)
        })
    }

    /// The normalizer of the Sylow p-subgroup `subgroup`, on a few generators.
    pub fn sylow_normalizer(&self, p: u64, subgroup: &Group) -> Result<Answer<Group>> {
        check_prime(p)?;
        self.answer_group(|run| {
            let subgroup = self.inside(subgroup, "subgroup", run)?;
            sylow::normalizer(&self.inner, p, Argument { which: "subgroup", generators: subgroup.generators() }, run)
        })
    }

    /// The number of Sylow p-subgroups. It costs less than the normalizer, whose generators it does not need.
    ///
    /// ```
    /// assert_eq!("M11".parse::<ncgroup::Group>()?.sylow_count(11)?.value, 144u32.into());
    /// # Ok::<(), ncgroup::Error>(())
    /// ```
    pub fn sylow_count(&self, p: u64) -> Result<Answer<BigUint>> {
        check_prime(p)?;
        self.answer(|run| sylow::count(&self.inner, p, run))
    }
}

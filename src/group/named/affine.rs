//! Affine groups.

use super::checked_degree;
use super::classic::cycle_on;
use crate::arithmetic::{factorise, is_prime, power_mod};
use crate::{Error, Group, Perm, Result};

impl Group {
    /// The affine general linear group AGL(`dimension`, `q`), for dimension 1 and prime `q`.
    ///
    /// It consists of the maps x → ax + b of the integers modulo `q`, with a ≠ 0.
    pub fn agl(dimension: usize, q: u64) -> Result<Group> {
        let degree = checked_degree(q)?;
        if dimension != 1 || !is_prime(q) {
            return Err(Error::Invalid(format!(
                "AGL({dimension},{q}) is not available: only AGL(1,p) for a prime p is"
            )));
        }
        let root = primitive_root(q);
        let scaling = (root > 1).then(|| Perm::from_fn(degree, |x| (u64::from(x) * root % q) as u32));
        Group::new(degree, [cycle_on(degree, 0..degree)].into_iter().chain(scaling).collect())
    }
}

/// The least generator of the multiplicative group modulo the prime `p`.
fn primitive_root(p: u64) -> u64 {
    let factors = factorise(p - 1);
    let generates = |&a: &u64| factors.iter().all(|(prime, _)| power_mod(a, (p - 1) / prime, p) != 1);
    (1..p).find(generates).expect("the multiplicative group of a field is cyclic")
}

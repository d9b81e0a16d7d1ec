//! The intersection of a nilpotent group with any other, by Luks's divide and conquer on cosets.
//!
//! The points are taken in the order of a p-group's trees. The elements of a coset of its subgroup that agree with
//! the other group on all points so far are again a coset, as long as the subgroup keeps those points as a set.

use super::chief::strong_generating_sequence;
use super::parts::Nilpotent;
use super::recognition::standard_orbits;
use crate::action::NONE;
use crate::arithmetic::inverse_mod;
use crate::chain::{Chain, Plan};
use crate::normal::coprime_product;
use crate::run::Run;
use crate::tower::Generated;
use crate::{Error, Perm, Result};
use num_bigint::BigUint;
use std::ops::Range;

/// The other group needs a stabilizer chain on all points, and the work can grow with the fourth power of their number.
const MOST_POINTS: usize = 512;

/// An element of the p-group, and one of the other group that agrees with it on the points so far.
#[derive(Clone)]
struct Pair {
    own: Perm,
    other: Perm,
}

impl Pair {
    fn times(&self, next: &Pair) -> Pair {
        Pair { own: &self.own * &next.own, other: &self.other * &next.other }
    }

    fn pow(&self, exponent: i64) -> Pair {
        match exponent {
            1 => self.clone(),
            -1 => Pair { own: self.own.inverse(), other: self.other.inverse() },
            _ => Pair { own: self.own.pow(exponent), other: self.other.pow(exponent) },
        }
    }
}

/// The coset Qx. Each tail of the `sequence` generates a subgroup of Q that has index p in the one before.
#[derive(Clone)]
struct Coset {
    sequence: Vec<Pair>,
    x: Pair,
}

struct Search {
    p: usize,
    base: Vec<u32>,
    /// Each point's index in the base.
    place: Vec<usize>,
    /// For each point of the base, the stabilizer in the other group of those before it.
    stabilizers: Vec<Chain>,
}

/// The intersection of `g`, which is all of `nilpotent`, with `h`.
///
/// Work, on n points: at most n^2 steps of O(n) products. Only the primes go in parallel.
pub(super) fn intersection(nilpotent: &Nilpotent, g: &Generated, h: &Generated, run: &Run) -> Result<Generated> {
    let degree = g.degree();
    let moved = |x: &u32| g.generators().iter().chain(h.generators()).any(|s| s.image(*x) != *x);
    let points: Vec<u32> = (0..degree as u32).filter(moved).collect();
    if points.len() > MOST_POINTS {
        let what =
            "the number of points moved by two groups whose join is not nilpotent, with neither subnormal in it,";
        return Err(Error::Limit { what, size: points.len().into(), limit: MOST_POINTS as u64 });
    }
    let (sequence, order) = (strong_generating_sequence(g, run)?, h.order(run)?);
    let parts = nilpotent.each_prime(|p| {
        let (generators, rng) = (nilpotent.components(g.generators(), p), &mut run.rng("halving"));
        let orbits = standard_orbits(degree, &generators, p, rng).expect("a Sylow subgroup is a p-group");
        let fixed = points.iter().filter(|&&x| generators.iter().all(|s| s.image(x) == x));
        let trees: Vec<Vec<u32>> = fixed.map(|&x| vec![x]).chain(orbits).collect();
        let base = trees.concat();
        let chain = Chain::new(degree, h.generators(), Plan { prefix: &base, ..Plan::bounded(order) }, rng);
        if chain.order() != order {
            return Err(Error::Internal("a stabilizer chain falls short of a known order"));
        }
        let mut place = vec![0; degree];
        base.iter().enumerate().for_each(|(i, &x)| place[x as usize] = i);
        let stabilizers = (0..base.len()).map(|level| chain.stabilizer(level)).collect();
        let search = Search { p: p as usize, base, place, stabilizers };

        let pair = |own: &Perm| Pair { own: own.clone(), other: Perm::identity(degree) };
        let sequence = sequence.iter().filter(|(_, prime)| *prime == p).map(|(own, _)| pair(own)).collect();
        let (mut coset, mut start) = (Coset { sequence, x: pair(&Perm::identity(degree)) }, 0);
        for tree in trees {
            coset = search.node(coset, start..start + tree.len()).expect("the identity is in both groups");
            start += tree.len();
        }
        let order = BigUint::from(p).pow(coset.sequence.len() as u32);
        Generated::of_order(degree, coset.sequence.into_iter().map(|pair| pair.own).collect(), order, run).reduced(run)
    })?;
    coprime_product(degree, &parts, run)
}

impl Search {
    /// The part of a coset that also agrees with the other group on the points under a node, which Q fixes.
    fn node(&self, mut coset: Coset, leaves: Range<usize>) -> Option<Coset> {
        if leaves.len() == 1 {
            return self.leaf(coset, leaves.start);
        }
        let (p, size) = (self.p as u64, leaves.len() / self.p);
        let children = |coset| leaves.clone().step_by(size).try_fold(coset, |coset, i| self.node(coset, i..i + size));
        let turn = |q: &Pair| (self.place[q.own.image(self.base[leaves.start]) as usize] - leaves.start) / size;
        let Some(last) = coset.sequence.iter().rposition(|q| turn(q) != 0) else { return children(coset) };
        let pivot = coset.sequence.remove(last);
        let factor = p - inverse_mod(turn(&pivot) as u64, p);
        for q in coset.sequence.iter_mut().filter(|q| turn(q) != 0) {
            *q = q.times(&pivot.pow((turn(q) as u64 * factor % p) as i64));
        }
        let mut parts = (0..p).map(|_| {
            let part = children(coset.clone());
            coset.x = pivot.times(&coset.x);
            part
        });
        // The parts that are not empty number 0, 1 or p.
        let Some(mut first) = parts.next()? else { return parts.flatten().next() };
        if let Some(second) = parts.next().flatten() {
            first.sequence.insert(0, second.x.times(&first.x.pow(-1)));
        }
        Some(first)
    }

    /// The same for one point. Through the other group, Q permutes the orbits of the stabilizer of the earlier
    /// points. What is left of Q keeps this point's orbit, and x has to be matched by a move of that orbit.
    fn leaf(&self, Coset { sequence, x }: Coset, level: usize) -> Option<Coset> {
        let (point, stabilizer) = (self.base[level], &self.stabilizers[level]);
        let wanted = |q: &Pair| q.other.inverse().image(q.own.image(point));
        let agree = |q: Pair| {
            if q.own.image(point) == q.other.image(point) {
                return q;
            }
            let step = stabilizer.element(&[wanted(&q)]).expect("the pair keeps the orbit");
            Pair { other: &step * &q.other, own: q.own }
        };
        let orbit = stabilizer.orbit(0);
        // The index in `movers` of the pair that takes the orbit to that of each point; 0 stands for the identity.
        let (mut reached, mut movers) = (vec![NONE; self.place.len()], Vec::<Pair>::new());
        nc::meter::charge(reached.len() + sequence.len());
        orbit.iter().for_each(|&y| reached[y as usize] = 0);
        let mut kept = Vec::new();
        for q in sequence.into_iter().rev() {
            match reached[q.other.image(point) as usize] {
                0 => kept.push(agree(q)),
                NONE => {
                    let known = movers.len() + 1;
                    for i in 0..known * (self.p - 1) {
                        let mover = if i == 0 { q.clone() } else { movers[i - 1].times(&q) };
                        orbit.iter().for_each(|&y| reached[mover.other.image(y) as usize] = (known + i) as u32);
                        movers.push(mover);
                    }
                }
                i => kept.push(agree(q.times(&movers[i as usize - 1].pow(-1)))),
            }
        }
        kept.reverse();
        let x = match reached[wanted(&x) as usize] {
            0 => x,
            NONE => return None,
            i => movers[i as usize - 1].times(&x),
        };
        Some(Coset { sequence: kept, x: agree(x) })
    }
}

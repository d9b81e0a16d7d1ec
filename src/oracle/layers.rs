//! The maps of a solvable group's elementary abelian structure, and the test for solvability
//! (Rákóczi, chapters VIII to X).

use super::action::{Action, Wreath};
use super::gauss::Vector;
use super::group::Group;
use super::primes::prime_divisors;
use crate::Perm;
use num_bigint::BigUint;
use std::rc::Rc;

/// A homomorphism to a vector space over GF(`prime`). In a list of layers, each is defined on the kernel of those
/// before it, that kernel is normal in the whole group, and the last kernel is trivial.
#[derive(Clone)]
pub(super) struct Layer {
    pub prime: u64,
    map: Rc<dyn Fn(&Perm) -> Vector>,
}

impl Layer {
    pub fn vector(&self, g: &Perm) -> Vector {
        (self.map)(g)
    }
}

/// The layers of `group`, top first; `None` if it is not solvable (Lemma 10.1).
pub(super) fn layers(group: &Group) -> Option<Vec<Layer>> {
    if group.is_trivial() {
        Some(Vec::new())
    } else if !group.is_transitive() {
        let by_orbit: Option<Vec<_>> = Action::on_each_orbit(group).map(|action| through(action, group)).collect();
        Some(by_orbit?.concat())
    } else if let Some(wreath) = Wreath::new(group) {
        imprimitive_layers(group, wreath)
    } else {
        primitive_layers(group)
    }
}

pub(super) fn is_solvable(group: &Group) -> bool {
    layers(group).is_some()
}

/// The layers of the image of `group`, as maps on `group`.
fn through(action: Action, group: &Group) -> Option<Vec<Layer>> {
    let pull_back = |layer: Layer| {
        let action = action.clone();
        Layer { prime: layer.prime, map: Rc::new(move |g| layer.vector(&action.apply(g))) }
    };
    Some(layers(&action.image(group))?.into_iter().map(pull_back).collect())
}

/// The layers of the action on the blocks, then each layer of a block's group in all blocks at once (Lemma 8.2).
fn imprimitive_layers(group: &Group, wreath: Wreath) -> Option<Vec<Layer>> {
    let mut result = through(wreath.top.clone(), group)?;
    let wreath = Rc::new(wreath);
    for layer in layers(&wreath.bottom(group))? {
        let (wreath, prime) = (wreath.clone(), layer.prime);
        let map = Rc::new(move |g: &Perm| wreath.components(g).flat_map(|h| layer.vector(&h)).collect());
        result.push(Layer { prime, map });
    }
    Some(result)
}

/// The layers of the linear group, then the translations (Lemma 8.3).
fn primitive_layers(group: &Group) -> Option<Vec<Layer>> {
    let [prime] = prime_divisors(&group.degree().into())[..] else { return None };
    if !is_solvable_primitive(group) {
        return None;
    }
    let start = group.generators().iter().find(|g| !g.is_identity())?;
    let translations = abelian_normal_subgroup(group, start.clone());
    let mut points: Vec<(u32, Vector)> = vec![(0, Vec::new())];
    for t in translations.generators() {
        let powers: Vec<Perm> = (0..prime as i64).map(|k| t.pow(k)).collect();
        let line =
            |(x, v): (u32, Vector)| powers.iter().zip(0..).map(move |(s, k)| (s.image(x), [&v[..], &[k]].concat()));
        points = points.into_iter().flat_map(line).collect();
    }
    points.sort_unstable();
    let mut result = through(Action::on_constituents(&translations), group)?;
    result.push(Layer { prime, map: Rc::new(move |g| points[g.image(0) as usize].1.clone()) });
    Some(result)
}

/// A nontrivial abelian normal subgroup of a solvable group, inside the normal closure of `start` (Figure 11).
///
/// Two conjugates that do not commute give a new start, further down the derived series.
fn abelian_normal_subgroup(group: &Group, start: Perm) -> Group {
    let (mut abelian, mut pending) = (group.trivial_subgroup(), vec![start]);
    while let Some(y) = pending.pop() {
        if let Some(z) = abelian.generators().iter().map(|u| u.commutator(&y)).find(|z| !z.is_identity()) {
            return abelian_normal_subgroup(group, z);
        }
        if !abelian.contains(&y) {
            pending.extend(group.generators().iter().map(|g| y.conjugate(g)));
            abelian = abelian.join([y]);
        }
    }
    abelian
}

/// A solvable primitive group of degree n has order below n to this power (Pálfy and Wolf, Lemma 10.2).
const ORDER_EXPONENT: u32 = 4;

/// Whether a primitive group is solvable (Figure 13).
fn is_solvable_primitive(group: &Group) -> bool {
    let bound = BigUint::from(group.degree()).pow(ORDER_EXPONENT);
    // Each step of the derived series at least halves the order.
    let depth = bound.bits();
    let enlarge = |normal, g: &Perm| solvable_closure(group, g.clone(), normal, depth, &bound);
    group.generators().iter().try_fold(group.trivial_subgroup(), enlarge).is_some()
}

/// The normal closure of `start` and a solvable `normal` subgroup, built up by abelian factors (Figure 14).
///
/// It is `None` if the order passes `bound`, or the derived series goes on for more than `depth` steps.
fn solvable_closure(group: &Group, start: Perm, mut normal: Group, depth: u64, bound: &BigUint) -> Option<Group> {
    let depth = depth.checked_sub(1)?;
    // The closure is generated by `normal` and by `commuting`, whose members commute modulo `normal`.
    let (mut closure, mut commuting, mut pending) = (normal.clone(), Vec::<Perm>::new(), vec![start]);
    while let Some(y) = pending.pop() {
        if closure.contains(&y) {
            continue;
        }
        for z in commuting.iter().map(|u| u.commutator(&y)) {
            if !normal.contains(&z) {
                normal = solvable_closure(group, z, normal, depth, bound)?;
            }
        }
        closure = closure.join(normal.generators().iter().chain([&y]).cloned());
        if closure.order() > *bound {
            return None;
        }
        pending.extend(group.generators().iter().map(|g| y.conjugate(g)));
        commuting.push(y);
    }
    Some(closure)
}

//! Recognising p-groups and nilpotent groups (Rákóczi, chapter VI), and numbering a p-group's points (chapter V).

use super::action::Action;
use super::blocks::finest_joining;
use super::group::Group;
use super::primes::{is_p_power, p_element, p_part, prime_divisors};
use crate::Perm;
use std::collections::{BTreeMap, BTreeSet};
use std::iter::successors;

/// The orbits of a `p`-group, each in an order that puts the group in the standard Sylow subgroup of its symmetric
/// group; `None` for any other group.
pub(super) fn standard_orbits(group: &Group, p: u64) -> Option<Vec<Vec<u32>>> {
    let in_order = |orbit: Vec<u32>| {
        let constituent = Action::on_points(group.degree(), &orbit).image(group);
        let order = is_p_power(&orbit.len().into(), p).then(|| standard_order(&constituent, p as usize))??;
        Some(order.into_iter().map(|i| orbit[i as usize]).collect())
    };
    group.orbits().into_iter().map(in_order).collect()
}

/// The same for a transitive group whose degree is a power of `p` (Figure 4).
fn standard_order(group: &Group, p: usize) -> Option<Vec<u32>> {
    if group.degree() == 1 {
        return Some(vec![0]);
    }
    let first = maximal_blocks(group, p)?.swap_remove(0);
    let turn = group.generators().iter().find(|g| !first.contains(&g.image(first[0])))?;
    let next = |block: &Vec<u32>| Some(block.iter().map(|&x| turn.image(x)).collect());
    let blocks: Vec<Vec<u32>> = successors(Some(first.clone()), next).take(p).collect();
    let places: BTreeMap<u32, (usize, u32)> =
        (0..p).flat_map(|j| blocks[j].iter().zip(0..).map(move |(&x, i)| (x, (j, i)))).collect();
    if places.len() < group.degree() {
        return None;
    }
    let mut schreier = BTreeSet::new();
    for g in group.generators() {
        let target = |j: usize| places[&g.image(blocks[j][0])].0;
        if (0..p).any(|j| target(j) != (target(0) + j) % p) {
            return None;
        }
        schreier.extend(blocks.iter().map(|block| block.iter().map(|&x| places[&g.image(x)].1).collect::<Vec<_>>()));
    }
    let inner = standard_order(&Group::generated(first.len(), schreier.into_iter().map(Perm::trusted)), p)?;
    Some(blocks.iter().flat_map(|block| inner.iter().map(|&i| block[i as usize])).collect())
}

/// A system of `p` blocks, which is found if the group is a p-group (Figure 5).
fn maximal_blocks(group: &Group, p: usize) -> Option<Vec<Vec<u32>>> {
    let (degree, generators) = (group.degree(), group.generators());
    if degree == p {
        return Some((0..p as u32).map(|x| vec![x]).collect());
    }
    let g = generators.iter().find(|g| !g.is_identity())?;
    let blocks = match generators.iter().flat_map(|h| g.commutator(h).cycles()).next() {
        Some(cycle) => {
            let mut blocks = BTreeMap::<u32, Vec<u32>>::new();
            for (label, x) in finest_joining(degree, generators, cycle[0], cycle[1]).into_iter().zip(0..) {
                blocks.entry(label).or_default().push(x);
            }
            blocks.into_values().collect()
        }
        None => {
            Group::generated(degree, [if g.order() == degree.into() { g.pow(p as i64) } else { g.clone() }]).orbits()
        }
    };
    if blocks.len() == 1 {
        return None;
    }
    let upper = maximal_blocks(&Action::on_blocks(degree, &blocks).image(group), p)?;
    Some(upper.iter().map(|union| union.iter().flat_map(|&i| blocks[i as usize].clone()).collect()).collect())
}

pub(super) fn is_p_group(group: &Group) -> bool {
    let prime = group.orbits().iter().find_map(|orbit| prime_divisors(&orbit.len().into()).first().copied());
    prime.is_none_or(|p| standard_orbits(group, p).is_some())
}

pub(super) fn is_nilpotent(group: &Group) -> bool {
    Action::on_each_orbit(group).all(|action| is_transitive_nilpotent(&action.image(group)))
}

/// Figure 6, with its two quotients the right way round.
fn is_transitive_nilpotent(group: &Group) -> bool {
    let degree = group.degree();
    let [p, _, ..] = prime_divisors(&degree.into())[..] else { return is_p_group(group) };
    let on_orbits_of = |part: &dyn Fn(&Perm) -> Perm| {
        let orbits = Group::generated(degree, group.generators().iter().map(part)).orbits();
        let is_kept = |orbit: &Vec<u32>, g: &Perm| {
            let target = orbits.iter().find(|other| other.contains(&g.image(orbit[0])));
            target.is_some_and(|target| orbit.iter().all(|&x| target.binary_search(&g.image(x)).is_ok()))
        };
        let are_blocks = orbits.iter().all(|orbit| group.generators().iter().all(|g| is_kept(orbit, g)));
        are_blocks.then(|| Action::on_blocks(degree, &orbits).image(group))
    };
    let Some(rest) = on_orbits_of(&|g| p_element(g, p)) else { return false };
    let Some(sylow) = on_orbits_of(&|g| g.pow_big(&p_part(&g.order(), p))) else { return false };
    p_part(&degree.into(), p) == sylow.degree().into()
        && sylow.degree() * rest.degree() == degree
        && is_p_group(&sylow)
        && is_transitive_nilpotent(&rest)
}

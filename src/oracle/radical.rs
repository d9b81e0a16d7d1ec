//! The solvable radical, the p-cores and the Fitting subgroup (Luks, SNS, RADICAL and CORE-p).

use super::action::Action;
use super::group::Group;
use super::homomorphism::{Homomorphism, kernel};
use super::layers::is_solvable;
use super::normalized::centralizer;
use super::primes::{is_p_power, p_element, p_part, prime_divisors};
use super::series::{derived, descending, normal_closure};
use super::simple::proper_normal_subgroup;

/// A nontrivial solvable normal subgroup, if there is one.
///
/// It either meets a given normal subgroup or centralizes it.
fn solvable_normal_subgroup(group: &Group) -> Option<Group> {
    if is_solvable(group) {
        return (!group.is_trivial()).then(|| group.clone());
    }
    let normal = proper_normal_subgroup(group)?;
    let found = solvable_normal_subgroup(&normal).or_else(|| solvable_normal_subgroup(&centralizer(group, &normal)))?;
    Some(normal_closure(group, found.generators().to_vec()))
}

/// An image of `group` of the same degree whose kernel is a nontrivial abelian q-group, for some prime q; `None` if
/// the radical is trivial. The generators keep their order.
fn modulo_abelian(group: &Group) -> Option<Group> {
    let abelian = descending(&solvable_normal_subgroup(group)?, derived).filter(|term| !term.is_trivial()).last()?;
    let q = prime_divisors(&abelian.order())[0];
    let sylow = group.subgroup(abelian.generators().iter().map(|g| p_element(g, q)));
    Some(Action::on_constituents(&sylow).image(group))
}

/// The quotient by the radical, on the same points. The generators keep their order.
pub(super) fn modulo_radical(group: &Group) -> Group {
    modulo_abelian(group).map_or_else(|| group.clone(), |image| modulo_radical(&image))
}

pub(super) fn radical(group: &Group) -> Group {
    if is_solvable(group) { group.clone() } else { kernel(group, &modulo_radical(group)) }
}

/// The largest normal p-subgroup of a solvable group (version 3').
pub(super) fn p_core(group: &Group, p: u64) -> Group {
    if is_p_power(&group.order(), p) {
        return group.clone();
    }
    if p_part(&group.order(), p) == 1u8.into() {
        return group.trivial_subgroup();
    }
    let image = modulo_abelian(group).expect("the group is solvable and not trivial");
    let map = Homomorphism::new(group, &image);
    let (kernel, preimage) = (map.kernel(), map.preimage(&p_core(&image, p)));
    if is_p_power(&kernel.order(), p) {
        return preimage;
    }
    // This centralizer is the direct product of the kernel and the p-core.
    group.subgroup(centralizer(&preimage, &kernel).generators().iter().map(|g| p_element(g, p)))
}

/// The nontrivial p-cores of any group, with their primes. Their product is the Fitting subgroup.
pub(super) fn p_cores(group: &Group) -> Vec<(u64, Group)> {
    let radical = radical(group);
    let cores = prime_divisors(&radical.order()).into_iter().map(|p| (p, p_core(&radical, p)));
    cores.filter(|(_, core)| !core.is_trivial()).collect()
}

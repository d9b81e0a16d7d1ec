//! A proper normal subgroup, or a proof that there is none (Luks, PNS).

use super::action::{Action, image_on, image_on_cosets};
use super::group::Group;
use super::homomorphism::{Homomorphism, kernel};
use super::{orbits, series};
use crate::Perm;
use num_bigint::BigUint;

/// A proper nontrivial normal subgroup of a nontrivial group; `None` if it is simple.
pub(super) fn proper_normal_subgroup(group: &Group) -> Option<Group> {
    let image = Action::primitive(group).image(group);
    if image.order() < group.order() {
        return Some(kernel(group, &image));
    }
    let normal = normal_in_primitive(&image)?;
    Some(Homomorphism::new(group, &image).preimage(&normal))
}

/// By the O'Nan-Scott theorem and Schreier's conjecture, a perfect primitive group that is not simple either has a
/// proper power for its degree, or is the square of a simple group T acting on |T| points. It then has a regular
/// normal subgroup or a product action: the other types start at degree 60^4, far over [`Group::MAX_DEGREE`].
fn normal_in_primitive(group: &Group) -> Option<Group> {
    let (degree, order) = (BigUint::from(group.degree()), group.order());
    if order == degree {
        return None;
    }
    let derived = series::derived(group);
    if derived.order() < order {
        return Some(derived);
    }
    let is_power = (2..degree.bits() as u32).any(|k| degree.nth_root(k).pow(k) == degree);
    if !is_power && order != degree.pow(2) {
        return None;
    }
    let mut actions = actions_on_cycles(group).chain(actions_on_cosets(group)).map(|a| Action::primitive(&a).image(&a));
    let image = actions.find(|image| image.degree() < group.degree() || image.order() < order)?;
    if image.order() < order {
        return Some(kernel(group, &image));
    }
    Some(Homomorphism::new(group, &image).preimage(&normal_in_primitive(&image)?))
}

/// The least point of each orbit.
fn orbit_leaders(group: &Group) -> Vec<u32> {
    group.orbits().iter().map(|orbit| orbit[0]).collect()
}

/// Actions of which one is unfaithful, or smaller once made primitive, if there is a regular normal subgroup (step 5).
///
/// Let h in that subgroup take 0 to 1 and 1 to c. Any element that does the same commutes with h, and so shares
/// its cycle through 0. On the images of that cycle the subgroup is not regular.
fn actions_on_cycles(group: &Group) -> impl Iterator<Item = Group> {
    let act = |cycle: &Vec<u32>, g: &Perm| {
        let mut image: Vec<u32> = cycle.iter().map(|&x| g.image(x)).collect();
        let least = (0..image.len()).min_by_key(|&i| image[i]).unwrap_or(0);
        image.rotate_left(least);
        image
    };
    orbit_leaders(&group.fixing(&[0, 1])).into_iter().filter_map(move |c| {
        let cycle = orbits::orbit(&[group.transporter(&[0, 1], &[1, c])?], 0);
        let cycles = orbits::bounded_orbit(group.generators(), cycle, group.degree().pow(2), act)?;
        Some(image_on(group, &cycles, act))
    })
}

/// Actions of which one is unfaithful, or smaller once made primitive, if the group has a product action (step 6).
///
/// They are on the cosets of the proper subgroups that two stabilizers of two points generate, up to conjugacy.
fn actions_on_cosets(group: &Group) -> impl Iterator<Item = Group> {
    let pairs_up_to = |symmetry: &Group| -> Vec<[u32; 2]> {
        let starting =
            |a| orbit_leaders(&symmetry.fixing(&[a])).into_iter().filter(move |&b| b != a).map(move |b| [a, b]);
        orbit_leaders(symmetry).into_iter().flat_map(starting).collect()
    };
    let joins = pairs_up_to(group).into_iter().flat_map(move |pair| {
        let first = group.fixing(&pair);
        pairs_up_to(&first).into_iter().map(move |pair| first.join(group.fixing(&pair).generators().to_vec()))
    });
    joins.filter(|join| !join.includes(group)).map(|join| image_on_cosets(group, &join))
}

#[cfg(test)]
mod tests {
    use super::*;

    /// The first perfect group with a product action has degree 5^5, so the step is tried on A5 wr C2.
    #[test]
    fn a_product_action_has_an_unfaithful_action_on_cosets() {
        let on_rows = |g: [u32; 5]| Perm::from_fn(25, |x| g[x as usize / 5] * 5 + x % 5);
        let transpose = Perm::from_fn(25, |x| x % 5 * 5 + x / 5);
        let group = Group::generated(25, [on_rows([1, 2, 3, 4, 0]), on_rows([1, 2, 0, 3, 4]), transpose]);
        assert!(group.is_primitive());
        assert!(actions_on_cosets(&group).any(|a| Action::primitive(&a).image(&a).order() < group.order()));
    }
}

//! Sylow subgroups of any group, in the manner of Cannon, Cox and Holt.
//!
//! Each problem passes to a smaller group that still holds a Sylow subgroup: the preimage of one in an action on an
//! orbit or on blocks, a point stabilizer, or the centralizer of an element that a Sylow subgroup centralizes.
//! Once the group is solvable, [`hall`] takes over.

use super::action::Action;
use super::group::Group;
use super::homomorphism::{Homomorphism, kernel};
use super::normalized::elementary_center;
use super::orbits::orbit_of;
use super::primes::{is_p_power, p_element, p_part};
use super::structure::Structure;
use super::{hall, search};
use crate::Perm;
use num_bigint::BigUint;
use num_traits::One;
use rustc_hash::FxHashSet;

/// A Sylow p-subgroup.
pub(super) fn sylow(group: &Group, p: u64) -> Group {
    if let Some(structure) = Structure::new(group) {
        return hall::hall(structure, &[p]);
    }
    if p_part(&group.order(), p).is_one() {
        return group.trivial_subgroup();
    }
    let mut images = smaller_actions(group).into_iter().map(|action| action.image(group));
    if let Some(image) = images.find(|image| !is_p_power(&image.order(), p)) {
        return sylow(&Homomorphism::new(group, &image).preimage(&sylow(&image, p)), p);
    }
    // With all its constituents p-groups it would be solvable, so from here on the group is transitive.
    if !divides_degree(p, group) {
        sylow(&group.fixing(&[0]), p)
    } else if !group.is_primitive() {
        sylow_over_kernel(group, p)
    } else if is_giant(group) {
        sylow(&centralizer(group, &semiregular_centralizing(&group.trivial_subgroup(), p)), p)
    } else {
        sylow_by_centralizers(group, p)
    }
}

/// For a group that acts on maximal blocks with order p. By the Frattini argument, some element outside the kernel
/// normalizes a Sylow subgroup of the kernel.
fn sylow_over_kernel(group: &Group, p: u64) -> Group {
    let kernel = kernel(group, &Action::primitive(group).image(group));
    let lower = sylow(&kernel, p);
    let g = group.generators().iter().find(|g| !kernel.contains(g)).expect("the kernel is proper");
    let normalizing = g * &conjugate_into(&kernel, p, &lower.conjugated_by(g), &lower);
    lower.join([p_element(&normalizing, p)])
}

/// For a primitive group whose degree p divides; at least one element in `degree` then has order divisible by p.
///
/// If a Sylow subgroup of a centralizer is too small, the centre of a larger one lies in its centre.
fn sylow_by_centralizers(group: &Group, p: u64) -> Group {
    let mut p_elements = group.chain().elements().map(|g| p_element(&g, p));
    let start = p_elements.find(|z| !z.is_identity()).expect("Cauchy's theorem");
    let mut found = sylow(&centralizer(group, &start), p);
    while found.order() < p_part(&group.order(), p) {
        let center = elementary_center(&found, p);
        let mut centralizers = center.chain().elements().filter(|z| !z.is_identity()).map(|z| centralizer(group, &z));
        let better = centralizers.find(|c| p_part(&c.order(), p) > found.order());
        found = sylow(&better.expect("a p-group has a centre"), p);
    }
    found
}

/// An element that conjugates the p-subgroup `subgroup` into the Sylow p-subgroup `target`.
pub(super) fn conjugate_into(group: &Group, p: u64, subgroup: &Group, target: &Group) -> Perm {
    if target.includes(subgroup) {
        return group.identity();
    }
    if let Some(structure) = Structure::new(group) {
        return hall::conjugate_into(&structure, p, subgroup, target);
    }
    let (x, smaller) = conjugate_nearer(group, p, subgroup, target);
    &x * &conjugate_into(&smaller, p, &subgroup.conjugated_by(&x), target)
}

/// An element x, and a proper subgroup that contains both `subgroup^x` and `target`.
fn conjugate_nearer(group: &Group, p: u64, subgroup: &Group, target: &Group) -> (Perm, Group) {
    let through = |action: Action| {
        let (image, image_target) = (action.image(group), action.image(target));
        (!image_target.includes(&image)).then(|| {
            let map = Homomorphism::new(group, &image);
            let x = conjugate_into(&image, p, &action.image(subgroup), &image_target);
            (map.lift(&x), map.preimage(&image_target))
        })
    };
    if let Some(nearer) = smaller_actions(group).into_iter().find_map(through) {
        return nearer;
    }
    if !divides_degree(p, group) {
        let (from, to) = (fixed_points(subgroup)[0], fixed_points(target)[0]);
        return (group.transporter(&[from], &[to]).expect("the group is transitive"), group.fixing(&[to]));
    }
    if is_giant(group) && group.degree() as u64 > p {
        let (y, z) = (semiregular_centralizing(subgroup, p), semiregular_centralizing(target, p));
        let x = search::conjugating_element(group, &y, &z).expect("both have the same two or more cycles");
        return (x, centralizer(group, &z));
    }
    let z = central_element(target, p);
    if let Some(action) = on_cycles_if_central(group, &z) {
        return through(action).expect("the kernel is a p-group, and the group is not");
    }
    // This p-group contains the centre of every Sylow subgroup that contains it, and so a conjugate of z.
    let saturated = subgroup.join(sylow(&search::centralizer(group, subgroup), p).generators().to_vec());
    let center = elementary_center(&saturated, p);
    let x = center.chain().elements().find_map(|y| search::conjugating_element(group, &y, &z));
    (x.expect("Sylow's theorem"), centralizer(group, &z))
}

/// The normalizer of the Sylow p-subgroup `sylow`.
pub(super) fn normalizer(group: &Group, p: u64, sylow: &Group) -> Group {
    if group.normalizes(sylow) {
        return group.clone();
    }
    if let Some(structure) = Structure::new(group) {
        return hall::normalizer(&structure, p, sylow);
    }
    let through = |action: Action| {
        let (image, image_sylow) = (action.image(group), action.image(sylow));
        (!image.normalizes(&image_sylow)).then(|| {
            let smaller = Homomorphism::new(group, &image).preimage(&normalizer(&image, p, &image_sylow));
            normalizer(&smaller, p, sylow)
        })
    };
    if let Some(normalizer) = smaller_actions(group).into_iter().find_map(through) {
        return normalizer;
    }
    // Were it intransitive, the Sylow subgroup would be normal in each constituent, and so in the group.
    if let Some(&point) = fixed_points(sylow).first() {
        let transporter = |&to: &u32| group.transporter(&[point], &[to]);
        return from_stabilizer(
            &group.fixing(&[point]),
            p,
            sylow,
            point,
            fixed_points(sylow),
            |&x, g| g.image(x),
            transporter,
        );
    }
    let z = central_element(sylow, p);
    if let Some(action) = on_cycles_if_central(group, &z) {
        return through(action).expect("the kernel lies in the Sylow subgroup, which is not normal");
    }
    let (center, transporter) = (elementary_center(sylow, p), |to: &Perm| search::conjugating_element(group, &z, to));
    from_stabilizer(
        &centralizer(group, &z),
        p,
        sylow,
        z.clone(),
        center.chain().elements(),
        Perm::conjugate,
        transporter,
    )
}

/// The normalizer of `sylow`, from the `stabilizer` of an `object` that `sylow` fixes.
///
/// The normalizer can take `object` only to one of `fixed`. By Burnside's argument it does so whenever the group
/// does, which `transporter` decides.
fn from_stabilizer<T: Clone + Eq + std::hash::Hash>(
    stabilizer: &Group,
    p: u64,
    sylow: &Group,
    object: T,
    fixed: impl IntoIterator<Item = T>,
    act: impl Fn(&T, &Perm) -> T,
    transporter: impl Fn(&T) -> Option<Perm>,
) -> Group {
    let mut found = normalizer(stabilizer, p, sylow);
    let mut settled = FxHashSet::from_iter([object]);
    for image in fixed {
        if !settled.contains(&image) {
            if let Some(x) = transporter(&image) {
                found = found.join([conjugate_into(stabilizer, p, sylow, &sylow.conjugated_by(&x.inverse())) * x]);
            }
            settled.extend(orbit_of(found.generators(), image, &act));
        }
    }
    found
}

/// The actions on the orbits of an intransitive group, or that on maximal blocks of an imprimitive one.
fn smaller_actions(group: &Group) -> Vec<Action> {
    if !group.is_transitive() {
        Action::on_each_orbit(group).collect()
    } else if !group.is_primitive() {
        vec![Action::primitive(group)]
    } else {
        Vec::new()
    }
}

/// The action of a transitive group on the cycles of `z`, if `z` is central. Its kernel is then a p-group.
fn on_cycles_if_central(group: &Group, z: &Perm) -> Option<Action> {
    group.generators().iter().all(|g| z.conjugate(g) == *z).then(|| Action::on_blocks(group.degree(), &z.cycles()))
}

/// A product of p-cycles that moves every point and commutes with a p-group, on a number of points that p divides.
fn semiregular_centralizing(group: &Group, p: u64) -> Perm {
    let mut cycles: Vec<Vec<u32>> = fixed_points(group).chunks(p as usize).map(<[u32]>::to_vec).collect();
    for orbit in group.orbits().iter().filter(|orbit| orbit.len() > 1) {
        let z = central_element(&Action::on_points(group.degree(), orbit).image(group), p);
        cycles.extend(z.cycles().iter().map(|cycle| cycle.iter().map(|&i| orbit[i as usize]).collect::<Vec<_>>()));
    }
    Perm::from_cycles(group.degree(), &cycles).expect("the cycles are disjoint")
}

/// An element of order p in the centre of a nontrivial p-group.
pub(super) fn central_element(group: &Group, p: u64) -> Perm {
    elementary_center(group, p).generators()[0].clone()
}

fn centralizer(group: &Group, z: &Perm) -> Group {
    search::centralizer(group, &Group::generated(group.degree(), [z.clone()]))
}

fn fixed_points(group: &Group) -> Vec<u32> {
    group.orbits().iter().filter(|orbit| orbit.len() == 1).map(|orbit| orbit[0]).collect()
}

/// If not, every p-subgroup fixes a point.
fn divides_degree(p: u64, group: &Group) -> bool {
    (group.degree() as u64).is_multiple_of(p)
}

/// Whether the group is alternating or symmetric on its points.
fn is_giant(group: &Group) -> bool {
    group.order() >= (3..=group.degree()).product::<BigUint>()
}

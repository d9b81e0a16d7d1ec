use crate::{Error, Group, oracle};

/// The degree, and the order that Schreier-Sims finds.
fn shape(group: &Group) -> (usize, u64) {
    let order = oracle::Group::new(group.degree(), group.generators().to_vec()).unwrap().order();
    (group.degree(), order.try_into().unwrap())
}

fn named(text: &str) -> (usize, u64) {
    shape(&text.parse().unwrap())
}

#[test]
fn families_have_their_orders_from_the_smallest_member_on() {
    for n in 0..=9 {
        let factorial: u64 = (1..=n as u64).product();
        assert_eq!(shape(&Group::symmetric(n).unwrap()), (n, factorial));
        assert_eq!(shape(&Group::alternating(n).unwrap()), (n, factorial.div_ceil(2)));
        assert_eq!(shape(&Group::cyclic(n + 1).unwrap()), (n + 1, n as u64 + 1));
        assert_eq!(shape(&Group::dihedral(2 * n + 6).unwrap()), (n + 3, 2 * n as u64 + 6));
    }
    assert_eq!((named("D2"), named("D4")), ((2, 2), (4, 4)));
    for p in [2, 3, 5, 7, 23, 41] {
        assert_eq!(shape(&Group::agl(1, p).unwrap()), (p as usize, p * (p - 1)));
    }
}

#[test]
fn wreath_products_put_the_first_factor_innermost() {
    assert_eq!(named("wreath(C2,C3)"), (6, 8 * 3));
    assert_eq!(named("wreath(C3,C2)"), (6, 9 * 2));
    assert_eq!(named("wreath(S3,C2,C3)"), (18, 72u64.pow(3) * 3));
    let generators = |text: &str| text.parse::<Group>().unwrap().generators().to_vec();
    assert_eq!(generators("wreath(S3,C2,C3)"), generators("wreath(wreath(S3,C2),C3)"));
    assert_eq!(generators("wreath(S3,C2,C3)"), generators("wreath(S3,wreath(C2,C3))"));
}

#[test]
fn every_orbit_of_an_intransitive_top_group_gets_its_copies() {
    assert_eq!(named("wreath(C3,(2,4))"), (12, 81 * 2));
    assert_eq!(named("wreath(C2,A2,D4)"), (16, 256 * 4));
    assert_eq!(named("wreath(D4,C2)"), (8, 16 * 2));
}

#[test]
fn products_take_trivial_and_empty_factors() {
    assert_eq!(named("direct(S3,S0,C1,A4)"), (8, 72));
    assert_eq!(named("wreath(S1,S3,S1)"), (3, 6));
    assert_eq!((named("wreath(S0,S3)"), named("wreath(S3,S0)")), ((0, 1), (0, 1)));
    assert_eq!(shape(&Group::direct_product(&[]).unwrap()), (0, 1));
}

#[test]
fn groups_too_large_to_hold_are_refused() {
    let is_limit = |group: crate::Result<Group>| matches!(group, Err(Error::Limit { .. }));
    for family in [Group::symmetric, Group::alternating, Group::cyclic, Group::dihedral] {
        assert!(is_limit(family(usize::MAX - 1)));
    }
    let swap = Group::cyclic(2).unwrap();
    assert!(is_limit(Group::wreath_product(&vec![swap.clone(); 100])));
    assert!(is_limit(Group::wreath_product(&[swap.clone(), Group::new(100_000, Vec::new()).unwrap()])));
    assert!(is_limit(Group::direct_product(&vec![swap; 100_000])));
}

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

#[test]
fn classical_and_mathieu_groups_have_their_degrees_and_orders() {
    for (name, degree, order) in [
        ("PSL(2,2)", 3, 6),
        ("PSL(2,3)", 4, 12),
        ("PSL(2,9)", 10, 360),
        ("PSL(2,16)", 17, 4080),
        ("PSL(3,4)", 21, 20160),
        ("PSL(4,3)", 40, 6_065_280),
        ("PGL(2,9)", 10, 720),
        ("PGL(3,4)", 21, 60480),
        ("PSp(2,7)", 8, 168),
        ("PSp(4,2)", 15, 720),
        ("PSp(4,4)", 85, 979_200),
        ("PSp(6,2)", 63, 1_451_520),
        ("PSU(2,4)", 5, 60),
        ("PSU(3,2)", 9, 72),
        ("PSU(3,5)", 126, 126_000),
        ("PSU(4,3)", 280, 3_265_920),
        ("PSU(5,2)", 165, 13_685_760),
        ("POmega(3,5)", 6, 60),
        ("POmega(0,5,2)", 15, 720),
        ("POmega(0,7,2)", 63, 1_451_520),
        ("POmega(0,7,3)", 364, 4_585_351_680),
        ("POmega(1,4,3)", 16, 144),
        ("POmega(-1,4,3)", 10, 360),
        ("POmega(+1,8,2)", 135, 174_182_400),
        ("POmega(-1,8,2)", 119, 197_406_720),
        ("AGL(1,9)", 9, 72),
        ("AGL(2,4)", 16, 2880),
        ("AGL(4,2)", 16, 322_560),
        ("M11", 11, 7920),
        ("M12", 12, 95040),
        ("M22", 22, 443_520),
        ("M23", 23, 10_200_960),
        ("MathieuGroup(24)", 24, 244_823_040),
        ("sets(M24,2)", 276, 244_823_040),
        ("sets(S6,4)", 15, 720),
        ("sets(S6,6)", 1, 1),
    ] {
        assert_eq!(named(name), (degree, order), "{name}");
    }
}

#[test]
fn large_sets_are_in_colexicographic_order() {
    // 123, 124, 134, 234
    assert_eq!("sets(C4,3)".parse::<Group>().unwrap().generators()[0].images(), [3, 0, 1, 2]);
}

#[test]
fn impossible_parameters_are_refused_before_anything_is_built() {
    for (name, cause) in [
        ("PSL(2,6)", "6 is not a prime power"),
        ("AGL(2,1)", "1 is not a prime power"),
        ("PSL(1,5)", "at least 2"),
        ("PSL(-2,5)", "takes 2 numbers"),
        ("PSp(5,3)", "even dimension"),
        ("POmega(8,3)", "odd dimension"),
        ("POmega(-1,7,3)", "even dimension"),
        ("POmega(2,8,3)", "1, -1 or 0"),
        ("POmega(3)", "a sign, a dimension"),
        ("PSU(40,2)", "over the limit"),
        ("PGL(99999999999,2)", "over the limit"),
        ("AGL(30,2)", "over the limit"),
        ("M13", "not 13"),
        ("sets(S5,6)", "no set of 6 points"),
        ("sets(S100,50)", "over the limit"),
        ("sets(S1000000,500000)", "over the limit"),
        ("sets(2,S5)", "a group and a number"),
    ] {
        let message = name.parse::<Group>().map(|_| ()).unwrap_err().to_string();
        assert!(message.contains(cause), "{name}: {message}");
    }
}

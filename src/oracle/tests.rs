//! Known values, and the refusals.

use super::Group;
use super::module::Module;
use crate::SimpleClass;
use crate::{Error, Perm, Result};

/// A group from generators in cycle notation, counted from 1 and separated by semicolons.
fn group(degree: usize, generators: &str) -> Group {
    let cycle = |text: &str| text.split_whitespace().map(|x| x.parse::<u32>().unwrap() - 1).collect();
    let perm = |text: &str| Perm::from_cycles(degree, &text.split(['(', ')']).map(cycle).collect::<Vec<_>>()).unwrap();
    Group::new(degree, generators.split(';').map(perm).collect()).unwrap()
}

fn from_maps(degree: u32, maps: &[&dyn Fn(u32) -> u32]) -> Group {
    let generators = maps.iter().map(|map| Perm::from_images((0..degree).map(map).collect()).unwrap());
    Group::new(degree as usize, generators.collect()).unwrap()
}

fn symmetric(n: u32) -> Group {
    from_maps(n, &[&|x| (x + 1) % n, &|x| if x < 2 { 1 - x } else { x }])
}

fn alternating(n: u32) -> Group {
    symmetric(n).derived().unwrap()
}

fn wreath(bottom: &Group, top: &Group) -> Group {
    let (m, degree) = (bottom.degree() as u32, bottom.degree() * top.degree());
    let lift = |g: &Perm| Perm::from_fn(degree, |x| g.image(x / m) * m + x % m);
    Group::new(degree, bottom.generators().iter().cloned().chain(top.generators().iter().map(lift)).collect()).unwrap()
}

fn m11() -> Group {
    group(11, "(1 2 3 4 5 6 7 8 9 10 11); (3 7 11 8)(4 10 5 6)")
}

/// AGL(3,2), which is perfect and primitive but not simple.
fn affine() -> Group {
    from_maps(8, &[&|x| x ^ 1, &|x| (x << 1 | x >> 2) & 7, &|x| x ^ (x & 1) << 1])
}

/// SL(2,5) on the nonzero vectors.
fn sl25() -> Group {
    let number = |a: u32, b: u32| a % 5 * 5 + b % 5 - 1;
    from_maps(24, &[&|x| number((x + 1) / 5, x + 1 + (x + 1) / 5), &|x| number(x + 1, 4 * ((x + 1) / 5))])
}

fn size(group: &Group) -> u128 {
    group.order().try_into().unwrap()
}

fn order(group: Result<Group>) -> u128 {
    size(&group.unwrap())
}

fn orders(groups: Result<Vec<Group>>) -> Vec<u128> {
    groups.unwrap().iter().map(size).collect()
}

fn names(group: &Group) -> Vec<String> {
    group.composition_factors().unwrap().iter().map(ToString::to_string).collect()
}

#[test]
fn order_membership_orbits_and_blocks() {
    assert_eq!([m11(), affine(), sl25(), symmetric(10)].each_ref().map(size), [7920, 1344, 120, 3_628_800]);
    let a5 = alternating(5);
    assert!(a5.contains(&Perm::from_cycles(9, &[vec![0, 1, 2]]).unwrap()));
    assert!(!a5.contains(&Perm::from_cycles(2, &[vec![0, 1]]).unwrap()));
    assert!(!a5.contains(&Perm::from_cycles(9, &[vec![5, 6, 7]]).unwrap()));
    assert_eq!(group(6, "(1 6 3); (2 5)").orbits(), [vec![0, 2, 5], vec![1, 4], vec![3]]);
    assert_eq!([m11(), sl25(), group(3, "(1 2)")].map(|g| g.is_primitive()), [true, false, false]);
}

#[test]
fn solvable_groups_have_hall_subgroups() {
    let g = wreath(&symmetric(4), &group(5, "(1 2 3 4 5); (2 3 5 4)"));
    assert_eq!(order(g.hall(&[3, 5])), 243 * 5);
    assert_eq!(order(g.hall(&[5, 2, 7])), (1 << 17) * 5);
    assert_eq!(order(g.hall(&[])), 1);
    assert_eq!([g, affine(), sl25()].map(|g| g.is_solvable().unwrap()), [true, false, false]);
}

#[test]
fn sylow_subgroups_are_found_conjugated_embedded_and_normalized() {
    let (s4_wr_s3, a5_wr_s2) = (wreath(&symmetric(4), &symmetric(3)), wreath(&alternating(5), &symmetric(2)));
    let cases = [
        (s4_wr_s3.clone(), 2, 1024, 1024),
        (s4_wr_s3, 3, 81, 324),
        (a5_wr_s2.clone(), 2, 32, 96),
        (a5_wr_s2, 5, 25, 200),
        (m11(), 2, 16, 16),
        (m11(), 3, 9, 144),
        (m11(), 11, 11, 55),
        (affine(), 2, 64, 64),
        (sl25(), 2, 8, 24),
        (symmetric(10), 5, 25, 800),
        (alternating(8), 2, 64, 64),
    ];
    for (g, p, sylow_order, normalizer_order) in cases {
        let sylow = g.sylow(p).unwrap();
        assert!(g.includes(&sylow) && size(&sylow) == sylow_order, "{g:?} {p}");
        let normalizer = g.sylow_normalizer(p, &sylow).unwrap();
        assert!(g.includes(&normalizer) && normalizer.normalizes(&sylow), "{g:?} {p}");
        assert_eq!(size(&normalizer), normalizer_order, "{g:?} {p}");
        for by in g.chain().elements().step_by(23).take(4) {
            let other = sylow.conjugated_by(&by);
            let x = g.sylow_conjugate(p, &sylow, &other).unwrap();
            assert!(g.contains(&x) && other.includes(&sylow.conjugated_by(&x)), "{g:?} {p}");
            let cyclic = g.subgroup([other.generators()[0].clone()]);
            let around = g.sylow_embed(p, &cyclic).unwrap();
            assert!(g.includes(&around) && around.includes(&cyclic) && size(&around) == sylow_order, "{g:?} {p}");
        }
    }
}

#[test]
fn subgroups_and_series_of_s4() {
    let (s4, d8, c2) = (symmetric(4), group(4, "(1 2 3 4); (1 3)"), group(4, "(1 2)(3 4)"));
    assert_eq!(orders(s4.derived_series()), [24, 12, 4, 1]);
    assert_eq!(orders(s4.lower_central_series()), [24, 12]);
    assert_eq!(orders(d8.lower_central_series()), [8, 2, 1]);
    assert_eq!(orders(s4.composition_series()), [24, 12, 4, 2, 1]);
    assert_eq!([s4.is_subgroup(&d8), d8.is_subgroup(&s4)], [Ok(true), Ok(false)]);
    assert_eq!([s4.is_normal(&c2), s4.is_subnormal(&c2), s4.is_subnormal(&d8)], [Ok(false), Ok(true), Ok(false)]);
    let v4 = s4.normal_closure(&c2).unwrap();
    assert_eq!(s4.is_normal(&v4), Ok(true));
    assert_eq!([s4.core(&d8), s4.core(&c2), s4.commutator(&d8), s4.centralizer(&v4)].map(order), [4, 1, 12, 4]);
    assert_eq!([d8.center(), d8.intersection(&alternating(4)), d8.intersection(&symmetric(6))].map(order), [2, 4, 8]);
    assert_eq!([s4.pointwise_stabilizer(&[2, 0, 2]), s4.pointwise_stabilizer(&[])].map(order), [2, 24]);
    assert_eq!(order(s4.kernel(group(3, "(1 3); (1 2)").generators())), 4);
}

#[test]
fn normal_structure() {
    // The orders of the radical, the Fitting subgroup, the 2-core, the socle and a minimal normal subgroup.
    let cases = [
        (symmetric(4), [24, 4, 4, 4, 4]),
        (sl25(), [2, 2, 2, 2, 2]),
        (affine(), [8, 8, 8, 8, 8]),
        (wreath(&symmetric(2), &symmetric(6)), [64, 64, 64, 2, 2]),
        (wreath(&symmetric(3), &alternating(5)), [7776, 243, 1, 243, 243]),
        (wreath(&symmetric(5), &symmetric(2)), [1, 1, 1, 3600, 3600]),
        (group(12, "(1 2 3)(4 5 6); (1 2)(4 5); (4 5 6); (7 8 9 10 11); (7 8 9)"), [18, 9, 1, 540, 3]),
    ];
    for (g, expected) in cases {
        let found = [g.radical(), g.fitting(), g.p_core(2), g.socle(), g.minimal_normal_subgroup()];
        assert!(found.iter().all(|n| g.is_normal(n.as_ref().unwrap()).unwrap()), "{g:?}");
        assert_eq!(found.map(order), expected, "{g:?}");
    }
}

#[test]
fn perfect_primitive_groups_are_taken_apart() {
    assert_eq!([m11(), alternating(9), affine()].map(|g| g.is_simple().unwrap()), [true, true, false]);
    assert_eq!(names(&affine()), ["L2(7)", "C2", "C2", "C2"]);
    assert_eq!(order(sl25().maximal_normal_subgroup()), 2);

    // A5 x A5 on the elements of A5, by left and right multiplication.
    let a5 = alternating(5);
    let elements: Vec<Perm> = a5.chain().elements().collect();
    let left = super::action::image_on(&a5, &elements, |x, g| &g.inverse() * x);
    let both = left.join(super::action::image_on(&a5, &elements, |x, g| x * g).generators().to_vec());
    assert!(both.is_primitive());
    assert_eq!(names(&both), ["A5", "A5"]);
}

#[test]
fn a8_is_told_from_l3_4() {
    let m22 = "(1 2 3 4 5 6 7 8 9 10 11)(12 13 14 15 16 17 18 19 20 21 22); \
               (1 4 5 9 3)(2 8 10 7 6)(12 15 16 20 14)(13 19 21 18 17); \
               (1 21)(2 10 8 6)(3 13 4 17)(5 19 9 18)(11 22)(12 14 16 20)";
    assert_eq!(names(&group(22, m22).fixing(&[0])), ["L3(4)"]);
    assert_eq!(names(&symmetric(8)), ["C2", "A8"]);
}

#[test]
fn residuals() {
    let g = group(14, "(1 2 3 4 5); (1 2 3); (6 7 8 9 10); (6 7); (11 12 13 14)");
    let classes = ["2", "abelian", "nonabelian", "abelian,5'", "all"].map(|text| text.parse::<SimpleClass>().unwrap());
    assert_eq!(classes.each_ref().map(|class| order(g.semisimple_residual(class))), [7200, 7200, 480, 7200, 120]);
    assert_eq!(classes.each_ref().map(|class| order(g.residual(class))), [3600, 3600, 480, 3600, 1]);
    assert_eq!(order(wreath(&alternating(5), &alternating(5)).semisimple_residual(&SimpleClass::All)), 60u128.pow(5));
}

#[test]
fn modules_split_without_random_elements() {
    // A 4-cycle over GF(2) is one Jordan block.
    let cycle = vec![0, 1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1, 1, 0, 0, 0];
    assert_eq!(Module { p: 2, dimension: 4, generators: vec![cycle] }.socle(), [[1, 1, 1, 1]]);
    // Two copies of GF(4), whose endomorphisms do not commute.
    let twice = vec![0, 1, 0, 0, 1, 1, 0, 0, 0, 0, 0, 1, 0, 0, 1, 1];
    let module = Module { p: 2, dimension: 4, generators: vec![twice] };
    assert_eq!(module.socle().len(), 4);
    assert_eq!(module.irreducible_in(&module.socle()).len(), 2);
}

#[test]
fn trivial_groups_and_primes_that_do_not_divide() {
    for g in [Group::new(0, vec![]).unwrap(), Group::new(1, vec![]).unwrap(), group(3, "(); ()")] {
        let subgroups = [g.sylow(2), g.hall(&[3]), g.sylow_embed(5, &g), g.sylow_normalizer(2, &g), g.core(&g)];
        assert_eq!(subgroups.map(order), [1; 5]);
        assert_eq!(
            [g.center(), g.fitting(), g.socle(), g.residual(&SimpleClass::All), g.kernel(g.generators())].map(order),
            [1; 5]
        );
        assert!(g.sylow_conjugate(2, &g, &g).unwrap().is_identity());
        assert!(g.composition_factors().unwrap().is_empty() && !g.is_simple().unwrap());
        assert!(matches!(g.minimal_normal_subgroup(), Err(Error::Invalid(_))));
        assert!(matches!(g.maximal_normal_subgroup(), Err(Error::Invalid(_))));
    }
    for (g, p) in [(symmetric(4), 5), (m11(), 7), (symmetric(4), u64::MAX - 58), (m11(), u64::MAX - 58)] {
        let one = g.sylow(p).unwrap();
        assert_eq!([g.sylow_embed(p, &one), g.p_core(p), g.sylow_normalizer(p, &one)].map(order), [1, 1, size(&g)]);
    }
}

#[test]
fn bad_input_is_refused() {
    let (s4, s5, c2, d8) = (symmetric(4), symmetric(5), group(4, "(1 2)"), group(4, "(1 2 3 4); (1 3)"));
    for n in [0, 1, 12, 3_825_123_056_546_413_051] {
        assert_eq!(s4.sylow(n).unwrap_err(), Error::NotPrime(n));
    }
    assert_eq!(s5.hall(&[2]).unwrap_err(), Error::NotSolvable("hall"));
    assert_eq!(s4.normal_closure(&s5).unwrap_err(), Error::NotSubgroup { which: "subgroup", generator: 0 });
    assert_eq!(s4.sylow_embed(3, &c2).unwrap_err(), Error::NotPGroup { which: "subgroup", p: 3 });
    let too_small = Error::NotSylow { which: "other", p: 2, order: 2u8.into(), needed: 8u8.into() };
    assert_eq!(s4.sylow_conjugate(2, &d8, &c2).unwrap_err(), too_small);
    assert!(matches!(s4.centralizer(&d8), Err(Error::NotNilpotent(_))));
    let outside = Error::PointOutsideDomain { point: 4, degree: 4 };
    assert_eq!(s4.pointwise_stabilizer(&[4]).unwrap_err(), outside);
    assert_eq!(Group::new(4, s5.generators().to_vec()).unwrap_err(), outside);
    assert!(matches!(Group::new(Group::MAX_DEGREE + 1, vec![]), Err(Error::Limit { .. })));
    assert!(matches!(s4.kernel(c2.generators()), Err(Error::NotHomomorphism(_))));
    assert!(matches!(s4.kernel(group(2, "(1 2); ()").generators()), Err(Error::NotHomomorphism(_))));
}

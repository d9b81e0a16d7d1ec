//! Set stabilizers, transporters, presentations and complements.

use crate::zoo::{self, SOLVABLE, for_seeds, group, oracle_of, proving};
use nc::Rng;
use ncgroup::{BigUint, Error, Group, Perm};

fn order(group: &Group) -> BigUint {
    group.order().unwrap().value
}

fn image(points: &[u32], g: &Perm) -> Vec<u32> {
    let mut image: Vec<u32> = points.iter().map(|&x| g.image(x)).collect();
    image.sort_unstable();
    image
}

/// A random union of the orbits of a cyclic subgroup, which often has symmetries.
fn subset(group: &Group, rng: &mut Rng) -> Vec<u32> {
    let (orbits, sparseness) = (zoo::subgroup(group, rng.below(2), rng).orbits(), 2 + rng.below(3));
    let points: Vec<u32> = orbits.into_iter().filter(|_| rng.below(sparseness) == 0).flatten().collect();
    image(&points, &Perm::identity(0))
}

#[test]
fn stabilizers_and_transporters_agree_with_the_oracle() {
    for_seeds(60, |rng| {
        let group = zoo::random(SOLVABLE, 24, rng);
        let (oracle, points) = (oracle_of(&group), subset(&group, rng));
        let found = group.set_stabilizer(&points).unwrap().value;
        assert_eq!(order(&found), oracle.set_stabilizer(&points).unwrap().order());
        assert_eq!(order(&found), oracle_of(&found).order());
        assert!(found.generators().iter().all(|g| oracle.contains(g) && image(&points, g) == points));
        let swap = Perm::from_cycles(group.degree(), &[vec![0, 1]]).unwrap();
        let moved = image(&points, &zoo::element(&group, rng));
        for other in [image(&moved, &swap), moved] {
            let found = group.set_transporter(&points, &other).unwrap().value;
            assert_eq!(found.is_some(), oracle.set_transporter(&points, &other).unwrap().is_some());
            assert!(found.iter().all(|g| oracle.contains(g) && image(&points, g) == other));
        }
    });
}

#[test]
fn stabilizers_in_larger_groups_are_conjugate() {
    for_seeds(15, |rng| {
        let group = zoo::random(SOLVABLE, 300, rng);
        let points = subset(&group, rng);
        let other = image(&points, &zoo::element(&group, rng));
        let x = group.set_transporter(&points, &other).unwrap().value.unwrap();
        assert_eq!(image(&points, &x), other);
        let [from, to] = [points, other].map(|set| group.set_stabilizer(&set).unwrap().value);
        assert_eq!(order(&from), order(&to));
        assert!(to.is_subgroup(&zoo::conjugate(&from, &x)).unwrap().value);
    });
}

#[test]
fn a_symmetric_set_needs_no_search() {
    let group = proving(&group("wreath(S4,S4,S4,S4)"));
    let points: Vec<u32> = (0..64).map(|block| 4 * block + block * block % 3).collect();
    let found = group.set_stabilizer(&points).unwrap();
    assert!(found.proved);
    assert_eq!(order(&found.value) << 128, order(&group));
}

#[test]
fn presentations_hold_and_words_go_both_ways() {
    macro_rules! check {
        ($presentation:expr, $group:expr, $rng:expr) => {{
            let (found, group) = ($presentation, &$group);
            let (generators, primes) = (found.generators(), found.relative_orders());
            assert_eq!(primes.iter().product::<BigUint>(), order(group));
            let value = |word: &[(usize, u32)], above: usize| {
                assert!(word.iter().all(|&(k, exponent)| k > above && (1..primes[k]).contains(&exponent)));
                word.iter().fold(Perm::identity(0), |g, &(k, exponent)| g * generators[k].pow(exponent.into()))
            };
            for (i, g) in generators.iter().enumerate() {
                assert_eq!(value(&found.powers()[i], i), g.pow(primes[i].into()));
                for (j, h) in generators.iter().enumerate().skip(i + 1) {
                    let listed = found.conjugates().iter().find(|relation| (relation.0, relation.1) == (i, j));
                    assert_eq!(listed.map_or(h.clone(), |relation| value(&relation.2, i)), h.conjugate(g));
                }
            }
            let g = zoo::element(group, $rng);
            assert_eq!(found.element(&found.exponents(&g).unwrap()).unwrap(), g);
            let exponents: Vec<u32> = primes.iter().map(|&p| $rng.below(p as usize) as u32).collect();
            let g = found.element(&exponents).unwrap();
            assert!(group.contains(&g).unwrap().value);
            assert_eq!(found.exponents(&g).unwrap(), exponents);
        }};
    }
    for_seeds(50, |rng| {
        let group = zoo::random(SOLVABLE, 40, rng);
        check!(group.pc_presentation().unwrap().value, group, rng);
        check!(oracle_of(&group).pc_presentation().unwrap(), group, rng);
    });
}

#[test]
fn the_oracle_presents_a_p_group_on_a_central_series() {
    for_seeds(20, |rng| {
        let atoms: &[&str] = if rng.coin() { &["C2", "C4", "D8"] } else { &["C3"] };
        let found = oracle_of(&zoo::random(atoms, 27, rng)).pc_presentation().unwrap();
        assert!(found.conjugates().iter().all(|(_, j, word)| word[0] == (*j, 1)));
    });
}

fn check_complement(group: &Group, normal: &Group) -> bool {
    let Some(found) = group.complement(normal).unwrap().value else { return false };
    let afresh = |generators: Vec<Perm>| order(&Group::new(group.degree(), generators).unwrap());
    assert!(group.is_subgroup(&found).unwrap().value);
    assert_eq!(afresh(found.generators().to_vec()) * order(normal), order(group));
    assert_eq!(afresh([found.generators(), normal.generators()].concat()), order(group));
    true
}

#[test]
fn known_extensions_split_or_do_not() {
    for (whole, normal, splits) in [
        ("S4", "(1,2)(3,4),(1,3)(2,4)", true),
        ("A4", "(1,2)(3,4),(1,3)(2,4)", true),
        ("(1,2,3,4)", "(1,3)(2,4)", false),
        ("(1,2,3,4),(1,3)", "(1,3)(2,4)", false),
        ("(1,2,3,4),(1,3)", "(1,3),(2,4)", true),
        ("(1,2,3,4,5,6,7,8,9)", "(1,4,7)(2,5,8)(3,6,9)", false),
        ("(1,2),(3,4)", "(1,2),(3,4)", true),
        ("S3", "()", true),
    ] {
        let (whole, normal) = (group(whole), group(normal));
        assert_eq!(check_complement(&proving(&whole), &normal), splits);
        assert_eq!(oracle_of(&whole).complement(&oracle_of(&normal)).unwrap().is_some(), splits);
    }
}

#[test]
fn complements_agree_with_the_oracle() {
    for_seeds(80, |rng| {
        let group = zoo::random(SOLVABLE, 18, rng);
        let series = group.derived_series().unwrap().value;
        let Some(abelian) = series.iter().rfind(|term| order(term) > 1u8.into()) else { return };
        let primes = abelian.factored_order().unwrap().value;
        let p = primes[rng.below(primes.len())].0;
        let of_order_p = |g: Perm| u64::try_from(g.order()).ok().filter(|k| k % p == 0).map(|k| g.pow((k / p) as i64));
        let seeds = (0..1 + rng.below(3)).filter_map(|_| of_order_p(zoo::element(abelian, rng))).collect();
        let normal = group.normal_closure(&Group::new(group.degree(), seeds).unwrap()).unwrap().value;
        let expected = oracle_of(&group).complement(&oracle_of(&normal)).unwrap();
        assert!(expected.iter().all(|found| found.order() * order(&normal) == order(&group)));
        assert_eq!(check_complement(&group, &normal), expected.is_some());
    });
}

#[test]
fn bad_input_names_its_cause() {
    let (s4, a5) = (group("S4"), group("A5"));
    assert!(matches!(a5.set_stabilizer(&[0]), Err(Error::NotSolvable(_))));
    assert!(matches!(a5.set_transporter(&[0], &[1]), Err(Error::NotSolvable(_))));
    assert!(matches!(a5.pc_presentation(), Err(Error::NotSolvable(_))));
    assert!(matches!(a5.complement(&group("()")), Err(Error::NotSolvable(_))));
    assert!(matches!(s4.set_transporter(&[0], &[4]), Err(Error::PointOutsideDomain { point: 4, .. })));
    assert!(matches!(s4.complement(&group("(1,2)")), Err(Error::NotNormal { .. })));
    assert!(matches!(s4.complement(&group("A4")), Err(Error::NotElementaryAbelian { .. })));
    assert!(matches!(s4.complement(&group("(4,5)")), Err(Error::NotSubgroup { .. })));
    let presentation = group("A4").pc_presentation().unwrap().value;
    assert_eq!(presentation.exponents(&"(1,2)".parse().unwrap()), Err(Error::NotMember));
    assert!(presentation.element(&[0, 0]).is_err() && presentation.element(&[3, 0, 0]).is_err());
}

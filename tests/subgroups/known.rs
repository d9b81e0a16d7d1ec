//! Values from the textbooks, some of them beyond the oracle's reach.

use crate::{group, order, perm, value};
use ncgroup::{BigUint, Group, Options, Perm};
use std::collections::HashMap;

fn orders(groups: &[Group]) -> Vec<u64> {
    groups.iter().map(|group| order(group).try_into().unwrap()).collect()
}

#[test]
fn small_groups() {
    let s4 = group("S4");
    assert_eq!(orders(&value(s4.derived_series())), [24, 12, 4, 1]);
    assert_eq!(orders(&value(s4.lower_central_series())), [24, 12]);
    assert_eq!(orders(&value(group("D32").lower_central_series())), [32, 8, 4, 2, 1]);
    assert_eq!(orders(&[value(s4.core(&group("D8"))), value(s4.center()), value(group("D12").center())]), [4, 1, 2]);
    assert_eq!(["(1,2)(3,4)", "(1,2)"].map(|h| value(s4.is_subnormal(&group(h)))), [true, false]);
    assert_eq!(value(group("A5").minimal_overgroups(&group("()"))).len(), 15 + 10 + 6);
    assert_eq!(value(group("C6").minimal_blocks()).concat().len(), 6);
    assert_eq!(value(group("D8").minimal_blocks()), [[0, 2], [1, 3]]);
    assert_eq!(value(s4.minimal_blocks()), [[0, 1, 2, 3]]);
    assert_eq!(group("wreath(C2,S5)").primitive_action().unwrap().image().value.degree(), 5);
}

#[test]
fn groups_with_no_points_or_no_generators() {
    for degree in 0..3 {
        let trivial = Group::new(degree, Vec::new()).unwrap();
        let found = [trivial.center(), trivial.derived(), trivial.core(&trivial), trivial.pointwise_stabilizer(&[])];
        assert_eq!(orders(&found.map(value)), [1; 4]);
        assert_eq!(orders(&[value(trivial.homomorphism(&[]).unwrap().kernel())]), [1]);
        assert_eq!(value(trivial.transversal(&trivial)), [perm("()")]);
        assert_eq!(value(trivial.factor(&trivial, &perm("()"))), Some((perm("()"), perm("()"))));
        assert!(value(trivial.minimal_overgroups(&trivial)).is_empty());
        assert!(value(trivial.program(&perm("()"))).evaluate(&[]).unwrap().is_identity());
    }
}

#[test]
fn another_group_may_move_more_points() {
    let (small, large) = (group("(1,2)"), group("(1,2),(3,4)"));
    for found in [small.centralizer(&large), small.intersection(&large)].map(value) {
        assert_eq!((found.degree(), order(&found)), (2, 2u32.into()));
    }
    assert_eq!(order(&value(small.commutator(&group("(2,3)")))), 3u32.into());
    assert!(!value(small.is_subgroup(&large)));
}

#[test]
fn large_groups() {
    let factorial = |n: u32| (1..=n).map(BigUint::from).product::<BigUint>();
    let (symmetric, points) = (group("S200"), (0..120).collect::<Vec<u32>>());
    assert_eq!(order(&value(symmetric.derived())), factorial(200) / 2u32);
    assert_eq!(order(&value(symmetric.pointwise_stabilizer(&points))), factorial(80));
    assert_eq!(order(&value(group("A200").pointwise_stabilizer(&points))), factorial(80) / 2u32);
    assert_eq!(value(symmetric.transversal(&group("A199"))).len(), 400);
    assert_eq!(order(&value(symmetric.core(&group("wreath(S20,S10)")))), 1u32.into());

    let pair = value(group("direct(S40,A30)").pointwise_stabilizer(&points[..42]));
    assert_eq!(order(&pair), factorial(28) / 2u32);

    let wreath = group("wreath(C2,S100)");
    assert_eq!(order(&value(wreath.center())), 2u32.into());
    assert_eq!(order(&value(wreath.pointwise_stabilizer(&points))), factorial(40) << 40);
    // The index is 99! / 2.
    assert_eq!(order(&value(wreath.core(&group("wreath(C2,D200)")))), BigUint::from(1u32) << 100);
}

/// The kernel of a Sylow subgroup on a module, for the module's prime and for another.
#[test]
fn cores_of_complements() {
    for (base, top) in [("C2", "C3,C3"), ("C2", "C2,C2,C2"), ("C3", "S4,C2")] {
        let (whole, top) = (group(&format!("wreath({base},{top})")), group(&format!("wreath({top})")));
        let size = group(base).degree() as u32;
        let twist = |x: u32, shift: u32| x / size * size + (x + shift) % size;
        let on_points = |image: &dyn Fn(u32) -> u32| Perm::from_images((0..whole.degree() as u32).map(image).collect());
        let lift = |g: &Perm| on_points(&|x| g.image(x / size) * size + x % size).unwrap();
        let mut generators: Vec<Perm> = top.generators().iter().map(lift).collect();
        generators.push(on_points(&|x| twist(x, 1)).unwrap());
        // The complement times the diagonal is transitive, and only the diagonal is normal.
        let subgroup = Group::new(whole.degree(), generators).unwrap();
        assert_eq!(order(&value(whole.core(&subgroup))), size.into());
    }
}

#[test]
fn many_generators() {
    let swap = |x| Perm::from_cycles(120, &[vec![x, x + 1]]).unwrap();
    let symmetric = Group::new(120, (0..119).map(swap).collect()).unwrap();
    assert!(value(symmetric.reduce_generators()).generators().len() <= 8);
    // Sixty generators are needed here, and the few that do not commute have to be found.
    let abelian: Vec<Perm> = (0..60).map(|i| swap(2 * i)).collect();
    let nearly = Group::new(120, [abelian, vec![perm("(1,3)(2,4)")]].concat()).unwrap();
    for prove in [false, true] {
        let derived = nearly.with_options(Options::default().prove(prove)).derived().unwrap();
        assert_eq!((order(&derived.value), derived.proved), (2u32.into(), prove));
    }
}

#[test]
fn random_elements_are_uniform_and_seeded() {
    let s4 = group("S4");
    let mut counts = HashMap::new();
    value(s4.random_elements(24_000, 0)).into_iter().for_each(|g| *counts.entry(g).or_insert(0) += 1);
    assert!(counts.len() == 24 && counts.values().all(|count| (850..1150).contains(count)), "{counts:?}");
    let draw = |seed, stream| value(s4.with_options(Options::default().seed(seed)).random_elements(20, stream));
    assert!(draw(1, 0) == draw(1, 0) && draw(1, 0) != draw(1, 1) && draw(1, 0) != draw(2, 0));
}

//! Order, membership and normal closure.

use crate::zoo::{self, MIXED, SOLVABLE, element, for_seeds, group, oracle_of, proving};
use nc::Rng;
use ncgroup::{BigUint, Error, Group, Perm};

fn agrees_with_the_oracle(g: &Group, rng: &mut Rng) {
    let oracle = oracle_of(g);
    assert_eq!(g.order().unwrap().value, oracle.order());
    let proved = proving(g).order().unwrap();
    assert_eq!((proved.value, proved.proved), (oracle.order(), true));
    assert_eq!(g.is_solvable().unwrap().value, oracle.is_solvable().unwrap());

    let sub = zoo::subgroup(g, 1 + rng.below(2), rng);
    let sub_oracle = oracle_of(&sub);
    let swap = Perm::from_cycles(g.degree(), &[vec![0, 1 + rng.below(g.degree() - 1) as u32]]).unwrap();
    for x in [element(g, rng), element(&sub, rng), element(g, rng) * swap, zoo::shuffle(g.degree(), rng)] {
        assert_eq!(g.contains(&x).unwrap().value, oracle.contains(&x));
        assert_eq!(sub.contains(&x).unwrap().value, sub_oracle.contains(&x));
    }

    let expected = oracle.normal_closure(&sub_oracle).unwrap();
    for g in [g.clone(), proving(g)] {
        let closure = g.normal_closure(&sub).unwrap().value;
        assert_eq!(closure.order().unwrap().value, expected.order());
        assert_eq!(oracle_of(&closure).order(), expected.order());
        assert!(closure.generators().iter().all(|x| expected.contains(x)));
    }
}

#[test]
fn solvable_groups_agree_with_the_oracle() {
    for_seeds(60, |rng| agrees_with_the_oracle(&zoo::random(SOLVABLE, 50, rng), rng));
}

#[test]
fn groups_with_nonabelian_layers_agree_with_the_oracle() {
    for_seeds(60, |rng| agrees_with_the_oracle(&zoo::random(MIXED, 45, rng), rng));
}

#[test]
fn wreath_products_have_their_known_orders() {
    let factorial = |n: u32| (1..=n).map(BigUint::from).product::<BigUint>();
    for (text, order) in [
        ("wreath(S4,S4,S4,S4)", factorial(4).pow(85)),
        ("wreath(C2,C257)", BigUint::from(257u32) << 257),
        ("wreath(C101,C3)", BigUint::from(101u32).pow(3) * 3u8),
        ("wreath(S5,S3,S9)", factorial(5).pow(27) * factorial(3).pow(9) * factorial(9)),
        ("wreath(C2,S60)", factorial(60) << 60),
        ("wreath(A12,A12)", (factorial(12) / 2u8).pow(13)),
    ] {
        let answer = proving(&group(text)).order().unwrap();
        assert_eq!((answer.value, answer.proved), (order, true), "{text}");
    }
}

#[test]
fn the_monte_carlo_test_and_the_proof_agree_on_large_groups() {
    for_seeds(4, |rng| {
        for text in ["wreath(S4,S3,S4,C2,S3)", "wreath(C2,A9,S3,C3)"] {
            let g = zoo::subgroup(&group(text), 2, rng);
            assert_eq!(g.order().unwrap().value, proving(&g).order().unwrap().value);
        }
    });
}

#[test]
fn trivial_groups_have_order_one() {
    for (degree, generators) in
        [(0, vec![]), (0, vec![Perm::identity(0)]), (1, vec![]), (5, vec![Perm::identity(5); 2])]
    {
        let g = Group::new(degree, generators).unwrap();
        assert_eq!(g.order().unwrap().value, 1u8.into());
        assert!(g.contains(&Perm::identity(7)).unwrap().value);
        assert!(!g.contains(&Perm::from_images(vec![1, 0]).unwrap()).unwrap().value);
        assert!(g.sylow(2).unwrap().value.generators().is_empty());
    }
}

#[test]
fn a_claimed_order_is_used_but_not_believed() {
    let g = group("(1,2,3,4,5,6,7,8),(1,3)(4,8)(5,7)");
    assert_eq!(g.with_order(16u8.into()).order().unwrap().value, 16u8.into());
    for wrong in [0u8, 1, 8, 15, 32] {
        for g in [&g, &proving(&g)] {
            assert!(matches!(g.with_order(wrong.into()).order(), Err(Error::WrongOrder { .. })), "{wrong}");
        }
    }
    assert!(proving(&g).with_order(16u8.into()).order().unwrap().proved);
}

#[test]
fn output_does_not_depend_on_the_number_of_threads() {
    let run = |threads| {
        let g = zoo::subgroup(&group("wreath(S4,S3,S4,S3,C2)"), 3, &mut Rng::new(1));
        nc::with_threads(threads, || g.sylow(2).unwrap().value.generators().to_vec()).unwrap()
    };
    assert_eq!(run(1), run(3));
}

#[test]
fn many_tasks_can_ask_one_group_at_once() {
    let g = group("wreath(S4,S4,S4,S3)");
    let inside = |i: usize| g.contains(&element(&g, &mut Rng::new(i as u64))).unwrap().value;
    assert_eq!(nc::with_threads(4, || nc::map(16, nc::Grain::SINGLE, inside)).unwrap(), [true; 16]);
}

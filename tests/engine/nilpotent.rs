//! Nilpotent groups: known values, the engine against the oracle, and bad input.

use crate::zoo::{self, SOLVABLE, for_seeds, group, oracle_of, proving};
use nc::Rng;
use nc::linear::{Matrix, Span};
use ncgroup::{Answer, BigUint, Error, Group, Perm, Result, oracle};

const P_GROUPS: [(u64, &[&str]); 4] = [(2, &["C2", "C4", "D8", "D16"]), (3, &["C3", "C9"]), (2, &["C2"]), (5, &["C5"])];

fn perm(text: &str) -> Perm {
    text.parse().unwrap()
}

fn order(found: Result<Answer<Group>>) -> BigUint {
    found.unwrap().value.order().unwrap().value
}

fn assert_same(found: Result<Answer<Group>>, expected: Result<oracle::Group>) {
    let (found, expected) = (found.unwrap().value, expected.unwrap());
    assert_eq!(found.order().unwrap().value, expected.order());
    assert_eq!(oracle_of(&found).order(), expected.order());
    assert!(found.generators().iter().all(|g| expected.contains(g)));
}

/// The direct product, acting on pairs of points.
fn on_pairs(left: &Group, right: &Group) -> Group {
    let (width, degree) = (right.degree() as u32, left.degree() * right.degree());
    let pair = |g: &Perm, h: &Perm| {
        Perm::from_images((0..degree as u32).map(|x| g.image(x / width) * width + h.image(x % width)).collect())
    };
    let one = Perm::identity(0);
    let generators = left.generators().iter().map(|g| pair(g, &one));
    let generators = generators.chain(right.generators().iter().map(|h| pair(&one, h)));
    Group::new(degree, generators.collect::<Result<_>>().unwrap()).unwrap()
}

fn p_group(most: usize, rng: &mut Rng) -> (u64, Group) {
    let (p, atoms) = P_GROUPS[rng.below(P_GROUPS.len())];
    (p, zoo::random(atoms, most, rng))
}

fn nilpotent(rng: &mut Rng) -> Group {
    match rng.below(4) {
        0 => on_pairs(&p_group(9, rng).1, &p_group(9, rng).1),
        1 => Group::direct_product(&[p_group(32, rng).1, p_group(32, rng).1]).unwrap(),
        _ => p_group(64, rng).1,
    }
}

fn subgroup(whole: &Group, rng: &mut Rng) -> Group {
    zoo::subgroup(whole, rng.below(5), rng)
}

#[test]
fn known_values() {
    for (text, is_p_group, is_nilpotent) in [
        ("S0", true, true),
        ("S1", true, true),
        ("C6", false, true),
        ("S3", false, false),
        ("A4", false, false),
        ("D16", true, true),
        ("D12", false, false),
        ("direct(D8,C9)", false, true),
        ("wreath(C2,C3)", false, false),
        ("wreath(C5,C5)", true, true),
        ("(1,2,3)(4,5,6),(1,4)(2,6)(3,5)", false, false),
    ] {
        let g = group(text);
        assert_eq!([g.is_p_group().unwrap().value, oracle_of(&g).is_p_group().unwrap()], [is_p_group; 2], "{text}");
        assert_eq!([g.is_nilpotent().unwrap().value, oracle_of(&g).is_nilpotent().unwrap()], [is_nilpotent; 2]);
    }
    let (d16, turn) = (group("D16"), group("C8"));
    assert_eq!(order(d16.normalizer(&group("(1,7)(2,6)(3,5)"))), 4u8.into());
    assert_eq!(order(d16.centralizer(&turn)), 8u8.into());
    assert_eq!(order(group("D8").element_centralizer(&perm("(1,3)(5,6,7)"))), 4u8.into());
    assert_eq!(order(group("S1").normalizer(&turn)), 1u8.into());
    assert_eq!(turn.conjugate_elements(&perm("(1,3,5,7)(2,4,6,8)"), &perm("(1,7,5,3)(2,8,6,4)")).unwrap().value, None);
    assert_eq!(turn.conjugate(&group("(9,10)"), &group("(11,12)")).unwrap().value, None);
}

#[test]
fn recognition_agrees_with_the_order_and_the_lower_central_series() {
    for_seeds(150, |rng| {
        let g = match rng.below(3) {
            0 => subgroup(&zoo::random(SOLVABLE, 24, rng), rng),
            1 => subgroup(&on_pairs(&zoo::random(SOLVABLE, 6, rng), &p_group(8, rng).1), rng),
            _ => nilpotent(rng),
        };
        let (plain, primes) = (oracle_of(&g), g.factored_order().unwrap().value.len());
        assert_eq!([g.is_p_group().unwrap().value, plain.is_p_group().unwrap()], [primes <= 1; 2]);
        let ends = g.lower_central_series().unwrap().value.last().unwrap().order().unwrap().value == 1u8.into();
        assert_eq!([g.is_nilpotent().unwrap().value, plain.is_nilpotent().unwrap()], [ends; 2]);
    });
}

#[test]
fn flags_are_invariant() {
    for_seeds(30, |rng| {
        let (p, g) = p_group(40, rng);
        for basis in [g.invariant_flag(p).unwrap().value, oracle_of(&g).invariant_flag(p).unwrap()] {
            let mut tail = Span::new(p as u32, g.degree());
            for vector in basis.iter().rev() {
                let moved = |by: &Perm| {
                    Matrix::from_fn(p as u32, 1, g.degree(), |_, image| {
                        (0..).zip(vector).for_each(|(x, &entry)| image[by.image(x) as usize] = entry as u32);
                    })
                };
                tail.insert(&moved(&Perm::identity(0)));
                assert!(g.generators().iter().all(|s| tail.contains(&moved(s))[0]));
            }
            assert_eq!([basis.len(), tail.dimension()], [g.degree(); 2]);
        }
    });
}

#[test]
fn chief_series_are_normal_and_as_long_as_can_be() {
    for_seeds(20, |rng| {
        let g = Group::direct_product(&[p_group(16, rng).1, p_group(16, rng).1]).unwrap();
        let (plain, series) = (oracle_of(&g), g.chief_series().unwrap().value);
        assert!(series.iter().all(|term| term.order().unwrap().value == oracle_of(term).order()));
        let length: u64 = g.factored_order().unwrap().value.iter().map(|power| power.1).sum();
        for terms in [series.iter().map(oracle_of).collect(), plain.chief_series().unwrap()] {
            assert_eq!(terms.len() as u64, length + 1);
            assert!(terms.windows(2).all(|pair| pair[0].order() > pair[1].order()));
            assert!(terms.iter().all(|term| plain.is_normal(term).unwrap()));
        }
    });
}

#[test]
fn stabilizers_agree_with_the_oracle() {
    for_seeds(60, |rng| {
        let whole = nilpotent(rng);
        let (g, h) = (if rng.coin() { proving(&whole) } else { subgroup(&whole, rng) }, subgroup(&whole, rng));
        let (plain_g, plain_h) = (oracle_of(&g), oracle_of(&h));
        assert_same(g.normalizer(&h), plain_g.normalizer(&plain_h));
        assert_same(g.centralizer(&h), plain_g.centralizer(&plain_h));
        assert_same(g.intersection(&h), plain_g.intersection(&plain_h));
    });
}

#[test]
fn conjugacy_agrees_with_the_oracle() {
    for_seeds(60, |rng| {
        let whole = nilpotent(rng);
        let (g, from, a) = (subgroup(&whole, rng), subgroup(&whole, rng), zoo::element(&whole, rng));
        let (plain, by) = (oracle_of(&g), zoo::element(if rng.coin() { &g } else { &whole }, rng));
        let mut generators: Vec<Perm> = from.generators().iter().map(|s| s.conjugate(&by)).collect();
        if let [first, .., last] = &mut generators[..] {
            *first = &*first * last;
        }
        let (to, b) = (Group::new(g.degree(), generators).unwrap(), a.conjugate(&by));

        let target = oracle_of(&to);
        let found = [g.conjugate(&from, &to).unwrap().value, plain.conjugate(&oracle_of(&from), &target).unwrap()];
        assert!(found[0].is_some() == found[1].is_some() && (found[0].is_some() || !plain.contains(&by)));
        for x in found.iter().flatten() {
            assert!(plain.contains(x) && from.generators().iter().all(|s| target.contains(&s.conjugate(x))));
        }
        let found = [g.conjugate_elements(&a, &b).unwrap().value, plain.conjugate_elements(&a, &b).unwrap()];
        assert!(found[0].is_some() == found[1].is_some() && (found[0].is_some() || !plain.contains(&by)));
        assert!(found.iter().flatten().all(|x| plain.contains(x) && a.conjugate(x) == b));
    });
}

#[test]
fn normalizers_are_conjugated_with_their_groups() {
    for (seed, text) in ["wreath(D8,D8,D8)", "wreath(C3,C3,C3,C3,C3)", "wreath(C11,C11)"].into_iter().enumerate() {
        let (whole, rng) = (proving(&group(text)), &mut Rng::new(seed as u64));
        let (g, h) = (zoo::subgroup(&whole, 5, rng), zoo::subgroup(&whole, 2, rng));
        let (by, normalizer) = (zoo::element(&g, rng), g.normalizer(&h).unwrap().value);
        let other = zoo::conjugate(&h, &by);
        assert_eq!(order(g.normalizer(&other)), normalizer.order().unwrap().value);
        assert_eq!(order(whole.normalizer(&h).unwrap().value.intersection(&g)), normalizer.order().unwrap().value);
        let x = g.conjugate(&h, &other).unwrap().value.unwrap();
        assert!(normalizer.contains(&(x * by.inverse())).unwrap().value);
    }
}

#[test]
fn intersections_outside_nilpotent_groups() {
    // Subnormal, and neither normalizes the other.
    let (g, h) = (group("(1,2,3),(1,2),(1,4,7)(2,5,8)(3,6,9)"), group("(10,11,12),(10,11)"));
    let h = Group::new(12, [h.generators(), &[perm("(1,2,3)"), perm("(1,2)")]].concat()).unwrap();
    assert_eq!([order(g.intersection(&h)), order(h.intersection(&g))], [6u8.into(), 6u8.into()]);
    let answered = std::cell::Cell::new(0);
    for_seeds(80, |rng| {
        let whole = zoo::random(zoo::MIXED, 14, rng);
        let g = if rng.coin() { p_group(14, rng).1 } else { subgroup(&whole, rng) };
        let h = subgroup(&whole, rng);
        match oracle_of(&g).intersection(&oracle_of(&h)) {
            Err(_) => assert!(matches!(g.intersection(&h), Err(Error::NotNilpotent(_)))),
            expected => {
                assert_same(g.intersection(&h), expected);
                answered.set(answered.get() + 1);
            }
        }
    });
    assert!(answered.get() >= 40);
    let (tree, halves) = (group("wreath(D8,D8,C2)"), group("direct(S13,S19)"));
    // What keeps the first 13 leaves: whole subtrees of 8, 4, 1, 1, 2 and 16 leaves.
    assert_eq!(order(tree.intersection(&halves)), BigUint::from(2u8).pow(7 + 3 + 1 + 15));
}

#[test]
fn other_groups_are_refused() {
    let (s4, swap, turn) = (group("S4"), group("(1,2)"), group("(1,2,3)"));
    let refusals = [
        s4.normalizer(&swap).map(drop),
        turn.normalizer(&swap).map(drop),
        s4.centralizer(&swap).map(drop),
        s4.intersection(&group("(2,3,4,5),(2,3)")).map(drop),
        swap.conjugate(&swap, &turn).map(drop),
        swap.conjugate_elements(&perm("(1,3)"), &perm("(2,3)")).map(drop),
        s4.chief_series().map(drop),
        s4.strong_generating_sequence().map(drop),
    ];
    for refusal in refusals {
        assert!(refusal.unwrap_err().to_string().contains("not nilpotent"));
    }
    assert_eq!(turn.invariant_flag(2).unwrap_err(), Error::NotPGroup { which: "group", p: 2 });
    assert_eq!(turn.invariant_flag(9).unwrap_err(), Error::NotPrime(9));
    assert!(matches!(group("C16384").invariant_flag(2), Err(Error::Limit { .. })));
    assert!(matches!(group("C1024").intersection(&group("S5")), Err(Error::Limit { .. })));
}

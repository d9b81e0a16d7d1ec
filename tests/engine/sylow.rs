//! Sylow subgroups of groups that are not solvable.

use crate::zoo::{self, MIXED, element, for_seeds, group, oracle_of};
use nc::Rng;
use ncgroup::{BigUint, Error, Group, Method, Options, Perm, Task};

fn p_part(g: &Group, p: u64) -> BigUint {
    let exponent = g.factored_order().unwrap().value.into_iter().find(|&(q, _)| q == p).map_or(0, |(_, e)| e);
    BigUint::from(p).pow(exponent as u32)
}

fn assert_is_sylow(g: &Group, found: &Group, p: u64) {
    let whole = oracle_of(g);
    assert!(found.generators().iter().all(|x| whole.contains(x)));
    assert_eq!(found.order().unwrap().value, p_part(g, p));
    assert_eq!(oracle_of(found).order(), p_part(g, p));
}

/// Finds, conjugates and embeds, and checks each answer with the oracle's chains. Returns the methods used.
fn exercise(g: &Group, p: u64, rng: &mut Rng) -> Vec<Method> {
    let found = g.sylow(p).unwrap();
    assert_is_sylow(g, &found.value, p);

    let [from, to] = [(); 2].map(|()| zoo::conjugate(&found.value, &element(g, rng)));
    let x = g.sylow_conjugate(p, &from, &to).unwrap();
    assert!(oracle_of(g).contains(&x.value));
    let target = oracle_of(&to);
    assert!(from.generators().iter().all(|s| target.contains(&s.conjugate(&x.value))));

    let small = zoo::subgroup(&from, 1 + rng.below(2), rng);
    let above = g.sylow_embed(p, &small).unwrap();
    assert_is_sylow(g, &above.value, p);
    let sylow = oracle_of(&above.value);
    assert!(small.generators().iter().all(|s| sylow.contains(s)));
    [found.methods, x.methods, above.methods].concat()
}

/// Checks the normalizer and the count against the oracle's.
fn exercise_normalizer(g: &Group, p: u64, rng: &mut Rng) {
    let sylow = zoo::conjugate(&g.sylow(p).unwrap().value, &element(g, rng));
    let found = g.sylow_normalizer(p, &sylow).unwrap().value;
    let expected = oracle_of(g).sylow_normalizer(p, &oracle_of(&sylow)).unwrap();
    assert_eq!(found.order().unwrap().value, expected.order());
    assert_eq!(oracle_of(&found).order(), expected.order());
    assert!(found.generators().iter().all(|x| expected.contains(x)));
    assert_eq!(g.sylow_count(p).unwrap().value * expected.order(), g.order().unwrap().value);
}

fn primes(g: &Group) -> Vec<u64> {
    g.factored_order().unwrap().value.into_iter().map(|(p, _)| p).collect()
}

fn disguised(g: &Group, rng: &mut Rng) -> Group {
    zoo::conjugate(g, &zoo::shuffle(g.degree(), rng)).with_options(Options::default().seed(rng.bits()))
}

/// PΓL(2,32), whose field automorphism has an order prime to that of the socle.
fn semilinear_line() -> Group {
    let times =
        |a: u32, b: u32| (0..5).rev().fold(0, |c: u32, i| (c << 1) ^ ((c >> 4) * 0b100101) ^ ((b >> i & 1) * a));
    let on_field = |f: &dyn Fn(u32) -> u32| Perm::from_images((0..32).map(f).chain([32]).collect()).unwrap();
    let inverses = [32].into_iter().chain((1..32).map(|a| (1..32).find(|&b| times(a, b) == 1).unwrap())).chain([0]);
    let inversion = Perm::from_images(inverses.collect()).unwrap();
    let generators = vec![on_field(&|a| a ^ 1), on_field(&|a| times(a, 2)), on_field(&|a| times(a, a)), inversion];
    Group::new(33, generators).unwrap()
}

/// PGL(3,2) with its duality, on the points and lines of the Fano plane.
fn correlations() -> Group {
    // Line i is {i, i + 1, i + 3}, and the duality takes point i to line -i.
    let lines: Vec<[u32; 3]> = (0..7).map(|i| [i, (i + 1) % 7, (i + 3) % 7]).collect();
    let on_both = |g: &Perm| {
        let image = |line: &[u32; 3]| lines.iter().position(|to| line.iter().all(|&x| to.contains(&g.image(x))));
        let on_lines = lines.iter().map(|line| 7 + image(line).unwrap() as u32);
        Perm::from_images(g.images().iter().copied().chain(on_lines).collect()).unwrap()
    };
    let duality = (0..14).map(|x| (14 - x) % 7 + if x < 7 { 7 } else { 0 }).collect();
    let collineations = group("(1,2,3,4,5,6,7),(3,5)(6,7)");
    let generators = collineations.generators().iter().map(on_both).chain([Perm::from_images(duality).unwrap()]);
    Group::new(14, generators.collect()).unwrap()
}

/// The direct product, acting on pairs of points, where every cell of the first factor is linked to all others.
fn on_pairs(left: &Group, right: &Group) -> Group {
    let (m, n) = (left.degree() as u32, right.degree() as u32);
    let pairs =
        |g: &Perm, h: &Perm| Perm::from_images((0..m * n).map(|x| g.image(x % m) + m * h.image(x / m)).collect());
    let one = Perm::identity(0);
    let generators = left.generators().iter().map(|g| pairs(g, &one));
    let generators = generators.chain(right.generators().iter().map(|h| pairs(&one, h)));
    Group::new((m * n) as usize, generators.map(Result::unwrap).collect()).unwrap()
}

#[test]
fn random_groups_have_their_sylow_subgroups_found_conjugated_and_embedded_into() {
    for_seeds(40, |rng| {
        let g = zoo::random(MIXED, 60, rng);
        exercise(&g, [2, 2, 2, 3, 3, 5, 7][rng.below(7)], rng);
    });
}

#[test]
fn normalizers_in_random_groups_agree_with_the_oracle() {
    for_seeds(30, |rng| {
        let g = zoo::random(if rng.below(3) == 0 { zoo::SOLVABLE } else { MIXED }, 30, rng);
        exercise_normalizer(&g, [2, 2, 3, 3, 5, 7][rng.below(6)], rng);
    });
}

#[test]
fn outer_automorphisms_and_linked_factors() {
    let (line, fano, c2) = (semilinear_line(), correlations(), group("C2"));
    assert_eq!([&line, &fano].map(|g| g.order().unwrap().value), [163680u32.into(), 336u32.into()]);
    let cases = [
        (on_pairs(&line, &group("C5")), &[5][..]),
        (line, &[2, 5]),
        (on_pairs(&fano, &c2), &[2]),
        (Group::wreath_product(&[fano.clone(), c2]).unwrap(), &[2, 3]),
        (fano, &[2, 3, 7]),
        (on_pairs(&group("S9"), &group("S3")), &[2, 3]),
        (on_pairs(&group("A5"), &group("C7")), &[7]),
        (group("PGL(3,4)"), &[3]),
        (group("wreath(A5,C7)"), &[7]),
    ];
    for_seeds(1, |rng| {
        for (g, primes) in &cases {
            for &p in *primes {
                let g = disguised(g, rng);
                exercise(&g, p, rng);
                exercise_normalizer(&g, p, rng);
            }
        }
    });
}

#[test]
fn alternating_and_symmetric_groups() {
    for_seeds(1, |rng| {
        for name in ["A5", "A6", "A7", "A8", "S8", "A9", "A12", "A16", "S18", "A27", "sets(A10,3)"] {
            let g = disguised(&group(name), rng);
            for p in [2, 3, 5] {
                let methods = exercise(&g, p, rng);
                assert!(methods.iter().all(|method| method.name == "wreath products"), "{name}: {methods:?}");
            }
        }
    });
}

#[test]
fn an_alternating_group_on_partitions_gets_its_natural_action() {
    // The halves that hold the last letter stand for the partitions of ten letters into two halves.
    let halves: Vec<u32> = (1 << 9..1 << 10).filter(|set: &u32| set.count_ones() == 5).collect();
    let on_halves = |g: &Perm| {
        let image = |set: &u32| (0..10).map(|x| (set >> x & 1) << g.image(x)).sum::<u32>();
        let position = |set: u32| halves.binary_search(&set.max(set ^ 1023)).unwrap() as u32;
        Perm::from_images(halves.iter().map(image).map(position).collect()).unwrap()
    };
    let g = Group::new(halves.len(), group("S10").generators().iter().map(on_halves).collect()).unwrap();
    for_seeds(1, |rng| {
        for p in [2, 3, 7] {
            let methods = exercise(&disguised(&g, rng), p, rng);
            assert!(methods.iter().all(|method| (&*method.factor, method.name) == ("A10", "wreath products")));
            assert_eq!(g.sylow_count(p).unwrap().value, group("S10").sylow_count(p).unwrap().value);
        }
    });
}

#[test]
fn subgroups_just_short_of_a_sylow_subgroup_of_a_giant_are_refused() {
    for_seeds(20, |rng| {
        let (degree, p) = ([9, 12, 16, 17, 22, 27][rng.below(6)], [2, 2, 3][rng.below(3)]);
        let g = group(&format!("{}{degree}", if rng.coin() { "A" } else { "S" }));
        let sylow = g.sylow(p).unwrap().value;
        let some = zoo::subgroup(&sylow, sylow.generators().len() + rng.below(3), rng);
        let (order, needed) = (oracle_of(&some).order(), p_part(&g, p));
        let expected = (order != needed).then_some(Error::NotSylow { which: "other", p, order, needed });
        assert_eq!(g.sylow_conjugate(p, &sylow, &some).err(), expected);
    });
}

#[test]
fn a_giant_needs_no_more_generators_than_its_digits_ask() {
    // 1000 is 1111101000 in binary, and the levels of those trees add up to 38.
    let sylow = group("S1000").sylow(2).unwrap().value;
    assert_eq!(sylow.order().unwrap().value, BigUint::from(1u8) << 994);
    assert!(sylow.generators().len() <= 39);
}

#[test]
fn sporadic_groups_go_through_the_descent() {
    for_seeds(1, |rng| {
        for name in ["M11", "M12", "M22", "M24"] {
            let g = disguised(&group(name), rng);
            for p in primes(&g) {
                let methods = exercise(&g, p, rng);
                let way = if (g.degree() as u64).is_multiple_of(p) { "centralizer" } else { "point stabilizer" };
                for task in [Task::Find, Task::Conjugate] {
                    assert!(methods.iter().any(|m| (&*m.factor, m.task, m.name) == (name, task, way)), "{methods:?}");
                }
            }
        }
    });
}

#[test]
fn classical_groups_go_through_their_structural_methods() {
    let cases = [
        ("PSL(4,3)", [(3, "flag"), (2, "decomposition"), (13, "cyclic")]),
        ("PSp(4,5)", [(5, "flag"), (2, "decomposition"), (3, "decomposition")]),
        ("PSU(3,3)", [(3, "flag"), (2, "decomposition"), (7, "cyclic")]),
        ("POmega(7,3)", [(3, "flag"), (2, "decomposition"), (5, "cyclic")]),
        ("POmega(1,8,2)", [(2, "flag"), (3, "decomposition"), (5, "decomposition")]),
        ("POmega(-1,8,2)", [(2, "flag"), (3, "decomposition"), (17, "cyclic")]),
    ];
    let rng = &mut Rng::new(0);
    for (name, primes) in cases {
        let g = disguised(&group(name), rng);
        for (p, way) in primes {
            let sylow = g.sylow(p).unwrap().value;
            let other = zoo::conjugate(&sylow, &element(&g, rng));
            let methods = g.sylow_conjugate(p, &sylow, &other).unwrap().methods;
            let used: Vec<_> = methods.iter().map(|method| (method.task, method.name)).collect();
            assert_eq!(used, [(Task::Find, way), (Task::Conjugate, way)], "{name} at {p}");
        }
    }
}

#[test]
fn known_numbers_of_sylow_subgroups() {
    let cases = [
        ("A5", [(2, 5u64), (3, 10), (5, 6)]),
        ("S5", [(2, 15), (3, 10), (7, 1)]),
        ("A9", [(2, 2835), (3, 1120), (7, 4320)]),
        ("PSL(2,7)", [(2, 21), (3, 28), (7, 8)]),
        ("M11", [(2, 495), (3, 55), (5, 396)]),
        ("M12", [(2, 1485), (3, 880), (11, 1728)]),
        ("M24", [(2, 239085), (3, 1133440), (23, 967680)]),
    ];
    for (name, counts) in cases {
        let g = zoo::proving(&group(name));
        for (p, count) in counts {
            let found = g.sylow_count(p).unwrap();
            assert_eq!((found.value, found.proved), (count.into(), true), "{name} at {p}");
        }
    }
}

#[test]
fn a_normalizer_that_needs_many_generators() {
    for (factor, normalizer) in [("A5", 12u32), ("S3", 2), ("A4", 12)] {
        let g = Group::direct_product(&vec![group(factor); 14]).unwrap();
        let found = g.sylow_normalizer(2, &g.sylow(2).unwrap().value).unwrap().value;
        assert_eq!(oracle_of(&found).order(), BigUint::from(normalizer).pow(14));
    }
}

#[test]
fn the_answer_does_not_depend_on_the_threads() {
    let on = |threads| {
        let find = || group("direct(wreath(M12,S5),PGL(3,4))").sylow(3).unwrap();
        let found = nc::with_threads(threads, find).unwrap();
        (found.value.generators().to_vec(), found.methods)
    };
    assert_eq!(on(1), on(4));
}

#[test]
fn bad_arguments_are_named() {
    let (a6, s3, c3) = (group("A6"), group("(1,2,3),(1,2)(4,5)"), group("(1,2,3)"));
    let sylow = group("(1,2,3),(4,5,6)");
    assert_eq!(a6.sylow_count(9).unwrap_err(), Error::NotPrime(9));
    let stranger = Error::NotSubgroup { which: "subgroup", generator: 0 };
    assert_eq!(a6.sylow_normalizer(2, &group("(1,2)")).unwrap_err(), stranger);
    assert_eq!(a6.sylow_embed(3, &s3).unwrap_err(), Error::NotPGroup { which: "subgroup", p: 3 });
    assert_eq!(a6.sylow_conjugate(3, &sylow, &a6).unwrap_err(), Error::NotPGroup { which: "other", p: 3 });
    let small = |which| Error::NotSylow { which, p: 3, order: 3u8.into(), needed: 9u8.into() };
    assert_eq!(a6.sylow_conjugate(3, &sylow, &c3).unwrap_err(), small("other"));
    assert_eq!(a6.sylow_normalizer(3, &c3).unwrap_err(), small("subgroup"));
    assert_eq!(a6.sylow_embed(7, &c3).unwrap_err(), Error::NotPGroup { which: "subgroup", p: 7 });
}

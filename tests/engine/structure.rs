//! The radical, p-cores and socle; composition factors; minimal and maximal normal subgroups; residuals.

use crate::zoo::{self, MIXED, SOLVABLE, for_seeds, group, oracle_of, proving};
use nc::Rng;
use ncgroup::{Answer, BigUint, Error, Group, Perm, PrimitiveType, Result, SimpleClass, SimpleName, oracle};

/// SL(2,5) on the nonzero vectors of its natural module.
fn sl25() -> Group {
    let by = |[a, b, c, d]: [u32; 4]| {
        let image = |v: u32| (v / 5 * a + v % 5 * c) % 5 * 5 + (v / 5 * b + v % 5 * d) % 5;
        Perm::from_images((1..25).map(|v| image(v) - 1).collect()).unwrap()
    };
    Group::new(24, vec![by([1, 1, 0, 1]), by([1, 0, 1, 1])]).unwrap()
}

const L34: &str =
    "(1,2)(4,6)(5,7)(8,12)(9,14)(10,15)(11,17)(13,19),(2,3,5,4)(6,8,13,9)(7,10,16,11)(12,18)(14,20,21,15)(17,19)";

fn order(answer: Result<Answer<Group>>) -> BigUint {
    answer.unwrap().value.order().unwrap().value
}

fn names(g: &Group) -> Vec<String> {
    g.composition_factors().unwrap().value.iter().map(SimpleName::to_string).collect()
}

fn is_same(found: &Group, expected: &oracle::Group) -> bool {
    found.order().unwrap().value == expected.order()
        && found.generators().iter().all(|x| expected.contains(x))
        && oracle_of(found).order() == expected.order()
}

#[track_caller]
fn same(found: Result<Answer<Group>>, expected: Result<oracle::Group>) {
    assert!(is_same(&found.unwrap().value, &expected.unwrap()));
}

/// Also checks that the one subgroup is in the list.
#[track_caller]
fn same_list(found: Result<Answer<Vec<Group>>>, one: Result<Answer<Group>>, expected: Result<Vec<oracle::Group>>) {
    let (found, expected) = match (found, expected) {
        (Err(Error::Limit { .. }), _) | (_, Err(Error::Limit { .. })) => return,
        (found, expected) => (found.unwrap().value, expected.unwrap()),
    };
    assert_eq!(found.len(), expected.len());
    assert!(expected.iter().all(|wanted| found.iter().any(|g| is_same(g, wanted))));
    assert_eq!(one.is_ok_and(|one| expected.iter().any(|g| is_same(&one.value, g))), !expected.is_empty());
}

fn agrees_with_the_oracle(g: &Group, rng: &mut Rng) {
    let (oracle, g) = (oracle_of(g), if rng.coin() { proving(g) } else { g.clone() });
    same(g.radical(), oracle.radical());
    same(g.p_core(2), oracle.p_core(2));
    same(g.fitting(), oracle.fitting());
    same(g.socle(), oracle.socle());
    same_list(g.minimal_normal_subgroups(), g.minimal_normal_subgroup(), oracle.minimal_normal_subgroups());
    same_list(g.maximal_normal_subgroups(), g.maximal_normal_subgroup(), oracle.maximal_normal_subgroups());
    let class: SimpleClass =
        ["2", "3", "abelian", "nonabelian", "all", "5'", "2,A5,L3(2)"][rng.below(7)].parse().unwrap();
    same(g.semisimple_residual(&class), oracle.semisimple_residual(&class));
    same(g.residual(&class), oracle.residual(&class));
    assert_eq!(g.semisimple_quotient(&class).unwrap().value, oracle.semisimple_quotient(&class).unwrap());

    let (mut factors, mut expected) = (g.composition_factors().unwrap().value, oracle.composition_factors().unwrap());
    let series: Vec<oracle::Group> = g.composition_series().unwrap().value.iter().map(oracle_of).collect();
    assert_eq!((series.len(), series[0].order()), (factors.len() + 1, oracle.order()));
    for (pair, name) in series.windows(2).zip(&factors) {
        assert!(pair[0].is_normal(&pair[1]).unwrap());
        assert_eq!(pair[0].order(), pair[1].order() * name.order());
    }
    factors.sort_unstable();
    expected.sort_unstable();
    assert_eq!(factors, expected);
}

#[test]
fn solvable_groups_agree_with_the_oracle() {
    for_seeds(10, |rng| agrees_with_the_oracle(&zoo::random(SOLVABLE, 18, rng), rng));
}

#[test]
fn groups_with_nonabelian_layers_agree_with_the_oracle() {
    for_seeds(10, |rng| agrees_with_the_oracle(&zoo::random(MIXED, 18, rng), rng));
}

#[test]
fn a_central_extension_is_not_in_the_socle_but_a_direct_factor_is() {
    // A5 x C2 is transitive on ten points here, so the radical swaps cells that A5 links.
    let swapped = group("(1,2,3,4,5)(6,7,8,9,10),(1,2,3)(6,7,8),(1,6)(2,7)(3,8)(4,9)(5,10)");
    let g = Group::direct_product(&[sl25(), swapped, group("wreath(A5,C2)")]).unwrap();
    assert_eq!([g.radical(), g.socle()].map(order), [4u32, 4 * 60 * 3600].map(BigUint::from));
    assert_eq!(g.minimal_normal_subgroups().unwrap().value.len(), 3 + 2);
    assert_eq!(g.maximal_normal_subgroups().unwrap().value.len(), 3 + 2);
}

#[test]
fn large_groups_have_their_known_subgroups() {
    let power = |base: u32, exponent| BigUint::from(base).pow(exponent);
    let tower = proving(&group("wreath(S4,S4,S4,S4)"));
    assert_eq!([tower.fitting(), tower.socle(), tower.p_core(3)].map(order), [power(4, 64), power(4, 64), power(1, 1)]);
    let mixed = proving(&group("direct(wreath(C3,A30),wreath(S5,S5,S3))"));
    assert!(mixed.socle().unwrap().proved);
    assert_eq!([mixed.radical(), mixed.socle()].map(order), [power(3, 30), power(60, 15) * 3u8]);
    assert_eq!(order(group("wreath(C2,C62)").socle()), power(2, 31));
}

#[test]
fn factors_have_names() {
    assert_eq!(names(&group(L34)), ["L3(4)"]);
    assert_eq!(names(&group("S8")), ["C2", "A8"]);
    assert_eq!(names(&group("S300")), ["C2", "A300"]);
    let layers = group("direct(wreath(A5,C3),A7,C7,C3)").layers().unwrap().value;
    let layers: Vec<String> = layers.iter().map(ToString::to_string).collect();
    assert_eq!(layers, ["3^2", "7", "A5^3 x A7"]);
    let simple = ["C7", "A5", L34, "C4", "S5", "C1"].map(|text| group(text).is_simple().unwrap().value);
    assert_eq!(simple, [true, true, true, false, false, false]);
}

#[test]
fn names_are_read_under_any_of_their_spellings() {
    let read = |text: &str| text.parse::<SimpleName>().map(|name| name.to_string()).ok();
    for name in ["C13", "A1000", "L3(4)", "O7(3)", "S6(3)", "O8+(2)", "3D4(2)", "E8(2)", "2F4(2)'", "Sz(8)", "O'N"] {
        assert_eq!(read(name).as_deref(), Some(name));
    }
    for (other, name) in [("L2(9)", "A6"), ("O6+(2)", "A8"), ("O5(3)", "U4(2)"), ("O9(4)", "S8(4)"), ("L3(2)", "L2(7)")]
    {
        assert_eq!(read(other).as_deref(), Some(name));
    }
    for text in ["", "C4", "A4", "L2(3)", "L2(6)", "L1(5)", "S4(2)", "G2(2)", "O4+(5)", "Sz(4)", "S5", "L99999(2)"] {
        assert_eq!(read(text), None, "{text}");
    }
}

#[test]
fn a_residual_tells_groups_of_one_order_apart() {
    let g = Group::direct_product(&[group("A8"), group(L34)]).unwrap();
    assert_eq!(names(&g.residual(&"L4(2)".parse().unwrap()).unwrap().value), ["L3(4)"]);
}

#[test]
fn primitive_groups_have_types() {
    let on_pairs = |f: fn(u32, u32) -> (u32, u32)| {
        Perm::from_images((0..25).map(|x| f(x / 5, x % 5)).map(|(a, b)| 5 * a + b).collect()).unwrap()
    };
    let product =
        [on_pairs(|a, b| (b, a)), on_pairs(|a, b| ((a + 1) % 5, b)), on_pairs(|a, b| (a ^ u32::from(a < 2), b))];
    let groups = [group("S4"), group("S20"), group(L34), Group::new(25, product.to_vec()).unwrap()];
    use PrimitiveType::{Affine, AlmostSimple, ProductAction};
    for (g, expected) in groups.iter().zip([Affine, AlmostSimple, AlmostSimple, ProductAction]) {
        assert_eq!(g.primitive_type().unwrap().value, expected);
        assert!(g.degree() == 20 || oracle_of(g).primitive_type().unwrap() == expected);
    }
}

#[test]
fn bad_requests_are_refused() {
    let (s4, trivial) = (group("S4"), Group::new(3, Vec::new()).unwrap());
    assert_eq!(s4.p_core(4).unwrap_err(), Error::NotPrime(4));
    assert_eq!(s4.residual(&SimpleClass::Union(vec![SimpleClass::Coprime(1)])).unwrap_err(), Error::NotPrime(1));
    assert!(matches!("2,solvable".parse::<SimpleClass>(), Err(Error::Invalid(_))));
    assert!(matches!(group("D8").primitive_type(), Err(Error::Invalid(_))));
    assert!(matches!(trivial.minimal_normal_subgroup(), Err(Error::Invalid(_))));
    assert!(matches!(trivial.maximal_normal_subgroup(), Err(Error::Invalid(_))));
    let elementary = Group::direct_product(&vec![group("C2"); 40]).unwrap();
    for list in [elementary.minimal_normal_subgroups(), elementary.maximal_normal_subgroups()] {
        assert!(matches!(list, Err(Error::Limit { size, .. }) if size == ((1u64 << 40) - 1).into()));
    }
}

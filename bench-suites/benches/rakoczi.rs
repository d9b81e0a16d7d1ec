//! Rákóczi's Tables 1 and 2: Sylow subgroups of thirteen solvable groups, and of subgroups on four random elements.
//!
//! Run with `cargo bench -p ncgroup-bench-suites --bench rakoczi`. The thesis gives only the degrees and orders of
//! its three primitive groups; those here are monomial groups over GF(3) with the same. It does not name the prime.

use ncgroup::{Group, Perm, Result};
use suites::{gap, oracle_of, proving, random_subgroup, timed};

const P: u64 = 2;
/// The oracle takes minutes beyond this degree.
const ORACLE_DEGREE: usize = 100;

/// The translations of GF(3)^d, with the permutations of coordinates in `top` and the sign changes in `signs`.
fn monomial(top: &Group, signs: &[u32]) -> Result<Group> {
    let dimension = top.degree() as u32;
    let map = |place: &dyn Fn(u32) -> u32, entry: &dyn Fn(u32, u32) -> u32| {
        let image = |v: u32| (0..dimension).map(|i| entry(i, v / 3u32.pow(i) % 3) % 3 * 3u32.pow(place(i))).sum();
        Perm::from_images((0..3u32.pow(dimension)).map(image).collect())
    };
    let mut generators =
        vec![map(&|i| i, &|i, x| x + u32::from(i == 0))?, map(&|i| i, &|i, x| x << u32::from(signs.contains(&i)))?];
    for g in top.generators() {
        generators.push(map(&|i| g.image(i), &|_, x| x)?);
    }
    Group::new(3usize.pow(dimension), generators)
}

fn groups() -> Result<Vec<Group>> {
    let (s3, s4) = (Group::symmetric(3)?, Group::symmetric(4)?);
    // AΓL(1,8), on the vectors of GF(2)^3 in binary order.
    let semilinear: Group = "(1,2)(3,4)(5,6)(7,8),(2,3,5,4,7,8,6),(3,5,7)(4,6,8)".parse()?;
    let (g1, g2, g3) = (monomial(&semilinear, &[0, 1, 2, 3])?, monomial(&semilinear, &[0, 1])?, monomial(&s4, &[0])?);
    let wreath = |inner: &Group, outer: &Group| Group::wreath_product(&[inner.clone(), outer.clone()]);
    let (g4, g5) = (wreath(&s3, &s4)?, wreath(&s4, &s4)?);
    let g6 = Group::direct_product(&[g5.clone(), "direct(wreath(C3,C3),wreath(C3,C3),C3)".parse()?, g4.clone()])?;
    let wreaths = [wreath(&g1, &s3)?, wreath(&g2, &s4)?, wreath(&g3, &s4)?];
    let powers = (1..=5).map(|copies| Group::direct_product(&vec![g6.clone(); copies])).collect::<Result<Vec<_>>>()?;
    Ok([g1, g2, g3, g4, g5].into_iter().chain(powers).chain(wreaths).collect())
}

fn row(name: &str, g: &Group) -> Result<()> {
    let (sylow, engine) = timed(|| proving(g).sylow(P))?;
    let order = sylow.value.order()?.value;
    let mut oracle = "not run".to_string();
    if g.degree() <= ORACLE_DEGREE {
        let (expected, time) = timed(|| oracle_of(g)?.sylow(P))?;
        assert_eq!(expected.order(), order);
        oracle = format!("{time:.1}");
    }
    let gap = gap::milliseconds(
        &format!("g := {g};;"),
        &format!("s := SylowSubgroup(g, {P});;"),
        &format!("Size(s) = {order}"),
    );
    let length: u64 = g.factored_order()?.value.iter().map(|(_, exponent)| exponent).sum();
    println!("| {name} | {} | {length} | {engine:.1} | {oracle} | {gap} |", g.degree());
    Ok(())
}

fn main() -> Result<()> {
    let tables = || {
        println!(
            "| Group | Degree | Composition length | Engine, ms | Oracle, ms | GAP, ms |\n|---|---|---|---|---|---|"
        );
        let groups = groups()?;
        (1..).zip(&groups).try_for_each(|(k, g)| row(&format!("G{k}"), g))?;
        (1..).zip(&groups).try_for_each(|(k, g)| row(&format!("H{k}"), &random_subgroup(g, 4, k)?))
    };
    nc::with_threads(0, tables).expect("the threads start")
}

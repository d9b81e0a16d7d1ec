//! Normalizers in p-groups: the experiments of Luks, Rákóczi and Wright, and then larger degrees.
//!
//! Prints Markdown tables. GAP is timed too if `NCGROUP_GAP` names the program that starts it.

use ncgroup::{BigUint, Group, Result};
use suites::{afresh, gap, oracle_of, peak_memory, proving, random_subgroup, timed};

/// The paper takes subgroups of a Sylow subgroup of the symmetric group on this many points.
const DEGREE: usize = 100;
/// The numbers of random generators of G and of H. Zero stands for the whole Sylow subgroup.
const SHAPES: [(usize, usize); 6] = [(0, 1), (0, 3), (4, 2), (3, 1), (2, 4), (1, 3)];
/// The primes and degrees of the larger groups.
const LARGER: [(usize, usize); 6] = [(2, 256), (3, 729), (2, 1024), (3, 2187), (5, 3125), (2, 4096)];

/// A Sylow p-subgroup of the symmetric group: a tower of wreath products for each unit of each base-p digit.
fn sylow(p: usize, degree: usize) -> Result<Group> {
    let mut factors = Vec::new();
    for depth in 1..=degree.ilog(p) {
        let tree = Group::wreath_product(&vec![Group::cyclic(p)?; depth as usize])?;
        factors.extend(std::iter::repeat_n(tree, degree / p.pow(depth) % p));
    }
    Group::new(degree, Group::direct_product(&factors)?.generators().to_vec())
}

/// The order of the normalizer, with proof, and the milliseconds that took.
fn engine(g: &Group, h: &Group) -> Result<(BigUint, f64)> {
    timed(|| Ok(proving(g).normalizer(h)?.value.order()?.value))
}

/// The composition lengths of G, of H and of the normalizer, as cells of a table.
fn lengths(p: usize, g: &Group, h: &Group, normalizer: &BigUint) -> Result<String> {
    let length = |order: &BigUint| (order.to_radix_le(p as u32).len() - 1).to_string();
    Ok([&g.order()?.value, &h.order()?.value, normalizer].map(length).join(" | "))
}

fn main() -> Result<()> {
    nc::with_threads(0, || beside_peers().and_then(|()| larger())).expect("the threads start")
}

fn beside_peers() -> Result<()> {
    println!("| p | l(G) | l(H) | l(N) | engine, ms | oracle, ms | GAP, ms |\n|---|---|---|---|---|---|---|");
    for p in [2, 3] {
        let whole = sylow(p, DEGREE)?;
        for (seed, (first, second)) in (0..).step_by(2).zip(SHAPES) {
            let g = if first == 0 { afresh(&whole) } else { random_subgroup(&whole, first, seed)? };
            let h = random_subgroup(&whole, second, seed + 1)?;
            let (order, engine) = engine(&g, &h)?;
            let (expected, oracle) = timed(|| oracle_of(&g)?.normalizer(&oracle_of(&h)?))?;
            assert_eq!(order, expected.order());
            let setup = format!("g := {g};; h := {h};;");
            let gap = gap::milliseconds(&setup, "n := Size(Normalizer(g, h));;", &format!("n = {order}"));
            println!("| {p} | {} | {engine:.1} | {oracle:.0} | {gap} |", lengths(p, &g, &h, &order)?);
        }
    }
    Ok(())
}

fn larger() -> Result<()> {
    println!("\n| p | degree | l(G) | l(H) | l(N) | engine, ms | peak so far, MiB |\n|---|---|---|---|---|---|---|");
    for (p, degree) in LARGER {
        let whole = sylow(p, degree)?;
        let (g, h) = (random_subgroup(&whole, 6, 0)?, random_subgroup(&whole, 2, 1)?);
        let (order, engine) = engine(&g, &h)?;
        let memory = peak_memory();
        println!("| {p} | {degree} | {} | {engine:.0} | {memory} |", lengths(p, &g, &h, &order)?);
    }
    Ok(())
}

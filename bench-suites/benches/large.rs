//! Time on one and two threads, and peak memory, for large groups. Prints a Markdown table.
//!
//! Run with `cargo bench -p ncgroup-bench-suites --bench large [WORD]`, for the cases whose names hold the word.
//! Each run is a process of its own, so its memory is its own; that includes making the generators.

use nc::Rng;
use ncgroup::{Group, Perm, Result};
use std::process::Command;
use std::time::Duration;
use suites::{afresh, disguised, peak_memory, proving, timed};

/// Makes the generators, and does the work.
type Case = (&'static str, fn(&mut Rng) -> Result<Group>, fn(&Group) -> Result<()>);

const CASES: &[Case] = &[
    ("S4 tower, 1,024 points: order", |rng| tower(5, rng), order),
    ("S4 tower, 1,024 points: Sylow 2", |rng| tower(5, rng), sylow),
    ("S4 tower, 4,096 points: order", |rng| tower(6, rng), order),
    ("S4 tower, 4,096 points: Sylow 2", |rng| tower(6, rng), sylow),
    ("S4 tower, 16,384 points: order", |rng| tower(7, rng), order),
    ("3 random elements of the tower, 4,096 points: order", |rng| random_in_tower(6, rng), order),
    ("3 random elements of the tower, 4,096 points: proof", |rng| random_in_tower(6, rng), |g| order_of(&proving(g))),
    ("Sym(10^6): order as prime powers", |rng| named("S1000000", rng), |g| afresh(g).factored_order().map(drop)),
    ("Sym(10^6): order as one integer", |rng| named("S1000000", rng), order),
    ("subdirect product of 1,000 small groups: order", subdirect, order),
    ("PSL(2,1000003): order", |rng| projective_line(1_000_003, rng), order),
    ("PSL(2,10000019): order", |rng| projective_line(10_000_019, rng), order),
];

/// Runs are repeated for this long, and the best counts.
const REPEAT_FOR: Duration = Duration::from_secs(1);
/// A first run also pays for fresh memory, so only one longer than this stands alone.
const LONG: Duration = Duration::from_secs(15);

fn order_of(g: &Group) -> Result<()> {
    g.order().map(drop)
}

fn order(g: &Group) -> Result<()> {
    order_of(&afresh(g))
}

fn sylow(g: &Group) -> Result<()> {
    afresh(g).sylow(2).map(drop)
}

fn named(text: &str, rng: &mut Rng) -> Result<Group> {
    Ok(disguised(&text.parse()?, rng))
}

fn tower(height: usize, rng: &mut Rng) -> Result<Group> {
    named(&format!("wreath({})", vec!["S4"; height].join(",")), rng)
}

fn random_in_tower(height: usize, rng: &mut Rng) -> Result<Group> {
    suites::random_subgroup(&tower(height, rng)?, 3, 0)
}

/// Six random elements of a direct product, in which many factors have quotients in common.
fn subdirect(rng: &mut Rng) -> Result<Group> {
    let kinds = ["S3", "S4", "A5", "S5", "D8", "AGL(1,7)", "PSL(3,2)", "S6", "wreath(C2,A5)", "M11"];
    let factors: Vec<Group> = kinds.iter().cycle().take(1000).map(|kind| Ok(kind.parse()?)).collect::<Result<_>>()?;
    Ok(disguised(&suites::random_subgroup(&Group::direct_product(&factors)?, 6, 0)?, rng))
}

/// PSL(2, p) by x + 1 and -1/x, with p for infinity.
fn projective_line(p: u64, rng: &mut Rng) -> Result<Group> {
    let mut inverses = vec![0, 1];
    (2..p).for_each(|x| inverses.push((p - p / x) * inverses[(p % x) as usize] % p));
    let shift = (1..p).chain([0, p]).map(|y| y as u32).collect();
    let flip = inverses.iter().map(|inverse| (p - inverse) as u32).chain([0]).collect();
    Ok(disguised(&Group::new(p as usize + 1, vec![Perm::from_images(shift)?, Perm::from_images(flip)?])?, rng))
}

/// Prints the best milliseconds, and the peak memory.
fn run((_, make, work): &Case, threads: usize) -> Result<()> {
    let group = make(&mut Rng::new(1))?;
    let repeat = || {
        let mut times = Vec::new();
        while times.iter().sum::<f64>() < REPEAT_FOR.as_millis() as f64
            || times.len() == 1 && times[0] < LONG.as_millis() as f64
        {
            times.push(timed(|| work(&group))?.1);
        }
        println!("{} {}", times.into_iter().fold(f64::INFINITY, f64::min), peak_memory());
        Ok(())
    };
    nc::with_threads(threads, repeat).expect("the threads start")
}

fn main() -> Result<()> {
    let arguments: Vec<String> = std::env::args().skip(1).filter(|argument| !argument.starts_with("--")).collect();
    if let [case, threads] = &arguments[..] {
        return run(&CASES[case.parse::<usize>().expect("an index")], threads.parse().expect("a number"));
    }
    println!("| Group and task | 1 thread, ms | 2 threads, ms | Ratio | Peak, MiB |\n|---|---|---|---|---|");
    for (index, (name, ..)) in
        CASES.iter().enumerate().filter(|(_, case)| arguments.iter().all(|word| case.0.contains(word)))
    {
        let [(one, _), (two, memory)] = [1, 2].map(|threads| {
            let mut child = Command::new(std::env::current_exe().expect("this program has a path"));
            let output = child.args([index, threads].map(|number| number.to_string())).output().expect("it starts");
            let text = String::from_utf8_lossy(&output.stdout);
            let (time, memory) = text.trim().split_once(' ').unwrap_or_else(|| panic!("{name}: {output:?}"));
            (time.parse::<f64>().expect("a time"), memory.to_string())
        });
        println!("| {name} | {one:.1} | {two:.1} | {:.2} | {memory} |", one / two);
    }
    Ok(())
}

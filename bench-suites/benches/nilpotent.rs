//! Normalizers in p-groups: the experiments of Luks, Rákóczi and Wright, and then larger degrees.
//!
//! Prints Markdown tables. GAP is timed too if `NCGROUP_GAP` holds a command that starts it.

use ncgroup::{BigUint, Group, Options, Result, oracle};
use std::io::Write;
use std::process::{Command, Stdio};
use std::time::{Duration, Instant};

#[global_allocator]
static ALLOCATOR: mimalloc::MiMalloc = mimalloc::MiMalloc;

/// The paper takes subgroups of a Sylow subgroup of the symmetric group on this many points.
const DEGREE: usize = 100;
/// The numbers of random generators of G and of H. Zero stands for the whole Sylow subgroup.
const SHAPES: [(usize, usize); 6] = [(0, 1), (0, 3), (4, 2), (3, 1), (2, 4), (1, 3)];
/// The primes and degrees of the larger groups.
const LARGER: [(usize, usize); 6] = [(2, 256), (2, 1024), (2, 4096), (3, 729), (3, 2187), (5, 3125)];
/// GAP is stopped after this long, its start included.
const GAP_PATIENCE: Duration = Duration::from_secs(6);

/// A Sylow p-subgroup of the symmetric group: a tower of wreath products for each unit of each base-p digit.
fn sylow(p: usize, degree: usize) -> Result<Group> {
    let mut factors = Vec::new();
    for depth in 1..=degree.ilog(p) {
        let tree = Group::wreath_product(&vec![Group::cyclic(p)?; depth as usize])?;
        factors.extend(std::iter::repeat_n(tree, degree / p.pow(depth) % p));
    }
    Group::new(degree, Group::direct_product(&factors)?.generators().to_vec())
}

/// A subgroup on `count` uniformly random elements, with nothing known about it.
fn random_subgroup(whole: &Group, count: usize, seed: u64) -> Result<Group> {
    let random = || whole.random_elements(count, seed).map(|answer| answer.value);
    Group::new(whole.degree(), if count == 0 { whole.generators().to_vec() } else { random()? })
}

fn timed<T>(task: impl FnOnce() -> Result<T>) -> Result<(T, String)> {
    let start = Instant::now();
    Ok((task()?, format!("{:.1}", start.elapsed().as_secs_f64() * 1e3)))
}

/// The order of the normalizer, with proof, and the milliseconds that took.
fn engine(g: &Group, h: &Group) -> Result<(BigUint, String)> {
    timed(|| Ok(g.with_options(Options::default().prove(true)).normalizer(h)?.value.order()?.value))
}

/// GAP's milliseconds for its own `Normalizer`, after checking the order that it finds.
fn gap(command: &str, g: &Group, h: &Group, order: &BigUint) -> String {
    let mut words = command.split_whitespace();
    let mut gap = Command::new(words.next().expect("NCGROUP_GAP is empty"));
    let mut gap = gap.args(words).arg("-q").stdin(Stdio::piped()).stdout(Stdio::piped()).spawn().expect("GAP starts");
    let script = format!(
        "g := {g};; h := {h};; t := Runtime();; n := Size(Normalizer(g, h));;\n\
         Print(Runtime() - t, \" \", n = {order}, \"\\n\"); QUIT;\n"
    );
    gap.stdin.take().expect("it is piped").write_all(script.as_bytes()).expect("GAP reads");
    let start = Instant::now();
    while gap.try_wait().expect("GAP is a child").is_none() {
        if start.elapsed() > GAP_PATIENCE {
            gap.kill().and_then(|()| gap.wait()).expect("GAP is a child");
            return format!("stopped after {} s", GAP_PATIENCE.as_secs());
        }
        std::thread::sleep(Duration::from_millis(20));
    }
    let output = String::from_utf8(gap.wait_with_output().expect("GAP has ended").stdout).expect("GAP writes text");
    output.trim().strip_suffix(" true").unwrap_or_else(|| panic!("GAP disagrees: {output}")).into()
}

/// The composition lengths of G, of H and of the normalizer, as cells of a table.
fn lengths(p: usize, g: &Group, h: &Group, normalizer: &BigUint) -> Result<String> {
    let length = |order: &BigUint| (order.to_radix_le(p as u32).len() - 1).to_string();
    Ok([&g.order()?.value, &h.order()?.value, normalizer].map(length).join(" | "))
}

/// The most memory that the process has held, where the system says.
fn peak_memory() -> Option<String> {
    let status = std::fs::read_to_string("/proc/self/status").ok()?;
    let kibibytes = status.lines().find_map(|line| line.strip_prefix("VmHWM:"))?.trim().strip_suffix(" kB")?;
    Some((kibibytes.parse::<u64>().ok()? / 1024).to_string())
}

fn main() -> Result<()> {
    let gap_command = std::env::var("NCGROUP_GAP").ok();
    println!("| p | l(G) | l(H) | l(N) | engine, ms | oracle, ms | GAP, ms |\n|---|---|---|---|---|---|---|");
    for p in [2, 3] {
        let whole = sylow(p, DEGREE)?;
        for (seed, (first, second)) in (0..).step_by(2).zip(SHAPES) {
            let (g, h) = (random_subgroup(&whole, first, seed)?, random_subgroup(&whole, second, seed + 1)?);
            let (order, engine) = engine(&g, &h)?;
            let plain = |group: &Group| oracle::Group::new(DEGREE, group.generators().to_vec());
            let (expected, oracle) = timed(|| plain(&g)?.normalizer(&plain(&h)?))?;
            assert_eq!(order, expected.order());
            let gap = gap_command.as_ref().map_or("not run".into(), |command| gap(command, &g, &h, &order));
            println!("| {p} | {} | {engine} | {oracle} | {gap} |", lengths(p, &g, &h, &order)?);
        }
    }
    println!("\n| p | degree | l(G) | l(H) | l(N) | engine, ms | peak so far, MiB |\n|---|---|---|---|---|---|---|");
    for (p, degree) in LARGER {
        let whole = sylow(p, degree)?;
        let (g, h) = (random_subgroup(&whole, 6, 0)?, random_subgroup(&whole, 2, 1)?);
        let (order, engine) = engine(&g, &h)?;
        let memory = peak_memory().unwrap_or("unknown".into());
        println!("| {p} | {degree} | {} | {engine} | {memory} |", lengths(p, &g, &h, &order)?);
    }
    Ok(())
}

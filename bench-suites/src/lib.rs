//! What the benchmarks share: groups to measure, clocks, and GAP as a peer.

pub mod gap;

use criterion::Criterion;
use nc::Rng;
use ncgroup::{Group, Options, Perm, Result, oracle};
use std::time::{Duration, Instant};

// The allocator of the command line.
#[global_allocator]
static ALLOCATOR: mimalloc::MiMalloc = mimalloc::MiMalloc;

/// Runs criterion suites inside a pool, as the engine is: from outside, every fork would first change threads.
pub fn run_criterion(suites: &[fn(&mut Criterion, &mut Rng)]) {
    let run = || {
        let mut criterion = Criterion::default()
            .warm_up_time(Duration::from_millis(200))
            .measurement_time(Duration::from_secs(1))
            .sample_size(10)
            .configure_from_args();
        suites.iter().for_each(|suite| suite(&mut criterion, &mut Rng::new(1)));
        criterion.final_summary();
    };
    nc::with_threads(0, run).expect("the threads start");
}

/// The same generators, with nothing known about them.
pub fn afresh(group: &Group) -> Group {
    Group::new(group.degree(), group.generators().to_vec()).expect("they are a group's generators")
}

/// The same, proving its answers.
pub fn proving(group: &Group) -> Group {
    afresh(group).with_options(Options::default().prove(true))
}

/// The same group for the oracles.
pub fn oracle_of(group: &Group) -> Result<oracle::Group> {
    oracle::Group::new(group.degree(), group.generators().to_vec())
}

/// A subgroup on `count` uniformly random elements, with nothing known about it.
pub fn random_subgroup(whole: &Group, count: usize, stream: u64) -> Result<Group> {
    Group::new(whole.degree(), whole.random_elements(count, stream)?.value)
}

/// The same group up to a random renumbering, with generators mixed by Nielsen moves so that none is sparse.
pub fn disguised(group: &Group, rng: &mut Rng) -> Group {
    let (mut generators, count) = (group.generators().to_vec(), group.generators().len());
    for _ in 0..if count > 1 { 8 * count + 20 } else { 0 } {
        let i = rng.below(count);
        generators[i] = &generators[i] * &generators[(i + 1 + rng.below(count - 1)) % count];
    }
    let mut labels: Vec<u32> = (0..group.degree() as u32).collect();
    rng.shuffle(&mut labels);
    let labels = Perm::from_images(labels).expect("a shuffle is a bijection");
    Group::new(group.degree(), generators.iter().map(|g| g.conjugate(&labels)).collect()).expect("the degree is kept")
}

/// The result of `task`, and the milliseconds it took.
pub fn timed<T>(task: impl FnOnce() -> Result<T>) -> Result<(T, f64)> {
    let start = Instant::now();
    Ok((task()?, start.elapsed().as_secs_f64() * 1e3))
}

/// The most memory that the process has held, in MiB, where the system says.
pub fn peak_memory() -> String {
    let read = || {
        let status = std::fs::read_to_string("/proc/self/status").ok()?;
        status.lines().find_map(|line| line.strip_prefix("VmHWM:"))?.trim().strip_suffix(" kB")?.parse::<u64>().ok()
    };
    read().map_or("unknown".into(), |kibibytes| (kibibytes / 1024).to_string())
}

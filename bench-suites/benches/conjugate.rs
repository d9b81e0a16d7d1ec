//! Conjugating Sylow subgroups, beside GAP's `RepresentativeAction` on the same groups.
//!
//! Run with `cargo bench -p ncgroup-bench-suites --bench conjugate`. Both sides start from bare generators, and ncgroup
//! proves its answer. If `NCGROUP_GAP` names a GAP, a table of single runs comes first.

use criterion::{BenchmarkId, Criterion};
use nc::Rng;
use ncgroup::{Group, Perm, Result};
use suites::{afresh, disguised, gap, proving, run_criterion, timed};

const GROUPS: [&str; 9] = [
    "wreath(S4,S4,S4)",
    "wreath(S5,S5,S5)",
    "wreath(M12,S20)",
    "wreath(PSL(3,4),PSL(3,3))",
    "S100",
    "sets(S40,2)",
    "sets(M24,3)",
    "PSL(8,3)",
    "POmega(1,12,2)",
];
const PRIMES: [u64; 2] = [2, 3];

/// A group, and two of its Sylow subgroups on unrelated generators.
struct Problem {
    name: &'static str,
    p: u64,
    group: Group,
    pair: [Group; 2],
}

impl Problem {
    fn new(name: &'static str, p: u64, rng: &mut Rng) -> Result<Problem> {
        let group = disguised(&name.parse()?, rng);
        let (sylow, by) = (group.sylow(p)?.value, group.random_elements(2, rng.bits())?.value);
        let conjugate = |x: &Perm, stream: u64| {
            let extra = sylow.random_elements(1, stream)?.value;
            // Each generator times the next generates the same group, given the last.
            let list = [sylow.generators(), &extra].concat();
            let mixed = list.windows(2).map(|pair| &pair[0] * &pair[1]).chain(extra);
            Group::new(group.degree(), mixed.map(|g| g.conjugate(x)).collect())
        };
        Ok(Problem { name, p, pair: [conjugate(&by[0], 1)?, conjugate(&by[1], 2)?], group })
    }

    fn solve(&self) -> Result<Perm> {
        Ok(proving(&self.group).sylow_conjugate(self.p, &afresh(&self.pair[0]), &afresh(&self.pair[1]))?.value)
    }

    fn row(&self) -> Result<String> {
        let (Problem { name, p, group, pair: [from, to] }, (_, engine)) = (self, timed(|| self.solve())?);
        let setup = format!("g := {group};; a := {from};; b := {to};;");
        let gap = gap::milliseconds(&setup, "x := RepresentativeAction(g, a, b);;", "a^x = b");
        Ok(format!("| {name} | {} | {p} | {engine:.1} | {gap} |", group.degree()))
    }
}

fn conjugate(criterion: &mut Criterion, rng: &mut Rng) {
    let problems = GROUPS.into_iter().flat_map(|name| PRIMES.map(|p| Problem::new(name, p, rng)));
    let problems: Vec<Problem> = problems.collect::<Result<_>>().expect("the groups have Sylow subgroups");
    if std::env::var_os("NCGROUP_GAP").is_some() {
        println!("| Group | Degree | p | Engine, ms | GAP, ms |\n|---|---|---|---|---|");
        problems.iter().for_each(|problem| println!("{}", problem.row().expect("Sylow subgroups are conjugate")));
    }
    let mut group = criterion.benchmark_group("sylow-conjugate");
    for problem in &problems {
        group.bench_function(BenchmarkId::new(problem.name, problem.p), |bencher| {
            bencher.iter(|| problem.solve().expect("Sylow subgroups are conjugate"));
        });
    }
}

fn main() {
    run_criterion(&[conjugate]);
}

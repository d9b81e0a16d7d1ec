//! Orders and Sylow subgroups of wreath towers, the engine beside the oracle while that can keep up.
//!
//! Run with `cargo bench -p ncgroup-bench-suites --bench towers`. `RAYON_NUM_THREADS` sets the threads.

use criterion::{BenchmarkId, Criterion};
use nc::Rng;
use ncgroup::Group;
use suites::{afresh, disguised, oracle_of, proving};

/// The oracle takes seconds beyond this degree.
const ORACLE_DEGREE: usize = 64;

fn towers(criterion: &mut Criterion, rng: &mut Rng) {
    for height in 2..=6 {
        let whole = Group::wreath_product(&vec![Group::symmetric(4).unwrap(); height]).unwrap();
        let random = suites::random_subgroup(&whole, 3, 0).unwrap();
        for (kind, g) in [("S4 tower", disguised(&whole, rng)), ("random subgroup", random)] {
            let mut group = criterion.benchmark_group(kind);
            let mut measure = |name: &str, task: &dyn Fn()| {
                group.bench_function(BenchmarkId::new(name, g.degree()), |bencher| bencher.iter(task));
            };
            measure("order", &|| drop(afresh(&g).order().unwrap()));
            measure("order, proved", &|| drop(proving(&g).order().unwrap()));
            for p in [2, 3] {
                measure(&format!("Sylow {p}"), &|| drop(afresh(&g).sylow(p).unwrap()));
            }
            if g.degree() <= ORACLE_DEGREE {
                measure("order, oracle", &|| drop(oracle_of(&g).unwrap().order()));
                measure("Sylow 2, oracle", &|| drop(oracle_of(&g).unwrap().sylow(2).unwrap()));
            }
        }
    }
}

fn main() {
    suites::run_criterion(&[towers]);
}

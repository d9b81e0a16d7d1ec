//! The inner loops: permutation products, linear algebra over GF(p), and connected components.
//!
//! Run with `cargo bench -p ncgroup-bench-suites --bench kernels`. `RAYON_NUM_THREADS` sets the threads.

use criterion::{BenchmarkId, Criterion, Throughput};
use nc::Rng;
use nc::linear::{Closure, Matrix, Span, SparseMap, spin};
use ncgroup::Perm;

/// Primes and dimensions of the widest layers of some wreath towers.
const SPACES: [(u32, usize); 5] = [(2, 1024), (2, 2048), (3, 729), (3, 1024), (5, 625)];

/// A random permutation that keeps each run of `block` points.
fn within_blocks(degree: usize, block: usize, rng: &mut Rng) -> Perm {
    let mut images: Vec<u32> = (0..degree as u32).collect();
    images.chunks_mut(block).for_each(|block| rng.shuffle(block));
    Perm::from_images(images).expect("a shuffle is a bijection")
}

fn random_monomial(prime: u32, width: usize, rng: &mut Rng) -> SparseMap {
    let inputs = within_blocks(width, width, rng);
    let factors: Vec<u32> = (0..width).map(|_| 1 + rng.below(prime as usize - 1) as u32).collect();
    SparseMap::from_fn(prime, width, |j, entries| entries.push((inputs.images()[j], factors[j])))
}

fn permutations(criterion: &mut Criterion, rng: &mut Rng) {
    let mut group = criterion.benchmark_group("permutation");
    for degree in [64, 4096, 1 << 20] {
        group.throughput(Throughput::Elements(degree as u64));
        for (name, block) in [("product", degree), ("product within blocks of 16", 16)] {
            let (g, h) = (within_blocks(degree, block, rng), within_blocks(degree, block, rng));
            group.bench_function(BenchmarkId::new(name, degree), |bencher| bencher.iter(|| &g * &h));
        }
        let g = within_blocks(degree, degree, rng);
        group.bench_function(BenchmarkId::new("inverse", degree), |bencher| bencher.iter(|| g.inverse()));
        group.bench_function(BenchmarkId::new("copy", degree), |bencher| bencher.iter(|| g.images().to_vec()));
    }
}

fn linear_algebra(criterion: &mut Criterion, rng: &mut Rng) {
    for (prime, width) in SPACES {
        let mut group = criterion.benchmark_group(format!("GF({prime})^{width}"));
        let (a, b) = (Matrix::random(prime, width, width, rng), Matrix::random(prime, width, width, rng));
        group.bench_function("product", |bencher| bencher.iter(|| a.mul(&b)));
        group.bench_function("elimination", |bencher| bencher.iter(|| a.rank()));

        let maps: Vec<SparseMap> = (0..6).map(|_| random_monomial(prime, width, rng)).collect();
        let spun = || {
            let mut span = Span::new(prime, width);
            span.insert(&a.select(&[0]));
            spin(&mut span, 0, &maps, width, Closure::Exact, &mut Rng::new(1));
            span
        };
        group.bench_function("spin", |bencher| bencher.iter(spun));
        let span = spun();
        for rows in [1, 64, 2048] {
            let vectors = Matrix::random(prime, rows, width, rng);
            group.bench_function(BenchmarkId::new("express", rows), |bencher| bencher.iter(|| span.express(&vectors)));
        }
    }
}

fn components(criterion: &mut Criterion, rng: &mut Rng) {
    let mut group = criterion.benchmark_group("components");
    for vertices in [4096, 1 << 20] {
        let edges = [(); 3].map(|()| within_blocks(vertices, vertices, rng));
        group.throughput(Throughput::Elements((edges.len() * vertices) as u64));
        group.bench_function(BenchmarkId::new("three permutations", vertices), |bencher| {
            bencher.iter(|| nc::components(vertices, edges.len(), |k, v| edges[k].image(v)))
        });
        group.throughput(Throughput::Elements(vertices as u64));
        group.bench_function(BenchmarkId::new("one cycle", vertices), |bencher| {
            bencher.iter(|| nc::components(vertices, 1, |_, v| (v + 1) % vertices as u32))
        });
    }
}

fn main() {
    suites::run_criterion(&[permutations, linear_algebra, components]);
}

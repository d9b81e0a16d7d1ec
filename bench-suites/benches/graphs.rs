//! Graph automorphisms beside bliss, which is run if it is on the `PATH` (Debian's package `bliss`).
//!
//! Run with `cargo bench -p ncgroup-bench-suites --bench graphs`. Both read the same DIMACS file and write their
//! generators as cycles. The time of bliss is that of its process, less that of a run on one vertex.

use nc::Rng;
use ncgroup::{BigUint, Graph, Result};
use std::fmt::Write;
use std::path::Path;
use std::process::{Command, Stdio};
use std::time::{Duration, Instant};
use suites::timed;

/// bliss is stopped after this long.
const PATIENCE: Duration = Duration::from_secs(5);
/// Runs shorter than this many milliseconds are repeated, and the best counts.
const SHORT: f64 = 200.0;
const REPEATS: usize = 3;

type Edges = Vec<(u32, u32)>;

/// A uniformly random cubic graph: random pairings, until one has no loop or repeated edge.
fn cubic(vertices: u32, rng: &mut Rng) -> Edges {
    loop {
        let mut ends: Vec<u32> = (0..3 * vertices).map(|end| end / 3).collect();
        rng.shuffle(&mut ends);
        let mut edges: Edges = ends.chunks(2).map(|pair| (pair[0].min(pair[1]), pair[0].max(pair[1]))).collect();
        edges.sort_unstable();
        if edges.iter().all(|(u, v)| u != v) && edges.windows(2).all(|pair| pair[0] != pair[1]) {
            return edges;
        }
    }
}

/// The graph of Cai, Fürer and Immerman over a cubic one. Each vertex becomes four, and three pairs for its edges.
fn cfi(base: &Edges) -> Edges {
    let (mut edges, mut used) = (Edges::new(), vec![0; base.len() * 2 / 3]);
    for v in 0..used.len() as u32 {
        for (middle, bits) in (0..).zip([0, 3, 5, 6]) {
            edges.extend((0..3).map(|end| (10 * v + middle, 10 * v + 4 + 2 * end + (bits >> end & 1))));
        }
    }
    for &(u, v) in base {
        let [a, b] = [u, v].map(|w| {
            used[w as usize] += 1;
            10 * w + 2 + 2 * used[w as usize]
        });
        edges.extend([(a, b), (a + 1, b + 1)]);
    }
    edges
}

/// A cubic graph with its vertices shuffled.
fn dimacs(edges: &Edges, color: impl Fn(u32) -> u32, rng: &mut Rng) -> String {
    let mut names: Vec<usize> = (1..=edges.len() * 2 / 3).collect();
    rng.shuffle(&mut names);
    let mut text = format!("p edge {} {}\n", names.len(), edges.len());
    (0..).zip(&names).filter(|&(v, _)| color(v) != 0).for_each(|(v, name)| _ = writeln!(text, "n {name} {}", color(v)));
    edges.iter().for_each(|&(u, v)| _ = writeln!(text, "e {} {}", names[u as usize], names[v as usize]));
    text
}

/// The order that bliss finds, and its milliseconds; or why there are none.
fn bliss(file: &Path) -> std::result::Result<(String, f64), String> {
    let start = Instant::now();
    let child = Command::new("bliss").arg(file).stdout(Stdio::piped()).spawn();
    let mut child = child.map_err(|_| "not found")?;
    let stdout = child.stdout.take().expect("it is piped");
    let (sender, receiver) = std::sync::mpsc::channel();
    std::thread::spawn(move || sender.send(std::io::read_to_string(stdout)));
    let output = receiver.recv_timeout(PATIENCE);
    let time = start.elapsed().as_secs_f64() * 1e3;
    let _ = (child.kill(), child.wait());
    let output = output.map_err(|_| format!("over {}", PATIENCE.as_millis()))?.map_err(|error| error.to_string())?;
    Ok((output.lines().find_map(|line| line.strip_prefix("|Aut|:")).unwrap_or_default().trim().into(), time))
}

fn best<T, E>(run: impl Fn() -> std::result::Result<(T, f64), E>) -> std::result::Result<(T, f64), E> {
    let (value, time) = run()?;
    let repeats = if time < SHORT { REPEATS } else { 0 };
    Ok((value, (0..repeats).try_fold(time, |least, _| Ok(least.min(run()?.1)))?))
}

fn table(file: &Path) -> Result<()> {
    let (rng, write) = (&mut Rng::new(1), |text: &str| std::fs::write(file, text).expect("the file is written"));
    write("p edge 1 0\n");
    let start_up = best(|| bliss(file)).map_or(0.0, |(_, time)| time);
    println!("| Graph | Vertices | Order, bits | ncgroup, ms | bliss, ms |\n|---|--:|--:|--:|--:|");
    for vertices in [400, 2_000, 10_000, 40_000] {
        let gadgets = cfi(&cubic(vertices / 10, rng));
        for (name, text) in [
            ("random cubic", dimacs(&cubic(vertices, rng), |_| 0, rng)),
            ("CFI", dimacs(&gadgets, |_| 0, rng)),
            ("coloured CFI", dimacs(&gadgets, |v| v / 10 * 10 + (v % 10 / 2).max(1), rng)),
        ] {
            write(&text);
            let read = || std::fs::read_to_string(file).expect("the file is read").parse::<Graph>();
            let solve = || {
                let group = read()?.automorphisms()?.value;
                std::hint::black_box(group.to_string());
                Ok(group.order()?.value)
            };
            let (order, engine) = best(|| timed(solve))?;
            let peer = best(|| bliss(file)).map_or_else(String::from, |(found, time)| {
                // Without GMP, bliss prints a floating-point number.
                assert!(found == order.to_string() || found.parse::<BigUint>().is_err());
                format!("{:.1}", time - start_up)
            });
            println!("| {name} | {vertices} | {} | {engine:.1} | {peer} |", order.bits());
        }
    }
    Ok(())
}

fn main() -> Result<()> {
    let file = Path::new(env!("CARGO_TARGET_TMPDIR")).join("graph.dimacs");
    nc::with_threads(0, || table(&file)).expect("the threads start")
}

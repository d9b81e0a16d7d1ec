//! Ordered partitions of the vertices, and colour refinement.
//!
//! A cell is named by its first position. No step depends on the vertices' numbers, so an isomorphism takes each
//! cell to the cell of the same name.

use super::adjacency::Adjacency;
use nc::Grain;
use std::collections::VecDeque;
use std::ops::Range;

/// The balls of one cell are measured in about this many tasks, each with a table of all vertices.
const BALL_TASKS: usize = 16;

#[derive(Clone)]
pub(super) struct Partition {
    /// The vertex at each position.
    pub order: Vec<u32>,
    /// The position of each vertex.
    pub place: Vec<u32>,
    /// The cell of each vertex.
    cell: Vec<u32>,
    /// The end of each cell.
    end: Vec<u32>,
}

/// A record of a refinement, which isomorphic graphs share.
pub(super) type Trace = Vec<u64>;

/// A vertex, after its cell and the key that its cell is split by.
type Keyed = (u32, u32, u32);

/// The cells that the others have yet to be split by.
struct Splitters {
    queue: VecDeque<u32>,
    waiting: Vec<bool>,
}

impl Partition {
    /// The cells are the runs of equal `keys`, which belong to the vertices in this `order`.
    pub fn new<K: PartialEq>(order: Vec<u32>, keys: &[K]) -> Partition {
        let (mut place, mut cell, mut end) = (vec![0; order.len()], vec![0; order.len()], vec![0; order.len()]);
        let mut start = 0;
        for (i, &v) in order.iter().enumerate() {
            start = if keys[i] == keys[start] { start } else { i };
            (place[v as usize], cell[v as usize], end[start]) = (i as u32, start as u32, i as u32 + 1);
        }
        Partition { order, place, cell, end }
    }

    /// The positions of each cell.
    pub fn cells(&self) -> impl Iterator<Item = Range<u32>> {
        let at = |start: u32| self.end.get(start as usize).map(|&end| start..end);
        std::iter::successors(at(0), move |cell| at(cell.end))
    }

    pub fn cell_of(&self, v: u32) -> Range<u32> {
        let start = self.cell[v as usize];
        start..self.end[start as usize]
    }

    pub fn cell_at(&self, position: u32) -> Range<u32> {
        self.cell_of(self.order[position as usize])
    }

    pub fn members(&self, cell: &Range<u32>) -> &[u32] {
        &self.order[cell.start as usize..cell.end as usize]
    }

    pub fn largest_cell(&self) -> usize {
        self.cells().map(|cell| cell.len()).max().unwrap_or(0)
    }

    /// Refines until the vertices of a cell have equally many neighbours in each cell.
    /// Work and span: the edges times a logarithm, and that again for sorting.
    pub fn refine(&mut self, graph: &Adjacency) {
        let mut splitters = self.splitters();
        self.cells().for_each(|cell| splitters.push(cell.start));
        self.settle(graph, splitters, None);
    }

    /// The refinement of an equitable partition in which `v` has a cell to itself, with its trace.
    /// `None` as soon as that differs from the `expected` one.
    pub fn fixing(&self, graph: &Adjacency, v: u32, expected: Option<&Trace>) -> Option<(Partition, Trace)> {
        let (mut finer, mut splitters) = (self.clone(), self.splitters());
        nc::meter::charge(self.order.len() / 2);
        finer.split(&[(self.cell[v as usize], 0, v)], &mut splitters);
        let trace = finer.settle(graph, splitters, expected)?;
        Some((finer, trace))
    }

    /// Splits a cell of an equitable partition by the growth of the balls about its vertices, as far as `arcs` arcs
    /// reach, and refines. That sees short cycles, to which refinement is blind.
    pub fn split_by_balls(&mut self, graph: &Adjacency, cell: &Range<u32>, arcs: usize) {
        let members = self.members(cell);
        let grain = Grain::of(Grain::for_steps(arcs).items().max(members.len() / BALL_TASKS));
        let keyed = nc::map_ranges(members.len(), grain, |some| {
            let (mut seen, mut ball) = (vec![u32::MAX; graph.vertices()], Vec::new());
            let growth = |&centre: &u32| {
                let (mut done, mut spent, mut key) = (0, 0, 0);
                ball.clear();
                ball.push(centre);
                seen[centre as usize] = centre;
                while done < ball.len() {
                    let sphere = std::mem::replace(&mut done, ball.len())..done;
                    spent += ball[sphere.clone()].iter().map(|&v| graph.neighbours(v).len()).sum::<usize>();
                    if spent > arcs {
                        break;
                    }
                    for i in sphere {
                        let unseen = |w: &&u32| std::mem::replace(&mut seen[**w as usize], centre) != centre;
                        ball.extend(graph.neighbours(ball[i]).iter().filter(unseen));
                    }
                    key = scramble(key + ball.len() as u64) >> u32::BITS;
                }
                nc::meter::charge(ball.len());
                (cell.start, key as u32, centre)
            };
            members[some].iter().map(growth).collect::<Vec<Keyed>>()
        });
        let (mut keyed, mut splitters) = (keyed.concat(), self.splitters());
        keyed.sort_unstable();
        self.split(&keyed, &mut splitters);
        self.settle(graph, splitters, None);
    }

    /// For an equitable partition: each cell's end, and the cells of the neighbours of any vertex in it.
    pub fn quotient(&self, graph: &Adjacency) -> Vec<u32> {
        let mut quotient = Vec::new();
        for cell in self.cells() {
            let neighbours = graph.neighbours(self.order[cell.start as usize]);
            quotient.extend([cell.end, neighbours.len() as u32]);
            let start = quotient.len();
            quotient.extend(neighbours.iter().map(|&w| self.cell[w as usize]));
            quotient[start..].sort_unstable();
        }
        nc::meter::charge(quotient.len());
        quotient
    }

    fn splitters(&self) -> Splitters {
        Splitters { queue: VecDeque::new(), waiting: vec![false; self.order.len()] }
    }

    fn settle(&mut self, graph: &Adjacency, mut splitters: Splitters, expected: Option<&Trace>) -> Option<Trace> {
        let (mut counts, mut touched, mut trace) = (vec![0u32; self.order.len()], Vec::<Keyed>::new(), Vec::new());
        while let Some(splitter) = splitters.queue.pop_front() {
            splitters.waiting[splitter as usize] = false;
            touched.clear();
            for &w in self.members(&self.cell_at(splitter)).iter().flat_map(|&v| graph.neighbours(v)) {
                counts[w as usize] += 1;
                if counts[w as usize] == 1 {
                    touched.push((self.cell[w as usize], 0, w));
                }
            }
            touched.iter_mut().for_each(|(_, key, w)| *key = std::mem::take(&mut counts[*w as usize]));
            touched.sort_unstable_by_key(|&(cell, key, _)| u64::from(cell) << u32::BITS | u64::from(key));
            nc::meter::charge(touched.len() + 1);
            let mut record = 0;
            for keyed in touched.chunk_by(|a, b| a.0 == b.0) {
                record = scramble(record ^ self.split(keyed, &mut splitters));
            }
            if expected.is_some_and(|expected| expected.get(trace.len()) != Some(&record)) {
                return None;
            }
            trace.push(record);
        }
        Some(trace)
    }

    /// Splits some vertices off one cell, by their keys, which ascend. Returns a record of the split.
    fn split(&mut self, keyed: &[Keyed], splitters: &mut Splitters) -> u64 {
        let (start, end) = (keyed[0].0, self.end[keyed[0].0 as usize]);
        let mut next = end - keyed.len() as u32;
        let mut record = u64::from(next) << u32::BITS | u64::from(keyed[0].1);
        if next == start && keyed[0].1 == keyed[keyed.len() - 1].1 {
            return record;
        }
        self.end[start as usize] = next;
        let mut largest = (next - start, start);
        for fragment in keyed.chunk_by(|a, b| a.1 == b.1) {
            let first = next;
            for &(_, _, v) in fragment {
                let (from, displaced) = (self.place[v as usize], self.order[next as usize]);
                self.order.swap(from as usize, next as usize);
                self.place.swap(v as usize, displaced as usize);
                (self.cell[v as usize], next) = (first, next + 1);
            }
            self.end[first as usize] = next;
            largest = largest.max((next - first, first));
            record = scramble(record) ^ (u64::from(next) << u32::BITS | u64::from(fragment[0].1));
        }
        // Counts in the whole cell are already constant, unless it is waiting, so one fragment follows from the rest.
        let spared = if splitters.waiting[start as usize] { start } else { largest.1 };
        let mut fragment = start;
        while fragment < end {
            if fragment != spared {
                splitters.push(fragment);
            }
            fragment = self.end[fragment as usize];
        }
        record
    }
}

/// A bijection that mixes all bits (the output function of SplitMix64).
fn scramble(value: u64) -> u64 {
    let value = value.wrapping_add(0x9e37_79b9_7f4a_7c15);
    let value = (value ^ value >> 30).wrapping_mul(0xbf58_476d_1ce4_e5b9);
    let value = (value ^ value >> 27).wrapping_mul(0x94d0_49bb_1331_11eb);
    value ^ value >> 31
}

impl Splitters {
    fn push(&mut self, cell: u32) {
        self.waiting[cell as usize] = true;
        self.queue.push_back(cell);
    }
}

/// A graph with an equitable partition, whose vertices are called by their positions.
#[derive(Clone, Copy)]
pub(super) struct View<'a> {
    pub graph: &'a Adjacency,
    pub partition: &'a Partition,
}

impl<'a> View<'a> {
    pub fn neighbours(self, position: u32) -> impl Iterator<Item = u32> + 'a {
        let Partition { order, place, .. } = self.partition;
        self.graph.neighbours(order[position as usize]).iter().map(move |&w| place[w as usize])
    }

    /// The cells that have edges to `cell`, ascending, each with the number of them at one vertex of `cell`.
    pub fn adjacent_cells(self, cell: &Range<u32>) -> Vec<(Range<u32>, usize)> {
        let mut cells: Vec<Range<u32>> = self.neighbours(cell.start).map(|w| self.partition.cell_at(w)).collect();
        cells.sort_unstable_by_key(|cell| cell.start);
        cells.chunk_by(|a, b| a == b).map(|run| (run[0].clone(), run.len())).collect()
    }
}

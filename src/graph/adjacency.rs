//! The neighbours of all vertices in one table.

#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) struct Adjacency {
    starts: Vec<u32>,
    targets: Vec<u32>,
}

impl Adjacency {
    /// An undirected graph has each arc in both directions.
    pub fn from_arcs(vertices: usize, arcs: impl Iterator<Item = (u32, u32)> + Clone) -> Adjacency {
        let mut starts = vec![0u32; vertices + 1];
        arcs.clone().for_each(|(u, _)| starts[u as usize] += 1);
        (0..vertices).for_each(|v| starts[v + 1] += starts[v]);
        let mut targets = vec![0; starts[vertices] as usize];
        for (u, v) in arcs {
            starts[u as usize] -= 1;
            targets[starts[u as usize] as usize] = v;
        }
        starts.windows(2).for_each(|ends| targets[ends[0] as usize..ends[1] as usize].sort_unstable());
        nc::meter::charge(vertices + targets.len());
        Adjacency { starts, targets }
    }

    pub fn vertices(&self) -> usize {
        self.starts.len() - 1
    }

    pub fn arcs(&self) -> usize {
        self.targets.len()
    }

    /// In ascending order.
    #[inline]
    pub fn neighbours(&self, v: u32) -> &[u32] {
        &self.targets[self.starts[v as usize] as usize..self.starts[v as usize + 1] as usize]
    }

    /// The most neighbours of any vertex.
    pub fn valence(&self) -> usize {
        self.starts.windows(2).map(|ends| (ends[1] - ends[0]) as usize).max().unwrap_or(0)
    }

    pub fn repeated_arc(&self) -> Option<(u32, u32)> {
        let repeated = |u| self.neighbours(u).windows(2).find(|pair| pair[0] == pair[1]).map(|pair| (u, pair[0]));
        (0..self.vertices() as u32).find_map(repeated)
    }
}

//! Permutations of one small colour class, each a machine word, and the groups that they generate.

/// The size of the largest class.
pub(super) const POINTS: usize = 8;

#[derive(Clone, Copy, PartialEq)]
pub(super) struct Local(pub [u8; POINTS]);

impl Local {
    pub const IDENTITY: Local = Local([0, 1, 2, 3, 4, 5, 6, 7]);

    pub fn cycle(points: &[u8]) -> Local {
        let mut cycle = Local::IDENTITY;
        points.iter().zip(points.iter().cycle().skip(1)).for_each(|(&x, &y)| cycle.0[x as usize] = y);
        cycle
    }

    #[inline]
    pub fn times(self, next: Local) -> Local {
        Local(self.0.map(|x| next.0[x as usize % POINTS]))
    }

    #[inline]
    pub fn inverse(self) -> Local {
        let mut inverse = Local::IDENTITY;
        (0..).zip(self.0).for_each(|(x, y)| inverse.0[y as usize % POINTS] = x);
        inverse
    }
}

/// A stabilizer chain on the base 0, 1, 2, ..., built by Knuth's form of the Schreier-Sims method.
pub(super) struct LocalGroup {
    transversals: [[Option<Local>; POINTS]; POINTS],
    generators: [Vec<Local>; POINTS],
}

impl LocalGroup {
    pub fn trivial() -> LocalGroup {
        let transversals =
            std::array::from_fn(|level| std::array::from_fn(|x| (x == level).then_some(Local::IDENTITY)));
        LocalGroup { transversals, generators: Default::default() }
    }

    /// Enlarges the group by `g`, which fixes the points below `level`. False if it was a member already.
    pub fn insert(&mut self, level: usize, g: Local) -> bool {
        let strip = |g: Local, k: usize| match g.0[k] as usize {
            x if x == k => Some(g),
            x => self.transversals[k][x].map(|t| g.times(t.inverse())),
        };
        if (level..POINTS).try_fold(g, strip).is_some() {
            return false;
        }
        self.generators[level].push(g);
        self.transversals[level].into_iter().flatten().for_each(|t| self.reach(level, t.times(g)));
        true
    }

    fn reach(&mut self, level: usize, g: Local) {
        let entry = &mut self.transversals[level][g.0[level] as usize];
        if let Some(t) = *entry {
            self.insert(level + 1, g.times(t.inverse()));
        } else {
            *entry = Some(g);
            (0..self.generators[level].len()).for_each(|i| self.reach(level, g.times(self.generators[level][i])));
        }
    }
}

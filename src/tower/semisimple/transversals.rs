//! Shallow Schreier trees on one cell, labelled by elements of the whole frame.

use crate::Perm;
use crate::tower::element::Element;
use crate::tower::shape::Cell;
use num_bigint::BigUint;

const OUTSIDE: u32 = u32::MAX;

/// A tree on each basic orbit. Points count from the cell's origin.
pub(super) struct Transversals {
    pub levels: Vec<Level>,
    /// What each label does to the cell.
    pub labels: Vec<Perm>,
}

pub(super) struct Level {
    pub labels: Vec<u32>,
    /// In breadth-first order, from the base point.
    pub orbit: Vec<u32>,
    /// The label that takes each point a step towards the base point.
    pub edge: Vec<u32>,
}

impl Transversals {
    pub fn new(size: u32, base: &[u32]) -> Transversals {
        let level = |&x: &u32| Level { labels: Vec::new(), orbit: vec![x], edge: vec![OUTSIDE; size as usize] };
        Transversals { levels: base.iter().map(level).collect(), labels: Vec::new() }
    }

    pub fn order(&self) -> BigUint {
        self.levels.iter().map(|level| BigUint::from(level.orbit.len())).product()
    }

    /// Appends the labels that take `x` to the base point of a level, or says that there are none.
    pub fn path(&self, level: usize, mut x: u32, word: &mut Vec<u32>) -> bool {
        let level = &self.levels[level];
        while x != level.orbit[0] {
            let label = level.edge[x as usize];
            if label == OUTSIDE {
                return false;
            }
            word.push(label);
            x = self.labels[label as usize].image(x);
        }
        true
    }

    /// The word that makes `g` fix base points, and the level at which it sticks, if it does.
    pub fn sift(&self, g: impl Fn(u32) -> u32) -> (Vec<u32>, Option<usize>) {
        let mut word = Vec::new();
        for (index, level) in self.levels.iter().enumerate() {
            let x = word.iter().fold(g(level.orbit[0]), |x, &label| self.labels[label as usize].image(x));
            if !self.path(index, x, &mut word) {
                return (word, Some(index));
            }
        }
        (word, None)
    }

    /// Sifts `g`, and makes what is left of it a label, here and in `letters`, if it sticks.
    pub fn absorb(&mut self, cell: Cell, g: &Element, letters: &mut Vec<Element>) -> bool {
        let (word, Some(level)) = self.sift(|x| g.image(cell.origin + x) - cell.origin) else { return false };
        let factors: Vec<&Element> =
            [g].into_iter().chain(word.iter().map(|&label| &letters[label as usize])).collect();
        let residue = Element::product(g.extent(), &factors);
        self.levels[level].labels.push(self.labels.len() as u32);
        self.labels.push(Perm::trusted(residue.local(cell.origin, cell.size)));
        letters.push(residue);
        self.regrow(level);
        true
    }

    /// A tree no deeper than twice its number of labels: a long cycle has to earn more of them.
    fn regrow(&mut self, level: usize) {
        let Level { labels, orbit, edge } = &mut self.levels[level];
        let inverses: Vec<Perm> = labels.iter().map(|&label| self.labels[label as usize].inverse()).collect();
        orbit.truncate(1);
        edge.fill(OUTSIDE);
        let mut done = 0;
        for _ in 0..2 * labels.len() {
            for i in std::mem::replace(&mut done, orbit.len())..orbit.len() {
                for (&label, inverse) in labels.iter().zip(&inverses) {
                    let y = inverse.image(orbit[i]);
                    if y != orbit[0] && edge[y as usize] == OUTSIDE {
                        edge[y as usize] = label;
                        orbit.push(y);
                    }
                }
            }
        }
        nc::meter::charge(orbit.len() * labels.len());
    }
}

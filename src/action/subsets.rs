//! The action on the subsets of one size.

use crate::Perm;
use nc::Grain;

/// The subsets of `size` points out of `degree`, numbered in colexicographic order.
pub(crate) struct Subsets {
    /// `binomials[i][j]` is `i + j` choose `i + 1`: what point `i + j` adds to the rank as a subset's `i`-th.
    binomials: Vec<Vec<u32>>,
    count: usize,
}

impl Subsets {
    /// `None` if there are no such subsets, or more than a permutation has room for.
    pub fn new(degree: usize, size: usize) -> Option<Subsets> {
        let spare = degree.checked_sub(size)?;
        let (mut binomials, mut row) = (Vec::new(), vec![1u32; spare + 2]);
        row[0] = 0;
        for _ in 0..size {
            nc::meter::charge(row.len());
            for j in 1..row.len() {
                row[j] = Some(row[j] + row[j - 1]).filter(|&sum| sum as usize <= Perm::MAX_DEGREE)?;
            }
            binomials.push(row.clone());
        }
        Some(Subsets { binomials, count: row[spare + 1] as usize })
    }

    pub fn count(&self) -> usize {
        self.count
    }

    /// The number of a subset, given in ascending order.
    pub fn rank(&self, subset: &[u32]) -> u32 {
        subset.iter().zip(&self.binomials).enumerate().map(|(i, (&x, row))| row[x as usize - i]).sum()
    }

    /// Writes the subset with this number, in ascending order.
    pub fn unrank(&self, mut rank: u32, subset: &mut [u32]) {
        for (i, row) in self.binomials.iter().enumerate().rev() {
            let j = row.partition_point(|&binomial| binomial <= rank) - 1;
            subset[i] = (i + j) as u32;
            rank -= row[j];
        }
    }

    /// What `g` does to the numbers. Work: count times size times a logarithm; span logarithmic.
    pub fn action(&self, g: &Perm) -> Perm {
        let size = self.binomials.len();
        let mut images = vec![0; self.count];
        nc::for_chunks(&mut images, Grain::for_steps(size), |offset, chunk| {
            nc::meter::charge(chunk.len() * size);
            let mut subset = vec![0; size];
            for (image, rank) in chunk.iter_mut().zip(offset as u32..) {
                self.unrank(rank, &mut subset);
                subset.iter_mut().for_each(|x| *x = g.image(*x));
                subset.sort_unstable();
                *image = self.rank(&subset);
            }
        });
        Perm::trusted(images)
    }
}

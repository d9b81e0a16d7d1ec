//! Rank, kernels, inverses and linear systems, all read off a [`Span`] of the rows.

use super::matrix::Matrix;
use super::span::Span;
use crate::{Grain, map, meter};

impl Matrix {
    /// The dimension of the row space.
    pub fn rank(&self) -> usize {
        self.row_space().1.len()
    }

    /// A basis of the rows `x` with `x * self = 0`.
    pub fn kernel(&self) -> Matrix {
        let (span, independent) = self.row_space();
        self.relations(&span, &independent)
    }

    /// The inverse, if the matrix is square and has one.
    pub fn inverse(&self) -> Option<Matrix> {
        let (span, independent) = self.row_space();
        (self.rows == self.columns && independent.len() == self.rows).then(|| span.coordinate_map())
    }

    /// One `x` with `x * self = target`, and the [`kernel`](Matrix::kernel), which gives all the others.
    pub fn solve(&self, target: &[u32]) -> Option<(Vec<u32>, Matrix)> {
        let (span, independent) = self.row_space();
        let target = Matrix::from_fn(self.prime(), 1, target.len(), |_, row| row.copy_from_slice(target));
        let (coefficients, inside) = span.express(&target);
        inside[0].then(|| {
            let mut solution = vec![0; self.rows];
            independent.iter().zip(coefficients.row(0)).for_each(|(&r, value)| solution[r] = value);
            (solution, self.relations(&span, &independent))
        })
    }

    fn row_space(&self) -> (Span, Vec<usize>) {
        let mut span = Span::new(self.prime(), self.columns);
        let independent = span.insert(self);
        (span, independent)
    }

    /// One relation for each dependent row: that row minus its expression in the `independent` ones.
    fn relations(&self, span: &Span, independent: &[usize]) -> Matrix {
        meter::charge(self.rows);
        let mut skipped = independent.iter().peekable();
        let dependent: Vec<usize> = (0..self.rows).filter(|r| skipped.next_if_eq(&r).is_none()).collect();
        let (coefficients, _) = span.express(&self.select(&dependent));
        coefficients.scaled(self.prime() - 1).transposed().over_identity(independent, &dependent).transposed()
    }
}

/// Solves a generalized linear system (Mark, Lemma II.42): one matrix and target for each factor of a
/// product of spaces, over primes of their own, all in parallel.
///
/// Returns what [`Matrix::solve`] does for each factor, or `None` if any factor has no solution.
pub fn solve_generalized(factors: &[(Matrix, Vec<u32>)]) -> Option<Vec<(Vec<u32>, Matrix)>> {
    map(factors.len(), Grain::SINGLE, |i| factors[i].0.solve(&factors[i].1)).into_iter().collect()
}

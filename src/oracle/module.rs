//! The socle and an irreducible submodule of a module over GF(p), without random elements.

use super::gauss::{self, Echelon, Vector};

/// A square matrix, row after row. That makes an algebra of matrices a space of vectors.
pub(super) type Matrix = Vector;

/// The space of rows of length `dimension` over GF(`p`), under the algebra that `generators` generate.
pub(super) struct Module {
    pub p: u64,
    pub dimension: usize,
    pub generators: Vec<Matrix>,
}

impl Module {
    /// A basis of the sum of the irreducible submodules: the vectors that the algebra's radical annihilates.
    pub fn socle(&self) -> Vec<Vector> {
        let radical = self.radical();
        gauss::kernel(self.p, &self.units(), |v| radical.iter().flat_map(|x| self.times(v, x, self.p)).collect())
    }

    /// A basis of an irreducible submodule of the semisimple submodule that `basis` spans.
    pub fn irreducible_in(&self, basis: &[Vector]) -> Vec<Vector> {
        let span = Echelon::spanned_by(self.p, basis.to_vec());
        let basis = span.basis();
        let restrict = |g: &Matrix| basis.iter().flat_map(|v| span.reduce(&mut self.times(v, g, self.p))).collect();
        let generators = self.generators.iter().map(restrict).collect();
        let Some(smaller) = (Module { p: self.p, dimension: basis.len(), generators }).proper_submodule() else {
            return basis;
        };
        self.irreducible_in(&smaller.iter().map(|v| gauss::combination(self.p, v, &basis)).collect::<Vec<_>>())
    }

    /// A basis of a proper nonzero submodule of a semisimple module, if there is one.
    ///
    /// There is none just when the endomorphisms form a field. If they do not commute then, by Wedderburn's theorem,
    /// one of them generates an algebra that splits. A basis nearly always has one, but the search is complete.
    fn proper_submodule(&self) -> Option<Vec<Vector>> {
        let (p, size) = (self.p, self.dimension.pow(2));
        let bracket = |x: &Matrix, y: &Matrix| gauss::difference(p, self.times(x, y, p), &self.times(y, x, p));
        let all: Vec<Matrix> = (0..size).map(|i| gauss::unit(size, i)).collect();
        let endomorphisms = self.generators.iter().fold(all, |basis, g| gauss::kernel(p, &basis, |x| bracket(x, g)));
        if endomorphisms.iter().all(|x| endomorphisms.iter().all(|y| gauss::is_zero(&bracket(x, y)))) {
            return self.split(&endomorphisms);
        }
        let digits = |n: u64| std::iter::successors(Some(n), |n| Some(n / p)).map(|n| n % p).take(endomorphisms.len());
        let sums = (1..).map(|n| gauss::combination(p, &digits(n).collect::<Vector>(), &endomorphisms));
        endomorphisms.iter().cloned().chain(sums).find_map(|x| self.split(&self.algebra(&[x])))
    }

    /// A proper eigenspace of a member of a commutative algebra, if the algebra is a direct sum of two (Berlekamp).
    fn split(&self, algebra: &[Matrix]) -> Option<Vec<Vector>> {
        let p = self.p;
        let frobenius_fixed = gauss::kernel(p, algebra, |x| gauss::difference(p, self.power(x, p, p), x));
        let eigenspace = |x: &Matrix, value: u64| {
            gauss::kernel(p, &self.units(), |v| {
                let mut image = self.times(v, x, p);
                gauss::add_multiple(p, &mut image, p - value, v);
                image
            })
        };
        let mut eigenspaces = frobenius_fixed.iter().flat_map(|x| (0..p).map(move |value| eigenspace(x, value)));
        eigenspaces.find(|space| (1..self.dimension).contains(&space.len()))
    }

    /// A basis of the Jacobson radical of the algebra, by Rónyai's traces.
    ///
    /// For q = 1, p, p^2, ... up to the dimension, let f(x) be the trace of x^q, taken over the integers and divided
    /// by q. It is linear modulo p on the ideal reached so far. The next ideal is where f(xy) = 0 for all y.
    fn radical(&self) -> Vec<Matrix> {
        let (p, algebra) = (self.p, self.algebra(&self.generators));
        let powers = std::iter::successors(Some(1), |q| Some(q * p)).take_while(|&q| q <= self.dimension as u64);
        powers.fold(algebra.clone(), |ideal, q| {
            let trace = |x: &Matrix| self.power(x, q, p * q).iter().step_by(self.dimension + 1).sum::<u64>() / q % p;
            gauss::kernel(p, &ideal, |x| algebra.iter().map(|y| trace(&self.times(x, y, p))).collect())
        })
    }

    /// A basis of the algebra with 1 that `generators` generate.
    fn algebra(&self, generators: &[Matrix]) -> Vec<Matrix> {
        let (mut span, mut pending) = (Echelon::new(self.p), vec![self.units().concat()]);
        while let Some(x) = pending.pop() {
            if span.insert(x.clone()) {
                pending.extend(generators.iter().map(|g| self.times(&x, g, self.p)));
            }
        }
        span.basis()
    }

    fn units(&self) -> Vec<Vector> {
        (0..self.dimension).map(|i| gauss::unit(self.dimension, i)).collect()
    }

    /// One or more rows times a matrix.
    fn times(&self, rows: &[u64], matrix: &Matrix, modulus: u64) -> Vector {
        let mut product = vec![0; rows.len()];
        for (sum, row) in product.chunks_mut(self.dimension).zip(rows.chunks(self.dimension)) {
            for (&scalar, other) in row.iter().zip(matrix.chunks(self.dimension)) {
                gauss::add_multiple(modulus, sum, scalar, other);
            }
        }
        product
    }

    /// `matrix` to a positive power.
    fn power(&self, matrix: &Matrix, exponent: u64, modulus: u64) -> Matrix {
        if exponent == 1 {
            return matrix.clone();
        }
        let half = self.power(matrix, exponent / 2, modulus);
        let square = self.times(&half, &half, modulus);
        if exponent % 2 == 1 { self.times(&square, matrix, modulus) } else { square }
    }
}

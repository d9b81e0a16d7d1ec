//! The elementary abelian structure of a solvable group: a basis for each layer (Rákóczi, chapter IX).

use super::gauss::{self, Echelon, Vector};
use super::group::Group;
use super::layers::{Layer, layers};
use crate::Perm;

/// `start` times the product of `elements` to these powers.
pub(super) fn product_of_powers(start: &Perm, elements: &[Perm], exponents: &[u64]) -> Perm {
    let powers = elements.iter().zip(exponents).filter(|&(_, &e)| e != 0).map(|(g, &e)| g.pow(e as i64));
    powers.fold(start.clone(), |product, power| product * power)
}

/// A factor of the normal series, as a vector space.
#[derive(Clone)]
pub(super) struct Factor {
    pub layer: Layer,
    /// Elements whose vectors are the rows of `echelon`.
    pub basis: Vec<Perm>,
    echelon: Echelon,
    identity: Perm,
}

impl Factor {
    pub fn empty(layer: Layer, degree: usize) -> Factor {
        Factor { echelon: Echelon::new(layer.prime), layer, basis: Vec::new(), identity: Perm::identity(degree) }
    }

    /// The product of the basis elements to these powers.
    pub fn element(&self, exponents: &[u64]) -> Perm {
        product_of_powers(&self.identity, &self.basis, exponents)
    }

    /// Divides `g` on the left by basis elements, as far as it goes. Returns their exponents, and whether
    /// `g` is now in the kernel of the layer.
    fn sift(&self, g: &mut Perm) -> (Vector, bool) {
        let mut vector = self.layer.vector(g);
        let exponents = self.echelon.reduce(&mut vector);
        if !gauss::is_zero(&exponents) {
            *g = &self.element(&exponents).inverse() * g;
        }
        (exponents, gauss::is_zero(&vector))
    }

    /// The vectors of `elements`, end to end.
    pub fn vectors(&self, elements: impl IntoIterator<Item = Perm>) -> Vector {
        elements.into_iter().flat_map(|g| self.layer.vector(&g)).collect()
    }

    /// An element m of the factor for which all of `defects(m)` are trivial in the factor.
    ///
    /// The defects are affine functions of m, so their values at 1 and on the basis give a linear system.
    pub fn solve(&self, defects: impl Fn(&Perm) -> Vec<Perm>) -> Option<Perm> {
        let p = self.layer.prime;
        let constant = self.vectors(defects(&self.identity));
        let rows = self.basis.iter().map(|m| gauss::difference(p, self.vectors(defects(m)), &constant)).collect();
        Some(self.element(&gauss::solve(p, rows, constant)?))
    }
}

/// The factors of a normal series, top first.
#[derive(Clone)]
pub(super) struct Structure {
    pub degree: usize,
    pub factors: Vec<Factor>,
}

impl Structure {
    /// The structure of `group`; `None` if it is not solvable.
    pub fn new(group: &Group) -> Option<Structure> {
        Some(Structure::over(layers(group)?, group))
    }

    /// The structure of a subgroup, over the same layers.
    pub fn of_subgroup(&self, subgroup: &Group) -> Structure {
        Structure::over(self.factors.iter().map(|factor| factor.layer.clone()).collect(), subgroup)
    }

    /// Sifts the generators, and the commutators, powers and conjugates of whatever enlarges a basis (Figure 12).
    fn over(layers: Vec<Layer>, group: &Group) -> Structure {
        let degree = group.degree();
        let mut factors: Vec<Factor> = layers.into_iter().map(|layer| Factor::empty(layer, degree)).collect();
        let mut pending: Vec<(Perm, usize)> = group.generators().iter().map(|g| (g.clone(), 0)).collect();
        while let Some((mut g, from)) = pending.pop() {
            let Some(i) = (from..factors.len()).find(|&i| !factors[i].sift(&mut g).1) else { continue };
            let factor = &mut factors[i];
            pending.extend(factor.basis.iter().map(|h| (g.commutator(h), i + 1)));
            pending.push((g.pow(factor.layer.prime as i64), i + 1));
            pending.extend(group.generators().iter().map(|s| (g.conjugate(s), i)));
            factor.echelon.insert(factor.layer.vector(&g));
            factor.basis.push(g);
        }
        Structure { degree, factors }
    }

    /// The product u of basis elements of the first `depth` factors for which `u^-1 * g` lies below them all.
    pub fn leading_part(&self, g: &Perm, depth: usize) -> Perm {
        let mut rest = g.clone();
        for factor in self.factors[..depth].iter().filter(|factor| !factor.basis.is_empty()) {
            factor.sift(&mut rest);
        }
        g * &rest.inverse()
    }

    /// The exponents of the basis elements in `g`, top first.
    pub fn exponents(&self, g: &Perm) -> Vector {
        let mut rest = g.clone();
        self.factors.iter().flat_map(|factor| factor.sift(&mut rest).0).collect()
    }

    /// All basis elements, top first: a polycyclic generating sequence.
    pub fn generators(&self) -> impl Iterator<Item = Perm> {
        self.factors.iter().flat_map(|factor| factor.basis.clone())
    }
}

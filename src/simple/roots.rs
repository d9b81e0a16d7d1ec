//! Root elements of the classical groups, as matrices in the basis of [`Form::standard`].

use super::{Family, Field, Form, Geometry, Matrix};
use std::sync::Arc;

/// Generators of the group of all unipotent elements that fix the flag of e_1, e_2, ... or, if `opposite`, of
/// f_1, f_2, ...: a Sylow subgroup for the characteristic. They span the root groups of the simple roots.
pub(crate) fn unipotent_generators(geometry: Geometry, field: &Arc<Field>, opposite: bool) -> Vec<Matrix> {
    let (Geometry { family, dimension: n, q }, m) = (geometry, geometry.witt_index());
    if family == Family::Linear {
        let elementary = |i: usize, scalar: u32| {
            let mut matrix = Matrix::identity(n);
            matrix[i][i - 1] = scalar;
            if opposite { matrix.transpose() } else { matrix }
        };
        return (1..n).flat_map(|i| field.basis().map(move |scalar| elementary(i, scalar))).collect();
    }
    let (e, f) = if opposite { (m, 0) } else { (0, m) };
    let mut pairs: Vec<(usize, usize)> = (1..m).map(|i| (e + i - 1, f + i)).collect();
    pairs.extend((2 * m..n).map(|w| (e + m - 1, w)));
    // Over GF(2), commutators of simple roots of two lengths miss a root.
    let misses_a_root = q == 2 && m > 1 && matches!(family, Family::Symplectic | Family::Odd);
    if family == Family::Plus || misses_a_root {
        pairs.push((e + m - 2, e + m - 1));
    }
    let form = Form::standard(geometry, field);
    let multiple = |index: usize, scalar: u32| (0..n).map(|j| if j == index { scalar } else { 0 }).collect::<Vec<_>>();
    let (omega, conjugate) = (field.primitive(), form.bar(field.primitive()));
    let mut generators = Vec::new();
    for (centre, direction) in pairs {
        for u in field.basis().map(|scalar| multiple(direction, scalar)) {
            // The trace of a primitive element is not 0.
            let share = if family == Family::Unitary { field.div(omega, field.add(omega, conjugate)) } else { 1 };
            generators.push(eichler(&form, &multiple(centre, 1), &u, field.mul(share, form.norm(&u))));
        }
    }
    let transvections: Vec<u32> = match family {
        Family::Symplectic => field.basis().collect(),
        Family::Unitary if n == 2 * m => {
            let subfield = (0..field.degree() as u64 / 2).map(|i| field.pow(omega, (q + 1) * i));
            subfield.map(|scalar| field.mul(scalar, field.sub(omega, conjugate))).collect()
        }
        _ => Vec::new(),
    };
    generators.extend(transvections.iter().map(|&c| eichler(&form, &multiple(e + m - 1, 1), &vec![0; n], c)));
    generators
}

/// Generators of SL, Sp, SU or Ω.
///
/// By a lemma of Tits, a proper subgroup that contains a Sylow subgroup for the characteristic lies in a parabolic
/// subgroup, and none of those has an element that involves the negative of every simple root.
pub(crate) fn generators(geometry: Geometry, field: &Arc<Field>) -> Vec<Matrix> {
    let opposite = unipotent_generators(geometry, field, true).into_iter().reduce(|g, h| g.mul(&h, field));
    unipotent_generators(geometry, field, false).into_iter().chain(opposite).collect()
}

/// The isometry x -> x + (x, e) u - ±(x, u) e - c (x, e) e, for a singular e perpendicular to u. Here c is the norm
/// of u for a quadratic form, has that norm as its trace for a Hermitian one, and is free for an alternating one.
fn eichler(form: &Form, e: &[u32], u: &[u32], c: u32) -> Matrix {
    let (field, mut matrix) = (form.field(), Matrix::identity(e.len()));
    let products = form.functionals(&Matrix::from_rows(e.len(), [e, u]));
    for (i, products) in products.rows().enumerate() {
        field.add_multiple(&mut matrix[i], products[0], u);
        field.add_multiple(&mut matrix[i], field.neg(field.dot(products, &[c, form.symmetry()])), e);
    }
    matrix
}

//! Finds the translations of a primitive affine group, and with them its coordinates.

use super::Primitive;
use super::affine_space::Space;
use crate::Perm;
use crate::perm::random::{Sampler, subproduct};
use nc::Rng;
use num_integer::Integer;

/// Up to this degree every permutation is affine, and every primitive group holds the translations.
const ALWAYS_AFFINE: usize = 4;

/// Conjugates by single generators are cheapest. After this many that commute, random elements take over.
const CHEAP_CONJUGATES: usize = 6;

/// A walk along a cycle longer than this waits for memory at every step.
const LONG_CYCLE: usize = 1 << 16;

/// The steps taken side by side on a long cycle: a power of 2.
const STRIDE: usize = 16;

/// The cycles looked at for a lower bound on the order of an element.
const CYCLES_MEASURED: usize = 3;

/// Splits a primitive group over its translations, or proves by `None` that it is not solvable.
///
/// The commutator of an element with a conjugate lies one step further down the derived series. Such a conjugate
/// can be found unless the element's normal closure is abelian, and then the element is a translation (Sims;
/// Rákóczi, Figures 11 and 13). A descent longer than any solvable group allows ends the search. `Some` is
/// checked on every generator, and may be the answer for an affine group that is not solvable.
///
/// Expected work: degree times (generators plus dimension).
pub(crate) fn solvable_socle(degree: usize, generators: &[Perm], rng: &mut Rng) -> Option<Primitive> {
    let space = Space::of_size(degree)?;
    if degree <= ALWAYS_AFFINE {
        return space.split((0..degree as u32).collect(), generators, &[]);
    }
    let mut element = generators.iter().find(|g| !g.is_identity())?.clone();
    let mut sampler = None;
    for depth in 0..derived_length_bound(space.dimension) {
        let fixed = fixed_point_count(&element);
        if let Some(split) = (fixed == 0).then(|| split_over(&space, generators, &element, &[])).flatten() {
            return Some(split);
        }
        // An affine map fixes a subspace or nothing. The first commutator stands for a typical element.
        if fixed > 0 && !degree.is_multiple_of(fixed) || depth == 1 && order_is_too_large(&space, &element) {
            return None;
        }
        let mut conjugate = element.clone();
        for attempt in 0.. {
            conjugate = if attempt < CHEAP_CONJUGATES {
                conjugate.conjugate(&generators[rng.below(generators.len())])
            } else {
                let sampler = sampler.get_or_insert_with(|| Sampler::new(degree, generators, rng.split()));
                conjugate.conjugate(&(sampler.sample() * subproduct(degree, generators, rng)))
            };
            if !commute(&element, &conjugate) {
                break;
            }
        }
        element = element.commutator(&conjugate);
    }
    None
}

/// Splits a primitive group over the normal closure of `translations`, which are elements of it; or `None` if that
/// is not a regular elementary abelian group. Work: degree times (permutations plus dimension).
pub(crate) fn from_translations(degree: usize, generators: &[Perm], translations: &[Perm]) -> Option<Primitive> {
    let first = translations.iter().find(|t| !t.is_identity())?;
    split_over(&Space::of_size(degree)?, generators, first, translations)
}

/// Reads coordinates off the conjugates of `translation`, trusting it, and then checks them.
///
/// If the generators are affine and this element is a translation, so are its conjugates; and they are transitive.
fn split_over(space: &Space, generators: &[Perm], translation: &Perm, others: &[Perm]) -> Option<Primitive> {
    let mut span = Span::origin(space);
    span.extend(translation)?;
    let mut basis = vec![translation.clone()];
    let mut preimages_of_origin = vec![None; generators.len()];
    let mut closed = 0;
    while span.labels.len() < space.size {
        let t = basis.get(closed)?.clone();
        for (g, preimage) in generators.iter().zip(&mut preimages_of_origin) {
            if span.labels.len() == space.size {
                break;
            }
            let preimage = *preimage.get_or_insert_with(|| preimage_of_origin(g));
            if !span.reached[g.image(t.image(preimage)) as usize] {
                let conjugate = t.conjugate(g);
                span.extend(&conjugate)?;
                basis.push(conjugate);
            }
        }
        closed += 1;
    }
    let translations = if others.is_empty() { &basis[..1] } else { others };
    space.split(span.labels, generators, translations)
}

/// The orbit of the origin under the translations found so far, in order of coordinates.
struct Span {
    prime: usize,
    labels: Vec<u32>,
    reached: Vec<bool>,
}

impl Span {
    fn origin(space: &Space) -> Span {
        let mut reached = vec![false; space.size];
        reached[0] = true;
        Span { prime: space.prime, labels: vec![0], reached }
    }

    /// Adds a coordinate, or returns `None` if `t` does not behave as a new translation would.
    fn extend(&mut self, t: &Perm) -> Option<()> {
        let unit = self.labels.len();
        // The cycle of a large prime is walked by a power of t, several steps side by side.
        let stride = if unit == 1 && self.prime > LONG_CYCLE { STRIDE } else { self.prime };
        self.walk(t, unit, stride * unit)?;
        if stride < self.prime {
            self.walk(&(0..STRIDE.ilog2()).fold(t.clone(), |power, _| &power * &power), stride, self.prime)?;
        }
        (t.image(self.labels[self.labels.len() - unit]) == 0).then_some(())
    }

    /// Lengthens the labels to `len`, each being the image under `t` of the one `distance` before it.
    fn walk(&mut self, t: &Perm, distance: usize, len: usize) -> Option<()> {
        nc::meter::charge(len - self.labels.len());
        for i in self.labels.len()..len {
            let y = t.image(self.labels[i - distance]);
            if std::mem::replace(&mut self.reached[y as usize], true) {
                return None;
            }
            self.labels.push(y);
        }
        Some(())
    }
}

/// One for the translations, and Huppert's `2 log2(2 dimension)` for an irreducible solvable linear group.
///
/// It is looser than the bound that Rákóczi takes from Dixon, which costs a few commutators and never an answer.
fn derived_length_bound(dimension: usize) -> u32 {
    1 + (4 * dimension * dimension).ilog2()
}

/// An affine map is a matrix of one more dimension, whose order is less than the number of vectors there.
fn order_is_too_large(space: &Space, g: &Perm) -> bool {
    let mut order = 1;
    (0..CYCLES_MEASURED as u32).any(|start| {
        let length = std::iter::successors(Some(start), |&x| Some(g.image(x)).filter(|&y| y != start)).count();
        nc::meter::charge(length);
        order = (length as u128).lcm(&order);
        order >= space.size as u128 * space.prime as u128
    })
}

fn fixed_point_count(g: &Perm) -> usize {
    nc::meter::charge(g.degree());
    g.images().iter().zip(0..).filter(|&(&y, x)| x == y).count()
}

fn preimage_of_origin(g: &Perm) -> u32 {
    nc::meter::charge(g.degree());
    g.images().iter().position(|&y| y == 0).expect("a permutation is onto") as u32
}

fn commute(g: &Perm, h: &Perm) -> bool {
    let witness = (0..g.degree() as u32).position(|x| g.image(h.image(x)) != h.image(g.image(x)));
    nc::meter::charge(witness.unwrap_or(g.degree()));
    witness.is_none()
}

#[cfg(test)]
mod tests {
    use super::super::Socle;
    use super::super::digits::Digits;
    use super::*;
    use crate::action::restrict;
    use crate::action::testing::*;

    /// Checks the coordinates and the quotient map, and returns the degree and order of the quotient.
    fn linear_part(split: &Primitive, generators: &[Perm]) -> (usize, usize) {
        let degree = split.labels.len();
        let Socle::Translations { prime, dimension } = split.socle else { panic!("an abelian socle") };
        assert_eq!((prime as usize).pow(dimension as u32), degree);
        let digits = Digits::new(prime, dimension);
        let generators = restrict(degree, generators, &split.labels);
        for g in &generators {
            for (x, y) in (0..degree as u32).map(|x| (x, (x * 7 + 3) % degree as u32)) {
                assert_eq!(digits.add(g.image(digits.add(x, y)), g.image(0)), digits.add(g.image(x), g.image(y)));
            }
        }
        let Some(quotient) = &split.quotient else { return (0, 1) };
        let image = |g: &Perm| {
            let mut out = vec![0; quotient.map.degree()];
            assert!(quotient.map.image(g.images(), &mut out));
            Perm::from_images(out).unwrap()
        };
        assert_eq!(crate::action::distinct(generators.iter().map(image)), quotient.generators);
        assert_eq!(image(&(&generators[0] * &generators[1])), image(&generators[0]) * image(&generators[1]));
        (quotient.map.degree(), elements(quotient.map.degree(), &quotient.generators).len())
    }

    #[test]
    fn solvable_groups_split() {
        let rng = &mut Rng::new(0);
        let groups = [
            (cyclic(2), (0, 1)),
            (symmetric(3), (2, 2)),
            (symmetric(4), (3, 6)),
            (affine(2, &[&[2, 3]]), (3, 3)),
            (cyclic(101), (0, 1)),
            (dihedral(65_537), (2, 2)),
            (affine(101, &[&[2]]), (100, 100)),
            (affine(3, &[&[1, 4], &[3, 1]]), (8, 48)),
            (affine(2, &[&[2, 4, 8, 3]]), (15, 15)),
            (affine(23, &[&[23, 22 + 22 * 23]]), (3, 3)),
            (affine(3, &[&[3, 9, 27, 1], &[3, 1, 9, 27], &[2, 3, 9, 27]]), (8, 384)),
        ];
        for (group, expected) in groups {
            for generators in [group.clone(), disguise(group.clone(), rng), disguise([&group[..]; 9].concat(), rng)] {
                let split = solvable_socle(generators[0].degree(), &generators, rng).unwrap();
                assert_eq!(linear_part(&split, &generators), expected);
            }
        }
    }

    #[test]
    fn groups_that_are_not_affine_are_refused() {
        let rng = &mut Rng::new(1);
        let lines = [7, 31, 127].map(projective_line);
        for group in [5, 6, 8, 9, 49, 4096].map(symmetric).into_iter().chain(lines) {
            assert!(solvable_socle(group[0].degree(), &group, rng).is_none());
            assert!(solvable_socle(group[0].degree(), &disguise(group, rng), rng).is_none());
        }
    }

    #[test]
    fn given_translations_are_checked() {
        let group = affine(2, &[&[2, 4, 1], &[1, 3, 4]]);
        let split = from_translations(8, &group, &[Perm::identity(8), group[2].clone()]).unwrap();
        assert_eq!(linear_part(&split, &group), (7, 168));
        for wrong in [&[][..], &group[1..2], &[group[2].clone(), group[0].clone()]] {
            assert!(from_translations(8, &group, wrong).is_none());
        }
        assert!(from_translations(7, &symmetric(7), &cyclic(7)).is_none());
    }
}

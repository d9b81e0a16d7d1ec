//! Sims's backtrack search through a stabilizer chain. Its time can be exponential in the degree.

use super::chain::{Chain, Level};
use super::group::Group;
use super::orbits::{orbit, orbits};
use crate::Perm;

/// The centralizer in `group` of `other`, which need not lie in it.
pub(super) fn centralizer(group: &Group, other: &Group) -> Group {
    let search = Search::new(group, other);
    search.subgroup(&|depth, g| search.respects(depth, g, other.generators(), other.generators()))
}

/// An element of `group` that conjugates `a` to `b`.
pub(super) fn conjugating_element(group: &Group, a: &Perm, b: &Perm) -> Option<Perm> {
    let cycle_type = |g: &Perm| crate::perm::cycles::cycle_type(g.images());
    if cycle_type(a) != cycle_type(b) {
        return None;
    }
    let (from, to) = ([a.clone()], [b.clone()]);
    let search = Search::new(group, &Group::generated(group.degree(), from.clone()));
    search.element(0, group.identity(), &|depth, g| search.respects(depth, g, &from, &to))
}

/// The intersection of any two groups on the same points.
pub(super) fn intersection(group: &Group, other: &Group) -> Group {
    let search = Search::new(group, group);
    let chain = other.chain_from(&search.base);
    search.subgroup(&|depth, g| {
        let images: Vec<u32> = search.base[..=depth].iter().map(|&x| g.image(x)).collect();
        chain.element_with_base_images(&images).is_some()
    })
}

/// Whether an element that agrees with g on the base points `0..=depth` may have the property sought. It is only
/// asked once the smaller depths have passed, and it is exact at the last.
type Test<'a> = &'a dyn Fn(usize, &Perm) -> bool;

/// A group's chain on a base of all the points.
struct Search {
    base: Vec<u32>,
    /// Each point's place in the base.
    depth_of: Vec<usize>,
    chain: Chain,
}

impl Search {
    /// The base runs through the orbits of `guide`, longest first, so that a choice soon forces the next ones.
    fn new(group: &Group, guide: &Group) -> Search {
        let mut orbits = orbits(group.degree(), guide.generators());
        orbits.sort_by_key(|orbit| std::cmp::Reverse(orbit.len()));
        let base = orbits.concat();
        let mut depth_of = vec![0; base.len()];
        base.iter().enumerate().for_each(|(depth, &x)| depth_of[x as usize] = depth);
        Search { chain: group.chain_from(&base), base, depth_of }
    }

    /// Whether `a * g = g * b` for each pair of `from` and `to`, as far as the base points `0..=depth` can tell.
    fn respects(&self, depth: usize, g: &Perm, from: &[Perm], to: &[Perm]) -> bool {
        from.iter().zip(to).all(|(a, b)| {
            let mut decided = self.base[..=depth].iter().filter(|&&x| self.depth_of[a.image(x) as usize] <= depth);
            decided.all(|&x| g.image(a.image(x)) == b.image(g.image(x)))
        })
    }

    /// An element with the property that agrees with `g` on the base points before `depth`.
    fn element(&self, depth: usize, g: Perm, test: Test) -> Option<Perm> {
        let Some(level) = self.chain.levels().get(depth) else { return Some(g) };
        level.orbit().find_map(|x| self.branch(depth, level, x, &g, test))
    }

    /// The part of [`Search::element`] that goes through the point `x` of the level's orbit.
    fn branch(&self, depth: usize, level: &Level, x: u32, g: &Perm, test: Test) -> Option<Perm> {
        let g = &level.representative(x) * g;
        if test(depth, &g) { self.element(depth + 1, g, test) } else { None }
    }

    /// The subgroup of the elements with the property, from the bottom of the chain up.
    /// One branch settles a whole orbit of what has been found.
    fn subgroup(&self, test: Test) -> Group {
        let (degree, mut found) = (self.base.len(), Vec::new());
        for (depth, level) in self.chain.levels().iter().enumerate().rev() {
            let mut tried = vec![level.point];
            for x in level.orbit() {
                if !orbit(&found, x).iter().any(|y| tried.contains(y)) {
                    found.extend(self.branch(depth, level, x, &Perm::identity(degree), test));
                    tried.push(x);
                }
            }
        }
        Group::generated(degree, []).join(found.into_iter().rev())
    }
}

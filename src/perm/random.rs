//! Random elements of a group known only by generators.

use super::Perm;
use nc::{Grain, Rng};

/// From this degree on a table overflows a core's own cache, and all cores finish with one before the next.
const LARGE_DEGREE: usize = 1 << 17;
/// The most points that go through a word together. Each such chunk has to fetch every table.
const MOST_POINTS_A_WORD: usize = 1 << 15;

/// Replaces each of `points` by its image under the product of `factors`, which have one degree.
pub(crate) fn apply_word(factors: &[&Perm], points: &mut [u32]) {
    let large = factors.first().is_some_and(|g| g.degree() >= LARGE_DEGREE);
    let grain = Grain::of(points.len().div_ceil(points.len().div_ceil(MOST_POINTS_A_WORD).max(1)));
    for pass in factors.chunks(if large { 1 } else { usize::MAX }) {
        nc::for_chunks(points, grain, |_, chunk| super::kernel::look_up_each(pass.iter().map(|g| g.images()), chunk));
    }
}

/// The product of `factors` in order.
pub(crate) fn product(degree: usize, factors: &[&Perm]) -> Perm {
    let Some((first, rest)) = factors.split_first() else { return Perm::identity(degree) };
    let mut images = nc::tabulate(degree, Grain::POINTS, |x| first.images()[x]);
    apply_word(rest, &mut images);
    Perm::trusted(images)
}

/// A random subproduct: it escapes any proper subgroup with probability at least 1/2
/// (Babai, Luks and Seress). Work: generators times degree.
pub(crate) fn subproduct(degree: usize, generators: &[Perm], rng: &mut Rng) -> Perm {
    product(degree, &generators.iter().filter(|_| rng.coin()).collect::<Vec<_>>())
}

/// Product replacement with an accumulator (Celler, Leedham-Green, Murray, Niemeyer and O'Brien).
///
/// Its elements are close to uniform in practice, with no guarantee; and of a long list of generators it
/// keeps only some subproducts, which may generate less. Use it to search, and check what it finds.
pub(crate) struct Sampler {
    slots: Vec<Perm>,
    accumulator: Perm,
    rng: Rng,
}

impl Sampler {
    const FEWEST_SLOTS: usize = 5;
    const MOST_SLOTS: usize = 16;
    const WARM_UP_STEPS_A_SLOT: usize = 5;

    /// All `generators` have exactly this degree.
    pub fn new(degree: usize, generators: &[Perm], mut rng: Rng) -> Sampler {
        let accumulator = Perm::identity(degree);
        let slots = match generators.len() {
            0 => vec![accumulator.clone(); 2],
            count if count <= Self::MOST_SLOTS => {
                generators.iter().cycle().take(Self::FEWEST_SLOTS.max(count + 2)).cloned().collect()
            }
            _ => {
                let streams = rng.split();
                let grain = Grain::for_steps(degree * generators.len());
                nc::map(Self::MOST_SLOTS, grain, |i| subproduct(degree, generators, &mut streams.fork(i)))
            }
        };
        let mut sampler = Sampler { slots, accumulator, rng };
        (0..Self::WARM_UP_STEPS_A_SLOT * sampler.slots.len()).for_each(|_| _ = sampler.stir());
        sampler
    }

    /// Multiplies one slot by another, and says which changed.
    fn stir(&mut self) -> usize {
        let count = self.slots.len();
        let i = self.rng.below(count);
        let j = (i + 1 + self.rng.below(count - 1)) % count;
        let (a, b) = if self.rng.coin() { (i, j) } else { (j, i) };
        self.slots[i] = &self.slots[a] * &self.slots[b];
        i
    }

    /// The next element, for two products.
    pub fn sample(&mut self) -> Perm {
        let i = self.stir();
        self.accumulator = &self.accumulator * &self.slots[i];
        self.accumulator.clone()
    }
}

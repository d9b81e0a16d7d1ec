//! The settings of a computation, and the record of whether its answer is proved.

use nc::Rng;
use std::sync::atomic::{AtomicBool, Ordering};

/// How a group computes. The default has seed 0 and allows Monte Carlo tests.
///
/// ```
/// let options = ncgroup::Options::default().seed(7).prove(true);
/// assert_ne!(options, ncgroup::Options::default());
/// ```
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Options {
    pub(crate) seed: u64,
    pub(crate) prove: bool,
}

impl Options {
    /// Seeds every random choice. The same input and seed give the same output on any number of threads.
    #[must_use]
    pub fn seed(self, seed: u64) -> Options {
        Options { seed, ..self }
    }

    /// Demands a deterministic proof wherever a Monte Carlo test would do.
    #[must_use]
    pub fn prove(self, prove: bool) -> Options {
        Options { prove, ..self }
    }
}

/// A value, and whether it is proved.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Answer<T> {
    /// The value.
    pub value: T,
    /// False if the value rests on a Monte Carlo test, or on an order that the caller vouched for.
    pub proved: bool,
}

/// One operation under way. Whatever it relies on without proof says so here.
#[derive(Debug)]
pub(crate) struct Run {
    pub options: Options,
    doubted: AtomicBool,
}

impl Run {
    pub fn new(options: &Options) -> Run {
        Run { options: options.clone(), doubted: AtomicBool::new(false) }
    }

    /// The random stream of the algorithm called `name`. It depends on nothing that ran before.
    pub fn rng(&self, name: &str) -> Rng {
        Rng::new(self.options.seed)
            .fork(name.bytes().fold(0u32, |h, b| h.wrapping_mul(31).wrapping_add(b.into())) as usize)
    }

    /// Records that the answer rests on a fact, which is `proved` or not.
    pub fn rely_on(&self, proved: bool) {
        if !proved {
            self.doubted.store(true, Ordering::Relaxed);
        }
    }

    /// Whether everything relied on so far is proved.
    pub fn proved(&self) -> bool {
        !self.doubted.load(Ordering::Relaxed)
    }

    pub fn answer<T>(&self, value: T) -> Answer<T> {
        Answer { value, proved: self.proved() }
    }
}

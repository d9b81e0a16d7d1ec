//! Elements: words for given ones, and random ones.

use super::Group;
use crate::run::{Answer, Run};
use crate::tower::Words;
use crate::{Error, Perm, Result, StraightLineProgram, normal};

impl Group {
    /// Constructive membership: a program that makes `element` from the generators, or [`Error::NotMember`].
    ///
    /// The first call builds a second tower, which records how its elements were made; clones share it.
    ///
    /// ```
    /// let (group, element) = (ncgroup::Group::symmetric(6)?, "(1,4)(2,6,3)".parse()?);
    /// let program = group.program(&element)?.value;
    /// assert_eq!(program.evaluate(group.generators())?, element);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn program(&self, element: &Perm) -> Result<Answer<StraightLineProgram>> {
        let element = element.with_degree(self.degree()).map_err(|_| Error::NotMember)?;
        self.answer(|run| {
            if !self.inner.contains(&element, run)? {
                return Err(Error::NotMember);
            }
            // A program is its own proof, whatever the tower rests on.
            let words = self.words.get_or_try_init(|| Words::new(&self.inner, &Run::new(&self.options)))?;
            words.program(&element).ok_or(Error::Internal("a member has no word"))
        })
    }

    /// `count` independent, exactly uniform elements.
    ///
    /// They are a function of the [seed](crate::Options::seed) and `stream`: pass another stream for fresh ones.
    /// At most 2^24 are drawn at once, with 2^29 points in all.
    pub fn random_elements(&self, count: usize, stream: u64) -> Result<Answer<Vec<Perm>>> {
        /// The words for this many elements are held at once.
        const BATCH: usize = 1 << 10;
        normal::check_size("the number of elements", &count.into(), self.degree())?;
        self.answer(|run| {
            let (mut rng, mut elements) = (nc::Rng::new(run.rng("elements").bits() ^ stream), Vec::new());
            while elements.len() < count {
                elements.extend(self.inner.random(BATCH.min(count - elements.len()), &mut rng, run)?);
            }
            Ok(elements)
        })
    }
}

//! Products of a layer's stored elements, and their application to many points at once.

use super::element::Element;
use super::trace::Trace;
use nc::Grain;

/// An element of one layer.
#[derive(Clone, Default)]
pub(crate) struct Word {
    /// Indices of the layer's stored elements, to be multiplied in order.
    pub letters: Vec<u32>,
    /// A last factor that is written down outright. Only the last layer can do that.
    pub direct: Option<Element>,
}

/// The points of one row that go through a word together: they stay in the first-level cache.
const CHUNK_POINTS: usize = 1024;
/// The most rows that share one pass over the stored elements.
const ROWS_A_TASK: usize = 8;
/// The stored elements that all rows of a task finish with before the next are fetched.
const LETTERS_A_BLOCK: u32 = 16;
/// Fewer rows share a task when that leaves at least this many tasks.
const TASKS_WANTED: usize = 32;

impl Word {
    pub fn factors<'a>(&'a self, store: &'a [Element]) -> impl Iterator<Item = &'a Element> {
        self.letters.iter().map(|&letter| &store[letter as usize]).chain(&self.direct)
    }

    pub fn trace(&self, before: &Trace, store: &[Element]) -> Trace {
        Trace::product([before].into_iter().chain(self.factors(store).map(|factor| &factor.trace)))
    }
}

/// Takes every point of the i-th row through the i-th word. Work: letters times points; span: one word on one chunk.
pub(crate) fn apply<'a>(store: &[Element], words: &[Word], rows: impl Iterator<Item = &'a mut [u32]>) {
    let mut items = Vec::new();
    let mut steps = 0;
    for (word, row) in words.iter().zip(rows).filter(|(word, _)| !word.letters.is_empty() || word.direct.is_some()) {
        steps += (word.letters.len() + 1) * row.len();
        items.extend(row.chunks_mut(CHUNK_POINTS).enumerate().map(|(column, points)| (column, word, 0, points)));
    }
    // Deep elements move points only a little way, so rows at the same column read the same part of each table.
    items.sort_by_key(|item| item.0);
    let shared = (items.len() / TASKS_WANTED).min(ROWS_A_TASK);
    let grain = Grain::of(Grain::for_steps(steps / items.len().max(1)).items().max(shared));
    nc::for_chunks(&mut items, grain, |_, items| {
        let blocks = (store.len() as u32).div_ceil(LETTERS_A_BLOCK);
        for end in (1..=blocks).map(|block| block * LETTERS_A_BLOCK) {
            for (_, word, done, points) in items.iter_mut() {
                while let Some(&letter) = word.letters.get(*done).filter(|&&letter| letter < end) {
                    store[letter as usize].look_up(points);
                    *done += 1;
                }
            }
        }
        for (_, word, _, points) in items {
            word.direct.iter().for_each(|last| last.look_up(points));
        }
    });
}

//! Lists of generators without repeats or identities.

use crate::Perm;
use rustc_hash::FxHashSet;
use std::borrow::Borrow;
use std::hash::{Hash, Hasher};

/// Up to this degree an image list packs into a byte, and needs no hashing.
const PACKED_DEGREE: usize = 4;

/// Collects permutations of one degree in order of first appearance. It allocates only for new ones.
#[derive(Default)]
pub(super) struct Distinct {
    list: Vec<Perm>,
    packed: [u64; 4],
    hashed: FxHashSet<Key>,
}

impl Distinct {
    /// Keeps the permutation with these images, unless it is known or the identity.
    #[inline]
    pub fn insert(&mut self, images: &[u32]) {
        if self.is_new(images) {
            self.keep(Perm::trusted(images.to_vec()));
        }
    }

    /// The permutations kept.
    pub fn into_vec(self) -> Vec<Perm> {
        self.list
    }

    /// A new permutation has to be kept next.
    #[inline]
    fn is_new(&mut self, images: &[u32]) -> bool {
        if images.len() > PACKED_DEGREE {
            return !is_identity(images) && !self.hashed.contains(images);
        }
        let key = images.iter().fold(0u8, |key, &y| key << 2 | y as u8);
        let (word, bit) = (&mut self.packed[usize::from(key / 64)], 1 << (key % 64));
        if *word & bit != 0 {
            return false;
        }
        *word |= bit;
        !is_identity(images)
    }

    fn keep(&mut self, g: Perm) {
        if g.degree() > PACKED_DEGREE {
            self.hashed.insert(Key(g.clone()));
        }
        self.list.push(g);
    }
}

/// `perms`, all of one degree, without repeats or identities.
pub(crate) fn distinct(perms: impl IntoIterator<Item = Perm>) -> Vec<Perm> {
    let mut kept = Distinct::default();
    for g in perms {
        nc::meter::charge(g.degree());
        if kept.is_new(g.images()) {
            kept.keep(g);
        }
    }
    kept.list
}

fn is_identity(images: &[u32]) -> bool {
    images.iter().zip(0..).all(|(&y, x)| x == y)
}

/// A permutation that a set can look up by its image list.
struct Key(Perm);

impl Borrow<[u32]> for Key {
    fn borrow(&self) -> &[u32] {
        self.0.images()
    }
}

impl Hash for Key {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.0.images().hash(state);
    }
}

impl PartialEq for Key {
    fn eq(&self, other: &Key) -> bool {
        self.0.images() == other.0.images()
    }
}

impl Eq for Key {}

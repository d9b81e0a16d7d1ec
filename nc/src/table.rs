//! Concurrent tables whose contents do not depend on scheduling.

use crate::{Grain, map, map_ranges, meter, tabulate};
use dashmap::{DashMap, Entry};
use rustc_hash::{FxBuildHasher, FxHashMap};
use std::hash::Hash;

/// A map that many tasks fill at once. Each key keeps the least value offered, whoever came first.
///
/// Read it only after the tasks that write it have joined. Each operation charges one step.
pub struct LeastTable<K, V>(DashMap<K, V, FxBuildHasher>);

impl<K: Hash + Eq, V: Ord> LeastTable<K, V> {
    /// An empty table with room for `keys` keys. It grows beyond that as needed.
    pub fn with_capacity(keys: usize) -> LeastTable<K, V> {
        LeastTable(DashMap::with_capacity_and_hasher(keys, FxBuildHasher))
    }

    /// Stores `value` for `key`, unless a lesser one is there.
    pub fn offer(&self, key: K, value: V) {
        meter::charge(1);
        match self.0.entry(key) {
            Entry::Occupied(mut entry) if value < *entry.get() => *entry.get_mut() = value,
            Entry::Occupied(_) => {}
            Entry::Vacant(entry) => drop(entry.insert(value)),
        }
    }

    /// The least value offered for `key`.
    pub fn get(&self, key: &K) -> Option<V>
    where
        V: Clone,
    {
        meter::charge(1);
        self.0.get(key).map(|value| value.clone())
    }

    /// The entries, in the order of their keys. Sequential.
    pub fn into_sorted(self) -> Vec<(K, V)>
    where
        K: Ord,
    {
        let mut entries: Vec<(K, V)> = self.0.into_iter().collect();
        meter::charge(entries.len() * entries.len().next_power_of_two().ilog2() as usize);
        entries.sort_unstable();
        entries
    }
}

/// For each index in `0..len`, the least index with the same key.
///
/// ```
/// let words = ["a", "b", "a", "c", "b"];
/// assert_eq!(nc::first_occurrences(5, nc::Grain::POINTS, |i| words[i]), [0, 1, 0, 3, 1]);
/// ```
pub fn first_occurrences<K: Hash + Eq + Send + Sync>(
    len: usize,
    grain: Grain,
    key: impl Fn(usize) -> K + Sync,
) -> Vec<u32> {
    if len <= grain.items() {
        meter::charge(len);
        let mut first = FxHashMap::with_capacity_and_hasher(len, FxBuildHasher);
        return (0..len).map(|i| *first.entry(key(i)).or_insert(i as u32)).collect();
    }
    let (keys, table) = (map(len, grain, key), LeastTable::with_capacity(len));
    map_ranges(len, grain, |range| range.for_each(|i| table.offer(&keys[i], i as u32)));
    // Nobody writes now, so the readers can do without locks.
    let table = table.0.into_read_only();
    tabulate(len, grain, |i| *table.get(&&keys[i]).expect("every key was offered"))
}

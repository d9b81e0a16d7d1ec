//! Normal closures, and the series that come from them.

use super::group::Group;
use crate::Perm;

/// The smallest group that contains `elements` and is normalized by `group` (Luks, NORMAL CLOSURE).
pub(super) fn normal_closure(group: &Group, elements: impl IntoIterator<Item = Perm>) -> Group {
    let mut chain = group.trivial_subgroup().chain().clone();
    let mut pending: Vec<Perm> = elements.into_iter().collect();
    while let Some(h) = pending.pop() {
        if chain.insert(&h) {
            pending.extend(group.generators().iter().map(|g| h.conjugate(g)));
        }
    }
    Group::from_chain(group.degree(), chain)
}

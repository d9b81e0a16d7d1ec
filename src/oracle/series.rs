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

/// The commutator subgroup of `group` and a subgroup of it (Luks, COMMUTATOR SUBGROUP).
pub(super) fn commutator(group: &Group, subgroup: &Group) -> Group {
    let pairs = group.generators().iter().flat_map(|g| subgroup.generators().iter().map(|h| g.commutator(h)));
    normal_closure(group, pairs)
}

pub(super) fn derived(group: &Group) -> Group {
    commutator(group, group)
}

/// `group`, `step(group)` and so on, for as long as the subgroups get smaller.
pub(super) fn descending(group: &Group, step: impl Fn(&Group) -> Group) -> impl Iterator<Item = Group> {
    std::iter::successors(Some(group.clone()), move |last| Some(step(last)).filter(|next| !next.includes(last)))
}

/// The subgroup at which [`descending`] stops.
pub(super) fn limit(group: &Group, step: impl Fn(&Group) -> Group) -> Group {
    descending(group, step).last().expect("the series starts with the group")
}

/// Whether repeated normal closures come down to `subgroup` (Luks, SUBNORMAL?).
pub(super) fn is_subnormal(group: &Group, subgroup: &Group) -> bool {
    subgroup.includes(&limit(group, |above| normal_closure(above, subgroup.generators().to_vec())))
}

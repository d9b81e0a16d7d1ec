//! Bad input, and requests over the limits.

use crate::{group, perm, value};
use ncgroup::{Error, Options, Result};

#[track_caller]
fn assert_refused<T: std::fmt::Debug>(outcome: Result<T>, reason: &str) {
    let message = outcome.unwrap_err().to_string();
    assert!(message.contains(reason), "{message}");
}

#[test]
fn arguments_are_checked() {
    let (a4, swap) = (group("A4"), group("(1,2)"));
    assert_refused(a4.core(&swap), "not in the group");
    assert_refused(a4.is_normal(&swap), "not in the group");
    assert_refused(a4.transversal(&swap), "not in the group");
    assert_refused(a4.factor(&swap, &perm("()")), "not normal");
    assert_refused(group("S5").centralizer(&swap), "not normal");
    assert_refused(a4.pointwise_stabilizer(&[4]), "point 5 is outside the domain");
    assert_refused(a4.point_action(&[0, 1]), "does not permute the points");
    assert_refused(a4.point_action(&[0, 1, 2, 3, 0]), "appears twice");
    assert_refused(a4.block_action(&[vec![0, 1], vec![2, 3]]), "does not permute the blocks");
    assert_refused(a4.block_action(&[vec![]]), "empty");
    assert_refused(a4.subset_action(5), "no subsets");
    assert_refused(a4.maximal_overgroup(&a4), "whole group");
    assert_refused(group("(1,3)").minimal_blocks(), "not transitive");
    assert_refused(group("()").primitive_action(), "trivial");
    assert_eq!(a4.program(&perm("(1,2)")).unwrap_err(), Error::NotMember);
}

#[test]
fn maps_are_checked() {
    let s3 = group("(1,2,3),(1,2)");
    assert_refused(s3.homomorphism(&[perm("(1,2)"), perm("(1,2)")]), "not a homomorphism");
    assert_refused(s3.homomorphism(&[perm("()")]), "2 generators and 1 images");
    let sign = s3.homomorphism(&[perm("()"), perm("(2,3)")]).unwrap();
    assert_eq!(sign.image_of_element(&perm("(1,4)")).unwrap_err(), Error::NotMember);
    assert_eq!(value(sign.preimage_of_element(&perm("(1,2)"))), None);
    assert_refused(sign.preimage_of(&group("(1,2)")), "not in the group");
}

#[test]
fn large_actions_are_refused_before_they_are_built() {
    let symmetric = group("S1000");
    assert_refused(symmetric.subset_action(3), "is 166167000, over the limit");
    assert_refused(symmetric.subset_action(500), "over the limit");
    assert_refused(group("S12").coset_action(&group("(1,2)")), "the index is 239500800, over the limit");
    assert_refused(symmetric.transversal(&group("S998")), "over the limit");
    assert_refused(symmetric.random_elements(usize::MAX, 0), "over the limit");
}

#[test]
fn a_wrong_order_is_refused() {
    let g = group("wreath(S4,S4)");
    let claimed = g.with_order(value(g.order()));
    assert_eq!(value(value(claimed.derived()).order()), value(g.order()) / 4u32);
    assert_refused(g.with_order(1000u32.into()).derived(), "the order given, 1000, is wrong");
    let half = g.with_order(value(g.order()) / 2u32).with_options(Options::default().prove(true));
    assert_refused(half.center(), "is wrong");
}

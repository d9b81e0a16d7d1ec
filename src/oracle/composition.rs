//! Maximal normal subgroups and composition series (Luks, MAXIMAL NORMAL and COMPOSITION SERIES).

use super::action::{Action, image_on_cosets};
use super::group::Group;
use super::homomorphism::kernel;
use super::simple::proper_normal_subgroup;

/// One step of a composition series.
pub(super) struct Step {
    pub above: Group,
    pub below: Group,
    /// The quotient, as a primitive group.
    pub factor: Group,
}

/// The steps of a composition series, top first.
pub(super) fn steps(group: &Group) -> impl Iterator<Item = Step> {
    let step = |above: &Group| {
        let factor = (!above.is_trivial()).then(|| simple_quotient(above))?;
        Some(Step { above: above.clone(), below: kernel(above, &factor), factor })
    };
    std::iter::successors(step(group), move |last| step(&last.below))
}

/// A simple primitive image of a nontrivial group. The generators keep their order.
///
/// If N is a proper normal subgroup, the first of the groups N G(i) that is proper, for the stabilizers G(i) of a
/// chain, has index at most the degree. The action on its cosets has N in its kernel.
fn simple_quotient(group: &Group) -> Group {
    let image = Action::primitive(group).image(group);
    let Some(normal) = proper_normal_subgroup(&image) else { return image };
    let mut products = image.chain().levels().iter().map(|level| normal.join(level.generators.clone()));
    let proper = products.find(|product| !product.includes(&image));
    simple_quotient(&image_on_cosets(&image, proper.as_ref().unwrap_or(&normal)))
}

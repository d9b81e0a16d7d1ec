//! Minimal normal subgroups and the socle.

use super::composition::{self, Step};
use super::gauss::Vector;
use super::group::Group;
use super::module::Module;
use super::normalized::{centralizer, elementary_center};
use super::radical::p_cores;
use super::series::{derived, normal_closure};
use super::structure::{Structure, product_of_powers};
use crate::Perm;

pub(super) fn socle(group: &Group) -> Group {
    let abelian = p_cores(group).into_iter().map(|(p, core)| submodule(group, p, &core, Module::socle));
    group.subgroup(abelian.chain(simple_subnormal_subgroups(group)).flat_map(|part| part.generators().to_vec()))
}

/// `None` for the trivial group.
pub(super) fn minimal_normal_subgroup(group: &Group) -> Option<Group> {
    match p_cores(group).first() {
        Some((p, core)) => Some(submodule(group, *p, core, |module| module.irreducible_in(&module.socle()))),
        None => Some(normal_closure(group, simple_subnormal_subgroups(group).next()?.generators().to_vec())),
    }
}

/// The nonabelian simple subnormal subgroups, which are the simple factors of the nonabelian minimal normal subgroups.
///
/// At the step of a composition series that leaves one behind, it is a direct complement to the lower group.
pub(super) fn simple_subnormal_subgroups(group: &Group) -> impl Iterator<Item = Group> {
    let complement = |step: Step| {
        let is_nonabelian = step.factor.order() > step.factor.degree().into();
        let candidate = is_nonabelian.then(|| derived(&centralizer(&step.above, &step.below)))?;
        (candidate.order() == step.factor.order()).then_some(candidate)
    };
    composition::steps(group).filter_map(complement)
}

/// The subgroup that `choose` picks in the elementary abelian part of the centre of the nontrivial p-core, as a
/// module for `group`. Every minimal normal p-subgroup lies in that module.
fn submodule(group: &Group, p: u64, core: &Group, choose: impl Fn(&Module) -> Vec<Vector>) -> Group {
    let structure = Structure::new(&elementary_center(core, p)).expect("an abelian group is solvable");
    let basis: Vec<Perm> = structure.generators().collect();
    let matrix = |g: &Perm| basis.iter().flat_map(|b| structure.exponents(&b.conjugate(g))).collect();
    let module = Module { p, dimension: basis.len(), generators: group.generators().iter().map(matrix).collect() };
    group.subgroup(choose(&module).iter().map(|vector| product_of_powers(&group.identity(), &basis, vector)))
}

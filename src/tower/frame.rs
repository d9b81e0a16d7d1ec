//! The coordinates that a tower is written in.

use super::element::Element;
use super::plan::{Plan, Strip};
use super::shape::Shape;
use super::trace::Trace;
use crate::primitive::Socle;
use crate::run::Run;
use crate::{Perm, Result};
use nc::Grain;
use std::collections::BTreeMap;
use std::ops::Range;

/// The strips of a group's [`Plan`], gathered into layers and laid side by side as one larger domain.
///
/// The elements that fix every point of the layers above `i` form a normal subgroup, which acts on each cell
/// of layer `i` inside that cell's socle. The k-th strips of all orbits share layers, one for each prime and
/// one for the nonabelian socles, so more orbits do not make a longer tower.
pub(crate) struct Frame {
    degree: usize,
    plan: Plan,
    /// For each branch, the first point and the length of each of its strips.
    strips: Vec<Vec<(u32, u32)>>,
    /// Top first. The last layer has the first points.
    pub shapes: Vec<Shape>,
    /// The probes of all layers, in ascending order.
    pub probes: Vec<u32>,
    /// The number of layers that belong to the points before the split.
    pub leading_layers: usize,
}

/// Orders the layers: after the split or not, the strips' rank in their branches, and the prime, or 0 for none.
type LayerKey = (bool, usize, u32);

impl Frame {
    /// The frame of a group. The orbits on the first `split` points get the top layers to themselves.
    ///
    /// Work: nearly linear in the input, plus that of the primitive groups.
    pub fn new(degree: usize, generators: &[Perm], split: usize, run: &Run) -> Result<Frame> {
        let plan = Plan::new(degree, generators, run.options.prove, &mut run.rng("frame"))?;
        let mut layers: BTreeMap<LayerKey, Vec<(usize, usize, Strip)>> = BTreeMap::new();
        let mut strips = Vec::new();
        for (b, branch) in plan.branches.iter().enumerate() {
            let mut list = Vec::new();
            branch.strips(1, &mut list);
            let count = list.len();
            strips.push(vec![(0, 0); count]);
            for (i, strip) in list.into_iter().enumerate() {
                let (rank, kind) = match strip.socle {
                    Socle::Translations { prime, .. } => (i, prime),
                    // The last layer needs no stored elements, which is how huge simple groups fit.
                    _ => (if i + 1 == count { usize::MAX } else { i }, 0),
                };
                layers.entry((branch.leaves[0] as usize >= split, rank, kind)).or_default().push((b, i, strip));
            }
        }
        let leading_layers = layers.keys().filter(|key| !key.0).count();
        let (mut shapes, mut probes, mut next) = (Vec::new(), Vec::new(), 0);
        for members in layers.into_values().rev() {
            let start = next;
            for (b, i, strip) in &members {
                strips[*b][*i] = (next as u32, (strip.cells * strip.size) as u32);
                next += strip.cells * strip.size;
            }
            Perm::check_degree(next / EXTENDED_POINTS_A_POINT)?;
            shapes.push(Shape::new(start, members.into_iter().map(|(_, _, strip)| strip).collect(), &mut probes));
        }
        shapes.reverse();
        Ok(Frame { degree, plan, strips, shapes, probes, leading_layers })
    }

    /// False if the analysis of some primitive group rests on a Monte Carlo test.
    pub fn proved(&self) -> bool {
        self.plan.proved
    }

    /// Whether all layers are abelian. Then every subgroup can be written in this frame, not only normal ones.
    pub fn is_abelian(&self) -> bool {
        self.shapes.iter().all(|shape| shape.prime.is_some())
    }

    /// The points of some strips on which, together, the group acts faithfully.
    pub fn faithful_strips(&self) -> impl Iterator<Item = Range<u32>> {
        let branches = self.plan.branches.iter().zip(&self.strips);
        let strips =
            branches.flat_map(|(branch, strips)| branch.faithful_strips(strips.len()).into_iter().map(|i| strips[i]));
        strips.map(|(start, length)| start..start + length)
    }

    /// The number of points in the layers from `layer` down.
    pub fn extent(&self, layer: usize) -> usize {
        self.shapes.get(layer).map_or(0, |shape| shape.points.end)
    }

    /// A member of the group, in these coordinates.
    pub fn lift(&self, g: &Perm) -> Element {
        self.try_lift(g, true).expect("a member preserves its group's structure")
    }

    pub fn lift_all(&self, members: &[Perm]) -> Vec<Element> {
        nc::map(members.len(), Grain::for_steps(8 * self.degree), |i| self.lift(&members[i]))
    }

    /// Like [`lift`](Frame::lift). Unless `trusted`, `g` may be any permutation of the domain: one outside the
    /// group gives `None` or some permutation of each strip's cells.
    pub fn try_lift(&self, g: &Perm, trusted: bool) -> Option<Element> {
        let branches = &self.plan.branches;
        let grain = Grain::for_steps(8 * self.degree / branches.len().max(1));
        let lifted = nc::map(branches.len(), grain, |b| self.plan.lift(&branches[b], &[0], g.images(), trusted));
        let mut images = vec![0; self.extent(0)];
        for (lifted, places) in lifted.into_iter().zip(&self.strips) {
            for (strip, &(start, _)) in lifted?.iter().zip(places) {
                let out = &mut images[start as usize..][..strip.len()];
                nc::for_each_mut(out, Grain::POINTS, |x, y| *y = start + strip[x]);
            }
        }
        Some(Element::new(images, Trace::default()))
    }

    /// A member of the group, back on the original points.
    pub fn lower(&self, element: &Element) -> Perm {
        let branches = &self.plan.branches;
        let lowered = nc::map(branches.len(), Grain::for_steps(self.degree / branches.len().max(1)), |b| {
            let strips = &self.strips[b];
            branches[b].lower(strips.len(), &|i| element.local(strips[i].0, strips[i].1))
        });
        let mut images: Vec<u32> = (0..self.degree as u32).collect();
        nc::meter::charge(self.degree);
        for (branch, lowered) in branches.iter().zip(lowered) {
            branch.leaves.iter().zip(lowered).for_each(|(&x, y)| images[x as usize] = branch.leaves[y as usize]);
        }
        Perm::trusted(images)
    }

    pub fn lower_all(&self, elements: &[Element]) -> Vec<Perm> {
        nc::map(elements.len(), Grain::for_steps(2 * self.degree), |i| self.lower(&elements[i]))
    }
}

/// A frame may be this many times the largest degree, and its points still fit 32 bits.
const EXTENDED_POINTS_A_POINT: usize = 16;

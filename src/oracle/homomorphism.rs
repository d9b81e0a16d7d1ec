//! Kernels and preimages, from one group that acts on both domains (Luks, "Subgroups described in terms of an
//! induced action").

use super::chain::Chain;
use super::group::Group;
use crate::Perm;

/// `left` on the first points, and `right` on as many more.
fn side_by_side(left: &Perm, right: &Perm) -> Perm {
    let shifted = right.images().iter().map(|x| x + left.degree() as u32);
    Perm::trusted(left.images().iter().copied().chain(shifted).collect())
}

/// A homomorphism onto a permutation group, kept as its graph.
pub(super) struct Homomorphism {
    /// The source's degree. The image's points follow the source's in the graph.
    degree: usize,
    image_base: Vec<u32>,
    /// A chain of the graph whose base starts with the image's.
    graph: Chain,
}

impl Homomorphism {
    /// The map that takes the generators of `source` to those of `image`, in order.
    pub fn new(source: &Group, image: &Group) -> Homomorphism {
        let degree = source.degree();
        let pairs = source.generators().iter().zip(image.generators()).map(|(g, h)| side_by_side(g, h));
        let image_base: Vec<u32> = image.chain().levels().iter().map(|level| level.point).collect();
        let prefix: Vec<u32> = image_base.iter().map(|x| x + degree as u32).collect();
        let graph = Group::generated(degree + image.degree(), pairs).chain_from(&prefix);
        Homomorphism { degree, image_base, graph }
    }

    pub fn kernel(&self) -> Group {
        let below = self.graph.levels().get(self.image_base.len());
        Group::generated(self.degree, below.iter().flat_map(|level| &level.generators).map(|g| g.resized(self.degree)))
    }

    /// Some element that maps to `h`.
    pub fn lift(&self, h: &Perm) -> Perm {
        let images: Vec<u32> = self.image_base.iter().map(|&x| h.image(x) + self.degree as u32).collect();
        self.graph.element_with_base_images(&images).expect("the element is in the image").resized(self.degree)
    }

    /// All the elements that map into `subgroup`.
    pub fn preimage(&self, subgroup: &Group) -> Group {
        let kernel = self.kernel();
        // The lifts go first, as their conjugates often make most of the kernel's generators redundant.
        kernel.subgroup(subgroup.generators().iter().map(|h| self.lift(h)).chain(kernel.generators().to_vec()))
    }
}

/// The kernel of the map that takes the generators of `source` to those of `image`.
pub(super) fn kernel(source: &Group, image: &Group) -> Group {
    Homomorphism::new(source, image).kernel()
}

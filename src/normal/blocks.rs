//! The kernel of an action on blocks.

use crate::action::{self, NONE};
use crate::run::Run;
use crate::tower::{Generated, Map};
use crate::{Perm, Result};

/// The elements that keep each of `blocks`, disjoint sets that the group permutes (Mark II.18).
///
/// A point that is a block by itself appears in the map's graph only once. A second copy would be linked to the
/// first, and finding such links is the dearest part of a tower. Work and span: a few towers of known order.
pub(super) fn kernel_on_blocks(g: &Generated, blocks: &[Vec<u32>], run: &Run) -> Result<Generated> {
    let (degree, images) = (g.degree(), action::on_blocks(g.degree(), g.generators(), blocks));
    if images.iter().all(Perm::is_identity) {
        return Ok(g.clone());
    }
    let mut places = vec![0; degree];
    blocks.iter().filter(|block| block.len() == 1).for_each(|block| places[block[0] as usize] = NONE);
    let rest: Vec<u32> = (0..degree as u32).filter(|&x| places[x as usize] != NONE).collect();
    rest.iter().zip(0..).for_each(|(&x, place)| places[x as usize] = place);
    nc::meter::charge(2 * degree);

    let source = Generated::new(rest.len(), action::restrict(degree, g.generators(), &rest));
    let kernel = Map::relation(&source, blocks.len(), images, g.order(run)?.clone()).kernel(run)?;
    let spread = |k: &Perm| {
        Perm::from_fn(degree, |x| match places[x as usize] {
            NONE => x,
            place => rest[k.image(place) as usize],
        })
    };
    Ok(Generated::of_order(degree, kernel.generators().iter().map(spread).collect(), kernel.order(run)?.clone(), run))
}

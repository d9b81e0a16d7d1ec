//! Intersections, in the cases that Luks's lectures solve in polynomial time.

use super::halving;
use super::parts::Nilpotent;
use crate::run::Run;
use crate::tower::Generated;
use crate::{Error, Result, normal};

/// The intersection of two groups, one of which is nilpotent, or subnormal in the group that they generate.
pub(crate) fn intersection(g: &Generated, h: &Generated, run: &Run) -> Result<Generated> {
    if let Some(whole) = Nilpotent::join(&[g, h], run) {
        return whole.intersection(g, h, run);
    }
    let orders = [(g, h), (h, g)];
    for (g, h) in orders {
        if normal::normalizes(g, h, run)? {
            return normal::intersection(g, h, run);
        }
    }
    let join = normal::join(g, h, run)?;
    for (g, h) in orders {
        if let Some(closures) = closures(&join, h, run)? {
            // What is left of g lies in each term, and so normalizes the next (Luks, INTERSECTION-SUBN).
            let rest = closures.iter().try_fold(g.clone(), |rest, term| normal::intersection(&rest, term, run))?;
            return intersection(&rest, h, run);
        }
    }
    for (g, h) in orders {
        if let Some(nilpotent) = Nilpotent::join(&[g], run) {
            return halving::intersection(&nilpotent, g, h, run);
        }
    }
    Err(Error::NotNilpotent(
        "the two groups are not nilpotent, and each is not normal or subnormal in the group that they generate",
    ))
}

/// The repeated normal closures of `h` below `whole`, down to one that is nilpotent or normalizes it; `None` if `h`
/// is not subnormal.
fn closures(whole: &Generated, h: &Generated, run: &Run) -> Result<Option<Vec<Generated>>> {
    let (mut above, mut terms) = (whole.clone(), Vec::new());
    while Nilpotent::join(&[&above], run).is_none() && !normal::normalizes(&above, h, run)? {
        let closure = above.normal_closure(h.generators(), run)?;
        if closure.order(run)? == above.order(run)? {
            return Ok(None);
        }
        terms.push(closure.clone());
        above = closure;
    }
    Ok(Some(terms))
}

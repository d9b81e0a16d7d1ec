//! Equivalences of transitive actions.

use crate::Perm;
use crate::action::NONE;

/// The bijections that take one transitive action to another, generator by generator. Each image of the first point
/// is tried, and a wrong one seldom lasts more than a few steps.
pub(super) fn matchings<'a>(from: &'a [Perm], to: &'a [Perm]) -> impl Iterator<Item = Vec<u32>> + 'a {
    let (mut partners, mut reached) = (vec![NONE; from[0].degree()], Vec::new());
    (0..partners.len() as u32).filter_map(move |start| {
        reached.drain(..).for_each(|x: u32| partners[x as usize] = NONE);
        partners[0] = start;
        reached.push(0);
        let mut next = 0;
        while let Some(&x) = reached.get(next) {
            nc::meter::charge(from.len());
            for (g, h) in from.iter().zip(to) {
                let (y, partner) = (g.image(x), h.image(partners[x as usize]));
                if (y == x) != (partner == partners[x as usize]) || ![NONE, partner].contains(&partners[y as usize]) {
                    return None;
                }
                if std::mem::replace(&mut partners[y as usize], partner) == NONE {
                    reached.push(y);
                }
            }
            next += 1;
        }
        Some(partners.clone())
    })
}

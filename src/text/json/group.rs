//! Groups and permutations in JSON.

use super::tree::{Json, Kind};
use crate::group::named::checked_degree;
use crate::text::cycles::point;
use crate::text::error::ParseError;
use crate::{Error, Group, Perm, Result};
use nc::Grain;

impl Json<'_> {
    /// The group `{"degree": n, "generators": [...]}`. Other fields, `order` among them, are ignored.
    pub fn group(&self) -> std::result::Result<Group, ParseError> {
        // A response that holds a subgroup stands for that subgroup, so that commands chain.
        if let (None, Some(subgroup)) = (self.optional("generators")?, self.optional("subgroup")?) {
            return subgroup.group();
        }
        let (degree, generators) = (self.field("degree")?, self.field("generators")?);
        let degree = checked_degree(degree.natural("a natural number as the degree")?).map_err(|e| degree.error(e))?;
        let Kind::List(lists) = &generators.kind else { return Err(generators.expected("a list of image lists")) };
        let perms = nc::map(lists.len(), Grain::for_steps(degree), |i| lists[i].generator(degree));
        let located = |(i, perm): (usize, Result<Perm>)| perm.map_err(|cause| lists[i].error(cause).in_generator(i));
        let perms = perms.into_iter().enumerate().map(located).collect::<std::result::Result<_, _>>()?;
        Group::new(degree, perms).map_err(|cause| self.error(cause))
    }

    /// The permutation with this image list.
    pub fn perm(&self) -> std::result::Result<Perm, ParseError> {
        self.images().and_then(Perm::from_images).map_err(|cause| self.error(cause))
    }

    fn generator(&self, degree: usize) -> Result<Perm> {
        let images = self.images()?;
        if images.len() != degree {
            return Err(Error::Invalid(format!(
                "the image list has length {}, but the degree is {degree}",
                images.len()
            )));
        }
        Perm::from_images(images)
    }

    fn images(&self) -> Result<Vec<u32>> {
        match &self.kind {
            Kind::Naturals(pieces) => {
                let mut images = Vec::with_capacity(pieces.iter().map(Vec::len).sum());
                for piece in pieces {
                    if piece.contains(&0) {
                        point(0)?;
                    }
                    images.extend(piece.iter().map(|number| number - 1));
                }
                Ok(images)
            }
            Kind::List(items) => {
                items.iter().map(|item| point(item.raw().parse().map_err(|_| item.mismatch("a point"))?)).collect()
            }
            _ => Err(self.mismatch("an image list")),
        }
    }
}

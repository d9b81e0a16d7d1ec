//! A nonabelian layer: a product of diagonals of simple groups (Scott's lemma; Luks, lecture 9).
//!
//! A normal subgroup that moves a cell at all acts on it as the cell's whole socle, and two cells are either
//! independent or linked by an isomorphism. So the layer is one simple group for each *class* of linked cells.

mod decoder;
mod isolate;
mod links;
mod transversals;

use super::budget::Budget;
use super::element::{Conjugator, Element};
use super::proof::Relators;
use super::shape::Shape;
use super::trace::Trace;
use super::word::Word;
use crate::Result;
use crate::orders;
use crate::perm::cycles;
use crate::primitive::Socle;
use decoder::Decoder;
use links::Links;
use nc::Rng;
use std::collections::BTreeMap;
use std::ops::Range;
use std::sync::Arc;

pub(crate) struct Semisimple {
    pub classes: Vec<Class>,
    /// The letters of all lifted classes.
    pub store: Vec<Element>,
    /// The cells that the layer does not move.
    idle: Vec<usize>,
    links: Links,
    direct: bool,
}

/// One simple factor of the layer.
pub(crate) struct Class {
    /// The cells it acts on. Its elements are named by what they do to the first, the leader.
    pub cells: Vec<usize>,
    form: Form,
}

enum Form {
    /// In the last layer, a single cell, or natural alternating groups matched point by point: for each cell
    /// after the leader, the partner of each of the leader's points. Elements are written down outright.
    Direct(Vec<Vec<u32>>),
    Lifted(Lifted),
}

/// A class with stored elements, which are trivial on the rest of the layer.
struct Lifted {
    /// Shared by conjugate classes.
    decoder: Arc<Decoder>,
    /// The leader's points in the decoder's order, and the decoder's number for each in the cell's order.
    points: Vec<u32>,
    positions: Vec<u32>,
    letters: Range<u32>,
    /// A few elements that generate the class.
    generators: Vec<Element>,
    /// False for the conjugate of another class.
    original: bool,
}

/// The prime powers in the order of a cell's socle.
pub(crate) fn socle_powers(shape: &Shape, cell: usize) -> Vec<(u64, u64)> {
    match shape.socle(cell) {
        Socle::Simple(group) => orders::factorise(group.order()),
        _ => orders::giant_powers(shape.cells[cell].size as usize, true),
    }
}

impl Semisimple {
    pub fn new(shape: &Shape, direct: bool) -> Semisimple {
        let idle = (0..shape.cells.len()).collect();
        Semisimple { classes: Vec::new(), store: Vec::new(), idle, links: Links::new(shape), direct }
    }

    /// The simple groups in the layer, as a cell that each acts on, and how often each comes.
    pub fn isomorphism_types(&self, shape: &Shape) -> Vec<(usize, u64)> {
        let mut types = BTreeMap::new();
        for leader in self.classes.iter().map(|class| class.cells[0]) {
            types.entry(shape.cells[leader].strip).or_insert((leader, 0)).1 += 1;
        }
        types.into_values().collect()
    }

    pub fn prime_powers(&self, shape: &Shape) -> Vec<(u64, u64)> {
        let powers =
            |(cell, count): (usize, u64)| socle_powers(shape, cell).into_iter().map(move |(p, e)| (p, e * count));
        self.isomorphism_types(shape).into_iter().flat_map(powers).collect()
    }

    /// Makes the layer anew, now that `strangers` are known to lie in it too.
    pub fn extend(
        &mut self,
        shape: &Shape,
        strangers: Vec<Element>,
        generators: &[Conjugator],
        mixers: &[Conjugator],
        budget: &mut Budget,
        rng: &mut Rng,
    ) -> Result<()> {
        let mut sampler = self.links.sampler(shape, strangers, generators, mixers, rng);
        let classes = loop {
            let classes = self.links.classes(&mut sampler)?;
            let forms = classes.iter().map(|cells| match self.direct && links::can_be_direct(shape, cells) {
                true => links::matchings(&mut sampler, cells).map(Some),
                false => Some(None),
            });
            // Cells that cannot be matched are not linked, and further samples will part them.
            if let Some(forms) = forms.collect::<Option<Vec<_>>>() {
                break classes.into_iter().zip(forms).collect::<Vec<_>>();
            }
        };
        let mut moved = vec![false; shape.cells.len()];
        classes.iter().flat_map(|(cells, _)| cells).for_each(|&cell| moved[cell] = true);
        self.idle = (0..moved.len()).filter(|&cell| !moved[cell]).collect();
        (self.classes, self.store) = (Vec::new(), Vec::new());
        let mut unlifted = Vec::new();
        for (cells, matchings) in classes {
            match matchings {
                Some(matchings) => self.classes.push(Class { cells, form: Form::Direct(matchings) }),
                None => unlifted.push(cells),
            }
        }
        for (cells, mut lifted, letters) in isolate::lift_all(&mut sampler, unlifted, budget)? {
            lifted.letters = self.store.len() as u32..(self.store.len() + letters.len()) as u32;
            self.store.extend(letters);
            self.classes.push(Class { cells, form: Form::Lifted(lifted) });
        }
        Ok(())
    }

    /// The word that makes a permutation trivial on the layer, from its `images` of the layer's points.
    pub fn divisor(&self, shape: &Shape, images: &[u32]) -> Option<Word> {
        let letters = self.letters(shape, images)?;
        let mut inverses = Vec::new();
        for class in self.classes.iter().filter(|class| matches!(class.form, Form::Direct(_))) {
            let local = local(shape, class.cells[0], images);
            let inside = match shape.socle(class.cells[0]) {
                Socle::Simple(group) => {
                    let base_images: Vec<u32> = group.base().iter().map(|&x| local[x as usize]).collect();
                    group.element(&base_images).is_some_and(|g| g.images() == local)
                }
                _ => cycles::is_even(&local),
            };
            inverses.push((class, inside.then(|| nc::scatter(local.len(), |x| (local[x], x as u32)))?));
        }
        Some(Word { letters, direct: written_down(shape, inverses) })
    }

    /// Whether a member of the frame's group that is trivial above the layer acts as an element of the layer.
    pub fn contains(&self, shape: &Shape, images: &[u32]) -> bool {
        self.letters(shape, images).is_some()
    }

    /// The letters that divide out the lifted classes, if the permutation respects all links.
    fn letters(&self, shape: &Shape, images: &[u32]) -> Option<Vec<u32>> {
        nc::meter::charge(images.len());
        let image = |x: u32| images[x as usize - shape.points.start];
        let points = |cells: &[usize]| cells.iter().flat_map(|&cell| shape.cells[cell].points()).collect::<Vec<u32>>();
        if self.idle.iter().flat_map(|&cell| shape.cells[cell].points()).any(|x| image(x) != x) {
            return None;
        }
        let mut word = Vec::new();
        for class in &self.classes {
            let origin = shape.cells[class.cells[0]].origin;
            let respected = match &class.form {
                Form::Direct(matchings) => matchings.iter().all(|partners| {
                    partners
                        .iter()
                        .zip(origin..)
                        .all(|(&partner, x)| image(partner) == partners[(image(x) - origin) as usize])
                }),
                Form::Lifted(lifted) => {
                    let local = lifted.points.iter().map(|&x| lifted.positions[(image(x) - origin) as usize]).collect();
                    let start = word.len();
                    word.extend(lifted.decoder.divisor(local)?.into_iter().map(|letter| lifted.letters.start + letter));
                    let followers = points(&class.cells[1..]);
                    let mut moved: Vec<u32> = followers.iter().map(|&x| image(x)).collect();
                    if !moved.is_empty() {
                        word[start..].iter().for_each(|&letter| self.store[letter as usize].look_up(&mut moved));
                    }
                    moved == followers
                }
            };
            if !respected {
                return None;
            }
        }
        Some(word)
    }

    /// A uniformly random element.
    pub fn random(&self, shape: &Shape, rng: &mut Rng) -> Word {
        let (mut letters, mut locals) = (Vec::new(), Vec::new());
        for class in &self.classes {
            match (&class.form, shape.socle(class.cells[0])) {
                (Form::Lifted(lifted), _) => {
                    letters.extend(lifted.decoder.random(rng).into_iter().map(|letter| lifted.letters.start + letter));
                }
                (_, Socle::Simple(group)) => locals.push((class, group.random(rng).images().to_vec())),
                _ => locals.push((class, decoder::random_even(shape.cells[class.cells[0]].size, rng))),
            }
        }
        Word { letters, direct: written_down(shape, locals) }
    }

    /// The element that acts on the leader of each listed class as given, a member of its socle, and
    /// trivially on the other classes.
    pub fn element(&self, shape: &Shape, locals: Vec<(usize, Vec<u32>)>) -> Word {
        let (mut letters, mut direct) = (Vec::new(), Vec::new());
        for (class, local) in locals {
            let class = &self.classes[class];
            let Form::Lifted(lifted) = &class.form else {
                direct.push((class, local));
                continue;
            };
            let inverse = nc::scatter(local.len(), |x| (lifted.positions[local[x] as usize], lifted.positions[x]));
            let word = lifted.decoder.divisor(inverse).expect("a member of the socle has a word");
            letters.extend(word.into_iter().map(|letter| lifted.letters.start + letter));
        }
        Word { letters, direct: written_down(shape, direct) }
    }

    /// A few elements that generate one class.
    pub fn generators(&self, shape: &Shape, class: usize) -> Vec<Word> {
        let leader = self.classes[class].cells[0];
        let locals = match shape.socle(leader) {
            Socle::Simple(group) => group.generators().iter().map(|g| g.images().to_vec()).collect(),
            _ => decoder::alternating_generators(shape.cells[leader].size).to_vec(),
        };
        locals.into_iter().map(|local| self.element(shape, vec![(class, local)])).collect()
    }

    fn lifted(&self) -> impl Iterator<Item = &Lifted> {
        self.classes.iter().filter_map(|class| match &class.form {
            Form::Lifted(lifted) => Some(lifted),
            Form::Direct(_) => None,
        })
    }

    pub fn relator_count(&self, conjugators: usize) -> usize {
        let originals = || self.lifted().filter(|lifted| lifted.original);
        let by = conjugators + originals().map(|lifted| lifted.generators.len()).sum::<usize>();
        let conjugates: usize = self.lifted().map(|lifted| lifted.generators.len() * by).sum();
        conjugates + originals().map(|lifted| lifted.decoder.relator_count()).sum::<usize>()
    }

    /// If these sift, then modulo the layers below: one class of each orbit satisfies a presentation of its
    /// simple group and commutes with the other classes, and the group permutes the classes.
    pub fn relators(&self, shape: &Shape, conjugators: &[Conjugator]) -> Relators {
        let mut generators: Vec<Element> = self.lifted().flat_map(|lifted| lifted.generators.clone()).collect();
        // A single free cell is its whole socle, and the group permutes such cells; a matching has to be checked.
        for class in
            self.classes.iter().filter(|class| matches!(&class.form, Form::Direct(matchings) if !matchings.is_empty()))
        {
            let locals = decoder::alternating_generators(shape.cells[class.cells[0]].size);
            generators.extend(locals.into_iter().filter_map(|local| written_down(shape, vec![(class, local)])));
        }
        let mut words: Vec<Vec<Element>> = generators.iter().map(|g| vec![g.clone()]).collect();
        let mut by = conjugators.to_vec();
        for lifted in self.lifted().filter(|lifted| lifted.original) {
            let letters = &self.store[lifted.letters.start as usize..lifted.letters.end as usize];
            words.extend(lifted.decoder.relators(letters, &lifted.generators));
            by.extend(Conjugator::all(&lifted.generators));
        }
        Relators { conjugates: vec![(generators, by)], words }
    }
}

/// What the permutation with these images of the layer's points does to a cell that it keeps.
fn local(shape: &Shape, cell: usize, images: &[u32]) -> Vec<u32> {
    let cell = shape.cells[cell];
    images[cell.origin as usize - shape.points.start..][..cell.size as usize].iter().map(|y| y - cell.origin).collect()
}

/// The element of the last layer that acts on the leaders of some direct classes as given.
fn written_down(shape: &Shape, locals: Vec<(&Class, Vec<u32>)>) -> Option<Element> {
    if locals.is_empty() {
        return None;
    }
    let mut images: Vec<u32> = (0..shape.points.end as u32).collect();
    nc::meter::charge(images.len());
    for (class, local) in locals {
        let origin = shape.cells[class.cells[0]].origin;
        images[origin as usize..].iter_mut().zip(&local).for_each(|(image, y)| *image = origin + y);
        if let Form::Direct(matchings) = &class.form {
            for partners in matchings {
                partners.iter().zip(&local).for_each(|(&x, &y)| images[x as usize] = partners[y as usize]);
            }
        }
    }
    Some(Element::new(images, Trace::default()))
}

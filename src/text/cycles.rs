//! Cycle notation.

use super::cursor::Cursor;
use super::error::ParseError;
use crate::{Error, Perm};

/// A permutation as it was written, before the degree is known.
pub(super) struct Product {
    /// Where it begins in the text.
    pub start: usize,
    /// The largest point written.
    pub degree: usize,
    cycles: Vec<Vec<u32>>,
}

impl Product {
    pub fn build(&self, degree: usize) -> crate::Result<Perm> {
        Perm::from_cycles(degree, &self.cycles)
    }
}

/// Reads cycles, with scratch space to find a repeated point.
#[derive(Default)]
pub(super) struct Reader {
    /// A bit for each point of the cycle being read.
    seen: Vec<u64>,
}

impl Reader {
    /// Reads adjacent cycles, over any number of lines.
    pub fn product(&mut self, cursor: &mut Cursor) -> Result<Product, ParseError> {
        self.product_until(cursor, |_| false)
    }

    /// Reads generators with no brackets round them, separated by punctuation or else one a line.
    pub fn bare_list(&mut self, cursor: &mut Cursor) -> Result<Vec<Product>, ParseError> {
        let (mut products, mut first_line_break, mut has_commas) = (Vec::new(), None, false);
        let mut is_wrapped = false;
        while cursor.peek().is_some() {
            let product = self.product_until(cursor, |mut ahead| ahead.skip_blanks())?;
            let written = &cursor.text[product.start..cursor.offset];
            is_wrapped |= written.lines().rev().skip(1).any(|line| !line.trim_end().ends_with('\\'));
            products.push(product);
            match cursor.peek() {
                Some(b'(') => first_line_break = first_line_break.or(Some(cursor.offset)),
                Some(b',' | b';') => {
                    while cursor.eat(b',') || cursor.eat(b';') {}
                    has_commas |= cursor.peek().is_some();
                }
                Some(_) => return Err(cursor.expected("a cycle, `,` or the end of the input")),
                None => {}
            }
        }
        match first_line_break {
            Some(offset) if has_commas || is_wrapped => Err(cursor.invalid_at(
                offset,
                "this line could begin a generator or continue one: write one generator a line, \
                 or separate them all by commas inside `[ ]`",
            )),
            _ => Ok(products),
        }
    }

    /// Reads adjacent cycles, stopping after one where `stop` says so.
    fn product_until(&mut self, cursor: &mut Cursor, stop: fn(Cursor) -> bool) -> Result<Product, ParseError> {
        let start = cursor.mark();
        let mut cycles = vec![self.cycle(cursor)?];
        loop {
            let mut ahead = *cursor;
            if !(ahead.eat(b'*') || ahead.peek() == Some(b'(') && !stop(*cursor)) {
                break;
            }
            *cursor = ahead;
            cycles.push(self.cycle(cursor)?);
        }
        let degree = cycles.iter().flatten().max().map_or(0, |&point| point as usize + 1);
        // Textbooks write (123) for (1,2,3). Read as a fixed point, it would silently give the identity.
        if degree > 10 && cycles.iter().all(|cycle| cycle.len() <= 1) {
            return Err(cursor.invalid_at(start, "these cycles have one point each: separate points by commas"));
        }
        Ok(Product { start, degree, cycles })
    }

    /// Reads `(1,2,3)` or `(1 2 3)`. A mixture is refused, as it may be a number broken over two lines.
    fn cycle(&mut self, cursor: &mut Cursor) -> Result<Vec<u32>, ParseError> {
        if !cursor.eat(b'(') {
            return Err(cursor.expected("a cycle such as `(1,2,3)`"));
        }
        let (mut points, mut has_commas) = (Vec::new(), false);
        while !cursor.eat(b')') {
            if points.len() == 1 {
                has_commas = cursor.eat(b',');
            } else if has_commas && !cursor.eat(b',') {
                return Err(cursor.expected("`,` or `)`"));
            }
            let start = cursor.mark();
            let number = cursor.number(if has_commas { "a point" } else { "a point or `)`" })?;
            points.push(self.admit(number).map_err(|cause| cursor.error_at(start, cause))?);
        }
        points.iter().for_each(|&point| self.seen[point as usize / 64] = 0);
        Ok(points)
    }

    /// The point that `number` stands for, if it is new to this cycle.
    fn admit(&mut self, number: u64) -> crate::Result<u32> {
        let point = point(number)?;
        let (word, bit) = (point as usize / 64, 1 << (point % 64));
        if word >= self.seen.len() {
            self.seen.resize(word + 1, 0);
        }
        if self.seen[word] & bit != 0 {
            return Err(Error::Invalid(format!("point {number} is repeated in a cycle")));
        }
        self.seen[word] |= bit;
        Ok(point)
    }
}

/// The point, counted from 0, that is written as `number`.
pub(super) fn point(number: u64) -> crate::Result<u32> {
    const LAST: u64 = Perm::MAX_DEGREE as u64;
    match number {
        0 => Err(Error::Invalid("0 is not a point: points count from 1".into())),
        1..=LAST => Ok(number as u32 - 1),
        _ => Err(Error::Limit { what: "the point", size: number.into(), limit: LAST }),
    }
}

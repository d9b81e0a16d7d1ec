//! The tokens that all notations share: blanks, comments, numbers, words and punctuation.

use super::error::{ParseError, excerpt};
use crate::Error;

/// The deepest nesting of brackets or constructions.
const MAX_NESTING: usize = 64;

/// A position in a text. Copy it to look ahead.
#[derive(Clone, Copy)]
pub(super) struct Cursor<'a> {
    pub text: &'a str,
    pub offset: usize,
}

impl<'a> Cursor<'a> {
    /// Fails if the text has no token.
    pub fn at_first_token(text: &'a str) -> Result<Cursor<'a>, ParseError> {
        let mut cursor = Cursor { text, offset: 0 };
        match cursor.peek() {
            Some(_) => Ok(cursor),
            None => Err(cursor.invalid_at(0, "the input is empty, or holds only comments")),
        }
    }

    pub fn rest(&self) -> &'a str {
        &self.text[self.offset..]
    }

    #[inline]
    fn byte(&self) -> Option<u8> {
        self.text.as_bytes().get(self.offset).copied()
    }

    /// Skips a backslash at the end of a line, with which GAP breaks a line even inside a number.
    fn skip_continuation(&mut self) -> bool {
        let found = ["\\\r\n", "\\\n", "\\\r"].into_iter().find(|mark| self.rest().starts_with(mark));
        self.offset += found.map_or(0, str::len);
        found.is_some()
    }

    fn skip_line(&mut self) {
        self.offset += self.rest().find(['\n', '\r']).unwrap_or(self.rest().len());
    }

    /// Skips blanks and comments, and tells whether a line ended among them.
    pub fn skip_blanks(&mut self) -> bool {
        let mut line_ended = false;
        loop {
            match self.byte() {
                Some(b' ' | b'\t' | b'\x0c') => self.offset += 1,
                Some(b'\n' | b'\r') => (self.offset, line_ended) = (self.offset + 1, true),
                Some(b'#') => self.skip_line(),
                Some(b'/') if self.rest().starts_with("//") => self.skip_line(),
                Some(b'\\') if self.skip_continuation() => {}
                Some(0x80..) => match self.rest().chars().next() {
                    // The last two have no width: a byte-order mark and a break that web pages insert.
                    Some(c) if c.is_whitespace() || c == '\u{feff}' || c == '\u{200b}' => self.offset += c.len_utf8(),
                    _ => return line_ended,
                },
                _ => return line_ended,
            }
        }
    }

    /// Moves to the next token and returns its first byte.
    #[inline]
    pub fn peek(&mut self) -> Option<u8> {
        if !matches!(self.byte(), Some(b'('..=b',' | b'0'..=b'9')) {
            self.skip_blanks();
        }
        self.byte()
    }

    /// Moves to the next token and returns its offset.
    pub fn mark(&mut self) -> usize {
        self.peek();
        self.offset
    }

    /// Takes the next token if it is `symbol`.
    #[inline]
    pub fn eat(&mut self, symbol: u8) -> bool {
        let found = self.peek() == Some(symbol);
        self.offset += usize::from(found);
        found
    }

    pub fn expect(&mut self, symbol: u8) -> Result<(), ParseError> {
        if self.eat(symbol) { Ok(()) } else { Err(self.expected(&format!("`{}`", symbol as char))) }
    }

    /// Takes the longest run of ASCII characters that satisfy `accept`.
    pub fn take_while(&mut self, accept: impl Fn(u8) -> bool) -> &'a str {
        let start = self.mark();
        self.offset += self.rest().bytes().take_while(|&b| b.is_ascii() && accept(b)).count();
        &self.text[start..self.offset]
    }

    /// Takes a natural number, which is `what` the caller expects here.
    #[inline]
    pub fn number(&mut self, what: &str) -> Result<u64, ParseError> {
        if !matches!(self.peek(), Some(b'0'..=b'9')) {
            return Err(self.expected(what));
        }
        let (start, mut number) = (self.offset, 0u64);
        loop {
            match self.byte() {
                Some(digit @ b'0'..=b'9') => {
                    let next = number.checked_mul(10).and_then(|n| n.checked_add((digit - b'0').into()));
                    number = next.ok_or_else(|| self.invalid_at(start, "the number is over the limit of 2^64 - 1"))?;
                    self.offset += 1;
                }
                Some(b'\\') if self.skip_continuation() => {}
                _ => return Ok(number),
            }
        }
    }

    /// Takes items separated by commas, and then `close`. The opening bracket is already taken.
    pub fn list<T>(
        &mut self,
        close: u8,
        mut item: impl FnMut(&mut Self) -> Result<T, ParseError>,
    ) -> Result<Vec<T>, ParseError> {
        let mut items = Vec::new();
        while !self.eat(close) {
            if !items.is_empty() && !self.eat(b',') {
                return Err(self.expected(&format!("`,` or `{}`", close as char)));
            }
            items.push(item(self)?);
        }
        Ok(items)
    }

    /// The depth one level inside `depth`, if that is within the limit.
    pub fn deeper(&self, depth: usize) -> Result<usize, ParseError> {
        if depth == MAX_NESTING {
            let cause = Error::Limit { what: "the depth of nesting", size: (depth + 1).into(), limit: depth as u64 };
            return Err(self.error_at(self.offset, cause));
        }
        Ok(depth + 1)
    }

    /// Fails unless the text ends here.
    pub fn finish(&mut self) -> Result<(), ParseError> {
        if self.peek().is_none() { Ok(()) } else { Err(self.expected("the end of the input")) }
    }

    /// Fails unless the text ends here, perhaps with GAP's semicolons.
    pub fn finish_statement(&mut self) -> Result<(), ParseError> {
        while self.eat(b';') {}
        self.finish()
    }

    /// The error that the next token is not `what` it should be.
    #[cold]
    pub fn expected(&self, what: &str) -> ParseError {
        let mut ahead = *self;
        let start = ahead.mark();
        let word = ahead.take_while(|b| b.is_ascii_alphanumeric() || b"-._".contains(&b));
        let token = if word.is_empty() { ahead.rest().chars().take(1).collect() } else { word.to_string() };
        if token.is_empty() {
            return self.invalid_at(self.text.trim_end().len(), format!("expected {what}, but the input ends"));
        }
        self.invalid_at(start, format!("expected {what}, found `{}`", excerpt(&token)))
    }

    #[cold]
    pub fn invalid_at(&self, offset: usize, message: impl Into<String>) -> ParseError {
        self.error_at(offset, Error::Invalid(message.into()))
    }

    #[cold]
    pub fn error_at(&self, offset: usize, cause: Error) -> ParseError {
        ParseError::new(self.text, offset, cause)
    }
}

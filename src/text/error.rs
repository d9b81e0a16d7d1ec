//! What is wrong with a text, and where.

use crate::Error;
use std::fmt;

/// Why a text is not a group or a permutation.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct ParseError {
    line: usize,
    column: usize,
    generator: Option<usize>,
    cause: Box<Error>,
}

impl ParseError {
    /// An error at a byte offset of `text`. Lines end with LF, CRLF or CR.
    pub(super) fn new(text: &str, offset: usize, cause: Error) -> ParseError {
        let before = &text[..offset];
        let line = 1 + before.matches(['\n', '\r']).count() - before.matches("\r\n").count();
        let column = 1 + before.chars().rev().take_while(|c| !matches!(c, '\n' | '\r')).count();
        ParseError { line, column, generator: None, cause: Box::new(cause) }
    }

    /// Names the generator at fault, for texts in which a column is hard to find.
    pub(super) fn in_generator(self, index: usize) -> ParseError {
        ParseError { generator: Some(index), ..self }
    }

    /// The line, counted from 1.
    pub fn line(&self) -> usize {
        self.line
    }

    /// The column in characters, counted from 1.
    pub fn column(&self) -> usize {
        self.column
    }

    /// What is wrong there. Bad syntax is [`Error::Invalid`].
    pub fn cause(&self) -> &Error {
        &self.cause
    }
}

impl fmt::Display for ParseError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "line {}, column {}: ", self.line, self.column)?;
        if let Some(index) = self.generator {
            write!(f, "generator {}: ", index + 1)?;
        }
        self.cause.fmt(f)
    }
}

impl std::error::Error for ParseError {}

/// Lets `?` mix parsing with computing. The position and the cause are kept as the message.
impl From<ParseError> for Error {
    fn from(error: ParseError) -> Error {
        Error::Invalid(error.to_string())
    }
}

/// The beginning of a piece of the user's text, safe to put in a message.
pub(super) fn excerpt(text: &str) -> String {
    const LONGEST: usize = 40;
    let shown =
        text.chars().take(LONGEST).map(|c| if c.is_control() { c.escape_debug().to_string() } else { c.into() });
    shown.chain(text.chars().nth(LONGEST).map(|_| "...".into())).collect()
}

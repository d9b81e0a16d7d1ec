//! An argument that is a file, `-`, or a literal.

use crate::failure::Failure;
use ncgroup::text::{ParseError, decode};
use std::ffi::OsStr;
use std::io::{self, Read};
use std::path::Path;
use std::str::FromStr;

pub const STANDARD_INPUT: &str = "-";

/// Reads `argument`, which messages call `label` if it is a literal. A file comes before a literal of its name.
pub fn read<T: FromStr<Err = ParseError>>(argument: &OsStr, label: &str) -> Result<T, Failure> {
    let path = Path::new(argument);
    if argument == STANDARD_INPUT {
        let mut bytes = Vec::new();
        return parse_file(io::stdin().read_to_end(&mut bytes).map(|_| bytes), "standard input");
    }
    let is_file = path.exists() && !path.is_dir();
    match argument.to_str().filter(|text| !is_file && !looks_like_path(text)) {
        None => parse_file(std::fs::read(path), &path.to_string_lossy()),
        Some(literal) => literal.parse().map_err(|error| {
            let failure = Failure::from(error);
            let is_word = literal.starts_with(char::is_alphabetic) && !literal.contains(['(', '\n']);
            if is_word {
                failure.within(format!("{label}: there is no file `{literal}`, and as a literal"))
            } else {
                failure.within(label)
            }
        }),
    }
}

fn parse_file<T: FromStr<Err = ParseError>>(bytes: io::Result<Vec<u8>>, name: &str) -> Result<T, Failure> {
    let bytes = bytes.map_err(|error| Failure::refusal(format!("cannot read {name}: {error}")))?;
    decode(&bytes).parse().map_err(|error| Failure::from(error).within(name))
}

/// Whether a text that names no file was meant to: it has a folder before any bracket, or ends in an extension.
fn looks_like_path(text: &str) -> bool {
    let head = text.split(['(', '[', '{']).next().unwrap_or_default();
    let is_extension = |tail: &str| tail.starts_with(char::is_alphabetic) && tail.chars().all(char::is_alphanumeric);
    !text.contains(['#', '\n'])
        && (head.contains(['/', '\\', '.']) || text.rsplit_once('.').is_some_and(|(_, tail)| is_extension(tail)))
}

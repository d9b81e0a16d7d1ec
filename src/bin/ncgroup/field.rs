//! The arguments of operations. Each is an option of the command and a field of the request, under one name.

use crate::failure::Failure;
use crate::source;
use ncgroup::text::json::Json;
use ncgroup::{Group, Perm};
use std::ffi::OsStr;

#[derive(Clone, Copy)]
pub struct Field {
    pub name: &'static str,
    pub kind: Kind,
    pub help: &'static str,
}

pub const GROUP: Field =
    Field { name: "group", kind: Kind::Group, help: "A file, `-`, or a literal such as '(1,2,3),(1,2)' or S4" };
pub const SUBGROUP: Field = Field { name: "subgroup", kind: Kind::Group, help: "A subgroup, written like GROUP" };
pub const OTHER: Field = Field { name: "other", kind: Kind::Group, help: "A second subgroup" };
pub const ELEMENT: Field =
    Field { name: "element", kind: Kind::Element, help: "Cycles or an image list, as a file, `-` or a literal" };
pub const P: Field = Field { name: "p", kind: Kind::Prime, help: "A prime" };
pub const PRIMES: Field = Field { name: "primes", kind: Kind::Primes, help: "Primes, separated by commas" };

/// How a field is written.
#[derive(Clone, Copy)]
pub enum Kind {
    Group,
    Element,
    Prime,
    Primes,
}

/// What a field holds, unless it is a group.
#[derive(Clone)]
pub enum Data {
    Element(Perm),
    Number(u64),
    Numbers(Vec<u64>),
}

/// What a field holds. `G` is the engine's group or the oracle's.
pub enum Value<G = Group> {
    Group(G),
    Data(Data),
}

/// Only the form of a prime is checked here. The library says which numbers are not prime.
const PRIME: &str = "a prime";

impl Field {
    /// The same field with help that suits one operation.
    pub const fn help(self, help: &'static str) -> Field {
        Field { help, ..self }
    }

    /// Reads the field from the command line.
    pub fn read_argument(&self, argument: &OsStr) -> Result<Value, Failure> {
        let label = if self.name == GROUP.name { "GROUP".into() } else { format!("--{}", self.name) };
        let text = argument.to_string_lossy();
        let natural = |word: &str| natural(word.trim(), PRIME).map_err(|failure| failure.within(&label));
        Ok(Value::Data(match self.kind {
            Kind::Group => return source::read(argument, &label).map(Value::Group),
            Kind::Element => Data::Element(source::read(argument, &label)?),
            Kind::Prime => Data::Number(natural(&text)?),
            Kind::Primes => Data::Numbers(list_items(&text).map(natural).collect::<Result<_, _>>()?),
        }))
    }

    /// Reads the field from a request. A string holds a literal, never the name of a file.
    pub fn read_json(&self, json: &Json) -> Result<Value, Failure> {
        Ok(Value::Data(match self.kind {
            Kind::Group => return Ok(Value::Group(json.string().map_or_else(|| json.group(), str::parse)?)),
            Kind::Element => Data::Element(json.string().map_or_else(|| json.perm(), str::parse)?),
            Kind::Prime => Data::Number(json.natural(PRIME)?),
            Kind::Primes => Data::Numbers(json.naturals(PRIME)?),
        }))
    }
}

fn natural(word: &str, what: &str) -> Result<u64, Failure> {
    word.parse().map_err(|error: std::num::ParseIntError| {
        Failure::refusal(match error.kind() {
            std::num::IntErrorKind::PosOverflow => format!("{word} is over the limit of 2^64 - 1"),
            _ => format!("expected {what}, found `{word}`"),
        })
    })
}

/// The items of `2,3`, `2 3` or `[2, 3]`.
fn list_items(text: &str) -> impl Iterator<Item = &str> {
    let inside = text.trim().strip_prefix('[').and_then(|rest| rest.strip_suffix(']')).unwrap_or(text);
    inside.split(|c: char| c == ',' || c.is_whitespace()).filter(|item| !item.is_empty())
}

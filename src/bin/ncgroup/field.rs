//! The arguments of operations. Each is an option of the command and a field of the request, under one name.

use crate::failure::Failure;
use crate::source;
use ncgroup::text::json::Json;
use ncgroup::{BigUint, Graph, Group, Perm, SimpleClass};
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
pub const OTHER_ELEMENT: Field = Field { name: "other", kind: Kind::Element, help: "A second element" };
pub const P: Field = Field { name: "p", kind: Kind::Prime, help: "A prime" };
pub const PRIMES: Field = Field { name: "primes", kind: Kind::Primes, help: "Primes, separated by commas" };
pub const POINTS: Field = Field { name: "points", kind: Kind::Points, help: "Points, separated by commas" };
pub const BLOCKS: Field = Field { name: "blocks", kind: Kind::Sets, help: "Sets of points, such as [[1,3],[2,4]]" };
pub const IMAGES: Field =
    Field { name: "images", kind: Kind::Images, help: "The image of each generator in turn, written like GROUP" };
pub const SIZE: Field = Field { name: "size", kind: Kind::Count, help: "The number of points in a subset" };
pub const COUNT: Field = Field { name: "count", kind: Kind::Count, help: "How many" };
pub const CLASS: Field = Field {
    name: "class",
    kind: Kind::Class,
    help: "Simple groups, separated by commas: a prime p, p', a name such as A5, abelian, nonabelian or all",
};
pub const OTHER_POINTS: Field = Field { name: "other", kind: Kind::Points, help: "A second set of points" };
pub const EXPONENTS: Field =
    Field { name: "exponents", kind: Kind::Counts, help: "One for each generator, separated by commas" };
pub const GAP: Field = Field { name: "gap", kind: Kind::Flag, help: "Print it for GAP to read" };
pub const GRAPH: Field =
    Field { name: "graph", kind: Kind::Graph, help: "A file, `-`, or a literal, in JSON, DIMACS or graph6" };
pub const OTHER_GRAPH: Field = Field { name: "other", kind: Kind::Graph, help: "A second graph, written like GRAPH" };

/// The name of the optional field that vouches for the order of the group.
pub const ORDER: &str = "order";

/// How a field is written.
#[derive(Clone, Copy)]
pub enum Kind {
    Group,
    Class,
    Element,
    Prime,
    Primes,
    Points,
    Sets,
    Images,
    Count,
    Counts,
    Graph,
    /// The only kind that may be left out.
    Flag,
}

/// What a field holds, unless it is a group.
#[derive(Clone)]
pub enum Data {
    Class(SimpleClass),
    Element(Perm),
    Number(u64),
    Numbers(Vec<u64>),
    /// Counted from 0, as are the points of sets.
    Points(Vec<u32>),
    Sets(Vec<Vec<u32>>),
    Elements(Vec<Perm>),
    Graph(Graph),
    Flag(bool),
}

/// What a field holds. `G` is the engine's group or the oracle's.
pub enum Value<G = Group> {
    Group(G),
    Data(Data),
}

/// Only the form of a prime is checked here. The library says which numbers are not prime.
const PRIME: &str = "a prime";
const POINT: &str = "a point";
const NUMBER: &str = "a natural number";

impl Field {
    /// The same field with help that suits one operation.
    pub const fn help(self, help: &'static str) -> Field {
        Field { help, ..self }
    }

    /// Whether the command line gives it by position, and not as an option.
    pub fn is_positional(&self) -> bool {
        [GROUP.name, GRAPH.name].contains(&self.name)
    }

    /// Reads the field from the command line.
    pub fn read_argument(&self, argument: &OsStr) -> Result<Value, Failure> {
        let label = if self.is_positional() { self.name.to_uppercase() } else { format!("--{}", self.name) };
        let text = argument.to_string_lossy();
        let within = |failure: Failure| failure.within(&label);
        let natural = |word: &str, what| natural(word.trim(), what).map_err(within);
        let naturals = |what| list_items(&text).map(|word| natural(word, what)).collect::<Result<Vec<_>, _>>();
        Ok(Value::Data(match self.kind {
            Kind::Group => return source::read(argument, &label).map(Value::Group),
            Kind::Class => Data::Class(text.parse().map_err(|error| within(Failure::from(error)))?),
            Kind::Element => Data::Element(source::read(argument, &label)?),
            Kind::Prime => Data::Number(natural(&text, PRIME)?),
            Kind::Primes => Data::Numbers(naturals(PRIME)?),
            Kind::Points => Data::Points(points(naturals(POINT)?).map_err(within)?),
            Kind::Sets => Data::Sets(sets(&text).map_err(within)?),
            Kind::Images => Data::Elements(source::read::<Group>(argument, &label)?.generators().to_vec()),
            Kind::Count => Data::Number(natural(&text, NUMBER)?),
            Kind::Counts => Data::Numbers(naturals(NUMBER)?),
            Kind::Graph => Data::Graph(source::read(argument, &label)?),
            Kind::Flag => Data::Flag(text == "true"),
        }))
    }

    /// Reads the field from a request. A string holds a literal, never the name of a file.
    pub fn read_json(&self, json: &Json) -> Result<Value, Failure> {
        Ok(Value::Data(match self.kind {
            Kind::Group => return Ok(Value::Group(json.string().map_or_else(|| json.group(), str::parse)?)),
            Kind::Class => Data::Class(match json.string() {
                Some(text) => text.parse()?,
                None => SimpleClass::Cyclic(json.natural("a prime, or a class of simple groups as a string")?),
            }),
            Kind::Element => Data::Element(json.string().map_or_else(|| json.perm(), str::parse)?),
            Kind::Prime => Data::Number(json.natural(PRIME)?),
            Kind::Primes => Data::Numbers(json.naturals(PRIME)?),
            Kind::Points => Data::Points(points(json.naturals(POINT)?)?),
            Kind::Sets => Data::Sets(sets(json.raw())?),
            Kind::Images => {
                Data::Elements(json.string().map_or_else(|| json.group(), str::parse)?.generators().to_vec())
            }
            Kind::Count => Data::Number(json.natural(NUMBER)?),
            Kind::Counts => Data::Numbers(json.naturals(NUMBER)?),
            Kind::Graph => Data::Graph(json.string().map_or_else(|| json.graph(), str::parse)?),
            Kind::Flag => Data::Flag(json.raw().parse().map_err(|_| json.expected("true or false"))?),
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

/// Points that count from 1, counted from 0. The library says which lie beyond a group's degree.
fn points(numbers: Vec<u64>) -> Result<Vec<u32>, Failure> {
    let point = |number: u64| match number.checked_sub(1).map(u32::try_from) {
        Some(Ok(point)) => Ok(point),
        Some(Err(_)) => Err(Failure::refusal(format!("point {number} is outside the domain"))),
        None => Err(Failure::refusal("0 is not a point, and is outside the domain: points count from 1")),
    };
    numbers.into_iter().map(point).collect()
}

/// Sets of points in JSON, with any remarks that a command printed after them.
fn sets(text: &str) -> Result<Vec<Vec<u32>>, Failure> {
    let lists: Vec<Vec<u64>> = serde_json::from_str(text.split('#').next().unwrap_or_default())
        .map_err(|error| Failure::refusal(format!("expected lists of points, such as [[1,3],[2,4]]: {error}")))?;
    lists.into_iter().map(points).collect()
}

/// A group's order, in decimal.
pub fn read_order(text: &str) -> Result<BigUint, Failure> {
    let digits = Some(text).filter(|text| text.bytes().all(|byte| byte.is_ascii_digit()));
    let order = digits.and_then(|digits| digits.parse().ok()).filter(|order| *order != BigUint::ZERO);
    order.ok_or_else(|| Failure::refusal(format!("expected a positive integer as the order, found `{text:.40}`")))
}

/// The items of `2,3`, `2 3` or `[2, 3]`.
fn list_items(text: &str) -> impl Iterator<Item = &str> {
    let inside = text.trim().strip_prefix('[').and_then(|rest| rest.strip_suffix(']')).unwrap_or(text);
    inside.split(|c: char| c == ',' || c.is_whitespace()).filter(|item| !item.is_empty())
}

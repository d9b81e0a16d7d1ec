//! Graphs in JSON, in the DIMACS format as bliss extends it, and in graph6.

use super::cursor::Cursor;
use super::error::{ParseError, excerpt};
use super::json::Json;
use crate::{Error, Graph, Perm};
use std::str::FromStr;

const GRAPH6_HEADER: &str = ">>graph6<<";
/// Each character of graph6 is this, plus six bits.
const GRAPH6_ZERO: u8 = b'?';
const GRAPH6_BITS: usize = 6;

/// Reads JSON, DIMACS or graph6. Vertices count from 1 in the first two.
///
/// ```
/// use ncgroup::Graph;
/// let path: Graph = r#"{"vertices": 3, "edges": [[1, 2], [2, 3]]}"#.parse()?;
/// assert_eq!(path, "p edge 3 2\ne 1 2\ne 2 3".parse()?);
/// assert_eq!(path, "Bg".parse()?);
/// # Ok::<(), ncgroup::text::ParseError>(())
/// ```
impl FromStr for Graph {
    type Err = ParseError;

    fn from_str(text: &str) -> Result<Graph, ParseError> {
        let cursor = Cursor::at_first_token(text)?;
        let first = cursor.rest().split_whitespace().next().unwrap_or_default();
        // graph6 for 60 vertices starts with a brace too, but never holds a quote.
        if first.starts_with('{') && (first.len() <= "{}".len() || first.contains('"')) {
            Json::read(cursor)?.graph()
        } else if matches!(first, "c" | "p" | "e" | "n") || cursor.rest().trim_end().contains([' ', '\t']) {
            dimacs(cursor)
        } else {
            graph6(cursor)
        }
    }
}

/// A vertex that counts from 1, counted from 0.
pub(super) fn vertex(number: u64, vertices: usize) -> crate::Result<u32> {
    if (1..=vertices as u64).contains(&number) {
        return Ok(number as u32 - 1);
    }
    Err(Error::Invalid(format!("vertex {number} is outside the graph, whose {vertices} vertices count from 1")))
}

pub(super) fn vertex_count(count: u64) -> crate::Result<usize> {
    let limit = Perm::MAX_DEGREE as u64;
    if count > limit {
        return Err(Error::Limit { what: "the number of vertices", size: count.into(), limit });
    }
    Ok(count as usize)
}

fn dimacs(cursor: Cursor) -> Result<Graph, ParseError> {
    let (mut header, mut edges, mut colors) = (None, Vec::new(), Vec::<Option<i64>>::new());
    let mut end = cursor.offset;
    for line in cursor.rest().split_inclusive(['\n', '\r']) {
        let start = end;
        end += line.len();
        let located = |cause| cursor.error_at(start, cause);
        let expected = |what| located(Error::Invalid(format!("expected {what}, found `{}`", excerpt(line.trim()))));
        let mut words = line.split_ascii_whitespace();
        let kind = words.next().unwrap_or("c");
        if kind.starts_with(['c', '#']) {
            continue;
        }
        if kind == "p" && !matches!(words.next(), Some("edge" | "edges" | "col")) {
            return Err(expected("`p edge VERTICES EDGES`"));
        }
        let mut number = || words.next().map(|word| word.parse::<i64>().ok());
        let numbers = [number(), number(), number()];
        let vertex = |number: i64| vertex(number as u64, colors.len()).map_err(located);
        match (kind, numbers, header) {
            ("p", [Some(Some(vertices @ 0..)), Some(Some(count @ 0..)), None], None) => {
                colors = vec![None; vertex_count(vertices as u64).map_err(located)?];
                header = Some((start, count));
            }
            (.., None) => return Err(expected("`p edge VERTICES EDGES`")),
            ("e", [Some(Some(u @ 0..)), Some(Some(v @ 0..)), None], _) => edges.push((vertex(u)?, vertex(v)?)),
            ("n", [Some(Some(v @ 0..)), Some(Some(color)), None], _) => {
                let index = vertex(v)? as usize;
                if colors[index].replace(color).is_some_and(|earlier| earlier != color) {
                    return Err(cursor.invalid_at(start, format!("vertex {v} has two colours")));
                }
            }
            _ => return Err(expected("`e VERTEX VERTEX` or `n VERTEX COLOUR`")),
        }
    }
    let (start, count) = header.ok_or_else(|| cursor.invalid_at(end, "there is no line `p edge VERTICES EDGES`"))?;
    let graph = Graph::new(colors.len(), &edges);
    let graph = graph.and_then(|graph| graph.with_colors(colors.iter().map(|color| color.unwrap_or(0)).collect()));
    let graph = graph.map_err(|cause| cursor.error_at(start, cause))?;
    // Files that list each edge in both directions count them in either way.
    if count != edges.len() as i64 && count != graph.edges().len() as i64 {
        return Err(cursor.invalid_at(start, format!("{count} edges are announced, but {} are listed", edges.len())));
    }
    Ok(graph)
}

fn graph6(cursor: Cursor) -> Result<Graph, ParseError> {
    let text = cursor.rest().trim_end();
    let code = text.strip_prefix(GRAPH6_HEADER).unwrap_or(text);
    let start = cursor.offset + text.len() - code.len();
    if let Some((at, symbol)) = code.char_indices().find(|(_, symbol)| !('?'..='~').contains(symbol)) {
        let message = match symbol {
            '\n' | '\r' => "there is more than one graph, or the text is not JSON, DIMACS or graph6".into(),
            ':' | ';' | '&' | '>' if at == 0 => "sparse6 and digraph6 are not supported: use graph6 or DIMACS".into(),
            _ => format!("expected a graph in JSON, DIMACS or graph6, found `{}`", excerpt(&code[at..])),
        };
        return Err(cursor.invalid_at(start + at, message));
    }
    let digits: Vec<u8> = code.bytes().map(|byte| byte - GRAPH6_ZERO).collect();
    let size = match code.as_bytes() {
        [b'~', b'~', ..] => 2..8,
        [b'~', ..] => 1..4,
        _ => 0..1,
    };
    let count = digits.get(size.clone()).ok_or_else(|| cursor.invalid_at(start, "the graph6 text is cut short"))?;
    let count = count.iter().fold(0, |count, &digit| count << GRAPH6_BITS | u64::from(digit));
    let vertices = vertex_count(count).map_err(|cause| cursor.error_at(start, cause))?;
    let (bits, needed) = (&digits[size.end..], (vertices * vertices.saturating_sub(1) / 2).div_ceil(GRAPH6_BITS));
    if bits.len() != needed {
        let message = format!("graph6 for {vertices} vertices has {needed} characters of edges, not {}", bits.len());
        return Err(cursor.invalid_at(start, message));
    }
    let pairs = (0..vertices as u32).flat_map(|v| (0..v).map(move |u| (u, v)));
    let is_edge = |i: usize| bits[i / GRAPH6_BITS] >> (GRAPH6_BITS - 1 - i % GRAPH6_BITS) & 1 == 1;
    let edges: Vec<(u32, u32)> = pairs.enumerate().filter(|&(i, _)| is_edge(i)).map(|(_, edge)| edge).collect();
    Graph::new(vertices, &edges).map_err(|cause| cursor.error_at(start, cause))
}

//! Lists of natural numbers, straight from and to bytes. Work is linear, and span one piece's.

use crate::Perm;
use nc::Grain;

/// The bytes of a list that one task reads.
const PIECE_BYTES: usize = 1 << 15;

/// The numbers of `body`, the text between a list's brackets, in consecutive pieces.
///
/// `None` unless it is only numbers below 10^9, with commas between them and perhaps blanks.
pub(super) fn read_naturals(body: &[u8]) -> Option<Vec<Vec<u32>>> {
    // A piece runs from the first comma at or after its nominal start, so every number is in exactly one.
    let comma_from = |offset: usize| memchr::memchr(b',', &body[offset..]).map_or(body.len(), |i| offset + i);
    let pieces = nc::map_ranges(body.len(), Grain::of(PIECE_BYTES), |range| {
        nc::meter::charge(range.len());
        let start = match (range.start, memchr::memchr(b',', &body[range.clone()])) {
            (0, _) => 0,
            (start, Some(comma)) => start + comma + 1,
            (_, None) => return Some(Vec::new()),
        };
        read_piece(&body[start..comma_from(range.end)])
    });
    pieces.into_iter().collect()
}

fn read_piece(mut bytes: &[u8]) -> Option<Vec<u32>> {
    const TYPICAL_WIDTH: usize = 4;
    let mut numbers = Vec::with_capacity(bytes.len() / TYPICAL_WIDTH + 1);
    loop {
        bytes = bytes.trim_ascii_start();
        let (number, digits) = leading_number(bytes)?;
        numbers.push(number);
        bytes = match bytes[digits..].trim_ascii_start() {
            [] => return Some(numbers),
            [b',', rest @ ..] => rest,
            _ => return None,
        };
    }
}

/// The number that `bytes` begin with, and how many digits it has.
#[inline]
fn leading_number(bytes: &[u8]) -> Option<(u32, usize)> {
    const EACH_BYTE: u64 = u64::MAX / 0xFF;
    const MOST_DIGITS: usize = 9;
    // Up to seven digits are converted in one word, with no branch on their number.
    if let Some(&word) = bytes.first_chunk() {
        let values = u64::from_le_bytes(word) ^ (EACH_BYTE * u64::from(b'0'));
        let over_nine = (values | values.wrapping_add(EACH_BYTE * (0x7F - 9))) & (EACH_BYTE * 0x80);
        let digits = over_nine.trailing_zeros() as usize / 8;
        if (1..8).contains(&digits) {
            let ones = values << (64 - 8 * digits);
            let twos = (ones * 10 + (ones >> 8)) & 0x00FF_00FF_00FF_00FF;
            let fours = (twos * 100 + (twos >> 16)) & 0x0000_FFFF_0000_FFFF;
            return Some((fours.wrapping_mul(10_000).wrapping_add(fours >> 32) as u32, digits));
        }
    }
    let digits = bytes.iter().take_while(|b| b.is_ascii_digit()).count();
    let value = || bytes[..digits].iter().fold(0, |value, digit| value * 10 + u32::from(digit - b'0'));
    (1..=MOST_DIGITS).contains(&digits).then(|| (value(), digits))
}

/// Appends a list of points, counted from 1.
pub fn write_points(out: &mut String, points: &[u32]) {
    let write = |out: &mut String, points: &[u32]| {
        let mut digits = itoa::Buffer::new();
        for point in points {
            out.push_str(digits.format(point + 1));
            out.push(',');
        }
    };
    write_list(out, points, Grain::POINTS, write);
}

/// Appends a list of image lists.
pub fn write_perms(out: &mut String, perms: &[Perm]) {
    let write = |out: &mut String, perms: &[Perm]| {
        for perm in perms {
            write_points(out, perm.images());
            out.push(',');
        }
    };
    write_list(out, perms, Grain::for_steps(perms.first().map_or(0, Perm::degree)), write);
}

/// Appends a list, given a way to `write` a run of items with a comma after each.
fn write_list<T: Sync>(out: &mut String, items: &[T], grain: Grain, write: impl Fn(&mut String, &[T]) + Sync) {
    out.push('[');
    if items.len() <= grain.items() {
        write(out, items);
    } else {
        let pieces = nc::map_ranges(items.len(), grain, |range| {
            let mut piece = String::new();
            write(&mut piece, &items[range]);
            piece
        });
        out.reserve(pieces.iter().map(String::len).sum::<usize>() + 1);
        out.extend(pieces);
    }
    if !items.is_empty() {
        out.pop();
    }
    out.push(']');
}

#[cfg(test)]
mod tests {
    use super::*;

    fn read(body: &str) -> Option<Vec<u32>> {
        read_naturals(body.as_bytes()).map(|pieces| pieces.concat())
    }

    #[test]
    fn numbers_of_every_width_survive_any_spacing() {
        let numbers: Vec<u32> = (0..40_000u32).map(|i| i.wrapping_mul(0x9E37_79B9) % 10u32.pow(1 + i % 9)).collect();
        let words: Vec<String> = numbers.iter().map(u32::to_string).collect();
        for separator in [",", ", ", " ,\r\n\t"] {
            assert_eq!(read(&words.join(separator)).as_ref(), Some(&numbers));
        }
        assert_eq!(read(&format!("1{0},{0}2", " ".repeat(3 * PIECE_BYTES))), Some(vec![1, 2]));
    }

    #[test]
    fn anything_else_is_declined_wherever_the_pieces_are_cut() {
        for bad in ["1,,2", "1 2", "1,", "-1", "1.5", "1e3", "1234567890", "1:", "/1", "1\u{b9}"] {
            for padding in (0..3).chain(PIECE_BYTES - 8..PIECE_BYTES + 2) {
                assert_eq!(read(&format!("{}{bad}", " ".repeat(padding))), None, "{bad}");
                assert_eq!(read(&format!("7,{}{bad},12345678", " ".repeat(padding))), None, "{bad}");
            }
        }
    }

    #[test]
    fn long_lists_are_written_as_serde_writes_them() {
        for len in [0, 1, 50_000] {
            let mut out = String::new();
            write_points(&mut out, &(0..len).collect::<Vec<_>>());
            assert_eq!(out, serde_json::to_string(&(1..=len).collect::<Vec<_>>()).unwrap());
        }
    }
}

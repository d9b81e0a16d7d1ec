//! From a file's bytes to its text.

use std::borrow::Cow;

/// The text of a file in UTF-8, UTF-16 or an 8-bit code page, with or without a byte-order mark.
///
/// Every notation is ASCII, so the choice of code page (Latin-1 is taken) can matter only in comments.
/// Broken UTF-16 becomes U+FFFD, which the readers refuse anywhere else.
///
/// ```
/// assert_eq!(ncgroup::text::decode(b"\xff\xfeS\x004\x00"), "S4");
/// ```
pub fn decode(bytes: &[u8]) -> Cow<'_, str> {
    match bytes {
        [0xEF, 0xBB, 0xBF, rest @ ..] => eight_bit(rest),
        [0xFF, 0xFE, rest @ ..] => utf16(rest, u16::from_le_bytes),
        [0xFE, 0xFF, rest @ ..] => utf16(rest, u16::from_be_bytes),
        [1..=0xFF, 0, ..] => utf16(bytes, u16::from_le_bytes),
        [0, 1..=0xFF, ..] => utf16(bytes, u16::from_be_bytes),
        _ => eight_bit(bytes),
    }
}

fn eight_bit(bytes: &[u8]) -> Cow<'_, str> {
    str::from_utf8(bytes).map_or_else(|_| bytes.iter().copied().map(char::from).collect(), Cow::Borrowed)
}

fn utf16(bytes: &[u8], unit: fn([u8; 2]) -> u16) -> Cow<'static, str> {
    let (pairs, odd_byte) = bytes.as_chunks();
    let characters = char::decode_utf16(pairs.iter().copied().map(unit)).map(Result::ok);
    characters.chain(odd_byte.iter().map(|_| None)).map(|c| c.unwrap_or(char::REPLACEMENT_CHARACTER)).collect()
}

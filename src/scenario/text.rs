//! Text files as editors and shells save them.

use std::borrow::Cow;

/// Decodes UTF-8 or UTF-16 and drops a byte-order mark.
///
/// Bytes that are neither become U+FFFD, so a comment in a legacy code page does no harm.
pub fn decode_lossy(bytes: &[u8]) -> Cow<'_, str> {
    // Without a mark, UTF-16 shows in the zero byte beside a first character that is ASCII.
    match bytes {
        [0xef, 0xbb, 0xbf, rest @ ..] => String::from_utf8_lossy(rest),
        [0xff, 0xfe, rest @ ..] | rest @ [1..=0x7f, 0, ..] => utf16(rest, u16::from_le_bytes),
        [0xfe, 0xff, rest @ ..] | rest @ [0, 1..=0x7f, ..] => utf16(rest, u16::from_be_bytes),
        _ => String::from_utf8_lossy(bytes),
    }
}

fn utf16(bytes: &[u8], unit: fn([u8; 2]) -> u16) -> Cow<'static, str> {
    let (pairs, odd) = bytes.as_chunks();
    let decoded = char::decode_utf16(pairs.iter().copied().map(unit)).map(Result::ok);
    let all = decoded.chain(odd.iter().map(|_| None));
    all.map(|c| c.unwrap_or(char::REPLACEMENT_CHARACTER))
        .collect()
}

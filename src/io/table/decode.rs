//! From the bytes of a text file to text with `\n` line ends.

use std::borrow::Cow;

use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};

use super::TableError;
use crate::scenario::file_kind;

/// The text, and whether its encoding is a guess: bytes do not tell one code page from another.
pub(super) fn decode<'a>(
    bytes: &'a [u8],
    label: Option<&str>,
) -> Result<(Cow<'a, str>, bool), TableError> {
    if let Some(kind) = file_kind::other_than_text(bytes) {
        return Err(TableError::NotATable(kind));
    }
    let named = |label: &str| {
        Encoding::for_label(label.as_bytes())
            .ok_or_else(|| TableError::NoSuchEncoding(label.to_owned()))
    };
    let known = label
        .map(named)
        .transpose()?
        .or_else(|| unicode_encoding(bytes));
    let (text, guessed) = match utf32(bytes) {
        Some(text) => (text.into(), false),
        None => (
            known.unwrap_or(WINDOWS_1252).decode(bytes).0,
            known.is_none(),
        ),
    };
    if text.trim_end_matches('\0').contains('\0') {
        return Err(TableError::NotATable("a binary file"));
    }
    if file_kind::is_json(&text) {
        return Err(TableError::Json);
    }
    Ok((with_plain_line_ends(text), guessed))
}

fn unicode_encoding(bytes: &[u8]) -> Option<&'static Encoding> {
    // In UTF-16 without a mark, every other byte of a table is zero.
    let head = &bytes[..bytes.len().min(1024)];
    let mostly_zero = |offset| {
        4 * head
            .iter()
            .skip(offset)
            .step_by(2)
            .filter(|&&byte| byte == 0)
            .count()
            > head.len()
    };
    match Encoding::for_bom(bytes) {
        Some((encoding, _)) => Some(encoding),
        None if mostly_zero(1) => Some(UTF_16LE),
        None if mostly_zero(0) => Some(UTF_16BE),
        None => is_mostly_utf8(bytes).then_some(UTF_8),
    }
}

/// One damaged byte does not make UTF-8 a code page.
fn is_mostly_utf8(bytes: &[u8]) -> bool {
    let balance = |chunk: std::str::Utf8Chunk| {
        let accented = chunk.valid().bytes().filter(|&byte| byte >= 0xC0).count();
        accented as i64 - 2 * chunk.invalid().len() as i64
    };
    bytes.utf8_chunks().map(balance).sum::<i64>() >= 0
}

fn utf32(bytes: &[u8]) -> Option<String> {
    let (mark, units) = bytes.as_chunks::<4>().0.split_first()?;
    let read = [u32::from_le_bytes, u32::from_be_bytes]
        .into_iter()
        .find(|read| read(*mark) == 0xFEFF)?;
    units
        .iter()
        .map(|&unit| char::from_u32(read(unit)))
        .collect()
}

fn with_plain_line_ends(text: Cow<str>) -> Cow<str> {
    if text.contains('\r') {
        text.replace("\r\n", "\n").replace('\r', "\n").into()
    } else {
        text
    }
}

/// The ASCII character for a full-width one, as East Asian keyboards type, or for a true minus.
pub(super) fn narrow(c: char) -> char {
    match c {
        '！'..='～' => char::from((u32::from(c) - 0xFEE0) as u8),
        '−' => '-',
        _ => c,
    }
}

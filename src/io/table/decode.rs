//! From the bytes of a text file to text with `\n` line ends.

use std::borrow::Cow;

use chardetng::{EncodingDetector, Iso2022JpDetection, Utf8Detection};
use encoding_rs::{Encoding, UTF_8};

use super::TableError;
use crate::scenario::file_kind;

/// The text, and its encoding if that is in doubt: bytes do not tell one code page from another.
pub(super) fn decode<'a>(
    bytes: &'a [u8],
    label: Option<&str>,
) -> Result<(Cow<'a, str>, Option<&'static str>), TableError> {
    if let Some(kind) = file_kind::other_than_text(bytes) {
        return Err(TableError::NotATable(kind));
    }
    let encoding = match label {
        Some(label) => Encoding::for_label(label.as_bytes())
            .ok_or_else(|| TableError::NoSuchEncoding(label.to_owned()))?,
        None => guess(bytes),
    };
    // A byte order mark overrules either.
    let (text, used, is_damaged) = encoding.decode(bytes);
    if text.trim_end_matches('\0').contains('\0') {
        return Err(TableError::NotText);
    }
    if file_kind::is_json(&text) {
        return Err(TableError::Json);
    }
    let is_doubtful = is_damaged || (label.is_none() && used.output_encoding() != UTF_8);
    Ok((with_plain_line_ends(text), is_doubtful.then(|| used.name())))
}

fn guess(bytes: &[u8]) -> &'static Encoding {
    /// The detector is slow from the first byte outside ASCII on, so it gets only so many more.
    const SAMPLE: usize = 1 << 18;
    /// A hint at the file's country. With none, or a European one, Excel's `µm` is taken for a Chinese or Korean
    /// character. This one rules those out, and still tells Western letters.
    const DOMAIN: &[u8] = b"sa";
    let end = bytes.len().min(Encoding::ascii_valid_up_to(bytes) + SAMPLE);
    let mut detector = EncodingDetector::new(Iso2022JpDetection::Deny);
    detector.feed(&bytes[..end], end == bytes.len());
    detector.guess(Some(DOMAIN), Utf8Detection::Allow)
}

fn with_plain_line_ends(text: Cow<str>) -> Cow<str> {
    if text.contains('\r') {
        text.replace("\r\n", "\n").replace('\r', "\n").into()
    } else {
        text
    }
}

/// With ASCII characters for full-width ones, as East Asian keyboards type, and for a true minus.
pub(super) fn narrow(text: &str) -> String {
    let ascii = |c| match c {
        '！'..='～' => char::from((u32::from(c) - 0xFEE0) as u8),
        '−' => '-',
        _ => c,
    };
    text.chars().map(ascii).collect()
}

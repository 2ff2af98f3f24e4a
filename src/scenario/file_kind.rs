//! What a file is, when it is not what was asked for, so that the advice fits.

pub(crate) const TABLE_ADVICE: &str =
    "; to start from a table of cells, use the Fit tab or `cellsort cells --scenario`";

/// What people open by mistake, by its first bytes.
const SIGNATURES: [(&[u8], &str); 16] = [
    (
        b"\xD0\xCF\x11\xE0",
        "an old or password-protected Excel workbook",
    ),
    (b"PK\x03\x04", "a workbook or a ZIP archive"),
    (b"II*\0", "a TIFF image"),
    (b"MM\0*", "a TIFF image"),
    (b"\x89PNG", "a PNG image"),
    (b"\xFF\xD8\xFF", "a JPEG image"),
    (b"GIF8", "a GIF image"),
    (b"<svg", "an SVG image"),
    (b"\x89HDF", "an HDF5 file"),
    (b"\x93NUMPY", "a NumPy array"),
    (b"\x1F\x8B", "a compressed file"),
    (b"\x1A\x45\xDF\xA3", "a video"),
    (b"%PDF", "a PDF document"),
    (b"<?xml", "an XML document"),
    (b"<!doctype", "a web page"),
    (b"{\\rtf", "a rich-text document"),
];

/// The kind of a file that is not plain text, with its article.
pub(crate) fn other_than_text(bytes: &[u8]) -> Option<&'static str> {
    let begins = |signature: &[u8]| {
        bytes
            .get(..signature.len())
            .is_some_and(|head| head.eq_ignore_ascii_case(signature))
    };
    let known = SIGNATURES.iter().find(|(signature, _)| begins(signature));
    let head = &bytes[..bytes.len().min(1000)];
    // Text in UTF-16 has zeros too, but without a mark hardly any other control codes.
    let is_binary = !(begins(b"\xFF\xFE") || begins(b"\xFE\xFF"))
        && head.contains(&0)
        && head.iter().filter(|byte| (1..=8).contains(*byte)).count() > head.len() / 200;
    match known {
        Some(&(_, kind)) => Some(kind),
        None if bytes.get(4..8) == Some(b"ftyp") => Some("a video or a photo"),
        None => is_binary.then_some("a binary file"),
    }
}

/// Whether it begins as a JSON object does, or has the beginning of one further on, in any encoding.
pub(crate) fn may_hold_json(bytes: &[u8]) -> bool {
    let signs = bytes.iter().filter(|byte| byte.is_ascii_graphic());
    signs.clone().next() == Some(&b'{')
        || (signs.clone().zip(signs.skip(1))).any(|it| it == (&b'{', &b'"'))
}

/// Whether text begins and ends as a JSON object does.
pub(crate) fn is_json(text: &str) -> bool {
    let inside = text
        .trim()
        .strip_prefix('{')
        .and_then(|rest| rest.strip_suffix('}'));
    inside.is_some_and(|inside| inside.trim_start().starts_with('"'))
}

/// Whether text that is not JSON has several lines of separated numbers near its top.
pub(crate) fn is_table(text: &str) -> bool {
    let is_row = |line: &&str| {
        line.contains([',', ';', '\t', ' ']) && line.contains(|c: char| c.is_ascii_digit())
    };
    !text.contains('{') && text.lines().take(20).filter(is_row).count() > 1
}

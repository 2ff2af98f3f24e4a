//! What a file is, when it is not what was asked for, so that the advice fits.

/// What people open by mistake, by its first bytes.
const SIGNATURES: [(&[u8], &str); 15] = [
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
    known.map(|&(_, kind)| kind)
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

//! What the words of a column's name say about whether it tells images apart.

use crate::io::table::header::split_name;
use crate::io::table::meaning::{is_condition, words};

/// A time, a depth, or a thing that is imaged on its own. Unlike the exact names in `header`, which always
/// make a frame, these can be overruled by the positions.
const IMAGE_WORDS: [&str; 44] = [
    "frame",
    "time",
    "timepoint",
    "timestamp",
    "timestep",
    "tp",
    "day",
    "hour",
    "date",
    "slice",
    "plane",
    "section",
    "stack",
    "image",
    "img",
    "picture",
    "photo",
    "movie",
    "video",
    "file",
    "series",
    "scene",
    "plate",
    "well",
    "site",
    "field",
    "fov",
    "tile",
    "slide",
    "dish",
    "sample",
    "specimen",
    "colony",
    "embryo",
    "organoid",
    "spheroid",
    "gastruloid",
    "replicate",
    "rep",
    "repeat",
    "experiment",
    "patient",
    "animal",
    "mouse",
];
/// These leave the meaning of an image word as it is, as in `Slice n°` or `sample_id`.
const FILLERS: [&str; 22] = [
    "id", "name", "number", "num", "no", "nr", "n", "index", "idx", "label", "path", "metadata",
    "original", "source", "elapsed", "z", "t", "h", "hr", "min", "sec", "s",
];
/// These may name images, but as well types of cell or parts of one image.
const HINT_WORDS: [&str; 14] = [
    "ch",
    "channel",
    "condition",
    "treatment",
    "group",
    "batch",
    "run",
    "seed",
    "region",
    "roi",
    "core",
    "position",
    "stage",
    "t",
];

/// How strongly a name says that its column tells images apart.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(in crate::io::table) enum Claim {
    /// It is the column of types.
    Types,
    None,
    /// One of its words says so, or might.
    Hint,
    /// The whole name says so.
    Plain,
}

pub(in crate::io::table) fn claim(name: &str) -> Claim {
    /// No name of a frame is longer, which bounds the ways to divide one.
    const LONGEST: usize = 30;
    let key = key(name);
    if key.len() <= LONGEST && is_image_name(&key, false) {
        return Claim::Plain;
    }
    let is_hint = |word: &str| {
        let forms = [word, word.trim_end_matches('s')];
        IMAGE_WORDS
            .iter()
            .chain(&HINT_WORDS)
            .any(|known| forms.contains(known))
    };
    if words(name).split(' ').any(is_hint) || is_condition(name) {
        Claim::Hint
    } else {
        Claim::None
    }
}

/// A name in lower-case letters and digits, without its unit.
fn key(name: &str) -> String {
    (split_name(name).0).replace(|c: char| !c.is_ascii_alphanumeric(), "")
}

/// Whether a column says which track a row belongs to.
pub(in crate::io::table) fn is_track(name: &str) -> bool {
    let key = key(name);
    let rest = ["track", "trajectory", "particle"]
        .iter()
        .find_map(|word| key.strip_prefix(word));
    rest.is_some_and(|rest| rest.is_empty() || FILLERS.contains(&rest))
}

/// Whether the rest of a name is made of known words alone, with an image word here or before.
fn is_image_name(rest: &str, has_image_word: bool) -> bool {
    let after = |words: &[&str], has_image_word| {
        words
            .iter()
            .filter_map(|word| rest.strip_prefix(word))
            .any(|rest| is_image_name(rest, has_image_word))
    };
    (rest.is_empty() && has_image_word)
        || after(&IMAGE_WORDS, true)
        || after(&FILLERS, has_image_word)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_name_is_read_by_its_words() {
        for (names, expected) in [
            (
                "Slice n°|Z-slice|sample_id|Sample Name|Day|EMBRYO#|WellID|time_h|Metadata_Well|Frame No.",
                Claim::Plain,
            ),
            (
                "Ch|imagingDay|Time in track|Frame count|my_embryos|treatment|Image width",
                Claim::Hint,
            ),
            (
                "Track n°|id|name|Area|Cell ID|wellness|Tissue Category|",
                Claim::None,
            ),
        ] {
            for name in names.split('|') {
                assert_eq!(claim(name), expected, "{name}");
            }
        }
    }
}

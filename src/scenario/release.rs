//! Which release made a result, and when another release would not repeat it.

use super::{Scenario, json};

/// The version of the package. It rises whenever the bits of a run change.
pub(crate) const RELEASE: &str = env!("CARGO_PKG_VERSION");
/// The one release that did not name itself.
const FIRST: &str = "0.1.0";

/// Whether a text from a link or a file is a version number, and so fit to repeat in a message.
pub(crate) fn is_release(text: &str) -> bool {
    text.len() <= 32
        && text.starts_with(|c: char| c.is_ascii_digit())
        && (text.chars()).all(|c| c.is_ascii_alphanumeric() || ".-+".contains(c))
}

/// The release that made a link or an export with this `json`, if it names none. The first wrote only version 1.
pub(crate) fn release_of(json: &str) -> Option<String> {
    (json::version_of(json) == Some(1)).then(|| FIRST.into())
}

impl Scenario {
    /// What to tell someone who opens this from a `source`, such as a link, that names this `release` or none.
    /// There is nothing to tell unless another release made it, and its course is random.
    pub(crate) fn release_note(&self, source: &str, release: Option<&str>) -> Option<String> {
        let release = release?;
        (release != RELEASE && self.is_stochastic()).then(|| {
            format!(
                "This {source} is from cellsort {release}, and this is {RELEASE}. The run is random, so its cells \
                 may take other paths here, with the same statistics."
            )
        })
    }
}

#[cfg(test)]
mod tests;

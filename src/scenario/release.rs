//! Which release made a result, and when another release would not repeat it.

use super::Scenario;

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

impl Scenario {
    /// What to tell someone who opens this from a `source`, such as a link, that names this `release` or none.
    /// There is nothing to tell unless another release made it, and its course is random.
    pub(crate) fn release_note(&self, source: &str, release: Option<&str>) -> Option<String> {
        // The first release wrote only version 1.
        let release = release.or((self.least_version() == 1).then_some(FIRST))?;
        (release != RELEASE && self.is_stochastic()).then(|| {
            format!(
                "This {source} is from cellsort {release}, and this is {RELEASE}. The run is random, so its cells \
                 may take other paths here, with the same statistics."
            )
        })
    }

    /// Whether random numbers act at any time after the cells are placed.
    fn is_stochastic(&self) -> bool {
        let is_random = |now: &Self| {
            let mut types = now.types.iter();
            now.noise > 0.0
                || types.any(|it| it.crawls() || it.division.is_some() || it.lifetime.is_some())
        };
        let mut now = self.parameters();
        is_random(&now)
            || self.events.iter().any(|event| {
                event.change.set_in(&mut now);
                is_random(&now)
            })
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn note(fields: &str, release: Option<&str>) -> Option<String> {
        let json = format!(r#"{{"adhesion": [[1]], "types": [{{"name": "a", "count": 3{fields}}}"#);
        (Scenario::from_json(&json).unwrap()).release_note("link", release)
    }

    #[test]
    fn only_a_random_run_of_another_release_gets_a_note() {
        for (fields, is_random) in [
            ("}]", false),
            (r#"}], "events": [{"at": 9, "set": {"s": 2}}]"#, false),
            (r#"}], "noise": 0.1"#, true),
            (r#", "lifetime": 9000}]"#, true),
            (r#", "division": {"cycle": 9000}}]"#, true),
            (
                r#", "motility": {"speed": 0.01, "persistence": 900}}]"#,
                true,
            ),
            (
                r#"}], "events": [{"at": 9, "set": {"noise": 1}}, {"at": 10, "set": {"noise": 0}}]"#,
                true,
            ),
        ] {
            assert_eq!(
                note(fields, Some("99.0.0")).is_some(),
                is_random,
                "{fields}"
            );
            assert_eq!(note(fields, Some(RELEASE)), None, "{fields}");
        }
    }

    #[test]
    fn what_names_no_release_is_of_the_first_if_that_could_write_it() {
        let noisy = note(r#"}], "noise": 0.1"#, None);
        assert!(noisy.unwrap().contains("from cellsort 0.1.0"));
        assert_eq!(note(r#", "lifetime": 9000}]"#, None), None);
    }
}

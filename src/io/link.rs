//! Links: a scenario, and how to show it, in the fragment of an address.
//!
//! A fragment is `name=value` pairs joined by `&`. The scenario is `v1=` and its JSON, compressed
//! with zlib and written in URL-safe base64. It stands last, so that zlib's checksum notices a cut
//! anywhere in the link. A link written by hand may have `preset=NAME` instead.
//!
//! A link of release 0.2 names that in its query, as in `?release=0.2.0#v1=…`, and one of 0.1 names none.

use base64::prelude::{BASE64_URL_SAFE_NO_PAD, Engine};
use miniz_oxide::{deflate::compress_to_vec_zlib, inflate::decompress_to_vec_zlib_with_limit};
use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use super::view::{self, View, Word};
use crate::scenario::{self, RELEASE, Scenario, is_release, limits, release_of};

/// Characters in a fragment that is written. Mail, chat and course editors cut longer ones.
const LONGEST: usize = 8000;
/// Bytes of JSON in a link that is read: far more than the longest link that is written holds.
const LARGEST_SCENARIO: usize = 10_000_000;

/// What a link asks for. The last five fields are attributes of `<cell-sort>`.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize, JsonSchema)]
pub(crate) struct Link {
    pub scenario: Scenario,
    /// The version of cellsort that made it, if it tells.
    pub release: Option<String>,
    /// The simulated time to run to, and pause at.
    pub until: Option<f64>,
    /// Simulated seconds to a real second.
    pub speed: Option<f64>,
    pub controls: Option<String>,
    pub plots: Option<String>,
    /// The centre and the span in µm, and any turn and cut, word by word.
    pub view: Option<Vec<Word>>,
    pub theme: Option<String>,
    pub autoplay: Option<String>,
}

/// Why a link cannot be opened.
#[derive(Debug, PartialEq, thiserror::Error)]
pub(crate) enum LinkError {
    #[error("this link has been cut short or altered; copy all of it again, or ask for a new one")]
    Damaged,
    #[error(
        "this link is of version {0}, and this cellsort reads version 1; open it in a newer one"
    )]
    Version(u32),
    #[error("this link's `{name}` must be {expected}")]
    Value {
        name: String,
        expected: &'static str,
    },
    #[error(
        "this link has `{0}`, which is not one of v1, preset, release, until, speed, controls, plots, \
         view, theme and autoplay; if it was cut short, copy all of it again"
    )]
    Unknown(String),
    #[error("this link's scenario is refused: {0}")]
    Scenario(#[from] scenario::Error),
}

impl Link {
    /// Reads an address, or only its fragment.
    pub fn read(address: &str) -> Result<Self, LinkError> {
        let (page, fragment) = address.split_once('#').unwrap_or(("", address));
        let fragment = unescape(fragment);
        let (mut link, mut scenario) = (Self::default(), None);
        link.release = release_in_query(page);
        // A sentence's punctuation is often taken for part of the link that ends it.
        let pairs = fragment.trim_end_matches(['.', ',', ')', '>']).split('&');
        for pair in pairs.filter(|pair| !pair.is_empty()) {
            let (name, value) = pair.split_once('=').ok_or(LinkError::Damaged)?;
            match name {
                "v1" => {
                    let json = unpack(value)?;
                    scenario = Some(Scenario::from_json(&json)?);
                    link.release = link.release.or_else(|| release_of(&json));
                }
                "preset" => {
                    scenario = Some(Scenario::preset(value)?);
                    // It asks for the preset of whichever release opens it.
                    link.release.get_or_insert_with(|| RELEASE.into());
                }
                "release" if is_release(value) => link.release = Some(value.into()),
                "release" => {
                    return Err(LinkError::Value {
                        name: name.into(),
                        expected: "a version, such as 0.1.0",
                    });
                }
                "until" => link.until = Some(seconds(name, value, 0.0)?),
                "speed" => link.speed = Some(seconds(name, value, f64::MIN_POSITIVE)?),
                "controls" => link.controls = Some(value.replace([',', '+'], " ")),
                "plots" => link.plots = Some(value.replace([',', '+'], " ")),
                "view" => link.view = Some(view_words(value)?),
                "theme" => link.theme = Some(value.into()),
                "autoplay" => link.autoplay = Some(value.into()),
                _ => {
                    let version = name
                        .strip_prefix('v')
                        .and_then(|number| number.parse().ok());
                    let unknown = || LinkError::Unknown(name.chars().take(40).collect());
                    return Err(version.map_or_else(unknown, LinkError::Version));
                }
            }
        }
        link.scenario = scenario.ok_or(LinkError::Damaged)?;
        Ok(link)
    }

    /// See [`Scenario::release_note`].
    pub fn release_note(&self) -> Option<String> {
        self.scenario.release_note("link", self.release.as_deref())
    }

    /// The fragment, without its `#`, or `None` if the scenario is too big for a link.
    pub fn write(&self) -> Option<String> {
        let number = |value: Option<f64>| value.map(|value| value.to_string());
        let list = |names: &Option<String>| names.as_ref().map(|names| names.replace(' ', ","));
        let pairs = [
            ("release", self.release.clone()),
            ("controls", list(&self.controls)),
            ("plots", list(&self.plots)),
            ("view", self.view.as_deref().map(view::text)),
            ("theme", self.theme.clone()),
            ("autoplay", self.autoplay.clone()),
            ("speed", number(self.speed)),
            ("until", number(self.until)),
            ("v1", Some(pack(self.scenario.to_json())?)),
        ];
        let pairs = pairs
            .into_iter()
            .filter_map(|(name, value)| Some(format!("{name}={}", value?)));
        Some(pairs.collect::<Vec<_>>().join("&")).filter(|fragment| fragment.len() <= LONGEST)
    }
}

/// The rest of a query is the host's, and so is a `release` that is no version.
fn release_in_query(page: &str) -> Option<String> {
    let query = unescape(page.split_once('?')?.1);
    let mut values = (query.split('&')).filter_map(|pair| pair.strip_prefix("release="));
    values.find(|value| is_release(value)).map(String::from)
}

fn pack(mut json: String) -> Option<String> {
    // Not even a lattice of cells compresses this well, and trying would stall the page.
    if json.len() > 20 * LONGEST {
        return None;
    }
    loop {
        let code = BASE64_URL_SAFE_NO_PAD.encode(compress_to_vec_zlib(json.as_bytes(), 9));
        // Chat programs leave a final `-` or `_` out of a link. A space changes the checksum.
        if !code.ends_with(['-', '_']) {
            return Some(code);
        }
        json.push(' ');
    }
}

fn unpack(code: &str) -> Result<String, LinkError> {
    // Mail programs break long lines.
    let code: String = code.split_whitespace().collect();
    let bytes = BASE64_URL_SAFE_NO_PAD
        .decode(code)
        .map_err(|_| LinkError::Damaged)?;
    let json = decompress_to_vec_zlib_with_limit(&bytes, LARGEST_SCENARIO);
    (json.ok().and_then(|json| String::from_utf8(json).ok())).ok_or(LinkError::Damaged)
}

fn seconds(name: &str, value: &str, least: f64) -> Result<f64, LinkError> {
    let number = value
        .parse()
        .ok()
        .filter(|number| (least..=limits::TIME).contains(number));
    let expected = "a positive number of seconds, up to 1e9";
    number.ok_or_else(|| LinkError::Value {
        name: name.into(),
        expected,
    })
}

fn view_words(text: &str) -> Result<Vec<Word>, LinkError> {
    let words = Some(view::words(text)).filter(|words| View::read(words).is_some());
    words.ok_or(LinkError::Value {
        name: "view".into(),
        expected: view::EXPECTED,
    })
}

/// Undoes the escapes that editors and browsers add. A link needs none, and is all ASCII.
fn unescape(fragment: &str) -> String {
    let text = percent_encoding::percent_decode_str(fragment).decode_utf8_lossy();
    text.replace("&amp;", "&")
}

#[cfg(all(test, not(target_arch = "wasm32")))]
mod tests {
    use proptest::prelude::*;
    use proptest::test_runner::RngSeed;

    use super::*;
    use crate::Simulation;

    fn full() -> Link {
        let json = r#"{"s": 0.30000000000000004, "seed": 0,
            "types": [{"name": "=1+1 <b>µ&", "count": 3}], "adhesion": [[1e-7]]}"#;
        Link {
            scenario: Scenario::from_json(json).unwrap(),
            release: None,
            until: Some(28800.1),
            speed: Some(120.0),
            controls: Some("s adhesion-0-1".into()),
            plots: Some("none".into()),
            view: None,
            theme: Some("dark".into()),
            autoplay: Some("false".into()),
        }
    }

    /// Packed by Python's `zlib` and `base64`. Links like it are in people's courses for ever.
    #[test]
    fn a_version_1_link_opens() {
        let link = Link::read(include_str!("../../tests/fixtures/link-v1.txt")).unwrap();
        let release = Some("0.1.0".into());
        assert_eq!(link, Link { release, ..full() });
    }

    #[test]
    fn the_release_is_read_from_the_query_or_the_fragment() {
        let fragment = full().write().unwrap();
        for (before, release) in [
            ("https://example.org/#", None),
            ("https://example.org/?release=0.3.1#", Some("0.3.1")),
            (
                "?id=4&amp;release=1.0.0-rc.1%2Bx&b=2#",
                Some("1.0.0-rc.1+x"),
            ),
            ("?release=spring&prerelease=1.0#", None),
            ("?release=0.3.1#release=0.4.0&", Some("0.4.0")),
        ] {
            let release = release.map(String::from);
            let link = Link::read(&format!("{before}{fragment}"));
            assert_eq!(link, Ok(Link { release, ..full() }), "{before}");
        }
        let preset = Link::read("preset=complete-sorting").unwrap();
        assert!(preset.scenario.noise > 0.0 && preset.release_note().is_none());
    }

    #[test]
    fn a_link_reads_back_and_ends_in_a_letter_or_digit() {
        for seed in 0..300 {
            let mut link = full();
            (link.scenario.seed, link.release) = (seed, Some(RELEASE.into()));
            link.view = Some(view::words(&format!(
                "-1.5 0 {seed}.1 turn 30 -{seed} cut middle"
            )));
            let fragment = link.write().unwrap();
            assert!(fragment.ends_with(char::is_alphanumeric), "{fragment}");
            assert_eq!(Link::read(&fragment), Ok(link));
        }
    }

    #[test]
    fn every_cut_and_every_changed_character_of_the_scenario_is_noticed() {
        let fragment = full().write().unwrap();
        let code = fragment.find("v1=").unwrap() + 3;
        for end in 0..fragment.len() {
            assert!(Link::read(&fragment[..end]).is_err(), "cut at {end}");
        }
        for at in code..fragment.len() {
            let mut edited = fragment.clone();
            edited.replace_range(at..=at, if &fragment[at..=at] == "A" { "B" } else { "A" });
            // The padding bits of a compressed block carry nothing.
            let read = Link::read(&edited);
            assert!(
                read == Err(LinkError::Damaged) || read == Ok(full()),
                "edit at {at}"
            );
        }
    }

    #[test]
    fn a_link_survives_mail_and_editors() {
        let fragment = full().write().unwrap();
        let (head, tail) = fragment.split_at(fragment.len() - 30);
        for mangled in [
            fragment.replace('&', "&amp;"),
            fragment.replace(',', "%2C").replace('=', "%3d"),
            format!("{head}%0D%0A{tail}"),
            format!("{fragment})."),
        ] {
            assert_eq!(Link::read(&mangled), Ok(full()), "{mangled}");
        }
    }

    #[test]
    fn refusals_name_their_cause() {
        let bad_scenario = format!("v1={}", pack(r#"{"s": 3}"#.into()).unwrap());
        let bomb = compress_to_vec_zlib(&vec![b' '; LARGEST_SCENARIO + 1], 1);
        let bomb = format!("v1={}", BASE64_URL_SAFE_NO_PAD.encode(bomb));
        for (fragment, cause) in [
            ("v2=abc", "version 2"),
            ("preset=sortng", "sorting"),
            ("preset=sorting&until=NaN", "`until`"),
            ("preset=sorting&speed=0", "`speed`"),
            ("preset=sorting&view=1,2", "`view`"),
            ("preset=sorting&view=1,2,0", "`view`"),
            ("preset=sorting&view=NaN,2,3", "`view`"),
            ("preset=sorting&view=1,2,3,turn,4", "`view`"),
            ("preset=sorting&colour=red", "`colour`"),
            ("preset=sorting&release=<b>", "`release`"),
            (&bad_scenario, "`s`"),
            (&bomb, "altered"),
        ] {
            let message = Link::read(fragment).unwrap_err().to_string();
            assert!(message.contains(cause), "{message}");
        }
    }

    #[test]
    fn a_large_state_gets_no_link() {
        let link = |name| {
            let simulation = Simulation::new(&Scenario::preset(name).unwrap()).unwrap();
            Link {
                scenario: simulation.state(),
                ..Link::default()
            }
            .write()
        };
        assert!(link("crystal").is_some());
        assert_eq!(link("sorting"), None);
    }

    proptest! {
        #![proptest_config(ProptestConfig { rng_seed: RngSeed::Fixed(1), ..Default::default() })]

        #[test]
        fn no_text_makes_the_reader_panic(text in "(v1=|until=|&|%|%[0-9a-f]|#|µ|\\PC){0,30}") {
            prop_assert!(Link::read(&text).is_err());
        }
    }
}

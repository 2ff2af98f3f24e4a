//! Reading and writing scenarios as JSON, with errors that name the field.

use std::borrow::Cow;

use serde::{Deserialize, de::DeserializeOwned};

pub(crate) use super::{
    keys::Fields,
    whole::{Whole, read_list},
};

use super::{CellType, Error, Scenario, Start, file_kind, limits, sorted_by};

impl Scenario {
    /// Reads and checks a scenario.
    ///
    /// # Errors
    /// Names the field that is malformed, unknown or out of range, or the version if it is later
    /// than this release knows.
    pub fn from_json(text: &str) -> Result<Self, Error> {
        let mut scenario = Self::as_written(text)?;
        scenario.events = sorted_by(scenario.events, |event| event.at);
        Ok(scenario)
    }

    /// The same with the events in the order of the text, so that an index means what its author meant.
    /// It is not fit to run.
    pub(crate) fn as_written(text: &str) -> Result<Self, Error> {
        let mut scenario: Self = read_versioned(text, Self::VERSION)?;
        scenario.fill_in_centres();
        scenario.validate()?;
        Ok(Self {
            version: Self::VERSION,
            ..scenario
        })
    }

    /// Reads a scenario file, in UTF-8 or UTF-16.
    pub(crate) fn from_bytes(bytes: &[u8]) -> Result<Self, Error> {
        Self::from_json(&decode(bytes)?)
    }

    /// The scenario as JSON that reads back to the same bits.
    pub fn to_json(&self) -> String {
        serde_json::to_string(self).expect("a scenario holds only what JSON can")
    }

    /// The JSON that releases 0.1 and 0.2 wrote, by which stored sweeps and decks are recognised. It names
    /// version 1 unless it has something that version 2 added.
    pub(crate) fn as_stored(&self) -> String {
        let cells = &self.start.saved().cells;
        let has_first_start = match self.start {
            Start::Cells(_) => {
                cells.count() > 0 && cells.headings.is_empty() && cells.ages.is_empty()
            }
            _ => matches!(self.start, Start::Disc { .. } | Start::Lattice { .. }),
        };
        let is_plain = |kind: &CellType| kind.colour.is_none() && !kind.has_behaviour();
        let has_more = self.dish.is_some() || self.cues.len() + self.events.len() > 0;
        let is_first = has_first_start && !has_more && self.types.iter().all(is_plain);
        let version = if is_first { 1 } else { 2 };
        Self {
            version,
            ..self.clone()
        }
        .to_json()
    }
}

/// The text of a JSON file as editors and shells save it: UTF-8, or UTF-16 with a byte order mark.
pub(crate) fn decode(bytes: &[u8]) -> Result<Cow<'_, str>, Error> {
    check_size(bytes.len())?;
    if let Some(kind) = file_kind::other_than_text(bytes) {
        return Err(Error::Syntax(format!("it is {kind}; choose a .json file")));
    }
    let text = unicode(bytes).filter(|text| !text.trim_end_matches('\0').contains('\0'));
    text.ok_or_else(|| {
        let valid = bytes.utf8_chunks().next().map_or("", |chunk| chunk.valid());
        let before = valid.bytes().take_while(|&byte| byte != 0);
        let line = 1 + before.filter(|&byte| byte == b'\n').count();
        Error::Syntax(format!(
            "line {line} is not UTF-8 text; save the file as UTF-8"
        ))
    })
}

#[cfg(not(target_arch = "wasm32"))]
fn unicode(bytes: &[u8]) -> Option<Cow<'_, str>> {
    let (text, _, is_damaged) = encoding_rs::UTF_8.decode(bytes);
    (!is_damaged).then_some(text)
}

/// By the browser, since the call above adds 105 kB to an embed: it brings the tables of every code page.
#[cfg(target_arch = "wasm32")]
fn unicode(bytes: &[u8]) -> Option<Cow<'_, str>> {
    let label = encoding_rs::Encoding::for_bom(bytes).map_or("utf-8", |(marked, _)| marked.name());
    let options = web_sys::TextDecoderOptions::new();
    options.set_fatal(true);
    let decoder = web_sys::TextDecoder::new_with_label_and_options(label, &options).ok()?;
    Some(decoder.decode_with_u8_array(bytes).ok()?.into())
}

fn check_size(bytes: usize) -> Result<(), Error> {
    if bytes > limits::FILE_BYTES {
        let limit = limits::FILE_BYTES / 1_000_000;
        return Err(Error::Syntax(format!("it is over the limit of {limit} MB")));
    }
    Ok(())
}

/// Reads a JSON object whose `version`, if given, is at most `latest`.
///
/// The version is read first, so that a file from a later release is reported as such, and not by
/// the first field that this release does not know.
pub(crate) fn read_versioned<T: DeserializeOwned>(text: &str, latest: u32) -> Result<T, Error> {
    check_size(text.len())?;
    let text = text.strip_prefix('\u{feff}').unwrap_or(text);
    if !text.trim_start().starts_with('{') {
        let advice = if file_kind::is_table(text) {
            file_kind::TABLE_ADVICE
        } else {
            ""
        };
        return Err(Error::Syntax(format!(
            "a JSON object is expected, which starts with `{{`{advice}"
        )));
    }
    version_of(text).map_or(Ok(()), |version| check_version(version, latest))?;
    read(text)
}

pub(super) fn version_of(text: &str) -> Option<u32> {
    #[derive(Deserialize)]
    struct Header {
        version: Whole<u32>,
    }
    Some(serde_json::from_str::<Header>(text).ok()?.version.0)
}

/// Reads any JSON, with an error that names the field. A second reader of the same types would add much
/// to the WebAssembly.
pub(crate) fn read<T: DeserializeOwned>(text: &str) -> Result<T, Error> {
    let mut reader = serde_json::Deserializer::from_str(text);
    let value = serde_path_to_error::deserialize(&mut reader).map_err(|error| {
        let path = error.path().to_string();
        match path.trim_end_matches(['.', '?']) {
            "" => Error::Syntax(in_plain_words(error.inner())),
            field => Error::field(shorten(field), in_plain_words(error.inner())),
        }
    })?;
    reader
        .end()
        .map_err(|error| Error::Syntax(in_plain_words(&error)))?;
    Ok(value)
}

pub(super) fn check_version(version: u32, latest: u32) -> Result<(), Error> {
    let problem = match version {
        0 => "there is no version 0; the first is 1".into(),
        later if later > latest => {
            format!(
                "version {later} is newer than this cellsort, which reads {latest}; update cellsort"
            )
        }
        _ => return Ok(()),
    };
    Err(Error::field("version", problem))
}

/// The parser's message, with Rust's type names put as a user would.
fn in_plain_words(error: &serde_json::Error) -> String {
    const WORDS: [(&str, &str); 10] = [
        ("an array of length 2", "a list of two numbers"),
        ("expected f64", "expected a finite number"),
        ("expected u8", "expected the index of a type"),
        ("expected u32", "expected a whole number"),
        ("expected u64", "expected a whole number, 0 or more"),
        ("expected usize", "expected a whole number, 0 or more"),
        ("expected a sequence", "expected a list"),
        (
            "expected value",
            "expected a value (NaN and Infinity are not allowed)",
        ),
        ("unknown variant", "unknown choice"),
        ("EOF while parsing", "the text ends in the middle of"),
    ];
    let message = shorten(&error.to_string());
    WORDS.iter().fold(message, |message, (theirs, ours)| {
        message.replace(theirs, ours)
    })
}

/// Cuts the middle out of a message that quotes a great deal of the input.
fn shorten(text: &str) -> String {
    const KEPT: usize = 200;
    if text.len() <= 2 * KEPT {
        return text.into();
    }
    let (head, tail) = (
        text.floor_char_boundary(KEPT),
        text.ceil_char_boundary(text.len() - KEPT),
    );
    format!("{}…{}", &text[..head], &text[tail..])
}

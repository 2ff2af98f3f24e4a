//! The scenario that an exported picture or table carries, the time that it shows, and the release that made it.

use super::export::{RELEASE_COLUMN, TIME_COLUMN};
use super::scenario_column::{self, COLUMN};
use super::table::{Row, from_header};
use crate::scenario::{Error, Scenario, file_kind, is_release, json::decode, limits};

const PNG: &[u8] = b"\x89PNG\r\n\x1a\n";
const CRC: crc::Crc<u32, crc::NoTable> = crc::Crc::<u32, crc::NoTable>::new(&crc::CRC_32_ISO_HDLC);

/// A scenario as a file has it.
#[derive(Debug, PartialEq)]
pub(crate) struct Carried {
    pub scenario: Scenario,
    /// The simulated time at which it was exported, if the file tells.
    pub until: Option<f64>,
    /// What the user should know on opening it.
    pub note: Option<String>,
}

impl From<Scenario> for Carried {
    fn from(scenario: Scenario) -> Self {
        Self {
            scenario,
            until: None,
            note: None,
        }
    }
}

/// Reads a scenario file, or one of the page's PNG, SVG and CSV exports.
pub(crate) fn read_scenario(bytes: &[u8]) -> Result<Carried, Error> {
    let is_svg = || String::from_utf8_lossy(&bytes[..bytes.len().min(1000)]).contains("<svg");
    let (kind, found) = if let Some(chunks) = bytes.strip_prefix(PNG) {
        ("a PNG image", in_png(chunks))
    } else if bytes.trim_ascii_start().starts_with(b"<") && is_svg() {
        ("an SVG image", in_svg(&String::from_utf8_lossy(bytes)))
    } else if let Some(kind) = file_kind::other_than_text(bytes) {
        (kind, Found::default())
    } else {
        // Only a file that may hold a scenario is worth mending.
        let is_hopeful = file_kind::may_hold_json(bytes);
        let text = match decode(bytes) {
            Err(_) if !is_hopeful => String::from_utf8_lossy(bytes),
            text => text?,
        };
        if (text.lines().nth(1)).is_some_and(|line| line.starts_with("Properties=")) {
            ("an XYZ trajectory", Found::default())
        } else if let Some(found) = in_table(&text) {
            ("a table", found)
        } else if is_hopeful {
            return Ok(Scenario::from_json(&text)?.into());
        } else if file_kind::is_table(&text) {
            return Err(Error::Syntax(format!(
                "it is a table that carries no scenario{}",
                file_kind::TABLE_ADVICE
            )));
        } else if text.trim().is_empty() {
            ("an empty file", Found::default())
        } else {
            ("a file", Found::default())
        }
    };
    let [Some(json), until, release] = found.map(|text| text.filter(|text| !text.is_empty()))
    else {
        return Err(Error::Syntax(format!(
            "it is {kind} that carries no scenario; choose a saved scenario or state, or a PNG, SVG or CSV just as Export saved it"
        )));
    };
    if !json.starts_with('{') || !json.trim_end().ends_with('}') {
        return Err(Error::Syntax(format!(
            "it is {kind} whose scenario was too big for it, or has been changed; ask for the scenario file"
        )));
    }
    let until = until.and_then(|text| text.trim().parse().ok());
    let scenario = Scenario::from_json(&json)?;
    let release = release.filter(|text| is_release(text));
    let release = release.or_else(|| crate::scenario::release_of(&json));
    Ok(Carried {
        note: scenario.release_note("file", release.as_deref()),
        scenario,
        until: until.filter(|time| (0.0..=limits::TIME).contains(time)),
    })
}

/// The texts of the scenario, the time and the release.
type Found = [Option<String>; 3];

/// Each chunk has its length, its kind, its data and a checksum. One that fails its checksum is passed over.
///
/// A library for this, img-parts, adds 19 kB to every embed.
fn in_png(mut chunks: &[u8]) -> Found {
    let mut found = Found::default();
    while let Some((length, rest)) = chunks.split_first_chunk()
        && let Some((chunk, rest)) =
            rest.split_at_checked((u32::from_be_bytes(*length) as usize).saturating_add(4))
        && let Some((checksum, rest)) = rest.split_first_chunk()
    {
        for (text, key) in found
            .iter_mut()
            .zip(["tEXtComment\0", "tEXtTime\0", "tEXtrelease\0"])
        {
            if let Some(value) = chunk.strip_prefix(key.as_bytes())
                && CRC.checksum(chunk) == u32::from_be_bytes(*checksum)
            {
                text.get_or_insert_with(|| String::from_utf8_lossy(value).into());
            }
        }
        chunks = rest;
    }
    // Other programs write comments too.
    found[0].take_if(|comment| !comment.starts_with('{'));
    found
}

/// A parser, quick-xml, adds 8 kB to every embed.
fn in_svg(text: &str) -> Found {
    let between = |open: &str, close: &str| {
        let (inside, _) = text.split_once(open)?.1.split_once(close)?;
        Some(inside.trim().replace("&quot;", "\""))
    };
    // An editor may have given the element attributes, and metadata of its own after ours.
    let scenario =
        between("<metadata", "<").and_then(|rest| Some(rest.split_once('>')?.1.trim().into()));
    [
        scenario,
        between("data-time=\"", "\""),
        between("data-release=\"", "\""),
    ]
}

/// Nothing, unless the text is a table with our column. Without a column for its time, that of its last
/// row counts.
fn in_table(text: &str) -> Option<Found> {
    if text.trim_start().starts_with('{') {
        return None;
    }
    let body = || Some(from_header(text, COLUMN)?.skip(1));
    let (header, first) = (from_header(text, COLUMN)?.next()?, body()?.next());
    let field = |row: Option<&Row>, name| Some(row?.get(header.column(name)?).to_owned());
    let is_ours = |&column: &usize| scenario_column::is_ours(header.get(column));
    let ours = (0..header.fields.len()).filter(is_ours);
    let pieces = |row: Row| ours.clone().map(move |column| row.get(column).to_owned());
    // A last line without its break may have been cut short, but its time comes first.
    let last_time = || field(Some(&body()?.last().filter(|row| row.written > 1)?), "time");
    Some([
        Some(scenario_column::join(body()?.flat_map(pieces))),
        field(first.as_ref(), TIME_COLUMN).or_else(last_time),
        field(first.as_ref(), RELEASE_COLUMN),
    ])
}

#[cfg(test)]
mod tests {
    use super::*;

    const SEEDED: &str = r#"{"seed":7}"#;
    const QUOTED: &str = r#""{""seed"":7}""#;

    fn read(file: impl AsRef<[u8]>) -> Result<(u64, Option<f64>), String> {
        let carried = read_scenario(file.as_ref()).map_err(|error| error.to_string())?;
        Ok((carried.scenario.seed, carried.until))
    }

    fn png(chunks: &[&str]) -> Vec<u8> {
        let framed = chunks.iter().flat_map(|chunk| {
            let (length, checksum) = (chunk.len() as u32 - 4, CRC.checksum(chunk.as_bytes()));
            [
                &length.to_be_bytes(),
                chunk.as_bytes(),
                &checksum.to_be_bytes(),
            ]
            .concat()
        });
        PNG.iter().copied().chain(framed).collect()
    }

    #[test]
    fn a_png_that_is_cut_or_altered_is_never_misread() {
        let file = png(&["tEXtTime\u{0}90.5", &format!("tEXtComment\0{SEEDED}")]);
        assert_eq!(read(&file), Ok((7, Some(90.5))));
        for place in 0..file.len() {
            assert!(read(&file[..place]).is_err(), "{place}");
            let mut altered = file.clone();
            altered[place] ^= 1;
            let found = read(altered);
            assert!(
                matches!(found, Err(_) | Ok((7, None))),
                "{place}: {found:?}"
            );
        }
        let foreign = read(png(&["tEXtComment\0Made in a paint program"]));
        assert!(foreign.unwrap_err().contains("carries no scenario"));
    }

    #[test]
    fn each_kind_of_export_tells_its_release() {
        let noisy = r#"{"noise":0.1}"#;
        for release in ["99.1.0", crate::scenario::RELEASE] {
            for file in [
                png(&[
                    &format!("tEXtComment\0{noisy}"),
                    &format!("tEXtrelease\0{release}"),
                ]),
                format!(r#"<svg><metadata>{noisy}</metadata><g data-release="{release}"/></svg>"#)
                    .into(),
                format!("x,scenario,release\n1,{noisy},{release}\n").into(),
            ] {
                let note = read_scenario(&file).unwrap().note;
                assert_eq!(
                    note.map(|it| it.contains(release)),
                    (release == "99.1.0").then_some(true)
                );
            }
        }
        // A scenario file is settings, and no record of a run.
        assert_eq!(read_scenario(noisy.as_bytes()).unwrap().note, None);
    }

    #[test]
    fn a_wrong_file_is_named_for_what_it_is() {
        let noise: Vec<u8> = (0..4000u32).map(|k| (k * k / 7) as u8).collect();
        for (file, kind) in [
            (&b"\x1A\x45\xDF\xA3\x9F\x42\x86\x81"[..], "a video"),
            (b"\0\0\0\x24ftypisom\0\0\x02\0", "a video"),
            (&noise, "a binary file"),
            (b"Dear class,\nplease read chapter 2.", "a file that"),
            (b"Ch\xE8re classe", "a file that"),
            (b"x;y;\xB5m\n1;2;3\n4;5;6\n", "use the Fit tab"),
            (b" \n", "an empty file"),
        ] {
            let message = read(file).unwrap_err();
            assert!(message.contains(kind), "{message}");
            assert!(!message.to_uppercase().contains("JSON") && !message.contains("UTF"));
        }
        let commented = read("// Mine\n{ \"seed\": 7}").unwrap_err();
        assert!(commented.contains("starts with `{`"), "{commented}");
    }

    #[test]
    fn an_svg_is_read_after_an_editor_has_saved_it() {
        let saved = r#"<?xml version="1.0"?><svg><metadata id="m" data-time="60">
            {&quot;seed&quot;:7}<rdf:RDF/></metadata></svg>"#;
        assert_eq!(read(saved), Ok((7, Some(60.0))));
        assert!(read("<svg/>").unwrap_err().contains("carries no scenario"));
    }

    #[test]
    fn a_table_is_read_after_a_spreadsheet_has_saved_it() {
        for (table, until) in [
            (
                format!("The scenario of run 3\r\r Time,x,Scenario \r0,1,{QUOTED}\r60,2,\r,,\r"),
                Some(60.0),
            ),
            (format!("x,y,type,scenario\n1,2,a,{QUOTED}\n"), None),
            (
                format!("x,y,scenario,until\n1,2,{QUOTED},90.5\n3,4,,\n"),
                Some(90.5),
            ),
            (
                format!("\u{feff}time;x;scenario\r\n0;1;{QUOTED}\r\n60;2;\r\n"),
                Some(60.0),
            ),
        ] {
            assert_eq!(read(&table), Ok((7, until)), "{table}");
        }
        let xyz = read("1\nProperties=species:S:1:pos:R:3\nH 0 0 0\n");
        assert!(
            xyz.unwrap_err()
                .contains("an XYZ trajectory that carries no")
        );
        let too_big = read("time,scenario\n0,too big for a table\n");
        assert!(too_big.unwrap_err().contains("ask for the scenario file"));
    }
}

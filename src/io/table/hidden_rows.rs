//! The rows of a sheet that are hidden, by hand or by a filter. calamine does not tell them.

use std::collections::BTreeSet;
use std::io::{BufReader, Cursor};

use quick_xml::events::{BytesStart, Event};
use quick_xml::{Reader, XmlVersion};
use zip::ZipArchive;

pub(super) type Archive<'a> = ZipArchive<Cursor<&'a [u8]>>;

/// Their numbers, from 1; or nothing if the sheet's part of the archive cannot be found.
pub(super) fn hidden_rows(archive: &mut Archive, sheet: &str) -> Option<BTreeSet<u64>> {
    // The second of two attributes, in the tag whose first one is `wanted`.
    let mut look_up = |part, tag, [key, value]: [&str; 2], wanted: &str| {
        let mut found = None;
        for_each_tag(archive, part, tag, |tag| {
            if attribute(tag, key).as_deref() == Some(wanted) {
                found = attribute(tag, value);
            }
        })?;
        found
    };
    let id = look_up("workbook.xml", "sheet", ["name", "id"], sheet)?;
    let part = look_up("workbook.xml.rels", "Relationship", ["Id", "Target"], &id)?;
    let (mut hidden, mut number) = (BTreeSet::new(), 0u64);
    for_each_tag(archive, part.trim_start_matches(['/', '.']), "row", |row| {
        number = attribute(row, "r")
            .and_then(|r| r.parse().ok())
            .unwrap_or(number.saturating_add(1));
        if matches!(attribute(row, "hidden").as_deref(), Some("1" | "true")) {
            hidden.insert(number);
        }
    })?;
    Some(hidden)
}

/// Visits the tags called `name`, in the part whose path ends with `part`.
fn for_each_tag(
    archive: &mut Archive,
    part: &str,
    name: &str,
    mut visit: impl FnMut(&BytesStart),
) -> Option<()> {
    let plain = |path: &str| format!("/{path}").to_lowercase();
    let index = (0..archive.len()).find(|&index| {
        archive.by_index_raw(index).is_ok_and(|file| {
            let path = String::from_utf8_lossy(file.name_raw()).replace('\\', "/");
            plain(&path).ends_with(&plain(part))
        })
    })?;
    let mut reader = Reader::from_reader(BufReader::new(archive.by_index(index).ok()?));
    let mut buffer = Vec::new();
    loop {
        match reader.read_event_into(&mut buffer).ok()? {
            Event::Start(tag) | Event::Empty(tag) if tag.local_name().as_ref() == name => {
                visit(&tag)
            }
            Event::Eof => return Some(()),
            _ => {}
        }
        buffer.clear();
    }
}

pub(crate) fn attribute(tag: &BytesStart, name: &str) -> Option<String> {
    let mut all = tag.attributes().flatten();
    let found = all.find(|each| each.key.local_name().as_ref() == name)?;
    let value = found.normalized_value(XmlVersion::Implicit1_0).ok()?;
    Some(value.into_owned())
}

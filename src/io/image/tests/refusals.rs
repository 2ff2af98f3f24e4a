//! What gives no cells, and what the user is told.

use super::scene::{Chance, PLAIN};
use super::*;

#[test]
fn a_picture_without_nuclei_says_what_is_needed() {
    let (stain, mut chance) = (PLAIN.stain(), Chance::new(5));
    let pixels = |value: &mut dyn FnMut(usize) -> f64| {
        Vec::from_iter((0..stain.len()).map(|at| value(at) as u16))
    };
    // Overlapping patches of all sizes have the statistics of a photograph.
    let mut scene = vec![500.0; stain.len()];
    for _ in 0..3000 {
        let [x, y, tone] = [300.0, 300.0, 1000.0].map(|most| (most * chance.uniform()) as usize);
        let [across, down] = [0; 2].map(|_| (3.0 / (chance.uniform() + 0.02)) as usize);
        (y..300.min(y + down))
            .for_each(|y| scene[300 * y..][x..300.min(x + across)].fill(tone as f64));
    }
    for (values, words) in [
        (pixels(&mut |_| 0.0), "blank"),
        (pixels(&mut |_| 120.0), "blank"),
        (PLAIN.channel(3, |_, _| 0.0), "nothing but noise"),
        (pixels(&mut |_| 65_535.0), "100% of the image is saturated"),
        (
            pixels(&mut |at| 19.9 * f64::from(stain[at])),
            "is saturated",
        ),
        (
            pixels(&mut |at| 9000.0 - f64::from(stain[at])),
            "brightfield",
        ),
        (
            pixels(&mut |at| {
                9000.0 + f64::from(stain[at]) - f64::from(stain[at.saturating_sub(3)])
            }),
            "brightfield",
        ),
        (
            pixels(&mut |at| 100.0 + scene[at] + 5.0 * chance.normal()),
            "photograph",
        ),
    ] {
        let message = refusal(&PLAIN.tiff(&[values]), "{}");
        assert!(message.contains(words), "{words}: {message}");
    }
}

#[test]
fn other_formats_are_told_how_to_be_exported() {
    for (bytes, words) in [
        (
            &b"ZISRAWFILE\0\0\0\0\0\0"[..],
            "CZI file, which is not read; open it in Fiji or the microscope's software, and export it as TIFF",
        ),
        (b"\xDA\xCE\xBE\x0A\x20\0\0\0", "ND2"),
        (b"\x70\0\0\0\x10\x20\0\0\x2A", "LIF"),
        (
            b"<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n<TrackMate version=\"7.11.1\">",
            "table of spots",
        ),
    ] {
        assert!(refusal(bytes, "{}").contains(words), "{words}");
    }
}

#[test]
fn the_limit_is_checked_before_anything_is_unpacked() {
    let header = |width, height| {
        let mut file = Vec::new();
        let mut writer = png::Encoder::new(&mut file, width, height)
            .write_header()
            .unwrap();
        writer.write_chunk(png::chunk::IDAT, &[0; 9]).unwrap();
        drop(writer);
        file
    };
    assert!(refusal(&header(12_000, 10_001), "{}").contains("121 megapixels"));
    assert!(refusal(&header(12_000, 10_000), "{}").contains("damaged"));
}

#[test]
fn a_damaged_file_is_refused_or_read_but_never_panics() {
    let mut chance = Chance::new(1);
    for name in "lookup-table.tif big-endian-tiles.tif planar.tif lzw.tif blue.jpg mask-binary.png hyperstack.tif".split(' ') {
        let whole = saved(name);
        assert!(refusal(&whole[..whole.len() / 2], "{}").contains("cut short"), "{name}");
        for _ in 0..40 {
            let mut bytes = whole.clone();
            bytes[4 + (chance.uniform() * 300.0) as usize % (whole.len() - 4)] = (256.0 * chance.uniform()) as u8;
            if let Ok(table) = Table::read(&bytes, &Choices::default()) {
                assert!(table.points.as_flattened().iter().all(|at| at.is_finite()));
            }
        }
    }
}

#[test]
fn a_bad_setting_is_named() {
    for (choices, words) in [
        (
            r#"{"channel": "4"}"#,
            "no channel `4`; choose from `red`, `green`, `blue`",
        ),
        (r#"{"marker": "gfp"}"#, "no channel `gfp`"),
        (r#"{"nucleus_size": "wide"}"#, "width of a nucleus must be"),
        (r#"{"threshold": -1}"#, "from 0 to 2"),
        (r#"{"threshold": 2}"#, "lower it"),
        (r#"{"leave_out": ["1,2,3"]}"#, "four numbers"),
        (r#"{"leave_out": ["0,0,99,99"]}"#, "leave out less"),
    ] {
        let message = refusal(&saved("blue.jpg"), choices);
        assert!(message.contains(words), "{message}");
    }
}

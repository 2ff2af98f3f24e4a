//! The times and the tracks of a table.

use super::*;
use crate::study::infer::Timing;

/// The five cells in each of these frames, which are the first fields of a row.
fn film(header: &str, frames: &[&str]) -> Table {
    let row = |frame: &str, cell: usize| {
        let [x, y] = CELLS[cell];
        format!("{frame},{x},{y},{cell}")
    };
    let rows = (frames.iter()).flat_map(|frame| (0..5).map(move |cell| row(frame, cell)));
    read(lines(&format!("{header},x,y,track id"), rows))
}

fn timing(table: &Table, interval: Option<&str>) -> Result<Option<Timing>, TableError> {
    table.timing(table.frame_names(), interval)
}

/// In minutes from the first, for each field.
fn minutes(table: &Table, interval: Option<&str>) -> Vec<Vec<f64>> {
    let films = timing(table, interval).unwrap().map(|own| own.films);
    let times = |film: crate::study::infer::Film| {
        let since = film
            .moments
            .iter()
            .map(|own| own.time - film.moments[0].time);
        Vec::from_iter(since.map(|own| (own / 60.0 * 1e6).round() / 1e6))
    };
    films.into_iter().flatten().map(times).collect()
}

#[test]
fn times_with_a_unit_are_taken_in_any_order_and_spelling() {
    for (header, frames) in [
        ("Time (min)", ["30", "0", "90"]),
        ("time_s", ["1800", "0", "5400"]),
        ("t [h]", ["0.5", "0", "1.5"]),
        ("hours", ["24.5", "24", "25.5"]),
        ("time", ["30min", "0min", "90min"]),
        ("time", ["00:30:00", "00:00:00", "01:30:00"]),
        ("frame,Time [ms]", ["2,1800000", "1,0", "3,5400000"]),
        ("image", ["a_30min.tif", "a_0min.tif", "a_90min.tif"]),
    ] {
        let table = film(header, &frames);
        assert_eq!(minutes(&table, None), [[0.0, 30.0, 90.0]], "{header}");
    }
}

#[test]
fn counted_frames_need_an_interval_and_keep_their_gaps() {
    for (header, frames) in [
        ("frame", ["9", "10", "12", "15"]),
        ("t", ["0.0", "1.0", "3.0", "6.0"]),
        (
            "image",
            ["s2_t09.tif", "s2_t10.tif", "s2_t12.tif", "s2_t15.tif"],
        ),
        // TrackMate's seconds for a film without calibration.
        ("FRAME,POSITION_T (sec)", ["0,0", "1,1", "3,3", "6,6"]),
    ] {
        let table = film(header, &frames);
        assert!(minutes(&table, None).is_empty(), "{header}");
        for interval in ["10min", "600 s", " 10 Minutes", "0:10:00"] {
            let found = minutes(&table, Some(interval));
            assert_eq!(found, [[0.0, 10.0, 30.0, 60.0]], "{header}");
        }
    }
}

#[test]
fn each_field_is_a_film_of_its_own() {
    let table = film("well,frame", &["A1,0", "B1,0", "A1,1", "B1,1", "B1,2"]);
    let found = minutes(&table, Some("1,5 h"));
    assert_eq!(found, [&[0.0, 90.0, 180.0][..], &[0.0, 90.0]]);
}

#[test]
fn an_interval_is_refused_without_a_unit_or_frames_in_order() {
    let refusal = |table: &Table, interval| timing(table, Some(interval)).err().unwrap();
    let counted = film("frame", &["1", "2"]);
    for interval in ["10", "", "min", "0s", "-1h", "NaN h", "1e9 d", "10 µm"] {
        assert!(matches!(
            refusal(&counted, interval),
            TableError::BadInterval
        ));
    }
    let (one, named) = (film("frame", &["1"]), film("image", &["left", "right"]));
    assert!(matches!(refusal(&one, "1h"), TableError::NoFilm));
    for odd in ["", "NaN", "#N/A", "soon"] {
        let table = film("time (min)", &["0", odd, "10", "20"]);
        assert!(
            matches!(refusal(&table, "1h"), TableError::NoTime(_)),
            "{odd}"
        );
    }
    let dated = film("time", &["2026-03-04 10:30:41", "2026-03-04 10:40:07"]);
    for table in [named, dated] {
        assert!(matches!(refusal(&table, "1h"), TableError::NoOrder));
    }
}

#[test]
fn a_cell_has_the_same_id_in_each_frame_and_none_outside_a_track() {
    let ids = ["7", "7.0", "-1", "", "None", "Track_3", "Track_3", "0"];
    let rows = (ids.iter().zip(0..)).map(|(id, k)| format!("{},{},{},{id}", k % 2, 30 * k, k * k));
    let table = read(lines("frame,x,y,TRACK_ID", rows));
    let [a, b] = [0, 1].map(|k| {
        let timing = timing(&table, Some("1h")).unwrap().unwrap();
        timing.films[0].moments[k].ids.clone()
    });
    assert!(a[0].is_some() && a[0] == b[0] && a[3].is_some() && a[3] == b[2]);
    assert_eq!([a[1], b[1], a[2]], [None; 3]);
    assert!(b[3].is_some() && b[3] != b[0]);
}

//! The export of each tool.

use super::*;
use crate::measure::statistics;

#[test]
fn every_tool_gives_the_same_cells() {
    let (px, um) = (Some(Unit::Px), Some(Unit::Um));
    for (file, tool, unit, kinds, frames) in [
        ("plain.csv", None, None, &KINDS[..], 0),
        ("plain-no-header.txt", None, None, &[], 0),
        ("numpy.txt", None, None, &[], 0),
        ("r.txt", None, None, &KINDS, 0),
        ("workbook.xlsx", None, um, &KINDS, 0),
        ("imagej.csv", Some("ImageJ"), None, &[], 1),
        (
            "cell-counter.tsv",
            Some("Cell Counter"),
            um,
            &["1", "2", "2", "1", "2"],
            1,
        ),
        ("morpholibj.csv", Some("MorphoLibJ"), None, &[], 0),
        ("trackmate-6.csv", Some("TrackMate"), None, &[], 1),
        ("trackmate-7.csv", Some("TrackMate"), um, &[], 2),
        ("cellprofiler.csv", Some("CellProfiler"), px, &[], 2),
        ("cellprofiler-objects.csv", Some("CellProfiler"), px, &[], 1),
        ("qupath.tsv", Some("QuPath"), um, &KINDS, 1),
        ("napari.csv", Some("napari"), px, &[], 0),
        ("scikit-image.csv", Some("scikit-image"), px, &[], 0),
        ("ilastik.csv", Some("ilastik"), px, &KINDS, 1),
        ("imaris.csv", Some("Imaris"), um, &[], 1),
        ("physicell.csv", Some("PhysiCell"), um, &KINDS, 0),
        (
            "physicell-no-header.csv",
            Some("PhysiCell"),
            um,
            &["0", "1", "1", "0", "1"],
            0,
        ),
    ] {
        let table = read(fixture(file));
        assert_eq!(table.points, CELLS, "{file}");
        assert_eq!((table.tool, table.unit), (tool, unit), "{file}");
        assert_eq!(names(&table.kinds), kinds, "{file}");
        assert_eq!(
            table.dropped_z().is_some(),
            matches!(tool, Some("Imaris" | "scikit-image")),
            "{file}"
        );
        assert_eq!(table.frame_names().len(), frames, "{file}");
    }
}

/// The folder holds other people's files, and `expected.tsv` with the right reading of each.
#[test]
#[ignore = "needs CELLSORT_FORMATS"]
fn real_exports_read_as_expected() {
    let folder = std::env::var_os("CELLSORT_FORMATS").expect("CELLSORT_FORMATS is not set");
    let folder = Path::new(&folder);
    let expected = std::fs::read_to_string(folder.join("expected.tsv")).unwrap();
    assert!(expected.lines().count() > 1);
    for line in expected.lines().skip(1) {
        let fields: Vec<&str> = line
            .split('\t')
            .map(|field| field.trim_start_matches("(no header) "))
            .collect();
        let [file, tool, x, y, kind, time, unit, rows, mean_x, mean_y, ..] = fields[..] else {
            panic!("too few fields in {line}");
        };
        let table = read(std::fs::read(folder.join(file)).unwrap());
        assert!(table.type_candidates.is_empty(), "{file}");
        assert!(tool.starts_with(table.tool.unwrap_or("plain")), "{file}");
        let name = |column: Option<usize>| column.map_or("", |column| &table.columns[column]);
        assert_eq!(
            [Some(table.x), Some(table.y), table.type_column].map(name),
            [x, y, kind],
            "{file}"
        );
        let frames = table.frame_names().len().max(1);
        assert!(
            table.frame_column.as_deref() == Some(time) || (time.is_empty() && frames == 1),
            "{file}"
        );
        // Nothing in a file of bare numbers says µm; that is assumed later, with a note.
        let expected_unit =
            Unit::parse(unit.split(' ').next().unwrap()).filter(|_| table.tool.is_some());
        assert_eq!(table.unit, expected_unit, "{file}");
        assert_eq!(table.points.len().to_string(), rows, "{file}");
        for (axis, mean) in [mean_x, mean_y].into_iter().enumerate() {
            let found = statistics::mean(table.points.iter().map(|point| point[axis]));
            let mean: f64 = mean.parse().unwrap();
            assert!((found - mean).abs() < 1e-6, "{file}");
        }
    }
}

#[test]
fn frames_are_never_overlaid() {
    for (text, column, frames) in [
        ("x,y,Frame\n1,2,10\n3,4,9\n", "Frame", ["9", "10"]),
        (
            "Well,Time,x,y\nA1,0,1,2\nB1,5,3,4\n",
            "Well/Time",
            ["A1/0", "B1/5"],
        ),
        (
            " ,Label,X,Y\n1,a.tif:01,1,2\n2,b.tif:01,3,4\n",
            "Label",
            ["a.tif", "b.tif"],
        ),
        (
            "index,axis-0,axis-1,axis-2\n0.0,0.0,2,1\n1.0,1.0,4,3\n",
            "axis-0",
            ["0", "1"],
        ),
        (
            "Row,Column,Field,X,Y\n2,3,1,1,2\n2,4,1,3,4\n",
            "Column",
            ["3", "4"],
        ),
        (
            "Position X,Position Y,Collection,Birth [s],Death [s]\n1,2,Position,0,30\n3,4,Position,30,60\n",
            "Birth [s]",
            ["0", "30"],
        ),
        (
            "Image,x,y\n#1 left.czi,1,2\n#2 right.czi,3,4\n",
            "Image",
            ["#1 left.czi", "#2 right.czi"],
        ),
        ("x,y\n1,2\nx,y\n3,4\n", "table", ["1", "2"]),
    ] {
        let table = read(text);
        assert_eq!(table.frame_column.as_deref(), Some(column));
        assert_eq!(table.frame_names(), frames);
        let [all, one] = [None, Some(frames[0])].map(|frame| colony_of(&table, frame));
        assert!(matches!(all, Err(TableError::SeveralFrames(..))));
        assert_eq!(one.unwrap().points.len(), 1);
        assert!(chosen(text, r#"{"frame_column": "none"}"#).frames.is_none());
    }
}

#[test]
fn an_imagej_label_tells_images_and_slices_apart_but_not_cells() {
    for (labels, frames) in [
        (
            "a.tif:1 a.tif:1 a.tif:2 a.tif:2",
            &["a.tif:1", "a.tif:2"][..],
        ),
        (
            "a.tif:01-01:t1 a.tif:01-02:t1 a.tif:01-03:t2 a.tif:01-04:t2",
            &["a.tif:t1", "a.tif:t2"],
        ),
        ("a.tif:one a.tif:two a.tif:three a.tif:four", &["a.tif"]),
        ("day1 day1 day2 day2", &["day1", "day2"]),
        ("one two three four", &[]),
        ("7 7 8 8", &[]),
    ] {
        let row = |(n, label)| format!("{n},{label},80,{n},5");
        let rows = (1..).zip(labels.split(' ')).map(row);
        let table = read(lines(" ,Label,Area,X,Y", rows));
        assert_eq!(table.frame_names(), frames, "{labels}");
    }
}

/// In each table the cell is at (1, 2).
#[test]
fn the_cells_own_position_is_found_among_others() {
    let (px, um) = (Some(Unit::Px), Some(Unit::Um));
    for (text, tool, unit) in [
        ("Type,Slice,X,Y,Value\n1,1,1,2,90", Some("Cell Counter"), px),
        ("x (px),x (µm),y (px),y (µm)\n8,1,9,2", None, um),
        ("X,Y,Position X [µm],Position Y [µm]\n8,9,1,2", None, um),
        (
            "Label,Ellipse.Center.X,Ellipse.Center.Y\n1,1,2",
            Some("MorphoLibJ"),
            None,
        ),
        (
            "Location_Center_X,Location_Center_Y,Mean_Nuclei_Location_Center_X,Mean_Nuclei_Location_Center_Y\n1,2,8,9",
            Some("CellProfiler"),
            px,
        ),
        (
            "Image,Nucleoli,Nucleoli,Nuclei,Nuclei\nImageNumber,Location_Center_X,Location_Center_Y,Location_Center_X,Location_Center_Y\n1,8,9,1,2",
            Some("CellProfiler"),
            px,
        ),
        (
            "Name,Class,ROI,Centroid X px,Centroid Y px\nTumor,Tumor,Polygon,1,2",
            Some("QuPath"),
            px,
        ),
        (
            "frame,trackId,Object_Center_0,Object_Center_1\n0,5,1,2",
            Some("ilastik"),
            px,
        ),
        (
            "Position X Reference Frame,Position Y Reference Frame,Unit\n1,2,µm",
            Some("Imaris"),
            um,
        ),
    ] {
        let table = read(text);
        assert_eq!(table.points, [[1.0, 2.0]], "{text}");
        assert_eq!((table.tool, table.unit), (tool, unit), "{text}");
    }
}

#[test]
fn a_napari_axis_with_fractions_is_z() {
    let table = read("index,axis-0,axis-1,axis-2\n0,0.5,2,1\n1,1.25,4,3\n");
    assert!(table.frames.is_none() && table.heights.values == [0.5, 1.25]);
}

#[test]
fn x_y_z_and_type_alone_are_no_sign_of_physicell() {
    for header in ["x,y,z,type", "x,y,z,type,volume"] {
        let table = read(format!("{header}\n1,2,0,light\n30,4,0,dark\n"));
        assert_eq!((table.tool, table.unit), (None, None));
    }
}

#[test]
fn a_lineage_of_the_cell_tracking_challenge_is_refused() {
    for text in [
        "1 0 11 0\n2 0 4 0\n3 5 11 2\n4 5 9 2\n",
        "1 0 91 0\n",
        "4 0 7 0\n9 8 20 4\n2 3 3 0\n",
    ] {
        assert!(
            matches!(read_with(text, "{}"), Err(TableError::Lineage)),
            "{text}"
        );
        assert!(read_with(text, r#"{"x": "2", "y": "3"}"#).is_ok());
    }
    assert_eq!(read("1 0 11 0\n2 40 4 0\n3 5 31 1\n").points.len(), 3);
}

#[test]
fn choices_override_what_was_recognised() {
    let table = chosen(
        fixture("imagej.csv"),
        r#"{"x": "xm", "y": "7", "type_column": "Area", "unit": "mm"}"#,
    );
    assert_eq!(
        (table.points[0], names(&table.kinds)[0]),
        ([13.5, 341.25], "80")
    );
    assert_eq!(
        colony_of(&table, None).unwrap().points[0],
        [13_500.0, 341_250.0]
    );
    let rim = chosen(fixture("workbook.xlsx"), r#"{"sheet": "Rim"}"#);
    assert_eq!(rim.points, [[1.0, 2.0], [3.0, 4.0]]);
    let unusual = chosen(
        "title\nid,east,north\n1,5,6\n2,7,8\n",
        r#"{"x": "east", "y": "north"}"#,
    );
    assert_eq!(unusual.points, [[5.0, 6.0], [7.0, 8.0]]);
}

#[test]
fn columns_without_a_header_go_by_their_place() {
    for text in [
        "1,5,6.5\n2,3,4\n3,7,8\n",
        "a 5 6.5\nb 3 4\nc 7 8\n",
        "5;6,5;x\n3;4;x\n7;8;y\n",
        "5 6,5\n3 4\n7 8\n",
    ] {
        let table = read(text);
        assert_eq!(table.points, [[5.0, 6.5], [3.0, 4.0], [7.0, 8.0]], "{text}");
        assert!(has_note(&table, "no header"));
    }
}

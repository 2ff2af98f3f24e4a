//! Several files as types, replicates and conditions.

use super::pooled::colony;
use super::*;

fn tissue(seed: u64) -> Vec<Point> {
    colony(1, 240, &mut Random::new(seed))
}

fn csv(header: &str, points: &[Point], rest: &str) -> String {
    lines(
        header,
        points.iter().map(|[x, y]| format!("{x:.3},{y:.3}{rest}")),
    )
}

fn plain(points: &[Point]) -> String {
    csv("x,y", points, "")
}

/// The cells of one tissue in two files, taken in turn.
fn halves(seed: u64) -> [String; 2] {
    let cells = tissue(seed);
    [0, 1].map(|half| plain(&Vec::from_iter(cells.iter().copied().skip(half).step_by(2))))
}

/// As another program would find the same cells.
fn found_again(points: &[Point]) -> Vec<Point> {
    let mut random = Random::new(9);
    let moved = |&[x, y]: &Point| {
        let [dx, dy] = random.in_disc();
        [x + 1.5 * dx, y + 1.5 * dy]
    };
    points.iter().map(moved).collect()
}

/// With what is told of the first files, and choices, as the page gives them.
fn join_with(
    files: &[(&str, impl AsRef<[u8]>)],
    told: &str,
    choices: &str,
) -> Result<Table, TableError> {
    let choices: Choices = serde_json::from_str(choices).unwrap();
    let mut told: Vec<Told> = serde_json::from_str(told).unwrap();
    told.resize(files.len(), Told::default());
    let read = |(file, told): (&(&str, _), _)| {
        Table::read_one_of_several(AsRef::as_ref(&file.1), &choices, told).unwrap()
    };
    let tables = Vec::from_iter(files.iter().zip(&told).map(read));
    let files = Vec::from_iter((0..files.len()).map(|file| File {
        name: files[file].0,
        table: &tables[file],
        told: &told[file],
    }));
    Table::join(&files, &Plan::new(&files), &choices)
}

fn join(files: &[(&str, impl AsRef<[u8]>)]) -> Table {
    join_with(files, "[]", "{}").unwrap()
}

/// Each file as `condition/replicate:type`, or `=` and the file that it repeats.
fn roles(table: &Table) -> String {
    let word = |role: &Role| match &role.repeats {
        Some(other) => format!("={other}"),
        None => {
            let condition = role
                .condition
                .as_ref()
                .map_or(String::new(), |own| format!("{own}/"));
            let kind = role
                .kind
                .as_ref()
                .map_or(String::new(), |own| format!(":{own}"));
            format!("{condition}{}{kind}", role.replicate)
        }
    };
    Vec::from_iter(table.several.as_ref().unwrap().roles.iter().map(word)).join("|")
}

#[test]
fn names_tell_conditions_from_replicates() {
    let tissues = Vec::from_iter((0..6).map(|seed| plain(&tissue(seed))));
    let mut wrong = Vec::new();
    for (names, expected) in [
        ("ctrl_1.tif|ctrl_2.tif|kd_1.tif", "ctrl/1|ctrl/2|kd/1"),
        (
            "KD rep2.csv|KD rep1.csv|WT rep 1.csv|wt Rep2.csv",
            "KD/rep2|KD/rep1|WT/rep1|WT/rep2",
        ),
        ("WT-1|WT-2|WT-3", "1|2|3"),
        (
            "siCtrl_01|siCtrl_02|siCdh1_03|siCdh2_03",
            "siCtrl/01|siCtrl/02|siCdh1/03|siCdh2/03",
        ),
        ("ctrl1|ctrl2|kd1|kd2", "ctrl/1|ctrl/2|kd/1|kd/2"),
        ("ctrlRep1|ctrlRep2|KDrep1", "ctrl/Rep1|ctrl/Rep2|KD/Rep1"),
        (
            "tumour1|tumour2|normal1|normal2",
            "tumour/1|tumour/2|normal/1|normal/2",
        ),
        ("WT|Cdh1|Cdh2", "WT/1|Cdh1/1|Cdh2/1"),
        ("ctrl_1|sh1_1|sh2_1", "ctrl/1|sh1/1|sh2/1"),
        ("MCF7|MCF10|HeLa", "MCF7/1|MCF10/1|HeLa/1"),
        ("cond1|cond2", "cond1/1|cond2/1"),
        (
            "2024-03-01_ctrl|2024-03-08_ctrl|2024-03-01_kd",
            "ctrl/2024 03 01|ctrl/2024 03 08|kd/2024 03 01",
        ),
        (
            "240301 E14 WT|240308 E14 WT|240301 E14 KO",
            "WT/240301|WT/240308|KO/240301",
        ),
        (
            "ctrl_A01|ctrl_B01|kd_C01|kd_D01",
            "ctrl/A01|ctrl/B01|kd/C01|kd/D01",
        ),
        ("A01|A02|B01|B02", "A/01|A/02|B/01|B/02"),
        ("B02_s1|B02_s2|B03_s1", "B02/s1|B02/s2|B03/s1"),
        ("wt_d3_1|wt_d3_2|wt_d7_1", "d3/1|d3/2|d7/1"),
        ("x 24h 1|x 24 h 2|x 48h 1", "24h/1|24h/2|48h/1"),
        (
            "drug_0.5uM_1|drug_0.5uM_2|drug_5uM_1",
            "0.5uM/1|0.5uM/2|5uM/1",
        ),
        ("drug_10|drug_50|drug_100", "10/1|50/1|100/1"),
        (
            "dmso_1|blebb_3_1|blebb_3_2|blebb_7_1",
            "dmso/1|blebb 3/1|blebb 3/2|blebb 7/1",
        ),
        ("+dox_1|+dox_2|-dox_1", "+dox/1|+dox/2|dox/1"),
        ("ctrl_a|ctrl_b|kd_a", "ctrl/a|ctrl/b|kd/a"),
        ("A_1|A_2|B_1", "A/1|A/2|B/1"),
        ("IMG_2041.jpg|IMG_2047.jpg", "IMG 2041|IMG 2047"),
        ("Image001.tif|Image002.tif", "Image001|Image002"),
        ("colony.csv|colony (2).csv", "1|2"),
        (
            "ctrl_1_cp_masks.png|ctrl_2_cp_masks.png|kd_1_cp_masks.png",
            "ctrl/1|ctrl/2|kd/1",
        ),
        (
            "/data/ctrl/1.tif|/data/ctrl/2.tif|/data/kd/1.tif",
            "ctrl/1|ctrl/2|kd/1",
        ),
        (
            "exp1/wt/Results.csv|exp2/wt/Results.csv|exp1/ko/Results.csv",
            "wt/exp1|wt/exp2|ko/exp1",
        ),
        ("1.csv|2.csv|1.csv|2.csv", "set 1/1|set 1/2|set 2/1|set 2/2"),
        ("ctrl_1|kd_1|ctrl_1|kd_1", "ctrl/1|kd/1|ctrl/2|kd/2"),
        ("GFP_1|GFP_2|RFP_1", "GFP/1|GFP/2|RFP/1"),
        (
            "контроль_1|контроль_2|опыт_1",
            "контроль/1|контроль/2|опыт/1",
        ),
    ] {
        let files = Vec::from_iter(names.split('|').zip(&tissues));
        let found = roles(&join(&files));
        wrong.extend((found != expected).then(|| format!("{names}: {found}")));
    }
    assert!(wrong.is_empty(), "{wrong:#?}");
}

#[test]
fn the_control_comes_first_and_conditions_are_never_pooled() {
    let names = ["KO_1", "KO_2", "WT_1", "WT_2"];
    let table = join(&Vec::from_iter(
        names
            .into_iter()
            .zip((0..).map(|seed| plain(&tissue(seed)))),
    ));
    assert_eq!(table.frame_names(), ["KO/1", "KO/2", "WT/1", "WT/2"]);
    assert_eq!(
        [0, 959].map(|row| &table.frame_names()[table.frame_of(row)]),
        ["WT/1", "KO/2"]
    );
    let pooled = |pool: &[String]| table.replicates("", &Choices::default(), Some(pool));
    assert!(matches!(
        pooled(&[]),
        Err(TableError::SeveralConditions { .. })
    ));
    let source = pooled(&["KO".into()]).unwrap().source;
    assert_eq!((&*source.table, source.frames.len()), ("4 files", 2));
}

#[test]
fn the_cells_tell_types_from_tissues() {
    for seed in 0..10 {
        let [[a, b], [c, d]] = [seed, seed + 50].map(halves);
        let mosaic = join(&[("WT.csv", &a), ("KO.csv", &b)]);
        assert_eq!(
            (&*roles(&mosaic), mosaic.frame_names().len()),
            ("1:WT|1:KO", 0)
        );
        assert_eq!(roles(&join(&[("WT.csv", &a), ("KO.csv", &d)])), "WT/1|KO/1");
        let four = [("s1_a", &a), ("s2_a", &c), ("s1_b", &b), ("s2_b", &d)];
        assert_eq!(roles(&join(&four)), "s1:a|s2:a|s1:b|s2:b");
    }
    let split = |is_first: fn(&Point) -> bool| {
        let cells = crate::measure::points::centred(&colony(1, 1200, &mut Random::new(1)));
        let (first, second): (Vec<Point>, Vec<Point>) = cells.into_iter().partition(is_first);
        roles(&join(&[("one", plain(&first)), ("other", plain(&second))]))
    };
    assert_eq!(split(|at| at[0].hypot(at[1]) < 300.0), "1:one|1:other");
    assert_eq!(split(|at| at[0] < 0.0), "one/1|other/1");
}

#[test]
fn a_marker_takes_its_cells_out_of_the_stain_of_all_nuclei() {
    let all = tissue(1);
    let marked = found_again(&all[..90]);
    for [stain, marker] in [["C1-dish.tif", "C2-dish.tif"], ["dapi.csv", "sox2.csv"]] {
        let table = join(&[(stain, plain(&all)), (marker, plain(&marked))]);
        assert_eq!(table.kinds.unwrap().counts(), [150, 90]);
    }
    let unrelated = [
        ("C1-dish.tif", plain(&all)),
        ("C2-dish.tif", plain(&tissue(2))),
    ];
    assert!(
        join_with(&unrelated, "[]", "{}")
            .unwrap_err()
            .to_string()
            .contains("lie on one another")
    );
    assert!(
        join_with(&unrelated, r#"[{"type": "a"}]"#, "{}")
            .unwrap()
            .overlay
            .is_some()
    );
}

#[test]
fn the_same_cells_never_count_twice() {
    let cells = tissue(1);
    let [same, again, other] = [&cells[..], &found_again(&cells[..225]), &tissue(2)].map(plain);
    let files = [
        ("ctrl_1", &same),
        ("ctrl_2", &other),
        ("kd_1", &same),
        ("ctrl_3", &again),
    ];
    let table = join(&files);
    assert_eq!(
        (&*roles(&table), table.points.len()),
        ("1|2|=ctrl_1|=ctrl_1", 480)
    );
    let masked = [("a_1.tif", &same), ("a_1_cp_masks.png", &other)];
    assert_eq!(roles(&join(&masked)), "=a_1_cp_masks.png|1");
    let told = r#"[{"replicate": "1"}, {"replicate": "2"}]"#;
    let twice = |second| roles(&join_with(&[("a", &same), ("b", second)], told, "{}").unwrap());
    assert_eq!([twice(&same), twice(&again)], ["1|=a", "1|2"]);

    // Lattices that are shaken apart only look alike.
    let lattice = |seed| {
        let mut random = Random::new(seed);
        let site =
            |k: u32| [k % 15, k / 15].map(|at| 20.0 * f64::from(at) + 2.0 * random.uniform());
        plain(&Vec::from_iter((0..225).map(site)))
    };
    assert_eq!(
        roles(&join(&[("a_1", lattice(1)), ("a_2", lattice(2))])),
        "1|2"
    );
}

#[test]
fn what_the_user_says_overrules_the_guess() {
    let [a, b, c] = [1, 2, 3].map(|seed| plain(&tissue(seed)));
    let told = |files: &[(&str, &String)], told| join_with(files, told, "{}").unwrap();
    let three = [("ctrl", &a), ("control", &b), ("kd", &c)];
    assert_eq!(
        roles(&told(&three, r#"[{}, {"condition": " CTRL"}]"#)),
        "ctrl/1|ctrl/2|kd/1"
    );
    let two = [("left", &a), ("right", &b)];
    let typed = told(&two, r#"[{"type": "A"}, {"type": "B"}]"#);
    assert_eq!((&*roles(&typed), typed.frame_names().len()), ("1:A|1:B", 0));
    let fields = told(
        &[("1", &a), ("2", &b)],
        r#"[{"replicate": "x"}, {"replicate": "x"}]"#,
    );
    assert_eq!(fields.frame_names(), ["x/1", "x/2"]);
    let [a, b] = halves(1);
    let parted = told(
        &[("a", &a), ("b", &b)],
        r#"[{"type": ""}, {"type": "", "replicate": "2"}]"#,
    );
    assert_eq!(
        (parted.frame_names().len(), parted.kinds.is_none()),
        (2, true)
    );
}

#[test]
fn files_in_different_units_are_converted_or_refused() {
    let [a, b] = [1, 2].map(tissue);
    let with = |header, told, choices| {
        let table = join_with(
            &[
                ("1", csv("x (um),y (um)", &a, "")),
                ("2", csv(header, &b, "")),
            ],
            told,
            choices,
        )?;
        let choices = serde_json::from_str(choices).unwrap();
        let frames = table.replicates("", &choices, Some(&[]))?.frames;
        Ok::<_, TableError>(
            [(&a, 0), (&b, 1)].map(|(own, k)| (frames[k].points[0][0] / own[0][0] * 100.0).round()),
        )
    };
    assert_eq!(with("x (mm),y (mm)", "[]", "{}").unwrap(), [100.0, 1e5]);
    assert_eq!(
        with("x (px),y (px)", "[]", r#"{"scale": 0.5}"#).unwrap(),
        [100.0, 50.0]
    );
    assert_eq!(
        with("x (px),y (px)", r#"[{}, {"scale": "0,25"}]"#, "{}").unwrap(),
        [100.0, 25.0]
    );
    assert_eq!(
        with("x,y", "[]", r#"{"unit": "um"}"#).unwrap(),
        [100.0, 100.0]
    );
    assert_eq!(
        with("x (um),y (um)", "[]", r#"{"scale": 2}"#).unwrap(),
        [200.0, 200.0]
    );
    for (header, unit) in [("x (px),y (px)", "px"), ("x,y", "an unstated unit")] {
        let message = with(header, "[]", "{}").unwrap_err().to_string();
        assert!(
            message.starts_with(&format!("`1` is in µm but `2` is in {unit};")),
            "{message}"
        );
    }
    let doubled = crate::measure::points::scaled(&b, 2.0);
    assert!(has_note(
        &join(&[("1", plain(&a)), ("2", plain(&doubled))]),
        "times as far apart"
    ));
}

#[test]
fn a_z_that_only_some_files_have_is_dropped_unless_it_is_depth() {
    let with_z = |rise: fn(usize) -> usize, layers| {
        let rows = (0..layers).flat_map(|layer| {
            tissue(layer)
                .into_iter()
                .map(move |at| (at, layer as usize))
        });
        lines(
            "x,y,z",
            rows.enumerate()
                .map(|(k, ([x, y], layer))| format!("{x},{y},{}", 18 * layer + rise(k))),
        )
    };
    let table = join(&[("1", with_z(|k| k % 2, 1)), ("2", plain(&tissue(9)))]);
    assert!(table.heights.values.is_empty() && has_note(&table, "z is dropped"));
    let deep = [("1", with_z(|k| k % 2, 4)), ("2", plain(&tissue(9)))];
    assert!(
        join_with(&deep, "[]", "{}")
            .unwrap_err()
            .to_string()
            .starts_with("`1` has depth, but `2` has no z")
    );
    assert_eq!(
        join_with(&deep, "[]", r#"{"z": "none"}"#)
            .unwrap()
            .points
            .len(),
        1200
    );
}

#[test]
fn frames_and_conditions_inside_the_files_are_kept_but_a_film_gives_one() {
    let two = |column: &str, seed| {
        let [a, b] = [0, 1u64].map(|k| csv("", &tissue(seed + k), &format!(",{k}")));
        format!("x,y,{column}{a}{}", b.trim_start())
    };
    let fields = join(&[("ctrl", two("image", 0)), ("kd", two("image", 2))]);
    assert_eq!(
        fields.frame_names(),
        ["ctrl/1/0", "ctrl/1/1", "kd/1/0", "kd/1/1"]
    );
    let films = [("a_1", two("time", 0)), ("a_2", two("time", 2))];
    let first_x = |choices| {
        join_with(&films, "[]", choices).map(|own| (own.points.len(), own.points[0][0].round()))
    };
    assert_eq!(first_x("{}").unwrap(), (480, tissue(1)[0][0].round()));
    assert_eq!(
        first_x(r#"{"each_frame": "0"}"#).unwrap(),
        (480, tissue(0)[0][0].round())
    );
    assert_eq!(first_x(r#"{"each_frame": "all"}"#).unwrap().0, 960);
    assert!(
        first_x(r#"{"each_frame": "7"}"#)
            .unwrap_err()
            .to_string()
            .starts_with("a_1: there is no frame `7`")
    );

    let stated = |seed, name| csv("x,y,treatment", &tissue(seed), name);
    assert_eq!(
        roles(&join(&[
            ("1", stated(1, ",warm")),
            ("2", stated(2, ",cold"))
        ])),
        "warm/1|cold/2"
    );
}

#[test]
fn files_whose_types_do_not_match_are_named() {
    let typed = |seed, names: [&str; 2]| {
        let rows = (0..).zip(tissue(seed));
        lines(
            "x,y,type",
            rows.map(|(k, [x, y])| format!("{x},{y},{}", names[k % 2])),
        )
    };
    let first = ("1", typed(1, ["a", "b"]));
    assert!(
        join(&[first.clone(), ("2", typed(2, ["b", "c"]))])
            .notes
            .is_empty()
    );
    assert!(has_note(
        &join(&[first.clone(), ("2", typed(2, ["c", "d"]))]),
        "no type in common"
    ));
    assert!(has_note(
        &join(&[first, ("2", plain(&tissue(2)))]),
        "`2` have no types"
    ));
}

#[test]
#[ignore = "needs CELLSORT_MEASURED"]
fn real_tissue_spheroids_are_two_tissues_of_two_types() {
    let folder = std::env::var("CELLSORT_MEASURED").unwrap();
    let of = |names: &[&str]| {
        let bytes = |name: &&str| std::fs::read(Path::new(&folder).join(name)).unwrap();
        roles(&join(&Vec::from_iter(
            names.iter().copied().zip(names.iter().map(bytes)),
        )))
    };
    let all = [
        "spheroid-CM.csv",
        "spheroid-CF.csv",
        "spheroid-small-CM.csv",
        "spheroid-small-CF.csv",
    ];
    assert_eq!(of(&all[..2]), "1:CM|1:CF");
    assert_eq!(of(&all[2..]), "1:CM|1:CF");
    assert_eq!(of(&[all[0], all[3]]), "CM/1|small CF/1");
    assert_eq!(
        of(&all),
        "spheroid/1:CM|spheroid/1:CF|spheroid small/1:CM|spheroid small/1:CF"
    );
}

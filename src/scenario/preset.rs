//! Ready-made scenarios, each with a line on what to watch.

use schemars::JsonSchema;
use serde::Serialize;

use super::{CellType, Change, Error, Event, Scenario, Settings, Start};

/// A named scenario and how to present it.
#[derive(Clone, Copy, Serialize, JsonSchema)]
pub struct Preset {
    pub name: &'static str,
    pub title: &'static str,
    pub watch: &'static str,
    /// Whether the paper has this experiment, or it is our addition.
    pub from_paper: bool,
    /// Simulated seconds per second at which it is best watched.
    pub speed: f64,
    /// Simulated seconds after which its pattern is plain.
    pub duration: f64,
    #[serde(skip)]
    pub scenario: fn() -> Scenario,
}

const HOUR: f64 = 3600.0;
/// Light–light, light–dark and dark–dark adhesions under which dark cells wrap light ones.
const ENGULFING: [f64; 3] = [2.6, 1.4, 1.1];

pub const PRESETS: [Preset; 17] = [
    Preset {
        name: "sorting",
        title: "Sorting",
        watch: "Like sticks to like, so the mixture breaks into patches of one type.",
        from_paper: true,
        speed: HOUR,
        duration: 8.0 * HOUR,
        scenario: Scenario::default,
    },
    Preset {
        name: "mixing",
        title: "Mixing",
        watch: "Each type prefers the other, so light and dark cells end side by side.",
        from_paper: true,
        speed: HOUR,
        duration: 8.0 * HOUR,
        scenario: || two_types([0.25, 2.5, 0.25]),
    },
    Preset {
        name: "engulfment",
        title: "Engulfment",
        watch: "The stickier light cells clump, and dark cells coat each island.",
        from_paper: true,
        speed: HOUR,
        duration: 8.0 * HOUR,
        scenario: || two_types([2.5, 1.0, 0.25]),
    },
    Preset {
        name: "crystal",
        title: "Crystal",
        watch: "A crowded heap spreads until every cell has room, in a regular pattern.",
        from_paper: true,
        speed: HOUR / 30.0,
        duration: 2.0 * HOUR,
        scenario: || {
            one_type(
                1.0,
                100.0,
                Start::Disc {
                    radius: 40.0,
                    min_gap: 0.0,
                },
            )
        },
    },
    Preset {
        name: "collapse",
        title: "Collapse",
        watch: "Adhesion beats repulsion, and the cells crush into a clump a few cells wide.",
        from_paper: true,
        speed: HOUR / 4.0,
        duration: 8.0 * HOUR,
        scenario: || {
            one_type(
                1.75,
                10.0,
                Start::Disc {
                    radius: 80.0,
                    min_gap: 10.0,
                },
            )
        },
    },
    Preset {
        name: "complete-sorting",
        title: "Complete sorting",
        watch: "Noise frees the jam, and the patches merge into a few large domains.",
        from_paper: false,
        speed: 10.0 * HOUR,
        duration: 400.0 * HOUR,
        scenario: || stirred(0.07, 200, two_types([2.2, 1.2, 2.2])),
    },
    Preset {
        name: "complete-engulfment",
        title: "Complete engulfment",
        watch: "With noise, the light cells gather into one core inside a dark shell.",
        from_paper: false,
        speed: 10.0 * HOUR,
        duration: 400.0 * HOUR,
        scenario: || stirred(0.045, 200, two_types(ENGULFING)),
    },
    Preset {
        name: "three-layers",
        title: "Three layers",
        watch: "Three types settle like an onion, with the stickiest at the centre.",
        from_paper: false,
        speed: 10.0 * HOUR,
        duration: 400.0 * HOUR,
        scenario: three_layers,
    },
    Preset {
        name: "chase",
        title: "Chase",
        watch: "Light cells are drawn to dark ones, which ignore them: the pushing never ends.",
        from_paper: false,
        speed: HOUR,
        duration: 8.0 * HOUR,
        scenario: chase,
    },
    Preset {
        name: "fusion",
        title: "Fusion",
        watch: "Two aggregates that stick alike flow into one, as two drops do.",
        from_paper: false,
        speed: 5.0 * HOUR,
        duration: 96.0 * HOUR,
        scenario: || side_by_side(stirred(0.07, 100, two_types([2.0; 3]))),
    },
    Preset {
        name: "envelopment",
        title: "Envelopment",
        watch: "The dark aggregate creeps around the stickier light one, and wraps it.",
        from_paper: false,
        speed: 15.0 * HOUR,
        duration: 400.0 * HOUR,
        scenario: || side_by_side(stirred(0.045, 100, two_types(ENGULFING))),
    },
    Preset {
        name: "knock-down",
        title: "Knock-down",
        watch: "At 30 h the light cells lose their strong adhesion, and their core dissolves.",
        from_paper: false,
        speed: 5.0 * HOUR,
        duration: 100.0 * HOUR,
        scenario: knock_down,
    },
    Preset {
        name: "chemotaxis",
        title: "Chemotaxis",
        watch: "Only the few dark leaders sense the attractant, yet they tow the whole group to it.",
        from_paper: false,
        speed: 5.0 * HOUR,
        duration: 120.0 * HOUR,
        scenario: || written(include_str!("presets/chemotaxis.json")),
    },
    Preset {
        name: "durotaxis",
        title: "Durotaxis",
        watch: "All cells wander, but the dark ones feel the ground, and gather on its stiff side.",
        from_paper: false,
        speed: 3.0 * HOUR,
        duration: 72.0 * HOUR,
        scenario: || written(include_str!("presets/durotaxis.json")),
    },
    Preset {
        name: "wound",
        title: "Wound",
        watch: "At 4 h a scratch clears a strip. Cells crawl in and divide until it has closed.",
        from_paper: false,
        speed: 2.0 * HOUR,
        duration: 48.0 * HOUR,
        scenario: || written(include_str!("presets/wound.json")),
    },
    Preset {
        name: "growth",
        title: "Growth",
        watch: "One cell becomes a colony, then a sheet that fills the dish. Crowded cells stop dividing.",
        from_paper: false,
        speed: 10.0 * HOUR,
        duration: 300.0 * HOUR,
        scenario: || written(include_str!("presets/growth.json")),
    },
    Preset {
        name: "sorting-by-crawling",
        title: "Sorting by crawling",
        watch: "There is no noise: the cells' own crawling frees the jam, and the types sort.",
        from_paper: false,
        speed: 5.0 * HOUR,
        duration: 100.0 * HOUR,
        scenario: || written(include_str!("presets/sorting-by-crawling.json")),
    },
];

impl Preset {
    pub(crate) fn named(name: &str) -> Result<&'static Self, Error> {
        let presets: &'static [Self] = &PRESETS;
        presets
            .iter()
            .find(|preset| preset.name == name)
            .ok_or_else(|| {
                let names = PRESETS.map(|preset| preset.name).join(", ");
                Error::field(
                    "preset",
                    format!("there is no preset called {name:?}; choose from {names}"),
                )
            })
    }
}

impl Scenario {
    /// The scenario of a preset, such as `sorting` or `collapse`.
    ///
    /// # Errors
    /// Lists the presets if none has this name.
    pub fn preset(name: &str) -> Result<Self, Error> {
        Ok((Preset::named(name)?.scenario)())
    }
}

/// As text a scenario takes less room in the WebAssembly than the code to build it would.
fn written(json: &str) -> Scenario {
    Scenario::from_json(json).expect("every preset is valid")
}

fn one_type(s: f64, repulsion: f64, start: Start) -> Scenario {
    Scenario {
        s,
        repulsion,
        types: vec![CellType::new("light", 100)],
        adhesion: vec![vec![1.0]],
        start,
        ..Scenario::default()
    }
}

fn two_types([light, between, dark]: [f64; 3]) -> Scenario {
    Scenario {
        adhesion: vec![vec![light, between], vec![between, dark]],
        ..Scenario::default()
    }
}

/// A packed aggregate with `count` cells of each type, kept fluid by noise.
fn stirred(noise: f64, count: usize, mut scenario: Scenario) -> Scenario {
    for kind in &mut scenario.types {
        kind.count = count;
    }
    Scenario {
        noise,
        start: Start::Lattice { spacing: 21.0 },
        ..scenario
    }
}

fn side_by_side(scenario: Scenario) -> Scenario {
    Scenario {
        start: Start::Aggregates {
            spacing: 21.0,
            gap: 0.0,
        },
        ..scenario
    }
}

fn knock_down() -> Scenario {
    let [_, between, dark] = ENGULFING;
    let weakened = Settings {
        adhesion: Some(two_types([dark, between, dark]).adhesion),
        ..Settings::default()
    };
    Scenario {
        start: Start::Shell {
            spacing: 21.0,
            core: 0,
        },
        events: vec![Event {
            at: 30.0 * HOUR,
            change: Change::Set(weakened),
        }],
        ..stirred(0.045, 150, two_types(ENGULFING))
    }
}

fn three_layers() -> Scenario {
    Scenario {
        types: vec![
            CellType::new("core", 60),
            CellType::new("middle", 120),
            CellType::new("shell", 180),
        ],
        adhesion: vec![
            vec![3.0, 2.2, 1.1],
            vec![2.2, 2.0, 1.3],
            vec![1.1, 1.3, 1.1],
        ],
        start: Start::Lattice { spacing: 21.0 },
        noise: 0.05,
        ..Scenario::default()
    }
}

fn chase() -> Scenario {
    Scenario {
        types: vec![CellType::new("light", 100), CellType::new("dark", 100)],
        adhesion: vec![vec![1.5, 2.5], vec![0.0, 2.5]],
        start: Start::Disc {
            radius: 220.0,
            min_gap: 20.0,
        },
        ..Scenario::default()
    }
}

//! The scenarios of each experiment. All have the paper's radii, seed 1 and no noise.

use super::Job;
use crate::behaviour::taxis;
use crate::scenario::{CellType, Cue, CueShape, Scenario, Start, rounded};
use crate::theory::Kernel;

pub const HOUR: f64 = 3600.0;
/// The paper's mass of a cell, in µg.
const MASS: f64 = 0.0018;

/// The paper's values of s.
pub const ALL_S: [f64; 8] = [2.0, 1.75, 1.5, 1.25, 1.0, 0.75, 0.5, 0.25];
/// The paper's values of the repulsion. The adhesion is 1, so each is a ratio too.
pub const REPULSIONS: [f64; 8] = [1.0, 10.0, 20.0, 30.0, 40.0, 50.0, 100.0, 1000.0];
/// The three values of s that the paper pictures.
pub const PICTURED_S: [f64; 3] = [1.75, 1.0, 0.25];
/// A ratio below every F*, and one above.
pub const RATIOS: [f64; 2] = [10.0, 100.0];
pub const COUNTS: [usize; 3] = [50, 100, 200];

/// The three ways in which `scaling` varies the aggregate: a title, then `(N, m)` for each step.
pub const SERIES: [(&str, [(usize, f64); 3]); 3] = [
    ("More cells", [(50, MASS), (100, MASS), (200, MASS)]),
    (
        "Heavier cells",
        [(100, MASS / 2.0), (100, MASS), (100, MASS * 2.0)],
    ),
    (
        "Constant total mass",
        [(50, MASS * 2.0), (100, MASS), (200, MASS / 2.0)],
    ),
];

/// The patterns of `sorting`, with the adhesion of light–light, light–dark and dark–dark pairs.
/// The paper gives only their order; the values are ours.
pub const PATTERNS: [(&str, [f64; 3]); 3] = [
    ("Mixing", [0.25, 2.5, 0.25]),
    ("Sorting", [2.5, 0.25, 2.5]),
    ("Engulfment", [2.5, 1.0, 0.25]),
];

/// The counts of `mean-field`.
pub const LIMIT_COUNTS: [usize; 4] = [30, 100, 300, 1000];
/// The mass that they share, in µg: the paper's.
pub const TOTAL_MASS: f64 = 0.18;

/// A row of `mean-field`.
pub struct LimitCase {
    s: f64,
    ratio: f64,
    /// When its runs end. Below F* cells still creep after an hour, but their radius hardly changes.
    until: Option<f64>,
    /// How far from the centre its pictures and profiles go, in µm.
    pub extent: f64,
}

pub const LIMIT_CASES: [LimitCase; 4] = {
    const fn case(s: f64, ratio: f64, until: Option<f64>, extent: f64) -> LimitCase {
        LimitCase {
            s,
            ratio,
            until,
            extent,
        }
    }
    [
        case(PICTURED_S[0], RATIOS[0], Some(HOUR), 45.0),
        case(PICTURED_S[1], RATIOS[0], Some(HOUR), 45.0),
        case(PICTURED_S[2], RATIOS[0], Some(HOUR), 85.0),
        case(1.0, RATIOS[1], None, 370.0),
    ]
};

/// The light–dark adhesion all over the adhesion map.
pub const MAP_CROSS_ADHESION: f64 = 1.0;

/// The ratios of `taxis`: two below F*, which is 31.6 at s = 1, and two above.
pub const TAXIS_RATIOS: [f64; 4] = [10.0, 20.0, 40.0, 100.0];
/// Its sensitivities χ, in µm²/s. At 3, a cell on the steepest slope of the spot makes about 1 µm/min.
pub const TAXIS: [f64; 11] = [0.0, 0.1, 0.2, 0.5, 1.0, 2.0, 5.0, 10.0, 20.0, 50.0, 100.0];
pub const PICTURED_TAXIS: [f64; 3] = [0.0, 5.0, 50.0];
/// In µm: about the radius of the aggregate above F*.
pub const SPOT_WIDTH: f64 = 100.0;
const SPOT: &str = "attractant";

/// `count` cells of one type and adhesion 1, scattered in a disc of radius 40 µm.
pub fn crowd(s: f64, repulsion: f64, count: usize) -> Scenario {
    Scenario {
        s,
        repulsion,
        types: vec![CellType::new("light", count)],
        adhesion: vec![vec![1.0]],
        start: Start::Disc {
            radius: 40.0,
            min_gap: 0.0,
        },
        ..Scenario::default()
    }
}

/// The kernel that `kernels` draws. Its low ratio lets the adhesive part show beside the repulsive.
pub fn kernel(s: f64) -> Kernel {
    crowd(s, RATIOS[0], 100).kernel_with(1.0)
}

/// 400 light and 400 dark cells that do not overlap, in a disc of radius 420 µm.
fn mixture(s: f64, [light, cross, dark]: [f64; 3]) -> Scenario {
    Scenario {
        s,
        adhesion: vec![vec![light, cross], vec![cross, dark]],
        ..Scenario::default()
    }
}

/// The paper's six cases as `(s, ratio)`: first the three below F*, then the three above.
fn cases() -> impl Iterator<Item = (f64, f64)> {
    (RATIOS.into_iter()).flat_map(|ratio| PICTURED_S.map(|s| (s, ratio)))
}

fn pictured(jobs: impl Iterator<Item = Job>) -> Vec<Job> {
    let pictured = true;
    jobs.map(|job| Job { pictured, ..job }).collect()
}

pub fn spacing_at([s, ratio]: [f64; 2]) -> Job {
    Job::new(crowd(s, ratio, 100), Some(8.0 * HOUR))
}

/// For each s, every repulsion.
pub fn spacing() -> Vec<Job> {
    let row = |s| REPULSIONS.map(|ratio| spacing_at([s, ratio]));
    ALL_S.into_iter().flat_map(row).collect()
}

/// The start, then the six cases.
pub fn equilibria() -> Vec<Job> {
    let start = Job::new(crowd(1.0, RATIOS[1], 100), Some(0.0));
    let ends = cases().map(|(s, ratio)| spacing_at([s, ratio]));
    pictured([start].into_iter().chain(ends))
}

/// For each of the six cases, each step of each series.
pub fn scaling() -> Vec<Job> {
    let steps = |(s, ratio)| {
        let steps = SERIES.into_iter().flat_map(|(_, steps)| steps);
        steps.map(move |(count, mass)| {
            let crowd = crowd(s, ratio, count);
            Job::new(Scenario { mass, ..crowd }, None)
        })
    };
    pictured(cases().flat_map(steps))
}

/// For each ratio, each count: measured at the start, then ten times a decade from 0.001 to 50 h.
pub fn evolution() -> Vec<Job> {
    let times = (-30..17).map(|tenth| rounded(libm::exp10(f64::from(tenth) / 10.0), 2));
    let mut stops = vec![0.0];
    stops.extend(times.map(|hours| rounded(hours * HOUR, 6)));
    let job = |ratio, count| Job {
        stops: stops.clone(),
        ..Job::new(crowd(1.75, ratio, count), Some(50.0 * HOUR))
    };
    let series = |ratio| COUNTS.map(|count| job(ratio, count));
    RATIOS.into_iter().flat_map(series).collect()
}

/// The start, then for each s each pattern.
pub fn sorting() -> Vec<Job> {
    let start = Job::new(Scenario::default(), Some(0.0));
    let row = |s| PATTERNS.map(|(_, adhesion)| Job::new(mixture(s, adhesion), Some(48.0 * HOUR)));
    let ends = PICTURED_S.into_iter().flat_map(row);
    pictured([start].into_iter().chain(ends))
}

/// For each case, each count and then the continuum. That has the largest run's scenario, but reads only its kernel.
pub fn mean_field() -> Vec<Job> {
    let row = |case: LimitCase| {
        let runs = LIMIT_COUNTS.map(|count| {
            let mass = rounded(TOTAL_MASS / count as f64, 6);
            let crowd = crowd(case.s, case.ratio, count);
            Job::new(Scenario { mass, ..crowd }, case.until)
        });
        let limit = Job {
            continuum: true,
            ..runs[runs.len() - 1].clone()
        };
        runs.into_iter().chain([limit])
    };
    pictured(LIMIT_CASES.into_iter().flat_map(row))
}

/// For each ratio, each sensitivity: the crowd of `spacing`, drawn to a spot at the middle of its start.
pub fn taxis() -> Vec<Job> {
    let job = |ratio, sensitivity| {
        let mut job = spacing_at([1.0, ratio]);
        taxis::set_sensitivity(&mut job.scenario.types[0], SPOT, sensitivity);
        job.scenario.cues.push(Cue {
            name: SPOT.into(),
            shape: CueShape::Spot {
                centre: [0.0; 2].into(),
                width: SPOT_WIDTH,
            },
        });
        job.pictured = RATIOS.contains(&ratio) && PICTURED_TAXIS.contains(&sensitivity);
        job
    };
    let series = |ratio| TAXIS.map(|sensitivity| job(ratio, sensitivity));
    TAXIS_RATIOS.into_iter().flat_map(series).collect()
}

/// The sensitivity of a scenario of [`taxis`]. The others have none.
pub fn taxis_of(scenario: &Scenario) -> Option<f64> {
    (!scenario.cues.is_empty()).then(|| taxis::sensitivity(&scenario.types[0], SPOT))
}

/// Half the cells of `sorting`, as loosely placed.
pub fn pattern_at([light, dark]: [f64; 2]) -> Job {
    let scenario = Scenario {
        types: vec![CellType::new("light", 200), CellType::new("dark", 200)],
        start: Start::Disc {
            radius: 300.0,
            min_gap: 20.0,
        },
        ..mixture(1.0, [light, MAP_CROSS_ADHESION, dark])
    };
    Job::new(scenario, Some(12.0 * HOUR))
}

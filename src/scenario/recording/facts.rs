//! What the page's controls need to know of a run's settings.

use schemars::JsonSchema;
use serde::Serialize;

use super::Recording;
use crate::{
    behaviour::{self, Behaviour, Law, crowding, diameter, division, spread},
    scenario::{PRESETS, Scenario, Start},
};

#[derive(Debug, Serialize, JsonSchema)]
pub(crate) struct Facts {
    /// The path and the value of each number, at the moment on show.
    numbers: Vec<(String, f64)>,
    /// For some parameters of behaviours, by path: the factor that suits their sliders and first values to these cells.
    scales: Vec<(&'static str, f64)>,
    /// The preset that a reset would start, but for its seed.
    pub(super) preset: Option<&'static str>,
    /// How many cells it would place.
    cells: usize,
    /// The `control` of each behaviour that it has at any time, even at a strength of 0, and that of any cues.
    used: Vec<&'static str>,
    /// Whether another seed would make another run.
    depends_on_seed: bool,
    /// Whether cells are born or die in it, or at any time of this run.
    has_turnover: bool,
}

impl Recording {
    pub fn facts(&self) -> Facts {
        let (mut settings, mut numbers) = (self.settings(), Vec::new());
        (self.present()).for_each_value(&mut |path, value| numbers.push((path, *value)));
        let (mut used, mut has_turnover) = (Vec::new(), false);
        settings.for_each_stage(&mut |now| {
            for behaviour in behaviour::ALL.iter().filter(|it| is_used(it, now)) {
                used.extend(Some(behaviour.control).filter(|it| !used.contains(it)));
            }
        });
        if !settings.cues.is_empty() {
            used.push("cues");
        }
        for scenario in [&settings, &self.replay()] {
            scenario.for_each_stage(&mut |now| has_turnover |= now.any_law(Law::alters_count));
        }
        let is_dealt = matches!(
            settings.start,
            Start::Disc { .. } | Start::Lattice { .. } | Start::Dish
        );
        let preset = PRESETS.iter().find(|preset| {
            settings.seed = preset.scenario.seed;
            settings == preset.scenario
        });
        Facts {
            numbers,
            scales: scales(&self.present()),
            preset: preset.map(|preset| &preset.name[..]),
            cells: settings.cell_count(),
            depends_on_seed: is_dealt
                || settings.is_stochastic()
                || used.contains(&spread::BEHAVIOUR.control),
            used,
            has_turnover,
        }
    }
}

/// A packed cell has twice as many contacts in space.
fn scales(scenario: &Scenario) -> Vec<(&'static str, f64)> {
    let (size, contacts) = (&diameter::DIAMETER, scenario.dimensions as f64 - 1.0);
    vec![
        (size.path, scenario.diameter / size.first),
        (division::MAX_CONTACTS.path, contacts),
        (crowding::MAX_CONTACTS.path, contacts),
    ]
}

fn is_used(behaviour: &Behaviour, scenario: &Scenario) -> bool {
    let mut named = scenario.types.iter().flat_map(|it| it.behaviours.named());
    (behaviour.is_by_cue && !scenario.cues.is_empty())
        || named.any(|it| it.field == behaviour.field)
        || scenario.has(behaviour)
}

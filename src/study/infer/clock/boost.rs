//! The crawling at which cells move among their neighbours as a film's do.
//!
//! Neighbours hold a crawling cell back, so it must push harder than its measured speed shows. That *boost* to the
//! square of the speed is read from a ladder of runs of the scenario itself.

use super::Paced;
use super::course::Shot;
use super::crawl::Crawl;
use super::pace::latest;
use super::target::Target;
use crate::engine::Simulation;
use crate::measure::points::scaled;
use crate::scenario::Scenario;
use crate::study::infer::Problem;
use crate::study::infer::report::short;

const RUNGS: i32 = 6;
/// The cells first lose their errors and close their gaps, for so many seconds at the paper's mass.
const SETTLING: f64 = 600.0;

impl Crawl {
    /// Puts crawling in the place of the noise, with the mass at which noise that spread the cells as fast would press
    /// them together as the picture's does. The scenario's `diameter` is so many pitches.
    pub(super) fn replace_noise(&self, scenario: &mut Scenario, diameter: f64, boost: f64) {
        let (speed, persistence) = (
            self.speed.0 * scenario.diameter / diameter,
            self.persistence.0,
        );
        let noise = speed * speed * persistence / scenario.dimensions as f64;
        (scenario.mass, scenario.noise) = (short(scenario.mass * noise / scenario.noise), 0.0);
        let motility = [
            ("motility.speed", (speed * boost.sqrt()).min(1e3)),
            ("motility.persistence", persistence.clamp(1.0, 1e9)),
        ];
        for kind in &mut scenario.types {
            for (path, value) in motility {
                kind.set(path, short(value)).expect("every type can crawl");
            }
        }
    }
}

impl Problem {
    /// For the inferred `scenario` with noise. Errors of position add up to `most_error`.
    pub(in crate::study::infer) fn boost(
        &self,
        scenario: &Scenario,
        diameter: f64,
        most_error: f64,
    ) -> Option<Paced> {
        let lapse = self.lapse.as_ref()?;
        let (course, crawl) = (lapse.course.as_ref()?, lapse.crawl?);
        let run = |rung: i32| {
            let mut own = scenario.clone();
            crawl.replace_noise(&mut own, diameter, libm::exp2(rung.into()));
            let start = SETTLING * scenario.mass / own.mass;
            let mut simulation = Simulation::new(&own).ok()?;
            let length = course.frames[course.frames.len() - 1];
            if length * own.mass * own.repulsion / own.diameter > latest(simulation.kinds().len()) {
                return None;
            }
            let shot = |time: &f64| {
                simulation.advance_to(start + time).ok()?;
                let mut shot = Shot {
                    points: scaled(&simulation.points(), diameter / own.diameter),
                    kinds: simulation.kinds().to_vec(),
                    ..Shot::default()
                };
                self.mark_edge(&mut shot);
                Some(shot)
            };
            let shots: Vec<Shot> = course.frames.iter().map(shot).collect::<Option<_>>()?;
            let values = course.of_run(&Vec::from_iter(&shots));
            Some(Vec::from_iter(values.into_iter().map(|own| own.max(1e-12))))
        };
        let target = Target {
            course,
            values: course.values.clone(),
            most_error,
        };
        let mut rungs = Vec::new();
        for values in (0..RUNGS).map_while(run) {
            rungs.push(values);
            if target.is_passed(&rungs) {
                break;
            }
        }
        let (place, values) = (!rungs.is_empty()).then(|| target.best(&rungs))?;
        Some(Paced {
            rate: libm::exp2(place),
            values,
            has_arrived: true,
        })
    }
}

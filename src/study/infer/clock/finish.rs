//! Which runs find the pace, and what they add to a report and to its scenario.

use super::course::Course;
use super::crawl::Crawl;
use super::words::Finding;
use super::{Lapse, Paced};
use crate::engine::Random;
use crate::measure::statistics::{mean, median, variance};
use crate::scenario::{Scenario, sorted_by};
use crate::study::infer::Problem;
use crate::study::infer::check::{judge, mean_curve};
use crate::study::infer::estimate::Estimate;
use crate::study::infer::job::{Answer, Job};
use crate::study::infer::model::{Model, entry, unlike_entries};
use crate::study::infer::report::{Followed, Interval, Motion, Report, Verdict, short};

/// So many runs have the best model, and give the estimate. So many more have models that the pictures allow.
const BEST_RUNS: usize = 3;
const DRAWN_RUNS: usize = 13;

/// The distances between the courses up to which the model describes the motion, and does so roughly.
const DISPLACEMENT_LIMITS: [f64; 2] = [0.1, 0.25];
const CONTACT_LIMITS: [f64; 2] = [0.03, 0.06];

/// A run's model, and what it found.
type Run<'a> = (Model, &'a Paced);

/// The estimate of a `figure` of the runs, and its interval. Both are taken in logarithms.
fn estimated(runs: &[Run], best: usize, figure: impl Fn(&Model, f64) -> f64) -> (f64, Interval) {
    /// What the runs leave out, such as the error of their steps.
    const LEAST_ERROR: f64 = 0.06;
    let all = Vec::from_iter(
        runs.iter()
            .map(|(model, own)| libm::log(figure(model, own.rate))),
    );
    let (best, drawn) = all.split_at(best);
    let (best, middle) = (mean(best.iter().copied()), mean(drawn.iter().copied()));
    let count = drawn.len() as f64;
    // Student's interval for one more draw.
    let scatter = (variance(drawn.iter().copied()) * (count + 1.0) / (count - 1.0)).sqrt();
    let half = (1.96 + 2.7 / (count - 1.0)) * libm::hypot(scatter, LEAST_ERROR);
    let ends = [
        (middle - half).min(best - LEAST_ERROR),
        (middle + half).max(best + LEAST_ERROR),
    ];
    (libm::exp(best), ends.map(libm::exp))
}

impl Problem {
    /// The pace depends most on the preferences, so the few models are spread evenly over those of many draws.
    fn paced_models(&self, estimate: &Estimate) -> Vec<Model> {
        const EACH: usize = 31;
        let preference = |model: &Model| {
            let of = |p, q| model.strengths[entry(p, q)];
            let pairs = unlike_entries(self.types.len());
            pairs
                .map(|[p, q]| of(p, p) + of(q, q) - 2.0 * of(p, q))
                .sum()
        };
        let mut random = Random::new(2);
        let drawn = sorted_by(
            (0..EACH * DRAWN_RUNS).map(|_| estimate.drawn(&mut random)),
            preference,
        );
        let drawn = drawn.into_iter().skip(EACH / 2).step_by(EACH);
        let best = vec![self.spaced(estimate.best()); BEST_RUNS];
        (best.into_iter().chain(drawn.map(|own| self.spaced(own)))).collect()
    }

    /// The most that errors of position add to a displacement. Their tails are often longer than the picture allows for.
    fn most_error(&self, estimate: &Estimate) -> f64 {
        let in_z = self.dimensions.pick(0.0, 1.0);
        let both_ends = |own: &Model| {
            2.0 * (2.0 * own.error.powi(2) + in_z * own.error_z.powi(2)) * own.diameter.powi(2)
        };
        2.0 * estimate.interval(both_ends)[1] + 0.002
    }

    /// The course that runs are to follow, or why there is none.
    fn course<'a>(
        &self,
        lapse: &'a Lapse,
        estimate: Option<&Estimate>,
    ) -> Result<&'a Course, Finding> {
        let course = lapse.course.as_ref().ok_or(Finding::Unfollowed)?;
        // Two frames have one lag, so only the picture can tell their errors from motion.
        let is_beyond_errors = |own| {
            course.followed == Followed::Displacement
                && course.values.len() == 1
                && course.values[0] > 2.0 * self.most_error(own)
        };
        match estimate {
            None if lapse.crawl.is_some() => Err(Finding::Crawling(Verdict::CannotTell)),
            _ if lapse.crawl.is_some() => Ok(course),
            _ if !course.changes && !estimate.is_some_and(is_beyond_errors) => Err(Finding::Still),
            None => Err(Finding::NoForces),
            Some(_) => Ok(course),
        }
    }

    /// For an `estimate` that describes the pictures. There are none unless there is a course to follow.
    pub(in crate::study::infer) fn pacing_jobs(&self, estimate: &Estimate) -> Vec<Job> {
        if (self.lapse.as_ref()).is_none_or(|lapse| self.course(lapse, Some(estimate)).is_err()) {
            return Vec::new();
        }
        let most_error = self.most_error(estimate);
        if self.lapse.as_ref().is_some_and(|own| own.crawl.is_some()) {
            let model = self.spaced(estimate.best());
            let scenario = self.inferred_scenario(estimate, &model, &self.pictures[0].middle());
            let job = |seed| Job::Boost {
                scenario: Box::new(Scenario {
                    seed,
                    ..scenario.clone()
                }),
                diameter: model.diameter,
                most_error,
            };
            return (1..).take(BEST_RUNS).map(job).collect();
        }
        let job = |(run, model)| Job::Pace {
            model,
            most_error,
            doubt: run >= BEST_RUNS,
            seed: run as u64,
        };
        self.paced_models(estimate)
            .into_iter()
            .enumerate()
            .map(job)
            .collect()
    }

    /// Puts the `report` and the `scenario` on the film's clock, if that can be told. There is an `estimate` if it
    /// describes the pictures, and then the last `answers` are those of its jobs.
    pub(in crate::study::infer) fn add_motion(
        &self,
        report: &mut Report,
        scenario: Option<&mut Scenario>,
        estimate: Option<&Estimate>,
        answers: &[Answer],
    ) {
        let Some(lapse) = &self.lapse else { return };
        let mut motion = self.bare_motion(lapse);
        let paced = answers.iter().filter_map(|answer| match answer {
            Answer::Pace(own) => Some(own.as_ref()),
            _ => None,
        });
        let finding = match (self.course(lapse, estimate), estimate) {
            (Ok(course), _) if lapse.crawl.is_some() => Finding::Crawling(self.add_runs(
                &mut motion,
                course,
                &Vec::from_iter(paced.clone().flatten()),
            )),
            (Ok(course), Some(estimate)) => {
                let runs = self.paced_models(estimate).into_iter().zip(paced.clone());
                let runs = Vec::from_iter(runs.map(|(model, own)| own.map(|own| (model, own))));
                self.add_pace(report, &mut motion, course, runs)
            }
            (course, _) => course.err().unwrap_or(Finding::NoForces),
        };
        if let Some(crawl) = lapse.crawl {
            self.add_crawl(report, &mut motion, crawl);
        }
        match (scenario, lapse.crawl.zip(report.diameter), motion.pace) {
            (Some(scenario), Some((crawl, diameter)), _) => {
                let boosts = Vec::from_iter(paced.flatten().map(|own| own.rate));
                let boost = if boosts.is_empty() {
                    1.0
                } else {
                    median(boosts)
                };
                crawl.replace_noise(scenario, diameter / self.pitch, boost);
            }
            (Some(scenario), _, Some(pace)) => {
                (scenario.mass, scenario.noise) =
                    (short(scenario.mass * pace), short(scenario.noise * pace));
            }
            _ => {}
        }
        motion.verdict = finding.verdict();
        motion.text = finding.text(self, lapse, &motion);
        report.motion = Some(motion);
    }

    /// A course's values in the report's unit.
    fn in_unit(&self, course: &Course, values: &[f64]) -> Vec<f64> {
        let is_length = course.followed == Followed::Displacement;
        let unit = if is_length {
            self.pitch * self.pitch
        } else {
            1.0
        };
        values.iter().map(|own| short(own * unit)).collect()
    }

    fn bare_motion(&self, lapse: &Lapse) -> Motion {
        let course = lapse.course.as_ref();
        Motion {
            field: lapse.field.clone(),
            frames: lapse.frames,
            duration: lapse.duration,
            interval: lapse.interval,
            time_column: lapse.time_column.clone(),
            track_column: lapse.track_column.clone().filter(|_| lapse.has_tracks),
            followed: course.map(|own| own.followed),
            times: course
                .iter()
                .flat_map(|own| own.times.iter().copied().map(short))
                .collect(),
            data: course.map_or(Vec::new(), |own| self.in_unit(own, &own.values)),
            ..Motion::default()
        }
    }

    /// Gives the verdict on them.
    fn add_runs(&self, motion: &mut Motion, course: &Course, runs: &[&Paced]) -> Verdict {
        motion.runs = Vec::from_iter(runs.iter().map(|run| self.in_unit(course, &run.values)));
        let curves = runs
            .iter()
            .filter(|run| run.has_arrived)
            .map(|run| &run.values);
        if curves.clone().next().is_none() {
            return Verdict::CannotTell;
        }
        let usual = mean_curve(curves.clone(), course.values.len());
        let distance = course.followed.distance(&course.values, &usual);
        let scatter = mean(curves.map(|own| course.followed.distance(own, &usual)));
        motion.distance = Some(short(distance));
        match course.followed {
            Followed::Displacement => judge(distance, scatter, DISPLACEMENT_LIMITS),
            Followed::UnlikeContacts => judge(distance, scatter, CONTACT_LIMITS),
        }
    }

    fn add_pace(
        &self,
        report: &mut Report,
        motion: &mut Motion,
        course: &Course,
        runs: Vec<Option<Run>>,
    ) -> Finding {
        /// An interval whose ends differ by more than this factor says nothing.
        const WIDEST: f64 = 200.0;
        let (best, drawn) = runs.split_at(BEST_RUNS.min(runs.len()));
        let [mut best, mut drawn] =
            [best, drawn].map(|runs| Vec::from_iter(runs.iter().flatten().cloned()));
        let arrived = |runs: &[Run]| {
            Vec::from_iter(
                runs.iter()
                    .filter(|run| run.1.has_arrived)
                    .map(|run| run.1.rate),
            )
        };
        let is_reached =
            2 * arrived(&best).len() > BEST_RUNS && 2 * arrived(&drawn).len() > DRAWN_RUNS;
        if is_reached {
            // A run that gets no nearer to the data by going faster has forces that the film rules out.
            let usual = median(arrived(&drawn));
            for runs in [&mut best, &mut drawn] {
                runs.retain(|run| run.1.has_arrived || run.1.rate > usual);
            }
        }
        let (count, runs) = (best.len(), [best, drawn].concat());
        let verdict = self.add_runs(
            motion,
            course,
            &Vec::from_iter(runs.iter().map(|run| run.1)),
        );
        if !is_reached {
            motion.distance = None;
            return Finding::Unreached;
        }
        if verdict == Verdict::DoesNotDescribe {
            return Finding::Paced(verdict);
        }

        let (paper, repulsion) = (Scenario::default(), report.repulsion);
        let diameter = |model: &Model| model.diameter * self.pitch;
        let mass = |model: &Model, rate: f64| rate * diameter(model) / repulsion;
        let (mass_found, ends) = estimated(&runs, count, mass);
        if ends[1] > WIDEST * ends[0] {
            return Finding::Vague;
        }
        let noise =
            |model: &Model, rate| model.noise(diameter(model)) * mass(model, rate) / paper.mass;
        let pace =
            |model: &Model, rate| rate * self.simulated_diameter(model) / repulsion / paper.mass;
        let [noise, pace] = [
            estimated(&runs, count, noise),
            estimated(&runs, count, pace),
        ];
        (report.mass, report.mass_interval) = (short(mass_found), Some(ends.map(short)));
        (report.noise, report.noise_interval) = (Some(short(noise.0)), Some(noise.1.map(short)));
        (motion.pace, motion.pace_interval) = (Some(short(pace.0)), Some(pace.1.map(short)));
        Finding::Paced(verdict)
    }

    /// What the pictures took for noise is the crawling.
    fn add_crawl(&self, report: &mut Report, motion: &mut Motion, crawl: Crawl) {
        let in_unit = |speed: f64| short(speed * self.pitch);
        (motion.speed, motion.speed_interval) = (
            Some(in_unit(crawl.speed.0)),
            Some(crawl.speed.1.map(in_unit)),
        );
        let persistence = Some(crawl.persistence).filter(|_| crawl.turns);
        (motion.persistence, motion.persistence_interval) = persistence
            .map(|own| (short(own.0), own.1.map(short)))
            .unzip();
        (report.noise, report.noise_interval) = (None, None);
    }
}

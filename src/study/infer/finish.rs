//! Sums the answers up, in the user's unit.

use super::depth::unstretched;
use super::estimate::{Estimate, STRONGEST};
use super::job::Answer;
use super::model::{Model, entries, square};
use super::report::{
    Cell, Choices, Inference, Interval, LeftOut, Matrix, Motion, Prospect, Report, Verdict, View,
    short,
};
use super::screen::Obstacle;
use super::{Dimensions, InferError, Picture, Problem};
use crate::engine::{Xyz, resized};
use crate::measure::statistics::median;
use crate::scenario::{RELEASE, Scenario, Start, rounded};
use crate::study::Warning;
use crate::theory::OutlookKind;

impl Problem {
    pub(super) fn finish(&self, answers: &[Answer]) -> Result<Inference, InferError> {
        let mut inference = Inference {
            report: self.bare_report(),
            cells: self.cells(&self.pictures[0]),
            run: Vec::new(),
            scenario: None,
        };
        let (report, mut found) = (&mut inference.report, None);
        if let Some(obstacle) = self.obstacle(answers) {
            (report.verdict, report.reason) = (obstacle.verdict(), obstacle.reason(self));
            let (kind, text) = (obstacle.kind(), report.reason.clone());
            report.warnings.push(Warning { kind, text });
            report.warnings.extend(self.table_warnings());
        } else if let [Answer::Estimate(estimate), runs @ ..] = answers {
            let runs = Vec::from_iter(runs.iter().filter_map(Answer::measures));
            let run = runs.first().and_then(|own| own.picture.as_ref());
            inference.run = self.cells(run.ok_or(InferError::Answers)?);
            let model = self.spaced(estimate.best());
            let check = self.check(model.diameter, &runs);
            (report.verdict, report.reason) = (check.verdict(), check.reason());
            report.check = Some(check);
            self.add_estimates(report, estimate, &model);
            if report.verdict != Verdict::DoesNotDescribe {
                self.add_intervals(report, estimate, &model);
            }
            if report.verdict != Verdict::Describes {
                let (kind, text) = ("poor_fit", report.reason.clone());
                report.warnings.push(Warning { kind, text });
            }
            report.warnings.extend(self.table_warnings());
            inference.scenario = Some(self.inferred_scenario(estimate, &model, &self.pictures[0]));
            found = Some(&**estimate);
        }
        let described = found.filter(|_| report.is_described());
        self.add_motion(report, inference.scenario.as_mut(), described, answers);
        let warnings = found.map(|estimate| self.estimate_warnings(estimate, report));
        report.warnings.extend(warnings.into_iter().flatten());
        let motion = report.motion.as_ref().map(|own| own.verdict);
        report.headline = report.verdict.headline_with(motion.unwrap_or_default());
        Ok(inference)
    }

    /// Of a tissue in space, those of one slice through the middle.
    fn cells(&self, picture: &Picture) -> Vec<Cell> {
        let layer =
            (self.obstacle.is_none() && !self.is_free()).then(|| picture.layer(self.dimensions));
        let cell = |cell: usize| Cell {
            at: [0, 1].map(|k| self.origin[k] + self.pitch * picture.points[cell][k]),
            kind: picture.kinds[cell],
            is_on_edge: layer.as_ref().is_some_and(|layer| !layer.is_inner(cell)),
        };
        let heights = self.pictures[0].points.iter().map(|at| at[2]);
        let middle = self
            .dimensions
            .pick(None, Some(heights))
            .map_or(0.0, median);
        let is_shown = |&cell: &usize| (picture.points[cell][2] - middle).abs() <= 0.5;
        (0..picture.points.len())
            .filter(is_shown)
            .map(cell)
            .collect()
    }

    fn bare_report(&self) -> Report {
        let paper = Scenario::default();
        let left_out = |(frame, obstacle): &(String, Obstacle)| LeftOut {
            frame: frame.clone(),
            kind: obstacle.kind(),
        };
        Report {
            version: 1,
            release: RELEASE,
            table: self.source.table.clone(),
            frames: self.source.frames.clone(),
            left_out: self.left_out.iter().map(left_out).collect(),
            choices: Choices {
                reading: self.source.reading.clone(),
                view: self.assumed.view,
                diameter: self.assumed.diameter,
                reach: self.assumed.reach,
            },
            dimensions: self.dimensions.pick(2, 3),
            arrangement: self.arrangement.clone(),
            types: self.types.clone(),
            counts: self.counts.clone(),
            cells: self.cell_count(),
            view: self.assumed.view.unwrap_or_default(),
            unit: self.source.unit.clone(),
            s: self.assumed.s,
            repulsion: paper.repulsion,
            mass: paper.mass,
            pairs: self.pairs(None),
            ..Report::default()
        }
    }

    fn diameter_in_unit(&self, model: &Model) -> f64 {
        (self.assumed.diameter).unwrap_or_else(|| short(model.diameter * self.pitch))
    }

    fn add_estimates(&self, report: &mut Report, estimate: &Estimate, model: &Model) {
        let own = self.scenario(model, self.diameter_in_unit(model));
        let strengths = model.matrix(self.types.len(), short);
        report.scored_cells = estimate.scored_cells;
        (report.diameter, report.reach, report.noise) =
            (Some(own.diameter), Some(own.reach), Some(own.noise));
        report.diameter_spread = Some(short(model.spread));
        report.missed = Some(short(model.missed));
        report.position_error = Some(short(model.error * own.diameter));
        if self.dimensions == Dimensions::Space {
            report.position_error_z = Some(short(model.error_z * own.diameter));
            report.stretch_z = Some(short(model.stretch));
        }
        report.adhesion = Some(self.matrix(estimate, |p, q| own.adhesion[p][q]));
        report.strength = Some(self.matrix(estimate, |p, q| strengths[p][q]));
    }

    fn add_intervals(&self, report: &mut Report, estimate: &Estimate, best: &Model) {
        let of = |value: &dyn Fn(&Model) -> f64| Some(estimate.interval(value).map(short));
        let diameter = |model: &Model| model.diameter * self.pitch;
        report.diameter_interval = of(&diameter).filter(|_| self.assumed.diameter.is_none());
        report.reach_interval =
            of(&|own| own.reach * diameter(own)).filter(|_| self.assumed.reach.is_none());
        report.noise_interval = of(&|own| own.noise(diameter(own)));
        report.pictured_noise = report.noise_interval;
        report.diameter_spread_interval = of(&|own| own.spread);
        report.missed_interval = of(&|own| own.missed);
        report.position_error_interval = of(&|own| own.error * diameter(own));
        if self.dimensions == Dimensions::Space {
            report.position_error_z_interval = of(&|own| own.error_z * diameter(own));
            report.stretch_z_interval = of(&|own| own.stretch);
        }
        // An interval holds the estimate too, so the limit on that never makes it narrower.
        let intervals = |units: fn(&Model) -> f64| {
            let values = best.matrix(self.types.len(), |own| own * units(best));
            self.matrix(estimate, |p, q| {
                let [low, high] = estimate.interval_of(estimate.sum(&[(p, q, 1.0)]), units);
                [low.clamp(0.0, values[p][q]), high.max(values[p][q])].map(short)
            })
        };
        let strengths = intervals(|_| 1.0);
        report.outlook = Some(self.prospect(estimate, best, &strengths));
        report.adhesion_interval = Some(intervals(Model::unit_adhesion));
        report.strength_interval = Some(strengths);
        report.pairs = self.pairs(Some(estimate));
    }

    fn matrix<T>(&self, estimate: &Estimate, value: impl Fn(usize, usize) -> T) -> Matrix<T> {
        let known = |p, q| estimate.knows(p, q).then(|| value(p, q));
        square(self.types.len(), known)
    }

    fn prospect(&self, estimate: &Estimate, best: &Model, ranges: &Matrix<Interval>) -> Prospect {
        let (own, simulated) = (self.diameter_in_unit(best), self.simulated_diameter(best));
        let mut outlook = self.scenario(best, simulated).outlook();
        outlook.spacing = (outlook.spacing).map(|spacing| short(spacing * own / simulated));
        // Under the most noise, with all strengths at the lower or the upper end of their intervals.
        let is_spaced_at = |end: usize| {
            let strength = |[p, q]: [usize; 2]| ranges[p][q].unwrap_or([0.0, STRONGEST])[end];
            let corner = Model {
                temperature: estimate.interval(|own| own.temperature)[1],
                strengths: entries(ranges.len()).map(strength).collect(),
                ..best.clone()
            };
            self.scenario(&corner, simulated).outlook().kind == OutlookKind::Spaced
        };
        let spacing = outlook.spacing.map_or(String::new(), |spacing| {
            format!(", about {} {} apart", rounded(spacing, 3), self.source.unit)
        });
        let prospect = match outlook.kind {
            OutlookKind::Spaced if (0..2).all(is_spaced_at) => {
                format!("should stay spaced{spacing}. That holds throughout the intervals")
            }
            OutlookKind::Spaced => format!(
                "should stay spaced{spacing}. The intervals also allow values under which it may crowd or lose cells"
            ),
            OutlookKind::Dispersed => {
                "would be pulled apart by its noise at these adhesions, with no wall to hold it"
                    .into()
            }
            // No estimate is strong enough to crowd or collapse.
            _ => format!(
                "is borderline. It may stay spaced{spacing}, or lose cells or have nuclei pushed together"
            ),
        };
        Prospect {
            text: format!("A large tissue of these cells {prospect}."),
            outlook,
        }
    }

    /// A simulation is in µm, so data in any other unit are scaled to the paper's cell.
    pub(super) fn simulated_diameter(&self, model: &Model) -> f64 {
        match self.source.unit == "µm" {
            true => self.diameter_in_unit(model),
            false => Scenario::default().diameter,
        }
    }

    pub(super) fn inferred_scenario(
        &self,
        estimate: &Estimate,
        model: &Model,
        picture: &Picture,
    ) -> Scenario {
        let diameter = self.simulated_diameter(model);
        let scale = self.pitch * diameter / self.diameter_in_unit(model);
        let stretch = estimate.clear_stretch().unwrap_or(1.0);
        let place = |at: &Xyz| at.map(|x| rounded(x * scale, 10));
        let points = Vec::from_iter(unstretched(&picture.points, stretch).iter().map(place));
        let mut scenario = self.scenario(model, diameter);
        for (index, kind) in (0..).zip(&mut scenario.types) {
            kind.count = picture.kinds.iter().filter(|&&own| own == index).count();
        }
        scenario.start = match self.dimensions {
            Dimensions::Plane => Start::cells::<2>(
                &Vec::from_iter(points.into_iter().map(resized)),
                &picture.kinds,
            ),
            Dimensions::Space => Start::cells(&points, &picture.kinds),
        };
        self.give_sizes(&mut scenario, estimate, model);
        scenario
    }
}

impl Inference {
    /// What the simulator should say of the scenario, if anything.
    pub fn note(&self) -> Option<String> {
        let (report, diameter) = (&self.report, self.scenario.as_ref()?.diameter);
        let notes = [
            (report.verdict == Verdict::DoesNotDescribe).then(|| report.headline.clone()),
            (report.frames.len() > 1)
                .then(|| format!("These are the cells of frame {}.", report.frames[0])),
            (report.unit != "µm")
                .then(|| format!("The positions are scaled to cells of {diameter} µm.")),
            report.motion.as_ref().and_then(Motion::note),
            (report.view == View::Field).then(|| "Their edge is a free rim here.".to_owned()),
        ];
        notes.into_iter().flatten().reduce(|a, b| a + " " + &b)
    }
}

impl Report {
    /// A file name without an extension that says which table and frames it is of.
    pub fn stem(&self) -> String {
        let (table, _) = self.table.rsplit_once('.').unwrap_or((&self.table, ""));
        let frames = match &self.frames[..] {
            [] => String::new(),
            [frame] => format!("frame-{frame}"),
            _ if self.motion.is_some() => "time-lapse".to_owned(),
            frames => format!("{}-frames", frames.len()),
        };
        let words = |text: &str| -> String {
            let words = text.split(|c: char| !(c.is_alphanumeric() || c == '_'));
            let words: Vec<_> = words.filter(|word| !word.is_empty()).collect();
            words.join("-").chars().take(40).collect()
        };
        let mut parts = vec![words(table), words(&frames), "inference".to_owned()];
        parts.retain(|part| !part.is_empty());
        parts.join("-")
    }
}

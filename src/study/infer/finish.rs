//! Sums the answers up, in the user's unit.

use super::algebra::unit;
use super::estimate::{Estimate, Quantity};
use super::job::{Answer, Findings};
use super::parameters::{ADHESIONS, LOG_DIAMETER, LOG_NOISE, Parameters, entry};
use super::report::{Cell, DIGITS, Inference, Matrix, Prospect, Report, Verdict, View, Warning};
use super::{DIAMETER, InferError, Problem};
use crate::engine::Point;
use crate::measure::points::scaled;
use crate::model::{OutlookKind, RELEASE, Scenario, rounded};

impl Problem {
    /// `answers` are those of all batches, in order.
    pub fn finish(&self, answers: &[Answer]) -> Result<Inference, InferError> {
        if self.next(answers).is_some() {
            return Err(InferError::Answers);
        }
        let found = Findings::of(answers);
        let mut inference = Inference {
            report: self.bare_report(),
            cells: self.cells(&self.pictures[0].points),
            run: Vec::new(),
            scenario: None,
        };
        let report = &mut inference.report;
        if let Some(obstacle) = self.obstacle(&found) {
            (report.verdict, report.reason) = (obstacle.verdict(), obstacle.reason(self));
            report.warnings.push(Warning {
                kind: obstacle.kind(),
                text: report.reason.clone(),
            });
            report.warnings.extend(self.table_warnings());
        } else if let Some(estimate) = found.estimate {
            let check = self.check(&estimate.parameters, &found.runs);
            (report.verdict, report.reason) = (check.verdict(), check.reason());
            report.check = Some(check);
            self.add_estimates(report, estimate);
            if report.verdict != Verdict::DoesNotDescribe && !estimate.knows_any() {
                report.reason +=
                    " The picture tells the diameter and the noise, but not the adhesion.";
            }
            if report.verdict != Verdict::Describes {
                let (kind, text) = ("poor_fit", report.reason.clone());
                report.warnings.push(Warning { kind, text });
            }
            report.warnings.extend(self.table_warnings());
            let warnings = self.estimate_warnings(estimate, report);
            report.warnings.extend(warnings);
            inference.run = self.cells(&found.runs[0].cells);
            inference.scenario = Some(self.inferred_scenario(&estimate.parameters));
        }
        report.headline = report.verdict.headline().to_owned();
        Ok(inference)
    }

    pub(super) fn counts(&self) -> Vec<usize> {
        let mut counts = vec![0; self.types.len()];
        let kinds = self.pictures.iter().flat_map(|picture| &picture.kinds);
        kinds.for_each(|&kind| counts[usize::from(kind)] += 1);
        counts
    }

    fn in_unit(&self, at: Point) -> Point {
        [0, 1].map(|k| self.origin[k] + self.spacing * at[k])
    }

    /// The cells of the first picture, at these points.
    fn cells(&self, points: &[Point]) -> Vec<Cell> {
        let picture = &self.pictures[0];
        let cell = |(&at, &kind)| Cell {
            at: self.in_unit(at),
            kind,
            is_near_cut: picture.window.depth(at) <= self.margin(),
        };
        points.iter().zip(&picture.kinds).map(cell).collect()
    }

    fn bare_report(&self) -> Report {
        let paper = Scenario::default();
        let views = self.pictures.iter().map(|picture| picture.window.view);
        Report {
            version: 1,
            release: RELEASE,
            table: self.source.table.clone(),
            frames: self.source.frames.clone(),
            verdict: Verdict::CannotTell,
            headline: String::new(),
            reason: String::new(),
            types: self.types.clone(),
            counts: self.counts(),
            cells: self.cell_count(),
            scored_cells: 0,
            view: views.max().unwrap_or(View::Colony),
            unit: self.source.unit.clone(),
            s: self.s,
            repulsion: paper.repulsion,
            mass: paper.mass,
            diameter: None,
            diameter_interval: None,
            reach: None,
            noise: None,
            noise_interval: None,
            adhesion: None,
            adhesion_interval: None,
            outlook: None,
            pairs: self.pairs(None),
            check: None,
            warnings: Vec::new(),
        }
    }

    fn diameter_in_unit(&self, model: &Parameters) -> f64 {
        (self.given_diameter).unwrap_or_else(|| rounded(model.diameter() * self.spacing, DIGITS))
    }

    /// The same model for cells of this `diameter`. Energies grow with lengths, so the noise does too.
    fn at_size(&self, mut scenario: Scenario, diameter: f64) -> Scenario {
        scenario.diameter = diameter;
        scenario.reach = rounded(self.reach * diameter, 12);
        scenario.noise = rounded(scenario.noise * diameter / DIAMETER, DIGITS);
        for adhesion in scenario.adhesion.iter_mut().flatten() {
            // Downwards, so that it stays within the limit of `spaced` models.
            *adhesion = (1e3 * *adhesion).floor() / 1e3;
        }
        scenario
    }

    fn add_estimates(&self, report: &mut Report, estimate: &Estimate) {
        let diameter = self.diameter_in_unit(&estimate.parameters);
        let model = self.at_size(self.model(&estimate.parameters), diameter);
        report.scored_cells = estimate.scored_cells;
        (report.diameter, report.reach, report.noise) =
            (Some(diameter), Some(model.reach), Some(model.noise));
        report.adhesion = Some(self.matrix(estimate, |p, q| model.adhesion[p][q]));
        if report.verdict == Verdict::DoesNotDescribe {
            return;
        }
        let lengths = |log: Quantity, unit: f64| {
            log.interval()
                .map(|end| rounded(unit * libm::exp(end), DIGITS))
        };
        report.diameter_interval = (self.given_diameter.is_none())
            .then(|| lengths(estimate.parameter(LOG_DIAMETER), self.spacing));
        let mut noise = unit(estimate.parameters.0.len(), LOG_NOISE);
        noise[LOG_DIAMETER] = 1.0;
        report.noise_interval = Some(lengths(estimate.quantity(&noise), self.spacing / DIAMETER));
        let interval = |p, q| {
            estimate
                .parameter(entry(p, q))
                .interval()
                .map(|end| rounded(end.max(0.0), DIGITS))
        };
        report.adhesion_interval = Some(self.matrix(estimate, interval));
        report.outlook = (estimate.knows_any()).then(|| self.prospect(estimate, diameter));
        report.pairs = self.pairs(Some(estimate));
    }

    fn matrix<T>(&self, estimate: &Estimate, value: impl Fn(usize, usize) -> T) -> Matrix<T> {
        let all = 0..self.types.len();
        let row = |p| {
            all.clone()
                .map(|q| estimate.knows(p, q).then(|| value(p, q)))
                .collect()
        };
        all.clone().map(row).collect()
    }

    fn prospect(&self, estimate: &Estimate, diameter: f64) -> Prospect {
        let mut outlook = self.model(&estimate.parameters).outlook();
        outlook.spacing =
            (outlook.spacing).map(|spacing| rounded(spacing * diameter / DIAMETER, DIGITS));
        // Under the most noise, with all adhesions at the lower or the upper end of their intervals.
        let is_spaced_at = |end: usize| {
            let mut corner = estimate.parameters.clone();
            corner.0[LOG_NOISE] = estimate.parameter(LOG_NOISE).interval()[1];
            for index in ADHESIONS..corner.0.len() {
                corner.0[index] = estimate.parameter(index).interval()[end].max(0.0);
            }
            self.model(&corner).outlook().kind == OutlookKind::Spaced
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
                "would be pulled apart by its noise, with no wall to hold it".into()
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
    fn inferred_scenario(&self, model: &Parameters) -> Scenario {
        let (picture, own) = (&self.pictures[0], self.diameter_in_unit(model));
        let diameter = if self.source.unit == "µm" {
            own
        } else {
            DIAMETER
        };
        let points = scaled(&picture.points, self.spacing * diameter / own);
        let points: Vec<_> = points.iter().map(|at| at.map(|x| rounded(x, 10))).collect();
        self.at_size(self.scenario(model, picture, &points), diameter)
    }
}

impl Inference {
    /// What the simulator should say of the scenario, if anything.
    #[cfg(target_arch = "wasm32")]
    pub fn note(&self) -> Option<String> {
        let (report, scenario) = (&self.report, self.scenario.as_ref()?);
        let notes = [
            (report.verdict == Verdict::DoesNotDescribe).then(|| report.headline.clone()),
            (report.frames.len() > 1)
                .then(|| format!("These are the cells of frame {}.", report.frames[0])),
            (report.unit != "µm").then(|| {
                format!(
                    "The positions are scaled to cells of {} µm.",
                    scenario.diameter
                )
            }),
            (report.view == View::Field)
                .then(|| "The edge of the field of view is a free rim here.".to_owned()),
        ];
        notes.into_iter().flatten().reduce(|a, b| a + " " + &b)
    }
}

impl Report {
    /// A file name without an extension that says which table and frames it is of.
    #[cfg(target_arch = "wasm32")]
    pub fn stem(&self) -> String {
        let table = self
            .table
            .rsplit_once('.')
            .map_or(&*self.table, |parts| parts.0);
        let frames = match &self.frames[..] {
            [] => String::new(),
            [frame] => format!("frame-{frame}"),
            frames => format!("{}-frames", frames.len()),
        };
        let words = |text: &str| -> String {
            let words = text.split(|c: char| !(c.is_alphanumeric() || c == '_'));
            let words: Vec<_> = words.filter(|word| !word.is_empty()).collect();
            words.join("-").chars().take(40).collect()
        };
        let parts = [words(table), words(&frames), "inference".to_owned()];
        (parts.into_iter().filter(|part| !part.is_empty()))
            .collect::<Vec<_>>()
            .join("-")
    }
}

//! Sums the answers up, as each condition's differences from the first.

use super::reach::Reach;
use super::replicate::Forces;
use super::report::{self, Change, Difference, Finding, PairDifference, Quantity, Report, Series};
use super::segregation::Segregation;
use super::statistics::{Gap, Measured, adjusted};
use super::{Answer, Condition, Experiment, InferError, Step, Study};
use crate::measure::statistics::{extent, mean};
use crate::scenario::RELEASE;
use crate::study::infer::contrasts::Z_95;
use crate::study::infer::model::{Model, square};
use crate::study::infer::network::Unknown;
use crate::study::infer::report::short;
use crate::study::infer::{self, Matrix};

/// The standard deviation of the logarithm of a true difference in strength over the estimated one.
const DOUBT_OF_SCALE: f64 = 0.15;

/// A condition with its answers.
pub(super) struct Side<'a> {
    pub condition: &'a Condition,
    pub report: infer::Report,
    pub shares_reach: bool,
    /// For each replicate.
    pub forces: Vec<&'a Result<Forces, Option<String>>>,
}

impl Side<'_> {
    /// Whether all its replicates lie in a plane, or all in space, as the first of the `other`'s does.
    pub fn is_shaped_like(&self, other: &Self) -> bool {
        let mut all = self
            .condition
            .replicates
            .iter()
            .chain(&other.condition.replicates);
        all.all(|own| own.problem.dimensions == other.condition.replicates[0].problem.dimensions)
    }

    pub fn measured(&self) -> Vec<&Forces> {
        self.forces.iter().copied().flatten().collect()
    }

    fn segregations(&self) -> Vec<Segregation> {
        self.condition
            .replicates
            .iter()
            .filter_map(|own| own.segregation)
            .collect()
    }

    /// That of each replicate, with the adhesion of a strength of 1. `place` is the quantity's among all.
    fn values(&self, place: usize, quantity: Quantity) -> Vec<Option<(Measured, f64)>> {
        let both = self.condition.replicates.iter().zip(&self.forces);
        Vec::from_iter(both.map(|(own, forces)| match (quantity, forces) {
            (Quantity::Segregation, _) => Some((own.segregation?.measured, 1.0)),
            (_, Ok(forces)) => Some((forces.measured[place]?, forces.model.unit_adhesion())),
            _ => None,
        }))
    }

    /// How far wrongly classified cells alone could set the `quantity` apart from that of the `other` condition. A
    /// share ε of them leaves (1 − 2ε)² of all that tells the types apart.
    fn confusion(&self, other: &Self, quantity: Quantity) -> f64 {
        let left = |side: &Self| (1.0 - 2.0 * side.condition.unsure).max(0.0).powi(2);
        let (clear, blurred) = match left(self) > left(other) {
            true => (self, other),
            false => (other, self),
        };
        let contrast = if quantity == Quantity::Segregation {
            mean(clear.segregations().iter().map(|own| own.measured.value)).abs()
        } else {
            let range = |own: &&Forces| extent(own.model.strengths.iter().copied());
            mean(
                clear
                    .measured()
                    .iter()
                    .map(range)
                    .map(|[low, high]| high - low),
            )
        };
        contrast * (1.0 - left(blurred) / left(clear).max(f64::MIN_POSITIVE))
    }

    /// From the `first` condition to this one.
    fn change(
        &self,
        first: &Self,
        place: usize,
        quantity: Quantity,
        reach: Option<Reach>,
    ) -> Option<Change> {
        let [a, b] = [first, self].map(|own| {
            Vec::from_iter(
                own.values(place, quantity)
                    .into_iter()
                    .flatten()
                    .map(|own| own.0),
            )
        });
        if !self.is_shaped_like(first) || a.is_empty() || b.is_empty() {
            return None;
        }
        let (allowance, unit, doubts) = if quantity == Quantity::Segregation {
            let allowance = Segregation::allowance([&first.segregations(), &self.segregations()]);
            (allowance, 1.0, [0.0; 2])
        } else {
            let model = &self.measured()[0].model;
            let unit = |reach| {
                Model {
                    reach,
                    ..model.clone()
                }
                .unit_adhesion()
            };
            let ends = reach?.interval().map_or([1.0; 2], |ends| ends.map(unit));
            let of_reach = libm::log(ends[0] / ends[1]) / (2.0 * Z_95);
            (
                Forces::allowance([&first.measured(), &self.measured()], [&a, &b]),
                model.unit_adhesion(),
                [DOUBT_OF_SCALE, libm::hypot(DOUBT_OF_SCALE, of_reach)],
            )
        };
        let gap = Gap::between([&a, &b], allowance + self.confusion(first, quantity))?;
        Some(Change {
            value: short(unit * gap.value),
            interval: gap.interval(doubts[1]).map(|end| short(unit * end)),
            strength: (short(gap.value), gap.interval(doubts[0]).map(short)),
            p: gap.p(),
            adjusted_p: 1.0,
        })
    }
}

impl Experiment {
    pub(super) fn finish(&self, answers: &[Answer]) -> Result<Report, InferError> {
        let apart = self.apart(answers)?;
        let (reach, mut rest) = (Reach::shared(&apart), answers[apart.len()..].iter());
        let mut sides = Vec::new();
        for ((condition, report), answer) in self.conditions.iter().zip(apart).zip(answers) {
            let shared = reach.and_then(|own| own.of(&report));
            let forces = rest
                .by_ref()
                .take(condition.replicates.len())
                .map(|own| match own {
                    Answer::Replicate(forces) => Ok(forces),
                    Answer::Condition(_) => Err(InferError::Answers),
                });
            sides.push(Side {
                condition,
                forces: forces.collect::<Result<_, _>>()?,
                shares_reach: shared.is_some(),
                report: match shared {
                    Some(reach) => condition.report_at(reach, answer.steps()?)?,
                    None => report,
                },
            });
        }
        let series = self.series(&sides, reach);
        let differences = (1..sides.len()).map(|own| self.difference(&sides, own, &series));
        Ok(Report {
            version: 1,
            release: RELEASE,
            table: self.source.table.clone(),
            by: self
                .source
                .reading
                .condition_column
                .clone()
                .unwrap_or_default(),
            headline: self.headline(&sides, &series),
            types: self.types.clone(),
            shared_reach: reach.map(|own| short(own.value())),
            shared_reach_interval: reach.and_then(Reach::interval).map(|ends| ends.map(short)),
            differences: differences.collect(),
            warnings: self.warnings(&sides, &series),
            conditions: sides.into_iter().map(|own| self.condition(own)).collect(),
            series,
        })
    }

    fn series(&self, sides: &[Side], reach: Option<Reach>) -> Vec<Series> {
        let series = |(place, quantity)| {
            let values = |side: &Side| {
                let all = side.values(place, quantity).into_iter();
                Vec::from_iter(all.map(|own| own.map(|(own, unit)| short(own.value * unit))))
            };
            let change = |side: &Side| side.change(&sides[0], place, quantity, reach);
            Series {
                quantity,
                values: sides.iter().map(values).collect(),
                changes: sides[1..].iter().map(change).collect(),
            }
        };
        let mut all = Vec::from_iter(Quantity::all(self.types.len()).enumerate().map(series));
        let changes = Vec::from_iter(all.iter_mut().flat_map(|own| &mut own.changes).flatten());
        let adjusted = adjusted(&Vec::from_iter(changes.iter().map(|own| own.p)));
        changes
            .into_iter()
            .zip(adjusted)
            .for_each(|(own, p)| own.adjusted_p = p);
        all
    }

    /// None if it has no entry.
    fn matrix<T>(&self, entry: impl Fn(Quantity) -> Option<T>) -> Option<Matrix<T>> {
        let matrix = square(self.types.len(), |p, q| {
            entry(Quantity::Adhesion([p.min(q), p.max(q)]))
        });
        let has_any = matrix.iter().flatten().any(Option::is_some);
        has_any.then_some(matrix)
    }

    fn difference(&self, sides: &[Side], side: usize, series: &[Series]) -> Difference {
        let of = |quantity| series.iter().find(|own| own.quantity == quantity)?.changes[side - 1];
        let names = |types: [usize; 2]| types.map(|kind| self.types[kind].clone());
        let pair = |own: &Series| {
            let (Quantity::Preference(types), change) = (own.quantity, of(own.quantity)) else {
                return None;
            };
            Some(PairDifference {
                types: names(types),
                preference: change.map(|own| own.value),
                preference_interval: change.map(|own| own.interval),
                preference_strength: change.map(|own| own.strength.0),
                preference_strength_interval: change.map(|own| own.strength.1),
            })
        };
        let finding = |own: &Series| {
            let change = of(own.quantity).filter(|own| own.is_told())?;
            Some(Finding {
                quantity: own.quantity.name(),
                types: own.quantity.types().map(names),
                is_higher: change.value > 0.0,
                p: short(change.adjusted_p),
            })
        };
        let adhesion = self.matrix(|own| Some(of(own)?.value));
        Difference {
            between: [0, side].map(|own| sides[own].condition.name.clone()),
            segregation: of(Quantity::Segregation).map(|own| own.value),
            segregation_interval: of(Quantity::Segregation).map(|own| own.interval),
            adhesion_interval: self.matrix(|own| Some(of(own)?.interval)),
            strength: self.matrix(|own| Some(of(own)?.strength.0)),
            strength_interval: self.matrix(|own| Some(of(own)?.strength.1)),
            pairs: series.iter().filter_map(pair).collect(),
            findings: series.iter().filter_map(finding).collect(),
            reason: adhesion
                .is_none()
                .then(|| sides[side].why_not_compared(&sides[0])),
            adhesion,
        }
    }

    fn condition(&self, side: Side) -> report::Condition {
        let replicate = |(own, forces): (&super::Replicate, &&Result<Forces, _>)| {
            let (forces, model) = (
                forces.as_ref().ok(),
                forces.iter().map(|own| &own.model).next(),
            );
            let matrix = |unit: fn(&Model) -> f64| {
                self.matrix(|quantity| {
                    let place = Quantity::all(self.types.len()).position(|own| own == quantity)?;
                    Some(short(forces?.measured[place]?.value * unit(model?)))
                })
            };
            report::Replicate {
                name: own.name.clone(),
                frames: own.frames.clone(),
                cells: own.problem.cell_count(),
                segregation: own.segregation.map(|own| short(own.measured.value)),
                adhesion: matrix(Model::unit_adhesion),
                strength: matrix(|_| 1.0),
                missed: model.map(|model| short(model.missed)),
                position_error: model
                    .map(|model| short(model.error * model.diameter * own.problem.pitch)),
            }
        };
        let replicates = side.condition.replicates.iter().zip(&side.forces);
        report::Condition {
            name: side.condition.name.clone(),
            replicates: replicates.map(replicate).collect(),
            report: with_types(side.report, &self.types),
        }
    }
}

impl Condition {
    /// Its report, with the estimates moved to this `reach`. The intervals keep their doubt about it.
    fn report_at(&self, reach: f64, steps: &[Step]) -> Result<infer::Report, InferError> {
        let mut steps = steps.to_vec();
        if let Some(Step::Estimate(estimate)) = steps.first_mut() {
            let shift = libm::log(reach / estimate.best().reach);
            estimate.posterior.shift(Unknown::LogReach, shift);
        }
        Ok(self.pooled.reduce(&steps)?.report)
    }
}

/// The same report, with a place for each of `all` types.
fn with_types(mut report: infer::Report, all: &[String]) -> infer::Report {
    fn spread<T: Copy>(matrix: &mut Option<Matrix<T>>, places: &[Option<usize>]) {
        if let Some(own) = matrix {
            *own = square(places.len(), |p, q| own[places[p]?][places[q]?]);
        }
    }
    let place = |name| report.types.iter().position(|own| own == name);
    let places = Vec::from_iter(all.iter().map(place));
    for matrix in [&mut report.adhesion, &mut report.strength] {
        spread(matrix, &places);
    }
    for matrix in [&mut report.adhesion_interval, &mut report.strength_interval] {
        spread(matrix, &places);
    }
    report.counts = Vec::from_iter(
        places
            .iter()
            .map(|own| own.map_or(0, |own| report.counts[own])),
    );
    report.types = all.to_vec();
    report
}

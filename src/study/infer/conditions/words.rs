//! The sentence that says what differs, and the warnings.

use super::Experiment;
use super::finish::Side;
use super::report::{Change, Quantity, Series};
use super::statistics::LEVEL;
use crate::study::Warning;
use crate::study::infer::Verdict;
use crate::study::infer::words::list;

/// The first few of a list, and the number of the rest.
fn some(mut items: Vec<String>, others: &str) -> String {
    const NAMED: usize = 5;
    if items.len() > NAMED {
        let more = items.split_off(NAMED - 1).len();
        items.push(format!("{more} {others}"));
    }
    list(&items)
}

fn names<'a>(sides: impl IntoIterator<Item = &'a Side<'a>>) -> String {
    some(sides.into_iter().map(Side::name).collect(), "others")
}

impl Quantity {
    /// Without an article, and with the names of its `types` in backticks.
    pub fn words(self, types: &[String]) -> String {
        match self {
            Self::Adhesion([p, q]) if p == q => format!("adhesion within `{}`", types[p]),
            Self::Adhesion([p, q]) => format!("adhesion between `{}` and `{}`", types[p], types[q]),
            Self::Preference(_) if types.len() == 2 => "preference for like cells".to_owned(),
            Self::Preference([p, q]) => format!("preference of `{}` and `{}`", types[p], types[q]),
            Self::Segregation => "segregation of the types".to_owned(),
        }
    }
}

impl Side<'_> {
    fn name(&self) -> String {
        format!("`{}`", self.condition.name)
    }

    fn is_single(&self) -> bool {
        self.condition.replicates.len() < 2
    }

    /// Why no force is compared with those of the `first` condition.
    pub(super) fn why_not_compared(&self, first: &Self) -> String {
        let find = |is_it: fn(&Self) -> bool| [first, self].into_iter().find(|own| is_it(own));
        let why = if let Some(own) = find(Self::is_single) {
            format!("{} has only one replicate", own.name())
        } else if !self.is_shaped_like(first) {
            "some of the tissues are flat, and others have depth".to_owned()
        } else if let Some(own) = find(|own| !own.report.is_described()) {
            let (name, reason) = (own.name(), &own.report.reason);
            let why = match own.report.verdict {
                Verdict::CannotTell => format!("those of {name} cannot be told"),
                _ => format!("the model does not describe {name}"),
            };
            return format!(
                "The forces of {} are not compared, because {why}. {reason}",
                self.name()
            );
        } else if find(|own| !own.shares_reach).is_some() {
            "the two clearly differ in their reach".to_owned()
        } else if let Some(own) = find(|own| own.measured().len() < 2) {
            format!(
                "under two replicates of {} give forces on their own",
                own.name()
            )
        } else {
            "the two have too few cells of any one type".to_owned()
        };
        format!(
            "The forces of {} are not compared, because {why}.",
            self.name()
        )
    }
}

/// What is compared for the condition at this place.
fn changes(series: &[Series], side: usize) -> impl Iterator<Item = (Quantity, Change)> {
    (series.iter()).filter_map(move |own| Some((own.quantity, own.changes[side - 1]?)))
}

fn has_forces(series: &[Series], side: usize) -> bool {
    changes(series, side).any(|own| own.0 != Quantity::Segregation)
}

impl Experiment {
    /// The changes of a condition that `count`, as "a lower adhesion within `A`"; none if there are none.
    fn listed(&self, series: &[Series], side: usize, count: fn(Change) -> bool) -> Option<String> {
        let words = |(quantity, change): (Quantity, Change)| {
            let way = if change.value > 0.0 {
                "higher"
            } else {
                "lower"
            };
            format!("a {way} {}", quantity.words(&self.types))
        };
        let all = Vec::from_iter(changes(series, side).filter(|own| count(own.1)).map(words));
        (!all.is_empty()).then(|| some(all, "other differences"))
    }

    pub(super) fn headline(&self, sides: &[Side], series: &[Series]) -> String {
        let (first, mut clauses) = (sides[0].name(), Vec::new());
        // Those with no finding, by whether anything is compared, and whether the forces are.
        let mut rest: [Vec<&Side>; 3] = Default::default();
        for (side, own) in sides.iter().enumerate().skip(1) {
            let has_any = changes(series, side).next().is_some();
            match self.listed(series, side, Change::is_told) {
                Some(found) => clauses.push(format!("{} has {found}", own.name())),
                None => {
                    rest[usize::from(has_any) + usize::from(has_forces(series, side))].push(own)
                }
            }
        }
        let [nothing, arrangement, all] = rest.map(|own| (!own.is_empty()).then(|| names(own)));
        if clauses.is_empty() && arrangement.is_none() {
            match (&all, &nothing) {
                (Some(all), None) => {
                    return format!("No difference from {first} can be told for {all}.");
                }
                (None, _) if sides[0].is_single() || sides[1..].iter().all(Side::is_single) => {
                    return "Nothing can be told of a difference, since that needs at least two replicates of each condition.".to_owned();
                }
                (None, _) => {
                    return "Nothing can be told of a difference between these conditions."
                        .to_owned();
                }
                _ => {}
            }
        }
        clauses.extend(all.map(|own| format!("no difference can be told for {own}")));
        clauses.extend(arrangement.map(|own| {
            format!(
                "no difference in arrangement can be told for {own}, whose forces are not compared"
            )
        }));
        clauses.extend(nothing.map(|own| format!("nothing can be compared for {own}")));
        format!("Compared with {first}, {}.", clauses.join("; "))
    }

    pub(super) fn warnings(&self, sides: &[Side], series: &[Series]) -> Vec<Warning> {
        let those = |is_it: &dyn Fn(&Side) -> bool| {
            Some(names(sides.iter().filter(|own| is_it(own)))).filter(|own| !own.is_empty())
        };
        let single = those(&|own| own.is_single()).map(|names| {
            let remark = self.remark.as_ref().map_or(String::new(), |own| format!(" {own}"));
            format!("There is only one replicate of {names}, and one cannot show how much replicates vary.{remark}")
        });
        let repeats = those(&|own| own.condition.has_repeats).map(|names| {
            format!("Some frames of {names} show the same cells, as those of a time lapse do, so they count as one replicate.")
        });
        let ignored = self.ignored.as_ref().map(|column| {
            format!("Frames that differ in {column} are taken together, although it seems to hold conditions too.")
        });
        let rough = those(&|own| own.report.verdict == Verdict::Roughly).map(|names| {
            format!(
                "The model describes {names} only roughly, so take the forces as effective values."
            )
        });
        let mut all = vec![
            ("one_replicate", single),
            ("same_cells", repeats),
            ("other_conditions", ignored),
        ];
        let compared = series.iter().flat_map(|own| &own.changes).flatten().count();
        for (side, own) in sides.iter().enumerate().skip(1) {
            let is_explained = has_forces(series, side) || own.is_single() || sides[0].is_single();
            all.push((
                "forces_not_compared",
                (!is_explained).then(|| own.why_not_compared(&sides[0])),
            ));
            let hints = self.listed(series, side, |own| own.p < LEVEL && !own.is_told());
            let hint = |found| {
                format!(
                    "{} may have {found}, but among {compared} comparisons that could be chance.",
                    own.name()
                )
            };
            all.push(("could_be_chance", hints.map(hint)));
        }
        for side in sides {
            let replicates = side.condition.replicates.iter().zip(&side.forces);
            let mut left_out = replicates.filter_map(|(own, forces)| {
                Some((format!("`{}`", own.name), forces.as_ref().err()?.as_ref()?))
            });
            let text = left_out.next().map(|(first, reason)| {
                let others = left_out.map(|own| own.0);
                let names = some(
                    [first.clone()].into_iter().chain(others).collect(),
                    "others",
                );
                format!(
                    "In {}, no forces come from replicate {names}. Of {first}: {reason}",
                    side.name()
                )
            });
            all.push(("replicates_left_out", text));
        }
        all.push(("poor_fit", rough));
        all.extend(
            self.source
                .notes
                .iter()
                .map(|own| ("types_joined", Some(own.clone()))),
        );
        Warning::list(all)
    }
}

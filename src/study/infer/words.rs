//! The verdict and the warnings, in plain words.

use super::Problem;
use super::estimate::{Estimate, MOST_SCORED, PRIOR_ADHESION};
use super::report::{Check, Report, Verdict, View, Warning};
use super::screen::{DOUBLE, FEWEST, Obstacle};
use crate::model::rounded;

/// To two decimals at most, with a proper minus sign.
pub(super) fn brief(value: f64) -> String {
    format!("{}", (100.0 * value).round() / 100.0 + 0.0).replace('-', "−")
}

/// Rounded down, so that it never claims more than is known.
pub(super) fn percent(confidence: f64) -> String {
    if confidence > 0.99 {
        "over 99%".to_owned()
    } else {
        format!("{}%", (100.0 * confidence).floor())
    }
}

fn list(items: &[String]) -> String {
    match items {
        [most @ .., last] if !most.is_empty() => format!("{} and {last}", most.join(", ")),
        _ => items.concat(),
    }
}

impl Verdict {
    pub(super) fn headline(self) -> &'static str {
        match self {
            Self::Describes => "The model describes these cells.",
            Self::Roughly => "The model describes these cells only roughly.",
            Self::DoesNotDescribe => "This model does not describe these cells.",
            Self::CannotTell => "Cannot tell from these cells.",
        }
    }
}

impl Obstacle {
    pub(super) fn verdict(self) -> Verdict {
        match self {
            Self::Random | Self::Layers | Self::NoSize => Verdict::DoesNotDescribe,
            _ => Verdict::CannotTell,
        }
    }

    pub(super) fn kind(self) -> &'static str {
        match self {
            Self::TooFew | Self::TooFewInside(_) => "too_few_cells",
            Self::Line => "on_a_line",
            Self::Random | Self::NoSize => "no_cell_size",
            Self::Layers => "layers",
            Self::Lattice | Self::AtRest => "no_noise",
            Self::HardDiscs => "no_overlap",
        }
    }

    pub(super) fn reason(self, problem: &Problem) -> String {
        const POOL: &str = "Give a larger picture, or pool several frames or fields.";
        match self {
            Self::TooFew => format!(
                "An estimate needs at least {FEWEST} cells at different places, with neighbours in their frame, and there are {} in all. {POOL}",
                problem.cell_count()
            ),
            Self::TooFewInside(cells) => format!(
                "This is taken for a field of view, and only {cells} cells lie far enough from its edge to have all their neighbours in it. An estimate needs {FEWEST}. {POOL} If it is a whole colony, say so."
            ),
            Self::Line => "The cells lie on one line. Check which columns are x and y.".to_owned(),
            Self::Random => "They keep no distance from each other: their nearest distances scatter as those of random points do, so they show no size and no forces. Cells in several layers, frames laid over each other and cells counted twice all look like this.".to_owned(),
            Self::Layers => "Cells keep their distance from their own type but not from the others, so the types seem to lie in different layers. The model has one layer. Give a table with one type at a time.".to_owned(),
            Self::Lattice => "The nearest distances are all the same, as on a lattice. The forces are read from how noise scatters those distances, and many different forces would hold this arrangement.".to_owned(),
            Self::AtRest => "The cells are in balance, with hardly any noise. The forces are read from how noise scatters the distances between cells. For a colony at rest, use the paper’s fit, with a known diameter.".to_owned(),
            Self::HardDiscs => "No two cells come closer than one sharp limit, as with hard discs. The forces are read from how far noise presses cells into each other. Check whether a step of your image analysis sets a least distance.".to_owned(),
            Self::NoSize => "Even the best model has cells that pass through each other or hardly meet, so the positions show no cell size. Check that they are of one layer of cells, and any diameter that you gave.".to_owned(),
        }
    }
}

impl Check {
    pub(super) fn reason(&self) -> String {
        let mut measures = vec![
            ("nearest distances", self.nearest_neighbour.verdict),
            ("radial distribution", self.radial_distribution.verdict),
        ];
        measures.extend(
            (self.unlike_contacts.iter()).map(|share| ("share of unlike contacts", share.verdict)),
        );
        let verdict = self.verdict();
        let worst = measures.iter().filter(|measure| measure.1 == verdict);
        let worst = list(
            &worst
                .map(|measure| measure.0.to_owned())
                .collect::<Vec<_>>(),
        );
        match verdict {
            Verdict::Describes => {
                format!("Runs of the inferred model have the same {worst} as the data, or nearly.")
            }
            Verdict::Roughly => format!(
                "Runs of the inferred model differ somewhat from the data in their {worst}. Take the estimates as effective values: the intervals do not allow for that difference."
            ),
            _ if worst.is_empty() => format!(
                "Even with the best forces, runs give other nearest distances than the data for {}. The types may differ in size, and all the model’s cells have one size.",
                list(
                    &self
                        .odd_types
                        .iter()
                        .map(|name| format!("`{name}`"))
                        .collect::<Vec<_>>()
                )
            ),
            _ => format!(
                "Even with the best forces, runs differ clearly from the data in their {worst}. So the estimates are not measurements of these cells, and have no intervals."
            ),
        }
    }
}

impl Problem {
    /// Why the picture says nothing of an entry of the matrix.
    pub(super) fn why_unknown(&self, [p, q]: [usize; 2]) -> String {
        let counts = self.counts();
        let rare = if counts[p] < counts[q] { p } else { q };
        let (first, second) = (&self.types[p], &self.types[q]);
        match counts[rare] {
            1 => format!("there is only one cell of `{}`", self.types[rare]),
            count @ ..20 => format!("there are only {count} cells of `{}`", self.types[rare]),
            _ if counts.len() == 1 => {
                "it shows at a free rim, and the picture has too little of one".to_owned()
            }
            _ if p != q => format!("`{first}` and `{second}` hardly ever meet"),
            _ => format!("too few cells of `{first}` meet each other at a rim or a border"),
        }
    }

    /// The warnings about an estimate, the gravest first.
    pub(super) fn estimate_warnings(&self, estimate: &Estimate, report: &Report) -> Vec<Warning> {
        /// An interval as wide as this spans most of the `spaced` models.
        const WIDE: f64 = 2.0;
        let entries =
            (0..self.types.len()).flat_map(|p| (p..self.types.len()).map(move |q| [p, q]));
        let mut reasons = Vec::new();
        for reason in entries
            .filter(|&[p, q]| !estimate.knows(p, q))
            .map(|gap| self.why_unknown(gap))
        {
            if !reasons.contains(&reason) {
                reasons.push(reason);
            }
        }
        let unknown = (!reasons.is_empty()).then(|| {
            format!(
                "{} adhesion cannot be told, because {}. The check and the simulator take {PRIOR_ADHESION} for it, a middling value.",
                if estimate.knows_any() { "Some" } else { "The" },
                list(&reasons)
            )
        });
        let limited = estimate.wanted_adhesion.map(|wanted| {
            let what = if self.types.len() == 1 {
                "it"
            } else {
                "the mean adhesion in the stickiest mix of the types"
            };
            format!(
                "The adhesion is held at a limit, beyond which a large tissue could collapse. Without that limit, {what} would be {}.",
                rounded(wanted, 3)
            )
        });
        let mut intervals = report
            .adhesion_interval
            .iter()
            .flatten()
            .flatten()
            .flatten();
        let wide = intervals.any(|[low, high]| high - low > WIDE).then(|| {
            "Some intervals are so wide that they say little. Adhesion shows at a free rim and at borders between types, so it takes more of those to narrow them.".to_owned()
        });
        let field = (report.view == View::Field).then(|| {
            format!(
                "This is taken for a field of view in a larger tissue. Cells within {} {} of a cut edge count only as neighbours.",
                rounded(self.margin() * self.spacing, 2),
                report.unit
            )
        });
        let sampled = (self.cell_count() > MOST_SCORED).then(|| {
            format!("The estimate scores a random sample of {} cells, among all their neighbours. The check uses every cell.", estimate.scored_cells)
        });
        let assumed = format!(
            "Errors in the positions count as noise. The estimates assume s = {} and a reach of {} diameters. A picture has no clock, so they hold for a repulsion of {} and a mass of {}: only their ratios are known.",
            report.s,
            rounded(self.reach, 3),
            report.repulsion,
            report.mass
        );
        Warning::list([
            ("unknown_adhesion", unknown),
            ("kept_spaced", limited),
            ("wide_interval", wide),
            ("field_of_view", field),
            ("sampled", sampled),
            ("assumptions", Some(assumed)),
        ])
    }

    /// The warnings about what was done to the table.
    pub(super) fn table_warnings(&self) -> Vec<Warning> {
        let doubles = (self.doubles > 0).then(|| {
            format!(
                "Cells that seem to be counted twice are left out: {}. They lie on another cell, or within {DOUBLE} of the usual nearest distance from it.",
                self.doubles
            )
        });
        let joined = self
            .source
            .notes
            .iter()
            .map(|note| ("types_joined", Some(note.clone())));
        let overlay = self.source.overlay.clone();
        let others = [("overlaid", overlay), ("repeated_positions", doubles)];
        Warning::list(others.into_iter().chain(joined))
    }
}

impl Warning {
    fn list(all: impl IntoIterator<Item = (&'static str, Option<String>)>) -> Vec<Self> {
        let given = |(kind, text): (_, Option<_>)| Some(Self { kind, text: text? });
        all.into_iter().filter_map(given).collect()
    }
}

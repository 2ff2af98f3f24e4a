//! The verdict and the warnings, in plain words.

use super::estimate::Estimate;
use super::model::upper_entries;
use super::report::{Check, Report, Verdict};
use super::screen::{DOUBLE, FEWEST, FEWEST_IN_FRAME, Obstacle};
use super::{Dimensions, MOST_IN_SPACE, Problem};
use crate::scenario::rounded;
use crate::study::{Warning, percent};

/// To two decimals at most, with a proper minus sign.
pub(super) fn brief(value: f64) -> String {
    format!("{}", (100.0 * value).round() / 100.0 + 0.0).replace('-', "−")
}

/// Rounded down, so that it never claims more than is known.
pub(super) fn confident(confidence: f64) -> String {
    if confidence > 0.99 {
        "over 99% confidence".to_owned()
    } else {
        format!("{}% confidence", (100.0 * confidence).floor())
    }
}

pub(super) fn list(items: &[String]) -> String {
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
            Self::CannotTell => "Cannot tell the forces from these cells.",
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
            Self::OtherDimensions | Self::Sheet(_) => "depth",
            Self::TooMany => "too_many_cells",
            Self::Stretched(_) => "scale_of_z",
            Self::Unlike => "unlike_the_others",
            Self::Damaged => "too_damaged",
            Self::Singular => "undetermined",
            Self::Line => "on_a_line",
            Self::Random | Self::NoSize => "no_cell_size",
            Self::Layers => "layers",
            Self::Lattice | Self::AtRest => "no_noise",
            Self::HardDiscs => "no_overlap",
        }
    }

    /// Why a frame is left out.
    fn clause(self) -> String {
        match self {
            Self::TooFew | Self::TooFewInside(_) => {
                return format!("there are under {FEWEST_IN_FRAME} cells");
            }
            Self::OtherDimensions => "flat tissues and those with depth cannot be pooled",
            Self::Sheet(_) => "the cells lie in a bent or tilted sheet",
            Self::TooMany => "there are too many cells",
            Self::Stretched(_) => "z is not to the scale of x and y",
            Self::Line => "the cells lie on one line",
            Self::Random | Self::NoSize => "the cells keep no distance from each other",
            Self::Damaged => "too many nuclei are missed or misplaced",
            Self::Singular => "the positions do not determine the forces",
            Self::Layers => "the types lie on one another",
            Self::Lattice | Self::AtRest => "the cells are as regular as a lattice",
            Self::HardDiscs => "no two cells come closer than one sharp limit",
            Self::Unlike => "the distances between the cells are not those of the other frames",
        }
        .to_owned()
    }

    pub(super) fn reason(self, problem: &Problem) -> String {
        const POOL: &str = "Give a larger picture, or pool several frames or fields.";
        match self {
            Self::TooFew => format!(
                "There are too few cells: {}. With under {FEWEST}, or under {FEWEST_IN_FRAME} in a frame, the check could not tell a tissue from anything else. {POOL}",
                problem.cell_count()
            ),
            Self::TooFewInside(cells) => format!(
                "Only {cells} cells have tissue all around them. With under {FEWEST}, the check could not tell a tissue from anything else. {POOL}"
            ),
            Self::Sheet(cells) => format!(
                "The cells lie neither in one flat layer nor in a solid tissue: only {cells} have tissue all around them in space. Give a flat part of a sheet, or a thicker stack."
            ),
            Self::TooMany => format!(
                "Forces in space are told for up to {MOST_IN_SPACE} cells, and there are {}. Crop the tissue, or pool fewer frames.",
                problem.cell_count()
            ),
            Self::Stretched(stretch) => format!(
                "Along z the cells are about {} times as far apart as across, so z does not seem to have the scale of x and y. Check its unit and the spacing of the slices.",
                rounded(stretch, 2)
            ),
            Self::Damaged => "Over 30% of the nuclei may be missed, or their positions are off by a fifth of a cell. Check how they were detected, and that every type of cell is in the table.".to_owned(),
            Self::Singular => "The positions do not determine the forces: the equations for them have no single solution. Give another picture, or fewer types.".to_owned(),
            Self::Unlike | Self::OtherDimensions => "The frames differ too much to share one model. Choose one of them.".to_owned(),
            Self::Line => "The cells lie on one line. Check which columns are x and y.".to_owned(),
            Self::Random => format!("They keep no distance from each other: their nearest distances scatter as those of random points do, so they show no size and no forces. Check for {}frames laid over each other and cells counted twice.", problem.dimensions.pick("cells in several layers, ", "")),
            Self::Layers if problem.dimensions == Dimensions::Space => "Cells keep their distance from their own type but not from the others, as when one nucleus is found in two channels. Give each nucleus one type, or give one type at a time.".to_owned(),
            Self::Layers => "Cells keep their distance from their own type but not from the others, so the types seem to lie in different layers. The inference is for one layer. Give a table with one type at a time.".to_owned(),
            Self::Lattice => "The nearest distances are all the same, as on a lattice. The forces are read from how noise scatters those distances, and many different forces would hold this arrangement. Give a picture of the cells after they have moved.".to_owned(),
            Self::AtRest => "The cells may be at rest: their spacing shows hardly any noise. The forces are read from how noise scatters the distances between cells. For a flat colony at rest, use the paper’s fit, with a known diameter.".to_owned(),
            Self::HardDiscs => "No two cells come closer than one sharp limit, as with hard discs. The forces are read from how far noise presses cells into each other. Check whether a step of your image analysis sets a least distance.".to_owned(),
            Self::NoSize => format!("Even the best model has cells that pass through each other or hardly meet, so the positions show no cell size. Check that they are of one {}, and any diameter that you gave.", problem.dimensions.pick("layer of cells", "tissue")),
        }
    }
}

impl Check {
    pub(super) fn reason(&self) -> String {
        let verdict = self.verdict();
        let worst = self.verdicts().filter(|measure| measure.1 == verdict);
        let worst = list(&Vec::from_iter(worst.map(|measure| measure.0.to_owned())));
        let odd = Vec::from_iter(self.odd_types.iter().map(|name| format!("`{name}`")));
        match verdict {
            Verdict::Describes => {
                format!("Runs of the inferred model have the same {worst} as the data, or nearly.")
            }
            Verdict::Roughly => format!(
                "Runs of the inferred model differ somewhat from the data in their {worst}. Take the estimates as effective values."
            ),
            _ if worst.is_empty() => format!(
                "No forces would give the nearest distances of {}. The types may differ in size by more than the 30% that is allowed for.",
                list(&odd)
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
        let counts = &self.counts;
        let rare = if counts[p] < counts[q] { p } else { q };
        let (first, second) = (&self.types[p], &self.types[q]);
        match counts[rare] {
            1 => format!("there is only one cell of `{}`", self.types[rare]),
            count @ ..20 => format!("there are only {count} cells of `{}`", self.types[rare]),
            _ if p != q => format!("`{first}` and `{second}` hardly ever meet"),
            _ => format!("too few cells of `{first}` meet each other"),
        }
    }

    fn sizes_differ(&self, estimate: &Estimate) -> Option<String> {
        let widths = estimate.best().widths;
        self.types_by_width(&widths).map(|common| {
            let (small, large) = (common[0], common[common.len() - 1]);
            format!(
                "Cells of `{}` are about {} wider than those of `{}`, which the estimates allow for. The diameter is the mean of all cells, and in the simulator each type has its own.",
                self.types[large],
                percent(widths[large] / widths[small] - 1.0),
                self.types[small]
            )
        })
    }

    /// The warnings about an estimate, the gravest first.
    pub(super) fn estimate_warnings(&self, estimate: &Estimate, report: &Report) -> Vec<Warning> {
        /// An interval of strength as wide as this spans most of the `spaced` models.
        const WIDE: f64 = 0.65;
        let gaps = upper_entries(self.types.len()).filter(|&[p, q]| !estimate.knows(p, q));
        let mut reasons = Vec::new();
        for reason in gaps.map(|gap| self.why_unknown(gap)) {
            if !reasons.contains(&reason) {
                reasons.push(reason);
            }
        }
        let unknown = (!reasons.is_empty()).then(|| {
            format!(
                "Some adhesion cannot be told, because {}. The check and the simulator take the tissue’s mean for it.",
                list(&reasons)
            )
        });
        let weakening = self.weakening(&estimate.best());
        let limited = (weakening < 0.995).then(|| {
            format!(
                "The adhesions are held at a limit, beyond which a large tissue could collapse. Without it they would be {} higher, which the intervals allow for.",
                percent(1.0 / weakening - 1.0)
            )
        });
        let rows = report.strength_interval.iter().flatten();
        let mut intervals = rows.flatten().flatten();
        let wide = (self.is_free() && intervals.any(|[low, high]| high - low > WIDE)).then(|| {
            "Some intervals are so wide that they say little. A larger picture, or several pooled, would narrow them.".to_owned()
        });
        let field = (!self.is_free()).then(|| {
            "The level of adhesion shows best at a free rim. The edge of these cells may be a wall, a mask or a crop, so it is not used.".to_owned()
        });
        let stretched = estimate.clear_stretch().map(|stretch| {
            format!(
                "Along z the cells are {} times as far apart as across, as when the spacing of the slices is off. The estimates allow for that, and the simulator gets round cells.",
                brief(stretch)
            )
        });
        let (repulsion, mass) = (report.repulsion, report.mass);
        let assumed = match report.mass_interval {
            Some(_) => format!(
                "Only the product of the mass and the forces shows. They are given for a repulsion of {repulsion}, and the mass and the noise are on the experiment’s clock."
            ),
            None if report.motion.is_some() => format!(
                "The pictures show only the ratios of the forces and any noise. They are given for a repulsion of {repulsion} and a mass of {mass}."
            ),
            None => format!(
                "A picture has no clock, so it shows only the ratios of the forces and the noise. They are given for a repulsion of {repulsion} and a mass of {mass}."
            ),
        };
        Warning::list([
            ("unknown_adhesion", unknown),
            ("kept_spaced", limited),
            ("sizes_differ", self.sizes_differ(estimate)),
            ("stretched", stretched),
            ("wide_interval", wide),
            ("field_of_view", field),
            ("assumptions", Some(assumed)),
        ])
    }

    /// One sentence for each reason, with the frames that it leaves out.
    fn left_out_frames(&self) -> Vec<String> {
        /// The report's `left_out` has the rest.
        const NAMED: usize = 12;
        let mut reasons: Vec<(String, Vec<String>)> = Vec::new();
        for (name, obstacle) in &self.left_out {
            let (clause, name) = (obstacle.clause(), format!("`{name}`"));
            match reasons.iter_mut().find(|reason| reason.0 == clause) {
                Some((_, names)) => names.push(name),
                None => reasons.push((clause, vec![name])),
            }
        }
        let sentence = |(clause, mut names): (String, Vec<String>)| {
            if names.len() > NAMED {
                let more = names.split_off(NAMED - 1).len();
                names.push(format!("{more} more"));
            }
            match &names[..] {
                [name] => format!("Frame {name} is left out, because {clause}."),
                _ => format!("Frames {} are left out, because {clause}.", list(&names)),
            }
        };
        reasons.into_iter().map(sentence).collect()
    }

    /// The warnings about what was done to the table.
    pub(super) fn table_warnings(&self) -> Vec<Warning> {
        let doubles = (self.doubles > 0).then(|| {
            format!(
                "Cells that seem to be counted twice are left out: {}. They lie on another cell, or within {DOUBLE} of the usual nearest distance from it.",
                self.doubles
            )
        });
        let joined = (self.source.notes.iter()).map(|note| ("types_joined", Some(note.clone())));
        let overlay = self.source.overlay.clone();
        let others = [("overlaid", overlay), ("repeated_positions", doubles)];
        let left_out =
            (self.left_out_frames().into_iter()).map(|text| ("frames_left_out", Some(text)));
        Warning::list(left_out.chain(others).chain(joined))
    }
}

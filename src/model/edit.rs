//! The page's changes to a scenario's cells and start, after which its run begins again.

use serde::Deserialize;

use super::{CellType, Change, Error, Scenario, Start, json::Whole, layout::rearranged, limits};

/// A new type is named after its colour.
const NEW_NAMES: [&str; limits::TYPES] = ["light", "dark", "orange", "mint", "purple", "olive"];

#[derive(Clone, Debug, Deserialize)]
#[serde(rename_all = "snake_case")]
pub(crate) enum Edit {
    /// This many cells in all, shared among the types as before.
    Total(u64),
    /// The same, with the types and the start of an earlier scenario to go by. A small total then rounds
    /// no type away for good.
    TotalOf(Box<Scenario>, u64),
    /// A type, and how many cells it is to have.
    Count(usize, u64),
    /// One more type, of average number, whose every adhesion is the average one.
    AddType,
    RemoveType(usize),
    Seed(#[serde(deserialize_with = "Whole::read")] u64),
    /// A start of another shape, with sizes that suit the cells.
    Shape(Shape),
    /// One number of the start, by the name of its field.
    StartField(String, f64),
    /// The type in the middle of a shell.
    Core(u8),
}

#[derive(Clone, Copy, Debug, Deserialize)]
#[serde(rename_all = "snake_case")]
pub(crate) enum Shape {
    Disc,
    Lattice,
    Aggregates,
    Shell,
}

impl Edit {
    /// Whether it deals with the cells that stand at the start, however they came there.
    pub fn counts_cells(&self) -> bool {
        !matches!(
            self,
            Self::Seed(_) | Self::Shape(_) | Self::StartField(..) | Self::Core(_)
        )
    }
}

impl Scenario {
    /// Edits a valid scenario. With other counts, a disc keeps its density and any other start its
    /// arrangement. Every type keeps its colour, and the events follow.
    pub(crate) fn edited(mut self, edit: Edit) -> Result<Self, Error> {
        let (before, cells) = (self.counts(), self.cell_count());
        let whole = |count: u64| usize::try_from(count).unwrap_or(usize::MAX);
        match edit {
            Edit::Total(total) => self.share_out(whole(total)),
            Edit::TotalOf(earlier, total) => {
                (self.types.iter_mut().zip(earlier.counts())).for_each(|(kind, n)| kind.count = n);
                self.start = earlier.start;
                self.drop_moves();
                self.validate()?;
                return self.edited(Edit::Total(total));
            }
            Edit::Count(p, count) => self.type_at(p)?.count = whole(count),
            Edit::AddType => self.add_type(),
            Edit::RemoveType(p) => {
                self.type_at(p)?;
                self.remove_type(p);
            }
            Edit::Seed(seed) => self.seed = seed,
            Edit::Shape(shape) => self.reshape(shape),
            Edit::StartField(name, value) => *self.start_field(&name)? = value,
            Edit::Core(kind) => {
                if let Start::Shell { core, .. } = &mut self.start {
                    *core = kind;
                }
            }
        }
        if self.counts() != before {
            self.validate_counts()?;
            self.drop_moves();
            self.refit_start(cells);
        }
        self.validate()?;
        Ok(self.with_least_version())
    }

    pub(super) fn type_at(&mut self, p: usize) -> Result<&mut CellType, Error> {
        (self.types.get_mut(p)).ok_or_else(|| Error::field("types", format!("has no type {p}")))
    }

    fn start_field(&mut self, name: &str) -> Result<&mut f64, Error> {
        match (&mut self.start, name) {
            (Start::Disc { radius, .. }, "radius") => Ok(radius),
            (Start::Disc { min_gap, .. }, "min_gap") => Ok(min_gap),
            (Start::Aggregates { gap, .. }, "gap") => Ok(gap),
            (
                Start::Lattice { spacing }
                | Start::Aggregates { spacing, .. }
                | Start::Shell { spacing, .. },
                "spacing",
            ) => Ok(spacing),
            _ => Err(Error::field("start", format!("this shape has no `{name}`"))),
        }
    }

    /// With other counts, the ids are those of other cells.
    fn drop_moves(&mut self) {
        (self.events).retain(|event| !matches!(event.change, Change::Move(_)));
    }

    /// What was painted on the old start goes with it.
    fn reshape(&mut self, shape: Shape) {
        if self.cell_count() == 0 {
            self.share_out(Self::default().cell_count());
        }
        let spacing = self.packed_spacing();
        self.start = match shape {
            Shape::Disc => Start::Disc {
                radius: (0.75 * self.diameter * (self.cell_count() as f64).sqrt()).ceil(),
                min_gap: self.diameter,
            },
            Shape::Lattice => Start::Lattice { spacing },
            Shape::Aggregates => Start::Aggregates { spacing, gap: 0.0 },
            Shape::Shell => Start::Shell { spacing, core: 0 },
        };
        (self.events).retain(|event| event.at > 0.0 || !event.change.alters_counts());
        self.drop_stray_moves();
    }

    /// Fits a start that was made for so many `cells` to the present counts.
    fn refit_start(&mut self, cells: usize) {
        let (counts, spacing) = (self.counts(), self.packed_spacing());
        let growth = (self.cell_count() as f64 / cells as f64).sqrt();
        match &mut self.start {
            Start::Disc { radius, .. } => *radius = (*radius * growth).ceil(),
            Start::Cells { x, .. } if x.is_empty() => self.start = Start::Lattice { spacing },
            Start::Cells { kinds, .. } | Start::Snapshot { kinds, .. } => {
                let listed =
                    |p: usize| kinds.iter().filter(|&&kind| usize::from(kind) == p).count();
                if !(0..counts.len()).map(listed).eq(counts.iter().copied()) {
                    let (positions, kinds) = self.start.given_cells();
                    self.start = rearranged(&positions, kinds, &counts, spacing);
                }
            }
            Start::Lattice { .. }
            | Start::Aggregates { .. }
            | Start::Shell { .. }
            | Start::Dish => {}
        }
    }

    fn share_out(&mut self, total: usize) {
        if self.cell_count() == 0 {
            self.types.iter_mut().for_each(|kind| kind.count = 1);
        }
        let scale = total as f64 / self.cell_count() as f64;
        let (mut sum, mut given) = (0, 0);
        for kind in &mut self.types {
            sum += kind.count;
            kind.count = (sum as f64 * scale).round() as usize - given;
            given += kind.count;
        }
    }

    /// The scenario's own matrix, and those of its events.
    fn matrices(&mut self) -> impl Iterator<Item = &mut Vec<Vec<f64>>> {
        let later = self
            .events
            .iter_mut()
            .filter_map(|event| match &mut event.change {
                Change::Set(settings) => settings.adhesion.as_mut(),
                _ => None,
            });
        [&mut self.adhesion].into_iter().chain(later)
    }

    fn add_type(&mut self) {
        let (types, mut colours) = (self.types.len(), self.colours());
        let colour = (0..limits::TYPES).find(|colour| !colours.contains(colour));
        let names = (colour.iter().map(|&colour| &NEW_NAMES[colour])).chain(&NEW_NAMES);
        let name = { names }.find(|name| self.types.iter().all(|kind| kind.name != **name));
        let count = self.cell_count().div_ceil(types).max(1);
        self.types.push(CellType::new(*name.unwrap_or(&""), count));
        colours.extend(colour);
        self.set_colours(&colours);

        let sum: f64 = self.adhesion.iter().flatten().sum();
        let mean = rounded(sum / (types * types) as f64, 2);
        for matrix in self.matrices() {
            matrix.push(vec![mean; types]);
            matrix.iter_mut().for_each(|row| row.push(mean));
        }
    }

    fn remove_type(&mut self, p: usize) {
        let mut colours = self.colours();
        colours.remove(p);
        self.types.remove(p);
        self.set_colours(&colours);
        for matrix in self.matrices() {
            matrix.remove(p);
            for row in matrix {
                row.remove(p);
            }
        }
        // Says whether a type stays, and gives it its new index.
        let renumber = |kind: &mut u8| {
            let old = usize::from(*kind);
            *kind -= u8::from(old > p);
            old != p
        };
        self.events.retain_mut(|event| match &mut event.change {
            Change::Add(addition) => renumber(&mut addition.kind),
            _ => true,
        });
        if let Start::Shell { core, .. } = &mut self.start
            && !renumber(core)
        {
            *core = 0;
        } else if self.start.lists_cells() {
            let (positions, kinds) = self.start.given_cells();
            let cells = positions.into_iter().zip(kinds.iter().copied());
            let (positions, kinds): (Vec<_>, Vec<_>) = cells
                .filter_map(|(at, mut kind)| renumber(&mut kind).then_some((at, kind)))
                .unzip();
            self.start = Start::cells(&positions, &kinds);
        }
    }
}

/// Rounded to so many significant digits.
pub(crate) fn rounded(value: f64, digits: usize) -> f64 {
    format!("{value:.*e}", digits - 1).parse().unwrap_or(value)
}

#[cfg(test)]
mod tests {
    use super::*;

    fn after(edits: &[Edit]) -> Result<Scenario, Error> {
        (edits.iter()).try_fold(Scenario::default(), |scenario, edit| {
            scenario.edited(edit.clone())
        })
    }

    #[test]
    fn a_type_keeps_its_colour_through_any_removal_and_a_file() {
        let six = after(&vec![Edit::AddType; 4]).unwrap();
        assert_eq!(six.colours(), [0, 1, 2, 3, 4, 5]);
        assert!(six.to_json().starts_with(r#"{"version":1,"#));
        for (first, second) in (0..6).flat_map(|p| (0..5).map(move |q| (p, q))) {
            let edits = [Edit::RemoveType(first), Edit::RemoveType(second)];
            let four = edits.into_iter().try_fold(six.clone(), Scenario::edited);
            let five = four.unwrap().edited(Edit::AddType).unwrap();
            let read = Scenario::from_json(&five.to_json()).unwrap();
            let names: Vec<_> = read.types.iter().map(|kind| &kind.name).collect();
            let by_colour: Vec<_> = read.colours().iter().map(|&at| NEW_NAMES[at]).collect();
            assert_eq!(names, by_colour);
            assert_eq!(read.version == 1, read.colours() == [0, 1, 2, 3, 4]);
        }
    }

    #[test]
    fn a_total_is_met_exactly_and_a_disc_keeps_its_density() {
        for total in [1, 2, 7, 200, 1001] {
            let scenario = after(&[Edit::AddType, Edit::Total(total)]).unwrap();
            assert_eq!(scenario.cell_count() as u64, total);
        }
        let start = Start::Disc {
            radius: 210.0,
            min_gap: 20.0,
        };
        assert_eq!(after(&[Edit::Total(200)]).unwrap().start, start);
    }

    #[test]
    fn impossible_edits_are_refused() {
        for edits in [
            &[Edit::Total(0)][..],
            &[Edit::Total(u64::MAX)],
            &[Edit::Count(0, u64::MAX)],
            &[Edit::Count(2, 1)],
            &[Edit::RemoveType(2)],
            &vec![Edit::RemoveType(0); 2],
            &vec![Edit::AddType; 5],
        ] {
            let message = after(edits).unwrap_err().to_string();
            assert!(message.starts_with("`types`"), "{message}");
        }
    }
}

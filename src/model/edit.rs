//! The page's changes to a scenario that touch several fields at once.

use serde::Deserialize;

use super::{CellType, Error, Scenario, Start, limits};

/// A new type is named after its colour.
const NEW_NAMES: [&str; limits::TYPES] = ["light", "dark", "orange", "mint", "purple", "olive"];

#[derive(Clone, Copy, Debug, Deserialize)]
#[serde(rename_all = "snake_case")]
pub(crate) enum Edit {
    /// This many cells in all, shared among the types as before.
    Total(u64),
    /// A type, and how many cells it is to have.
    Count(usize, u64),
    /// One more type, of average number, whose every adhesion is the average one.
    AddType,
    RemoveType(usize),
    /// A start in a loose disc.
    Disc,
    /// A start on a packed lattice.
    Lattice,
}

impl Scenario {
    /// Edits a valid scenario. With other counts, a disc keeps its density, and listed cells give
    /// way to a lattice. Every type keeps its colour.
    pub(crate) fn edited(mut self, edit: Edit) -> Result<Self, Error> {
        let (before, cells) = (self.counts(), self.cell_count());
        let whole = |count: u64| usize::try_from(count).unwrap_or(usize::MAX);
        match edit {
            Edit::Total(total) => self.share_out(whole(total)),
            Edit::Count(p, count) => self.type_at(p)?.count = whole(count),
            Edit::AddType => self.add_type(),
            Edit::RemoveType(p) => {
                self.type_at(p)?;
                self.remove_type(p);
            }
            Edit::Disc => {
                self.start = Start::Disc {
                    radius: (0.75 * self.diameter * (cells as f64).sqrt()).ceil(),
                    min_gap: self.diameter,
                };
            }
            Edit::Lattice => self.pack(),
        }
        if self.counts() != before {
            let growth = (self.cell_count() as f64 / cells as f64).sqrt();
            match &mut self.start {
                Start::Disc { radius, .. } => *radius = (*radius * growth).ceil(),
                Start::Cells { .. } => self.pack(),
                Start::Lattice { .. } => {}
            }
        }
        self.validate()?;
        Ok(self)
    }

    fn counts(&self) -> Vec<usize> {
        self.types.iter().map(|kind| kind.count).collect()
    }

    fn type_at(&mut self, p: usize) -> Result<&mut CellType, Error> {
        (self.types.get_mut(p)).ok_or_else(|| Error::field("types", format!("has no type {p}")))
    }

    fn pack(&mut self) {
        self.start = Start::Lattice {
            spacing: rounded(1.05 * self.diameter, 3),
        };
    }

    fn share_out(&mut self, total: usize) {
        let scale = total as f64 / self.cell_count() as f64;
        let (mut sum, mut given) = (0, 0);
        for kind in &mut self.types {
            sum += kind.count;
            kind.count = (sum as f64 * scale).round() as usize - given;
            given += kind.count;
        }
    }

    fn add_type(&mut self) {
        let (types, mut colours) = (self.types.len(), self.colours());
        let colour = (0..limits::TYPES).find(|colour| !colours.contains(colour));
        let names = (colour.iter().map(|&colour| &NEW_NAMES[colour])).chain(&NEW_NAMES);
        let name = { names }.find(|name| self.types.iter().all(|kind| kind.name != **name));
        let count = self.cell_count().div_ceil(types);
        self.types.push(CellType::new(*name.unwrap_or(&""), count));
        colours.extend(colour);
        self.set_colours(&colours);

        let sum: f64 = self.adhesion.iter().flatten().sum();
        let mean = rounded(sum / (types * types) as f64, 2);
        self.adhesion.push(vec![mean; types]);
        self.adhesion.iter_mut().for_each(|row| row.push(mean));
    }

    fn remove_type(&mut self, p: usize) {
        let mut colours = self.colours();
        colours.remove(p);
        self.types.remove(p);
        self.set_colours(&colours);
        self.adhesion.remove(p);
        for row in &mut self.adhesion {
            row.remove(p);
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
        (edits.iter()).try_fold(Scenario::default(), |scenario, &edit| scenario.edited(edit))
    }

    #[test]
    fn a_type_keeps_its_colour_through_any_removal_and_a_file() {
        let six = after(&[Edit::AddType; 4]).unwrap();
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
            &[Edit::RemoveType(0); 2],
            &[Edit::AddType; 5],
        ] {
            let message = after(edits).unwrap_err().to_string();
            assert!(message.starts_with("`types`"), "{message}");
        }
    }
}

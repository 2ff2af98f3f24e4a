//! Gives the types of a table their rows of a scenario's adhesion matrix.

use std::cmp::Reverse;

use super::error::excerpt;
use super::labels::{Labels, folded, is_missing};
use crate::scenario::{CellType, Change, Error, Scenario, limits};

/// The types of one frame's cells.
pub(crate) struct Kinds {
    /// The names are those of the whole table, so that a type keeps its row in a frame that lacks another.
    pub labels: Labels,
    /// Whether the tool numbers its types from 0, as PhysiCell does.
    pub counts_from_zero: bool,
}

/// The types of a scenario that is made from a table.
#[derive(Default)]
pub(crate) struct Types {
    pub types: Vec<CellType>,
    /// The index of each cell's type.
    pub kinds: Vec<u8>,
    /// For each type, its row of the base scenario's matrix, if it has one.
    pub rows: Vec<Option<usize>>,
}

impl Types {
    /// For a table without types.
    pub fn one(cells: usize, base: &Scenario) -> Self {
        let mut types = Self::default();
        types.kinds.resize(cells, 0);
        types.push("cell".to_owned(), Some(0), base);
        types
    }

    /// The types that have cells, in the order of their rows in `base`.
    pub fn new(kinds: &Kinds, base: &Scenario, notes: &mut Vec<String>) -> Self {
        let (labels, rows) = (&kinds.labels, kinds.rows(base));
        let counts = labels.counts();
        let mut own: Vec<usize> = (0..counts.len())
            .filter(|&label| counts[label] > 0)
            .collect();
        let has_other = own.len() > limits::TYPES;
        if has_other {
            notes.push(format!(
                "A simulation has at most {} types, so the {} rarest are joined into one.",
                limits::TYPES,
                own.len() + 1 - limits::TYPES
            ));
            own.sort_by_key(|&label| (rows[label].is_none(), Reverse(counts[label])));
            own.truncate(limits::TYPES - 1);
        }
        own.sort_by_key(|&label| rows[label].unwrap_or(limits::TYPES));

        let mut types = Self::default();
        for &label in &labels.of_row {
            let place = own.iter().position(|&kept| kept == label as usize);
            types.kinds.push(place.unwrap_or(own.len()) as u8);
        }
        for label in own {
            types.push(excerpt(&labels.names[label]), rows[label], base);
        }
        if has_other {
            types.push("other".to_owned(), None, base);
        }
        types
    }

    /// Adds the next type, with the behaviours of its `row` in `base`, and under a name that no other has.
    fn push(&mut self, mut name: String, row: Option<usize>, base: &Scenario) {
        while name.trim().is_empty() || self.types.iter().any(|kind| kind.name == name) {
            name.push('′');
        }
        let is_own = |kind: &&u8| usize::from(**kind) == self.types.len();
        let count = self.kinds.iter().filter(is_own).count();
        let mut kind = row.map_or(CellType::new("", 0), |row| base.types[row].clone());
        (kind.name, kind.count, kind.colour) = (name, count, None);
        self.types.push(kind);
        self.rows.push(row);
    }

    /// The first type that took this row.
    pub fn with_row(&self, row: usize) -> Option<usize> {
        self.rows.iter().position(|&own| own == Some(row))
    }

    /// Takes on, without cells, the types that the events of `base` add and the table lacks.
    pub fn include_added(&mut self, base: &Scenario) -> Result<(), Error> {
        for event in &base.events {
            let Change::Add(addition) = &event.change else {
                continue;
            };
            let row = usize::from(addition.kind);
            if self.with_row(row).is_some() {
                continue;
            }
            let model = &base.types[row];
            if self.types.len() == limits::TYPES {
                let problem = format!(
                    "they add cells of the type `{}`, but the table has {} other types, which is the limit; remove those events, or join two types",
                    model.name,
                    limits::TYPES
                );
                return Err(Error::field("events", problem));
            }
            self.push(model.name.clone(), Some(row), base);
        }
        Ok(())
    }

    /// A type without a row sticks to itself as the first type of `base` does, and to any other as the
    /// first does to the second.
    pub fn adhesion(&self, base: &Scenario) -> Vec<Vec<f64>> {
        let entry = |p: usize, q: usize| match (self.rows[p], self.rows[q]) {
            (Some(p), Some(q)) => base.adhesion[p][q],
            _ => spare_adhesions(base)[usize::from(p != q)],
        };
        let all = 0..self.rows.len();
        all.clone()
            .map(|p| all.clone().map(|q| entry(p, q)).collect())
            .collect()
    }

    /// Which type took which row, as sentences.
    pub fn description(&self, base: &Scenario) -> String {
        let [own, other] = spare_adhesions(base);
        let sentence = |(kind, row): (&CellType, &Option<usize>)| {
            let name = &kind.name;
            let Some(row) = *row else {
                return format!(
                    "`{name}` has no row, and takes {own} to itself and {other} to the rest."
                );
            };
            let (model, number) = (&base.types[row].name, row + 1);
            let also = if kind.has_behaviour() {
                " and behaviours"
            } else {
                ""
            };
            format!("`{name}` takes the adhesions{also} of `{model}` (row {number}).")
        };
        Vec::from_iter(self.types.iter().zip(&self.rows).map(sentence)).join(" ")
    }
}

fn spare_adhesions(base: &Scenario) -> [f64; 2] {
    [0, 1].map(|q| base.adhesion[0][q.min(base.types.len() - 1)])
}

/// Whether a name has the words of `key` among its own, as `Dark cells` has `dark` and `non-dark` has not.
fn has_words(name: &str, key: &str) -> bool {
    let spaced = |text: &str| format!(" {} ", text.replace(|c: char| !c.is_alphanumeric(), " "));
    let name = spaced(&folded(name));
    name.contains(&spaced(key))
        && ![" non ", " not ", " no "]
            .iter()
            .any(|word| name.contains(word))
}

impl Kinds {
    /// The row of each name: that of the same name or of one that it alone contains, or else that of its number, or else the next that is
    /// free. If too few are free, none of the rest gets one.
    fn rows(&self, base: &Scenario) -> Vec<Option<usize>> {
        let names = &self.labels.names;
        let keys: Vec<String> = base.types.iter().map(|kind| folded(&kind.name)).collect();
        let by_name = |name: &String| {
            let key = folded(name);
            let exact = base
                .types
                .iter()
                .position(|kind| [name, &excerpt(name)].contains(&&kind.name));
            exact.or_else(|| keys.iter().position(|own| *own == key))
        };
        let mut rows: Vec<Option<usize>> = names.iter().map(by_name).collect();
        for (row, key) in keys.iter().enumerate() {
            let mut holders = (0..names.len())
                .filter(|&label| rows[label].is_none() && has_words(&names[label], key));
            if let (Some(label), None, false) =
                (holders.next(), holders.next(), rows.contains(&Some(row)))
            {
                rows[label] = Some(row);
            }
        }
        let free: Vec<usize> = (0..keys.len())
            .filter(|&row| !rows.contains(&Some(row)))
            .collect();
        let is_left = |&label: &usize| rows[label].is_none() && !is_missing(&names[label]);
        let left: Vec<usize> = (0..names.len()).filter(is_left).collect();

        let number = |&label: &usize| names[label].parse().ok();
        let numbers: Option<Vec<usize>> = left.iter().map(number).collect();
        let by_number = numbers.map(|numbers| {
            let first = usize::from(!self.counts_from_zero && !numbers.contains(&0));
            Vec::from_iter(numbers.iter().map(|number| number - first))
        });
        let given = by_number
            .filter(|rows| rows.iter().all(|row| free.contains(row)))
            .unwrap_or(free);
        if left.len() <= given.len() {
            left.into_iter()
                .zip(given)
                .for_each(|(label, row)| rows[label] = Some(row));
        }
        rows
    }
}

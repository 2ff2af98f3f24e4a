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
        Self {
            types: vec![behaving(CellType::new("cell", cells), &base.types[0])],
            kinds: vec![0; cells],
            rows: vec![Some(0)],
        }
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

        let place = |&label: &u32| {
            own.iter()
                .position(|&kept| kept == label as usize)
                .unwrap_or(own.len()) as u8
        };
        let kinds: Vec<u8> = labels.of_row.iter().map(place).collect();
        let names = own.iter().map(|&label| excerpt(&labels.names[label]));
        let mut types: Vec<CellType> = Vec::new();
        for name in names.chain(has_other.then(|| "other".to_owned())) {
            types.push(CellType::new(unique(name, &types), 0));
        }
        kinds
            .iter()
            .for_each(|&kind| types[usize::from(kind)].count += 1);
        let rows: Vec<_> = own
            .iter()
            .map(|&label| rows[label])
            .chain(has_other.then_some(None))
            .collect();
        for (kind, row) in types.iter_mut().zip(&rows) {
            if let Some(row) = *row {
                *kind = behaving(kind.clone(), &base.types[row]);
            }
        }
        Self { types, kinds, rows }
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
            let name = unique(model.name.clone(), &self.types);
            self.types.push(behaving(CellType::new(name, 0), model));
            self.rows.push(Some(row));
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
        let sentence = |(kind, row): (&CellType, &Option<usize>)| match *row {
            Some(row) => format!(
                "`{}` takes the adhesions{} of `{}` (row {}).",
                kind.name,
                if kind.has_behaviour() {
                    " and behaviours"
                } else {
                    ""
                },
                base.types[row].name,
                row + 1
            ),
            None => format!(
                "`{}` has no row, and takes {own} to itself and {other} to the rest.",
                kind.name
            ),
        };
        self.types
            .iter()
            .zip(&self.rows)
            .map(sentence)
            .collect::<Vec<_>>()
            .join(" ")
    }
}

/// A name that none of the `types` has.
fn unique(mut name: String, types: &[CellType]) -> String {
    while name.trim().is_empty() || types.iter().any(|kind| kind.name == name) {
        name.push('′');
    }
    name
}

/// A type of the table, with the behaviours of its `model` in the base scenario.
fn behaving(kind: CellType, model: &CellType) -> CellType {
    CellType {
        name: kind.name,
        count: kind.count,
        colour: None,
        ..model.clone()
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

        let numbers: Option<Vec<usize>> = left
            .iter()
            .map(|&label| names[label].parse().ok())
            .collect();
        let by_number = numbers.map(|numbers| {
            let first = usize::from(!self.counts_from_zero && !numbers.contains(&0));
            numbers
                .iter()
                .map(|number| number - first)
                .collect::<Vec<_>>()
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

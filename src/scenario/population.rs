//! The cells of a run, as columns. Birth, removal, saved states and checkpoints all go through this one owner.
//!
//! A new column is a field of [`Population`]. The compiler then asks for it wherever the columns are listed.

use bytemuck::Pod;

use super::{Error, within};

/// The parent of a cell that was placed or added, and not born.
pub(crate) const NO_PARENT: i64 = -1;

/// Each column has an entry for every cell, in one order. All but the first two may instead be empty.
#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct Population {
    pub positions: Vec<[f64; 2]>,
    pub kinds: Vec<u8>,
    /// In radians from the x axis.
    pub headings: Vec<f64>,
    /// The share of its cycle that a cell has behind it. It is due at 1, so a new mean cycle changes no age.
    pub ages: Vec<f64>,
    /// Its own cycle over the mean of its type.
    pub cycles: Vec<f64>,
    /// The lifetimes that it has lived through since it last faced death, on a tick.
    pub hazards: Vec<f64>,
    /// In rising order. A cell keeps its id for life, and no id is given twice.
    pub ids: Vec<u32>,
    /// The id of the cell that it was born of.
    pub parents: Vec<i64>,
}

/// What is done to every column alike.
trait Column {
    fn entries(&self) -> usize;
    fn remove(&mut self, gone: &[bool]);
    fn bytes(&self) -> &[u8];
    fn read(&mut self, bytes: &[u8]);
}

impl<T: Pod> Column for Vec<T> {
    fn entries(&self) -> usize {
        self.len()
    }

    fn remove(&mut self, gone: &[bool]) {
        let mut gone = gone.iter();
        self.retain(|_| gone.next() != Some(&true));
    }

    fn bytes(&self) -> &[u8] {
        bytemuck::cast_slice(self)
    }

    fn read(&mut self, bytes: &[u8]) {
        let entries = bytes.chunks_exact(size_of::<T>());
        *self = entries.map(bytemuck::pod_read_unaligned::<T>).collect();
    }
}

/// Every column of a borrowed population, with its name in a scenario.
macro_rules! columns {
    ($population:expr, $column:ty) => {{
        let Population {
            positions,
            kinds,
            headings,
            ages,
            cycles,
            hazards,
            ids,
            parents,
        } = $population;
        [
            ("x", positions as $column),
            ("type", kinds),
            ("heading", headings),
            ("age", ages),
            ("cycle", cycles),
            ("hazard", hazards),
            ("id", ids),
            ("parent", parents),
        ]
    }};
}

impl Population {
    /// Cells of which nothing else is known.
    pub fn new(positions: Vec<[f64; 2]>, kinds: Vec<u8>) -> Self {
        Self {
            positions,
            kinds,
            ..Self::default()
        }
    }

    pub fn count(&self) -> usize {
        self.kinds.len()
    }

    /// The names of the columns that have entries, besides the positions and the types.
    pub fn further_columns(&self) -> impl Iterator<Item = &'static str> {
        let further = columns!(self, &dyn Column).into_iter().skip(2);
        further.filter_map(|(name, column)| (column.entries() > 0).then_some(name))
    }

    /// Gives cells without ids the numbers 0, 1, 2, …, and cells without parents [`NO_PARENT`].
    pub fn number(&mut self) {
        let count = self.count();
        self.ids.extend(self.ids.len() as u32..count as u32);
        self.parents.resize(count, NO_PARENT);
    }

    /// Empties the columns that tell no more than empty ones.
    pub fn abridge(&mut self) {
        if self.ids.iter().copied().eq(0..self.count() as u32) {
            self.ids.clear();
        }
        if self.parents.iter().all(|&parent| parent == NO_PARENT) {
            self.parents.clear();
        }
        if self.hazards.iter().all(|&hazard| hazard == 0.0) {
            self.hazards.clear();
        }
    }

    /// One more than the last id.
    pub fn ids_end(&self) -> u32 {
        (self.ids.last()).map_or(self.count() as u32, |last| last.saturating_add(1))
    }

    pub fn index_of(&self, id: u32) -> Option<usize> {
        if self.ids.is_empty() {
            return Some(id as usize).filter(|&index| index < self.count());
        }
        self.ids.binary_search(&id).ok()
    }

    /// Adds a cell to numbered ones. Its behaviours then fill the columns that they need.
    pub fn push(&mut self, position: [f64; 2], kind: u8, id: u32, parent: Option<u32>) {
        self.positions.push(position);
        self.kinds.push(kind);
        self.ids.push(id);
        self.parents.push(parent.map_or(NO_PARENT, i64::from));
    }

    /// Takes out the cells that are `gone`. The rest keep their order.
    pub fn remove(&mut self, gone: &[bool]) {
        for (_, column) in columns!(self, &mut dyn Column) {
            column.remove(gone);
        }
    }

    /// Each column's length in bytes, and then its bytes: quick to hand from one thread to another.
    pub fn pack(&self) -> Vec<u8> {
        let mut packed = Vec::new();
        for (_, column) in columns!(self, &dyn Column) {
            packed.extend(column.bytes().len().to_ne_bytes());
            packed.extend(column.bytes());
        }
        packed
    }

    /// Reads what [`Self::pack`] wrote at the head of `packed`, and gives the rest of that too.
    pub fn unpack(mut packed: &[u8]) -> Option<(Self, &[u8])> {
        let mut population = Self::default();
        for (_, column) in columns!(&mut population, &mut dyn Column) {
            let (length, rest) = packed.split_first_chunk()?;
            let (bytes, rest) = rest.split_at_checked(usize::from_ne_bytes(*length))?;
            column.read(bytes);
            packed = rest;
        }
        Some((population, packed))
    }

    /// Checks all but the positions and the types, whose ranges are the scenario's.
    pub(super) fn validate(&self) -> Result<(), Error> {
        let count = self.positions.len();
        for (name, column) in columns!(self, &dyn Column) {
            if column.entries() > 0 || name == "type" {
                check_length(name, column.entries(), count)?;
            }
        }
        #[rustfmt::skip]
        let ranges = [
            ("heading", &self.headings, -7.0..=7.0, "a heading is in radians"),
            ("age", &self.ages, 0.0..=2.0, "an age is the share of its cycle that a cell has behind it"),
            ("cycle", &self.cycles, 0.5..=2.0, "this is a cell's own cycle over the mean of its type"),
            ("hazard", &self.hazards, 0.0..=1e12, "a hazard is a time over the `lifetime`"),
        ];
        for (name, values, range, advice) in ranges {
            for (i, &value) in values.iter().enumerate() {
                within(format_args!("{name}[{i}]"), value, range.clone())
                    .map_err(|error| error.advising(advice))?;
            }
        }
        let mut least = 0.0;
        for (i, &id) in self.ids.iter().enumerate() {
            let range = least..=f64::from(u32::MAX - 1);
            within(format_args!("id[{i}]"), id.into(), range)
                .map_err(|error| error.advising("list the cells in order of their ids"))?;
            least = f64::from(id) + 1.0;
        }
        for (i, &parent) in self.parents.iter().enumerate() {
            let range = NO_PARENT as f64..=f64::from(u32::MAX);
            within(format_args!("parent[{i}]"), parent as f64, range)?;
        }
        Ok(())
    }
}

/// Refuses a list of a start that is not as long as its `x`.
pub(super) fn check_length(name: &str, length: usize, count: usize) -> Result<(), Error> {
    if length == count {
        return Ok(());
    }
    let problem = format!("has {length} entries, but `start.x` has {count}");
    Err(Error::field(name, problem))
}

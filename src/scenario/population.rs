//! The cells of a run, as columns. Birth, removal, saved states and checkpoints all go through this one owner.
//!
//! A new column is one entry of the list below.

use std::ops::RangeInclusive;

use bytemuck::Pod;
use serde::{de::MapAccess, ser::SerializeMap};

use super::{Coordinates, Error, json::read_list, within};
use crate::{
    behaviour::spread::MOST_SCORE,
    engine::{Xyz, resized},
};

/// The parent of a cell that was placed or added, and not born.
pub(crate) const NO_PARENT: i64 = -1;

/// A column that a start may list besides the positions and the types.
pub(crate) struct Further {
    pub name: &'static str,
    /// What an entry is.
    pub about: &'static str,
    pub range: RangeInclusive<f64>,
}

macro_rules! population {
    ($($field:ident: $entry:ty, $name:literal, $range:expr, $about:literal;)+) => {
        /// Each column has an entry for every cell, in one order. All but the positions and the types may instead be empty.
        #[derive(Clone, Debug, Default, PartialEq)]
        pub(crate) struct Population {
            /// As they are seen from above. In space, read [`Self::points`].
            pub positions: Vec<[f64; 2]>,
            /// Their z, which they have in space alone.
            pub heights: Vec<f64>,
            pub kinds: Vec<u8>,
            $(#[doc = $about] pub $field: Vec<$entry>,)+
        }

        impl Population {
            pub const FURTHER: &[Further] = &[$(Further { name: $name, about: $about, range: $range }),+];

            fn columns(&self) -> Vec<&dyn Column> {
                vec![&self.positions, &self.heights, &self.kinds, $(&self.$field),+]
            }

            fn columns_mut(&mut self) -> Vec<&mut dyn Column> {
                vec![&mut self.positions, &mut self.heights, &mut self.kinds, $(&mut self.$field),+]
            }

            fn further_values(&self) -> Vec<Vec<f64>> {
                vec![$(self.$field.iter().map(|&entry| entry as f64).collect()),+]
            }

            pub fn read_further<'de, A: MapAccess<'de>>(&mut self, name: &str, map: &mut A) -> Result<(), A::Error> {
                $(if name == $name {
                    self.$field = read_list(map)?.unwrap_or_default();
                })+
                Ok(())
            }

            pub fn write_further<M: SerializeMap>(&self, map: &mut M) -> Result<(), M::Error> {
                $(if !self.$field.is_empty() {
                    map.serialize_entry($name, &self.$field)?;
                })+
                Ok(())
            }
        }
    };
}

population! {
    headings: f64, "heading", -7.0..=7.0, "a heading is in radians from the x axis";
    elevations: f64, "elevation", -1.6..=1.6, "in space, this is the angle in radians by which a heading rises towards z";
    size_scores: f64, "size", -MOST_SCORE..=MOST_SCORE, "a size is in standard deviations from the middle of its type";
    ages: f64, "age", 0.0..=2.0, "an age is the share of its cycle that a cell has behind it";
    cycles: f64, "cycle", 0.5..=2.0, "this is a cell's own cycle over the mean of its type";
    hazards: f64, "hazard", 0.0..=1e12, "a hazard is the time since a cell last faced death, over its mean life";
    ids: u32, "id", 0.0..=4_294_967_294.0, "a cell keeps its id for life, and the ids are in rising order";
    parents: i64, "parent", -1.0..=4_294_967_295.0, "a parent is the id of the cell that one was born of, or −1";
}

/// What is done to every column alike.
trait Column {
    fn remove(&mut self, gone: &[bool]);
    fn bytes(&self) -> &[u8];
    fn read(&mut self, bytes: &[u8]);
}

impl<T: Pod> Column for Vec<T> {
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

impl Population {
    pub fn new(points: &[Xyz], dimensions: usize, kinds: Vec<u8>) -> Self {
        let mut cells = Self {
            kinds,
            ..Self::default()
        };
        cells.place_at(points, dimensions);
        cells
    }

    pub fn count(&self) -> usize {
        self.kinds.len()
    }

    /// Where a cell is. In a plane its z is 0.
    #[inline(always)]
    pub fn point(&self, cell: usize) -> Xyz {
        let [x, y] = self.positions[cell];
        [x, y, self.heights.get(cell).copied().unwrap_or(0.0)]
    }

    /// The same for every cell, cut or padded to `N` numbers.
    pub fn points<const N: usize>(&self) -> Vec<[f64; N]> {
        (0..self.positions.len())
            .map(|cell| resized(self.point(cell)))
            .collect()
    }

    #[inline(always)]
    pub fn set_point(&mut self, cell: usize, [x, y, z]: Xyz) {
        self.positions[cell] = [x, y];
        if let Some(height) = self.heights.get_mut(cell) {
            *height = z;
        }
    }

    /// Puts every cell somewhere, in so many `dimensions`.
    pub fn place_at(&mut self, points: &[Xyz], dimensions: usize) {
        self.positions = points.iter().map(|&[x, y, _]| [x, y]).collect();
        self.heights = (points.iter().filter(|_| dimensions > 2))
            .map(|at| at[2])
            .collect();
    }

    /// The coordinates of one cell after another: two of each, or three in space.
    pub fn coordinates(&self) -> Vec<f64> {
        match self.heights.is_empty() {
            true => self.positions.as_flattened().to_vec(),
            false => self.points::<3>().into_flattened(),
        }
    }

    /// Takes on such `coordinates`.
    pub fn set_coordinates(&mut self, coordinates: &[f64], dimensions: usize) {
        let point = |at: &[f64]| [at[0], at[1], at.get(2).copied().unwrap_or(0.0)];
        self.place_at(
            &Vec::from_iter(coordinates.chunks_exact(dimensions).map(point)),
            dimensions,
        );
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
    pub fn push(&mut self, at: Coordinates, kind: u8, id: u32, parent: Option<u32>) {
        self.positions.push(at.array());
        self.heights.extend(at.get(2));
        self.kinds.push(kind);
        self.ids.push(id);
        self.parents.push(parent.map_or(NO_PARENT, i64::from));
    }

    /// Takes out the cells that are `gone`. The rest keep their order.
    pub fn remove(&mut self, gone: &[bool]) {
        for column in self.columns_mut() {
            column.remove(gone);
        }
    }

    /// Each column's length in bytes, and then its bytes: quick to hand from one thread to another.
    pub fn pack(&self) -> Vec<u8> {
        let mut packed = Vec::new();
        for column in self.columns() {
            packed.extend(column.bytes().len().to_ne_bytes());
            packed.extend(column.bytes());
        }
        packed
    }

    /// Reads what [`Self::pack`] wrote at the head of `packed`, and gives the rest of that too.
    pub fn unpack(mut packed: &[u8]) -> Option<(Self, &[u8])> {
        let mut population = Self::default();
        for column in population.columns_mut() {
            let (length, rest) = packed.split_first_chunk()?;
            let (bytes, rest) = rest.split_at_checked(usize::from_ne_bytes(*length))?;
            column.read(bytes);
            packed = rest;
        }
        Some((population, packed))
    }

    /// Checks all but the positions and the types, whose ranges are the scenario's.
    pub(super) fn validate(&self) -> Result<(), Error> {
        let check_length = |name: &str, length: usize| match self.positions.len() {
            count if count == length => Ok(()),
            count => Err(Error::field(
                name,
                format!("has {length} entries, but `start.x` has {count}"),
            )),
        };
        check_length("type", self.kinds.len())?;
        if !self.heights.is_empty() {
            check_length("z", self.heights.len())?;
        }
        for (Further { name, about, range }, values) in
            Self::FURTHER.iter().zip(self.further_values())
        {
            if !values.is_empty() {
                check_length(name, values.len())?;
            }
            for (i, value) in values.into_iter().enumerate() {
                within(format_args!("{name}[{i}]"), value, range.clone())
                    .map_err(|error| error.advising(about))?;
            }
        }
        let disorder = self.ids.windows(2).position(|pair| pair[0] >= pair[1]);
        let problem = "must be above the one before it; list the cells in order of their ids";
        disorder.map_or(Ok(()), |i| {
            Err(Error::field(format!("id[{}]", i + 1), problem))
        })
    }
}

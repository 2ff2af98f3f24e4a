//! The one list of a summary's measures. Tables take their columns from it, and the page its plots.

use schemars::JsonSchema;
use serde::Serialize;

use super::Summary;

/// A field of [`Summary`].
pub(crate) struct Measure {
    pub field: &'static str,
    pub read: Read,
}

/// A number that is undefined is `None`.
#[derive(Clone, Copy)]
pub(crate) enum Read {
    Number(fn(&Summary) -> Option<f64>),
    Flag(fn(&Summary) -> bool),
    /// A number for the type of this index.
    ByType(fn(&Summary, usize) -> Option<f64>),
}

const fn measure(field: &'static str, read: Read) -> Measure {
    Measure { field, read }
}

/// In the order of the columns. A new one goes last, so that stored tables keep their places.
#[rustfmt::skip]
pub(crate) const MEASURES: [Measure; 21] = {
    use Read::{ByType, Flag, Number};
    [
        measure("time", Number(|s| Some(s.time))),
        measure("d_min", Number(|s| s.d_min)),
        measure("d_max", Number(|s| s.d_max)),
        measure("energy", Number(|s| Some(s.energy))),
        measure("heterotypic_fraction", Number(|s| s.heterotypic_fraction)),
        measure("settled", Flag(|s| s.settled)),
        measure("force_evaluations", Number(|s| Some(s.force_evaluations as f64))),
        measure("rim_share", ByType(|s, p| Some(s.rim_share[p]))),
        measure("cells", Number(|s| Some(s.cells as f64))),
        measure("contacts", Number(|s| Some(s.contacts as f64))),
        measure("size", Number(|s| s.size)),
        measure("counts", ByType(|s, p| Some(s.counts[p] as f64))),
        measure("outline_share", ByType(|s, p| Some(s.outline_share[p]))),
        measure("clusters", ByType(|s, p| Some(s.clusters[p] as f64))),
        measure("mean_cluster", ByType(|s, p| Some(s.mean_cluster[p]))),
        measure("largest_cluster", ByType(|s, p| Some(s.largest_cluster[p] as f64))),
        measure("coverage", Number(|s| s.coverage)),
        measure("mean_x", ByType(|s, p| s.mean_x[p])),
        measure("mean_y", ByType(|s, p| s.mean_y[p])),
        measure("mean_z", ByType(|s, p| s.mean_z[p])),
        measure("overlapping", Number(|s| Some(s.overlapping as f64))),
    ]
};

/// A measure against time, in the page.
#[derive(Serialize, JsonSchema)]
pub(crate) struct Plot {
    /// In the element's `plots` attribute.
    pub name: &'static str,
    field: &'static str,
    title: &'static str,
    /// A letter, and its subscript.
    symbol: [&'static str; 2],
    about: &'static str,
    pub quantity: Quantity,
    /// Whether it shows only when it is asked for by name.
    extra: bool,
}

#[derive(Clone, Copy, PartialEq, Serialize, JsonSchema)]
#[serde(rename_all = "lowercase")]
pub(crate) enum Quantity {
    Length,
    /// A length of either sign.
    Position,
    Energy,
    /// It is shown in per cent.
    Share,
    Count,
}

pub(crate) static PLOTS: [Plot; 14] = [
    Plot {
        name: "contacts",
        field: "heterotypic_fraction",
        title: "Unlike contacts",
        symbol: ["", ""],
        about: "The share of contacts that join cells of different types, in per cent",
        quantity: Quantity::Share,
        extra: false,
    },
    Plot {
        name: "spacing",
        field: "d_min",
        title: "Closest pair",
        symbol: ["d", "min"],
        about: "The least distance between two cells, in µm",
        quantity: Quantity::Length,
        extra: false,
    },
    Plot {
        name: "diameter",
        field: "d_max",
        title: "Diameter",
        symbol: ["d", "max"],
        about: "The greatest distance between two cells, in µm",
        quantity: Quantity::Length,
        extra: false,
    },
    Plot {
        name: "energy",
        field: "energy",
        title: "Energy",
        symbol: ["E", ""],
        about: "The interaction energy, in µm²/s",
        quantity: Quantity::Energy,
        extra: false,
    },
    Plot {
        name: "counts",
        field: "counts",
        title: "Cell count",
        symbol: ["", ""],
        about: "The number of cells of each type",
        quantity: Quantity::Count,
        extra: true,
    },
    Plot {
        name: "size",
        field: "size",
        title: "Size",
        symbol: ["", ""],
        about: "The greatest distance across the tissue, without stray cells, in µm",
        quantity: Quantity::Length,
        extra: true,
    },
    Plot {
        name: "outline",
        field: "outline_share",
        title: "Outline",
        symbol: ["", ""],
        about: "Each type's share of the cells on the outline of the tissue, in per cent",
        quantity: Quantity::Share,
        extra: true,
    },
    Plot {
        name: "clusters",
        field: "clusters",
        title: "Clusters",
        symbol: ["", ""],
        about: "The number of clusters of touching cells of each type",
        quantity: Quantity::Count,
        extra: true,
    },
    Plot {
        name: "largest",
        field: "largest_cluster",
        title: "Largest cluster",
        symbol: ["", ""],
        about: "The number of cells in each type's largest cluster",
        quantity: Quantity::Count,
        extra: true,
    },
    Plot {
        name: "coverage",
        field: "coverage",
        title: "Dish covered",
        symbol: ["", ""],
        about: "The share of the dish that cells cover, in per cent",
        quantity: Quantity::Share,
        extra: true,
    },
    Plot {
        name: "x",
        field: "mean_x",
        title: "Mean x",
        symbol: ["", ""],
        about: "Each type's mean position from left to right, in µm",
        quantity: Quantity::Position,
        extra: true,
    },
    Plot {
        name: "y",
        field: "mean_y",
        title: "Mean y",
        symbol: ["", ""],
        about: "Each type's mean position from bottom to top, in µm",
        quantity: Quantity::Position,
        extra: true,
    },
    Plot {
        name: "z",
        field: "mean_z",
        title: "Mean z",
        symbol: ["", ""],
        about: "Each type's mean position from back to front, in µm",
        quantity: Quantity::Position,
        extra: true,
    },
    Plot {
        name: "overlaps",
        field: "overlapping",
        title: "Overlapping nuclei",
        symbol: ["", ""],
        about: "The number of cells whose nucleus overlaps another",
        quantity: Quantity::Count,
        extra: true,
    },
];

impl Measure {
    /// Its columns in a table of so many `types`.
    pub fn columns(&self, types: usize) -> Vec<String> {
        match self.read {
            Read::ByType(_) => (0..types).map(|p| format!("{}[{p}]", self.field)).collect(),
            _ => vec![self.field.into()],
        }
    }
}

impl Plot {
    pub fn named(name: &str) -> Option<&'static Self> {
        PLOTS.iter().find(|plot| plot.name == name)
    }

    fn read(&self) -> Read {
        let measure = MEASURES.iter().find(|measure| measure.field == self.field);
        measure.expect("every plot is of a measure").read
    }

    pub fn is_by_type(&self) -> bool {
        matches!(self.read(), Read::ByType(_))
    }

    /// The height of its only curve, or of that of a type. It is NaN where the measure is undefined.
    pub fn value(&self, summary: &Summary, kind: usize) -> f64 {
        let value = match self.read() {
            Read::Number(read) => read(summary),
            Read::ByType(read) => read(summary, kind),
            Read::Flag(read) => Some(read(summary).into()),
        };
        let is_share = self.quantity == Quantity::Share;
        value.unwrap_or(f64::NAN) * if is_share { 100.0 } else { 1.0 }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::{Scenario, Simulation};

    #[test]
    fn every_field_of_a_summary_is_listed_and_read_truly() {
        let mut scenario = Scenario::preset("three-layers").unwrap();
        let (centre, radius) = ([0.0; 3].into(), 220.0);
        (scenario.dimensions, scenario.dish) = (3, Some(crate::Region::Disc { centre, radius }));
        let mut simulation = Simulation::new(&scenario).unwrap();
        simulation.advance(600.0).unwrap();
        let summary = simulation.summary();
        let json = serde_json::json!(summary);
        let measured = (json.as_object().unwrap().keys())
            .filter(|field| !matches!(field.as_str(), "release" | "elapsed"));
        assert_eq!(measured.count(), MEASURES.len());
        for Measure { field, read } in MEASURES {
            match read {
                Read::Number(read) => assert_eq!(json[field].as_f64(), read(&summary)),
                Read::Flag(read) => assert_eq!(json[field], read(&summary)),
                Read::ByType(read) => assert_eq!(json[field][2].as_f64(), read(&summary, 2)),
            }
        }
        assert!(PLOTS.iter().all(|plot| plot.value(&summary, 2).is_finite()));
    }
}

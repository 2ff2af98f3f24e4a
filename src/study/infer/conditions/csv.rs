//! The numbers of a comparison's figure, as a table with one on each row.

use super::report::Report;
use crate::io::csv_out::{number, text};
use crate::study::infer::report::short;

const HEADER: &str =
    "quantity,type,other_type,row,condition,replicate,less,value,low,high,p,adjusted_p\n";

impl Report {
    pub fn csv(&self) -> String {
        let mut table = HEADER.to_owned();
        for series in &self.series {
            let name = |k: usize| {
                series
                    .quantity
                    .types()
                    .map_or("", |own| &self.types[own[k]])
            };
            let mut add = |labels: [&str; 4], numbers: &[Option<f64>]| {
                let labels = [series.quantity.name(), name(0), name(1)]
                    .into_iter()
                    .chain(labels);
                let numbers = (0..5).map(|k| number(numbers.get(k).copied().flatten().map(short)));
                let fields = labels.map(|own| text(own).into_owned()).chain(numbers);
                table += &(Vec::from_iter(fields).join(",") + "\n");
            };
            for (place, condition) in self.conditions.iter().enumerate() {
                for (replicate, &value) in condition.replicates.iter().zip(&series.values[place]) {
                    add(
                        ["replicate", &condition.name, &replicate.name, ""],
                        &[value],
                    );
                }
                add(["mean", &condition.name, "", ""], &[series.mean(place)]);
            }
            for (condition, change) in self.conditions[1..].iter().zip(&series.changes) {
                let numbers = change.map(|own| {
                    [
                        own.value,
                        own.interval[0],
                        own.interval[1],
                        own.p,
                        own.adjusted_p,
                    ]
                });
                let labels = ["difference", &condition.name, "", &self.conditions[0].name];
                add(labels, &numbers.map_or([None; 5], |own| own.map(Some)));
            }
        }
        table
    }
}

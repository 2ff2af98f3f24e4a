//! Finds the columns that tell images apart, among those that no tool's header gave that role.
//!
//! | The name | The positions | The column is |
//! |---|---|---|
//! | Says so, as `Day` does | Do not show one image | A frame |
//! | Hints at it, as `Channel` does | Lie on one another | A frame |
//! | Says nothing, or is that of the types | Lie on one another | Offered as a frame, with a warning |

use serde::Serialize;

use super::Table;
use super::error::excerpt;
use super::frame_names::Claim;
use super::labels::{BLANK, Labels, LabelsBuilder, label};
use super::rows::Row;
use crate::engine::Point;
use crate::measure::overlay::{ClosePairs, Groups};

/// A column with more values than this, most of them different, is a measurement.
const MOST_VALUES: usize = 2000;
/// How many fields of unused columns are kept, at four bytes each.
const MOST_FIELDS: usize = 40_000_000;
/// How many columns may tell images apart together, such as plate, well, field and day.
const MOST_LEVELS: usize = 5;
/// How many columns are tried in pairs, when none tells images apart alone.
const MOST_PAIRED: usize = 8;

/// A warning that rows which are read as one image lie on one another.
#[derive(Debug, Serialize)]
pub(crate) struct Overlay {
    pub warning: String,
    /// The choice of frame column that keeps them apart, if there is one.
    pub column: Option<String>,
}

struct Candidate {
    column: usize,
    claim: Claim,
    values: LabelsBuilder,
}

/// The unused columns that could still be frames.
pub(super) struct Candidates(Vec<Candidate>);

#[derive(Default)]
struct Found {
    frames: Vec<(usize, Labels)>,
    /// Columns that are named as frames, but whose groups are parts of one image.
    not_frames: Vec<usize>,
    /// Columns whose groups lie on one another.
    suspects: Vec<usize>,
    /// Whether rows lie on one another although no column says why.
    is_unexplained: bool,
    repeats: usize,
}

impl Candidates {
    pub fn new(columns: impl Iterator<Item = (usize, Claim)>) -> Self {
        let candidate = |(column, claim)| Candidate {
            column,
            claim,
            values: LabelsBuilder::default(),
        };
        Self(columns.map(candidate).collect())
    }

    pub fn push(&mut self, row: &Row) {
        self.0.retain_mut(
            |Candidate {
                 column,
                 claim,
                 values,
             }| {
                values.push(row.get(*column));
                *claim == Claim::Plain || values.count() <= MOST_VALUES.max(values.of_row.len() / 2)
            },
        );
        if self.0.len() * self.0.first().map_or(0, |first| first.values.of_row.len()) > MOST_FIELDS
        {
            let unlikely = |each: &Candidate| {
                (
                    each.claim <= Claim::None,
                    each.values.count() == 1,
                    each.values.count(),
                )
            };
            let least_likely = (0..self.0.len()).max_by_key(|&k| unlikely(&self.0[k]));
            self.0.remove(least_likely.unwrap_or(0));
        }
    }

    /// Gives `table` its frames, from those of the columns `used`, which are `known`, and any others.
    pub fn finish(self, table: &mut Table, used: &[usize], mut known: Vec<(String, Labels)>) {
        let rows = table.points.len();
        let varying = known.iter().filter(|(_, labels)| labels.names.len() > 1);
        let images = varying.fold(vec![0; rows], |images, (_, labels)| {
            crossed(&images, &labels.of_row).0
        });
        let mut found = self.settle(&table.points, images);
        found.frames.sort_by_key(|frame| frame.0);
        let mut used: Vec<usize> = used
            .iter()
            .zip(&known)
            .filter(|(_, (_, labels))| labels.names.len() > 1)
            .map(|(&column, _)| column)
            .collect();
        for (column, values) in &found.frames {
            let names = (0..rows).map(|row| label(values.name(row), table.decimal, BLANK));
            known.push((table.columns[*column].clone(), names.collect()));
            used.push(*column);
        }
        table.overlay = found.overlay(&table.columns, &used);
        table.notes.extend(found.notes(&table.columns, &known));
        (table.frame_column, table.frames) = joined(known, rows).unzip();
    }

    /// `images` numbers the frames that are known already, for each of the `points`.
    fn settle(self, points: &[Point], mut images: Vec<u32>) -> Found {
        let (mut left, mut found) = (self.0, Found::default());
        left.retain(|each| each.values.count() > 1);
        for _ in 0..MOST_LEVELS {
            left.retain(|each| divides(&images, &each.values.of_row));
            let pairs = ClosePairs::new(points, &images);
            let verdicts: Vec<Groups> = left
                .iter()
                .map(|each| pairs.judge(&each.values.of_row, each.values.count(), left.len()))
                .collect();
            let refuted = left.iter().zip(&verdicts).filter(|(each, verdict)| {
                each.claim == Claim::Plain && **verdict == Groups::OneImage
            });
            found.not_frames = refuted.map(|(each, _)| each.column).collect();
            found.repeats = pairs.repeats;

            let chosen = match likeliest(&left, &verdicts) {
                Some(place) => vec![(place, left[place].claim)],
                None if pairs.is_one_layer => break,
                None => match likeliest_pair(&left, &pairs) {
                    // The later goes first, so that removing it leaves the other in its place.
                    Some([a, b]) => [a.max(b), a.min(b)]
                        .map(|place| (place, left[place].claim))
                        .into(),
                    None => {
                        found.is_unexplained = do_stretches_overlap(&pairs, points.len());
                        break;
                    }
                },
            };
            for (place, claim) in chosen {
                let Candidate { column, values, .. } = left.remove(place);
                images = crossed(&images, &values.of_row).0;
                if claim <= Claim::None {
                    found.suspects.push(column);
                } else {
                    found.frames.push((column, values.finish()));
                }
            }
        }
        found
    }
}

/// Whether some image has rows of two groups.
fn divides(images: &[u32], groups: &[u32]) -> bool {
    let mut first = vec![None; images.iter().max().map_or(0, |&last| last as usize + 1)];
    images
        .iter()
        .zip(groups)
        .any(|(&image, &group)| *first[image as usize].get_or_insert(group) != group)
}

/// A number for each row's combination of two others, and how many combinations there are.
fn crossed(a: &[u32], b: &[u32]) -> (Vec<u32>, usize) {
    let mut numbers = std::collections::HashMap::new();
    let number = |both| {
        let next = numbers.len() as u32;
        *numbers.entry(both).or_insert(next)
    };
    (a.iter().zip(b).map(number).collect(), numbers.len())
}

/// The strongest name goes first, then the strongest evidence, then the earlier column.
fn likeliest(candidates: &[Candidate], verdicts: &[Groups]) -> Option<usize> {
    let ranks =
        candidates
            .iter()
            .zip(verdicts)
            .enumerate()
            .filter_map(|(place, (each, verdict))| match verdict {
                Groups::Overlaid(0.0) if each.claim == Claim::Types => None,
                Groups::Overlaid(evidence) => Some((each.claim, *evidence, place)),
                Groups::Unknown if each.claim == Claim::Plain => Some((each.claim, -1.0, place)),
                _ => None,
            });
    let best = ranks.max_by(|a, b| a.0.cmp(&b.0).then(a.1.total_cmp(&b.1)).then(b.2.cmp(&a.2)));
    best.map(|(.., place)| place)
}

/// With two columns such as a day and a dish, the groups of each alone still hold several images.
fn likeliest_pair(candidates: &[Candidate], pairs: &ClosePairs) -> Option<[usize; 2]> {
    let mut places: Vec<usize> = (0..candidates.len()).collect();
    places.sort_by_key(|&place| candidates[place].values.count());
    places.truncate(MOST_PAIRED);
    let both = places
        .iter()
        .enumerate()
        .flat_map(|(k, &b)| places[..k].iter().map(move |&a| [a, b]));
    let judged = both.filter_map(|both| {
        let [a, b] = both.map(|place| &candidates[place].values.of_row);
        let (groups, count) = crossed(a, b);
        match pairs.judge(&groups, count, places.len() * places.len()) {
            Groups::Overlaid(evidence) if evidence > 0.0 => Some((evidence, both)),
            _ => None,
        }
    });
    judged
        .max_by(|a, b| a.0.total_cmp(&b.0))
        .map(|(_, both)| both)
}

/// Images that no column names still follow one another, so a short stretch of rows is of one image.
fn do_stretches_overlap(pairs: &ClosePairs, rows: usize) -> bool {
    const STRETCHES: [usize; 4] = [2, 8, 32, 128];
    STRETCHES.into_iter().filter(|count| 8 * count <= rows).any(|count| {
        let stretches: Vec<u32> = (0..rows).map(|row| (row / rows.div_ceil(count)) as u32).collect();
        matches!(pairs.judge(&stretches, count, 10 * STRETCHES.len()), Groups::Overlaid(evidence) if evidence > 0.0)
    })
}

impl Found {
    fn notes(&self, names: &[String], frames: &[(String, Labels)]) -> Vec<String> {
        let not_frames = self.not_frames.iter().map(|&column| {
            format!(
                "The groups of `{}` do not lie on one another, so they are read as one image.",
                excerpt(&names[column])
            )
        });
        let has_blanks = |labels: &Labels| {
            labels.names.len() > 1 && labels.names.iter().any(|name| name == BLANK)
        };
        let blanks = frames.iter().filter(|(_, labels)| has_blanks(labels)).map(|(name, _)| {
            format!("`{}` is empty in some rows, which are taken as the frame `{BLANK}`. If they belong to the frame above them, fill it in.", excerpt(name))
        });
        let repeats = (self.repeats > 0).then(|| match self.repeats {
            1 => "One row repeats the position of another.".to_owned(),
            rows => format!("{rows} rows repeat the position of another."),
        });
        not_frames.chain(blanks).chain(repeats).collect()
    }

    /// `used` are the columns that tell the frames apart as the table is read.
    fn overlay(&self, names: &[String], used: &[usize]) -> Option<Overlay> {
        let quoted: Vec<String> = self
            .suspects
            .iter()
            .map(|&column| format!("`{}`", excerpt(&names[column])))
            .collect();
        if !quoted.is_empty() {
            // Of two columns with one name, the later goes by its number.
            let choice = |&column: &usize| match &names[column] {
                name if name.contains('/') || names[..column].contains(name) => {
                    (column + 1).to_string()
                }
                name => name.clone(),
            };
            let columns: Vec<String> = used.iter().chain(&self.suspects).map(choice).collect();
            return Some(Overlay {
                warning: format!(
                    "Rows that differ in {} lie on one another, as those of different images do, but are read as one image. If they are frames or fields, keep them apart.",
                    quoted.join(" or ")
                ),
                column: Some(columns.join("/")),
            });
        }
        self.is_unexplained.then(|| Overlay {
            warning: "Rows from different parts of the table lie on one another, as those of different images do, and no column tells them apart. If they are frames or slices, export that column too.".to_owned(),
            column: None,
        })
    }
}

/// One name and one label a row for all the frame columns that vary; if none does, for the last.
fn joined(mut columns: Vec<(String, Labels)>, rows: usize) -> Option<(String, Labels)> {
    if columns.iter().any(|(_, labels)| labels.names.len() > 1) {
        columns.retain(|(_, labels)| labels.names.len() > 1);
    } else {
        return columns.pop();
    }
    if columns.len() == 1 {
        return columns.pop();
    }
    let mut labels = LabelsBuilder::default();
    for row in 0..rows {
        let parts: Vec<_> = columns.iter().map(|(_, labels)| labels.name(row)).collect();
        labels.push(&parts.join("/"));
    }
    let names: Vec<&str> = columns.iter().map(|(name, _)| name.as_str()).collect();
    Some((names.join("/"), labels.finish()))
}

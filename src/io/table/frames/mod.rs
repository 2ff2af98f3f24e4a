//! Finds the columns that tell images apart, among those that no tool's header gave that role.
//!
//! | The name | The positions | The column is |
//! |---|---|---|
//! | Says so, as `Day` does | Do not show one image | A frame; only offered as one, if its values are in no order |
//! | Hints at it, as `Channel` does | Lie on one another | A frame |
//! | Says nothing, or is that of the types | Lie on one another | Offered as a frame, with a warning |

mod candidates;
mod found;
mod names;

use super::Table;
use super::labels::{BLANK, Labels, LabelsBuilder, label};
use crate::measure::overlay::{ClosePairs, Groups};
use candidates::Candidate;
pub(super) use candidates::Candidates;
use found::Found;
pub(crate) use found::Overlay;
pub(super) use names::{Claim, claim};

/// How many columns may tell images apart together, such as plate, well, field and day.
const MOST_LEVELS: usize = 5;
/// How many columns are tried in pairs, when none tells images apart alone.
const MOST_PAIRED: usize = 8;

impl Candidates {
    /// Gives `table` its frames, from those of the columns `used`, which are `known`, and any others.
    pub fn finish(self, table: &mut Table, used: &[usize], mut known: Vec<(String, Labels)>) {
        let rows = table.points.len();
        let varying = known.iter().filter(|(_, labels)| labels.names.len() > 1);
        let images = varying.fold(vec![0; rows], |images, (_, labels)| {
            crossed(&images, &labels.of_row).0
        });
        let mut found = self.settle(table, images);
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

    /// `images` numbers the frames that are known already, for each row.
    fn settle(self, table: &Table, mut images: Vec<u32>) -> Found {
        let points = &table.points;
        let (mut left, mut found) = (self.0, Found::default());
        left.retain(|each| each.values.count() > 1);
        for each in left
            .iter_mut()
            .filter(|each| each.claim == Claim::Plain && each.is_per_cell())
        {
            each.claim = Claim::Hint;
        }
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
            let mut undecided = left.iter().zip(&verdicts);
            let doubtful = undecided
                .find(|(each, verdict)| each.claim == Claim::Plain && **verdict == Groups::Unknown);
            found.doubtful = doubtful.map(|(each, _)| each.column);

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
        let is_one_image = images.iter().all(|&image| image == images[0]);
        let repeats_tracks = |each: &&Candidate| {
            names::is_track(&table.columns[each.column]) && 2 * each.values.count() <= points.len()
        };
        found.tracks = left
            .iter()
            .find(repeats_tracks)
            .filter(|_| is_one_image)
            .map(|each| each.column);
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
                Groups::Unknown if each.claim == Claim::Plain && each.is_in_order() => {
                    Some((each.claim, -1.0, place))
                }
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

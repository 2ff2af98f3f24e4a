//! Finds the columns that tell images apart, among those that no tool's header gave that role.
//!
//! | The name | The positions | The column is |
//! |---|---|---|
//! | Says so, as `Day` does | Do not show one image | A frame; only offered as one, if its values are in no order |
//! | Hints at it, as `Channel` does | Lie on one another | A frame |
//! | Says nothing, and another column has the types | Lie on one another | A frame |
//! | Says nothing, or is that of the types | Lie on one another | Offered as a frame, with a warning that stops an inference |

mod candidates;
mod found;
mod names;
mod space;
mod unsure;

use super::Table;
use super::columns::Columns;
use super::labels::{BLANK, Labels, group_count, group_values};
use super::meaning::{is_measurement_or_id, is_treatment, rank_of_replicates, suggests_types};
use super::type_column::MOST_LABELS;
use crate::measure::overlay::Groups;
use candidates::Candidate;
pub(super) use candidates::{Candidates, Unused};
use found::Found;
pub(crate) use found::Overlay;
pub(super) use names::{Claim, claim, is_track};
use space::Space;
pub(super) use unsure::review;

/// How many columns may tell images apart together, such as plate, well, field and day.
const MOST_LEVELS: usize = 5;
/// How many columns are tried in pairs, when none tells images apart alone.
const MOST_PAIRED: usize = 8;

impl Candidates {
    /// Gives `table` its frames, from the columns that are `known` to hold them, which it adds to, and its `parts`.
    /// Returns the other columns, and the number of each row's image.
    pub fn finish(
        mut self,
        table: &mut Table,
        known: &mut Vec<(usize, Labels)>,
        parts: Option<Labels>,
        columns: &Columns,
    ) -> (Vec<Unused>, Vec<u32>) {
        let rows = table.points.len();
        let mut images = images_of(known.iter().map(|own| &own.1).chain(&parts), rows);
        let condition = columns.condition.filter(|_| columns.finds_frames);
        let chosen = self
            .0
            .iter_mut()
            .filter(|own| Some(own.column) == condition);
        chosen.for_each(|own| own.claim = own.claim.max(Claim::Hint));
        let (mut found, mut left) = self.settle(table, &mut images, columns.finds_frames);
        // The conditions that the user names, and their replicates, may lie side by side, as the wells of a plate do.
        let is_apart = |own: &mut Candidate| {
            let is_replicate = rank_of_replicates(&table.columns[own.column]).is_some();
            condition.is_some_and(|column| column == own.column || is_replicate)
                && own.verdict != Groups::Mingled
                && group_values(&images, &own.values.of_row).is_none()
        };
        for own in Vec::from_iter(left.0.extract_if(.., is_apart)) {
            images = crossed(&images, &own.values.of_row);
            found.not_frames.retain(|&column| column != own.column);
            found.doubtful.take_if(|column| *column == own.column);
            found.frames.push((own.column, own.values.finish()));
        }
        found.frames.sort_by_key(|frame| frame.0);
        for (column, values) in found.frames.drain(..) {
            known.push((column, values.tidied(table.decimal, BLANK)));
        }
        let varying = known.iter().filter(|own| own.1.varies());
        let used: Vec<usize> = varying.map(|own| own.0).collect();
        // Types that avoid their like, as in a chequerboard, can still share one layer.
        let are_types = columns.chose_types || found.is_one_tissue == Some(true);
        let types = table.type_column.filter(|_| are_types);
        table.overlay = found.overlay(&table.columns, &used, types);
        let mut named = Vec::from_iter(parts.iter().map(|parts| ("table", parts)));
        named.extend(known.iter().map(|own| (&*table.columns[own.0], &own.1)));
        table.notes.extend(found.notes(&table.columns, &named));
        (table.frame_column, table.frames) = joined(named, rows).unzip();
        let mut unused = left.into_unused();
        unused.retain(|own| Some(own.column) != found.doubtful);
        (unused, images)
    }

    /// `images` numbers the frames that are known, for each row. Returns the columns that hold no frames too.
    fn settle(self, table: &Table, images: &mut Vec<u32>, finds_frames: bool) -> (Found, Self) {
        let points = &table.points;
        let (mut left, mut found) = (self.0, Found::default());
        left.retain(|each| each.values.count() > 1);
        for each in &mut left {
            if each.claim == Claim::Plain && each.is_per_cell() {
                each.claim = Claim::Hint;
            }
        }
        let mut of_whole_images = Vec::new();
        for _ in 0..MOST_LEVELS {
            let is_whole =
                |each: &mut Candidate| group_values(images, &each.values.of_row).is_some();
            of_whole_images.extend(left.extract_if(.., is_whole));
            let (pairs, tried) = (Space::new(table, images), left.len());
            for each in &mut left {
                let (values, is_named) = (&each.values, each.claim > Claim::None);
                each.verdict = pairs.judge(&values.of_row, values.count(), tried, is_named);
            }
            let refuted = (left.iter())
                .filter(|each| each.claim == Claim::Plain && each.verdict.is_one_image());
            found.not_frames = refuted.map(|each| each.column).collect();
            found.repeats = pairs.repeats();
            found.is_one_tissue = found.is_one_tissue.or(Some(pairs.is_one_tissue()));
            let doubtful = left.iter().find(|each| is_doubtful(each, table));
            found.doubtful = doubtful.map(|each| each.column);

            let chosen = match likeliest(&left) {
                Some(place) => vec![place],
                None if pairs.is_one_tissue() => break,
                None => match likeliest_pair(&left, &pairs) {
                    // The later goes first, so that removing it leaves the other in its place.
                    Some([a, b]) => vec![a.max(b), a.min(b)],
                    None => {
                        // Cells that are listed again at the end are no second image.
                        found.is_unexplained = do_stretches_overlap(&pairs, points.len())
                            && do_stretches_overlap(&pairs.without_doubles(table), points.len());
                        break;
                    }
                },
            };
            for each in chosen.into_iter().map(|place| left.remove(place)) {
                *images = crossed(images, &each.values.of_row);
                if each.claim > Claim::None || finds_frames && can_only_be_frames(&each, table) {
                    found.frames.push((each.column, each.values.finish()));
                } else {
                    found.suspects.push(each.column);
                }
            }
        }
        let is_one_image = images.iter().all(|&image| image == images[0]);
        let repeats_tracks = |each: &&Candidate| {
            names::is_track(&table.columns[each.column]) && 2 * each.values.count() <= points.len()
        };
        let tracks = left.iter().find(repeats_tracks).filter(|_| is_one_image);
        found.tracks = tracks.map(|each| each.column);
        left.append(&mut of_whole_images);
        (found, Self(left))
    }
}

/// The evidence that groups lie on one another, if there is any.
fn evidence(verdict: Groups) -> Option<f64> {
    match verdict {
        Groups::Overlaid(evidence) if evidence > 0.0 => Some(evidence),
        _ => None,
    }
}

/// Groups that lie on one another may be types in different layers, unless another column has the types.
fn can_only_be_frames(column: &Candidate, table: &Table) -> bool {
    let name = &table.columns[column.column];
    evidence(column.verdict).is_some()
        && column.claim == Claim::None
        && table.kinds.as_ref().is_some_and(Labels::varies)
        && !suggests_types(name)
        && !is_measurement_or_id(name)
}

/// Whether the name suggests images, and the positions neither bear that out nor show one tissue.
fn is_doubtful(column: &Candidate, table: &Table) -> bool {
    let is_treatment = column.claim == Claim::Hint
        && column.values.count() <= MOST_LABELS
        && !column.is_per_cell()
        && is_treatment(&table.columns[column.column]);
    match column.verdict {
        Groups::Unknown => column.claim == Claim::Plain || is_treatment,
        Groups::SideBySide { touch } => is_treatment && !touch,
        _ => false,
    }
}

/// A number for each row's combination of these columns.
fn images_of<'a>(columns: impl Iterator<Item = &'a Labels>, rows: usize) -> Vec<u32> {
    let varying = columns.filter(|labels| labels.varies());
    varying.fold(vec![0; rows], |images, own| crossed(&images, &own.of_row))
}

/// A number for each row's combination of two others.
pub(super) fn crossed(a: &[u32], b: &[u32]) -> Vec<u32> {
    let mut numbers = std::collections::HashMap::new();
    // Rows come in runs, which spares most of the look-ups.
    let mut last = None;
    let number = |both| {
        let next = numbers.len() as u32;
        let known = last.filter(|&(before, _)| before == both);
        last.insert(known.unwrap_or_else(|| (both, *numbers.entry(both).or_insert(next))))
            .1
    };
    a.iter().zip(b).map(number).collect()
}

/// The strongest name goes first, then the strongest evidence, then the earlier column.
fn likeliest(candidates: &[Candidate]) -> Option<usize> {
    let ranks = candidates
        .iter()
        .enumerate()
        .filter_map(|(place, each)| match each.verdict {
            Groups::Overlaid(0.0) if each.claim == Claim::Types => None,
            Groups::Overlaid(evidence) => Some((each.claim, evidence, place)),
            Groups::Unknown if each.claim == Claim::Plain && each.is_in_order() => {
                Some((each.claim, -1.0, place))
            }
            _ => None,
        });
    let best = ranks.max_by(|a, b| a.0.cmp(&b.0).then(a.1.total_cmp(&b.1)).then(b.2.cmp(&a.2)));
    best.map(|(.., place)| place)
}

/// With two columns such as a day and a dish, the groups of each alone still hold several images.
fn likeliest_pair(candidates: &[Candidate], pairs: &Space) -> Option<[usize; 2]> {
    let mut places: Vec<usize> = (0..candidates.len()).collect();
    places.sort_by_key(|&place| candidates[place].values.count());
    places.truncate(MOST_PAIRED);
    let all = (0..places.len()).flat_map(|k| (0..k).map(move |j| [j, k]));
    let judged = all.filter_map(|pair| {
        let both = pair.map(|k| places[k]);
        let [a, b] = both.map(|place| &candidates[place]);
        let groups = crossed(&a.values.of_row, &b.values.of_row);
        let (tried, is_named) = (places.len().pow(2), a.claim.min(b.claim) > Claim::None);
        let verdict = pairs.judge(&groups, group_count(&groups), tried, is_named);
        Some((evidence(verdict)?, both))
    });
    Some(judged.max_by(|a, b| a.0.total_cmp(&b.0))?.1)
}

/// Images that no column names still follow one another, so a short stretch of rows is of one image.
fn do_stretches_overlap(pairs: &Space, rows: usize) -> bool {
    const STRETCHES: [usize; 4] = [2, 8, 32, 128];
    let mut counts = STRETCHES.into_iter().filter(|count| 8 * count <= rows);
    counts.any(|count| {
        let stretches = Vec::from_iter((0..rows).map(|row| (row / rows.div_ceil(count)) as u32));
        evidence(pairs.judge(&stretches, count, 10 * STRETCHES.len(), false)).is_some()
    })
}

/// One name and one label a row for all the frame columns that vary; if none does, for the last.
fn joined(mut columns: Vec<(&str, &Labels)>, rows: usize) -> Option<(String, Labels)> {
    let last = *columns.last()?;
    columns.retain(|(_, labels)| labels.varies());
    if columns.len() < 2 {
        let (name, labels) = columns.pop().unwrap_or(last);
        return Some((name.to_owned(), labels.clone()));
    }
    Some(Labels::joined(&columns, rows))
}

//! Names the channels, and tells which has the nuclei.

use super::grid::Tones;
use super::nuclei::{Search, THRESHOLD};
use super::spots::Spot;
use super::stack::{Channel, Layout};
use super::{ImageError, Setting};
use crate::io::table::{excerpt, list};
use crate::measure::neighbours::nearest_to;

/// Parts of the names of stains and reporters that mark every nucleus.
const STAINS: [&str; 8] = [
    "dapi", "hoechst", "draq", "nuclei", "nucleus", "dna", "sytox", "to-pro",
];

/// No two are alike.
pub(super) fn names(layout: &Layout, count: usize) -> Vec<String> {
    let stated = Vec::from_iter(
        layout
            .channel_names
            .iter()
            .map(|name| excerpt(name.lines().next().unwrap_or_default().trim())),
    );
    // Bio-Formats labels a plane with its place and its file, which says nothing of the stain.
    let is_telling = |name: &String| {
        !name.starts_with("c:") && name.contains(char::is_alphabetic) && name.chars().count() <= 30
    };
    let is_distinct = |at: usize| !stated[..at].contains(&stated[at]);
    if layout.is_colour {
        ["red", "green", "blue"].map(String::from).into()
    } else if stated.len() == count && stated.iter().all(is_telling) && (0..count).all(is_distinct)
    {
        stated
    } else {
        (1..=count)
            .map(|number| format!("channel {number}"))
            .collect()
    }
}

/// The channels with this name or number, or with several joined by `+`.
pub(super) fn chosen(
    names: &[String],
    text: &str,
    setting: Setting,
) -> Result<Vec<usize>, ImageError> {
    let one = |text: &str| {
        let by_name = names
            .iter()
            .position(|name| name.eq_ignore_ascii_case(text.trim()));
        let number = text
            .trim()
            .parse()
            .ok()
            .filter(|number| (1..=names.len()).contains(number));
        by_name.or(number.map(|number: usize| number - 1))
    };
    let several = || {
        text.split('+')
            .map(one)
            .collect::<Option<Vec<_>>>()
            .filter(|_| setting == Setting::Channel)
    };
    let mut channels = (one(text).map(|one| vec![one]).or_else(several))
        .ok_or_else(|| ImageError::NoSuchChannel(excerpt(text), list(names), setting))?;
    channels.sort_unstable();
    channels.dedup();
    Ok(channels)
}

/// Those that show something of their own. The colours of a grey picture repeat one another, and those that an export
/// does not use hold no more than the traces of its compression.
pub(super) fn distinct(all: &[Channel], layout: &Layout) -> Vec<usize> {
    let mut own = Vec::from_iter((0..all.len()).filter(|&at| !all[at + 1..].contains(&all[at])));
    if layout.is_colour && layout.bytes_per_sample == 1 {
        let ranges = Vec::from_iter(all.iter().map(|channel| Tones::of(channel).range));
        own.retain(|&at| ranges.iter().all(|other| ranges[at] > 0.15 * other));
    }
    own
}

struct Candidate {
    search: Search,
    spots: Vec<Spot>,
    /// How many nuclei it has, if they count by their contrast. A marker has fewer than a stain of all cells.
    count: f64,
}

impl Candidate {
    fn new((search, spots): (Search, Vec<Spot>)) -> Self {
        let nuclei = search.nuclei(&spots, THRESHOLD);
        let sum = |power| {
            nuclei
                .iter()
                .map(|spot| spot.contrast.powi(power))
                .sum::<f64>()
        };
        Self {
            count: sum(1) * sum(1) / sum(2),
            search,
            spots,
        }
    }

    /// Those with over this share of the usual contrast, with z in pixels.
    fn places(&self, share: f64, spacing: f64) -> Vec<[f64; 3]> {
        let own = self.search.nuclei(&self.spots, share).into_iter();
        own.map(|spot| [spot.at[0], spot.at[1], spacing * spot.at[2]])
            .collect()
    }

    /// The share of its bright nuclei that `other` has too, with this `contrast` and within so many `widths`.
    fn shared_with(&self, other: &Self, contrast: f64, widths: f64) -> f64 {
        let spacing = other.search.apparent_spacing().unwrap_or(0.0);
        let (own, others) = (self.places(0.5, spacing), other.places(contrast, spacing));
        let near = nearest_to(0..own.len(), &[own.as_slice(), &others].concat(), 1);
        let is_shared = |&&(index, apart): &&(usize, f64)| {
            index >= own.len() && apart < widths * self.search.width
        };
        near.iter().flatten().filter(is_shared).count() as f64 / own.len() as f64
    }

    /// Whether it has other cells than `first`, of about their size.
    fn complements(&self, first: &Self) -> bool {
        (0.7..1.43).contains(&(self.search.width / first.search.width))
            && 25.0 * self.count >= first.count
            && self.shared_with(first, 0.5, 0.55) <= 0.2
    }

    /// Whether its spots are rather specks in the nuclei of `other`, or patches of the cytoplasm about them.
    fn yields_to(&self, other: &Self) -> bool {
        let [own, others] = [self, other].map(|own| own.search.roundness.unwrap_or(0.0));
        let are_specks =
            other.search.width > 2.5 * self.search.width && 40.0 * other.count > self.count;
        let is_ragged =
            others > 1.3 * own && 4.0 * other.count > self.count && !other.complements(self);
        are_specks && others > 0.7 * own
            || is_ragged && other.shared_with(self, THRESHOLD, 0.35) < 0.5
    }
}

/// The search in the channel of the nuclei, or in those of the types if each has its own, with its spots.
pub(super) fn search(
    all: &[Channel],
    layout: &Layout,
    width: Option<f64>,
) -> Result<(Search, Vec<Spot>), ImageError> {
    let names = names(layout, all.len());
    let is_stain = |name: &String| {
        STAINS
            .iter()
            .any(|stain| name.to_lowercase().contains(stain))
    };
    if let Some(found) = names
        .iter()
        .position(is_stain)
        .and_then(|at| Search::new(all, vec![at], width).ok())
    {
        return Ok(found);
    }
    let (mut candidates, mut refusal) = (Vec::new(), ImageError::Blank);
    for at in distinct(all, layout) {
        match Search::new(all, vec![at], width) {
            Ok(found) => candidates.push(Candidate::new(found)),
            Err(ImageError::Blank) => {}
            Err(error) => refusal = error,
        }
    }
    if candidates.iter().any(|own| own.search.roundness.is_some()) {
        candidates.retain(|own| own.search.roundness.is_some());
    }
    let stays = Vec::from_iter(
        candidates
            .iter()
            .map(|own| !candidates.iter().any(|other| own.yields_to(other))),
    );
    let mut stays = stays.into_iter();
    candidates.retain(|_| stays.next() == Some(true));
    // Whole cells are as many as their nuclei, but wider. In an export, nuclei are mostly blue.
    let score = |own: &Candidate| {
        let is_blue = names[own.search.channels[0]] == "blue";
        own.count / own.search.width.sqrt() * if is_blue { 1.15 } else { 1.0 }
    };
    let best = (0..candidates.len())
        .max_by(|&a, &b| score(&candidates[a]).total_cmp(&score(&candidates[b])));
    let mut taken = vec![candidates.remove(best.ok_or(refusal)?)];
    for candidate in candidates {
        if taken.iter().all(|own| candidate.complements(own)) {
            taken.push(candidate);
        }
    }
    let mut channels = Vec::from_iter(taken.iter().map(|own| own.search.channels[0]));
    channels.sort_unstable();
    let first = taken.swap_remove(0);
    let joint = (channels.len() > 1).then(|| Search::new(all, channels, width).ok());
    Ok(joint.flatten().unwrap_or((first.search, first.spots)))
}

//! Finds the files that show one tissue: those that repeat one another, and those that hold its types.

use std::cmp::Reverse;
use std::collections::BTreeMap;

use super::File;
use super::name::{Form, Name, Word, besides};
use super::relation::{Cloud, Relation};
use crate::io::table::Labels;
use crate::io::table::labels::folded;
use crate::io::table::meaning::{is_condition, is_control};

/// With how many others, of the most similar names, a file's cells are compared.
const COMPARED: usize = 16;

pub(super) struct Pictures {
    /// For each file, the one that is used in its place.
    pub twins: Vec<Option<usize>>,
    /// The other files, by picture.
    pub groups: Vec<Vec<usize>>,
    /// Two files that are joined only because they fill the same place.
    pub unsure: Option<[usize; 2]>,
}

struct Pair<'a> {
    files: [usize; 2],
    relation: Relation,
    /// The words that only one of the names has, for each.
    own: [Vec<&'a Word>; 2],
}

impl Pair<'_> {
    /// Whether each name has words of its own, and all of those are such.
    fn differ_only_in(&self, fits: impl Fn(&Word) -> bool) -> bool {
        (self.own.iter()).all(|own| !own.is_empty() && own.iter().all(|word| fits(word)))
    }

    fn differ_in_count(&self) -> bool {
        self.own
            .iter()
            .flatten()
            .any(|word| word.form == Form::Count)
    }

    fn differ_in_channel(&self) -> bool {
        self.differ_only_in(|word| matches!(word.form, Form::Channel | Form::Marker))
    }
}

impl Pictures {
    pub fn find(files: &[File], names: &[Name], clouds: &[Cloud]) -> Self {
        let mut pairs = pairs(names, clouds);
        let twins = twins(files, names, &pairs);
        pairs.retain(|pair| pair.files.iter().all(|&file| twins[file].is_none()));
        let mut picture = Vec::from_iter(0..files.len());
        let mut unite = |pair: &Pair, heeds_overlay: bool| {
            let [a, b] = pair.files.map(|file| picture[file]);
            let is_between =
                |own: &&Pair| [[a, b], [b, a]].contains(&own.files.map(|file| picture[file]));
            let clash = || {
                pairs
                    .iter()
                    .filter(is_between)
                    .any(|own| own.relation == Relation::Overlaid)
            };
            let unites = a != b && !(heeds_overlay && clash());
            (picture.iter_mut().filter(|own| unites && **own == b)).for_each(|own| *own = a);
            unites
        };

        for pair in told_apart(files, &pairs) {
            unite(pair, false);
        }
        // Words that name the types of one picture do so in the others.
        let mut types: Vec<&Word> = Vec::new();
        for pair in &pairs {
            if pair.differ_only_in(|word| word.form == Form::Channel) {
                unite(pair, false);
            } else if matches!(pair.relation, Relation::Interleaved | Relation::Within(_))
                && !pair.differ_in_count()
            {
                unite(pair, true);
                types.extend(
                    pair.own
                        .iter()
                        .flatten()
                        .filter(|word| word.form != Form::Number),
                );
            }
        }
        let mut unsure = None;
        let could_be_type = |word: &Word| {
            let is_word = word.key.chars().all(char::is_alphabetic) && word.key.len() > 1;
            word.form == Form::Plain
                && is_word
                && !is_control(&word.text)
                && !is_condition(&word.text)
        };
        for pair in &pairs {
            let is_one_word = pair.own.iter().all(|own| own.len() == 1);
            if pair.differ_in_channel() || pair.differ_only_in(|word| types.contains(&word)) {
                unite(pair, true);
            } else if pair.relation == Relation::SamePlace
                && is_one_word
                && pair.differ_only_in(could_be_type)
                && unite(pair, true)
            {
                unsure = unsure.or(Some(pair.files));
            }
        }

        let mut groups: BTreeMap<usize, Vec<usize>> = BTreeMap::new();
        for file in (0..files.len()).filter(|&file| twins[file].is_none()) {
            groups.entry(picture[file]).or_default().push(file);
        }
        let mut groups = Vec::from_iter(groups.into_values());
        groups.sort();
        Self {
            twins,
            groups,
            unsure,
        }
    }
}

/// The files of one picture share their numbers, so those weigh most.
fn unlikeness(own: &[Vec<&Word>; 2]) -> usize {
    let weight = |word: &&Word| 1 + usize::from(matches!(word.form, Form::Count | Form::Number));
    own.iter().flatten().map(weight).sum()
}

/// A file that is given a type goes with the one of each other type whose cells or name suit it best.
fn told_apart<'a>(files: &[File], pairs: &'a [Pair]) -> Vec<&'a Pair<'a>> {
    let kind = |file: usize| {
        files[file]
            .told
            .kind
            .as_deref()
            .map(folded)
            .filter(|own| !own.is_empty())
    };
    let mut kinds = Vec::from_iter((0..files.len()).map(|file| Vec::from_iter(kind(file))));
    let mut picture = Vec::from_iter(0..files.len());
    let mut chosen = Vec::from_iter(
        pairs
            .iter()
            .filter(|pair| pair.files.iter().all(|&file| kind(file).is_some())),
    );
    chosen.sort_by_key(|pair| {
        (
            pair.relation != Relation::Interleaved,
            unlikeness(&pair.own),
        )
    });
    let are_all_different = chosen
        .iter()
        .all(|pair| kind(pair.files[0]) != kind(pair.files[1]));
    chosen.retain(|pair| {
        let [a, b] = pair.files.map(|file| picture[file]);
        let is_possible =
            are_all_different || pair.relation != Relation::Overlaid && !pair.differ_in_count();
        let unites = is_possible && kinds[a].iter().all(|own| !kinds[b].contains(own));
        if unites {
            kinds[a] = [&kinds[a][..], &kinds[b]].concat();
            (picture.iter_mut().filter(|own| **own == b)).for_each(|own| *own = a);
        }
        unites
    });
    chosen
}

/// Each file with those of the most similar names, and with any of as many cells, which may be a copy.
fn pairs<'a>(names: &'a [Name], clouds: &[Cloud]) -> Vec<Pair<'a>> {
    let own = |a: usize, b: usize| besides(&names[a].words, &names[b].words);
    let mut wanted = Vec::new();
    for a in 0..names.len() {
        let mut others = Vec::from_iter((0..names.len()).filter(|&b| b != a));
        others.sort_by_cached_key(|&b| unlikeness(&[own(a, b), own(b, a)]));
        let could_be_copy = |b: usize| {
            (clouds[a].size(), clouds[a].spacing) == (clouds[b].size(), clouds[b].spacing)
        };
        let others = others
            .into_iter()
            .enumerate()
            .filter(|&(rank, b)| rank < COMPARED || could_be_copy(b));
        wanted.extend(others.take(2 * COMPARED).map(|(_, b)| [a.min(b), a.max(b)]));
    }
    wanted.sort_unstable();
    wanted.dedup();
    let pair = |[a, b]: [usize; 2]| Pair {
        files: [a, b],
        relation: clouds[a].relation(&clouds[b]),
        own: [own(a, b), own(b, a)],
    };
    wanted.into_iter().map(pair).collect()
}

/// Of an image and its mask, or any two files of the same cells, one with types is used, or else the mask.
fn twins(files: &[File], names: &[Name], pairs: &[Pair]) -> Vec<Option<usize>> {
    let worth = |&file: &usize| {
        let has_types = files[file].table.kinds.as_ref().is_some_and(Labels::varies);
        (has_types, names[file].is_mask, Reverse(file))
    };
    let mut used = Vec::from_iter(0..files.len());
    for pair in pairs {
        let [a, b] = pair.files.map(|file| &names[file]);
        let is_renamed = a.is_mask != b.is_mask || a.ending != b.ending;
        // A marker may well be in most of the cells.
        let least = if pair.differ_in_channel() { 0.95 } else { 0.75 };
        if is_renamed && a.words == b.words && !a.words.is_empty()
            || matches!(pair.relation, Relation::Within(share) if share >= least)
        {
            let mut both = pair.files.map(|file| used[file]);
            both.sort_by_key(worth);
            (used.iter_mut().filter(|own| **own == both[0])).for_each(|own| *own = both[1]);
        }
    }
    (0..)
        .zip(used)
        .map(|(file, used)| (used != file).then_some(used))
        .collect()
}

//! Tells from their names which pictures are replicates of one condition.
//!
//! A word in which names differ makes a condition, unless it only counts: conditions that are wrongly kept apart do
//! no harm, but those that are wrongly pooled do.

use std::collections::BTreeSet;

use super::name::{Form, Word, is_in, spelled, split_number};
use crate::io::table::meaning::{is_condition, is_control};

/// A number after these counts repeats, as it does after the name of a control.
const TREATED: &str = "kd ko oe mut mutant treated knockdown knockout rescue test";

/// With a number, these count the pictures of one replicate.
const FIELDS: &str = "img image im pic picture photo snap capture pos position field fld fov f view site s series \
    scene tile xy region roi area frame t";

/// The condition of each picture, which is empty if they have but one, and its replicate.
pub(super) fn design(mut names: Vec<Vec<Word>>) -> Vec<[String; 2]> {
    let all = names.clone();
    let is_common = |word: &Word| all.iter().all(|name| name.contains(word));
    count_wells(&mut names, &is_common);
    split_numbers(&mut names, &is_common);
    count_letters(&mut names, &is_common);
    count_numbers(&mut names, &is_common);

    let (repeats, conditions): (Vec<Vec<_>>, Vec<Vec<_>>) = (names.into_iter())
        .map(|name| name.into_iter().partition(|word| word.form == Form::Count))
        .unzip();
    let [repeats, conditions] = [without_fields(repeats), conditions].map(|words| labels(&words));
    conditions
        .into_iter()
        .zip(repeats)
        .map(Into::into)
        .collect()
}

/// In `rep1_pos2`, only the first word tells the replicate, if another name has `rep2`.
fn without_fields(repeats: Vec<Vec<Word>>) -> Vec<Vec<Word>> {
    let is_field = |word: &Word| is_in(FIELDS, split_number(&word.key).0);
    let is_bare = |word: &Word| split_number(&word.key).0.is_empty() && word.key.len() < 6;
    let kept = |words: &Vec<Word>| {
        let mut kept = Vec::from_iter(words.iter().filter(|word| !is_field(word)).cloned());
        // As in `rep1_003`. After a date, such a number may well count the dishes of that day.
        let is_named = |word: &Word| word.key.starts_with(char::is_alphabetic);
        if kept.len() == words.len() && kept.iter().any(is_named) {
            kept.pop_if(|word| is_bare(word));
        }
        kept
    };
    let kept = Vec::from_iter(repeats.iter().map(kept));
    let tells = kept.iter().all(|own| !own.is_empty()) && kept.iter().any(|own| *own != kept[0]);
    if tells { kept } else { repeats }
}

/// Each list of words without those that all have, unless that leaves nothing of some. Equal ones get one spelling.
fn labels(lists: &[Vec<Word>]) -> Vec<String> {
    let is_own = |word: &&Word| !lists.iter().all(|list| list.contains(word));
    let have_own = lists
        .iter()
        .all(|list| list.iter().any(|word| is_own(&word)));
    let are_alike = lists.iter().all(|list| *list == lists[0]);
    let label = |list: &Vec<Word>| match lists.iter().find(|own| *own == list) {
        Some(first) if !are_alike => spelled(first.iter().filter(|word| !have_own || is_own(word))),
        _ => String::new(),
    };
    lists.iter().map(label).collect()
}

fn counts(word: &Word) -> bool {
    matches!(word.form, Form::Count | Form::Number)
}

fn is_numbered(name: &[Word], is_common: &impl Fn(&Word) -> bool) -> bool {
    name.iter().any(|word| counts(word) && !is_common(word))
}

/// Whether the names differ in words besides those that are `passed` over.
fn words_differ(names: &[Vec<Word>], passed: impl Fn(&Word) -> bool) -> bool {
    let words = |name: &[Word]| {
        let own = name.iter().filter(|word| !counts(word) && !passed(word));
        Vec::from_iter(own.map(|word| word.key.clone()))
    };
    names.iter().any(|name| words(name) != words(&names[0]))
}

/// Beside the names of conditions, wells are replicates. Alone, their rows are left to be conditions.
fn count_wells(names: &mut [Vec<Word>], is_common: &impl Fn(&Word) -> bool) {
    let is_well = |word: &Word| {
        let (row, column) = split_number(&word.key);
        let is_row = row.len() == 1 && ("a"..="p").contains(&row);
        word.form == Form::Plain
            && is_row
            && column.parse().is_ok_and(|n: u8| (1..=24).contains(&n))
    };
    let is_day =
        |word: &Word| word.key.starts_with('d') && !word.key.starts_with("d0") || word.key == "d0";
    let wells = Vec::from_iter(
        names
            .iter()
            .flatten()
            .filter(|word| is_well(word) && !is_common(word)),
    );
    let (are_days, are_named) = (
        wells.iter().all(|word| is_day(word)),
        words_differ(names, is_well),
    );
    for name in names {
        let is_numbered = is_numbered(name, is_common);
        for word in name
            .iter_mut()
            .filter(|word| is_well(word) || word.key == "d0")
        {
            if are_days {
                word.form = Form::Amount;
            } else if are_named && (word.key.len() > 2 || !is_numbered) {
                word.form = Form::Count;
            }
        }
    }
}

/// Takes the number off `ctrl1` and `tumour2`, but not off `Cdh1` in `Cdh1_2` or beside a plain `WT`.
fn split_numbers(names: &mut [Vec<Word>], is_common: &impl Fn(&Word) -> bool) {
    let all = Vec::from_iter(names.iter().flatten().cloned());
    let has_digits = |word: &Word| !split_number(&word.key).1.is_empty();
    let is_own_control = |word: &Word| is_control(&word.text) && !is_common(word);
    let has_lone_control = names.iter().any(|name| {
        name.iter()
            .any(|word| is_own_control(word) && !has_digits(word))
            && !is_numbered(name, is_common)
    });
    let has_numbered_control = all
        .iter()
        .any(|word| is_own_control(word) && has_digits(word));
    let pictures = names.len();
    let splits = |word: &Word, is_numbered: bool| {
        let (stem, digits) = split_number(&word.key);
        let siblings = all
            .iter()
            .map(|own| split_number(&own.key))
            .filter(|own| own.0 == stem);
        let numbers = BTreeSet::from_iter(siblings.filter_map(|own| own.1.parse::<usize>().ok()));
        let is_series = numbers.len() == pictures
            || numbers.len() > 1
                && (digits.starts_with('0') || numbers.last() <= Some(&(3 * pictures)));
        let is_reagent =
            is_condition(stem) || ["si", "sh", "sg"].iter().any(|own| stem.starts_with(own));
        if word.form != Form::Plain || digits.is_empty() || is_common(word) {
            false
        } else if is_control(split_number(&word.text).0) || is_in(TREATED, stem) {
            has_numbered_control || !is_numbered
        } else {
            !is_numbered && is_series && (has_numbered_control || !is_reagent && !has_lone_control)
        }
    };
    for name in names {
        let is_numbered = is_numbered(name, is_common);
        let parts = |word: &Word| match split_number(&word.text) {
            (stem, digits) if splits(word, is_numbered) => {
                vec![Word::new(stem, Form::Plain), Word::new(digits, Form::Count)]
            }
            _ => vec![word.clone()],
        };
        *name = name.iter().flat_map(parts).collect();
    }
}

/// A letter at the end counts, if nothing else does, and if it does not alone tell `drug A` from `drug B`.
fn count_letters(names: &mut [Vec<Word>], is_common: &impl Fn(&Word) -> bool) {
    let is_letter = |word: &Word| word.key.len() == 1 && ("a"..="z").contains(&&*word.key);
    let ends_in_letter =
        |name: &Vec<Word>| name.last().is_some_and(is_letter) && !is_numbered(name, is_common);
    let names_condition =
        |name: &Vec<Word>| matches!(&name[..], [.., word, _] if is_condition(&word.text));
    if names.iter().all(ends_in_letter) && !names.iter().all(names_condition) {
        (names.iter_mut().filter_map(|name| name.last_mut()))
            .for_each(|word| word.form = Form::Count);
    }
}

/// The last number counts, unless it looks like a dose. An earlier one counts if it only runs on beside the names of
/// conditions, as in `ctrl_2_1`, or numbers all the files.
fn count_numbers(names: &mut [Vec<Word>], is_common: &impl Fn(&Word) -> bool) {
    let mut places: [Vec<(usize, usize)>; 2] = Default::default();
    for (picture, name) in names.iter().enumerate() {
        let own = Vec::from_iter((0..name.len()).filter(|&at| counts(&name[at])));
        let has_count = name
            .iter()
            .any(|word| word.form == Form::Count && !is_common(word));
        for &at in own.iter().filter(|&&at| name[at].form == Form::Number) {
            let is_last = !has_count
                && own
                    .iter()
                    .all(|&later| later <= at || is_common(&name[later]));
            places[usize::from(is_last)].push((picture, at));
        }
    }
    let are_named = words_differ(names, |_| false);
    for (is_last, places) in [false, true].into_iter().zip(places) {
        let words = places.iter().map(|&(picture, at)| &names[picture][at]);
        let words = Vec::from_iter(words.filter(|word| !is_common(word)));
        let numbers = BTreeSet::from_iter(
            words
                .iter()
                .filter_map(|word| word.key.parse::<usize>().ok()),
        );
        let highest = numbers.last().copied().unwrap_or(0);
        let is_padded = words
            .iter()
            .any(|word| word.key.len() > 1 && word.key.starts_with('0'));
        let are_doses = !is_padded && highest >= 10 && numbers.iter().all(|&n| n < 3 || n % 5 == 0);
        let runs_on =
            are_named && (highest <= numbers.len() || is_padded) || numbers.len() == names.len();
        if !are_doses && (is_last || runs_on) {
            places
                .iter()
                .for_each(|&(picture, at)| names[picture][at].form = Form::Count);
        }
    }
}

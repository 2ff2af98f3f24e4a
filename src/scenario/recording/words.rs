//! The settings that differ between two moments, in the words and units of the page's controls.

use crate::scenario::{Owner, Parameter, Scenario, rounded};

/// The name of a setting, its old value and its new one.
pub(super) type Difference = (String, String, String);

pub(super) fn differences(from: &Scenario, to: &Scenario) -> Vec<Difference> {
    let is_mutual = |p: usize, q: usize| {
        [from, to]
            .iter()
            .all(|it| it.adhesion[p][q] == it.adhesion[q][p])
    };
    let of_type = |p: usize| &to.types[p].name;
    let mut found: Vec<(String, Difference)> = Vec::new();
    for (is_new, scenario) in [(false, from), (true, to)] {
        scenario
            .clone()
            .for_each_number(&mut |parameter, owner, values| {
                let (noun, path) = (parameter.noun(), owner.path(parameter, 1, 0));
                let name = match owner {
                    Owner::Scenario | Owner::Dish => noun.into(),
                    Owner::Pair(p, q) if !is_mutual(p, q) => {
                        format!("{} to {} {noun}", of_type(p), of_type(q))
                    }
                    Owner::Pair(p, q) if p <= q => format!("{}–{} {noun}", of_type(p), of_type(q)),
                    Owner::Pair(..) => return,
                    Owner::Type(p, None) => format!("{} {noun}", of_type(p)),
                    Owner::Type(p, Some(cue)) => format!("{} {noun} to {cue}", of_type(p)),
                    Owner::Cue(k) => format!("{} {noun}", to.cues[k].name),
                };
                let place = found.iter().position(|it| it.0 == path).unwrap_or_else(|| {
                    let absent = match parameter.is_signed() {
                        true => in_words(parameter, owner, &[0.0; 3][..values.len()]),
                        false => "none".into(),
                    };
                    found.push((path, (name, absent.clone(), absent)));
                    found.len() - 1
                });
                let (_, old, new) = &mut found[place].1;
                *if is_new { new } else { old } = in_words(parameter, owner, values);
            });
    }
    let all = found.into_iter().map(|it| it.1);
    all.filter(|(_, old, new)| old != new).collect()
}

fn in_words(Parameter { unit, .. }: &Parameter, owner: Owner, values: &[f64]) -> String {
    let (digits, suffix) = match owner {
        Owner::Scenario | Owner::Pair(..) => (17, String::new()),
        Owner::Type(_, Some(_)) => (5, String::new()),
        _ => (5, unit.suffix()),
    };
    let texts: Vec<_> = (values.iter())
        .map(|value| (rounded(value / unit.size, digits) + 0.0).to_string())
        .collect();
    match &texts[..] {
        [text] => format!("{text}{suffix}"),
        _ => format!("({}){suffix}", texts.join(", ")),
    }
}

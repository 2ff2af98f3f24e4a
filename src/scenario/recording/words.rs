//! The settings that differ between two moments, in the words and units of the page's controls.

use crate::scenario::{CellType, Cue, CueShape, Region, Scenario, rounded};

/// The name of a setting, its old value and its new one.
pub(super) type Difference = (String, String, String);

pub(super) fn differences(from: &Scenario, to: &Scenario) -> Vec<Difference> {
    let mut found = forces(from, to);
    for (old, new) in from.types.iter().zip(&to.types).filter(|(a, b)| a != b) {
        found.extend(compared(
            &new.name,
            [old, new].map(|kind| behaviours(kind, &to.cues)),
        ));
    }
    for (old, new) in from.cues.iter().zip(&to.cues).filter(|(a, b)| a != b) {
        found.extend(compared(&new.name, [old, new].map(cue)));
    }
    if from.dish != to.dish {
        found.extend(compared("dish", [from.dish, to.dish].map(dish)));
    }
    found
}

fn forces(from: &Scenario, to: &Scenario) -> Vec<Difference> {
    let types = 0..to.types.len();
    let pairs = types
        .clone()
        .flat_map(|p| types.clone().map(move |q| (p, q)));
    let adhesions = pairs.filter_map(|(p, q)| {
        let is_mutual = [from, to]
            .iter()
            .all(|it| it.adhesion[p][q] == it.adhesion[q][p]);
        let joint = if is_mutual { "–" } else { " to " };
        let name = format!("{}{joint}{} adhesion", to.types[p].name, to.types[q].name);
        (p <= q || !is_mutual).then_some((name, from.adhesion[p][q], to.adhesion[p][q]))
    });
    let others = [
        ("repulsion", from.repulsion, to.repulsion),
        ("nucleus softness", from.s, to.s),
        ("noise", from.noise, to.noise),
        ("cell diameter", from.diameter, to.diameter),
        ("adhesion reach", from.reach, to.reach),
        ("cell mass", from.mass, to.mass),
    ];
    let all = adhesions.chain(others.map(|(name, old, new)| (name.into(), old, new)));
    all.filter(|(_, old, new)| old != new)
        .map(|(name, old, new)| (name, old.to_string(), new.to_string()))
        .collect()
}

/// The name of each setting of one thing, with its value unless it is off. They are always in one order.
type Listing = Vec<(String, Option<String>)>;

fn compared(owner: &str, [old, new]: [Listing; 2]) -> Vec<Difference> {
    let text = |value: Option<String>| value.unwrap_or("none".into());
    let pairs = old.into_iter().zip(new).filter(|(old, new)| old != new);
    pairs
        .map(|((name, old), (_, new))| (format!("{owner} {name}"), text(old), text(new)))
        .collect()
}

fn setting(name: &str, values: Option<&[f64]>, scale: f64, unit: &str) -> (String, Option<String>) {
    let number = |value: &f64| (rounded(value * scale, 5) + 0.0).to_string();
    let text = values.map(|values| match values {
        [value] => format!("{}{unit}", number(value)),
        _ => format!(
            "({}){unit}",
            values.iter().map(number).collect::<Vec<_>>().join(", ")
        ),
    });
    (name.into(), text)
}

fn behaviours(kind: &CellType, cues: &[Cue]) -> Listing {
    let one = |name: &str, value: Option<f64>, scale, unit| {
        setting(name, value.as_ref().map(std::slice::from_ref), scale, unit)
    };
    let taxis = |cue: &Cue| {
        one(
            &format!("taxis to {}", cue.name),
            Some(kind.taxis.to(&cue.name)),
            1.0,
            "",
        )
    };
    let (motility, division, hours) = (kind.motility, kind.division, 1.0 / 3600.0);
    let others = [
        one(
            "crawling speed",
            motility.map(|it| it.speed),
            60.0,
            " µm/min",
        ),
        one(
            "persistence",
            motility.map(|it| it.persistence),
            1.0 / 60.0,
            " min",
        ),
        one("cell cycle", division.map(|it| it.cycle), hours, " h"),
        one(
            "contact limit",
            division.and_then(|it| it.max_contacts),
            1.0,
            "",
        ),
        one("lifetime", kind.lifetime, hours, " h"),
    ];
    cues.iter().map(taxis).chain(others).collect()
}

fn cue(cue: &Cue) -> Listing {
    let (rise, centre, width) = match &cue.shape {
        CueShape::Ramp { gradient } => (Some(&gradient[..]), None, None),
        CueShape::Spot { centre, width } => {
            (None, Some(&centre[..]), Some(std::slice::from_ref(width)))
        }
    };
    vec![
        setting("rise", rise, 1e3, " per mm"),
        setting("centre", centre, 1.0, " µm"),
        setting("width", width, 1.0, " µm"),
    ]
}

fn dish(dish: Option<Region>) -> Listing {
    let (radius, size) = match &dish {
        Some(Region::Disc { radius, .. }) => (Some(std::slice::from_ref(radius)), None),
        Some(Region::Box { size, .. }) => (None, Some(&size[..])),
        None => (None, None),
    };
    let centre = dish.map_or([0.0; 2], |dish| dish.bounds()[0]);
    vec![
        setting("radius", radius, 1.0, " µm"),
        setting("size", size, 1.0, " µm"),
        setting("centre", Some(&centre), 1.0, " µm"),
    ]
}

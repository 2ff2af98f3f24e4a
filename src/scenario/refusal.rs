//! An error as the page gets it: its parts as data, and a sentence in the words and units of the controls.

use schemars::JsonSchema;
use serde::Serialize;

use super::{Error, Parameter, brief, rounded};

/// What the page calls the fields that are no [`Parameter`].
const NOUNS: [(&str, &str); 9] = [
    ("types", "the experiment"),
    ("name", "a name"),
    ("seed", "the seed"),
    ("at", "the time"),
    ("events", "the events"),
    ("cues", "the cues"),
    ("start", "start"),
    ("dish", "dish"),
    ("lattice", "packed"),
];

/// Why a scenario, a change or a link was refused, or why a run stopped.
#[derive(Debug, Default, Serialize, JsonSchema)]
pub(crate) struct Refusal {
    /// It names fields as a file does, between backticks.
    pub message: String,
    /// The same as a sentence, in the words and units of the page's controls.
    pub words: String,
    pub kind: RefusalKind,
    /// The field at fault, such as `adhesion[0][1]`.
    pub path: Option<String>,
    /// For a value that is out of range: the least, the greatest and the given one, in the scenario's units.
    pub low: Option<f64>,
    pub high: Option<f64>,
    pub value: Option<f64>,
}

/// A text that cannot be read, a value out of range, another wrong value, or a limit that a run has met.
#[derive(Debug, Default, Serialize, JsonSchema)]
#[serde(rename_all = "lowercase")]
pub(crate) enum RefusalKind {
    #[default]
    Syntax,
    Range,
    Field,
    Limit,
}

impl Refusal {
    /// One that is about no field.
    pub fn new(kind: RefusalKind, message: String) -> Self {
        Self {
            words: sentence(&message),
            message,
            kind,
            ..Self::default()
        }
    }
}

impl From<&Error> for Refusal {
    fn from(error: &Error) -> Self {
        let kind = match error {
            Error::Field { range: Some(_), .. } => RefusalKind::Range,
            Error::Field { .. } => RefusalKind::Field,
            Error::Syntax(_) => RefusalKind::Syntax,
            _ => RefusalKind::Limit,
        };
        let mut refusal = Self::new(kind, error.to_string());
        if let Error::Field {
            field,
            problem,
            range,
        } = error
        {
            // No control shows the text that the parser read.
            let problem = problem
                .rsplit_once(" at line ")
                .map_or(&problem[..], |parts| parts.0);
            refusal.words = sentence(&of_field(field, problem, *range));
            refusal.path = Some(field.clone());
            [refusal.low, refusal.high, refusal.value] = range.map_or([None; 3], |it| it.map(Some));
        }
        refusal
    }
}

/// What the page calls a field.
fn noun(field: &str) -> Option<&'static str> {
    let named = NOUNS.iter().find(|noun| noun.0 == field).map(|noun| noun.1);
    let parameter = || Parameter::all().find(|it| it.field() == field);
    named.or_else(|| parameter().map(Parameter::noun))
}

fn of_field(path: &str, problem: &str, range: Option<[f64; 3]>) -> String {
    let parameter = Parameter::at(path);
    let last = path.rsplit('.').next().unwrap_or(path);
    let (field, index) = last.split_once('[').unwrap_or((last, ""));
    let name = match parameter {
        Some(parameter) => {
            // Each axis may have words of its own.
            let axis = index.trim_end_matches(']').parse::<usize>().ok();
            let own = axis.and_then(|axis| parameter.captions.get(axis));
            let has_own = parameter.captions.len() > 1 && parameter.captions[0].len() > 1;
            own.filter(|_| has_own).unwrap_or(&parameter.name)
        }
        None => noun(field).unwrap_or("this"),
    };
    match parameter.zip(range) {
        Some((Parameter { unit, .. }, range)) if unit.size != 1.0 => {
            let [low, high, value] = range.map(|it| brief(rounded(it / unit.size, 3)));
            let unit = unit.suffix();
            format!("{name} must be from {low} to {high}{unit}, but is {value}")
        }
        // A rule lacks its subject, and any other problem is a whole sentence.
        _ if problem.starts_with("must ") => format!("{name} {problem}"),
        _ if problem.starts_with("puts ") => format!("the {name} {problem}"),
        _ => problem.into(),
    }
}

/// A message as a sentence, with the page's own word for each field that has one.
fn sentence(message: &str) -> String {
    let piece = |(k, text): (usize, &str)| match k % 2 {
        0 => text.into(),
        _ => noun(text).map_or_else(|| format!("“{text}”"), String::from),
    };
    let mut text: String = message.split('`').enumerate().map(piece).collect();
    if let Some(first) = text.get_mut(..1) {
        first.make_ascii_uppercase();
    }
    text.trim_end_matches('.').to_owned() + "."
}

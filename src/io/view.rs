//! A view in words, as a link and the element's `view` attribute give it: `0 50 400 turn 35 20 cut middle`.

use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use crate::plot::live::{Cut, Pose};

/// What a view must be.
pub(crate) const EXPECTED: &str = "three numbers in µm: x and y of the centre, and a positive span. In space, add \
    or give alone `turn` with two angles, and `cut` with `none`, `middle` or a z";

/// A number or a name.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, JsonSchema)]
#[serde(untagged)]
#[schemars(inline)]
pub(crate) enum Word {
    Number(f64),
    Name(String),
}

/// Without a centre and a span, it follows the cells.
#[derive(Debug, Default, PartialEq, Serialize)]
pub(crate) struct View {
    #[serde(skip_serializing_if = "Option::is_none")]
    frame: Option<[f64; 3]>,
    pose: Pose,
}

/// Those of a text, which commas or spaces part.
pub(crate) fn words(text: &str) -> Vec<Word> {
    let parts = text.split(|c: char| c == ',' || c.is_whitespace());
    let word = |part: &str| match part.parse::<f64>() {
        Ok(number) if number.abs() < 1e12 => Word::Number(number),
        _ => Word::Name(part.into()),
    };
    parts.filter(|part| !part.is_empty()).map(word).collect()
}

/// With commas between them.
pub(crate) fn text(words: &[Word]) -> String {
    let text = |word: &Word| match word {
        Word::Number(number) => number.to_string(),
        Word::Name(name) => name.clone(),
    };
    Vec::from_iter(words.iter().map(text)).join(",")
}

impl View {
    pub fn read(mut words: &[Word]) -> Option<Self> {
        use Word::{Name, Number};
        let mut view = Self::default();
        words.first()?;
        if let [Number(x), Number(y), Number(span), rest @ ..] = words {
            (view.frame, words) = (Some((*span > 0.0).then_some([*x, *y, *span])?), rest);
        }
        loop {
            (view.pose, words) = match words {
                [] => return Some(view),
                [Name(name), Number(turn), Number(tilt), rest @ ..] if name == "turn" => {
                    let turn = Some([*turn, *tilt]);
                    (Pose { turn, ..view.pose }, rest)
                }
                [Name(name), place, rest @ ..] if name == "cut" => {
                    let cut = Some(match place {
                        Number(z) => Cut::At(*z),
                        Name(name) if name == "middle" => Cut::Middle,
                        Name(name) => (name == "none").then_some(Cut::None)?,
                    });
                    (Pose { cut, ..view.pose }, rest)
                }
                _ => return None,
            };
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn each_part_may_be_left_out_but_none_may_be_given_in_part() {
        let read = |text: &str| serde_json::to_string(&View::read(&words(text))).unwrap();
        for (text, json) in [
            ("1,-2,3", r#"{"frame":[1.0,-2.0,3.0],"pose":{}}"#),
            ("cut none", r#"{"pose":{"cut":"none"}}"#),
            (
                "cut,-4, turn 5 6",
                r#"{"pose":{"turn":[5.0,6.0],"cut":-4.0}}"#,
            ),
            (
                "1 2 3 cut middle",
                r#"{"frame":[1.0,2.0,3.0],"pose":{"cut":"middle"}}"#,
            ),
        ] {
            assert_eq!(read(text), json);
        }
        for text in [
            "",
            "1 2",
            "1 2 0",
            "1 2 3 4",
            "turn 5",
            "turn 5 NaN",
            "cut",
            "cut half",
            "spin 1 2",
        ] {
            assert_eq!(read(text), "null", "{text}");
        }
    }
}

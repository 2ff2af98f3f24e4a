//! Numbers as people and spreadsheets write them.

use serde::{Deserialize, Serialize};

use super::decode::narrow;

/// The decimal mark.
#[derive(
    Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize, schemars::JsonSchema,
)]
#[cfg_attr(not(target_arch = "wasm32"), derive(clap::ValueEnum))]
#[serde(rename_all = "lowercase")]
pub(crate) enum Decimal {
    #[default]
    Point,
    Comma,
}

impl Decimal {
    pub(super) fn name(self) -> String {
        format!("{self:?}").to_lowercase()
    }

    pub(super) fn other(self) -> Self {
        match self {
            Self::Point => Self::Comma,
            Self::Comma => Self::Point,
        }
    }

    pub(super) fn mark(self) -> char {
        match self {
            Self::Point => '.',
            Self::Comma => ',',
        }
    }

    /// The finite number in `text`. Its digits may be grouped in threes.
    pub(super) fn parse(self, text: &str) -> Option<f64> {
        if (self == Self::Point || !text.contains('.'))
            && let Ok(number) = text.parse::<f64>()
        {
            return number.is_finite().then_some(number);
        }
        // Spreadsheets mark a number kept as text with an apostrophe.
        let text = narrow(text.strip_prefix('\'').unwrap_or(text));
        let (whole, fraction) = match text.split_once(self.mark()) {
            Some((_, "")) => return None,
            Some((whole, fraction)) => (whole, format!(".{fraction}")),
            None => (text.as_str(), String::new()),
        };
        let is_gap =
            |c: char| c == self.other().mark() || c.is_whitespace() || matches!(c, '\'' | '’');
        let groups: Vec<&str> = whole.split(is_gap).collect();
        let lead = groups[0].trim_start_matches(['-', '+']);
        let in_threes = (1..=3).contains(&lead.len())
            && !lead.starts_with('0')
            && groups[1..]
                .iter()
                .all(|group| group.len() == 3 && group.bytes().all(|byte| byte.is_ascii_digit()));
        let number: f64 = (groups.concat() + &fraction).parse().ok()?;
        (number.is_finite() && (groups.len() == 1 || in_threes)).then_some(number)
    }
}

/// The number in `text` with either decimal mark, for finding where the data are.
pub(super) fn any_number(text: &str) -> Option<f64> {
    let first = if text.contains(',') {
        Decimal::Comma
    } else {
        Decimal::Point
    };
    first.parse(text).or_else(|| first.other().parse(text))
}

/// A number with a decimal point, spelled so that it reads the same with either mark: `1.25` as `125e-2`.
pub(super) fn without_mark(number: &str) -> String {
    match number.split_once('.') {
        Some((whole, fraction)) => format!("{whole}{fraction}e-{}", fraction.len()),
        None => number.to_owned(),
    }
}

/// What one field says about the decimal mark of its file.
#[derive(Debug, PartialEq)]
pub(super) enum Evidence {
    /// Only this mark makes it a number.
    Proves(Decimal),
    /// Such as `1,234`: this is its mark, unless it separates thousands.
    Suggests(Decimal),
    /// A number without any mark.
    Whole,
}

pub(super) fn evidence(text: &str) -> Option<Evidence> {
    match (Decimal::Point.parse(text), Decimal::Comma.parse(text)) {
        (None, None) => None,
        (Some(_), None) => Some(Evidence::Proves(Decimal::Point)),
        (None, Some(_)) => Some(Evidence::Proves(Decimal::Comma)),
        _ if text.contains('.') => Some(Evidence::Suggests(Decimal::Point)),
        _ if text.contains(',') => Some(Evidence::Suggests(Decimal::Comma)),
        _ => Some(Evidence::Whole),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn reads_marks_groups_and_signs() {
        for (text, point, comma) in [
            ("12", Some(12.0), Some(12.0)),
            ("-1.5e2", Some(-150.0), None),
            ("−1,5E+02", None, Some(-150.0)),
            ("1,234", Some(1234.0), Some(1.234)),
            ("0,234", None, Some(0.234)),
            ("1,234.5", Some(1234.5), None),
            ("-1.234.567,5", None, Some(-1_234_567.5)),
            ("1\u{202F}234,5", None, Some(1234.5)),
            ("1'234.5", Some(1234.5), None),
            ("1,23.5", None, None),
            ("1.5,", None, None),
            ("12 34", None, None),
            ("inf", None, None),
            ("NaN", None, None),
            ("", None, None),
        ] {
            assert_eq!(Decimal::Point.parse(text), point, "{text}");
            assert_eq!(Decimal::Comma.parse(text), comma, "{text}");
        }
    }
}

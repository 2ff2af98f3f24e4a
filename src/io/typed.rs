//! Numbers as people type them into a box.

use serde::{Deserialize, Deserializer};

/// A point and a comma are both decimal marks. What is no number is NaN, which the check of its range refuses.
fn parse(text: &str) -> f64 {
    text.trim().replace(',', ".").parse().unwrap_or(f64::NAN)
}

/// Reads a field that holds a number, or the text of one.
pub(crate) fn number<'de, D: Deserializer<'de>, T: From<f64>>(field: D) -> Result<T, D::Error> {
    #[derive(Deserialize)]
    #[serde(untagged)]
    enum Typed {
        Number(f64),
        Text(String),
    }
    Ok(T::from(match Typed::deserialize(field)? {
        Typed::Number(value) => value,
        Typed::Text(text) => parse(&text),
    }))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn either_mark_is_decimal_and_nothing_is_dropped() {
        assert_eq!(["0,5", " .5 ", "5e-1", ",50"].map(parse), [0.5; 4]);
        let unclear = ["1,000.5", "1 5", "0,5 mm", "1,2,3"];
        assert!(unclear.map(parse).iter().all(|value| value.is_nan()));
    }
}

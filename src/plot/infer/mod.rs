//! The figure of an inference.

use super::{Text, Theme, svg};
use crate::study::infer::Inference;

pub(crate) fn sheet(inference: &Inference, theme: Theme) -> String {
    let headline = &inference.report.headline;
    svg([900.0, 64.0], headline, theme, |pen| {
        pen.text([24.0, 32.0], headline, Text::new(theme.ink, 25.0).left());
    })
}

#[cfg(target_arch = "wasm32")]
pub(crate) fn panels(inference: &Inference, theme: Theme) -> Vec<(&'static str, String)> {
    vec![("Verdict", sheet(inference, theme))]
}

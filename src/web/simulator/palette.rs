//! The colours and the font in which an element paints its canvases.

use wasm_bindgen::prelude::*;

use crate::plot::{Colour, Theme};

/// A theme, with whatever the host page has changed.
#[wasm_bindgen]
pub struct Palette {
    pub(super) theme: Theme,
    pub(super) font: Option<String>,
}

#[wasm_bindgen]
impl Palette {
    /// Colours are `0xRRGGBB`, and the `font` is a list of families as CSS writes it.
    #[wasm_bindgen(constructor)]
    pub fn new(
        dark: bool,
        background: Option<u32>,
        text: Option<u32>,
        accent: Option<u32>,
        font: Option<String>,
    ) -> Self {
        let mut theme = Theme::new(dark);
        if background.or(text).is_some() {
            theme.background = background.map_or(theme.background, Colour::hex);
            theme.ink = text.map_or(theme.ink, Colour::hex);
            // The shares of `--muted` and `--line` in www/element/host/look.js.
            theme.muted = theme.background.mix(theme.ink, 0.76);
            theme.grid = theme.background.mix(theme.ink, 0.15);
        }
        theme.accent = accent.map_or(theme.accent, Colour::hex);
        Self { theme, font }
    }
}

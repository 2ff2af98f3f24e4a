//! The colours of every chart and picture, for light and dark pages.

/// An sRGB colour with an opacity.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Colour {
    pub rgb: [u8; 3],
    pub alpha: f64,
}

impl Colour {
    /// The opaque colour `0xRRGGBB`.
    pub const fn hex(hex: u32) -> Self {
        let [_, r, g, b] = hex.to_be_bytes();
        Self {
            rgb: [r, g, b],
            alpha: 1.0,
        }
    }

    pub const fn with_alpha(self, alpha: f64) -> Self {
        Self { alpha, ..self }
    }

    /// As `#rrggbb`.
    pub fn css(self) -> String {
        let [r, g, b] = self.rgb;
        format!("#{r:02x}{g:02x}{b:02x}")
    }

    /// The luma of Rec. 601, from 0 to 255.
    pub fn brightness(self) -> f64 {
        let [r, g, b] = self.rgb.map(f64::from);
        0.3 * r + 0.59 * g + 0.11 * b
    }

    /// The colour that lies `share` (0 to 1) of the way from this one to `other`.
    pub fn mix(self, other: Self, share: f64) -> Self {
        let channel = |i: usize| {
            (f64::from(self.rgb[i]) * (1.0 - share) + f64::from(other.rgb[i]) * share).round() as u8
        };
        Self {
            rgb: [0, 1, 2].map(channel),
            ..self
        }
    }
}

/// A palette.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Theme {
    pub background: Colour,
    /// Text.
    pub ink: Colour,
    /// Lesser text, and axes.
    pub muted: Colour,
    pub grid: Colour,
    /// The edge of a cell.
    pub outline: Colour,
    /// H-stable.
    pub good: Colour,
    /// Between F* and the stacking threshold.
    pub warning: Colour,
    /// Not H-stable, overlapping nuclei, a failed run.
    pub bad: Colour,
    /// The curve of a live plot that has only one.
    pub accent: Colour,
    /// Curves. Each has a contrast of at least 3 against the background.
    pub series: [Colour; 6],
}

impl Theme {
    /// The fill of each cell type, the same in both themes. The first two are "light" and "dark".
    /// All six differ in lightness, so they can be told apart without colour vision.
    pub const TYPES: [Colour; 6] =
        hexes([0xf9dd8f, 0x27509b, 0xdb5a2e, 0x7fcfbc, 0x9a4aa5, 0x93a63f]);

    pub const LIGHT: Self = Self {
        background: Colour::hex(0xffffff),
        ink: Colour::hex(0x1c2430),
        muted: Colour::hex(0x566070),
        grid: Colour::hex(0xe2e5ea),
        outline: Colour::hex(0x3a4250),
        good: Colour::hex(0x17734a),
        warning: Colour::hex(0x9a6200),
        bad: Colour::hex(0xb8322a),
        accent: Colour::hex(0x27509b),
        series: hexes([0x27509b, 0xc8501e, 0x128273, 0x9a4aa5, 0xa87900, 0x566070]),
    };

    pub const DARK: Self = Self {
        background: Colour::hex(0x1c2027),
        ink: Colour::hex(0xe8ebf0),
        muted: Colour::hex(0xa3adbb),
        grid: Colour::hex(0x343b47),
        outline: Colour::hex(0x9aa5b5),
        good: Colour::hex(0x62cf9a),
        warning: Colour::hex(0xf0b94d),
        bad: Colour::hex(0xff8a80),
        accent: Colour::hex(0x85b0ff),
        series: hexes([0x85b0ff, 0xff9a66, 0x5fd0bd, 0xd79be0, 0xf0cd62, 0xa3adbb]),
    };

    /// A colour for curves that stand in an order: blue at 0, through green and gold, to red at 1.
    pub fn ramp(&self, share: f64) -> Colour {
        let stops = [self.series[0], self.series[2], self.series[4], self.bad];
        let place = 3.0 * share.clamp(0.0, 1.0);
        let below = (place as usize).min(2);
        stops[below].mix(stops[below + 1], place - below as f64)
    }

    pub const fn new(dark: bool) -> Self {
        if dark { Self::DARK } else { Self::LIGHT }
    }
}

const fn hexes([a, b, c, d, e, f]: [u32; 6]) -> [Colour; 6] {
    [
        Colour::hex(a),
        Colour::hex(b),
        Colour::hex(c),
        Colour::hex(d),
        Colour::hex(e),
        Colour::hex(f),
    ]
}

#[cfg(test)]
mod tests {
    use super::*;

    /// Relative luminance, as WCAG 2.2 defines it.
    fn luminance(colour: Colour) -> f64 {
        let [r, g, b] = colour.rgb.map(|c| match f64::from(c) / 255.0 {
            c if c <= 0.04045 => c / 12.92,
            c => ((c + 0.055) / 1.055).powf(2.4),
        });
        0.2126 * r + 0.7152 * g + 0.0722 * b
    }

    fn contrast(a: Colour, b: Colour) -> f64 {
        let (a, b) = (luminance(a) + 0.05, luminance(b) + 0.05);
        a.max(b) / a.min(b)
    }

    #[test]
    fn backgrounds_are_those_of_the_page() {
        let [light, dark] = [Theme::LIGHT, Theme::DARK].map(|theme| theme.background.css());
        let surface = format!("--surface: var(--light, {light}) var(--dark, {dark});");
        assert!(include_str!("../../www/theme.css").contains(&surface));
    }

    #[test]
    fn types_differ_in_lightness() {
        let mut lightness = Theme::TYPES.map(|c| 116.0 * luminance(c).cbrt() - 16.0);
        lightness.sort_by(f64::total_cmp);
        for [darker, lighter] in lightness.array_windows() {
            assert!(lighter - darker > 8.0, "{lightness:?}");
        }
        assert!(contrast(Theme::TYPES[0], Theme::TYPES[1]) > 4.5);
    }

    #[test]
    fn text_and_curves_stand_out_from_the_background() {
        for theme in [Theme::LIGHT, Theme::DARK] {
            for text in [theme.ink, theme.muted, theme.good, theme.warning, theme.bad] {
                assert!(contrast(text, theme.background) >= 4.5, "{text:?}");
            }
            for curve in theme.series {
                assert!(contrast(curve, theme.background) >= 3.0, "{curve:?}");
            }
        }
    }
}

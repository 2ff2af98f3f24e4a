//! Drawings as SVG documents.

use plotters::backend::SVGBackend;

use super::{Pen, Theme};
use crate::scenario::RELEASE;

pub(crate) type SvgPen<'a> = Pen<SVGBackend<'a>>;

const ROOT_END: &str = r#"role="img" stroke-linejoin="round">"#;
/// Units of the view box to a pixel. The back end takes only whole numbers.
const SCALE: f64 = 10.0;
/// The back end divides every font size by this.
const FONT_DIVISOR: f64 = 1.24;
/// Large enough for a slide, on a drawing about 1,200 pixels wide.
const FONT_SIZE: f64 = 17.0;

/// Whether a file begins as the documents of [`svg`] do.
pub(crate) fn is_our_svg(head: &[u8]) -> bool {
    let text = String::from_utf8_lossy(head);
    text.lines()
        .next()
        .is_some_and(|root| root.starts_with("<svg ") && root.ends_with(ROOT_END))
}

/// An SVG document of `size` pixels, holding what `draw` draws on the theme's background.
///
/// `title` is its accessible name, and its root names the release. Unicode subscripts in text, as in
/// "dₘᵢₙ", become true subscripts, because few fonts have them all.
pub(crate) fn svg(
    size: [f64; 2],
    title: &str,
    theme: Theme,
    draw: impl FnOnce(&mut SvgPen),
) -> String {
    let units = size.map(|side| (side * SCALE).round() as u32);
    let mut document = String::new();
    {
        let backend = SVGBackend::with_string(&mut document, units.into());
        let mut pen = Pen::new(backend, SCALE, theme, FONT_SIZE);
        pen.font_scale *= FONT_DIVISOR;
        pen.fill(pen.area(), theme.background);
        draw(&mut pen);
    }
    let body = document
        .split_once('\n')
        .map_or("", |(_root_tag, body)| body);
    // These only restate defaults.
    let body = body
        .replace(" opacity=\"1\"", "")
        .replace(" stroke=\"none\" stroke-width=\"1\"", "");
    let ([width, height], [across, down]) = (size, units);
    format!(
        "<svg xmlns=\"http://www.w3.org/2000/svg\" width=\"{width}\" height=\"{height}\" \
         viewBox=\"0 0 {across} {down}\" data-release=\"{RELEASE}\" {ROOT_END}\n\
         <title>{}</title>\n{}",
        title.replace('&', "&amp;").replace('<', "&lt;"),
        lower_subscripts(&merge_discs(&body)),
    )
}

/// Lays elements that are measured in pixels between the background of a `document` of [`svg`] and its drawing.
pub(super) fn with_underlay(document: &str, elements: &str) -> String {
    if elements.is_empty() {
        return document.into();
    }
    let after_background = format!("/>\n<g transform=\"scale({SCALE})\">\n{elements}</g>\n");
    document.replacen("/>\n", &after_background, 1)
}

/// Joins each run of opaque discs of one colour into a single path. A browser takes half a second
/// over a figure with an element for each of its thousands of cells.
fn merge_discs(markup: &str) -> String {
    let lines: Vec<_> = markup
        .lines()
        .map(|line| (line, opaque_disc(line)))
        .collect();
    let mut out = String::with_capacity(markup.len());
    for run in lines.chunk_by(|a, b| a.1.zip(b.1).is_some_and(|(a, b)| a.1 == b.1)) {
        if let [(_, Some((_, fill))), _, ..] = run {
            out += &format!("<path fill=\"{fill}\" d=\"");
            for ([x, y, r], _) in run.iter().filter_map(|line| line.1) {
                out += &format!(
                    "M{} {y}a{r} {r} 0 0 0 {d} 0a{r} {r} 0 0 0-{d} 0",
                    x - r,
                    d = 2 * r
                );
            }
            out += "\"/>";
        } else {
            out += run[0].0;
        }
        out.push('\n');
    }
    out
}

/// The centre, radius and fill of a `<circle>` that has no other attribute.
fn opaque_disc(element: &str) -> Option<([i64; 3], &str)> {
    match element.split('"').collect::<Vec<_>>()[..] {
        ["<circle cx=", x, " cy=", y, " r=", r, " fill=", fill, "/>"] => {
            Some(([x.parse().ok()?, y.parse().ok()?, r.parse().ok()?], fill))
        }
        _ => None,
    }
}

/// Replaces each run of subscript characters by plain ones, smaller and lowered.
fn lower_subscripts(markup: &str) -> String {
    let plain = |c: char| {
        "ₐᵢₘₙᵣₓ"
            .chars()
            .zip("aimnrx".chars())
            .find(|pair| pair.0 == c)
            .map(|pair| pair.1)
    };
    let mut out = String::with_capacity(markup.len());
    let mut lowered = false;
    for c in markup.chars() {
        let letter = if c.is_ascii() { None } else { plain(c) };
        match (lowered, letter) {
            (false, Some(_)) => out.push_str("<tspan dy=\"0.28em\" font-size=\"75%\">"),
            // A zero-width space carries the way back up: Firefox has no `baseline-shift`.
            (true, None) => out.push_str("</tspan><tspan dy=\"-0.21em\">\u{200b}</tspan>"),
            _ => {}
        }
        lowered = letter.is_some();
        out.push(letter.unwrap_or(c));
    }
    out
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_opaque_discs_of_one_colour_share_a_path() {
        let [light, dark, ..] = Theme::TYPES;
        let document = svg([100.0, 50.0], "", Theme::LIGHT, |pen| {
            for fill in [
                light,
                light,
                dark,
                dark.with_alpha(0.5),
                dark.with_alpha(0.5),
            ] {
                pen.disc([3.0, 4.0], 1.0, fill);
            }
        });
        assert_eq!(document.matches("<path").count(), 1);
        assert_eq!(
            document
                .matches("M20 40a10 10 0 0 0 20 0a10 10 0 0 0-20 0")
                .count(),
            2
        );
        assert_eq!(document.matches("<circle").count(), 3);
    }

    #[test]
    fn text_stays_text_and_subscripts_are_lowered() {
        let document = svg([100.0, 50.0], "a <b> & c", Theme::LIGHT, |pen| {
            pen.text([1.25, 2.0], "<b> dₘᵢₙ", pen.label());
        });
        assert!(document.contains("<title>a &lt;b> &amp; c</title>"));
        assert!(document.contains("&lt;b&gt; d<tspan dy=\"0.28em\" font-size=\"75%\">min</tspan>"));
        assert!(document.contains("width=\"100\" height=\"50\" viewBox=\"0 0 1000 500\""));
        assert!(document.trim_end().ends_with("</svg>"));
    }
}

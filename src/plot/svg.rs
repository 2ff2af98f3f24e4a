//! Drawings as SVG documents.
//!
//! plotters' own SVG has no title, subscripts or paths of many discs, and no place to add them.

use plotters::style::text_anchor::HPos;
use quick_xml::escape::escape;

use super::{Colour, Pen, Surface, Text, Theme, pen::Place};
use crate::scenario::RELEASE;

const ROOT_END: &str = r#"role="img" stroke-linejoin="round">"#;
/// Units of the view box to a pixel. Whole numbers keep a file short.
const SCALE: f64 = 10.0;
/// Large enough for a slide, on a drawing about 1,200 pixels wide.
const FONT_SIZE: f64 = 17.0;

/// Whether a file begins as the documents of [`svg`] do.
pub(crate) fn is_our_svg(head: &[u8]) -> bool {
    let text = String::from_utf8_lossy(head);
    let root = text.lines().next().unwrap_or_default();
    root.starts_with("<svg ") && root.ends_with(ROOT_END)
}

/// An SVG document of `size` pixels, holding what `draw` draws on the theme's background.
///
/// `title` is its accessible name, and its root names the release. Unicode subscripts in text, as in
/// "dₘᵢₙ", become true subscripts, because few fonts have them all.
pub(crate) fn svg(
    size: [f64; 2],
    title: &str,
    theme: Theme,
    draw: impl FnOnce(&mut Pen),
) -> String {
    let ([width, height], [across, down]) = (size, size.map(|side| (side * SCALE).round() as u32));
    let markup = format!(
        "<svg xmlns=\"http://www.w3.org/2000/svg\" width=\"{width}\" height=\"{height}\" \
         viewBox=\"0 0 {across} {down}\" data-release=\"{RELEASE}\" {ROOT_END}\n<title>{}</title>\n",
        escape(title),
    );
    let mut drawing = Drawing {
        size: [across, down],
        markup,
        discs: Vec::new(),
    };
    let mut pen = Pen::new(Surface::Svg(&mut drawing), SCALE, theme, FONT_SIZE);
    pen.fill(pen.area(), theme.background);
    draw(&mut pen);
    drawing.add("</svg>");
    drawing.markup
}

/// A document in the making, in the units of its view box.
pub(crate) struct Drawing {
    pub(super) size: [u32; 2],
    markup: String,
    /// The latest discs, which are yet to be written.
    discs: Vec<(Place, u32, Colour)>,
}

impl Drawing {
    pub(super) fn text(&mut self, (x, y): Place, text: &str, style: Text, families: &str) {
        let anchor = match style.align {
            HPos::Left => "start",
            HPos::Center => "middle",
            HPos::Right => "end",
        };
        let (size, text) = (style.size, lower_subscripts(&escape(text)));
        let mut look = paint("fill", style.colour);
        look.extend(style.bold.then_some(r#" font-weight="bold""#));
        if style.upward {
            look += &format!(r#" transform="rotate(270, {x}, {y})""#);
        }
        self.add(&format!(
            "<text x=\"{x}\" y=\"{y}\" dy=\"0.5ex\" text-anchor=\"{anchor}\" \
             font-family=\"{families}\" font-size=\"{size}\" {look}>\n{text}\n</text>"
        ));
    }

    pub(super) fn line(&mut self, places: &[Place], colour: Colour, width: u32, dash: Option<u32>) {
        let (mut look, points) = (stroke(colour, width), points(places));
        look.extend(dash.map(|dash| format!(r#" stroke-dasharray="{dash}""#)));
        self.add(&format!(r#"<polyline {look} points="{points}"/>"#));
    }

    pub(super) fn polygon(&mut self, corners: &[Place], fill: Colour) {
        let (look, points) = (paint("fill", fill), points(corners));
        self.add(&format!(r#"<polygon {look} points="{points}"/>"#));
    }

    pub(super) fn disc(&mut self, centre: Place, radius: u32, fill: Colour) {
        self.discs.push((centre, radius, fill));
    }

    pub(super) fn ring(&mut self, centre: Place, radius: u32, colour: Colour, width: u32) {
        self.add(&circle(centre, radius, &stroke(colour, width)));
    }

    pub(super) fn in_pixels(&mut self, elements: &str) {
        if !elements.is_empty() {
            let group = format!("<g transform=\"scale({SCALE})\">\n{elements}</g>");
            self.add(&group);
        }
    }

    /// First joins each run of opaque discs of one colour into a single path. A browser takes half a second over a
    /// figure with an element for each of its thousands of cells.
    fn add(&mut self, element: &str) {
        let arcs = |&((x, y), r, _): &(Place, u32, Colour)| {
            let (left, d) = (i64::from(x) - i64::from(r), 2 * u64::from(r));
            format!("M{left} {y}a{r} {r} 0 0 0 {d} 0a{r} {r} 0 0 0-{d} 0")
        };
        for run in std::mem::take(&mut self.discs).chunk_by(|a, b| a.2 == b.2 && a.2.alpha == 1.0) {
            let (look, outline) = (paint("fill", run[0].2), run.iter().map(arcs));
            let discs = match *run {
                [(centre, radius, _)] => circle(centre, radius, &look),
                _ => format!(r#"<path {look} d="{}"/>"#, String::from_iter(outline)),
            };
            self.markup.extend([&discs, "\n"]);
        }
        self.markup.extend([element, "\n"]);
    }
}

fn circle((x, y): Place, radius: u32, look: &str) -> String {
    format!(r#"<circle cx="{x}" cy="{y}" r="{radius}" {look}/>"#)
}

fn points(places: &[Place]) -> String {
    places.iter().map(|(x, y)| format!("{x},{y} ")).collect()
}

fn paint(attribute: &str, colour: Colour) -> String {
    let opacity = (colour.alpha < 1.0).then(|| format!(r#"opacity="{}" "#, colour.alpha));
    let colour = colour.css().to_ascii_uppercase();
    format!(r#"{}{attribute}="{colour}""#, opacity.unwrap_or_default())
}

fn stroke(colour: Colour, width: u32) -> String {
    let colour = paint("stroke", colour);
    format!(r#"fill="none" {colour} stroke-width="{width}""#)
}

/// Replaces each run of subscript characters by plain ones, smaller and lowered.
fn lower_subscripts(text: &str) -> String {
    const DOWN: &str = r#"<tspan dy="0.28em" font-size="75%">"#;
    /// A zero-width space carries the way back up: Firefox has no `baseline-shift`.
    const UP: &str = "</tspan><tspan dy=\"-0.21em\">\u{200b}</tspan>";
    let plain = |c: &char| {
        let place = "ₐᵢₘₙᵣₓ".chars().position(|own| own == *c)?;
        "aimnrx".chars().nth(place)
    };
    let set = |run: &[char]| match run.iter().map(plain).collect::<Option<String>>() {
        Some(letters) => format!("{DOWN}{letters}{UP}"),
        None => run.iter().collect(),
    };
    let letters: Vec<char> = text.chars().collect();
    let runs = letters.chunk_by(|a, b| plain(a).is_some() == plain(b).is_some());
    runs.map(set).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_opaque_discs_of_one_colour_share_a_path() {
        let [light, dark, ..] = Theme::TYPES;
        let faint = dark.with_alpha(0.5);
        let document = svg([100.0, 50.0], "", Theme::LIGHT, |pen| {
            for fill in [light, light, dark, faint, faint] {
                pen.disc([3.0, 4.0], 1.0, fill);
            }
        });
        let disc = "M20 40a10 10 0 0 0 20 0a10 10 0 0 0-20 0";
        let counts = ["<path", disc, "<circle"].map(|part| document.matches(part).count());
        assert_eq!(counts, [1, 2, 3]);
    }

    #[test]
    fn text_stays_text_and_subscripts_are_lowered() {
        let document = svg([100.0, 50.0], "a <b> & c", Theme::LIGHT, |pen| {
            pen.text([1.25, 2.0], "<b> dₘᵢₙ", pen.label());
        });
        assert!(document.contains("<title>a &lt;b&gt; &amp; c</title>"));
        assert!(document.contains("&lt;b&gt; d<tspan dy=\"0.28em\" font-size=\"75%\">min</tspan>"));
        assert!(document.contains("width=\"100\" height=\"50\" viewBox=\"0 0 1000 500\""));
        assert!(document.trim_end().ends_with("</svg>"));
    }
}

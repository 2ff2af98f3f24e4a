//! Lines, shapes and text on a canvas or in SVG, placed to a fraction of a pixel.

use plotters::element::{DashedPathElement, Drawable};
use plotters::prelude::*;
use plotters::style::text_anchor::{HPos, Pos, VPos};
use plotters_canvas::CanvasBackend;

use super::{Colour, Point, Rect, Theme, svg::Drawing};

/// How a line is drawn.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Stroke {
    colour: Colour,
    width: f64,
    dashed: bool,
}

impl Stroke {
    pub fn new(colour: Colour, width: f64) -> Self {
        Self {
            colour,
            width,
            dashed: false,
        }
    }

    pub fn dashed(self) -> Self {
        Self {
            dashed: true,
            ..self
        }
    }
}

/// How a line of text is drawn. It is centred on its place unless told otherwise.
#[derive(Clone, Copy)]
pub(crate) struct Text {
    pub(super) colour: Colour,
    pub(super) size: f64,
    pub(super) align: HPos,
    pub(super) bold: bool,
    pub(super) upward: bool,
}

impl Text {
    pub fn new(colour: Colour, size: f64) -> Self {
        Self {
            colour,
            size,
            align: HPos::Center,
            bold: false,
            upward: false,
        }
    }

    /// Starting at its place.
    pub fn left(self) -> Self {
        Self {
            align: HPos::Left,
            ..self
        }
    }

    /// Ending at its place.
    pub fn right(self) -> Self {
        Self {
            align: HPos::Right,
            ..self
        }
    }

    pub fn coloured(self, colour: Colour) -> Self {
        Self { colour, ..self }
    }

    pub fn bold(self) -> Self {
        Self { bold: true, ..self }
    }

    /// Turned to read from bottom to top.
    pub fn upward(self) -> Self {
        Self {
            upward: true,
            ..self
        }
    }

    /// A generous guess at the width of `text`: no font is at hand to measure it.
    pub fn width(self, text: &str) -> f64 {
        // Numbers stand at the edge of a chart, so they get the room of the widest common font, DejaVu.
        let ems = text.chars().map(|letter| match letter {
            '0'..='9' => 0.64,
            '−' => 0.84,
            _ => 0.54,
        });
        self.size * ems.sum::<f64>()
    }

    /// The width of a user's text in the widest of the common fonts, whatever its letters or script.
    pub fn greatest_width(self, text: &str) -> f64 {
        let ems = text.chars().map(|letter| match letter {
            'i' | 'j' | 'l' | 'I' | ' ' | '.' | ',' | '\'' => 0.32,
            'f' | 'r' | 't' | '-' | '(' | ')' => 0.42,
            'm' | 'w' | 'M' | 'W' | '@' | '%' => 1.02,
            'a'..='z' | '0'..='9' => 0.64,
            '\0'..='\u{7f}' => 0.84,
            // Chinese, Japanese and Korean are square. Emoji, and some letters elsewhere, are wider.
            '\u{3000}'..='\u{d7ff}' => 1.02,
            _ => 1.3,
        });
        self.size * ems.sum::<f64>()
    }

    /// A user's text, less as much of its middle as it must lose to fit `width`. Names that are
    /// alike most often differ at one end.
    pub fn shorten(self, text: &str, width: f64) -> String {
        let letters: Vec<char> = text.chars().collect();
        let shorter = (0..letters.len().div_ceil(2)).rev().map(|kept| {
            let (head, tail) = (&letters[..kept], &letters[letters.len() - kept..]);
            head.iter().chain(&['…']).chain(tail).collect()
        });
        let mut forms = std::iter::once(text.to_owned()).chain(shorter);
        (forms.find(|form| self.greatest_width(form) <= width)).unwrap_or_default()
    }
}

/// What a [`Pen`] draws on.
pub(crate) enum Surface<'a> {
    Canvas(CanvasBackend),
    Svg(&'a mut Drawing),
}

/// Draws in CSS pixels on a surface whose own units are whole numbers, `scale` to the pixel.
///
/// The errors of a canvas are dropped: one that refuses a shape should still get the rest.
pub(crate) struct Pen<'a> {
    surface: Surface<'a>,
    scale: f64,
    pub theme: Theme,
    /// The size of labels. Axes and legends measure their margins by it.
    pub font_size: f64,
    /// Font families as CSS lists them, in place of the usual ones.
    pub font: Option<String>,
}

impl<'a> Pen<'a> {
    pub fn new(surface: Surface<'a>, scale: f64, theme: Theme, font_size: f64) -> Self {
        Self {
            surface,
            scale,
            theme,
            font_size,
            font: None,
        }
    }

    /// The whole drawing.
    pub fn area(&self) -> Rect {
        let size: [u32; 2] = match &self.surface {
            Surface::Canvas(canvas) => canvas.get_size().into(),
            Surface::Svg(drawing) => drawing.size,
        };
        Rect::new([0.0; 2], size.map(|side| f64::from(side) / self.scale))
    }

    /// The style of ordinary labels.
    pub fn label(&self) -> Text {
        Text::new(self.theme.ink, self.font_size)
    }

    /// The style of tick labels and remarks.
    pub fn note(&self) -> Text {
        Text::new(self.theme.muted, 0.9 * self.font_size)
    }

    pub fn text(&mut self, at: Point, text: &str, mut style: Text) {
        style.size *= self.scale;
        let at = self.place(at);
        let families = (self.font.as_deref()).unwrap_or("Helvetica, Arial, sans-serif");
        match &mut self.surface {
            Surface::Canvas(canvas) => _ = canvas.draw_text(text, &in_font(style, families), at),
            Surface::Svg(drawing) => drawing.text(at, text, style, families),
        }
    }

    pub fn line(&mut self, points: &[Point], stroke: Stroke) {
        let (places, width) = (self.places(points), self.length(stroke.width));
        let dash = stroke.dashed.then(|| self.length(3.0 + 2.0 * stroke.width));
        let style = rgba(stroke.colour).stroke_width(width);
        match (&mut self.surface, dash) {
            _ if places.len() < 2 => {}
            (Surface::Canvas(canvas), None) => _ = canvas.draw_path(places, &style),
            (Surface::Canvas(canvas), Some(dash)) => {
                let dashes = DashedPathElement::new(&places, dash, dash, style);
                _ = dashes.draw(places.iter().copied(), canvas, (0, 0));
            }
            (Surface::Svg(drawing), _) => drawing.line(&places, stroke.colour, width, dash),
        }
    }

    pub fn polygon(&mut self, corners: &[Point], fill: Colour) {
        let corners = self.places(corners);
        match &mut self.surface {
            Surface::Canvas(canvas) => _ = canvas.fill_polygon(corners, &rgba(fill).filled()),
            Surface::Svg(drawing) => drawing.polygon(&corners, fill),
        }
    }

    pub fn fill(&mut self, rect: Rect, fill: Colour) {
        self.polygon(&rect.corners(), fill);
    }

    pub fn disc(&mut self, centre: Point, radius: f64, fill: Colour) {
        let (centre, radius) = (self.place(centre), self.length(radius));
        let style = rgba(fill).filled();
        match &mut self.surface {
            Surface::Canvas(canvas) => _ = canvas.draw_circle(centre, radius, &style, true),
            Surface::Svg(drawing) => drawing.disc(centre, radius, fill),
        }
    }

    pub fn ring(&mut self, centre: Point, radius: f64, stroke: Stroke) {
        let (centre, radius) = (self.place(centre), self.length(radius));
        let style = rgba(stroke.colour).stroke_width(self.length(stroke.width));
        match &mut self.surface {
            Surface::Canvas(canvas) => _ = canvas.draw_circle(centre, radius, &style, false),
            Surface::Svg(svg) => svg.ring(centre, radius, stroke.colour, style.stroke_width),
        }
    }

    /// Adds elements that are measured in pixels. A canvas shows none.
    pub(super) fn svg_elements(&mut self, elements: &str) {
        if let Surface::Svg(drawing) = &mut self.surface {
            drawing.in_pixels(elements);
        }
    }

    fn place(&self, point: Point) -> Place {
        point.map(|c| (c * self.scale).round() as i32).into()
    }

    fn places(&self, points: &[Point]) -> Vec<Place> {
        points.iter().map(|&point| self.place(point)).collect()
    }

    fn length(&self, length: f64) -> u32 {
        (length * self.scale).round().max(1.0) as u32
    }
}

/// A point in the units of a surface.
pub(super) type Place = (i32, i32);

fn rgba(colour: Colour) -> RGBAColor {
    let [r, g, b] = colour.rgb;
    RGBAColor(r, g, b, colour.alpha)
}

fn in_font(style: Text, families: &str) -> TextStyle<'_> {
    let mut font = FontDesc::new(FontFamily::Name(families), style.size, FontStyle::Normal);
    if style.bold {
        font = font.style(FontStyle::Bold);
    }
    if style.upward {
        font = font.transform(FontTransform::Rotate270);
    }
    (font.color(&rgba(style.colour))).pos(Pos::new(style.align, VPos::Center))
}

//! Lines, shapes and text on any plotters back end, placed to a fraction of a pixel.

use std::convert::Infallible;

use plotters_backend::text_anchor::{HPos, Pos, VPos};
use plotters_backend::{
    BackendColor, BackendCoord, BackendStyle, BackendTextStyle, DrawingBackend, FontFamily,
    FontStyle, FontTransform,
};

use super::rect::between;
use super::{Colour, Point, Rect, Theme};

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
    colour: Colour,
    size: f64,
    align: HPos,
    bold: bool,
    upward: bool,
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

/// Draws in CSS pixels on a back end whose own units are whole numbers, `scale` to the pixel.
///
/// Errors of the back end are dropped: writing SVG to a string cannot fail, and a canvas that
/// refuses one shape should still get the rest.
pub(crate) struct Pen<B> {
    backend: B,
    scale: f64,
    /// The font size to ask of the back end, for each pixel of size wanted.
    pub(super) font_scale: f64,
    pub theme: Theme,
    /// The size of labels. Axes and legends measure their margins by it.
    pub font_size: f64,
    /// Font families as CSS lists them, in place of the usual ones.
    pub font: Option<String>,
}

impl<B: DrawingBackend> Pen<B> {
    pub fn new(backend: B, scale: f64, theme: Theme, font_size: f64) -> Self {
        Self {
            backend,
            scale,
            font_scale: scale,
            theme,
            font_size,
            font: None,
        }
    }

    /// The whole drawing.
    pub fn area(&self) -> Rect {
        let (width, height) = self.backend.get_size();
        Rect::new(
            [0.0; 2],
            [width, height].map(|side| f64::from(side) / self.scale),
        )
    }

    /// The style of ordinary labels.
    pub fn label(&self) -> Text {
        Text::new(self.theme.ink, self.font_size)
    }

    /// The style of tick labels and remarks.
    pub fn note(&self) -> Text {
        Text::new(self.theme.muted, 0.9 * self.font_size)
    }

    pub fn text(&mut self, at: Point, text: &str, style: Text) {
        let style = Text {
            size: style.size * self.font_scale,
            ..style
        };
        let families = self
            .font
            .as_deref()
            .unwrap_or("Helvetica, Arial, sans-serif");
        let place = self.place(at);
        (self
            .backend
            .draw_text(text, &InFont(style, families), place))
        .ok();
    }

    pub fn line(&mut self, points: &[Point], stroke: Stroke) {
        if stroke.dashed {
            for dash in dashes(points, 3.0 + 2.0 * stroke.width) {
                self.line(
                    &dash,
                    Stroke {
                        dashed: false,
                        ..stroke
                    },
                );
            }
        } else if points.len() > 1 {
            self.backend
                .draw_path(self.places(points), &self.paint(stroke))
                .ok();
        }
    }

    pub fn polygon(&mut self, corners: &[Point], fill: Colour) {
        self.backend
            .fill_polygon(self.places(corners), &backend_colour(fill))
            .ok();
    }

    pub fn fill(&mut self, rect: Rect, fill: Colour) {
        self.polygon(&rect.corners(), fill);
    }

    pub fn disc(&mut self, centre: Point, radius: f64, fill: Colour) {
        let (centre, radius) = (self.place(centre), self.length(radius));
        self.backend
            .draw_circle(centre, radius, &backend_colour(fill), true)
            .ok();
    }

    pub fn ring(&mut self, centre: Point, radius: f64, stroke: Stroke) {
        let (centre, radius) = (self.place(centre), self.length(radius));
        self.backend
            .draw_circle(centre, radius, &self.paint(stroke), false)
            .ok();
    }

    fn place(&self, point: Point) -> BackendCoord {
        point.map(|c| (c * self.scale).round() as i32).into()
    }

    fn places(&self, points: &[Point]) -> Vec<BackendCoord> {
        points.iter().map(|&point| self.place(point)).collect()
    }

    fn length(&self, length: f64) -> u32 {
        (length * self.scale).round().max(1.0) as u32
    }

    fn paint(&self, stroke: Stroke) -> Paint {
        Paint(backend_colour(stroke.colour), self.length(stroke.width))
    }
}

/// Cuts a line into pieces of the given length, and keeps every other one.
fn dashes(points: &[Point], length: f64) -> Vec<Vec<Point>> {
    let mut pieces = vec![points.first().into_iter().copied().collect::<Vec<_>>()];
    let mut next_cut = length;
    for pair in points.windows(2) {
        let span = libm::hypot(pair[1][0] - pair[0][0], pair[1][1] - pair[0][1]);
        while next_cut < span && span.is_finite() {
            let cut = between(pair[0], pair[1], next_cut / span);
            pieces
                .last_mut()
                .into_iter()
                .for_each(|piece| piece.push(cut));
            pieces.push(vec![cut]);
            next_cut += length;
        }
        pieces
            .last_mut()
            .into_iter()
            .for_each(|piece| piece.push(pair[1]));
        next_cut -= span;
    }
    pieces.into_iter().step_by(2).collect()
}

fn backend_colour(colour: Colour) -> BackendColor {
    BackendColor {
        rgb: colour.rgb.into(),
        alpha: colour.alpha,
    }
}

/// A stroke in the units of the back end.
struct Paint(BackendColor, u32);

impl BackendStyle for Paint {
    fn color(&self) -> BackendColor {
        self.0
    }

    fn stroke_width(&self) -> u32 {
        self.1
    }
}

/// A style of text, with its font families.
struct InFont<'a>(Text, &'a str);

/// The canvas and SVG back ends set text themselves, so they never ask for its box or its pixels.
impl BackendTextStyle for InFont<'_> {
    type FontError = Infallible;

    fn color(&self) -> BackendColor {
        backend_colour(self.0.colour)
    }

    fn size(&self) -> f64 {
        self.0.size
    }

    fn transform(&self) -> FontTransform {
        if self.0.upward {
            FontTransform::Rotate270
        } else {
            FontTransform::None
        }
    }

    fn style(&self) -> FontStyle {
        if self.0.bold {
            FontStyle::Bold
        } else {
            FontStyle::Normal
        }
    }

    fn anchor(&self) -> Pos {
        Pos::new(self.0.align, VPos::Center)
    }

    fn family(&self) -> FontFamily<'_> {
        FontFamily::Name(self.1)
    }

    fn layout_box(&self, text: &str) -> Result<(BackendCoord, BackendCoord), Infallible> {
        Ok(((0, 0), (self.0.width(text) as i32, self.0.size as i32)))
    }

    fn draw<E, F: FnMut(i32, i32, BackendColor) -> Result<(), E>>(
        &self,
        _: &str,
        _: BackendCoord,
        _: F,
    ) -> Result<Result<(), E>, Infallible> {
        Ok(Ok(()))
    }
}

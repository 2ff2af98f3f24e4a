//! Legends: rows of keys, each with its label.

use super::{Colour, Pen, Point, Rect, Stroke};

/// The sample that stands before a label.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Key {
    Line(Stroke),
    Disc(Colour),
    Ring(Stroke),
    Patch(Colour),
}

impl Key {
    /// Draws the sample, centred on `at`. Discs and rings also serve to mark data.
    pub fn draw(self, pen: &mut Pen, at: Point) {
        let ([x, y], em) = (at, pen.font_size);
        match self {
            Self::Line(stroke) => pen.line(&[[x - 0.7 * em, y], [x + 0.7 * em, y]], stroke),
            Self::Disc(fill) => {
                pen.disc(at, 0.36 * em, fill);
                pen.ring(at, 0.36 * em, Stroke::new(pen.theme.outline, 0.6));
            }
            Self::Ring(stroke) => {
                pen.disc(at, 0.32 * em, pen.theme.background);
                pen.ring(at, 0.32 * em, stroke);
            }
            Self::Patch(fill) => pen.fill(Rect::around(at, 0.45 * em), fill),
        }
    }
}

impl Pen<'_> {
    /// Draws a legend from the top left corner of `area`, in as many rows as its width asks for.
    pub fn legend(&mut self, area: Rect, entries: &[(Key, impl AsRef<str>)]) {
        let (em, style) = (self.font_size, self.label().left());
        let [mut x, mut y] = [area.left, area.top + 0.7 * em];
        for (key, label) in entries {
            let width = 1.8 * em + style.width(label.as_ref());
            if x > area.left && x + width > area.right {
                [x, y] = [area.left, y + 1.4 * em];
            }
            key.draw(self, [x + 0.7 * em, y]);
            self.text([x + 1.7 * em, y], label.as_ref(), style);
            x += width + 0.6 * em;
        }
    }
}

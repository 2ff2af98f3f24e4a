//! Places on a drawing, in CSS pixels from its top left corner.

/// `[x, y]`.
pub(crate) type Point = [f64; 2];

/// An upright rectangle.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Rect {
    pub left: f64,
    pub top: f64,
    pub right: f64,
    pub bottom: f64,
}

impl Rect {
    pub fn new([left, top]: Point, [width, height]: [f64; 2]) -> Self {
        Self {
            left,
            top,
            right: left + width,
            bottom: top + height,
        }
    }

    /// The square with the given centre and half side.
    pub fn around([x, y]: Point, half: f64) -> Self {
        Self::new([x - half, y - half], [2.0 * half; 2])
    }

    pub fn width(self) -> f64 {
        self.right - self.left
    }

    pub fn height(self) -> f64 {
        self.bottom - self.top
    }

    pub fn centre(self) -> Point {
        [
            self.left.midpoint(self.right),
            self.top.midpoint(self.bottom),
        ]
    }

    /// What is left inside margins, given in CSS order: top, right, bottom, left.
    pub fn inset(self, [top, right, bottom, left]: [f64; 4]) -> Self {
        Self {
            left: self.left + left,
            top: self.top + top,
            right: self.right - right,
            bottom: self.bottom - bottom,
        }
    }

    /// The part that ends at this `bottom`.
    pub fn above(self, bottom: f64) -> Self {
        Self { bottom, ..self }
    }

    /// The part that begins at this `top`.
    pub fn below(self, top: f64) -> Self {
        Self { top, ..self }
    }

    /// Tile `index`, counted row by row, of a grid of `[columns, rows]` with `gap` between tiles.
    pub fn tile(self, [columns, rows]: [usize; 2], gap: [f64; 2], index: usize) -> Self {
        let step = [
            (self.width() + gap[0]) / columns as f64,
            (self.height() + gap[1]) / rows as f64,
        ];
        let corner = [
            self.left + step[0] * (index % columns) as f64,
            self.top + step[1] * (index / columns) as f64,
        ];
        Self::new(corner, [step[0] - gap[0], step[1] - gap[1]])
    }

    pub fn corners(self) -> [Point; 4] {
        [
            [self.left, self.top],
            [self.right, self.top],
            [self.right, self.bottom],
            [self.left, self.bottom],
        ]
    }

    /// The part of a segment that lies inside, by the method of Liang and Barsky.
    pub fn clip(self, from: Point, to: Point) -> Option<[Point; 2]> {
        if !from.iter().chain(&to).all(|c| c.is_finite()) {
            return None;
        }
        let (mut enter, mut leave) = (0.0_f64, 1.0_f64);
        for (axis, low, high) in [(0, self.left, self.right), (1, self.top, self.bottom)] {
            let change = to[axis] - from[axis];
            if change != 0.0 {
                let (a, b) = ((low - from[axis]) / change, (high - from[axis]) / change);
                (enter, leave) = (enter.max(a.min(b)), leave.min(a.max(b)));
            } else if !(low..=high).contains(&from[axis]) {
                return None;
            }
        }
        (enter <= leave).then(|| [between(from, to, enter), between(from, to, leave)])
    }
}

/// The point `share` of the way along a segment; exactly its end at 0 and at 1.
fn between(from: Point, to: Point, share: f64) -> Point {
    [0, 1].map(|axis| from[axis] * (1.0 - share) + to[axis] * share)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn segments_are_cut_at_the_edges() {
        let rect = Rect::new([0.0, 0.0], [10.0, 10.0]);
        assert_eq!(
            rect.clip([-5.0, 2.0], [15.0, 2.0]),
            Some([[0.0, 2.0], [10.0, 2.0]])
        );
        assert_eq!(
            rect.clip([1.0, 2.0], [3.0, 4.0]),
            Some([[1.0, 2.0], [3.0, 4.0]])
        );
        assert_eq!(rect.clip([-5.0, 12.0], [15.0, 12.0]), None);
        assert_eq!(rect.clip([-5.0, 2.0], [2.0, -5.0]), None);
        assert_eq!(rect.clip([1.0, f64::NAN], [2.0, 2.0]), None);
    }
}

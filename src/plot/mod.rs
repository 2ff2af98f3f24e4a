//! Charts, on a canvas in the page and as SVG in files.
//!
//! Everything is drawn with a [`Pen`]. plotters' own chart builder is not used: it rounds to whole
//! pixels, and in WebAssembly it measures text through the DOM, which a worker does not have.

mod axes;
mod cells;
pub(crate) mod conditions;
pub(crate) mod fit;
pub(crate) mod infer;
mod legend;
pub(crate) mod live;
pub(crate) mod paper;
mod pen;
mod rect;
mod result;
mod svg;
mod theme;

pub(crate) use axes::{Axes, Axis};
pub(crate) use cells::CellPanel;
pub(crate) use legend::Key;
pub(crate) use pen::{Pen, Stroke, Surface, Text};
pub(crate) use rect::{Point, Rect};
pub(crate) use result::PagePanel;
pub(crate) use svg::{is_our_svg, svg};
pub(crate) use theme::{Colour, Theme};

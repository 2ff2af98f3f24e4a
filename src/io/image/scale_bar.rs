//! Paints over a scale bar and its caption, whose letters would pass for nuclei.

use std::ops::Range;

use super::stack::{Channel, Plane};

/// Whether the channel had one. Only a picture of 8 bits is an export that may.
pub(super) fn erase(channel: &mut Channel) -> bool {
    let (width, height) = (channel.width, channel.height);
    let [Plane::U8(values)] = &mut channel.slices[..] else {
        return false;
    };
    let Some([across, down]) = find(values, width) else {
        return false;
    };
    let [beside, above] =
        [across.len() / 2, (across.len() / 2).max(8 * down.len())].map(|margin| margin.max(30));
    let widened = |own: &Range<usize>, margin: usize, length: usize| {
        own.start.saturating_sub(margin)..(own.end + margin).min(length)
    };
    let pixels = |across: Range<usize>, down: Range<usize>| {
        down.flat_map(move |y| across.clone().map(move |x| (x, y)))
    };
    let around = pixels(
        widened(&across, beside, width),
        widened(&down, above, height),
    );
    let mut tones = Vec::from_iter(around.clone().map(|(x, y)| values[y * width + x]));
    let quarter = tones.len() / 4;
    let ground = *tones.select_nth_unstable(quarter).1;
    for (x, y) in Vec::from_iter(around.filter(|&(x, y)| values[y * width + x] >= WHITE)) {
        let near = pixels(
            widened(&(x..x + 1), 2, width),
            widened(&(y..y + 1), 2, height),
        );
        near.for_each(|(x, y)| values[y * width + x] = ground);
    }
    true
}

/// JPEG leaves white no darker than this.
const WHITE: u8 = 215;

/// The columns and rows of a white rectangle that is much longer than it is high.
fn find(values: &[u8], width: usize) -> Option<[Range<usize>; 2]> {
    let rows = Vec::from_iter(values.chunks(width));
    let white = |y: usize, across: &Range<usize>| {
        let own = rows.get(y).map_or(&[][..], |row| &row[across.clone()]);
        own.iter().filter(|&&value| value >= WHITE).count() as f64 / across.len() as f64
    };
    for (top, row) in rows.iter().enumerate() {
        let mut end = 0;
        for run in row.chunk_by(|&a, &b| (a >= WHITE) == (b >= WHITE)) {
            let across = end..end + run.len();
            end = across.end;
            if run[0] < WHITE
                || !(24..width * 3 / 4).contains(&run.len())
                || top > 0 && white(top - 1, &across) > 0.3
            {
                continue;
            }
            let thickness = (top..).take_while(|&y| white(y, &across) > 0.95).count();
            if (2..=run.len() / 4).contains(&thickness) && white(top + thickness, &across) <= 0.3 {
                return Some([across, top..top + thickness]);
            }
        }
    }
    None
}

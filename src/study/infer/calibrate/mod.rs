//! Makes what `scripts/calibrate` learns from: mock tissues with known forces, and the summaries of their pictures.

mod pictures;
mod starts;
mod tissues;

use std::io::{Result, Write};
use std::path::Path;

use super::Dimensions;
use crate::engine::Random;
use pictures::Lesson;
use tissues::{LOOKS, SHOTS, Specimen};

/// The cells of a tissue in each shot. They are kept in `folder`, so that new summaries need no new runs.
fn shots(seed: u64, dimensions: Dimensions, folder: &Path) -> Result<Vec<[f32; 3]>> {
    let path = folder.join(format!("{seed}-in-{}.f32", dimensions.count()));
    if let Ok(bytes) = std::fs::read(&path) {
        return Ok(bytemuck::pod_collect_to_vec(&bytes));
    }
    let (mut specimen, mut points) = (Specimen::new(seed, dimensions), Vec::new());
    for _ in 0..LOOKS {
        specimen.vary();
        if !specimen.advance() {
            break;
        }
        for _ in 0..SHOTS {
            specimen.shoot();
            points.extend(specimen.tissue.points.iter().map(|at| at.map(|x| x as f32)));
        }
    }
    std::fs::write(path, bytemuck::cast_slice(&points))?;
    Ok(points)
}

/// Prints a line of JSON for each picture of the tissue with this `seed`, in so many `dimensions`.
pub fn calibrate(seed: u64, dimensions: usize, folder: &Path) -> Result<()> {
    let dimensions = [Dimensions::Plane, Dimensions::Space][dimensions - 2];
    let (mut specimen, mut random) = (Specimen::new(seed, dimensions), Random::new(!seed));
    let (all, mut lines) = (shots(seed, dimensions, folder)?, String::new());
    for look in all.chunks(SHOTS * specimen.tissue.points.len()) {
        specimen.vary();
        for (shot, points) in look.chunks(look.len() / SHOTS).enumerate() {
            specimen.tissue.points = points.iter().map(|at| at.map(f64::from)).collect();
            if let Some(lesson) = Lesson::new(seed, shot, &specimen, &mut random) {
                lines += &(serde_json::to_string(&lesson)? + "\n");
            }
        }
    }
    std::io::stdout().write_all(lines.as_bytes())
}

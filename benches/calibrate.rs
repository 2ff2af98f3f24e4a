//! The first step of `scripts/calibrate`: `calibrate FOLDER COUNT DIMENSIONS` prints the pictures of so many mock tissues.

#[cfg(not(target_arch = "wasm32"))]
fn main() -> Result<(), Box<dyn std::error::Error>> {
    use rayon::prelude::*;

    let [_, folder, count, dimensions] = &Vec::from_iter(std::env::args())[..] else {
        return Err("give a folder for the tissues, their number, and 2 or 3 dimensions".into());
    };
    let dimensions = dimensions.parse()?;
    let seeds = (0..count.parse::<u64>()?).into_par_iter();
    Ok(seeds.try_for_each(|seed| cellsort::calibrate(seed, dimensions, folder.as_ref()))?)
}

#[cfg(target_arch = "wasm32")]
fn main() {}

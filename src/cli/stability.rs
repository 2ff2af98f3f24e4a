//! `cellsort stability`.

use std::path::PathBuf;

use super::{Outcome, files, output};

#[derive(clap::Args)]
pub struct Arguments {
    /// A scenario file, a link from Share, or the name of a preset
    scenario: PathBuf,
}

impl Arguments {
    pub fn run(self) -> Outcome {
        output::print_json(&files::scenario(&self.scenario)?.stability()?)
    }
}

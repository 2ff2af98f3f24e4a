//! Simulate how cells stick, push and sort themselves, after Carrillo, Colombi and Scianna.
//!
//! A [`Scenario`] describes a run, [`Scenario::stability`] says whether its cells will keep apart,
//! and a [`Simulation`] moves them.
//!
//! ```
//! use cellsort::{Scenario, Simulation};
//!
//! let scenario = Scenario::preset("sorting")?;
//! assert!(scenario.stability()?.h_stable);
//!
//! let mut simulation = Simulation::new(&scenario)?;
//! simulation.advance(8.0 * 3600.0)?;
//! // At the start, half of all contacts joined unlike cells.
//! let unlike = simulation.summary().heterotypic_fraction;
//! assert!(unlike.is_some_and(|share| share < 0.25));
//! # Ok::<(), cellsort::Error>(())
//! ```

mod behaviour;
#[cfg(not(target_arch = "wasm32"))]
mod cli;
mod engine;
mod io;
mod measure;
mod plot;
mod scenario;
mod schema;
mod study;
mod theory;
mod web;

#[cfg(not(target_arch = "wasm32"))]
pub use cli::command_line;
pub use engine::Simulation;
pub use measure::Summary;
pub use scenario::{
    CellType, Coordinates, Cue, CueShape, Error, Region, SavedCells, Scenario, Start,
};
#[cfg(all(feature = "calibrate", not(target_arch = "wasm32")))]
#[doc(hidden)]
pub use study::infer::calibrate::calibrate;
pub use theory::{Kernel, Outlook, OutlookKind, PairStability, Stability};

//! The largest inputs that are accepted. `docs/scenario.md` states them for users.

const IN_BROWSER: bool = cfg!(target_arch = "wasm32");

/// Cell types in a scenario.
pub const TYPES: usize = 6;

/// Cues in a scenario.
pub const CUES: usize = 16;

/// Characters in the name of a type or a cue.
pub const NAME_LENGTH: usize = 100;

/// Cells in a scenario.
pub const CELLS: usize = if IN_BROWSER { 200_000 } else { 2_000_000 };

/// Pairs in the neighbour list. In a browser one pass over them must not freeze the page.
pub const PAIRS: usize = if IN_BROWSER { 20_000_000 } else { 200_000_000 };

/// Bytes in a scenario file: room for the most cells at full precision, one number a line.
pub const FILE_BYTES: usize = if IN_BROWSER { 50_000_000 } else { 250_000_000 };

/// Distance of a cell from the origin along any axis, in cell diameters: 200 m for the paper's cells.
pub const EXTENT: f64 = 1e7;

/// The reach of adhesion, in cell diameters.
pub const REACH: f64 = 50.0;

/// The diameter of one type over that of another, or over the scenario's.
pub const SIZE_RATIO: f64 = 20.0;

/// The largest seed: the last whole number that JavaScript holds exactly.
pub const SEED: u64 = (1 << 53) - 1;

/// Simulated seconds in a run, about 32 years.
pub const TIME: f64 = 1e9;

/// Simulated seconds in all legs of a run together.
pub const ELAPSED: f64 = 1e12;

/// Simulated seconds to a real second, in the page.
pub const SPEED: f64 = 3.6e6;

/// Events in a scenario: hours of dragging.
pub const EVENTS: usize = 100_000;

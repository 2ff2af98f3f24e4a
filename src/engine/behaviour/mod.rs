//! What cells do besides sticking and pushing, one behaviour to a file.
//!
//! | Behaviour | Acts | Through |
//! |---|---|---|
//! | [`Taxis`] | As a slow velocity | Each evaluation of all forces |
//! | [`Wall`] | As a contact | Those, and the evaluations of the contacts alone |
//! | [`Crawl`] | As a velocity that turns at random | The integrator for noise |
//! | Division and death | As a change of the cells | [`Turnover`], on a fixed tick |

mod death;
mod division;
mod motility;
mod taxis;
mod turnover;
mod wall;

pub use motility::{Crawl, Turning};
pub use taxis::Taxis;
pub use turnover::Turnover;
pub use wall::Wall;

//! Why several files make no table.

use super::MAX_FILES;
use crate::io::table::error::{list, quoted};

#[derive(Debug, thiserror::Error)]
pub(crate) enum JoinError {
    #[error("there are {0} files, over the limit of {MAX_FILES}; give fewer at a time")]
    TooMany(usize),
    #[error(
        "{} is in {} but {} is in {}; give the size of a pixel, or the unit of the files that state none",
        quoted(&.files[0]), .units[0], quoted(&.files[1]), .units[1]
    )]
    Units {
        files: [String; 2],
        units: [&'static str; 2],
    },
    #[error(
        "{} has depth, but {} has no z; export its z too, or choose none as the column of z to flatten them all",
        quoted(&.0[0]), quoted(&.0[1])
    )]
    Depth([String; 2]),
    #[error(
        "{} and {} are named as channels of one picture, but their cells lie on one another. Leave out a channel that shows no nuclei; otherwise give each its own replicate, or name their types",
        quoted(&.0[0]), quoted(&.0[1])
    )]
    Overlaid([String; 2]),
    #[error("there is no frame {} to take of each file; this one has {}", quoted(.0), list(.1))]
    NoSuchFrame(String, Vec<String>),
}

//! Whether cells lie in one layer or in space.

use serde::{Deserialize, Serialize};

use crate::engine::{Random, Xyz, resized};

/// Points always have three coordinates. In a plane their z is 0.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) enum Dimensions {
    Plane,
    Space,
}

impl Dimensions {
    pub fn pick<T>(self, in_plane: T, in_space: T) -> T {
        match self {
            Self::Plane => in_plane,
            Self::Space => in_space,
        }
    }

    pub fn count(self) -> usize {
        self.pick(2, 3)
    }

    /// A standard normal step along each axis.
    pub fn normal(self, random: &mut Random) -> Xyz {
        let [x, y] = random.normal_pair();
        match self {
            Self::Plane => resized([x, y]),
            Self::Space => [x, y, random.normal_pair()[0]],
        }
    }
}

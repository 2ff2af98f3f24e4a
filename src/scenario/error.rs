//! What can go wrong with a scenario or a run.

/// Why a scenario was refused or a run stopped. The message names the cause and the way out.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// The text is not a JSON object.
    #[error("the file cannot be read: {0}")]
    Syntax(String),

    /// One value is wrong.
    #[error("`{field}`: {problem}")]
    #[non_exhaustive]
    Field {
        /// The path to the value, such as `adhesion[0][1]`.
        field: String,
        /// What is wrong with it, and what would be right.
        problem: String,
        /// If it is out of range: the least value, the greatest, and the given one.
        range: Option<[f64; 3]>,
    },

    /// The cells are too crowded to list their neighbours. A run keeps its last state.
    #[error(
        "the cells are so crowded that they have over {} million neighbour pairs, which is the \
         limit; use fewer cells, a wider `start`, a shorter `reach` or more `repulsion`",
        limit / 1_000_000
    )]
    #[non_exhaustive]
    TooManyPairs {
        /// The most pairs that this build holds.
        limit: usize,
    },

    /// Division would make more cells than a run can hold. It keeps its last state.
    #[error(
        "the next divisions would bring the run over the limit of {limit} cells; end it sooner, or \
         slow its growth with a longer `cycle`, `max_contacts` or death"
    )]
    #[non_exhaustive]
    TooManyCells {
        /// The most cells that this build holds.
        limit: usize,
    },

    /// A cell has left the part of the plane that can be resolved. A run keeps its last state.
    #[error(
        "a cell is over {limit:e} µm from the origin, the limit for this `diameter`; use less \
         `noise` or `taxis`, a shorter run or larger cells"
    )]
    #[non_exhaustive]
    Escaped {
        /// The largest coordinate, in µm.
        limit: f64,
    },
}

impl Error {
    pub(crate) fn field(field: impl Into<String>, problem: impl Into<String>) -> Self {
        Self::Field {
            field: field.into(),
            problem: problem.into(),
            range: None,
        }
    }

    /// The same error about a field, with `advice` at its end.
    pub(crate) fn advising(mut self, advice: &str) -> Self {
        if let Self::Field { problem, .. } = &mut self {
            *problem = format!("{problem}; {advice}");
        }
        self
    }

    /// The same error, for a field that is part of `outer`.
    pub(crate) fn inside(self, outer: impl std::fmt::Display) -> Self {
        self.moved(|field| format!("{outer}.{field}"))
    }

    /// The same error, at another `path`.
    pub(crate) fn moved(mut self, path: impl FnOnce(&str) -> String) -> Self {
        if let Self::Field { field, .. } = &mut self {
            *field = path(field);
        }
        self
    }
}

//! Errors as the page gets them. Those of the Fit tab say what to do next, by the names of its controls.

use std::sync::Arc;

use schemars::JsonSchema;
use serde::Serialize;
use wasm_bindgen::JsValue;

use crate::io::lammps::DumpError;
use crate::io::table::{Choices, JoinError, Remedy, TableError};
use crate::study::fit::FitError;
use crate::study::infer::InferError;
use crate::study::paper::BadGrid;

const COLUMNS: &str = "“Column of x” and “Column of y”";
const DIAMETER: &str = "“Cell diameter”";
const AGAIN: &str = "reload the page, and give the files again";

#[derive(Serialize, JsonSchema)]
pub struct Refusal {
    /// As a sentence.
    message: String,
    /// The same, to follow a file's name.
    clause: String,
    remedy: Option<Remedy>,
}

impl Refusal {
    fn new(clause: String, remedy: Option<Remedy>) -> Self {
        let mut letters = clause.strip_suffix('.').unwrap_or(&clause).chars();
        let capital = letters.next().into_iter().flat_map(char::to_uppercase);
        let message = capital.chain(letters).chain(['.']).collect();
        Self {
            message,
            clause,
            remedy,
        }
    }
}

impl<Error: InTab> From<Error> for Refusal {
    fn from(error: Error) -> Self {
        Self::new(error.in_tab(), error.way_out())
    }
}

impl From<Refusal> for JsValue {
    fn from(refusal: Refusal) -> Self {
        super::to_js(&refusal).unwrap_or_else(|_| refusal.message.into())
    }
}

pub(super) trait InTab: ToString {
    /// The error as a clause, without a capital or a full stop.
    fn in_tab(&self) -> String {
        self.to_string()
    }

    fn way_out(&self) -> Option<Remedy> {
        None
    }
}

impl InTab for Arc<TableError> {
    fn in_tab(&self) -> String {
        self.as_ref().in_tab()
    }

    fn way_out(&self) -> Option<Remedy> {
        self.remedy()
    }
}

impl InTab for BadGrid {}
impl InTab for super::files::Unloaded {}
impl InTab for serde_json::Error {}
impl InTab for serde_wasm_bindgen::Error {}

/// What went wrong, less the advice that is meant for the command line, and then `advice`.
fn advising(error: &impl ToString, advice: &str) -> String {
    let text = error.to_string();
    let problem = text.rsplit_once("; ").map_or(&*text, |parts| parts.0);
    format!("{problem}; {advice}")
}

fn not_a_length(control: &str) -> String {
    format!("{control} must be a number from 0.000001 to a million; correct it, or empty the box")
}

/// Why a table cannot be read. If the user overruled the reader, that may be the cause.
pub(super) fn of_reading(error: &TableError, choices: &Choices) -> Refusal {
    let chosen = [
        (choices.separator.is_some(), "“Separator”"),
        (choices.decimal.is_some(), "“Decimal mark”"),
        (choices.encoding.is_some(), "“Encoding”"),
        (choices.x.is_some(), "“Column of x”"),
        (choices.y.is_some(), "“Column of y”"),
    ];
    let mut text = error.in_tab();
    let suspects: Vec<_> = (chosen.into_iter())
        .filter_map(|(is_chosen, name)| (is_chosen && !text.contains(name)).then_some(name))
        .collect();
    if !suspects.is_empty() && !matches!(error, TableError::BadLength { .. }) {
        text += &format!(". Or check your choice of {}", suspects.join(" and "));
    }
    let mut refusal = Refusal::new(text, error.remedy());
    // A file's name takes no capital.
    if matches!(error, TableError::InFile { .. }) {
        refusal.message = format!("{}.", refusal.clause);
    }
    refusal
}

impl InTab for TableError {
    fn way_out(&self) -> Option<Remedy> {
        self.remedy()
    }

    fn in_tab(&self) -> String {
        match self {
            Self::Json => advising(self, "a scenario opens in the Simulate tab"),
            Self::Image(error) if let Some(setting) = error.setting() => {
                format!("{error} (“{}”)", setting.names()[1])
            }
            Self::Dump(DumpError::Missing(_)) => {
                advising(self, "write it again with the columns id, type, x and y")
            }
            Self::Dump(_) => format!("{self}. Correct the dump, or save its positions as CSV"),
            Self::InSheet { error, .. } => {
                let text = (self.to_string()).replacen(&error.to_string(), &error.in_tab(), 1);
                format!("{text}, under “Sheet”")
            }
            Self::InFile { error, .. } => {
                (self.to_string()).replacen(&error.to_string(), &error.in_tab(), 1)
            }
            Self::Join(JoinError::Units { .. }) => advising(
                self,
                "type the “Size of a pixel”, or choose the “Unit” of the files that state none",
            ),
            Self::Join(JoinError::Depth(_)) => format!("{self}. “Column of z” is under “More choices”"),
            Self::Join(JoinError::NoSuchFrame(..)) => format!("{self}. Choose another “Frame of each file”"),
            Self::NoSuchSheet { .. } => format!("{self}. Choose one under “Sheet”"),
            Self::NoSuchEncoding(_) => advising(self, "choose another “Encoding”"),
            Self::UnknownColumns { .. } => {
                format!("cannot tell which columns hold x and y; choose them under {COLUMNS}")
            }
            Self::NoSuchColumn { name, .. } => {
                format!("there is no column `{name}`; choose {COLUMNS} again")
            }
            Self::SameColumn { .. } => {
                advising(self, "choose another “Column of x” or “Column of y”")
            }
            Self::MixedUnits(..) => advising(self, &format!("choose {COLUMNS} in one unit")),
            Self::UnitChanges { .. } => advising(self, "save the table again in one unit"),
            Self::NoPositions => format!("{self}. Export the positions of the nuclei"),
            Self::AmbiguousNumber { .. } => {
                advising(self, "choose the “Decimal mark”, under “More choices”")
            }
            Self::SeveralFrames { .. } | Self::NoSuchFrame { .. } => {
                advising(self, "choose one under “Frame or field”")
            }
            Self::SameZ { .. } | Self::MissingZ { .. } | Self::UnitOfZ { .. } | Self::Depth => {
                format!("{self}. “Column of z” is under “More choices”")
            }
            Self::SeveralTypeColumns { .. } => {
                advising(self, "choose one, or none, under “Column of types”")
            }
            Self::SeveralConditions { .. } => {
                advising(self, "choose one condition under “Frame or field”")
            }
            Self::Overlaid(overlay) => match overlay.column {
                Some(_) => "some rows lie on one another; press “Keep them apart”, or “They are one picture”".to_owned(),
                None => "some rows lie on one another; export a column of their frames too, or press “They are one picture”".to_owned(),
            },
            Self::NoFilm | Self::NoOrder | Self::NoTime(_) => advising(self, "empty the box “Time between frames”"),
            Self::BadInterval => "“Time between frames” needs its unit, as in 10 min, 30 s or 1.5 h, and must be from 0.01 s to 100 days".to_owned(),
            Self::NeedsScale => {
                advising(self, &format!("type a {DIAMETER} or the “Size of a pixel”"))
            }
            Self::BadLength { name: "scale", .. } => not_a_length("“Size of a pixel”"),
            Self::BadLength { .. } => not_a_length(DIAMETER),
            // The rest are mended in the file, and say how.
            _ => self.to_string(),
        }
    }
}

impl InTab for FitError {
    fn in_tab(&self) -> String {
        match self {
            Self::TooFew(_) => {
                advising(self, "give a table of a larger colony with “Choose files…”")
            }
            Self::TooMany(_) => advising(
                self,
                "crop the table to one colony, and give it again with “Choose files…”",
            ),
            Self::Diameter(_) => not_a_length(DIAMETER),
            Self::NoDiameter(None) => advising(self, &format!("type it under {DIAMETER}, above")),
            Self::NoDiameter(Some(_)) => advising(
                self,
                &format!("to repeat the paper’s analysis all the same, type a {DIAMETER}"),
            ),
            Self::Reach { diameter, .. } => format!(
                "“Reach of adhesion” must be a number from 1.5 to 5 times the diameter of {diameter}; correct it, or empty the box"
            ),
            Self::Extent => advising(self, &format!("check {DIAMETER} and “Unit”")),
            Self::Depth => advising(self, "give a monolayer with “Choose files…”"),
            Self::Line | Self::Point => advising(self, &format!("check {COLUMNS}")),
            Self::Run(_) => format!("{self}. Check {DIAMETER} and “Reach of adhesion”"),
            Self::Runs => format!("{self}; {AGAIN}"),
        }
    }
}

impl InTab for InferError {
    fn in_tab(&self) -> String {
        match self {
            Self::TooMany(_) => advising(
                self,
                "crop the table, or if frames are pooled choose one under “Frame or field”",
            ),
            Self::NoLength(_) => not_a_length(DIAMETER),
            Self::Diameter { .. } => advising(
                self,
                &format!("correct {DIAMETER}, or empty the box to have it inferred"),
            ),
            Self::Extent => format!("{self}, or check {COLUMNS}"),
            // No control can cause the rest.
            _ => format!("{self}; {AGAIN}"),
        }
    }
}

/// The scenario that a table's cells would start.
impl InTab for crate::scenario::Error {
    fn in_tab(&self) -> String {
        format!(
            "these cells cannot be simulated: {self}. Check {DIAMETER} and “Unit”, or choose another preset in the Simulate tab"
        )
    }
}

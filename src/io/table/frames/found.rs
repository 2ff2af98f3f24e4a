//! What the search for frames found, and how the user is told.

use serde::Serialize;

use crate::io::table::error::quoted;
use crate::io::table::labels::{BLANK, Labels};

/// A warning that rows which are read as one image lie on one another.
#[derive(Clone, Debug, Serialize, schemars::JsonSchema)]
pub(crate) struct Overlay {
    pub warning: String,
    /// The choice of frame column that keeps them apart, if there is one.
    pub column: Option<String>,
    /// The choice of type column, if they may instead be types in different layers.
    pub type_column: Option<String>,
    /// Whether an inference is refused. It is not, if they are known to be types.
    pub stops: bool,
    /// The cause and the ways out, for an error.
    #[serde(skip)]
    pub refusal: String,
}

#[derive(Default)]
pub(super) struct Found {
    pub frames: Vec<(usize, Labels)>,
    /// Columns that are named as frames, but whose groups are parts of one image.
    pub not_frames: Vec<usize>,
    /// Columns whose groups lie on one another.
    pub suspects: Vec<usize>,
    /// A column that is named as a frame, but may as well be a property of the cells.
    pub doubtful: Option<usize>,
    /// A column of tracks that have several rows each, although there are no frames.
    pub tracks: Option<usize>,
    /// Whether rows lie on one another although no column says why.
    pub is_unexplained: bool,
    pub repeats: usize,
    /// Whether the cells keep their distance within the frames that the header gives.
    pub is_one_tissue: Option<bool>,
}

impl Found {
    pub fn notes(&self, names: &[String], frames: &[(&str, &Labels)]) -> Vec<String> {
        let not_frames = self.not_frames.iter().map(|&column| {
            let name = quoted(&names[column]);
            format!("The groups of {name} show no sign of lying on one another, so they are read as one image.")
        });
        let has_blanks =
            |labels: &Labels| labels.varies() && labels.names.iter().any(|name| name == BLANK);
        let blanks = frames.iter().filter(|(_, labels)| has_blanks(labels)).map(|(name, _)| {
            format!("{} is empty in some rows, which are taken as the frame `{BLANK}`. If they belong to the frame above them, fill it in.", quoted(name))
        });
        let repeats = (self.repeats > 0).then(|| match self.repeats {
            1 => "One row repeats the position of another.".to_owned(),
            rows => format!("{rows} rows repeat the position of another."),
        });
        not_frames.chain(blanks).chain(repeats).collect()
    }

    /// `used` are the columns that tell the frames apart as the table is read. `types` is a column that is
    /// known to hold those.
    pub fn overlay(
        &self,
        names: &[String],
        used: &[usize],
        types: Option<usize>,
    ) -> Option<Overlay> {
        let name = |&column: &usize| quoted(&names[column]);
        // Of two columns with one name, the later goes by its number.
        let choice = |&column: &usize| match &names[column] {
            name if name.contains('/') || names[..column].contains(name) => {
                (column + 1).to_string()
            }
            name => name.clone(),
        };
        let mut others = self.suspects.clone();
        others.retain(|&own| Some(own) != types);
        let is_more = self.doubtful.or(self.tracks).is_some() || self.is_unexplained;
        let stops = !others.is_empty() || is_more;
        let suspects = if stops { &others } else { &self.suspects };
        let part = "If they are frames or fields, keep them apart";
        let (cause, advice, columns) = if !suspects.is_empty() {
            let names = Vec::from_iter(suspects.iter().map(name)).join(" or ");
            let cause = format!(
                "that differ in {names} lie on one another, as those of different images do"
            );
            (cause, part, &suspects[..])
        } else if let Some(name) = self.doubtful.as_ref().map(name) {
            let cause =
                format!("that differ in {name} may be of different images, as its name suggests");
            (cause, part, self.doubtful.as_slice())
        } else if let Some(name) = self.tracks.as_ref().map(name) {
            let cause = format!(
                "of one track of {name} seem to be of different frames, and no column tells those apart"
            );
            (cause, "Export the frame or time too", &[][..])
        } else if self.is_unexplained {
            let cause = "from different parts of the table lie on one another, as those of different images do, and no column tells them apart";
            let advice = "If they are frames or slices, export that column too";
            (cause.to_owned(), advice, &[][..])
        } else {
            return None;
        };
        let offer = Vec::from_iter(used.iter().chain(columns).map(choice)).join("/");
        let column = (!columns.is_empty()).then_some(offer);
        let type_column = columns.first().filter(|_| columns.len() == 1).map(choice);
        let mut ways = match column.as_deref().map(quoted) {
            Some(name) => {
                format!("If they are frames or fields, choose {name} as the column of frames")
            }
            None => advice.to_owned(),
        };
        if let Some(name) = type_column.as_deref().map(quoted) {
            ways += &format!("; if they are types, choose {name} as the column of types");
        }
        ways += "; if they are one picture, choose none as the column of frames";
        Some(Overlay {
            warning: format!("Rows {cause}. They are read as one image. {advice}."),
            refusal: format!("rows {cause}. {ways}"),
            column,
            type_column,
            stops,
        })
    }
}

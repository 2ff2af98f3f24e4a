//! What the names in a header row mean, tool by tool.

use super::decode::narrow;
use super::unit::Unit;

/// Which column holds what. Numbers count from 0.
#[derive(Clone, Debug, Default, PartialEq)]
pub(super) struct Roles {
    pub tool: Option<&'static str>,
    pub x: usize,
    pub y: usize,
    pub z: Option<usize>,
    pub kind: Option<usize>,
    /// Rows that differ in any of these come from different images or times.
    pub frames: Vec<usize>,
    /// The unit that the tool writes without saying so.
    pub usual_unit: Option<Unit>,
    /// Other columns with as good a claim to be x.
    pub rivals: Vec<usize>,
    /// One of `frames` that may be something else.
    pub unsure: Option<(usize, Unsure)>,
    /// Only its place makes the column z.
    pub z_may_be_types: bool,
}

impl Roles {
    pub fn at(x: usize, y: usize) -> Self {
        Self {
            x,
            y,
            ..Self::default()
        }
    }
}

/// What a column of frames holds instead, if its groups are parts of one picture.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Unsure {
    Z,
    Slices,
    Types,
}

/// Words that may stand beside `x` in the name of a position, the longer of two alike first.
const POSITION_WORDS: [&str; 17] = [
    "areashape",
    "referenceframe",
    "location",
    "position",
    "pos",
    "centroid",
    "center",
    "centre",
    "coordinate",
    "coord",
    "nucleus",
    "nuclei",
    "nuclear",
    "cell",
    "spot",
    "object",
    "point",
];
/// A tool, the stem of its names for the axes, and the number of the first.
const NUMBERED_AXES: [(&str, &str, usize); 8] = [
    ("napari", "axis", 0),
    ("ilastik", "centeroftheobject", 0),
    ("ilastik", "objectcenter", 0),
    ("ilastik", "regioncenter", 0),
    ("scikit-image", "centroid", 0),
    ("scikit-image", "centroidweighted", 0),
    ("scikit-image", "weightedcentroid", 0),
    ("MATLAB", "centroid", 1),
];
const TYPE_NAMES: [&str; 11] = [
    "type",
    "celltype",
    "predictedclass",
    "classification",
    "class",
    "classname",
    "phenotype",
    "population",
    "typeid",
    "kind",
    "counter",
];
/// Only the first that is present counts: the others would say the same again.
const TIME_NAMES: [&str; 11] = [
    "frame",
    "timestep",
    "timeindex",
    "timepoint",
    "framenumber",
    "frameid",
    "frameindex",
    "time",
    "t",
    "positiont",
    "step",
];
const FIELD_NAMES: [&str; 20] = [
    "image",
    "imagename",
    "imageid",
    "originalimagename",
    "file",
    "filename",
    "slice",
    "series",
    "scene",
    "plate",
    "well",
    "site",
    "field",
    "fieldofview",
    "fov",
    "tile",
    "sample",
    "colony",
    "zindex",
    "referenceframe",
];

/// The names of a header, reduced to lower-case letters and digits without their units.
pub(super) struct Header {
    keys: Vec<String>,
    units: Vec<Option<Unit>>,
    dotted: bool,
}

/// The key of a column's name, and the unit that the name ends in.
pub(super) fn split_name(name: &str) -> (String, Option<Unit>) {
    let name = narrow(&name.to_lowercase());
    let (name, bracketed) = name.split_once(['(', '[']).unwrap_or((&name, ""));
    let is_gap = |c: char| c.is_whitespace() || (c.is_ascii_punctuation() && c != '?');
    let mut words: Vec<&str> = name.split(is_gap).filter(|word| !word.is_empty()).collect();
    let mut unit = Unit::parse(bracketed);
    if let [_, .., last] = words[..]
        && let Some(named) = Unit::parse(last)
    {
        unit = Some(named);
        words.pop();
        words.pop_if(|word| *word == "in");
    } else {
        // Saving as ASCII can drop the µ of µm altogether.
        let has_name = words.len() > 1;
        words.pop_if(|word| has_name && *word == "m");
    }
    (words.concat(), unit)
}

impl Header {
    pub fn new(names: &[String]) -> Self {
        let (keys, units) = names.iter().map(|name| split_name(name)).unzip();
        Self {
            keys,
            units,
            dotted: names
                .iter()
                .any(|name| name.eq_ignore_ascii_case("centroid.x")),
        }
    }

    pub fn find(&self, key: &str) -> Option<usize> {
        self.keys.iter().position(|own| own == key)
    }

    pub fn first_of(&self, keys: &[&str]) -> Option<usize> {
        keys.iter().find_map(|key| self.find(key))
    }

    fn all_of<const N: usize>(&self, keys: [&str; N]) -> Option<[usize; N]> {
        let columns: Option<Vec<usize>> = keys.iter().map(|key| self.find(key)).collect();
        columns?.try_into().ok()
    }

    /// The roles, if the names show where x and y are.
    pub fn roles(&self) -> Option<Roles> {
        let roles = (self.cellprofiler())
            .or_else(|| self.numbered_axes())
            .or_else(|| self.lettered_axes())?;
        Some(self.with_labels(roles))
    }

    /// Adds the columns for the type, the time and the field.
    pub fn with_labels(&self, mut roles: Roles) -> Roles {
        roles.kind = self.first_of(&TYPE_NAMES);
        roles.frames.extend(self.frames());
        roles.z = roles.z.or(self.z_beside(roles.x));
        let slices = self.first_of(&["zpos", "zindex", "slice"]);
        roles.unsure = roles
            .unsure
            .or(slices.map(|column| (column, Unsure::Slices)));
        roles
    }

    /// The column that is named as `x` is but for the axis, or else a plain `z`.
    pub fn z_beside(&self, x: usize) -> Option<usize> {
        self.sibling(x, "z").or(self.find("z"))
    }

    fn sibling(&self, x: usize, axis: &str) -> Option<usize> {
        let (before, after) = self.keys[x].rsplit_once('x')?;
        let key = [before, axis, after].concat();
        (0..self.keys.len())
            .filter(|&column| self.keys[column] == key)
            .min_by_key(|&column| (self.units[column] != self.units[x], column < x))
    }

    fn frames(&self) -> Vec<usize> {
        if let Some(image) = self.find("imagenumber") {
            return vec![image];
        }
        // Cell Counter's `Slice` counts channels too, and one colony is marked in several.
        if let Some([_, z, time]) = self.all_of(["cpos", "zpos", "tpos"]) {
            return vec![z, time];
        }
        // Plate imagers name a well by its row and column.
        let well = self.all_of(["row", "column", "field"]);
        let well = well.into_iter().flat_map(|[row, column, _]| [row, column]);
        // Imaris may give the span of a time point in place of its number.
        let birth = self.all_of(["birth", "death", "collection"]);
        let time = self
            .first_of(&TIME_NAMES)
            .or(birth.map(|[birth, ..]| birth));
        well.chain(FIELD_NAMES.iter().filter_map(|key| self.find(key)))
            .chain(time)
            .collect()
    }

    /// The pair of columns whose keys differ only in the axis, among those that `fits` accepts.
    /// Nuclei go before other objects, and then a known length before pixels.
    fn pair(&self, fits: impl Fn(&str) -> bool) -> Option<Roles> {
        let candidates = (0..self.keys.len())
            .filter(|&x| fits(&self.keys[x]))
            .take(20);
        let mut pairs: Vec<(usize, usize)> = candidates
            .filter_map(|x| Some((x, self.sibling(x, "y")?)))
            .collect();
        pairs.sort_by_key(|&(x, _)| {
            let is_nucleus = self.keys[x].replace("nucleol", "").contains("nucle");
            let length = self.units[x].and_then(Unit::micrometres);
            (!is_nucleus, length.is_none())
        });
        let (&(x, y), rivals) = pairs.split_first()?;
        let mut roles = Roles::at(x, y);
        roles.rivals.extend(rivals.iter().map(|pair| pair.0));
        Some(roles)
    }

    /// The object's name may stand before the measurement's. A mean over an object's children, or
    /// over an image, is not the position of a cell.
    fn cellprofiler(&self) -> Option<Roles> {
        let averages = ["mean", "median", "stdev"];
        let is_own = |key: &str| !averages.iter().any(|word| key.contains(word));
        let pair = |ending| self.pair(|key| key.ends_with(ending) && is_own(key));
        let mut roles = pair("locationcenterx").or_else(|| pair("areashapecenterx"))?;
        (roles.tool, roles.usual_unit) = (Some("CellProfiler"), Some(Unit::Px));
        Some(roles)
    }

    fn numbered_axes(&self) -> Option<Roles> {
        let (tool, mut axes) = NUMBERED_AXES.into_iter().find_map(|(tool, stem, first)| {
            let axes = (first..first + 8).map_while(|n| self.find(&format!("{stem}{n}")));
            Some((tool, Vec::from_iter(axes))).filter(|own| own.1.len() >= 2)
        })?;
        // NumPy order ends in z, y, x, with any other axes before them.
        if ["napari", "scikit-image"].contains(&tool) {
            axes.reverse();
        }
        let mut roles = Roles::at(axes[0], axes[1]);
        (roles.tool, roles.usual_unit) = (Some(tool), Some(Unit::Px));
        if tool == "napari" {
            // napari does not say whether a leading axis is time or z. The positions may.
            roles.frames.extend(axes[2..].iter().rev());
            roles.unsure = axes.get(2).map(|&axis| (axis, Unsure::Z));
        } else {
            roles.z = axes.get(2).copied();
        }
        Some(roles)
    }

    /// Any table may begin with `x,y,z,type`, so it takes one of PhysiCell's further columns too.
    fn is_physicell(&self) -> bool {
        let is_own = |key: &String| key == "cycleentry" || key.starts_with("custom");
        self.keys
            .starts_with(&["x", "y", "z", "type"].map(String::from))
            && self.keys.iter().any(is_own)
    }

    fn lettered_axes(&self) -> Option<Roles> {
        let without = |rest: String, word: &&str| rest.replace(word, "");
        let is_position = |key: &str| POSITION_WORDS.iter().fold(key.to_owned(), without) == "x";
        let mut roles = self
            .pair(is_position)
            .or_else(|| self.pair(|key| key == "xm"))
            .or_else(|| self.pair(|key| key == "ellipsecenterx"))?;
        if self.all_of(["type", "slice", "x", "y", "value"]).is_some() {
            // Its plain X and Y ignore the image's calibration.
            (roles.tool, roles.usual_unit) = (Some("Cell Counter"), Some(Unit::Px));
            roles.rivals.clear();
            return Some(roles);
        }
        let has = |keys: &[&str]| self.first_of(keys).is_some();
        roles.tool = match self.keys[roles.x].as_str() {
            "positionx" if has(&["trackid", "quality"]) && has(&["frame"]) => Some("TrackMate"),
            "centroidx" if self.dotted && !has(&["roi"]) => Some("MorphoLibJ"),
            "ellipsecenterx" => Some("MorphoLibJ"),
            "centroidx" if has(&["roi", "classification", "parent"]) => Some("QuPath"),
            key if key.contains("positionx") && has(&["unit", "collection"]) => Some("Imaris"),
            "x" if self.is_physicell() => Some("PhysiCell"),
            "x" | "xm" if has(&["area", "mean", "xm", "slice"]) && has(&[""]) => Some("ImageJ"),
            _ => None,
        };
        roles.usual_unit = (roles.tool == Some("PhysiCell")).then_some(Unit::Um);
        Some(roles)
    }
}

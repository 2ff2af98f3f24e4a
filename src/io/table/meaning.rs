//! What the words of a name say of a column that has no role yet: of types, a measurement or a condition.

/// Names that biologists give to types.
const TYPE_WORDS: &str = "type celltype subtype class phenotype genotype population kind marker mark label \
    cluster leiden louvain group fate identity species strain category annotation state channel ch colour color";
/// Numbers under these names are measured or counted.
const MEASUREMENT_WORDS: &str = "area areashape volume size perimeter radius diameter length width height \
    depth distance angle orientation intensity value mean median mode min max minimum maximum sum total std \
    stddev count num neighbor neighbour children euler quality probability score sigma speed velocity age \
    generation classify histogram quantile texture granularity bbox bound bounding solidity circularity circ round \
    eccentricity extent ar feret mass weight threshold visibility error x y z vx vy vz fx fy fz ix iy iz";
/// Numbers under these names tell cells, tracks or places apart.
const ID_WORDS: &str = "id oid index idx number no nr track trackid tracklet trajectory particle parent root \
    row col proc";
/// A plane or a time is no type, wherever its cells lie.
const PLANE_AND_TIME_WORDS: &str = "z slice zslice plane zplane section stack zpos zindex frame t time \
    timepoint timestep timestamp tp step day hour date";
/// What tools say of an object that is not about the cell.
const BOOKKEEPING: [&str; 7] = [
    "unit",
    "units",
    "roi",
    "parent",
    "object type",
    "collection",
    "path",
];
/// What is done to a whole dish, as a rule.
const TREATMENT_WORDS: &str = "condition cond treatment treat treated drug dose dosage compound inhibitor \
    concentration conc perturbation medium media substrate coating stiffness";
/// What may differ between dishes, or between the cells of one.
const BACKGROUND_WORDS: &str = "genotype sirna shrna sgrna grna rnai knockdown knockout mutant mutation \
    construct plasmid line cellline strain group cohort";
/// What tells repeats of one experiment apart, beside the names of images.
const REPLICATE_WORDS: &str =
    "batch run seed region roi core position path folder url parent operator";
/// What the replicates of an experiment are called. Within one of the first, the second are technical replicates.
const UNIT_WORDS: [&str; 2] = [
    "replicate rep repeat biorep experiment exp batch animal mouse patient donor",
    "plate well dish sample slide coverslip specimen",
];
/// Those that, with one value in a condition, say that it has no second replicate. One plate may well have several.
const SINGLE_WORDS: &str =
    "replicate rep repeat biorep animal mouse patient donor well dish coverslip";
/// What a control is called.
const CONTROL_WORDS: &str = "ctrl control ctl wt wildtype dmso vehicle veh untreated mock sham scramble \
    scrambled scr ntc parental sictrl shctrl sint siscr shscr";
const SIZE_WORDS: &str = "tiny small medium large big huge area size";

/// The words of a name in lower case, with spaces between. A capital begins a word, as in `imagingDay`.
pub(super) fn words(name: &str) -> String {
    let (mut words, mut before) = (String::new(), ' ');
    for c in name.chars() {
        words.extend((c.is_uppercase() && before.is_lowercase()).then_some(' '));
        words.push(if c.is_alphabetic() { c } else { ' ' });
        before = c;
    }
    words.to_ascii_lowercase()
}

/// Whether a name has one of the `known` words, or its plural. `siRNA` is one word as well as two.
fn has(name: &str, known: &str) -> bool {
    let both = format!("{} {}", words(name), words(&name.to_lowercase()));
    both.split_whitespace().any(|word| {
        let singular = word.strip_suffix('s').filter(|rest| rest.len() > 2);
        (known.split_whitespace()).any(|own| own == word || Some(own) == singular)
    })
}

pub(super) fn suggests_types(name: &str) -> bool {
    has(name, TYPE_WORDS)
}

/// `cluster_id` is no id of a cell, but `cluster_size` is a measurement.
pub(super) fn is_measurement_or_id(name: &str) -> bool {
    has(name, MEASUREMENT_WORDS) || has(name, ID_WORDS) && !suggests_types(name)
}

pub(super) fn is_plane_or_time(name: &str) -> bool {
    has(name, PLANE_AND_TIME_WORDS)
}

pub(super) fn is_bookkeeping(name: &str) -> bool {
    BOOKKEEPING.contains(&words(name).trim())
}

pub(super) fn is_treatment(name: &str) -> bool {
    has(name, TREATMENT_WORDS) && !has(name, "classify")
}

/// CellProfiler's `Group_Index` counts images.
pub(super) fn is_condition(name: &str) -> bool {
    (is_treatment(name) || has(name, BACKGROUND_WORDS))
        && !has(name, "index count length mean replicate rep")
}

pub(super) fn is_replicate(name: &str) -> bool {
    has(name, REPLICATE_WORDS)
}

/// 0 for a column of biological replicates, and 1 for one of dishes.
pub(super) fn rank_of_replicates(name: &str) -> Option<usize> {
    let rank = UNIT_WORDS.iter().position(|known| has(name, known))?;
    (!is_plane_or_time(name)).then(|| rank.max(has(name, "technical tech").into()))
}

pub(super) fn holds_one_replicate(name: &str) -> bool {
    has(name, SINGLE_WORDS)
}

pub(super) fn is_control(label: &str) -> bool {
    has(label, CONTROL_WORDS)
}

pub(super) fn is_size(label: &str) -> bool {
    has(label, SIZE_WORDS)
}

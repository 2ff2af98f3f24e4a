//! The words of a file's name, and what each is by its form alone.

/// With a number, these count repeats.
const COUNTERS: &str = "rep replicate repeat biorep br r n no nr exp expt experiment run batch trial img image im \
    pic picture photo snap capture file pos position field fld fov f view site s series scene tile xy region roi \
    area well dish plate slide coverslip sample spheroid sphere aggregate organoid gastruloid colony embryo islet \
    mouse animal donor patient frame t";
/// With a number, these are a time or an amount.
const AMOUNTS: &str = "day days hour hours week passage stage dose conc moi";
const UNITS: &str =
    "h hr hrs hour hours min d day days hpf dpf nm um µm μm mm ng ug µg mg kpa pa gy pct percent";
/// With a number, these are a channel, though `c2` may be a clone as well.
const CHANNELS: &str = "ch chan channel c w";
/// Stains, colours and kinds of cell. They name types, unless the cells show different tissues.
const MARKERS: &str = "gfp egfp rfp mrfp yfp cfp bfp mcherry cherry mkate tomato tdtomato dsred venus dapi hoechst \
    fitc tritc cy3 cy5 red green blue yellow cyan magenta dark light fibroblast fibroblasts cardiomyocyte \
    cardiomyocytes endothelial epithelial mesenchymal ectoderm mesoderm endoderm";
/// What tools and people add to the name of an image for its mask.
const MASKS: &str = "cp mask masks seg segmentation segmented label labels labeled labelled lbl";
const FILLERS: &str = "ome copy max avg raw results images";
const ENDINGS: &str = "csv tsv txt dat xlsx dump tif tiff png jpg jpeg";

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Form {
    Plain,
    /// As `24h` or `day 3`. It is never taken apart.
    Amount,
    /// As `rep2`, or a date.
    Count,
    Number,
    /// As `ch2`, or ImageJ's `C2-`.
    Channel,
    Marker,
}

#[derive(Clone, Debug)]
pub(super) struct Word {
    pub text: String,
    /// In lower case, without spaces.
    pub key: String,
    pub form: Form,
}

impl PartialEq for Word {
    fn eq(&self, other: &Self) -> bool {
        self.key == other.key
    }
}

impl Word {
    pub fn new(text: &str, form: Form) -> Self {
        Self {
            text: text.to_owned(),
            key: text.to_lowercase().replace(' ', ""),
            form,
        }
    }
}

pub(super) struct Name {
    pub words: Vec<Word>,
    pub is_mask: bool,
    pub ending: String,
}

/// Whether a file in a folder is one to read. Hidden files and a spreadsheet's locks are not.
pub(crate) fn is_table_or_image(name: &str) -> bool {
    let ending = name.rsplit_once('.').map_or("", |parts| parts.1);
    !name.starts_with(['.', '~']) && is_in(ENDINGS, ending)
}

pub(super) fn is_in(known: &str, word: &str) -> bool {
    let word = word.to_lowercase();
    known.split_whitespace().any(|own| own == word)
}

/// A word without the digits at its end, and those.
pub(super) fn split_number(word: &str) -> (&str, &str) {
    word.split_at(word.trim_end_matches(|c: char| c.is_ascii_digit()).len())
}

fn is_number(text: &str) -> bool {
    !text.is_empty() && split_number(text).0.is_empty()
}

impl Name {
    pub fn new(name: &str) -> Self {
        let (mut bare, mut ending) = (name, None);
        while let Some((rest, last)) = bare.rsplit_once('.').filter(|own| is_in(ENDINGS, own.1)) {
            (bare, ending) = (rest, ending.or(Some(last)));
        }
        // As a system numbers files of one name.
        let numbered = bare
            .strip_suffix(')')
            .and_then(|rest| rest.rsplit_once('('));
        let (bare, number) = numbered
            .filter(|own| is_number(own.1))
            .unwrap_or((bare, ""));
        let pieces = pieces(bare);
        let (mut words, mut rest) = (Vec::new(), &pieces[..]);
        while let Some(&first) = rest.first() {
            let (length, form) = phrase(rest).unwrap_or((0, Form::Plain));
            if length > 0 {
                words.push(Word::new(&rest[..length].join(" "), form));
            } else if is_split_channel(bare, first) {
                words.push(Word::new(first, Form::Channel));
            } else if ![MASKS, FILLERS, ENDINGS]
                .iter()
                .any(|all| is_in(all, first))
            {
                words.extend(
                    parts(first)
                        .into_iter()
                        .map(|own| Word::new(own, form_of(own))),
                );
            }
            rest = &rest[length.max(1)..];
        }
        words.extend(is_number(number).then(|| Word::new(number, Form::Count)));
        Self {
            words,
            is_mask: pieces.iter().any(|piece| is_in(MASKS, piece)),
            ending: ending.unwrap_or_default().to_lowercase(),
        }
    }
}

/// What stands between spaces and punctuation. A decimal number stays whole.
fn pieces(name: &str) -> Vec<&str> {
    let is_digit = |at: usize| name.as_bytes().get(at).is_some_and(u8::is_ascii_digit);
    let divides = |&(at, c): &(usize, char)| match c {
        '.' | ',' => !(is_digit(at.wrapping_sub(1)) && is_digit(at + 1)),
        _ => c.is_whitespace() || c.is_ascii_punctuation() && !"+%".contains(c),
    };
    let (mut pieces, mut start) = (Vec::new(), 0);
    for (at, c) in name.char_indices().filter(divides) {
        pieces.push(&name[start..at]);
        start = at + c.len_utf8();
    }
    pieces.push(&name[start..]);
    pieces.retain(|piece| !piece.is_empty());
    pieces
}

/// How many of the first pieces make one word, if several do, and its form.
fn phrase(pieces: &[&str]) -> Option<(usize, Form)> {
    let is_year = |text: &str| text.len() == 4 && ["19", "20"].contains(&&text[..2]);
    if let [a, b, c, ..] = *pieces
        && [a, b, c].into_iter().all(is_number)
        && b.len() <= 2
        && (is_year(a) && c.len() <= 2 || is_year(c) && a.len() <= 2)
    {
        return Some((3, Form::Count));
    }
    let [first, second, ..] = *pieces else {
        return None;
    };
    let is_amount = |text: &str| text.replace(',', ".").parse::<f64>().is_ok();
    // A single letter may as well be the name of a condition.
    let is_numbered = |known| first.len() > 1 && is_in(known, first) && is_number(second);
    let has_unit = pieces.get(2).is_some_and(|unit| is_in(UNITS, unit));
    let form =
        if is_amount(first) && is_in(UNITS, second) || is_in(AMOUNTS, first) && is_amount(second) {
            Form::Amount
        } else if is_numbered(COUNTERS) && !has_unit
            || is_in("rep replicate", first) && second.len() == 1
        {
            Form::Count
        } else if is_numbered(CHANNELS) {
            Form::Channel
        } else {
            return None;
        };
    Some((2, form))
}

/// ImageJ's Split Channels puts `C1-` before a name, and a projection puts `MAX_` before that.
fn is_split_channel(name: &str, piece: &str) -> bool {
    let file = name.rsplit('/').next().unwrap_or(name);
    let file =
        (["MAX_", "AVG_", "SUM_"].iter()).fold(file, |rest, own| rest.trim_start_matches(own));
    let rest = file
        .strip_prefix(piece)
        .and_then(|rest| rest.strip_prefix('-'));
    matches!(split_number(piece), ("C", number) if number.len() == 1)
        && rest.is_some_and(|rest| !is_number(rest))
}

/// Takes `KDrep2` and `xy01c2` apart, but not `Cdh1` or `H2B`.
fn parts(piece: &str) -> Vec<&str> {
    let (stem, number) = split_number(piece);
    let (before, letters) = stem.split_at(
        stem.trim_end_matches(|c: char| c.is_ascii_alphabetic())
            .len(),
    );
    let at = if number.is_empty() {
        0
    } else if letters.to_lowercase().ends_with("rep") {
        stem.len() - "rep".len()
    } else if split_number(before).1.len() > 1
        && (is_in(COUNTERS, letters) || is_in(CHANNELS, letters))
    {
        before.len()
    } else {
        0
    };
    match at {
        0 => vec![piece],
        _ => [parts(&piece[..at]), vec![&piece[at..]]].concat(),
    }
}

fn form_of(word: &str) -> Form {
    let (stem, number) = split_number(word);
    let is_numbered = |known| !number.is_empty() && is_in(known, stem);
    let is_dotted_date = word.split('.').count() == 3 && word.split('.').all(is_number);
    if is_dotted_date || is_number(word) && [6, 8].contains(&word.len()) {
        Form::Count
    } else if is_number(word) {
        Form::Number
    } else if word.strip_suffix(['a', 'b', 'c']).is_some_and(is_number) {
        Form::Count
    } else if word.starts_with(|c: char| c.is_ascii_digit()) || is_numbered(AMOUNTS) {
        Form::Amount
    } else if stem.len() == 1 && stem.starts_with(|c| ('A'..='H').contains(&c)) {
        // A well.
        Form::Plain
    } else if is_numbered(COUNTERS) {
        Form::Count
    } else if is_numbered(CHANNELS) && stem.len() > 1 {
        Form::Channel
    } else if is_numbered(CHANNELS) || is_in(MARKERS, word) {
        Form::Marker
    } else {
        Form::Plain
    }
}

/// The words of `a` that `b` lacks.
pub(super) fn besides<'a>(a: &'a [Word], b: &[Word]) -> Vec<&'a Word> {
    let mut left = Vec::from_iter(b);
    let mut is_shared = |word: &Word| {
        let place = left.iter().position(|own| *own == word);
        place.map(|place| left.remove(place)).is_some()
    };
    a.iter().filter(|word| !is_shared(word)).collect()
}

pub(super) fn spelled<'a>(words: impl IntoIterator<Item = &'a Word>) -> String {
    Vec::from_iter(words.into_iter().map(|word| word.text.as_str())).join(" ")
}

//! What a user is told of the motion.

use super::Lapse;
use crate::scenario::rounded;
use crate::study::infer::Problem;
use crate::study::infer::report::{Followed, Interval, Motion, Verdict};

/// What a film tells.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Finding {
    /// There are neither tracks nor contacts between types.
    Unfollowed,
    Still,
    /// With the verdict on runs in which they do.
    Crawling(Verdict),
    NoForces,
    /// Most runs do not get as far as the data.
    Unreached,
    /// The runs differ too much in their pace.
    Vague,
    Paced(Verdict),
}

/// The unit in which so many `seconds` are easily read, and its length.
pub(crate) fn unit_of_time(seconds: f64) -> (&'static str, f64) {
    match seconds {
        ..120.0 => ("s", 1.0),
        ..7200.0 => ("min", 60.0),
        _ => ("h", 3600.0),
    }
}

/// Such as `10 min`.
pub(crate) fn duration(seconds: f64) -> String {
    let (unit, length) = unit_of_time(seconds);
    format!("{} {unit}", rounded(seconds / length, 3))
}

/// Such as `2.5 min (2.1 to 3)`, for a value that is so many `times` as great in that `unit`.
fn with_interval(value: f64, [low, high]: Interval, times: f64, unit: &str) -> String {
    let [value, low, high] = [value, low, high].map(|own| rounded(own * times, 2));
    format!("{value}{unit} ({low} to {high})")
}

impl Finding {
    pub fn verdict(self) -> Verdict {
        match self {
            Self::Paced(verdict) | Self::Crawling(verdict) => verdict,
            _ => Verdict::CannotTell,
        }
    }

    pub fn text(self, problem: &Problem, lapse: &Lapse, motion: &Motion) -> String {
        const CANNOT: &str = "Cannot tell the pace";
        let is_tracked = motion.followed == Some(Followed::Displacement);
        let course = match is_tracked {
            true => "how far the cells move among their neighbours",
            false => "how the unlike contacts change",
        };
        let field = (lapse.field.as_ref()).map_or(String::new(), |name| format!(" of `{name}`"));
        let film = format!(
            "{} frames{field} over {}",
            lapse.frames,
            duration(lapse.duration)
        );
        let no_tracks = match &lapse.track_column {
            Some(name) if !lapse.has_tracks => {
                format!("`{name}` does not follow the cells from frame to frame")
            }
            Some(_) => "too few cells are tracked".to_owned(),
            None => "the cells have no ids".to_owned(),
        };
        match self {
            _ if lapse.frames < 2 => format!("{CANNOT}: only one frame can be used."),
            Self::Unfollowed => format!(
                "{CANNOT}: {no_tracks}, and there are no types whose sorting could be followed. Give a table of tracks."
            ),
            Self::Still if is_tracked => format!(
                "{CANNOT}: in {film}, the cells get no farther among their neighbours as time goes on. Film for longer or, if they jiggle in place, more often."
            ),
            Self::Still => format!(
                "{CANNOT}: {no_tracks}, and in {film} the unlike contacts do not clearly change. Give tracks, or a film in which the types still sort."
            ),
            Self::NoForces => {
                format!("{CANNOT}, since that needs forces which describe the cells.")
            }
            Self::Unreached if is_tracked => format!(
                "{CANNOT}: the cells change their neighbours far more than in runs of the model. Frames that are closer in time would tell it."
            ),
            Self::Unreached => format!(
                "{CANNOT}: the unlike contacts change more than the inferred adhesions make them. Cells may be changing their type, or the pictures show too little of their preference."
            ),
            Self::Vague => format!(
                "{CANNOT}: it depends too much on forces that the pictures leave open. {} would tell it.",
                if is_tracked {
                    "Frames that are closer in time"
                } else {
                    "Tracks"
                }
            ),
            Self::Crawling(verdict) => {
                let speed = motion.speed.zip(motion.speed_interval).unwrap_or_default();
                let speed = with_interval(
                    speed.0,
                    speed.1,
                    60.0,
                    &format!(" {}/min", problem.source.unit),
                );
                let persistence = match motion.persistence.zip(motion.persistence_interval) {
                    Some((value, ends)) => {
                        let (unit, length) = unit_of_time(value);
                        format!(
                            "about {}",
                            with_interval(value, ends, 1.0 / length, &format!(" {unit}"))
                        )
                    }
                    None => "longer than their tracks show".to_owned(),
                };
                let runs = match verdict {
                    Verdict::Describes => " Runs of the model with crawling match that.",
                    Verdict::Roughly => " Runs of the model with crawling roughly match that.",
                    Verdict::DoesNotDescribe => {
                        " Runs of the model with crawling do not match that."
                    }
                    Verdict::CannotTell => "",
                };
                format!(
                    "The cells crawl, which is not noise. In {film}, they move among their neighbours at {speed}, and keep their direction for {persistence}.{runs}"
                )
            }
            Self::Paced(Verdict::DoesNotDescribe) => format!(
                "At no pace do runs of the model match {course} in {film}, so none is given."
            ),
            Self::Paced(verdict) => {
                let (pace, ends) = motion.pace.zip(motion.pace_interval).unwrap_or_default();
                let roughly = if verdict == Verdict::Roughly {
                    " roughly"
                } else {
                    ""
                };
                let pace = with_interval(pace, ends, 1.0, "");
                format!(
                    "Runs of the model{roughly} match {course} in {film}. Their pace is {pace}, where the paper’s cells have 1."
                )
            }
        }
    }
}

impl Motion {
    /// What the simulator should say of its clock.
    pub(in crate::study::infer) fn note(&self) -> Option<String> {
        let crawling = self.speed.map(|_| match self.runs.len() {
            0 => "They crawl at their measured speed.",
            _ => "They crawl, as hard as it takes to move among their neighbours as in the experiment.",
        });
        let paced = self
            .pace
            .zip(self.pace_interval)
            .map(|(pace, [low, high])| {
                let factor = rounded((pace / low).max(high / pace), 2);
                format!("Their hours are those of the experiment, to within a factor of {factor}.")
            });
        paced.or(crawling.map(str::to_owned))
    }
}

impl Verdict {
    /// The headline for pictures with this verdict, and a `motion` with its own.
    pub(in crate::study::infer) fn headline_with(self, motion: Self) -> String {
        let clause = match (self, motion) {
            (Self::DoesNotDescribe | Self::CannotTell, _) | (_, Self::CannotTell) => "",
            (Self::Describes, Self::Describes) | (Self::Roughly, Self::Roughly) => {
                ", and their motion too"
            }
            (_, Self::Describes) => ", but their motion well",
            (_, Self::Roughly) => ", but their motion only roughly",
            (Self::Describes, Self::DoesNotDescribe) => ", but not their motion",
            (_, Self::DoesNotDescribe) => ", and not their motion",
        };
        format!("{}{clause}.", self.headline().trim_end_matches('.'))
    }
}

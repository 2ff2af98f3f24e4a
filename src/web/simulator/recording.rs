//! What the page keeps of one run: its events and its measures. The engine may be on another thread.
//!
//! Where a start lists cells, the scenarios that it gives list none: the caller has them.

use wasm_bindgen::prelude::*;

use super::to_js;
use crate::measure::{Series, Summary};
use crate::plot::live::Course;
use crate::scenario::{self, Change, Error, Gesture, SavedCells, Scenario};
use crate::theory::Watch;

#[wasm_bindgen]
pub struct Recording {
    events: scenario::Recording,
    series: Series,
    /// The latest measures.
    summary: Option<Summary>,
    /// Whether the `watch` has yet to see them.
    is_fresh: bool,
    watch: Watch,
    /// How many cells of each type are on show.
    counts: Vec<usize>,
}

#[wasm_bindgen]
impl Recording {
    #[wasm_bindgen(constructor)]
    pub fn new(scenario: &str) -> Result<Self, Error> {
        let scenario = Scenario::from_json(scenario)?;
        Ok(Self {
            events: scenario::Recording::new(&scenario),
            series: Series::default(),
            summary: None,
            is_fresh: false,
            watch: Watch::default(),
            counts: scenario.counts(),
        })
    }

    /// Lets a [`Gesture`] wait for [`Self::commit`], unless it is refused.
    pub fn ask(&mut self, gesture: &str) -> Result<(), Error> {
        let change = Gesture::from_json(gesture)?.change(&self.events.present())?;
        if let Change::Set(settings) = &change
            && let Some(dish) = settings.dish
        {
            // The engine would refuse it too, but by stopping the run.
            let mut present = Scenario {
                dish,
                ..self.events.present()
            };
            (present.types.iter_mut().zip(&self.counts))
                .for_each(|(kind, &count)| kind.count = count);
            present.validate_forces()?;
            present.check_room_in_dish()?;
        }
        self.events.ask(change)
    }

    /// See [`scenario::Recording::set_dragging`].
    #[wasm_bindgen(js_name = setDragging)]
    pub fn set_dragging(&mut self, is_dragging: bool) {
        self.events.set_dragging(is_dragging);
    }

    #[wasm_bindgen(js_name = isWaiting)]
    pub fn is_waiting(&self) -> bool {
        self.events.is_waiting()
    }

    /// Makes events of what waits, at the `time` on show, and says whether the run has branched.
    pub fn commit(&mut self, time: f64) -> bool {
        let has_branched = self.events.commit();
        if has_branched {
            self.series.cut_after(time);
        }
        has_branched
    }

    /// Moves or removes the events of a mark, and gives the time from which the run differs.
    pub fn reschedule(&mut self, first: usize, end: usize, at: Option<f64>) -> Result<f64, Error> {
        let time = self.events.reschedule(first..end, at)?;
        self.series.cut_after(time);
        Ok(time)
    }

    pub fn rename(&mut self, kind: usize, name: String) -> Result<(), Error> {
        self.events.rename(kind, name)
    }

    /// Says whether an event lies between this moment and the last one.
    pub fn show(&mut self, time: f64) -> bool {
        self.events.show(time)
    }

    /// Says whether a type has lost its last cell, or gained its first.
    #[wasm_bindgen(js_name = showTypes)]
    pub fn show_types(&mut self, kinds: &[u8]) -> bool {
        let before = self.counts.clone();
        self.counts.fill(0);
        (kinds.iter()).for_each(|&kind| self.counts[usize::from(kind)] += 1);
        (before.iter().zip(&self.counts)).any(|(&old, &new)| (old == 0) != (new == 0))
    }

    /// Says whether the series has taken it.
    pub fn record(&mut self, summary: JsValue) -> Result<bool, JsError> {
        let summary: Summary = serde_wasm_bindgen::from_value(summary)?;
        self.summary = Some(summary.clone());
        self.is_fresh = true;
        Ok(self.series.record(summary))
    }

    /// The times of all measures in the series.
    pub fn times(&self) -> Vec<f64> {
        self.series.samples.iter().map(|it| it.time).collect()
    }

    /// See [`scenario::Recording::keep`].
    pub fn keep(&self, time: f64) -> String {
        self.events.keep(time)
    }

    /// Takes up the events that were `kept`, and their `series`. One that cannot be read is measured anew.
    pub fn restore(&mut self, kept: &str, series: JsValue) -> Result<(), Error> {
        self.events.restore(kept)?;
        self.series.samples = serde_wasm_bindgen::from_value(series).unwrap_or_default();
        Ok(())
    }

    /// Goes on from an `earlier` run of the same experiment, and tells what of that is lost.
    pub fn succeed(&mut self, earlier: &Recording, gap: f64) -> Option<String> {
        self.events.inherit(&earlier.events);
        earlier.events.loss_by_restart(&self.events, gap)
    }

    #[wasm_bindgen(js_name = lossByBranch)]
    pub fn loss_by_branch(&self, time: f64, gap: f64) -> Option<String> {
        self.events.loss_by_branch(time, gap)
    }

    #[wasm_bindgen(js_name = lossByOpening)]
    pub fn loss_by_opening(&self, gap: f64) -> Option<String> {
        self.events.loss_by_opening(gap)
    }

    /// The measures up to the latest.
    #[wasm_bindgen(unchecked_return_type = "Api.Summary[]")]
    pub fn series(&self) -> JsValue {
        let time = self.summary.as_ref().map_or(0.0, |summary| summary.time);
        let earlier = self
            .series
            .samples
            .iter()
            .filter(|sample| sample.time < time);
        to_js(&earlier.chain(&self.summary).collect::<Vec<_>>())
    }

    /// The cells of each type at time 0, with those that were painted, once they have been measured.
    #[wasm_bindgen(js_name = firstCounts)]
    pub fn first_counts(&self) -> Option<Vec<usize>> {
        Some(self.series.samples.first()?.counts.clone())
    }

    /// The latest measures, in words.
    pub fn words(&self) -> Option<String> {
        Some(self.summary.as_ref()?.in_words(&self.events.present()))
    }

    #[wasm_bindgen(unchecked_return_type = "Page.Mark[]")]
    pub fn marks(&self, gap: f64) -> JsValue {
        to_js(&self.events.marks(gap))
    }

    /// For the engine.
    pub fn events(&self) -> String {
        let events: Vec<_> = self.events.events().collect();
        serde_json::to_string(&events).expect("events hold only what JSON can")
    }

    /// The forces at the moment on show, as a whole scenario that is quick to read.
    pub fn forces(&self) -> String {
        self.events.present().sample(&self.counts).to_json()
    }

    #[wasm_bindgen(unchecked_return_type = "Page.Facts")]
    pub fn facts(&self) -> JsValue {
        to_js(&self.events.facts())
    }

    /// See [`Watch::remark`].
    #[wasm_bindgen(unchecked_return_type = "Page.Remark | null")]
    pub fn remark(&mut self) -> JsValue {
        let forces = self.events.present().sample(&self.counts);
        let (summary, is_fresh) = (self.summary.as_ref(), std::mem::take(&mut self.is_fresh));
        to_js(&summary.and_then(|summary| self.watch.remark(&forces, summary, is_fresh)))
    }

    pub fn settings(&self) -> String {
        self.events.settings().to_json()
    }

    pub fn replay(&self) -> String {
        self.events.replay().to_json()
    }

    #[wasm_bindgen(js_name = presentFromStart)]
    pub fn present_from_start(&self) -> String {
        self.events.present_from_start().to_json()
    }

    /// The saved state of the cells on show, from what the engine told of them.
    pub fn state(&self, positions: &[f64], saved: &[u8]) -> Result<String, JsError> {
        let mut saved =
            SavedCells::unpack(saved).ok_or_else(|| JsError::new("no cells are on show"))?;
        (saved.cells).set_coordinates(positions, self.events.present().dimensions);
        Ok(self.events.state(saved).to_json())
    }

    /// What the clock reads at time 0.
    pub fn origin(&self) -> f64 {
        self.events.present().start.elapsed()
    }
}

impl Recording {
    pub(super) fn course(&self, marks: Vec<f64>) -> Option<Course<'_>> {
        Some(Course {
            samples: &self.series.samples,
            present: self.summary.as_ref()?,
            parameters: self.events.present(),
            marks,
        })
    }
}

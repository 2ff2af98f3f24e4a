//! The engine behind an element: it runs the events that it is given, to any time, within a frame budget.

use serde::Serialize;
use wasm_bindgen::prelude::*;

use super::{
    clock::{now, within},
    to_js,
};
use crate::engine::{self, Clock, Stop};
use crate::plot::live::Cells;
use crate::scenario::{Error, Event, Scenario, json};

#[wasm_bindgen]
pub struct History {
    history: engine::History,
    /// The ids, types and size scores, as they were last told.
    told: Option<(Vec<u32>, Vec<u8>, Vec<f64>)>,
}

/// Which cells there are.
#[derive(Serialize)]
struct Roster {
    #[serde(with = "serde_wasm_bindgen::preserve")]
    ids: js_sys::Uint32Array,
    #[serde(with = "serde_wasm_bindgen::preserve")]
    types: js_sys::Uint8Array,
    #[serde(with = "serde_wasm_bindgen::preserve")]
    scores: js_sys::Float64Array,
}

#[wasm_bindgen]
impl History {
    #[wasm_bindgen(constructor)]
    pub fn new(scenario: &str) -> Result<Self, Error> {
        Ok(Self {
            history: engine::History::new(&Scenario::from_json(scenario)?)?,
            told: None,
        })
    }

    pub fn copy(&self) -> Self {
        Self {
            history: self.history.copy(),
            told: None,
        }
    }

    /// Takes on the events of a recording, which has checked them.
    pub fn revise(&mut self, events: &str) -> Result<(), Error> {
        let events: Vec<Event> = json::read(events)?;
        self.history.revise(events.into());
        Ok(())
    }

    /// Heads for `time` for about `budget` milliseconds, and says whether it got there. If the
    /// clock has not moved by then, it goes on until it does, for up to `patience` more.
    #[wasm_bindgen(js_name = goTo)]
    pub fn go_to(&mut self, time: f64, budget: f64, patience: f64) -> Result<bool, Error> {
        let (from, last_chance) = (self.time(), now() + budget + patience);
        loop {
            let arrived = self.history.go_to(time, within(budget))? == Stop::Arrived;
            if arrived || self.time() != from || now() >= last_chance {
                return Ok(arrived);
            }
        }
    }

    /// Whether the clock reads `time` or more.
    #[wasm_bindgen(js_name = hasReached)]
    pub fn has_reached(&self, time: f64) -> bool {
        self.time() >= Clock::tidy(time)
    }

    pub fn forget(&mut self) {
        self.history.forget();
    }

    pub fn time(&self) -> f64 {
        self.history.now().time()
    }

    pub fn positions(&self) -> js_sys::Float64Array {
        self.history.now().cells().coordinates()[..].into()
    }

    /// One for every cell, or none. In space, their elevations follow.
    pub fn headings(&self) -> Vec<f32> {
        Cells::headings_of(self.history.now().cells())
    }

    /// What a recording needs to save the state, besides the positions.
    pub fn saved(&self) -> Vec<u8> {
        let mut saved = self.history.now().saved();
        saved.cells.place_at(&[], 2);
        saved.pack()
    }

    /// Whether cells are born or die by themselves, so that a new roster is no news.
    #[wasm_bindgen(js_name = hasTurnover)]
    pub fn has_turnover(&self) -> bool {
        (self.history.now().parameters().behaviours()).any(|it| it.law.alters_count())
    }

    /// `{ids, types, scores}`, or nothing if they are as at the last call.
    #[wasm_bindgen(js_name = newRoster)]
    pub fn new_roster(&mut self) -> JsValue {
        let run = self.history.now();
        let (ids, kinds, scores) = (run.ids(), run.kinds(), &run.cells().size_scores[..]);
        if (self.told.as_ref())
            .is_some_and(|told| told.0 == ids && told.1 == kinds && told.2 == scores)
        {
            return JsValue::UNDEFINED;
        }
        self.told = Some((ids.into(), kinds.into(), scores.into()));
        to_js(&Roster {
            ids: ids.into(),
            types: kinds.into(),
            scores: scores.into(),
        })
    }

    #[wasm_bindgen(unchecked_return_type = "Api.Summary")]
    pub fn summary(&self) -> JsValue {
        to_js(&self.history.now().summary())
    }
}

/// The compiled module, for a worker to instantiate.
#[wasm_bindgen(js_name = compiledModule)]
pub fn compiled_module() -> JsValue {
    wasm_bindgen::module()
}

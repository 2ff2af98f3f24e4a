//! A run as the JavaScript API sees it.

use wasm_bindgen::prelude::*;

use super::to_js;
use crate::engine::Simulation;
use crate::scenario::{Error, Scenario};

/// The cells of one scenario, in motion.
#[wasm_bindgen]
pub struct Engine(Simulation);

#[wasm_bindgen]
impl Engine {
    #[wasm_bindgen(constructor)]
    pub fn new(scenario: &str) -> Result<Self, Error> {
        Ok(Self(Simulation::new(&Scenario::from_json(scenario)?)?))
    }

    pub fn advance(&mut self, seconds: f64) -> Result<(), Error> {
        self.0.advance(seconds)
    }

    pub fn settle(&mut self) -> Result<bool, Error> {
        self.0.settle()
    }

    pub fn positions(&self) -> js_sys::Float64Array {
        self.0.cells().coordinates()[..].into()
    }

    pub fn diameters(&self) -> Vec<f64> {
        self.0.diameters()
    }

    pub fn types(&self) -> js_sys::Uint8Array {
        self.0.kinds().into()
    }

    pub fn ids(&self) -> js_sys::Uint32Array {
        self.0.ids().into()
    }

    #[wasm_bindgen(unchecked_return_type = "Api.Summary")]
    pub fn summary(&self) -> JsValue {
        to_js(&self.0.summary())
    }

    #[wasm_bindgen(unchecked_return_type = "Api.Stability")]
    pub fn stability(&self) -> Result<JsValue, Error> {
        let parameters = self.0.parameters();
        Ok(to_js(&parameters.sample(&parameters.counts()).stability()?))
    }

    /// The present cells, as the JSON of a scenario.
    pub fn state(&self) -> String {
        self.0.state().to_json()
    }
}

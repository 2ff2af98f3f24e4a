//! The wall clock, for frame budgets.

use wasm_bindgen::prelude::*;

#[wasm_bindgen]
extern "C" {
    /// Milliseconds, in a page, in a worker and in Node alike.
    #[wasm_bindgen(js_namespace = performance)]
    pub fn now() -> f64;
}

/// Holds for so many milliseconds from now.
pub fn within(budget: f64) -> impl FnMut() -> bool {
    let deadline = now() + budget;
    move || now() < deadline
}

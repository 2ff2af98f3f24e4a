//! The engine as WebAssembly, in a browser.

#![cfg(target_arch = "wasm32")]

mod common;

use wasm_bindgen_test::{wasm_bindgen_test, wasm_bindgen_test_configure};

wasm_bindgen_test_configure!(run_in_browser);

#[wasm_bindgen_test]
fn the_kernel_matches_the_reference() {
    common::check_kernel_against_reference();
}

#[wasm_bindgen_test]
fn the_reference_runs_end_where_they_should() {
    common::check_reference_runs();
}

#[wasm_bindgen_test]
fn a_seed_places_the_same_cells() {
    common::check_placement();
}

#[wasm_bindgen_test]
fn slices_leave_no_trace() {
    common::check_slices_leave_no_trace();
}

#[wasm_bindgen_test]
fn a_crowd_is_refused() {
    common::check_a_crowd_is_refused();
}

#[wasm_bindgen_test]
fn legs_of_a_noisy_run_add_up() {
    common::check_legs_add_up();
}

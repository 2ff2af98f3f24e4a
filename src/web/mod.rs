//! The exports of the two WebAssembly modules.
//!
//! A native build compiles both and links neither. It thus holds the whole crate, and is the one that finds dead code.

#[cfg(any(feature = "lab", not(target_arch = "wasm32")))]
pub(crate) mod lab;
#[cfg(any(feature = "web", not(target_arch = "wasm32")))]
pub(crate) mod simulator;

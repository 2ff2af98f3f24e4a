//! The library through its public API, and the `cellsort` command.

#![cfg(not(target_arch = "wasm32"))]

#[path = "../common/mod.rs"]
mod common;
mod support;

mod command;
mod dynamics;
mod figures;
mod fit;
mod kernel;
mod lammps;
mod outlook;
mod patterns;
mod properties;
mod released;
mod scenario;
mod sweep;
mod tables;

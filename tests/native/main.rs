//! The library through its public API, and the `cellsort` command.

#![cfg(not(target_arch = "wasm32"))]

#[path = "../common/mod.rs"]
mod common;
mod support;

mod command;
mod dynamics;
mod equilibrium;
mod figures;
mod fit;
mod keeping;
mod kernel;
mod lammps;
mod misreadings;
mod outlook;
mod patterns;
mod properties;
mod released;
mod scenario;
mod sweep;
mod tables;

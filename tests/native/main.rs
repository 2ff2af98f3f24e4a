//! The library through its public API, and the `cellsort` command.

#![cfg(not(target_arch = "wasm32"))]

#[path = "../common/mod.rs"]
mod common;
mod support;

mod behaviours;
mod command;
mod dynamics;
mod equilibrium;
mod events;
mod figures;
mod fit;
mod frames;
mod frames_in_legs;
mod inference;
mod keeping;
mod kernel;
mod lammps;
mod legs;
mod living_files;
mod measures;
mod misreadings;
mod outlook;
mod outputs;
mod patterns;
mod presets;
mod properties;
mod release;
mod released;
mod scenario;
mod starts;
mod sweep;
mod sweep_series;
mod tables;
mod turnover;

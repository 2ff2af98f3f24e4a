//! The library through its public API, and the `cellsort` command.

#![cfg(not(target_arch = "wasm32"))]

#[path = "../common/mod.rs"]
mod common;
mod support;

mod behaviours;
mod building_in_rust;
mod command;
mod commands_carry_behaviours;
mod crowding;
mod decks_in_space;
mod dynamics;
mod equilibrium;
mod events;
mod figures;
mod files_in_space;
mod fit;
mod frames;
mod frames_in_legs;
mod inference;
mod kernel;
mod lammps;
mod legs;
mod measured_in_space;
mod measures;
mod measures_in_space;
mod misreadings;
mod no_work_is_lost;
mod noisy_ball;
mod old_files_open;
mod outlook;
mod outputs;
mod patterns;
mod presets;
mod properties;
mod results_name_their_release;
mod scenario;
mod several_files;
mod sizes;
mod space;
mod starts;
mod sweep;
mod sweep_series;
mod tables;
mod turnover;

//! Tables in and out, links, and LAMMPS.

pub(crate) mod carried;
pub(crate) mod csv_out;
pub(crate) mod dimensions;
pub(crate) mod dish;
pub(crate) mod export;
pub(crate) mod image;
pub(crate) mod lammps;
pub(crate) mod link;
mod scenario_column;
pub(crate) mod sweep_table;
pub(crate) mod table;
pub(crate) mod trajectory;
pub(crate) mod typed;
pub(crate) mod view;

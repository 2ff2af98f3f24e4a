//! Reading the last snapshot of a LAMMPS text dump as a saved state.

use super::frame::{DumpError, DumpFrame, at, last_frame};
use crate::{
    engine::Xyz,
    io::{dimensions::in_dimensions, dish::drop_unfit_dish},
    scenario::{CellType, Population, Scenario, Start, json::decode, limits, sorted_by},
};

/// The cells of the dump, in order of their ids, with the forces, behaviours and names of `settings`.
///
/// Types that `settings` lacks are added, with its first adhesion towards all. The cells lie in space if their z
/// varies, or if they have one and `settings` are in space. A warning comes with a change of dimensions, and with cells
/// that do not lie in the dish.
pub fn read_dump(
    bytes: &[u8],
    settings: &Scenario,
) -> Result<(Scenario, Option<String>), DumpError> {
    let text = decode(bytes)?;
    let snapshot = last_frame(&text)?;
    let atoms = sorted_by(atoms(&snapshot)?, |atom| atom.id as f64);
    if let Some([_, twin]) = atoms.array_windows().find(|[a, b]| a.id == b.id) {
        return Err(at(twin.line, format!("the id {} stands twice", twin.id)));
    }
    let (points, kinds): (Vec<_>, Vec<_>) =
        atoms.iter().map(|atom| (atom.point, atom.kind)).unzip();
    let is_in_space = points.iter().any(|point| point[2] != points[0][2])
        || (settings.dimensions == 3 && snapshot.column("z").is_ok());
    if is_in_space {
        // A z in shares of the box is no length.
        snapshot.column("z").map_err(|_| {
            at(
                snapshot.line,
                "`zs` is scaled to the box; dump `id type x y z`",
            )
        })?;
    }
    let dimensions = 2 + usize::from(is_in_space);
    let (settings, converted) = in_dimensions(&settings.parameters(), dimensions)?;
    let types = kinds.iter().max().map_or(0, |&last| usize::from(last) + 1);
    let kind = |p: usize| {
        let new = || CellType::new(format!("type {}", p + 1), 0);
        CellType {
            count: kinds.iter().filter(|&&kind| usize::from(kind) == p).count(),
            ..settings.types.get(p).cloned().unwrap_or_else(new)
        }
    };
    let adhesion = |p, q| {
        settings
            .kernel(p, q)
            .or(settings.kernel(0, 0))
            .map_or(0.0, |kernel| kernel.adhesion)
    };
    let mut state = Scenario {
        types: (0..types).map(kind).collect(),
        adhesion: (0..types)
            .map(|p| (0..types).map(|q| adhesion(p, q)).collect())
            .collect(),
        start: Start::listing(Population::new(&points, dimensions, kinds.clone())),
        ..settings.parameters()
    };
    let warnings = [converted, drop_unfit_dish(&mut state)];
    let warning = warnings.into_iter().flatten().reduce(|a, b| a + " " + &b);
    state.validate()?;
    Ok((state, warning))
}

struct Atom {
    line: usize,
    id: u64,
    kind: u8,
    /// Its z is 0 if the dump has none.
    point: Xyz,
}

fn atoms(snapshot: &DumpFrame) -> Result<Vec<Atom>, DumpError> {
    let column = |name| snapshot.column(name);
    let columns = [column("id")?, column("type")?, column("x")?, column("y")?];
    let z = column("z").or_else(|_| column("zs")).ok();
    let finite = |text: &str| text.parse().ok().filter(|x: &f64| x.is_finite());
    let atom = |(line, fields): (usize, Vec<&str>)| {
        let [id, kind, x, y] = columns.map(|column| fields[column]);
        let Ok(id) = id.parse() else {
            return Err(at(line, "the id must be a whole number"));
        };
        let Ok(kind @ 1..=limits::TYPES) = kind.parse() else {
            return Err(at(line, format!("the type must be 1 to {}", limits::TYPES)));
        };
        let z = z.map_or(Some(0.0), |z| finite(fields[z]));
        let (Some(x), Some(y), Some(z)) = (finite(x), finite(y), z) else {
            return Err(at(line, "the coordinates must be finite numbers"));
        };
        Ok(Atom {
            line,
            id,
            kind: kind as u8 - 1,
            point: [x, y, z],
        })
    };
    snapshot.fields().map(atom).collect()
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::io::lammps::is_dump;

    fn dump(count: usize, rows: &str) -> String {
        format!(
            "ITEM: TIMESTEP\n0\nITEM: NUMBER OF ATOMS\n{count}\nITEM: BOX BOUNDS ss ss pp\n\
             0 1\n0 1\n0 1\nITEM: ATOMS id type x y\n{rows}"
        )
    }

    fn read(text: &str) -> Result<Scenario, DumpError> {
        assert!(is_dump(text.as_bytes()));
        read_dump(text.as_bytes(), &Scenario::default()).map(|(state, _)| state)
    }

    #[test]
    fn the_last_frame_is_read_in_order_of_id() {
        let text = dump(1, "1 1 9 9\n") + &dump(2, "2 3 1.5 -2\n1 1 0 4e1\n");
        let state = read(&format!("\u{feff}{}", text.replace('\n', "\r\n"))).unwrap();
        let cells = Start::cells(&[[0.0, 40.0], [1.5, -2.0]], &[0, 2]);
        let types = [("light", 1), ("dark", 0), ("type 3", 1)];
        assert_eq!(state.start, cells);
        assert_eq!(state.types, types.map(|(name, n)| CellType::new(name, n)));
        assert_eq!(state.adhesion[1], [0.25, 2.5, 2.5]);
    }

    #[test]
    fn a_broken_dump_is_refused_with_its_line() {
        for (text, message) in [
            (
                dump(2, "1 1 0 0\n"),
                "line 4 of the LAMMPS dump: 2 cells are announced, but the file is cut",
            ),
            (
                dump(2, "1 1 0 0\n2 1 0\n"),
                "line 11 of the LAMMPS dump: 4 values",
            ),
            (
                dump(2, "1 1 0 0\n1 1 5 5\n"),
                "line 11 of the LAMMPS dump: the id 1 stands twice",
            ),
            (
                dump(1, "1 1 0 1"),
                "line 10 of the LAMMPS dump: the file is cut short",
            ),
            (dump(1, "1 7 0 0\n"), "the type must be 1 to 6"),
            (dump(1, "1 1 nan 0\n"), "finite"),
            (dump(usize::MAX, ""), "the number of cells must be"),
            (
                dump(1, "1 1 0 0\n").replace(" x y", " xs ys"),
                "no column `x`",
            ),
        ] {
            let error = read(&text).unwrap_err().to_string();
            assert!(error.contains(message), "{error}");
        }
    }
}

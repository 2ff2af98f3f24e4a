//! Reading the last snapshot of a LAMMPS text dump as a saved state.

use crate::model::{CellType, Scenario, Start, json::decode, limits};

/// Why a dump was not read.
#[derive(Debug, thiserror::Error)]
pub enum DumpError {
    #[error("line {line} of the LAMMPS dump: {problem}")]
    Line { line: usize, problem: String },
    #[error("the LAMMPS dump has no `ITEM: {0}`; write it with `dump custom … id type x y`")]
    Missing(&'static str),
    #[error(transparent)]
    Scenario(#[from] crate::model::Error),
}

/// Whether a file begins as a dump does.
pub fn is_dump(bytes: &[u8]) -> bool {
    // Leaving out all but visible ASCII takes care of a byte-order mark and of UTF-16.
    bytes
        .iter()
        .take(64)
        .filter(|byte| byte.is_ascii_graphic())
        .take(5)
        .eq(b"ITEM:")
}

/// The cells of the dump, in order of their ids, with the forces and the type names of `settings`.
///
/// Types that `settings` lacks are added, with its first adhesion towards all.
pub fn read_dump(bytes: &[u8], settings: &Scenario) -> Result<Scenario, DumpError> {
    let mut atoms = last_snapshot(&decode(bytes)?)?;
    atoms.sort_by_key(|atom| atom.id);
    if let Some([_, twin]) = atoms.array_windows().find(|[a, b]| a.id == b.id) {
        return Err(at(twin.line, format!("the id {} stands twice", twin.id)));
    }
    let (positions, kinds): (Vec<_>, Vec<_>) =
        atoms.iter().map(|atom| (atom.position, atom.kind)).unzip();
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
    let state = Scenario {
        types: (0..types).map(kind).collect(),
        adhesion: (0..types)
            .map(|p| (0..types).map(|q| adhesion(p, q)).collect())
            .collect(),
        start: Start::cells(&positions, &kinds),
        ..settings.clone()
    };
    state.validate()?;
    Ok(state)
}

struct Atom {
    line: usize,
    id: u64,
    kind: u8,
    position: [f64; 2],
}

fn at(line: usize, problem: impl Into<String>) -> DumpError {
    DumpError::Line {
        line,
        problem: problem.into(),
    }
}

fn last_snapshot(text: &str) -> Result<Vec<Atom>, DumpError> {
    let start = text
        .rfind("ITEM: NUMBER OF ATOMS")
        .ok_or(DumpError::Missing("NUMBER OF ATOMS"))?;
    let mut lines = (text[..start].matches('\n').count() + 1..)
        .zip(text[start..].lines())
        .filter(|(_, row)| !row.trim().is_empty())
        .skip(1);
    let (count_line, count) = lines.next().ok_or(DumpError::Missing("ATOMS"))?;
    let count = count
        .trim()
        .parse()
        .ok()
        .filter(|count| (1..=limits::CELLS).contains(count));
    let count = count.ok_or_else(|| {
        at(
            count_line,
            format!("the number of cells must be 1 to {}", limits::CELLS),
        )
    })?;

    let (line, header) = lines
        .find_map(|(line, row)| Some((line, row.trim_start().strip_prefix("ITEM: ATOMS")?)))
        .ok_or(DumpError::Missing("ATOMS"))?;
    let names: Vec<_> = header.split_whitespace().collect();
    let column = |wanted: &str| {
        let found = names
            .iter()
            .position(|name| name.strip_suffix('u').unwrap_or(name) == wanted);
        found.ok_or_else(|| {
            at(
                line,
                format!("there is no column `{wanted}`; dump `id type x y`"),
            )
        })
    };
    let columns = [column("id")?, column("type")?, column("x")?, column("y")?];

    let rows = lines
        .take_while(|(_, row)| !row.starts_with("ITEM:"))
        .take(count + 1);
    let atoms = rows
        .map(|(line, row)| read_atom(line, row, columns, names.len()))
        .collect::<Result<Vec<_>, _>>()?;
    if atoms.len() != count {
        let found = if atoms.len() < count {
            "the file is cut short"
        } else {
            "more follow"
        };
        return Err(at(
            count_line,
            format!("{count} cells are announced, but {found}"),
        ));
    }
    Ok(atoms)
}

fn read_atom(line: usize, row: &str, columns: [usize; 4], width: usize) -> Result<Atom, DumpError> {
    let fields: Vec<_> = row.split_whitespace().take(width + 1).collect();
    if fields.len() != width {
        return Err(at(line, format!("{width} values are expected")));
    }
    let [id, kind, x, y] = columns.map(|column| fields[column]);
    let coordinate = |text: &str| {
        text.parse()
            .ok()
            .filter(|x: &f64| x.is_finite())
            .ok_or_else(|| at(line, "x and y must be finite numbers"))
    };
    let kind = kind
        .parse::<u8>()
        .ok()
        .filter(|&kind| (1..=limits::TYPES).contains(&kind.into()));
    Ok(Atom {
        line,
        id: id
            .parse()
            .map_err(|_| at(line, "the id must be a whole number"))?,
        kind: kind.ok_or_else(|| at(line, format!("the type must be 1 to {}", limits::TYPES)))? - 1,
        position: [coordinate(x)?, coordinate(y)?],
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    fn dump(count: usize, rows: &str) -> String {
        format!(
            "ITEM: TIMESTEP\n0\nITEM: NUMBER OF ATOMS\n{count}\nITEM: BOX BOUNDS ss ss pp\n\
             0 1\n0 1\n0 1\nITEM: ATOMS id type x y\n{rows}"
        )
    }

    fn read(text: &str) -> Result<Scenario, DumpError> {
        assert!(is_dump(text.as_bytes()));
        read_dump(text.as_bytes(), &Scenario::default())
    }

    #[test]
    fn the_last_snapshot_is_read_in_order_of_id() {
        let text = dump(1, "1 1 9 9\n") + &dump(2, "2 3 1.5 -2\n1 1 0 4e1\n");
        let state = read(&format!("\u{feff}{}", text.replace('\n', "\r\n"))).unwrap();
        assert_eq!(
            state.start,
            Start::cells(&[[0.0, 40.0], [1.5, -2.0]], &[0, 2])
        );
        assert_eq!(
            state.types,
            [
                CellType::new("light", 1),
                CellType::new("dark", 0),
                CellType::new("type 3", 1)
            ]
        );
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

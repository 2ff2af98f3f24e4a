//! Checks that the files fit the roles that they have.

use super::JoinError;
use super::part::Part;
use super::relation::Relation;
use crate::io::table::error::{list, quoted};
use crate::io::table::labels::UNCLASSIFIED;
use crate::io::table::{Overlay, Table};

impl Table {
    /// Checks the files that make one picture. Cells that two of them hold, as a stain of all nuclei and a marker
    /// do, go to the smaller.
    pub(super) fn share_pictures(&mut self, parts: &mut [Part]) -> Result<(), JoinError> {
        let mut order = Vec::from_iter(0..parts.len());
        order.sort_by_key(|&part| parts[part].cloud.size());
        for [a, b] in (0..order.len()).flat_map(|k| (0..k).map(move |j| [j, k])) {
            let (smaller, larger) = (&parts[order[a]], &parts[order[b]]);
            if smaller.role.picture() != larger.role.picture() {
                continue;
            }
            let names = [smaller, larger].map(|part| part.role.file.clone());
            let [one, other] = names.each_ref().map(|name| quoted(name));
            let relation = smaller.cloud.relation(larger.cloud);
            let is_told =
                |part: &Part| part.file.told.kind.is_some() || part.file.told.replicate.is_some();
            match relation {
                Relation::Overlaid if !is_told(smaller) && !is_told(larger) => {
                    return Err(JoinError::Overlaid(names));
                }
                Relation::Overlaid if self.overlay.is_none() => {
                    self.overlay = Some(Overlay {
                        warning: format!(
                            "The cells of {one} and {other} lie on one another, as those of different tissues do. They are read as one picture."
                        ),
                        column: None,
                        type_column: None,
                        stops: false,
                        refusal: String::new(),
                    })
                }
                Relation::Within(_) => {
                    let rows = larger.rows_besides(smaller);
                    let shared = larger.rows.len() - rows.len();
                    self.notes.push(format!(
                        "{shared} cells of {other} are in {one} too, and take its type."
                    ));
                    parts[order[b]].rows = rows;
                }
                _ => {}
            }
        }
        Ok(())
    }

    /// Files that differ from the rest as a slip would make them.
    pub(super) fn note_misfits(&mut self, parts: &[Part]) {
        let untyped = parts.iter().filter(|part| part.types().is_empty());
        let untyped = Vec::from_iter(untyped.map(|part| part.role.file.clone()));
        if (1..parts.len()).contains(&untyped.len()) {
            self.notes.push(format!(
                "The cells of {} have no types, and count as `{UNCLASSIFIED}`.",
                list(&untyped)
            ));
        }
        let mut typed = parts
            .iter()
            .filter(|part| part.role.kind.is_none() && part.types().len() > 1);
        if let Some(first) = typed.next()
            && let Some(other) =
                typed.find(|part| part.types().iter().all(|own| !first.types().contains(own)))
        {
            let [one, other] = [first, other].map(|part| quoted(part.file.name));
            self.notes.push(format!(
                "{one} and {other} have no type in common. If they should, choose the marker or the column of types for all files."
            ));
        }
        let is_whole = |part: &&Part| part.role.kind.is_none() && part.cloud.size() >= 30;
        let mut spacings = Vec::from_iter(
            parts
                .iter()
                .filter(is_whole)
                .map(|part| (part.spacing(), part.file.name)),
        );
        spacings.sort_by(|a, b| a.0.total_cmp(&b.0));
        if let [(least, dense), .., (most, sparse)] = spacings[..]
            && most > 1.6 * least
            && least > 0.0
        {
            let (times, [dense, sparse]) = (most / least, [dense, sparse].map(quoted));
            self.notes.push(format!(
                "The cells of {sparse} are {times:.1} times as far apart as those of {dense}. If their pixels differ in size, give that of each file."
            ));
        }
    }
}

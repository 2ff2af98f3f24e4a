//! Puts what the user says of the files in place of the guesses.

use super::pictures::Pictures;
use super::{File, Plan, Role};
use crate::io::table::error::quoted;
use crate::io::table::labels::folded;

impl Plan {
    pub(super) fn take_told(&mut self, files: &[File], pictures: &Pictures) {
        let twin = |file: usize| pictures.twins[file].unwrap_or(file);
        let guessed = Vec::from_iter((0..files.len()).map(|file| self.roles[twin(file)].clone()));
        let told = |text: &Option<String>| text.as_ref().map(|text| text.trim().to_owned());
        let is_filled = |text: &String| !text.is_empty();
        for ((role, file), guess) in self.roles.iter_mut().zip(files).zip(guessed.clone()) {
            role.kind = told(&file.told.kind).or(guess.kind).filter(is_filled);
            role.condition = told(&file.told.condition)
                .or(guess.condition)
                .filter(is_filled);
            role.replicate = told(&file.told.replicate)
                .filter(is_filled)
                .unwrap_or(guess.replicate);
        }
        self.spell_alike(|role| &mut role.kind);
        self.spell_alike(|role| &mut role.condition);
        self.keep_replicates_apart(files, &guessed);

        // A file that only resembles another is used if the user sets it apart.
        for file in (0..files.len()).filter(|&file| twin(file) != file) {
            let (own, other, told) = (&self.roles[file], &self.roles[twin(file)], files[file].told);
            let is_apart = told.replicate.is_some() && own.replicate != other.replicate
                || told.condition.is_some() && own.condition != other.condition;
            if !is_apart || files[file].table.points == files[twin(file)].table.points {
                self.roles[file] = Role {
                    file: own.file.clone(),
                    repeats: Some(other.file.clone()),
                    ..other.clone()
                };
            }
        }
        self.number_fields(files, &pictures.groups);
        if let Some([a, b]) = pictures.unsure
            && self.roles[a].picture() == self.roles[b].picture()
        {
            let [a, b] = [a, b].map(|file| quoted(&self.roles[file].file));
            self.notes.push(format!(
                "{a} and {b} are taken for types of one tissue, since they fill the same space. If they are two tissues, give each its own replicate."
            ));
        }
    }

    /// `WT` and `wt` are one.
    fn spell_alike(&mut self, field: impl Fn(&mut Role) -> &mut Option<String>) {
        let mut seen: Vec<(String, String)> = Vec::new();
        for name in self
            .roles
            .iter_mut()
            .filter_map(|role| field(role).as_mut())
        {
            let key = folded(name);
            match seen.iter().find(|own| own.0 == key) {
                Some(first) => name.clone_from(&first.1),
                None => seen.push((key, name.clone())),
            }
        }
    }

    /// A replicate that is moved to a condition which has one of its name gets a free number.
    fn keep_replicates_apart(&mut self, files: &[File], guessed: &[Role]) {
        let is_moved = |&file: &usize| {
            files[file].told.replicate.is_none()
                && self.roles[file].condition != guessed[file].condition
        };
        let (mut moved, mut settled): (Vec<usize>, Vec<usize>) =
            (0..files.len()).partition(is_moved);
        while let Some(&first) = moved.first() {
            let condition = self.roles[first].condition.clone();
            let is_peer = |file: usize| self.roles[file].condition == condition;
            let goes_along = |file: &mut usize| {
                is_peer(*file) && guessed[*file].picture() == guessed[first].picture()
            };
            let own = Vec::from_iter(moved.extract_if(.., goes_along));
            let is_free = |name: &String| {
                !settled
                    .iter()
                    .any(|&file| is_peer(file) && self.roles[file].replicate == *name)
            };
            let numbers = (1..).map(|number: usize| number.to_string());
            let name = [guessed[first].replicate.clone()]
                .into_iter()
                .chain(numbers)
                .find(is_free);
            (own.iter())
                .for_each(|&file| self.roles[file].replicate = name.clone().unwrap_or_default());
            settled.extend(own);
        }
    }

    /// The pictures of one replicate are its fields, unless the user has put files of different types together.
    fn number_fields(&mut self, files: &[File], groups: &[Vec<usize>]) {
        let group_of = |file: usize| {
            groups
                .iter()
                .find(|own| own.contains(&file))
                .map_or(file, |own| own[0])
        };
        let mut left =
            Vec::from_iter((0..files.len()).filter(|&file| self.roles[file].repeats.is_none()));
        while let Some(&first) = left.first() {
            let is_peer =
                |file: &mut usize| self.roles[*file].picture() == self.roles[first].picture();
            let own = Vec::from_iter(left.extract_if(.., is_peer));
            let kind = |file: usize| self.roles[file].kind.as_ref();
            let is_alone = |&file: &usize| {
                kind(file).is_some()
                    && own
                        .iter()
                        .all(|&other| other == file || kind(other) != kind(file))
            };
            let are_types = own.iter().all(is_alone)
                && own.iter().any(|&file| files[file].told.replicate.is_some());
            let mut pictures = Vec::from_iter(own.iter().map(|&file| group_of(file)));
            pictures.sort_unstable();
            pictures.dedup();
            for &file in own.iter().filter(|_| pictures.len() > 1 && !are_types) {
                self.roles[file].field =
                    Some(pictures.partition_point(|&picture| picture <= group_of(file)));
            }
        }
    }
}

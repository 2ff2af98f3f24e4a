//! Guesses the type, the replicate and the condition of each file.

use super::design::design;
use super::name::{Form, Name, Word, besides, spelled};
use super::pictures::Pictures;
use super::relation::{Cloud, place};
use super::{File, Role, without_common_folder};
use crate::io::table::{Choices, Labels};

/// What is to be made of the files.
pub(crate) struct Plan {
    pub roles: Vec<Role>,
    /// The first frame of each file.
    pub(super) clouds: Vec<Cloud>,
    pub(super) notes: Vec<String>,
}

impl Plan {
    pub(crate) fn new(files: &[File]) -> Self {
        let short = without_common_folder(&Vec::from_iter(files.iter().map(|file| file.name)));
        let names = Vec::from_iter(short.iter().map(|name| Name::new(name)));
        let clouds = clouds(files);
        let pictures = Pictures::find(files, &names, &clouds);
        let role = |name: &&str| Role {
            file: (*name).to_owned(),
            ..Role::default()
        };
        let mut plan = Self {
            roles: short.iter().map(role).collect(),
            clouds,
            notes: Vec::new(),
        };
        let shared = Vec::from_iter(
            pictures
                .groups
                .iter()
                .map(|group| shared_words(group, &names)),
        );
        let shared = plan.guess_types(files, &names, &pictures.groups, shared);
        plan.guess_design(files, &pictures.groups, shared);
        plan.take_told(files, &pictures);
        plan
    }

    /// Returns the words of each picture that are not about its types.
    fn guess_types(
        &mut self,
        files: &[File],
        names: &[Name],
        groups: &[Vec<usize>],
        mut shared: Vec<Vec<Word>>,
    ) -> Vec<Vec<Word>> {
        let mut known: Vec<&Word> = Vec::new();
        for (group, shared) in groups.iter().zip(&shared).filter(|own| own.0.len() > 1) {
            let own_types = |&file: &usize| files[file].table.kinds.as_ref().map(|own| &own.names);
            let is_alone = |file: &usize| {
                group
                    .iter()
                    .filter(|own| own_types(own) == own_types(file))
                    .count()
                    == 1
            };
            if group
                .iter()
                .all(|file| own_types(file).is_some() && is_alone(file))
            {
                continue;
            }
            let mut taken = Vec::new();
            for &file in group {
                let words = besides(&names[file].words, shared);
                known.extend(words.iter().filter(|word| word.form != Form::Number));
                let name =
                    Some(spelled(words)).filter(|own| !own.is_empty() && !taken.contains(own));
                taken.push(name.unwrap_or_else(|| format!("type {}", taken.len() + 1)));
                self.roles[file].kind = taken.last().cloned();
            }
        }
        // A picture of which only one type is given.
        for (group, shared) in groups.iter().zip(&mut shared) {
            let has_types =
                |file: usize| files[file].table.kinds.as_ref().is_some_and(Labels::varies);
            if let [file] = group[..]
                && !has_types(file)
            {
                let words = Vec::from_iter(shared.extract_if(.., |word| known.contains(&&*word)));
                self.roles[file].kind = (!words.is_empty()).then(|| spelled(&words));
            }
        }
        shared
    }

    fn guess_design(&mut self, files: &[File], groups: &[Vec<usize>], words: Vec<Vec<Word>>) {
        let mut labels = design(words.clone());
        let stated = Vec::from_iter(groups.iter().map(|group| &files[group[0]].table.condition));
        if stated.iter().any(|own| *own != stated[0]) {
            for ([condition, _], stated) in labels.iter_mut().zip(stated) {
                *condition = stated.clone().unwrap_or(std::mem::take(condition));
            }
        }
        // Folders that are dropped one after the other may hold the same names.
        let times = |picture: usize| {
            words[..picture]
                .iter()
                .filter(|own| **own == words[picture])
                .count()
        };
        let is_same_name = |picture: usize| {
            let name = |group: &Vec<usize>| &self.roles[group[0]].file;
            groups[..picture]
                .iter()
                .any(|own| name(own) == name(&groups[picture]))
        };
        if labels.iter().all(|own| own[0].is_empty()) && (0..groups.len()).any(is_same_name) {
            (0..)
                .zip(&mut labels)
                .for_each(|(picture, own)| own[0] = format!("set {}", times(picture) + 1));
            self.notes.push("Files of the same name are kept apart, as sets. If they are replicates, give them one condition.".into());
        }
        for (picture, [condition, replicate]) in labels.iter().enumerate() {
            let peers =
                Vec::from_iter((0..labels.len()).filter(|&own| labels[own][0] == *condition));
            let is_clear = |&own: &usize| {
                !labels[own][1].is_empty()
                    && peers
                        .iter()
                        .all(|&other| other == own || words[other] != words[own])
            };
            let number = peers.partition_point(|&own| own <= picture).to_string();
            for &file in &groups[picture] {
                let role = &mut self.roles[file];
                role.replicate = if peers.iter().all(is_clear) {
                    replicate
                } else {
                    &number
                }
                .clone();
                role.condition = Some(condition.clone()).filter(|own| !own.is_empty());
            }
        }
    }
}

/// The words that all of these files have.
fn shared_words(group: &[usize], names: &[Name]) -> Vec<Word> {
    group
        .iter()
        .fold(names[group[0]].words.clone(), |mut shared, &file| {
            let mut left = Vec::from_iter(&names[file].words);
            shared.retain(|word| {
                left.iter()
                    .position(|own| *own == word)
                    .map(|at| left.remove(at))
                    .is_some()
            });
            shared
        })
}

/// They are in µm if all files have a known length, and otherwise images are in pixels. They are flat unless all have a z.
fn clouds(files: &[File]) -> Vec<Cloud> {
    let scale = |file: &File| file.table.scale(&Choices::default()).ok().flatten();
    let scales: Option<Vec<f64>> = files.iter().map(scale).collect();
    let have_z = files
        .iter()
        .all(|file| !file.table.heights.values.is_empty());
    let cloud = |(index, File { table, .. }): (usize, &File)| {
        let in_pixels = table.image.as_ref().map_or(1.0, |seen| 1.0 / seen.sides[0]);
        let factor = scales.as_ref().map_or(in_pixels, |all| all[index]);
        let heights = if have_z {
            table.all_heights().0
        } else {
            Vec::new()
        };
        let rows = (0..table.points.len()).filter(|&row| table.frame_of(row) == 0);
        Cloud::new(
            rows.map(|row| place(table, &heights, row, factor))
                .collect(),
        )
    };
    files.iter().enumerate().map(cloud).collect()
}

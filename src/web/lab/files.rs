//! The files of the Fit tab, and what each gave.
//!
//! An image is slow to search, so the worker keeps each file's cells for as long as the choices that bear on them stay.
//! A file comes as a `Blob`, whose bytes are fetched only when they must be read anew.

use std::cell::RefCell;
use std::collections::BTreeMap;
use std::rc::Rc;
use std::sync::Arc;

use serde::Deserialize;
use wasm_bindgen::prelude::*;

use super::table::{OfFile, Settings};
use super::{Reply, from_js};
use crate::io::table::{Choices, File, JoinError, MAX_FILES, Plan, Role, Table, TableError};

#[wasm_bindgen(typescript_custom_section)]
const TYPES: &str = "/** No two files have the same id. */ export type Given = { id: string, name: string, blob: Blob };";

#[derive(Deserialize)]
struct Given {
    id: String,
    name: String,
    #[serde(with = "serde_wasm_bindgen::preserve")]
    blob: web_sys::Blob,
}

/// What the files gave, as far as the reading came.
#[derive(Clone)]
pub(super) struct Joined {
    /// Those of the files that could be read.
    pub tables: Vec<Option<Rc<Table>>>,
    /// None for one file, or if one cannot be read.
    pub roles: Vec<Role>,
    pub table: Read,
}

type Read = Result<Rc<Table>, Arc<TableError>>;

/// Each value is under the text of all that it depends on.
#[derive(Default)]
struct Kept {
    /// By the file's id.
    files: BTreeMap<String, (String, Read)>,
    joined: Option<(String, Joined)>,
    /// The ids of the last two sets of files. The earlier stays in use if the later is refused.
    sets: [Vec<String>; 2],
}

thread_local! {
    static KEPT: RefCell<Kept> = RefCell::default();
}

impl Given {
    fn read(&self, settings: &Settings, is_one_of_several: bool) -> Reply<Read> {
        let untold = OfFile::default();
        let OfFile { told, leave_out } = settings.files.get(&self.id).unwrap_or(&untold);
        let mut choices = settings.choices.clone();
        choices.leave_out.extend_from_slice(leave_out);
        if is_one_of_several {
            (choices.frame, choices.each_frame) = (None, None);
        }
        let key = format!("{:?}", (&choices, told.scale, is_one_of_several));
        let kept = KEPT.with_borrow_mut(|kept| kept.files.remove(&self.id));
        let read = match kept.filter(|kept| kept.0 == key) {
            Some((_, read)) => read,
            None => match is_one_of_several {
                true => Table::read_one_of_several(&bytes(&self.blob)?, &choices, told),
                false => Table::read(&bytes(&self.blob)?, &choices),
            }
            .map(Rc::new)
            .map_err(Arc::new),
        };
        KEPT.with_borrow_mut(|kept| kept.files.insert(self.id.clone(), (key, read.clone())));
        Ok(read)
    }
}

pub(super) struct Files(Vec<Given>);

impl Files {
    pub fn new(files: JsValue) -> Reply<Self> {
        let files: Vec<Given> = from_js(files)?;
        if files.len() > MAX_FILES {
            return Err(TableError::from(JoinError::TooMany(files.len())).into());
        }
        let ids = Vec::from_iter(files.iter().map(|file| file.id.clone()));
        KEPT.with_borrow_mut(|Kept { files, sets, .. }| {
            if ids != sets[1] {
                sets[0] = std::mem::replace(&mut sets[1], ids);
                files.retain(|id, _| sets.iter().any(|set| set.contains(id)));
            }
        });
        Ok(Self(files))
    }

    /// What a report calls a single file.
    pub fn name(&self) -> &str {
        self.0.first().map_or("", |file| &file.name)
    }

    pub fn bytes(&self, file: usize) -> Reply<Vec<u8>> {
        bytes(&self.0[file].blob)
    }

    pub fn place(&self, id: Option<&str>) -> Option<usize> {
        self.0.iter().position(|file| Some(&*file.id) == id)
    }

    /// The table that all the files make.
    pub fn table(&self, settings: &Settings) -> Reply<Rc<Table>> {
        self.joined(settings)?.table.map_err(|error| error.into())
    }

    pub fn joined(&self, settings: &Settings) -> Reply<Joined> {
        let read = self
            .0
            .iter()
            .map(|file| file.read(settings, self.0.len() > 1));
        let read = read.collect::<Reply<Vec<Read>>>()?;
        let tables = Vec::from_iter(read.iter().map(|own| own.clone().ok()));
        if let Some(stop) = read.iter().position(|own| own.is_err() || read.len() == 1) {
            let table = match &read[stop] {
                Err(error) if read.len() > 1 => Err(Arc::new(TableError::in_file(
                    &self.0[stop].name,
                )(error.clone()))),
                own => own.clone(),
            };
            return Ok(Joined {
                tables,
                roles: Vec::new(),
                table,
            });
        }
        let choices = Choices {
            frame: None,
            ..settings.choices.clone()
        };
        let ids = Vec::from_iter(self.0.iter().map(|file| &file.id));
        let key = format!("{:?}", (ids, &choices, &settings.files));
        let kept = KEPT
            .with_borrow_mut(|kept| kept.joined.take())
            .filter(|kept| kept.0 == key);
        let joined = kept.map_or_else(|| self.join(tables, settings, &choices), |kept| kept.1);
        KEPT.with_borrow_mut(|kept| kept.joined = Some((key, joined.clone())));
        Ok(joined)
    }

    fn join(
        &self,
        tables: Vec<Option<Rc<Table>>>,
        settings: &Settings,
        choices: &Choices,
    ) -> Joined {
        let untold = Default::default();
        let files = Vec::from_iter(self.0.iter().zip(tables.iter().flatten()).map(
            |(file, table)| {
                File {
                    name: &file.name,
                    table,
                    told: settings
                        .files
                        .get(&file.id)
                        .map_or(&untold, |own| &own.told),
                }
            },
        ));
        let plan = Plan::new(&files);
        Joined {
            table: Table::join(&files, &plan, choices)
                .map(Rc::new)
                .map_err(Arc::new),
            roles: plan.roles,
            tables,
        }
    }
}

fn bytes(blob: &web_sys::Blob) -> Reply<Vec<u8>> {
    let buffer =
        web_sys::FileReaderSync::new().and_then(|reader| reader.read_as_array_buffer(blob));
    Ok(js_sys::Uint8Array::new(&buffer.map_err(|_| Unloaded)?.into()).to_vec())
}

#[derive(Debug, thiserror::Error)]
#[error("the browser cannot load a file, perhaps for want of memory; give fewer or smaller files")]
pub(super) struct Unloaded;

/// Reads one of several files ahead of the calls that need them all, so that the page can tell its progress.
#[wasm_bindgen]
pub fn table_prepare(
    #[wasm_bindgen(unchecked_param_type = "Given")] file: JsValue,
    #[wasm_bindgen(unchecked_param_type = "Lab.Settings")] settings: JsValue,
) -> Reply<()> {
    from_js::<Given>(file)?
        .read(&from_js(settings)?, true)
        .map(drop)
}

//! Writing results, so that a failure or a kill leaves the old file or the new, and never a part.

use std::{
    fs::{self, File},
    io::{self, ErrorKind, Write},
    path::{Path, PathBuf},
};

use serde::Serialize;
use tempfile::NamedTempFile;

use super::{
    Outcome,
    append::check_lock,
    files::{about, head, is_standard, refuse},
};

/// Finds out before a long run whether its result can be written, and changes nothing.
pub fn check_writable(path: &Path) -> Outcome {
    if is_standard(path) {
        return Ok(());
    }
    if !path.exists() {
        let target = resolve(path);
        File::create_new(&target)
            .and_then(|_| fs::remove_file(&target))
            .map_err(about(path))?;
    } else if path.is_file() || path.is_dir() {
        let file = File::options().append(true).open(path);
        check_lock(path, file.map_err(about(path))?.try_lock())?;
    }
    Ok(())
}

/// Which of these `endings` the name of a file has. A name without any, or that of a pipe, counts as the first.
/// Any other is refused, since other programs would take the file for what it is not.
pub fn ending(path: &Path, endings: &[&'static str]) -> Outcome<&'static str> {
    let Some(own) = path.extension() else {
        return Ok(endings[0]);
    };
    match endings.iter().find(|it| own.eq_ignore_ascii_case(it)) {
        Some(known) => Ok(known),
        None if is_stream(path) => Ok(endings[0]),
        None => {
            let (own, endings) = (own.display(), endings.join(" or ."));
            let problem =
                format!("this cannot be written as .{own}; let its name end in .{endings}");
            refuse(path, problem)
        }
    }
}

/// The bytes that a file of this name can have, if it is a file and its disk tells.
pub fn room_for(path: &Path) -> Option<f64> {
    let target = Some(resolve(path)).filter(|_| !is_stream(path))?;
    let replaced = fs::metadata(&target).map_or(0, |data| data.len());
    Some(fs4::available_space(folder_of(&target)).ok()? as f64 + replaced as f64)
}

/// Refuses `-` as the folder of a command that writes several files.
pub fn check_folder(folder: &Path) -> Outcome {
    if is_standard(folder) {
        return Err("several files cannot go to standard output; give `--out` a folder".into());
    }
    Ok(())
}

/// Refuses to replace a file whose name the user did not choose, unless `is_ours` holds for its start.
pub fn check_replaceable(path: &Path, is_ours: impl FnOnce(&[u8]) -> bool) -> Outcome {
    if !path.exists() || is_ours(&head(path)) {
        return Ok(());
    }
    let problem = "this file was not written by this command, and would be replaced; move it, or give `--out` another folder";
    refuse(path, problem)
}

/// Whether two names lead to one file, which need not exist yet.
pub fn is_same(a: &Path, b: &Path) -> bool {
    resolve(a) == resolve(b)
}

/// Where a name leads, through any links, even if no file is there yet.
pub fn resolve(path: &Path) -> PathBuf {
    soft_canonicalize::soft_canonicalize(path).unwrap_or_else(|_| path.to_owned())
}

fn folder_of(path: &Path) -> &Path {
    path.parent()
        .filter(|folder| *folder != Path::new(""))
        .unwrap_or(Path::new("."))
}

fn new_file(folder: &Path, prefix: &str, suffix: &str) -> io::Result<NamedTempFile> {
    let mut builder = tempfile::Builder::new();
    (builder.prefix(prefix).suffix(suffix)).make_in(folder, |path| File::create_new(path))
}

/// New contents in a hidden file beside their target. Dropping it removes that file.
pub struct Draft {
    file: NamedTempFile,
    target: PathBuf,
}

impl Draft {
    pub fn new(path: &Path, contents: &[u8]) -> io::Result<Self> {
        let target = resolve(path);
        let mut file = new_file(folder_of(&target), ".cellsort-", "")?;
        if let Ok(old) = fs::metadata(&target) {
            // Some file systems have no permissions to keep.
            let _ = file.as_file().set_permissions(old.permissions());
        }
        file.as_file_mut().write_all(contents)?;
        file.as_file().sync_all()?;
        Ok(Self { file, target })
    }

    pub fn file(&self) -> &File {
        self.file.as_file()
    }

    /// Puts the draft in its target's place, and returns it open at its end.
    pub fn commit(self) -> io::Result<File> {
        Ok(self.file.persist(self.target)?)
    }
}

/// Replaces no file until the contents of all are safely on the disk.
pub fn write_together(files: &[(impl AsRef<Path>, impl AsRef<str>)]) -> Outcome {
    let files = files
        .iter()
        .map(|(path, text)| (path.as_ref(), text.as_ref()));
    let draft = |(path, text): (&Path, &str)| {
        if is_stream(path) {
            return Ok(None);
        }
        match Draft::new(path, text.as_bytes()) {
            // A file may be ours to write although its folder is not.
            Err(error) if error.kind() == ErrorKind::PermissionDenied => Ok(None),
            draft => draft.map(Some).map_err(about(path)),
        }
    };
    let drafts = files.clone().map(draft).collect::<Result<Vec<_>, _>>()?;
    for ((path, text), draft) in files.zip(drafts) {
        match draft.map(Draft::commit) {
            Some(Ok(_)) => {}
            // A file that is mounted into a container cannot be renamed over.
            Some(Err(error)) if error.kind() != ErrorKind::ResourceBusy => refuse(path, error)?,
            _ if is_standard(path) => print(text)?,
            _ => fs::write(path, text).map_err(about(path))?,
        }
    }
    Ok(())
}

/// A pipe, a device or an open descriptor is written to, and must not be replaced.
pub fn is_stream(path: &Path) -> bool {
    let descriptors = ["/dev/stdout", "/dev/stderr", "/dev/fd", "/proc"];
    is_standard(path)
        || descriptors.iter().any(|name| path.starts_with(name))
        || (path.exists() && !path.is_file())
}

/// Writes a new file in the first of `folders` that takes it, under a name that no file has.
pub fn rescue(folders: &[PathBuf], contents: &str) -> Option<PathBuf> {
    folders.iter().find_map(|folder| {
        let mut file = new_file(folder, "cellsort-state-", ".json").ok()?;
        file.write_all(contents.as_bytes()).ok()?;
        Some(file.keep().ok()?.1)
    })
}

/// Writes to standard output. A reader that has seen enough, such as `head`, is no error.
pub fn print(text: &str) -> Outcome {
    let mut out = io::stdout().lock();
    match out.write_all(text.as_bytes()).and_then(|()| out.flush()) {
        Err(error) if error.kind() != ErrorKind::BrokenPipe => {
            Err(format!("standard output: {error}").into())
        }
        _ => Ok(()),
    }
}

pub fn print_json(value: &impl Serialize) -> Outcome {
    print_json_beside(value, [])
}

/// Prints a command's result. If one of its `files` has taken standard output, the result goes to
/// standard error instead.
pub fn print_json_beside<'a>(
    value: &impl Serialize,
    files: impl IntoIterator<Item = &'a PathBuf>,
) -> Outcome {
    let text = serde_json::to_string_pretty(value)? + "\n";
    if files.into_iter().any(|path| is_standard(path)) {
        let _ = io::stderr().write_all(text.as_bytes());
        return Ok(());
    }
    print(&text)
}

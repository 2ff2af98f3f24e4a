//! Files that grow while a command runs: one command at a time, and by whole records.

use std::{
    fs::{self, File, TryLockError},
    io::{self, Read, Seek, SeekFrom, Write},
    path::{Path, PathBuf},
};

use super::{
    Outcome,
    files::{about, refuse},
    output,
};
use crate::scenario::hash;

/// A file is known by so many bytes before a place in it.
const TAIL: u64 = 4096;

/// Refuses a file that another command holds. Some cluster file systems have no locks, which is no reason to stop.
pub fn check_lock(path: &Path, lock: Result<(), TryLockError>) -> Outcome {
    if let Err(TryLockError::WouldBlock) = lock {
        let problem = "another run or sweep is writing this file; give each its own";
        return refuse(path, problem);
    }
    Ok(())
}

/// A plain file that no other command is writing. Each write goes to its end whole, or is taken back. So a full
/// disk leaves no part of a record.
pub struct Appender {
    file: File,
    length: u64,
    /// A file that was made for this, and is never [kept](Self::keep), goes again.
    new: Option<PathBuf>,
}

impl Appender {
    pub fn claim(path: &Path) -> Outcome<Self> {
        let is_new = !path.exists();
        let mut options = File::options();
        let options = options.read(true).write(true).create(true).truncate(false);
        let file = options.open(path).map_err(about(path))?;
        check_lock(path, file.try_lock())?;
        let mut claimed = Self::new(file).map_err(about(path))?;
        claimed.new = is_new.then(|| output::resolve(path));
        Ok(claimed)
    }

    pub fn new(file: File) -> io::Result<Self> {
        let (length, new) = (file.metadata()?.len(), None);
        Ok(Self { file, length, new })
    }

    pub fn file(&self) -> &File {
        &self.file
    }

    /// Goes on after so many bytes, and drops the rest.
    pub fn keep(mut self, bytes: u64) -> io::Result<Self> {
        self.file.set_len(bytes)?;
        (self.length, self.new) = (bytes, None);
        Ok(self)
    }

    /// Waits until all is on the disk, and gives the length and the [`tail_hash`].
    pub fn seal(&self) -> io::Result<(u64, u64)> {
        self.file.sync_data()?;
        Ok((self.length, tail_hash(&self.file, self.length)?))
    }
}

impl Drop for Appender {
    fn drop(&mut self) {
        self.new.iter().for_each(|path| drop(fs::remove_file(path)));
    }
}

impl Write for Appender {
    fn write(&mut self, record: &[u8]) -> io::Result<usize> {
        self.file.seek(SeekFrom::Start(self.length))?;
        if let Err(error) = self.file.write_all(record) {
            self.file.set_len(self.length)?;
            return Err(error);
        }
        self.length += record.len() as u64;
        Ok(record.len())
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}

/// A hash of the bytes just before `end`. It fails if the file is shorter.
pub fn tail_hash(mut file: &File, end: u64) -> io::Result<u64> {
    let mut tail = vec![0; end.min(TAIL) as usize];
    file.seek(SeekFrom::Start(end - tail.len() as u64))?;
    file.read_exact(&mut tail)?;
    Ok(hash(tail))
}

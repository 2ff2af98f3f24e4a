//! One file of frames, which a later leg of its run takes up where the state says that it ended.

use std::{
    fs::File,
    io::{self, ErrorKind, Write},
    path::{Path, PathBuf},
};

use crate::{
    cli::{
        Outcome,
        append::{Appender, tail_hash},
        files::{about, head, is_standard, refuse},
        output,
        progress::report,
    },
    engine::Simulation,
    io::trajectory::{Budget, Layout, first_time},
    scenario::{FramesEnd, Scenario, Word},
};

/// A file that is ours to write, and is still as it was.
pub struct Plan<'a> {
    path: &'a Path,
    layout: Layout,
    /// There is none for a pipe or a device.
    claim: Option<Appender>,
    /// Where the earlier legs end in it, if it has them.
    earlier: Option<&'a FramesEnd>,
}

impl<'a> Plan<'a> {
    pub fn new(path: &'a Path, mut layout: Layout, scenario: &'a Scenario) -> Outcome<Self> {
        let is_plain = path.is_dir() || !output::is_stream(path);
        let claim = is_plain.then(|| Appender::claim(path)).transpose()?;
        let mut earlier = None;
        let run = &scenario.start.saved().run;
        if let Some(claim) = claim.as_ref().filter(|_| scenario.start.lists_cells()) {
            let head = head(path);
            earlier = run.frames.iter().find(|end| {
                end.format == layout.format.name()
                    && end.time <= run.elapsed
                    && tail_hash(claim.file(), end.bytes).is_ok_and(|hash| hash == end.hash.0)
            });
            let own = earlier.and_then(|_| layout.continuing(&head));
            if own.is_none() && first_time(&head).is_some_and(|time| time < run.elapsed) {
                let problem = match earlier {
                    Some(_) => {
                        "this file has the earlier frames, but not the columns that this leg needs for its \
                        types or sizes; name another file"
                    }
                    None => {
                        "this file has earlier frames, but not those that the state was saved with, so it \
                        can be neither continued nor replaced; name another file, or remove it"
                    }
                };
                return refuse(path, problem);
            }
            (earlier, layout) = (own.and(earlier), own.unwrap_or(layout));
        }
        Ok(Self {
            path,
            layout,
            claim,
            earlier,
        })
    }

    fn kept_bytes(&self) -> u64 {
        self.earlier.map_or(0, |end| end.bytes)
    }

    /// The bytes that the new frames can have, if that is known.
    pub fn room(&self) -> Option<f64> {
        Some(output::room_for(self.path)? - self.kept_bytes() as f64)
    }

    pub fn open(self) -> Outcome<FramesFile> {
        let (path, kept) = (self.path, self.kept_bytes());
        if let Some(end) = self.earlier
            && path.metadata().is_ok_and(|data| data.len() > kept)
        {
            let (path, time) = (path.display(), end.time);
            let news = format_args!("{path} goes on from {time} s; its later frames are replaced");
            report("frames", news);
        }
        let sink = match self.claim {
            Some(claim) => Sink::Plain(claim.keep(kept).map_err(about(path))?),
            None if is_standard(path) => Sink::Stream(Box::new(io::stdout())),
            None => Sink::Stream(Box::new(File::create(path).map_err(about(path))?)),
        };
        Ok(FramesFile {
            path: path.into(),
            layout: self.layout,
            sink,
            header: self.earlier.is_none().then(|| self.layout.header()),
            last_time: self.earlier.map(|end| end.time),
            budget: Budget::WHOLE,
        })
    }
}

enum Sink {
    Plain(Appender),
    Stream(Box<dyn Write>),
}

pub struct FramesFile {
    path: PathBuf,
    layout: Layout,
    sink: Sink,
    /// Until it is written, with the first frame.
    header: Option<String>,
    /// That of the last whole frame, since the start of the first leg.
    last_time: Option<f64>,
    budget: Budget,
}

impl FramesFile {
    /// Adds the present as a frame, unless it is one already. A reader that has seen enough, such as `head`,
    /// is no error.
    pub fn write(&mut self, run: &Simulation) -> Outcome {
        if self.last_time.is_some_and(|last| last >= run.elapsed()) {
            return Ok(());
        }
        (self.budget.spend(self.layout, run))
            .map_err(|problem| about(&self.path)(problem + "; give `--every` a longer time"))?;
        let mut frame = self.header.take().unwrap_or_default();
        self.layout.write_frame(run, &mut frame);
        let out: &mut dyn Write = match &mut self.sink {
            Sink::Plain(file) => file,
            Sink::Stream(stream) => stream,
        };
        match out.write_all(frame.as_bytes()).and_then(|()| out.flush()) {
            Ok(()) => self.last_time = Some(run.elapsed()),
            Err(error) if error.kind() == ErrorKind::BrokenPipe => {
                self.last_time = Some(f64::INFINITY);
            }
            Err(error) => return refuse(&self.path, error),
        }
        Ok(())
    }

    /// What the next leg must know to go on with it, once all of it is on the disk.
    pub fn end(&self) -> Outcome<Option<FramesEnd>> {
        let (Sink::Plain(file), Some(time)) = (&self.sink, self.last_time) else {
            return Ok(None);
        };
        let (bytes, hash) = file.seal().map_err(about(&self.path))?;
        Ok(Some(FramesEnd {
            format: self.layout.format.name().into(),
            time,
            bytes,
            hash: Word(hash),
        }))
    }
}

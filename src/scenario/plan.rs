//! How a Rust program gives a scenario its events.

use super::{Addition, Change, Coordinates, Error, Event, Move, Region, Scenario, Settings};

/// Events, each after any others at its time. One that is refused leaves the scenario as it was.
impl Scenario {
    /// At so many `seconds`, makes whatever `edit` does to the forces, the behaviours, the cues or the dish that
    /// are then in force.
    ///
    /// ```
    /// use cellsort::{Region, Scenario, Simulation};
    ///
    /// let mut scenario = Scenario::default();
    /// scenario.set_at(600.0, |later| {
    ///     later.noise = 0.05;
    ///     later.types[1].set("motility.speed", 0.01)?;
    ///     later.types[1].set("motility.persistence", 900.0)
    /// })?;
    /// let centre = [0.0, 0.0].into();
    /// scenario.remove_at(900.0, Region::Disc { centre, radius: 100.0 })?;
    ///
    /// let mut simulation = Simulation::new(&scenario)?;
    /// simulation.advance(1200.0)?;
    /// assert!(simulation.positions().len() < 800);
    /// assert_eq!(simulation.state().noise, 0.05);
    /// # Ok::<(), cellsort::Error>(())
    /// ```
    ///
    /// # Errors
    /// If a value is wrong, or `edit` changes nothing, or changes what no event can, such as a count.
    pub fn set_at(
        &mut self,
        seconds: f64,
        edit: impl FnOnce(&mut Self) -> Result<(), Error>,
    ) -> Result<(), Error> {
        let mut now = self.parameters();
        let past = self.events.iter().take_while(|event| event.at <= seconds);
        past.for_each(|event| event.change.set_in(&mut now));
        let mut later = now.clone();
        edit(&mut later)?;
        let settings = Settings::between(&now, &later);
        settings.try_on(&mut now)?;
        if now != later {
            let problem =
                "an event can set only the forces, the behaviours, the cues' shapes and the dish";
            return Err(Error::field("set", problem));
        }
        self.plan(seconds, Change::Set(settings))
    }

    /// Removes the cells whose centres then lie in a `region`.
    ///
    /// # Errors
    /// Those of [`Self::validate`].
    pub fn remove_at(&mut self, seconds: f64, region: Region) -> Result<(), Error> {
        self.plan(seconds, Change::Remove(region))
    }

    /// Packs cells of the type with this index wherever a region then has room.
    ///
    /// # Errors
    /// Those of [`Self::validate`].
    pub fn add_at(&mut self, seconds: f64, kind: u8, fill: Region) -> Result<(), Error> {
        self.plan(seconds, Change::Add(Addition { kind, fill }))
    }

    /// Puts the cell of this `id` somewhere, and may `hold` it there until the next move of any cell.
    ///
    /// # Errors
    /// Those of [`Self::validate`].
    pub fn move_at(
        &mut self,
        seconds: f64,
        id: u32,
        to: impl Into<Coordinates>,
        hold: bool,
    ) -> Result<(), Error> {
        let to = to.into();
        self.plan(seconds, Change::Move(Move { id, to, hold }))
    }

    fn plan(&mut self, at: f64, change: Change) -> Result<(), Error> {
        let place = self.events.partition_point(|event| event.at <= at);
        self.events.insert(place, Event { at, change });
        self.validate()
            .inspect_err(|_| drop(self.events.remove(place)))
    }
}

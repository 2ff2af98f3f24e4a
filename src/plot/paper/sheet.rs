//! What the figures have in common: a heading, a legend, and spots that open in the simulator.

use schemars::JsonSchema;
use serde::Serialize;

use crate::plot::{Axes, Axis, Key, Pen, Point, Rect, Stroke, Text, Theme};
use crate::scenario::Scenario;
use crate::study::paper::design::{HOUR, taxis_of};
use crate::study::paper::{Outcome, Pattern, Request, Run, Sample};
use crate::study::percent;

/// The diameter of the paper's nucleus, in µm.
pub const NUCLEUS: f64 = 10.0;
/// The diameter of the paper's cell, in µm.
pub const DIAMETER: f64 = 20.0;
pub const RATIO_TITLE: &str = "Repulsion over adhesion, Fᵣ/Fₐ";

/// A point or a panel that opens in the simulator.
#[derive(Serialize, JsonSchema)]
pub struct Spot {
    /// Left, top, right and bottom, as shares of the figure's width and height.
    #[serde(rename = "box")]
    pub edges: [f64; 4],
    pub label: String,
    /// As JSON.
    pub scenario: String,
    /// The time that the figure shows, in seconds.
    pub until: Option<f64>,
}

/// A figure in the making.
pub struct Sheet<'a, 'b> {
    pub pen: &'a mut Pen<'b>,
    pub request: &'a Request,
    pub spots: Vec<Spot>,
    /// The pen's two styles of text.
    pub label: Text,
    pub note: Text,
}

impl Sheet<'_, '_> {
    pub fn text(&mut self, at: Point, text: &str, style: Text) {
        self.pen.text(at, text, style);
    }

    /// Writes the title and a line under it, and gives the room that is left.
    pub fn heading(&mut self, title: &str, remark: &str) -> Rect {
        let Theme { ink, muted, .. } = self.pen.theme;
        self.text([24.0, 32.0], title, Text::new(ink, 25.0).bold().left());
        self.text([24.0, 62.0], remark, self.label.coloured(muted).left());
        self.pen.area().inset([86.0, 24.0, 16.0, 24.0])
    }

    /// Draws a legend along the bottom of `area`, and gives the room above it.
    pub fn legend(&mut self, area: Rect, entries: &[(Key, impl AsRef<str>)]) -> Rect {
        self.pen.legend(area.below(area.bottom - 24.0), entries);
        area.inset([0.0, 0.0, 36.0, 0.0])
    }

    /// Makes `place` open a scenario, run to `until`.
    pub fn spot(&mut self, place: Rect, label: String, scenario: &Scenario, until: Option<f64>) {
        let Rect { right, bottom, .. } = self.pen.area();
        let [from, _, to, _] = place.corners().map(|[x, y]| [x / right, y / bottom]);
        self.spots.push(Spot {
            edges: [from[0], from[1], to[0], to[1]],
            label,
            scenario: scenario.to_json(),
            until,
        });
    }

    /// Makes `place` open a run at one of its samples.
    pub fn sample_spot(&mut self, place: Rect, scenario: &Scenario, sample: &Sample) {
        let label = format!("{}. {}.", settings(scenario), findings(scenario, sample));
        self.spot(place, label, scenario, Some(sample.time));
    }

    /// Makes `place` open a run at its end, whether or not that is known yet. A failed run is crossed.
    pub fn run_spot(&mut self, place: Rect, run: &Run) {
        let scenario = &run.job.scenario;
        let remark = match &run.outcome {
            Outcome::Done(record) => return self.sample_spot(place, scenario, &record.end),
            Outcome::Continuum(Some(_)) => "Its density is steady".into(),
            Outcome::Continuum(None) => "Its density spreads, and is never steady".into(),
            Outcome::Pending => "Not computed yet".into(),
            Outcome::Failed(error) => {
                let [a, b, c, d] = Rect::around(place.centre(), 7.0).corners();
                let stroke = Stroke::new(self.pen.theme.bad, 3.0);
                self.pen.line(&[a, c], stroke);
                self.pen.line(&[b, d], stroke);
                format!("Failed: {}", error.trim_end_matches('.'))
            }
        };
        let subject = match run.job.continuum {
            true => format!("The continuum for {}", settings(scenario)),
            false => settings(scenario),
        };
        let label = format!("{subject}. {remark}.");
        self.spot(place, label, scenario, run.job.until);
    }

    /// Writes "Ratio 10: not H-stable", in the colour of that verdict, for a run of one type.
    pub fn regime(&mut self, at: Point, run: &Run, style: Text) {
        let (verdict, colour) = match run.is_stable() {
            true => ("H-stable", self.pen.theme.good),
            false => ("not H-stable", self.pen.theme.bad),
        };
        let text = format!("Ratio {}: {verdict}", run.job.scenario.repulsion);
        self.text(at, &text, style.coloured(colour));
    }

    /// Draws axes whose frame lines up with that of others above or below it.
    pub fn stacked_axes(&mut self, area: Rect, x: Axis, y: Axis) -> Axes {
        let mut axes = Axes::within(self.pen, area, x, y);
        axes.frame.left = area.left + 66.0;
        axes.draw(self.pen);
        axes
    }

    /// Draws the least distance of each run against its `x`, as a curve with a spot for each. Gives the values.
    pub fn least_distances(
        &mut self,
        axes: &Axes,
        runs: &[Run],
        x: fn(&Scenario) -> f64,
        stroke: Stroke,
        [stable, unstable]: [Key; 2],
    ) -> Vec<Point> {
        let d_min = |run: &Run| run.end().map_or(f64::NAN, |end| end.d_min);
        let values = Vec::from_iter(runs.iter().map(|run| [x(&run.job.scenario), d_min(run)]));
        axes.curve(self.pen, &values, stroke);
        for (run, &[x, d_min]) in runs.iter().zip(&values) {
            let at = axes.at([x, d_min.max(0.0)]);
            if run.record().is_some() {
                (if run.is_stable() { stable } else { unstable }).draw(self.pen, at);
            }
            self.run_spot(Rect::around(at, 9.0), run);
        }
        values
    }
}

/// A time in seconds, in the unit that suits it.
pub fn duration(seconds: f64) -> String {
    match seconds {
        ..60.0 => format!("{} s", short(seconds, 1)),
        ..HOUR => format!("{} min", short(seconds / 60.0, 0)),
        _ => format!("{} h", short(seconds / HOUR, 1)),
    }
}

/// With at most so many decimals.
fn short(value: f64, decimals: usize) -> f64 {
    format!("{value:.decimals$}").parse().unwrap_or(value)
}

fn settings(scenario: &Scenario) -> String {
    let (s, cells) = (short(scenario.s, 4), scenario.cell_count());
    let (ratio, mass) = (short(scenario.repulsion, 4), scenario.mass);
    if let [light, cross, _, dark] = scenario.adhesion.concat()[..] {
        let [light, cross, dark] = [light, cross, dark].map(|value| short(value, 4));
        format!(
            "s = {s}, adhesion {light} light–light, {cross} light–dark, {dark} dark–dark, {cells} cells"
        )
    } else if let Some(taxis) = taxis_of(scenario) {
        format!("s = {s}, ratio {ratio}, taxis {taxis} µm²/s, {cells} cells")
    } else {
        format!("s = {s}, ratio {ratio}, {cells} cells of {mass} µg")
    }
}

fn findings(scenario: &Scenario, sample: &Sample) -> String {
    let when = if sample.time > 0.0 {
        format!("After {}", duration(sample.time))
    } else {
        "At the start".into()
    };
    if scenario.types.len() == 1 || sample.time == 0.0 {
        let Sample { d_min, d_max, .. } = sample;
        return format!("{when}: least distance {d_min:.1} µm, diameter {d_max:.0} µm");
    }
    let [unlike, rim] = [sample.heterotypic_fraction, sample.dark_rim_share].map(percent);
    let [pattern, _] = Pattern::of(sample).words();
    format!("{when}: {pattern}, with {unlike} of contacts unlike and {rim} of the rim dark")
}

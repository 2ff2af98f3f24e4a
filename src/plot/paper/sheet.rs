//! What the figures have in common: a heading, a legend, and spots that open in the simulator.

use schemars::JsonSchema;
use serde::Serialize;

use crate::plot::{Axes, Axis, Key, Pen, Point, Rect, Stroke, Text};
use crate::scenario::Scenario;
use crate::study::paper::design::{HOUR, taxis_of};
use crate::study::paper::{Outcome, Pattern, Request, Run, Sample};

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
    pub spots: &'a mut Vec<Spot>,
    pub request: &'a Request,
}

impl Sheet<'_, '_> {
    /// Writes the title and a line under it, and gives the room that is left.
    pub fn heading(&mut self, title: &str, remark: &str) -> Rect {
        let Self { pen, .. } = self;
        pen.text(
            [24.0, 32.0],
            title,
            Text::new(pen.theme.ink, 25.0).bold().left(),
        );
        pen.text(
            [24.0, 62.0],
            remark,
            Text::new(pen.theme.muted, pen.font_size).left(),
        );
        pen.area().inset([86.0, 24.0, 16.0, 24.0])
    }

    /// Draws a legend along the bottom of `area`, and gives the room above it.
    pub fn legend(&mut self, area: Rect, entries: &[(Key, impl AsRef<str>)]) -> Rect {
        self.pen.legend(area.below(area.bottom - 24.0), entries);
        area.inset([0.0, 0.0, 36.0, 0.0])
    }

    /// Makes `place` open a scenario, run to `until`.
    pub fn spot(&mut self, place: Rect, label: String, scenario: &Scenario, until: Option<f64>) {
        let Rect { right, bottom, .. } = self.pen.area();
        let edges = [
            place.left / right,
            place.top / bottom,
            place.right / right,
            place.bottom / bottom,
        ];
        self.spots.push(Spot {
            edges,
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
            Outcome::Pending => "Not computed yet".into(),
            Outcome::Failed(error) => {
                let [a, b, c, d] = Rect::around(place.centre(), 7.0).corners();
                let stroke = Stroke::new(self.pen.theme.bad, 3.0);
                self.pen.line(&[a, c], stroke);
                self.pen.line(&[b, d], stroke);
                format!("Failed: {}", error.trim_end_matches('.'))
            }
        };
        self.spot(
            place,
            format!("{}. {remark}.", settings(scenario)),
            scenario,
            run.job.until,
        );
    }

    /// Writes "Ratio 10: not H-stable", in the colour of that verdict, for a run of one type.
    pub fn regime(&mut self, at: Point, run: &Run, style: Text) {
        let (verdict, colour) = match is_stable(run) {
            true => ("H-stable", self.pen.theme.good),
            false => ("not H-stable", self.pen.theme.bad),
        };
        let text = format!("Ratio {}: {verdict}", run.job.scenario.repulsion);
        self.pen.text(at, &text, style.coloured(colour));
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
        let d_min = |run: &Run| run.record().map_or(f64::NAN, |record| record.end.d_min);
        let values = Vec::from_iter(runs.iter().map(|run| [x(&run.job.scenario), d_min(run)]));
        axes.curve(self.pen, &values, stroke);
        for (run, &[x, d_min]) in runs.iter().zip(&values) {
            let at = axes.at([x, d_min.max(0.0)]);
            if run.record().is_some() {
                (if is_stable(run) { stable } else { unstable }).draw(self.pen, at);
            }
            self.run_spot(Rect::around(at, 9.0), run);
        }
        values
    }
}

fn is_stable(Run { job, .. }: &Run) -> bool {
    job.scenario.repulsion > job.scenario.kernel_with(1.0).critical_ratio()
}

/// A share as a whole percentage.
pub fn percent(share: f64) -> String {
    format!("{:.0}%", 100.0 * share)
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
    if let Some(taxis) = taxis_of(scenario) {
        let ratio = scenario.repulsion;
        return format!("s = {s}, ratio {ratio}, taxis {taxis} µm²/s, {cells} cells");
    }
    match scenario
        .adhesion
        .concat()
        .into_iter()
        .map(|value| short(value, 4))
        .collect::<Vec<_>>()[..]
    {
        [light, cross, _, dark] => {
            format!(
                "s = {s}, adhesion {light} light–light, {cross} light–dark, {dark} dark–dark, {cells} cells"
            )
        }
        _ => format!(
            "s = {s}, ratio {}, {cells} cells of {} µg",
            short(scenario.repulsion, 4),
            scenario.mass
        ),
    }
}

fn findings(scenario: &Scenario, sample: &Sample) -> String {
    let when = if sample.time > 0.0 {
        format!("After {}", duration(sample.time))
    } else {
        "At the start".into()
    };
    if scenario.types.len() == 1 || sample.time == 0.0 {
        return format!(
            "{when}: least distance {:.1} µm, diameter {:.0} µm",
            sample.d_min, sample.d_max
        );
    }
    let [unlike, rim] = [sample.heterotypic_fraction, sample.dark_rim_share].map(percent);
    format!(
        "{when}: {}, with {unlike} of contacts unlike and {rim} of the rim dark",
        Pattern::of(sample).name()
    )
}

//! Paragraphs on a sheet. They are wrapped before the sheet is made, since they settle its height.

use crate::plot::{Pen, Point, Text, Theme};

/// The distance between lines, in em.
const LEADING: f64 = 1.35;
/// How much wider bold letters are, at most.
const BOLD_WIDTH: f64 = 1.13;
const BODY_SIZE: f64 = 16.0;

/// A column of text, which may hold the user's own.
pub struct Prose {
    width: f64,
    theme: Theme,
    /// Each with the place of its start, from the top left corner.
    lines: Vec<(Point, String, Text)>,
    height: f64,
}

impl Prose {
    pub fn new(width: f64, theme: Theme) -> Self {
        Self {
            width,
            theme,
            lines: Vec::new(),
            height: 0.0,
        }
    }

    pub fn height(&self) -> f64 {
        self.height
    }

    pub fn headline(&mut self, text: &str) {
        self.add(text, Text::new(self.theme.ink, 25.0).bold(), 0.0);
    }

    pub fn heading(&mut self, text: &str) {
        self.height += 0.5 * BODY_SIZE;
        self.add(text, self.body().bold(), 0.0);
    }

    pub fn paragraph(&mut self, text: &str) {
        self.add(text, self.body(), 0.0);
    }

    pub fn remark(&mut self, text: &str) {
        self.add(text, self.body().coloured(self.theme.muted), 0.0);
    }

    /// A list with bullets under a heading, or nothing if it has no items.
    pub fn list(&mut self, heading: &str, items: impl IntoIterator<Item = impl AsRef<str>>) {
        for (index, item) in items.into_iter().enumerate() {
            if index == 0 {
                self.heading(heading);
            }
            let at = [0.0, self.height + 0.5 * LEADING * BODY_SIZE];
            let bullet = Text::new(self.theme.muted, BODY_SIZE).left();
            self.lines.push((at, "•".into(), bullet));
            self.add(item.as_ref(), self.body(), BODY_SIZE);
        }
    }

    pub fn draw(&self, pen: &mut Pen, [left, top]: Point) {
        for ([x, y], text, style) in &self.lines {
            pen.text([left + x, top + y], text, *style);
        }
    }

    fn body(&self) -> Text {
        Text::new(self.theme.ink, BODY_SIZE)
    }

    fn add(&mut self, text: &str, style: Text, indent: f64) {
        let (style, size) = (style.left(), style.size);
        let room = (self.width - indent) / if style.bold { BOLD_WIDTH } else { 1.0 };
        for line in wrap(&printable(text), style, room) {
            let middle = self.height + 0.5 * LEADING * size;
            self.lines.push(([indent, middle], line, style));
            self.height += LEADING * size;
        }
        self.height += 0.25 * BODY_SIZE;
    }
}

/// A user's text, with spaces for the characters that XML cannot hold.
pub fn printable(text: &str) -> String {
    let is_barred = |c: char| c.is_control() || matches!(c, '\u{fffe}' | '\u{ffff}');
    text.replace(is_barred, " ")
}

/// A report's sentence, with quotation marks for its backticks. The user's `names` may hold backticks of their own.
pub fn quoted(text: &str, names: &[String]) -> String {
    let (mut done, mut rest) = (String::new(), text);
    while let Some((before, after)) = rest.split_once('`') {
        let closes = |name: &&String| after.starts_with(&format!("{name}`"));
        let longest = names.iter().filter(closes).map(String::len).max();
        let Some(end) = longest.or(after.find('`')) else {
            break;
        };
        done.extend([before, "“", &after[..end], "”"]);
        rest = &after[end + 1..];
    }
    done + rest
}

/// Breaks a text at its spaces, and within any word that is longer than a line.
fn wrap(text: &str, style: Text, width: f64) -> Vec<String> {
    let fits = |line: &str| style.greatest_width(line) <= width;
    let mut lines: Vec<String> = Vec::new();
    for word in text.split(' ').filter(|word| !word.is_empty()) {
        match lines.last_mut() {
            Some(line) if fits(&format!("{line} {word}")) => line.extend([" ", word]),
            _ => {
                let mut line = String::new();
                for letter in word.chars() {
                    if !fits(&format!("{line}{letter}")) {
                        lines.push(std::mem::take(&mut line));
                    }
                    line.push(letter);
                }
                lines.push(line);
            }
        }
    }
    lines
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_backtick_in_a_name_is_no_quotation_mark() {
        let names = ["3", "3`UTR"].map(String::from);
        assert_eq!(
            quoted("`3`UTR` and `3`, by `infer` at 5`", &names),
            "“3`UTR” and “3”, by “infer” at 5`"
        );
    }

    #[test]
    fn lines_keep_to_their_width_and_lose_no_letter() {
        let style = Text::new(Theme::LIGHT.ink, 16.0);
        let (word, script) = ("W".repeat(100), "細".repeat(40));
        let text = format!("A name, {word} or {script}, and so on.");
        for width in [30.0, 200.0, 1200.0, 1e4] {
            let lines = wrap(&text, style, width);
            assert!(lines.iter().all(|line| style.greatest_width(line) <= width));
            assert_eq!(lines.concat().replace(' ', ""), text.replace(' ', ""));
        }
        assert_eq!(wrap("one two  three", style, 80.0), ["one two", "three"]);
    }
}

//! SVG elements, drawn in the design's coordinates.

use crate::io::output::put;
use crate::model::Rect;

/// The width of a character of the sans-serif font, in font sizes, on the safe side.
pub(super) const LETTER_WIDTH: f64 = 0.6;

pub(super) struct Canvas {
    pub svg: String,
    /// The part of the design that is shown.
    view: Rect,
    /// Pixels per unit of length.
    scale: f64,
    /// Where the view's upper-left corner is, in pixels.
    origin: (f64, f64),
}

impl Canvas {
    pub fn new(view: Rect, scale: f64, origin: (f64, f64)) -> Self {
        Self { svg: String::new(), view, scale, origin }
    }

    /// In pixels, with y downward.
    pub fn point(&self, (x, y): (f64, f64)) -> (f64, f64) {
        (self.origin.0 + (x - self.view.x) * self.scale, self.origin.1 + (self.view.top() - y) * self.scale)
    }

    /// In pixels, from the upper-left corner.
    pub fn pixels(&self, rect: Rect) -> Rect {
        let (x, y) = self.point((rect.x, rect.top()));
        Rect::new(x, y, rect.width * self.scale, rect.height * self.scale)
    }

    /// A rectangle in pixels. A viewer shows the `tip` under the pointer.
    pub fn rect(&mut self, class: &str, Rect { x, y, width, height }: Rect, tip: &str) {
        let end = end("rect", tip);
        put!(
            &mut self.svg,
            r#"<rect class="{class}" x="{x:.2}" y="{y:.2}" width="{width:.2}" height="{height:.2}"{end}"#
        );
    }

    /// Text in pixels; `turned` reads upward.
    pub fn text(&mut self, class: &str, (x, y): (f64, f64), size: f64, turned: bool, text: &str) {
        let turn = if turned { format!(r#" transform="rotate(-90 {x:.2} {y:.2})""#) } else { String::new() };
        // A third of the size below its middle is where a line of text has its baseline.
        let (y, text) = (y + size / 3.0, escape(text));
        put!(
            &mut self.svg,
            r#"<text class="{class}" x="{x:.2}" y="{y:.2}" font-size="{size:.1}"{turn}>{text}</text>"#
        );
    }

    /// Straight lines between points of the design, `width` pixels wide.
    pub fn lines(&mut self, class: &str, lines: &[[(f64, f64); 2]], width: f64, tip: &str) {
        let ends = lines.iter().map(|line| line.map(|end| self.point(end)));
        let path: String = ends.map(|[(x, y), (u, v)]| format!("M{x:.2} {y:.2}L{u:.2} {v:.2}")).collect();
        let tip = escape(tip);
        put!(
            &mut self.svg,
            r#"<path class="{class}" stroke-width="{width:.1}" d="{path}"><title>{tip}</title></path>"#
        );
    }

    /// A closed shape in pixels.
    pub fn polygon(&mut self, class: &str, points: &[(f64, f64)], tip: &str) {
        let points: Vec<_> = points.iter().map(|(x, y)| format!("{x:.2},{y:.2}")).collect();
        put!(
            &mut self.svg,
            r#"<polygon class="{class}" points="{}"{}"#,
            points.join(" "),
            end("polygon", tip)
        );
    }
}

/// What closes an element.
fn end(element: &str, tip: &str) -> String {
    if tip.is_empty() { "/>".into() } else { format!("><title>{}</title></{element}>", escape(tip)) }
}

/// Text as XML character data. What XML cannot hold at all becomes U+FFFD.
fn escape(text: &str) -> String {
    let mut escaped = String::with_capacity(text.len());
    for letter in text.chars() {
        match letter {
            '<' => escaped.push_str("&lt;"),
            '>' => escaped.push_str("&gt;"),
            '&' => escaped.push_str("&amp;"),
            '\0'..' ' | '\u{fffe}' | '\u{ffff}' => escaped.push(char::REPLACEMENT_CHARACTER),
            _ => escaped.push(letter),
        }
    }
    escaped
}

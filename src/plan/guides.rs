//! The routes as guides for a detailed router.

use super::hand_off::{HandOff, TopNet};
use crate::io::output::put;
use crate::model::Rect;

/// A guide reaches this many of the widest pitches beyond its route, which is about a cell of a global
/// router.
const MARGIN: i64 = 15;

impl HandOff<'_> {
    /// Each wire gets all of its route, on the layers from the lowest that has pins to the highest. Pins that
    /// abut need no wire.
    pub fn render_guides(&self) -> String {
        let technology = self.technology;
        let layers = || technology.used_layers().iter().skip_while(|layer| !layer.has_pins);
        let margin = MARGIN * layers().map(|layer| layer.pitch).max().unwrap_or(0);
        let mut guides = String::new();
        let spot = |&(x, y): &(f64, f64)| [x, y].map(|at| technology.nearest(at));
        let is_wire = |net: &&TopNet| net.points.windows(2).any(|ends| spot(&ends[0]) != spot(&ends[1]));
        for net in self.nets.iter().filter(is_wire) {
            put!(&mut guides, "{}\n(", net.name);
            let step = |ends: &[(f64, f64)]| {
                Rect::new(ends[0].0, ends[0].1, 0.0, 0.0).union(Rect::new(ends[1].0, ends[1].1, 0.0, 0.0))
            };
            let grown =
                |rect: Rect| technology.whole(&rect).grown(technology.nearest(net.width / 2.0) + margin);
            let mut rects: Vec<_> =
                net.points.windows(2).map(|ends| grown(step(ends)).clipped(&self.die)).collect();
            rects.dedup_by(|next, kept| {
                *kept = if next.contains(kept) { *next } else { *kept };
                kept.contains(next)
            });
            for (rect, layer) in rects.iter().flat_map(|rect| layers().map(move |layer| (rect, &layer.name)))
            {
                put!(
                    &mut guides,
                    "{} {} {} {} {layer}",
                    rect.low[0],
                    rect.low[1],
                    rect.high[0],
                    rect.high[1]
                );
            }
            guides += ")\n";
        }
        guides
    }
}

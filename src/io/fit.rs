//! Applies the options that shape a design as it is read: its outline, pads and softness.

use crate::base::control::{LogLevel, Monitor};
use crate::base::error::{Result, fail};
use crate::base::options::Options;
use crate::model::{Design, Module, ModuleId, Rect, Shape};

/// For a design that states no outline, when the options give none either.
const DEFAULT_WHITESPACE: f64 = 0.15;

/// A design as its files state it.
pub(super) struct Stated {
    pub design: Design,
    /// The outline that the files state, if any.
    pub outline: Option<Rect>,
    /// The parts of that outline which no row covers.
    pub gaps: Vec<Rect>,
    /// For each module: whether the files call it a terminal.
    pub is_terminal: Vec<bool>,
}

impl Stated {
    pub fn fit(mut self, options: &Options, monitor: &mut dyn Monitor) -> Result<Design> {
        if options.value("free_fixed") {
            self.free_fixed_blocks()?;
        }
        let outline = self.choose_outline(options, monitor)?;
        self.design.set_outline(outline)?;
        if self.outline == Some(outline) {
            self.gaps.iter().try_for_each(|&gap| self.design.add_blockage(gap))?;
        } else if !self.gaps.is_empty() {
            monitor.log(
                LogLevel::Warning,
                "the outline is not that of the rows, so the gaps in them are not blocked",
            );
        }
        if options.text("pads") == "scale" {
            self.scale_pads(outline)?;
        }
        if let Some(ratio) = options.auto::<f64>("soften") {
            for (id, module) in self.select(|_, module| !module.fixed) {
                let shape = Shape::Soft { area: module.area(), min_aspect: 1.0 / ratio, max_aspect: ratio };
                // A placed shape that is within the bounds stays, so that a given placement keeps its score.
                let fits = |rect: Rect| rect.width.max(rect.height) <= ratio * rect.width.min(rect.height);
                let keeps_shape = module.footprint().is_some_and(fits);
                let module = if keeps_shape { Module { shape, ..module } } else { module.resized(shape) };
                self.design.set_module(id, module)?;
            }
        }
        if let Some(share) = options.auto("feedthrough") {
            let is_open = |_, module: &Module| {
                matches!(module.shape, Shape::Soft { .. }) && module.feedthrough.is_none()
            };
            for (id, module) in self.select(is_open) {
                self.design.set_module(id, Module { feedthrough: Some(share), ..module })?;
            }
        }
        Ok(self.design)
    }

    /// Placement benchmarks fix their macros. Ports stay, also those that have a size.
    fn free_fixed_blocks(&mut self) -> Result<()> {
        let is_inside = |module: &Module| {
            module.footprint().zip(self.outline).is_none_or(|(rect, own)| {
                own.intersection(&rect).is_some_and(|part| part.area() > 0.99 * rect.area())
            })
        };
        for (id, module) in self.select(|_, module| module.fixed && !module.is_pad() && is_inside(module)) {
            self.design.set_module(id, Module { fixed: false, ..module })?;
            self.is_terminal[id.index()] = false;
        }
        Ok(())
    }

    /// An outline of `area`, as square as the largest blocks allow; larger if they leave no other way.
    fn fitting_outline(&self, area: f64) -> Rect {
        let movable = || self.design.modules().iter().filter(|module| !module.fixed);
        let sizes = |module: &Module| {
            let (width, height) = module.shape.default_size();
            let turns = module.orientations.members().any(|orientation| orientation.is_turned());
            if turns { [width.max(height), width.min(height)] } else { [width, height] }
        };
        let [width, height] =
            movable().map(sizes).fold([0f64; 2], |most, size| [most[0].max(size[0]), most[1].max(size[1])]);
        let [width, height] = self.with_bulkiest_pair([width, height], area);
        if width.max(height) <= area.sqrt() {
            return Rect::new(0.0, 0.0, area.sqrt(), area.sqrt());
        }
        let width = area.sqrt().min(area / height).max(width);
        Rect::new(0.0, 0.0, width, (area / width).max(height))
    }

    /// The least `size` that also holds the two thickest hard blocks together, if an outline of `area` can.
    fn with_bulkiest_pair(&self, size: [f64; 2], area: f64) -> [f64; 2] {
        let is_hard = |module: &&Module| !module.fixed && matches!(module.shape, Shape::Hard { .. });
        let mut blocks: Vec<&Module> = self.design.modules().iter().filter(is_hard).collect();
        let thickness = |module: &&Module| module.footprint_size().into_iter().fold(f64::MAX, f64::min);
        blocks.sort_by(|a, b| thickness(b).total_cmp(&thickness(a)));
        let [first, second, ..] = blocks[..] else { return size };
        let sizes = |module: &Module| {
            let (width, height) = module.shape.default_size();
            module.orientations.members().map(move |orientation| orientation.size(width, height))
        };
        let pairs = sizes(first).flat_map(|a| sizes(second).map(move |b| (a, b)));
        let hulls = pairs.flat_map(|(a, b)| [[a.0 + b.0, a.1.max(b.1)], [a.0.max(b.0), a.1 + b.1]]);
        let sizes = hulls.map(|hull| [0, 1].map(|k| hull[k].max(size[k])));
        let fitting = sizes.filter(|[width, height]| width * height <= area);
        fitting.min_by_key(|[width, height]| width.max(*height).to_bits()).unwrap_or(size)
    }

    fn select(&self, wanted: impl Fn(usize, &Module) -> bool) -> Vec<(ModuleId, Module)> {
        let chosen =
            self.design.modules().iter().enumerate().filter(|(index, module)| wanted(*index, module));
        chosen.map(|(index, module)| (ModuleId(index as u32), module.clone())).collect()
    }

    /// A pad, or a terminal with a size that lies outside the design's own outline.
    fn is_port(&self, index: usize, module: &Module) -> bool {
        let inside = module.footprint().zip(self.outline).and_then(|(rect, own)| rect.intersection(&own));
        module.is_pad() || (self.is_terminal[index] && self.outline.is_some() && inside.is_none())
    }

    fn choose_outline(&self, options: &Options, monitor: &mut dyn Monitor) -> Result<Rect> {
        let (whitespace, aspect) = (options.auto::<f64>("whitespace"), options.auto::<f64>("aspect"));
        let own = self.outline.unwrap_or(Rect::new(0.0, 0.0, 1.0, 1.0));
        if let Some((width, height)) = options.size("outline") {
            if whitespace.or(aspect).is_some() {
                fail!(
                    InvalidArgument,
                    "the option outline takes the place of whitespace and aspect: give one or the other"
                );
            }
            return Ok(Rect { width, height, ..own });
        }
        let blocks =
            self.design.modules().iter().enumerate().filter(|(index, module)| !self.is_port(*index, module));
        let block_area: f64 = blocks.map(|(_, module)| module.area()).sum();
        let area = match (whitespace, self.outline) {
            (Some(whitespace), _) => block_area * (1.0 + whitespace),
            (None, Some(own)) if aspect.is_none() => return Ok(own),
            (None, Some(own)) => own.area(),
            (None, None) => {
                let note =
                    format!("the design states no outline, so it gets whitespace {DEFAULT_WHITESPACE}");
                if !options.value::<bool>("smallest_outline") {
                    monitor.log(LogLevel::Warning, &note);
                }
                block_area * (1.0 + DEFAULT_WHITESPACE)
            }
        };
        if aspect.is_none() && self.outline.is_none() && options.auto::<f64>("soften").is_none() {
            return Ok(self.fitting_outline(area));
        }
        let aspect = aspect.unwrap_or(own.width / own.height);
        Ok(Rect { width: (area * aspect).sqrt(), height: (area / aspect).sqrt(), ..own })
    }

    /// Stretches each axis from the outline's corner, until the farthest pad is on the far edge.
    fn scale_pads(&mut self, outline: Rect) -> Result<()> {
        let ports = self.select(|index, module| self.is_port(index, module));
        let rects = || ports.iter().filter_map(|(_, module)| module.footprint());
        let factor = |side: f64, reach: f64| if reach > 0.0 { side / reach } else { 1.0 };
        let sx = factor(outline.width, rects().map(|rect| rect.x - outline.x).fold(0.0, f64::max));
        let sy = factor(outline.height, rects().map(|rect| rect.y - outline.y).fold(0.0, f64::max));
        for (id, mut module) in ports {
            if let Some(placement) = &mut module.placement {
                placement.rect.x = outline.x + (placement.rect.x - outline.x) * sx;
                placement.rect.y = outline.y + (placement.rect.y - outline.y) * sy;
            }
            self.design.set_module(id, module)?;
        }
        Ok(())
    }
}

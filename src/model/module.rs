//! Modules: hard blocks, soft blocks and pads.

use std::collections::BTreeMap;

use super::geometry::{Placement, Rect, is_coordinate, is_size};
use super::orientation::{Orientation, Orientations};
use super::polygon::{Insets, Polygon, oriented};
use super::sides::Edges;
use crate::base::error::{Result, fail};
use crate::base::limits::{MAX_FEEDTHROUGH, MAX_NAME_BYTES, MAX_STRETCHES, MAX_TAGS};

/// A module's number: modules count from 0 in the order they were added.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct ModuleId(pub u32);

impl ModuleId {
    /// The number, to index [`Floorplan::modules`](crate::Floorplan::modules).
    pub fn index(self) -> usize {
        self.0 as usize
    }
}

/// The size of a module before any rotation.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub enum Shape {
    /// A block of a given size.
    Hard {
        /// The extent along x.
        width: f64,
        /// The extent along y.
        height: f64,
    },
    /// A block of a given area, whose width the floorplanner chooses.
    Soft {
        /// Width times height.
        area: f64,
        /// The least width / height.
        min_aspect: f64,
        /// The greatest width / height.
        max_aspect: f64,
    },
    /// A point that nets connect to. It may lie outside the outline, and stays put unless it has stretches.
    Pad,
}

impl Shape {
    /// The area; zero for a pad.
    pub fn area(&self) -> f64 {
        match *self {
            Self::Hard { width, height } => width * height,
            Self::Soft { area, .. } => area,
            Self::Pad => 0.0,
        }
    }

    /// A soft shape that is at least this wide and this high, unrotated. It grows if it must.
    pub(crate) fn at_least(self, (width, height): (f64, f64)) -> Self {
        let Self::Soft { area, min_aspect, max_aspect } = self else { return self };
        let needs = [width * height, width * width / max_aspect, height * height * min_aspect];
        let area = needs.into_iter().fold(area, f64::max);
        let min_aspect = (width * width / area).clamp(min_aspect, max_aspect);
        Self::Soft { area, min_aspect, max_aspect: (area / (height * height)).clamp(min_aspect, max_aspect) }
    }

    /// The unrotated size; for a soft module, the one nearest to a square.
    pub(crate) fn default_size(&self) -> (f64, f64) {
        match *self {
            Self::Hard { width, height } => (width, height),
            Self::Soft { area, min_aspect, max_aspect } => {
                let width = (area * 1f64.max(min_aspect).min(max_aspect)).sqrt();
                (width, area / width)
            }
            Self::Pad => (0.0, 0.0),
        }
    }
}

/// Margins around a hard module, on its unrotated sides. A halo stays inside the outline and clear of
/// blockages, other modules and their halos.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Halo {
    /// The margin on the side of least x.
    pub left: f64,
    /// The margin on the side of least y.
    pub bottom: f64,
    /// The margin on the side of greatest x.
    pub right: f64,
    /// The margin on the side of greatest y.
    pub top: f64,
}

impl Halo {
    /// The same margin on all four sides.
    pub const fn uniform(margin: f64) -> Self {
        Self { left: margin, bottom: margin, right: margin, top: margin }
    }

    /// The margins on the sides as placed.
    pub(crate) fn oriented(&self, orientation: Orientation) -> Self {
        let (ax, ay) = orientation.apply(-self.left, -self.bottom);
        let (bx, by) = orientation.apply(self.right, self.top);
        Self { left: -ax.min(bx), bottom: -ay.min(by), right: ax.max(bx), top: ay.max(by) }
    }

    /// The space that a module takes with this halo.
    pub(crate) fn around(&self, placement: &Placement) -> Rect {
        let (halo, rect) = (self.oriented(placement.orientation), placement.rect);
        let (width, height) = (rect.width + halo.left + halo.right, rect.height + halo.bottom + halo.top);
        Rect::new(rect.x - halo.left, rect.y - halo.bottom, width, height)
    }
}

/// A block or a pad, with its constraints and, once it has one, its placement.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Module {
    /// Unique among modules. An empty name is replaced by `m` and the module's number.
    pub name: String,
    /// The size.
    pub shape: Shape,
    /// The orientations a run may choose from; only N by default.
    pub orientations: Orientations,
    /// Space kept free around a hard module.
    pub halo: Halo,
    /// A region that the module, with its halo, must lie in.
    pub fence: Option<Rect>,
    /// A region that the module prefers to lie in. It outweighs the module's wires, but not legality.
    pub guide: Option<Rect>,
    /// For a pad that is not placed yet: where it may be, as lines or areas. Each run moves it to the point
    /// among them that suits its nets best. Empty for a pad that stays where it is.
    pub stretches: Vec<Rect>,
    /// A fixed module keeps its placement. It may overlap other fixed modules and cross the outline.
    pub fixed: bool,
    /// The current placement: the caller's, or the result of the last run.
    pub placement: Option<Placement>,
    /// Keys and values that constraints can select by, as in `domain=CPU`. A key is in lower case, without
    /// blanks or `=`, and neither is empty.
    pub tags: BTreeMap<String, String>,
    /// The outline of a hard module that is no rectangle. Its shape is the box around that. A module that is
    /// given another shape loses it.
    pub polygon: Option<Polygon>,
    /// The unrotated sides on which buses may end or pass; all by default.
    pub pin_sides: Edges,
    /// `None` unless the buses of others may pass through. A soft module then grows by this share of the area
    /// that they take in it. Any other cannot grow, so its share is 0.
    pub feedthrough: Option<f64>,
}

impl Module {
    fn new(name: String, shape: Shape) -> Self {
        let (orientations, halo) = (Orientations::N, Halo::default());
        Self {
            name,
            shape,
            orientations,
            halo,
            fence: None,
            guide: None,
            stretches: Vec::new(),
            fixed: false,
            placement: None,
            tags: BTreeMap::new(),
            polygon: None,
            pin_sides: Edges::all(),
            feedthrough: None,
        }
    }

    /// A movable block of a given size.
    pub fn hard(name: impl Into<String>, width: f64, height: f64) -> Self {
        Self::new(name.into(), Shape::Hard { width, height })
    }

    /// A movable block with a rectilinear outline. Others may use its notches.
    pub fn rectilinear(name: impl Into<String>, polygon: Polygon) -> Self {
        let (width, height) = polygon.size();
        Self { polygon: (polygon.parts().len() > 1).then_some(polygon), ..Self::hard(name, width, height) }
    }

    /// A movable block of a given area, with bounds on width / height.
    pub fn soft(name: impl Into<String>, area: f64, min_aspect: f64, max_aspect: f64) -> Self {
        Self::new(name.into(), Shape::Soft { area, min_aspect, max_aspect })
    }

    /// A pad at a point.
    pub fn pad(name: impl Into<String>, x: f64, y: f64) -> Self {
        Self { fixed: true, ..Self::new(name.into(), Shape::Pad) }.at(x, y, Orientation::N)
    }

    /// The module with its lower-left corner at (x, y). A soft module keeps its present shape, or
    /// takes the squarest one.
    #[must_use]
    pub fn at(mut self, x: f64, y: f64, orientation: Orientation) -> Self {
        let (width, height) = match (self.shape, self.placement) {
            (Shape::Soft { .. }, Some(old)) => old.orientation.size(old.rect.width, old.rect.height),
            _ => self.shape.default_size(),
        };
        let (width, height) = orientation.size(width, height);
        self.placement = Some(Placement { rect: Rect::new(x, y, width, height), orientation });
        self
    }

    /// The module as a hard polygon, around the same centre if it is placed.
    #[must_use]
    pub fn outlined(self, polygon: Polygon) -> Self {
        let Self { shape, polygon, .. } = Self::rectilinear("", polygon);
        Self { polygon, ..if self.shape == shape { self } else { self.resized(shape) } }
    }

    /// The module with another size, around the same centre if it is placed.
    #[must_use]
    pub fn resized(mut self, shape: Shape) -> Self {
        self.shape = shape;
        if let Some(Placement { rect, orientation }) = &mut self.placement {
            let ((x, y), (width, height)) = (rect.center(), shape.default_size());
            let (width, height) = orientation.size(width, height);
            *rect = Rect::new(x - width / 2.0, y - height / 2.0, width, height);
        }
        self
    }

    /// The area that it needs, without its halo and its notches.
    pub fn area(&self) -> f64 {
        self.polygon.as_ref().map_or(self.shape.area(), Polygon::area)
    }

    /// The rectangles of its polygon, if it has one, as it is placed.
    pub(crate) fn parts(&self, orientation: Orientation) -> Vec<Insets> {
        self.polygon.iter().flat_map(Polygon::parts).map(|part| oriented(part, orientation)).collect()
    }

    /// Whether its shape is the box around its polygon, if it has one.
    pub(super) fn fits_polygon(&self) -> bool {
        self.polygon
            .iter()
            .map(Polygon::size)
            .all(|(width, height)| self.shape == Shape::Hard { width, height })
    }

    pub(crate) fn is_pad(&self) -> bool {
        self.shape == Shape::Pad
    }

    /// The placed rectangle with the halo.
    pub(crate) fn footprint(&self) -> Option<Rect> {
        self.placement.as_ref().map(|placement| self.halo.around(placement))
    }

    /// The unrotated size with the halo; for a soft module, the squarest.
    pub(crate) fn footprint_size(&self) -> [f64; 2] {
        let ((width, height), halo) = (self.shape.default_size(), self.halo);
        [width + halo.left + halo.right, height + halo.bottom + halo.top]
    }

    /// The placement, for a call that needs one.
    pub(crate) fn placed(&self) -> Result<Placement> {
        let Self { name, placement, .. } = self;
        let Some(placement) = *placement else {
            fail!(WrongOrder, "module '{name}' has no position yet: run the floorplanner or give it one")
        };
        Ok(placement)
    }

    pub(super) fn validate(&self) -> Result<()> {
        self.validate_shape()?;
        let (name, Halo { left, bottom, right, top }) = (&self.name, self.halo);
        if ![left, bottom, right, top].iter().all(|&margin| margin >= 0.0 && is_coordinate(margin)) {
            let rule = "margins must be finite and not negative";
            fail!(
                InvalidArgument,
                "module '{name}' has the halo {left:?} {bottom:?} {right:?} {top:?}: {rule}"
            );
        }
        if self.halo != Halo::default() && !matches!(self.shape, Shape::Hard { .. }) {
            fail!(InvalidArgument, "module '{name}' has a halo, which only a hard module can have");
        }
        if self.orientations.is_empty() {
            fail!(InvalidArgument, "module '{name}' is allowed no orientation");
        }
        if let Some(fence) = &self.fence {
            fence.validate(&format_args!("the fence of module '{name}'"))?;
        }
        self.validate_preferences()?;
        self.validate_tags()?;
        self.validate_wiring()?;
        if !self.fits_polygon() {
            fail!(InvalidArgument, "module '{name}' is not a hard module of the size of its polygon");
        }
        match self.placement {
            _ if self.is_pad() && !self.fixed => fail!(InvalidArgument, "pad '{name}' must stay fixed"),
            None if self.fixed => fail!(WrongOrder, "module '{name}' cannot be fixed without a position"),
            None => Ok(()),
            Some(Placement { rect: Rect { x, y, width, height }, .. }) if self.is_pad() => {
                if width != 0.0 || height != 0.0 {
                    fail!(InvalidArgument, "pad '{name}' is {width:?} x {height:?}: a pad is a point");
                }
                Rect::new(x, y, 1.0, 1.0).validate(&format_args!("pad '{name}'"))
            }
            Some(Placement { rect, .. }) => rect.validate(&format_args!("module '{name}'")),
        }
    }

    fn validate_wiring(&self) -> Result<()> {
        let name = &self.name;
        if self.pin_sides.bits() > Edges::all().bits() {
            fail!(InvalidArgument, "module '{name}' has unknown pin sides, {:#x}", self.pin_sides.bits());
        }
        match self.feedthrough {
            Some(share) if !(0.0..=MAX_FEEDTHROUGH).contains(&share) => {
                let rule = format_args!("it must be from 0 to {MAX_FEEDTHROUGH}");
                fail!(InvalidArgument, "module '{name}' has the feedthrough {share:?}: {rule}")
            }
            Some(share) if share > 0.0 && !matches!(self.shape, Shape::Soft { .. }) => {
                fail!(InvalidArgument, "module '{name}' cannot grow, so its feedthrough can only be 0")
            }
            _ => Ok(()),
        }
    }

    fn validate_tags(&self) -> Result<()> {
        let name = &self.name;
        if self.tags.len() > MAX_TAGS {
            fail!(Limit, "module '{name}' has more than {MAX_TAGS} tags, which is the limit");
        }
        for (key, value) in &self.tags {
            if key.len().max(value.len()) > MAX_NAME_BYTES {
                fail!(Limit, "the tag '{key:.40}' of '{name}' is past the limit of {MAX_NAME_BYTES} bytes");
            }
            let is_odd = |letter: char| letter.is_whitespace() || letter == '=' || letter == '\0';
            if key.is_empty() || key.contains(is_odd) || *key != key.to_lowercase() {
                let rule = "a key is one word in lower case, without '='";
                fail!(InvalidArgument, "module '{name}' has the tag {key:?}: {rule}");
            }
            if value.is_empty() || value.contains('\0') {
                fail!(InvalidArgument, "the tag '{key}' of '{name}' is empty or holds a NUL character");
            }
        }
        Ok(())
    }

    fn validate_preferences(&self) -> Result<()> {
        let name = &self.name;
        if let Some(guide) = &self.guide {
            guide.validate(&format_args!("the guide of module '{name}'"))?;
        }
        if !self.stretches.is_empty() && !self.is_pad() {
            fail!(InvalidArgument, "module '{name}' has stretches, which only a pad can have");
        }
        if self.stretches.len() > MAX_STRETCHES {
            fail!(Limit, "pad '{name}' has more than {MAX_STRETCHES} stretches, which is the limit");
        }
        for &Rect { x, y, width, height } in &self.stretches {
            if !([x, y, width, height].into_iter().all(is_coordinate) && width.min(height) >= 0.0) {
                let rule = "it must be finite, and its sizes not negative";
                fail!(
                    InvalidArgument,
                    "pad '{name}' has the stretch {width:?} x {height:?} at ({x:?}, {y:?}): {rule}"
                );
            }
        }
        Ok(())
    }

    /// Moves a floating pad to the nearest point of its stretches.
    pub(super) fn move_onto_stretches(&mut self) {
        if let Some(Placement { rect, .. }) = &mut self.placement {
            let points = self.stretches.iter().map(|stretch| stretch.nearest((rect.x, rect.y)));
            let distance = |&(x, y): &(f64, f64)| ((x - rect.x).abs() + (y - rect.y).abs()).to_bits();
            (rect.x, rect.y) = points.min_by_key(distance).unwrap_or((rect.x, rect.y));
        }
    }

    fn validate_shape(&self) -> Result<()> {
        let name = &self.name;
        match self.shape {
            Shape::Hard { width, height } => {
                Rect::new(0.0, 0.0, width, height).validate(&format_args!("module '{name}'"))
            }
            Shape::Soft { area, .. } if !is_size(area.sqrt()) => {
                let rule = "it must be positive, from 1e-60 to 1e60";
                fail!(InvalidArgument, "module '{name}' has the area {area:?}: {rule}")
            }
            Shape::Soft { min_aspect: min, max_aspect: max, .. }
                if !(is_size(min) && is_size(max) && min <= max) =>
            {
                let rule = "they must be positive, finite and in order";
                fail!(InvalidArgument, "module '{name}' has the aspect bounds {min:?} to {max:?}: {rule}")
            }
            _ => Ok(()),
        }
    }
}

//! The description of a module, and its translation to and from the model.

use std::ffi::c_char;

use super::arguments::{Growable, optional_text};
use super::geometry::{pef_placement, pef_rect};
use crate::base::error::{Result, fail};
use crate::{Halo, Module, Orientation, Orientations, Placement, Rect, Shape};

/// A block of a given width and height.
pub const PEF_SHAPE_HARD: u32 = 0;
/// A block of a given area, whose width the floorplanner chooses.
pub const PEF_SHAPE_SOFT: u32 = 1;
/// A point that nets connect to. It is always placed and fixed, and may lie outside the outline.
pub const PEF_SHAPE_PAD: u32 = 2;

/// The module has a placement.
pub const PEF_MODULE_PLACED: u32 = 1;
/// Runs keep the module's placement; it needs `PEF_MODULE_PLACED` too. A fixed module may overlap
/// other fixed modules and cross the outline.
pub const PEF_MODULE_FIXED: u32 = 2;

bitflags::bitflags! {
    #[derive(Clone, Copy)]
    struct Flags: u32 {
        const PLACED = PEF_MODULE_PLACED;
        const FIXED = PEF_MODULE_FIXED;
    }
}

/// Margins around a hard module, on its unrotated sides. A halo stays inside the outline and clear of
/// blockages, other modules and their halos.
#[repr(C)]
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct pef_halo {
    /// The margin on the side of least x.
    pub left: f64,
    /// The margin on the side of least y.
    pub bottom: f64,
    /// The margin on the side of greatest x.
    pub right: f64,
    /// The margin on the side of greatest y.
    pub top: f64,
}

/// A block or a pad. Leave at zero what you do not need. The sizes of other shapes are ignored.
#[repr(C)]
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct pef_module {
    /// `sizeof(pef_module)`.
    pub struct_size: u32,
    /// One of `PEF_SHAPE_*`.
    pub shape: u32,
    /// Unique among modules. Null or empty gives "m" and the module's id.
    pub name: *const c_char,
    /// Hard: the unrotated extent along x.
    pub width: f64,
    /// Hard: the unrotated extent along y.
    pub height: f64,
    /// Soft: width times height.
    pub area: f64,
    /// Soft: the least width / height.
    pub min_aspect: f64,
    /// Soft: the greatest width / height.
    pub max_aspect: f64,
    /// The orientations a run may choose from: a sum of `1 << PEF_ORIENTATION_*`, or one of
    /// `PEF_ORIENTATIONS_*`. 0 stands for N alone.
    pub orientations: u32,
    /// A sum of `PEF_MODULE_*`.
    pub flags: u32,
    /// Hard: space kept free around the module.
    pub halo: pef_halo,
    /// A region that the module, with its halo, must lie in. All zero for none.
    pub fence: pef_rect,
    /// Read for a pad, and with `PEF_MODULE_PLACED`. Only a soft module's width and height are read;
    /// if both are 0 it takes its squarest shape.
    pub placement: pef_placement,
}

impl Growable for pef_module {}

impl pef_module {
    pub(super) fn describe(module: &Module, name: *const c_char) -> Self {
        let mut flags = Flags::empty();
        flags.set(Flags::PLACED, module.placement.is_some());
        flags.set(Flags::FIXED, module.fixed);
        let Halo { left, bottom, right, top } = module.halo;
        let common = Self {
            name,
            orientations: module.orientations.bits().into(),
            flags: flags.bits(),
            halo: pef_halo { left, bottom, right, top },
            fence: module.fence.unwrap_or_default().into(),
            placement: module.placement.unwrap_or_default().into(),
            ..Self::default()
        };
        match module.shape {
            Shape::Hard { width, height } => Self { shape: PEF_SHAPE_HARD, width, height, ..common },
            Shape::Soft { area, min_aspect, max_aspect } => {
                Self { shape: PEF_SHAPE_SOFT, area, min_aspect, max_aspect, ..common }
            }
            Shape::Pad => Self { shape: PEF_SHAPE_PAD, ..common },
        }
    }

    /// `old` is the module that this one replaces.
    pub(super) unsafe fn to_module(self, old: Option<&Module>) -> Result<Module> {
        // SAFETY: the pointers are the caller's, under the contract.
        let name = unsafe { optional_text(self.name, "name") }?;
        let mut module = match self.shape {
            PEF_SHAPE_HARD => Module::hard(name, self.width, self.height),
            PEF_SHAPE_SOFT => Module::soft(name, self.area, self.min_aspect, self.max_aspect),
            PEF_SHAPE_PAD => Module::pad(name, 0.0, 0.0),
            shape => fail!(InvalidArgument, "module '{name}' has the unknown shape {shape}"),
        };
        let Some(flags) = Flags::from_bits(self.flags) else {
            fail!(InvalidArgument, "module '{name}' has unknown bits in its flags, {:#x}", self.flags)
        };
        let Ok(allowed) = u8::try_from(self.orientations) else {
            fail!(InvalidArgument, "module '{name}' has unknown orientations, {:#x}", self.orientations)
        };
        if allowed != 0 {
            module.orientations = Orientations::from_bits_retain(allowed);
        }
        let pef_halo { left, bottom, right, top } = self.halo;
        module.halo = Halo { left, bottom, right, top };
        module.fence = (self.fence != pef_rect::default()).then(|| self.fence.into());
        if let Some(old) = old {
            module.guide = old.guide;
            module.tags = old.tags.clone();
            module.polygon = old.polygon.clone();
            module.pin_sides = old.pin_sides;
            let can_grow = matches!(module.shape, Shape::Soft { .. });
            module.feedthrough = old.feedthrough.filter(|&share| can_grow || share == 0.0);
            module.stretches = if module.is_pad() { old.stretches.clone() } else { Vec::new() };
        }
        module.fixed |= flags.contains(Flags::FIXED);
        if flags.contains(Flags::PLACED) || module.is_pad() {
            module.placement = self.placement_of(&module, old)?;
        }
        Ok(module)
    }

    fn placement_of(&self, module: &Module, old: Option<&Module>) -> Result<Option<Placement>> {
        let pef_placement { x, y, width, height, orientation } = self.placement;
        let Some(&orientation) = Orientation::ALL.get(orientation as usize) else {
            fail!(InvalidArgument, "module '{}' has the unknown orientation {orientation}", module.name)
        };
        let given = Some(Placement { rect: Rect::new(x, y, width, height), orientation });
        Ok(match (old.filter(|old| old.placement == given), module.shape) {
            (Some(old), shape) if old.shape == shape => given,
            (Some(old), shape) => old.clone().resized(shape).placement,
            (None, Shape::Soft { .. }) if (width, height) != (0.0, 0.0) => given,
            (None, _) => module.clone().at(x, y, orientation).placement,
        })
    }
}

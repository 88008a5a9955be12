//! The call that a design is given to, and the edit before it. No edit makes the planted floorplan illegal.

use pef::{Floorplan, ModuleId};

use crate::support::dice::Dice;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Edit {
    Unplace,
    Release,
    Displace,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Call {
    Run,
    GlobalThenLegalize,
    LegalizeDisplaced,
    Incremental(Edit),
}

impl Edit {
    fn apply(self, plan: &mut Floorplan, id: ModuleId, dice: &mut Dice) {
        let mut module = plan.module(id).unwrap().clone();
        match self {
            Self::Unplace => module.placement = None,
            Self::Release => {
                let mut fixed = module.clone();
                fixed.fixed = true;
                plan.set_module(id, fixed).unwrap();
            }
            Self::Displace => {
                let rect = &mut module.placement.as_mut().unwrap().rect;
                // In the module's own sizes.
                let reach = dice.pick(&[0.1, 0.5, 3.0]);
                rect.x += rect.width * dice.between(-reach, reach);
                rect.y += rect.height * dice.between(-reach, reach);
            }
        }
        plan.set_module(id, module).unwrap();
    }
}

impl Call {
    /// Edits the planted floorplan, whose first modules are its `blocks`. A run from scratch sees none of it.
    pub fn prepare(self, plan: &mut Floorplan, blocks: usize, dice: &mut Dice) {
        let mut movable: Vec<ModuleId> =
            (0..blocks as u32).map(ModuleId).filter(|id| !plan.modules()[id.index()].fixed).collect();
        dice.shuffle(&mut movable);
        let some = (movable.len() as f64 * dice.pick(&[0.01, 0.1, 0.3])).ceil() as usize;
        let (edit, count) = match self {
            Self::Run | Self::GlobalThenLegalize => (Edit::Unplace, movable.len()),
            Self::LegalizeDisplaced => (Edit::Displace, some),
            Self::Incremental(edit) => (edit, some),
        };
        for &id in &movable[..count] {
            edit.apply(plan, id, dice);
        }
    }

    pub fn make(self, plan: &mut Floorplan) -> pef::Result<()> {
        match self {
            Self::Run => plan.run(&mut ()),
            Self::GlobalThenLegalize => plan.run_global(&mut ()).and_then(|()| plan.legalize(&mut ())),
            Self::LegalizeDisplaced => plan.legalize(&mut ()),
            Self::Incremental(_) => plan.run_incremental(&mut ()),
        }
    }
}

//! The step that decides which of a chip's macros stay where the caller has them.

use super::chip::JAMMED;
use super::request::Call;
use super::state::Run;
use crate::base::error::{ErrorKind, Result};
use crate::check::{Violation, ViolationKind, violations};
use crate::model::Placement;
use crate::solver::macros::{Clearances, Selection};

impl Run<'_> {
    /// Few of the `given` blocks, without which the rest are legal. `None` if a constraint binds one, as its
    /// other members may have to follow.
    fn culprits(&self, given: &[usize], placements: &[Placement]) -> Option<Vec<usize>> {
        let placement = |index: usize| (!self.request.is_free(index)).then(|| placements[index]);
        let mut faults = violations(self.frame.rules(), placement);
        faults.retain(|fault| fault.kind != ViolationKind::Unplaced);
        let blocks_of = |fault: &Violation| {
            let modules = [fault.module].into_iter().chain(fault.other);
            modules.filter_map(|id| self.frame.blocks[id.index()]).map(|block| block as usize).collect()
        };
        let mut faults: Vec<Vec<usize>> = faults.iter().map(blocks_of).collect();
        let mut culprits = Vec::new();
        while !faults.is_empty() {
            let mut counts = vec![0; self.problem.blocks.len()];
            // A macro that is at fault by itself has to move in any case.
            for blocks in &faults {
                blocks
                    .iter()
                    .for_each(|&block| counts[block] += if blocks.len() == 1 { faults.len() } else { 1 });
            }
            // Of two that overlap, the larger is the more likely to have grown.
            let blame = |&block: &usize| (counts[block], self.problem.blocks[block].area.to_bits());
            let worst = given.iter().copied().max_by_key(blame).filter(|&block| counts[block] > 0)?;
            faults.retain(|blocks| !blocks.contains(&worst));
            culprits.push(worst);
        }
        culprits.sort_unstable();
        let is_bound = |&block: &usize| self.problem.constraints.names(block);
        (!culprits.is_empty() && !culprits.iter().any(is_bound)).then_some(culprits)
    }

    /// Moves only the macros at fault, and returns those that a nudge did not help. Does nothing if the
    /// others leave them no room.
    fn mend_culprits(&mut self, given: &[usize]) -> Result<Option<Vec<usize>>> {
        let before = self.given_placements();
        let Some(moving) = self.culprits(given, &before) else { return Ok(None) };
        let held = given.iter().copied().filter(|block| moving.binary_search(block).is_err()).collect();
        let selection = Selection { moving, held };
        let (after, clearances) = match self.legalized(&selection, &before) {
            Err(error) if error.kind() == ErrorKind::NoLegalResult => return Ok(None),
            result => result?,
        };
        let has_jumped = |&block: &usize| {
            let [old, new] = [&before, &after].map(|all| all[self.problem.blocks[block].module].rect);
            (new.x - old.x).abs() + (new.y - old.y).abs() > JAMMED * old.area().sqrt()
        };
        let jumped = selection.moving.into_iter().filter(has_jumped).collect();
        self.macros.held = Some((after, clearances));
        Ok(Some(jumped))
    }

    pub(super) fn hold_macros(&mut self) -> Result<()> {
        let is_free = |&block: &usize| self.request.is_free(self.problem.blocks[block].module);
        let (mut free, mut given): (Vec<usize>, Vec<usize>) =
            self.macros.selection.moving.iter().copied().partition(is_free);
        let call = self.request.call;
        if call == Call::Evaluate || self.request.is_settled() {
            self.macros.held = Some((self.given_placements(), Clearances::ALL));
        } else if call == Call::Incremental
            && self.request.meets_preferences()
            && let Some(jumped) = self.mend_culprits(&given)?
        {
            // They are placed anew, near their logic.
            given.retain(|block| !jumped.contains(block));
            free.extend(jumped);
            free.sort_unstable();
        } else {
            let all = Selection { moving: given.clone(), held: Vec::new() };
            self.macros.held = Some(self.legalized(&all, &self.given_placements())?);
        }
        self.macros.selection = Selection { moving: free, held: given };
        Ok(())
    }
}

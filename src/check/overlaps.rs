//! Finds the rectangles that overlap.

use std::ops::ControlFlow;

use crate::model::{ModuleId, Rect};

pub(super) struct Occupant {
    pub rect: Rect,
    /// `None` for a blockage.
    pub module: Option<ModuleId>,
    pub fixed: bool,
}

/// Up to this many boxes are swept without being split.
const MAX_SWEPT: usize = 256;

type OverlapVisitor<'a> = dyn FnMut(&Occupant, &Occupant, Rect) -> ControlFlow<()> + 'a;

/// Visits the pairs that overlap by more than `slack`, are not both fixed, and whose common part has its
/// lower-left corner at or beyond `from`. Many boxes are first split by a line, along x or y.
pub(super) fn each_overlap(
    boxes: &mut [&Occupant],
    from: [f64; 2],
    slack: f64,
    visit: &mut OverlapVisitor<'_>,
) -> ControlFlow<()> {
    if boxes.iter().all(|occupant| occupant.fixed) {
        return ControlFlow::Continue(());
    }
    let count = boxes.len();
    let span = |occupant: &Occupant, axis: usize| {
        [[occupant.rect.x, occupant.rect.right()], [occupant.rect.y, occupant.rect.top()]][axis]
    };
    for axis in (0..2).filter(|_| count > MAX_SWEPT) {
        let start = |occupant: &Occupant| span(occupant, axis)[0];
        boxes.select_nth_unstable_by(count / 2, |a, b| start(a).total_cmp(&start(b)));
        let line = start(boxes[count / 2]);
        let mut after: Vec<&Occupant> = boxes.iter().copied().filter(|b| span(b, axis)[1] > line).collect();
        // A line that cuts many boxes would not halve the work.
        if after.len() < count * 3 / 5 {
            let mut before: Vec<&Occupant> = boxes.iter().copied().filter(|b| start(b) < line).collect();
            let mut beyond = from;
            beyond[axis] = line.max(from[axis]);
            each_overlap(&mut before, from, slack, visit)?;
            return each_overlap(&mut after, beyond, slack, visit);
        }
    }
    boxes.sort_by(|a, b| a.rect.x.total_cmp(&b.rect.x));
    // A fixed box looks at the movable ones alone, so that piles of fixed ones cost nothing.
    let (movable, mut passed): (Vec<&Occupant>, _) =
        (boxes.iter().copied().filter(|b| !b.fixed).collect(), 0);
    for (index, a) in boxes.iter().enumerate() {
        passed += usize::from(!a.fixed);
        let (right, top) = (a.rect.right() - slack, a.rect.top());
        for b in if a.fixed { &movable[passed..] } else { &boxes[index + 1..] }
            .iter()
            .take_while(|b| b.rect.x < right)
        {
            if b.rect.y < top
                && let Some(common) = a.rect.intersection(&b.rect)
                && common.width.min(common.height) > slack
                && common.x >= from[0]
                && common.y >= from[1]
            {
                visit(a, b, common)?;
            }
        }
    }
    ControlFlow::Continue(())
}

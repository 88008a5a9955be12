//! The large macros settle first. Once small blocks have packed around them, a jam among macros can
//! only be undone at great cost.

use super::{gentle, repair, separate};
use crate::context::Context;
use crate::error::Result;
use crate::problem::{Problem, Random, Spot, Window};
use crate::tune::t;


/// Places for the large hard blocks that are free of overlap among themselves, if there are such
/// blocks and such places are found.
pub(crate) fn settle_macros(
    problem: &Problem,
    layout: &[Spot],
    context: &Context<'_>,
    random: &mut Random,
) -> Result<Vec<(usize, Spot)>> {
    let macros = problem.macros();
    if macros.is_empty() {
        return Ok(Vec::new());
    }
    let Window { problem, mut layout } =
        Window::new(problem, layout, problem.outline, &macros, std::iter::empty());
    if let Some(legal) = repair(&problem, &layout, 0, context)? {
        layout = legal;
        if t!("MALWAYS", 0) == 0.0 {
            return Ok(Vec::new());
        }
    } else if let Some(legal) = repair(&problem, &layout, t!("MFLIPS", 0) as usize, context)? {
        layout = legal;
    } else if !separate(&problem, &mut layout, gentle(context), context, random)? {
        return Ok(Vec::new());
    }
    crate::tune::trace!("macros settled {}", macros.len());
    Ok(macros.into_iter().zip(layout).collect())
}

//! Taking items out of a numbered list. The others keep their order, and close ranks.

use crate::base::error::{Result, fail};

/// The new number of each item; `None` for those that go.
pub(crate) struct Renumbering(Vec<Option<u32>>);

impl Renumbering {
    /// `removed` may be in any order, and repeat. `what` names an item.
    pub fn new(count: usize, removed: impl IntoIterator<Item = usize>, what: &str) -> Result<Self> {
        let mut numbers = vec![Some(0); count];
        for index in removed {
            let Some(number) = numbers.get_mut(index) else {
                fail!(InvalidArgument, "there is no {what} {index}: the design has {count}")
            };
            *number = None;
        }
        numbers.iter_mut().flatten().zip(0..).for_each(|(number, next)| *number = next);
        Ok(Self(numbers))
    }

    pub fn of(&self, old: u32) -> Option<u32> {
        self.0[old as usize]
    }

    /// Changes a number, and returns whether its item stays.
    pub fn update(&self, number: &mut u32) -> bool {
        self.of(*number).inspect(|&new| *number = new).is_some()
    }

    pub fn apply<T>(&self, items: &mut Vec<T>) {
        let mut numbers = self.0.iter();
        items.retain(|_| numbers.next().is_some_and(Option::is_some));
    }
}

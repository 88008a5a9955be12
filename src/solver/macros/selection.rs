//! Which macros a step is about.

/// The blocks of the macros that move, and of those that are in their way; in rising order. The others are
/// not there yet.
#[derive(Clone, Default)]
pub(crate) struct Selection {
    pub moving: Vec<usize>,
    pub held: Vec<usize>,
}

impl Selection {
    pub fn moves(&self, block: usize) -> bool {
        self.moving.binary_search(&block).is_ok()
    }

    pub fn holds(&self, block: usize) -> bool {
        self.held.binary_search(&block).is_ok()
    }
}

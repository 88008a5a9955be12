//! Results have no overlap, and lie inside the outline and on the sites.

mod awkward_designs;
mod random_designs;
mod sites;

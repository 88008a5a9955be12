//! Constraints on where modules lie in relation to the outline and to one another.

use std::hash::{Hash, Hasher};

use super::sides::{Edges, Line};
use super::{module::ModuleId, net::NetId};

/// The direction of an axis of symmetry.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Axis {
    /// One of each pair is left of it, and the other right.
    Vertical,
    /// One of each pair is below it, and the other above.
    Horizontal,
}

/// A length or a coordinate in a [`ConstraintKind`]. Two are equal if their bits are.
#[derive(Clone, Copy, Debug)]
pub struct Length(pub f64);

impl PartialEq for Length {
    fn eq(&self, other: &Self) -> bool {
        self.0.to_bits() == other.0.to_bits()
    }
}

impl Eq for Length {}

impl Hash for Length {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.0.to_bits().hash(state);
    }
}

/// What a constraint asks of its modules. Its text, such as `edge left top`, is the same in every interface.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum ConstraintKind {
    /// Each module, with its halo, touches all of these edges of the outline.
    Edge(Edges),
    /// The modules, with their halos, form one piece that is joined along edges.
    Abut,
    /// The modules have one width and one height, as placed.
    SameShape,
    /// The modules share this line.
    Align(Line),
    /// The first two modules, the next two and so on are mirror images about one axis, wherever that is. A
    /// module that is paired with itself lies on the axis.
    Mirror(Axis),
    /// The modules have one size, and stand close together in rows and columns, in any order.
    Array {
        /// How many stand in a row; 0 lets a run choose.
        columns: u32,
    },
    /// An array in the order of its modules: row by row, from the lower left.
    OrderedArray {
        /// How many stand in a row; 0 lets a run choose.
        columns: u32,
    },
    /// Each module of the first set is at least this far from each of the second, from edge to edge.
    LeastDistance(Length),
    /// The same, at most.
    MostDistance(Length),
    /// The half-perimeter of each of the constraint's nets is at most this long.
    NetLength(Length),
    /// Any two modules, with their halos, touch or are at least this far apart.
    Spacing(Length),
    /// Each module is at least this wide and this high, as placed. A soft one grows if it must.
    LeastSize {
        /// Along x.
        width: Length,
        /// Along y.
        height: Length,
    },
    /// Each module, with its halo, touches an edge of the outline between two coordinates along that edge.
    /// One that is longer than the stretch covers it.
    Stretch {
        /// Left, bottom, right or top.
        edge: Line,
        /// The lesser coordinate.
        from: Length,
        /// The greater.
        to: Length,
    },
    /// The box around the modules and their halos holds no other module.
    Group,
    /// The sets have one layout: their first modules correspond, their second, and so on. Orientations are
    /// part of the layout.
    Copies {
        /// Whether a copy may be a mirror image, or is only shifted.
        may_mirror: bool,
    },
}

/// How the modules of a constraint are listed.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Listing {
    OneSet,
    /// One set, which may hold every module, as each has to do only with its neighbours.
    LargeSet,
    Pairs,
    TwoSets,
    /// Several sets of one size.
    EqualSets,
    /// It has nets instead.
    Nets,
}

impl ConstraintKind {
    pub(crate) fn listing(self) -> Listing {
        match self {
            Self::Edge(_) | Self::Stretch { .. } | Self::Abut | Self::Group => Listing::OneSet,
            Self::SameShape | Self::Align(_) | Self::Array { .. } | Self::OrderedArray { .. } => {
                Listing::OneSet
            }
            Self::Spacing(_) | Self::LeastSize { .. } => Listing::LargeSet,
            Self::Mirror(_) => Listing::Pairs,
            Self::LeastDistance(_) | Self::MostDistance(_) => Listing::TwoSets,
            Self::Copies { .. } => Listing::EqualSets,
            Self::NetLength(_) => Listing::Nets,
        }
    }
}

/// A constraint on some modules, which may be fixed ones.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Constraint {
    /// For messages. It may be empty.
    pub name: String,
    /// What it asks.
    pub kind: ConstraintKind,
    /// Whom it binds.
    pub modules: Vec<ModuleId>,
    /// For a distance and for copies: where in `modules` each set but the first starts.
    pub set_starts: Vec<usize>,
    /// For a length: the nets that it binds.
    pub nets: Vec<NetId>,
    /// `None` if it is required. A preferred one is worth this many percent of the wirelength, for each
    /// module or pair that would break it.
    pub weight: Option<f64>,
}

impl Constraint {
    /// A constraint that every legal floorplan keeps.
    pub fn required(kind: ConstraintKind, modules: impl IntoIterator<Item = ModuleId>) -> Self {
        let modules = modules.into_iter().collect();
        Self { name: String::new(), kind, modules, set_starts: Vec::new(), nets: Vec::new(), weight: None }
    }

    /// A required distance between two sets of modules, or copies of several.
    pub fn on_sets(kind: ConstraintKind, sets: impl IntoIterator<Item = impl AsRef<[ModuleId]>>) -> Self {
        let mut constraint = Self::required(kind, []);
        for (number, set) in sets.into_iter().enumerate() {
            constraint.set_starts.extend((number > 0).then_some(constraint.modules.len()));
            constraint.modules.extend(set.as_ref());
        }
        constraint
    }

    /// A required length of some nets.
    pub fn on_nets(kind: ConstraintKind, nets: impl IntoIterator<Item = NetId>) -> Self {
        Self { nets: nets.into_iter().collect(), ..Self::required(kind, []) }
    }

    /// Its modules, set by set. Most kinds have one set.
    pub fn sets(&self) -> impl Iterator<Item = &[ModuleId]> + Clone {
        let starts = [0].into_iter().chain(self.set_starts.iter().copied());
        let ends = self.set_starts.iter().copied().chain([self.modules.len()]);
        starts.zip(ends).map(|(start, end)| self.modules.get(start..end).unwrap_or_default())
    }

    /// A constraint that a run gives up if it would cost more than `weight` percent of the wirelength.
    pub fn preferred(kind: ConstraintKind, modules: impl IntoIterator<Item = ModuleId>, weight: f64) -> Self {
        Self { weight: Some(weight), ..Self::required(kind, modules) }
    }

    /// The constraint with a name.
    #[must_use]
    pub fn named(self, name: impl Into<String>) -> Self {
        Self { name: name.into(), ..self }
    }

    /// The constraint on the modules that have a new number. A pair goes as a whole, and so do the modules
    /// that correspond in copies.
    pub(crate) fn renumbered(&self, number: impl Fn(ModuleId) -> Option<ModuleId>) -> Self {
        let stays = |set: &[ModuleId], at: usize| match self.kind.listing() {
            Listing::Pairs => number(set[at ^ 1]).is_some(),
            Listing::EqualSets => self.sets().all(|other| number(other[at]).is_some()),
            _ => true,
        };
        let kept = |set: &[ModuleId]| -> Vec<ModuleId> {
            (0..set.len()).filter(|&at| stays(set, at)).filter_map(|at| number(set[at])).collect()
        };
        let sets = Self::on_sets(self.kind, self.sets().map(kept));
        Self { name: self.name.clone(), nets: self.nets.clone(), weight: self.weight, ..sets }
    }
}

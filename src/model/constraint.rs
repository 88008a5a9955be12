//! Constraints on where modules lie in relation to the outline and to one another.

use std::fmt;
use std::str::FromStr;

use super::module::ModuleId;
use crate::base::error::{Error, Result, fail};

bitflags::bitflags! {
    /// A set of the outline's edges. Two that meet are a corner.
    #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
    pub struct Edges: u32 {
        /// The edge of least x.
        const LEFT = 1;
        /// The edge of least y.
        const BOTTOM = 2;
        /// The edge of greatest x.
        const RIGHT = 4;
        /// The edge of greatest y.
        const TOP = 8;
    }
}

/// A line of a module as it is placed, without its halo.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Line {
    /// Its least x.
    Left,
    /// Its least y.
    Bottom,
    /// Its greatest x.
    Right,
    /// Its greatest y.
    Top,
    /// The x of its centre.
    CenterX,
    /// The y of its centre.
    CenterY,
}

impl Line {
    pub(crate) const ALL: [Self; 6] =
        [Self::Left, Self::Bottom, Self::Right, Self::Top, Self::CenterX, Self::CenterY];

    pub(crate) fn name(self) -> &'static str {
        ["left", "bottom", "right", "top", "center_x", "center_y"][self as usize]
    }

    /// 0 if the line is an x, and 1 if it is a y.
    pub(crate) fn axis(self) -> usize {
        self as usize % 2
    }

    /// Where it is from the low edge, in sizes.
    pub(crate) fn fraction(self) -> f64 {
        [0.0, 1.0, 0.5][self as usize / 2]
    }
}

impl Edges {
    pub(crate) fn lines(self) -> impl Iterator<Item = Line> + Clone {
        Line::ALL.into_iter().filter(move |&line| self.bits() >> line as u32 & 1 == 1)
    }
}

/// The direction of an axis of symmetry.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Axis {
    /// One of each pair is left of it, and the other right.
    Vertical,
    /// One of each pair is below it, and the other above.
    Horizontal,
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
}

const KINDS: &str = "the kinds are edge with some of left, bottom, right and top; abut; same_shape; align \
    with left, bottom, right, top, center_x or center_y; mirror with vertical or horizontal; and array, \
    with or without a number of columns";

impl FromStr for ConstraintKind {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        let lower = text.to_ascii_lowercase();
        let line = |word: &str| Line::ALL.into_iter().find(|line| line.name() == word);
        let edge = |word: &&str| Edges::from_bits(1 << line(word)? as u32);
        let kind = match lower.split_whitespace().collect::<Vec<_>>()[..] {
            ["edge", ref words @ ..] if !words.is_empty() => {
                words.iter().map(edge).collect::<Option<Edges>>().map(Self::Edge)
            }
            ["abut"] => Some(Self::Abut),
            ["same_shape"] => Some(Self::SameShape),
            ["align", word] => line(word).map(Self::Align),
            ["mirror", "vertical"] => Some(Self::Mirror(Axis::Vertical)),
            ["mirror", "horizontal"] => Some(Self::Mirror(Axis::Horizontal)),
            ["array"] => Some(Self::Array { columns: 0 }),
            ["array", word] => word.parse().ok().filter(|&n| n > 0).map(|columns| Self::Array { columns }),
            _ => None,
        };
        let Some(kind) = kind else {
            fail!(InvalidArgument, "'{:.80}' is no kind of constraint: {KINDS}", text.trim())
        };
        Ok(kind)
    }
}

impl fmt::Display for ConstraintKind {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match *self {
            Self::Edge(edges) => {
                write!(f, "edge {}", edges.lines().map(Line::name).collect::<Vec<_>>().join(" "))
            }
            Self::Abut => f.write_str("abut"),
            Self::SameShape => f.write_str("same_shape"),
            Self::Align(line) => write!(f, "align {}", line.name()),
            Self::Mirror(Axis::Vertical) => f.write_str("mirror vertical"),
            Self::Mirror(Axis::Horizontal) => f.write_str("mirror horizontal"),
            Self::Array { columns: 0 } => f.write_str("array"),
            Self::Array { columns } => write!(f, "array {columns}"),
        }
    }
}

impl ConstraintKind {
    /// Whether its modules come two by two.
    pub(crate) fn is_paired(self) -> bool {
        match self {
            Self::Mirror(_) => true,
            Self::Edge(_) | Self::Abut | Self::SameShape | Self::Align(_) | Self::Array { .. } => false,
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
    /// `None` if it is required. A preferred one is worth this many percent of the wirelength, for each
    /// module or pair that would break it.
    pub weight: Option<f64>,
}

impl Constraint {
    /// A constraint that every legal floorplan keeps.
    pub fn required(kind: ConstraintKind, modules: impl IntoIterator<Item = ModuleId>) -> Self {
        Self { name: String::new(), kind, modules: modules.into_iter().collect(), weight: None }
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

    /// The constraint on the modules that have a new number. A pair goes as a whole.
    pub(crate) fn renumbered(&self, number: impl Fn(ModuleId) -> Option<ModuleId>) -> Self {
        let sets = self.modules.chunks(if self.kind.is_paired() { 2 } else { 1 });
        let kept = sets.filter_map(|set| set.iter().map(|&id| number(id)).collect::<Option<Vec<_>>>());
        Self { modules: kept.flatten().collect(), name: self.name.clone(), ..*self }
    }
}

//! The eight orientations of a rectangle, named as in DEF.

/// A rotation, or a rotation followed by a mirroring of x. The names and meanings are DEF's.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[repr(u8)]
pub enum Orientation {
    /// As drawn (R0).
    #[default]
    N = 0,
    /// A quarter turn anticlockwise (R90).
    W = 1,
    /// A half turn (R180).
    S = 2,
    /// A quarter turn clockwise (R270).
    E = 3,
    /// Left and right exchanged (MY).
    FN = 4,
    /// x and y exchanged (MXR90).
    FW = 5,
    /// Top and bottom exchanged (MX).
    FS = 6,
    /// x and y exchanged and both negated (MYR90).
    FE = 7,
}

impl Orientation {
    /// All eight, in the order of their numbers.
    pub const ALL: [Self; 8] = [Self::N, Self::W, Self::S, Self::E, Self::FN, Self::FW, Self::FS, Self::FE];

    /// The DEF name.
    pub fn name(self) -> &'static str {
        ["N", "W", "S", "E", "FN", "FW", "FS", "FE"][self as usize]
    }

    /// The orientation of a DEF name, in either case.
    pub fn from_name(name: &str) -> Option<Self> {
        Self::ALL.into_iter().find(|o| o.name().eq_ignore_ascii_case(name))
    }

    /// Whether width and height are exchanged.
    pub fn is_turned(self) -> bool {
        self as u8 & 1 == 1
    }

    /// Where an offset from the centre of the unrotated module ends up.
    pub fn apply<T: std::ops::Neg<Output = T>>(self, x: T, y: T) -> (T, T) {
        match self {
            Self::N => (x, y),
            Self::W => (-y, x),
            Self::S => (-x, -y),
            Self::E => (y, -x),
            Self::FN => (-x, y),
            Self::FW => (y, x),
            Self::FS => (x, -y),
            Self::FE => (-y, -x),
        }
    }

    /// The mirror image in which the coordinate along `axis` changes its sign.
    pub(crate) fn mirrored(self, axis: usize) -> Self {
        let (x, y) = self.apply(1, 2);
        let image = if axis == 0 { (-x, y) } else { (x, -y) };
        Self::ALL.into_iter().find(|other| other.apply(1, 2) == image).unwrap_or(self)
    }

    /// The one that undoes it.
    pub(crate) fn inverse(self) -> Self {
        match self {
            Self::W => Self::E,
            Self::E => Self::W,
            other => other,
        }
    }

    /// The mirror image along each axis for which `flips` says so.
    pub(crate) fn flipped(self, flips: [bool; 2]) -> Self {
        (0..2).filter(|&axis| flips[axis]).fold(self, Self::mirrored)
    }

    /// Placed width and height from unrotated ones, and the reverse.
    pub(crate) fn size<T>(self, width: T, height: T) -> (T, T) {
        if self.is_turned() { (height, width) } else { (width, height) }
    }
}

bitflags::bitflags! {
    /// A set of orientations. Bit `k` stands for the orientation numbered `k`.
    #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
    pub struct Orientations: u8 {
        /// [`Orientation::N`]
        const N = 1;
        /// [`Orientation::W`]
        const W = 2;
        /// [`Orientation::S`]
        const S = 4;
        /// [`Orientation::E`]
        const E = 8;
        /// [`Orientation::FN`]
        const FN = 16;
        /// [`Orientation::FW`]
        const FW = 32;
        /// [`Orientation::FS`]
        const FS = 64;
        /// [`Orientation::FE`]
        const FE = 128;
        /// The four that keep width and height: N, S, FN and FS.
        const MIRRORINGS = 1 | 4 | 16 | 64;
    }
}

impl From<Orientation> for Orientations {
    fn from(orientation: Orientation) -> Self {
        Self::from_bits_retain(1 << orientation as u8)
    }
}

impl Orientations {
    /// What LEF's and Bookshelf's symmetries X, Y and R90 allow when they are combined.
    pub(crate) fn of_symmetries([x, y, r90]: [bool; 3]) -> Self {
        match (x, y, r90) {
            (false, false, false) => Self::N,
            (true, false, false) => Self::N | Self::FS,
            (false, true, false) => Self::N | Self::FN,
            (true, true, false) => Self::MIRRORINGS,
            (false, false, true) => Self::N | Self::W | Self::S | Self::E,
            (_, _, true) => Self::all(),
        }
    }

    /// Whether the set holds `orientation`.
    pub fn allows(self, orientation: Orientation) -> bool {
        self.contains(orientation.into())
    }

    /// The members, in the order of their numbers.
    pub fn members(self) -> impl Iterator<Item = Orientation> {
        Orientation::ALL.into_iter().filter(move |&o| self.allows(o))
    }
}

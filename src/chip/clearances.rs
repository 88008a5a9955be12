//! What macros keep to beyond legality, where there is room.

use crate::model::Chip;

#[derive(Clone, Copy, PartialEq)]
pub(super) struct Clearances {
    /// Halos are widened, so that every macro has room to shift onto the tracks.
    pub track_room: bool,
    /// An edge with connected pins has room for their wires.
    pub pin_room: bool,
    /// Macros keep off soft blockages, and on the rows.
    pub avoids: bool,
    /// The share of the clearance in front of ports that is kept.
    pub ports: f64,
    /// A channel has no rows, or is wide enough for a strap.
    pub straps: bool,
    /// To that end every channel is wide, even one that could do without rows.
    pub all_wide: bool,
}

impl Clearances {
    pub const ALL: Self =
        Self { track_room: true, pin_room: true, avoids: true, ports: 1.0, straps: true, all_wide: false };

    /// From the best to the least that will do.
    pub fn ladder() -> impl Iterator<Item = Self> {
        let tight = Self { track_room: false, pin_room: false, ..Self::ALL };
        let rungs = [
            Self::ALL,
            Self { track_room: false, ..Self::ALL },
            tight,
            Self { ports: 0.0, ..tight },
            Self { avoids: false, ..tight },
            Self { avoids: false, ports: 0.0, ..tight },
        ];
        let with_straps = rungs.into_iter().filter(|rung| rung.avoids);
        with_straps.chain(rungs.map(|rung| Self { straps: false, ..rung }))
    }

    /// What both keep.
    pub fn and(self, other: Self) -> Self {
        Self {
            track_room: self.track_room && other.track_room,
            pin_room: self.pin_room && other.pin_room,
            avoids: self.avoids && other.avoids,
            ports: self.ports.min(other.ports),
            straps: self.straps && other.straps,
            all_wide: self.all_wide || other.all_wide,
        }
    }

    /// The lesser is the better.
    pub fn rank(&self) -> [bool; 4] {
        [!self.avoids, !self.straps, self.all_wide, self.ports < 1.0]
    }

    pub fn warnings(&self, chip: &Chip) -> Vec<String> {
        let percent = (100.0 * self.ports).floor();
        let warnings = [
            (self.ports == 0.0, "there is no room to keep the macros clear of the ports".into()),
            (
                self.ports > 0.0 && self.ports < 1.0,
                format!("there is room for only {percent}% of the clearance in front of the ports"),
            ),
            (
                !self.avoids && !chip.avoided.is_empty(),
                "there is no room to keep the macros on the rows and off the soft blockages".into(),
            ),
            (
                self.all_wide,
                "some channels had no room for a strap, so all were widened, which lengthens the wires: \
                 try a larger core, or strap_channel 0 if the power grid needs no such rule"
                    .into(),
            ),
            (
                !self.straps,
                "there is no room to make every channel with rows wide enough for a strap, so the power \
                 grid may fail: try a halo within the option row_cut, or a larger core"
                    .into(),
            ),
        ];
        warnings.into_iter().filter_map(|(applies, warning)| applies.then_some(warning)).collect()
    }
}

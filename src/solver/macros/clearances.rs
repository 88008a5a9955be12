//! What macros keep to beyond legality, where there is room.

use crate::model::Chip;

#[derive(Clone, Copy, PartialEq)]
pub(crate) struct Clearances {
    /// Halos are widened, so that every macro has room to shift onto the tracks.
    pub track_room: bool,
    /// Without that, they take whole steps of the grids that options impose.
    pub whole_steps: bool,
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

pub(super) struct Rung {
    pub clearances: Clearances,
    pub persists: bool,
}

impl Clearances {
    pub const ALL: Self = Self {
        track_room: true,
        whole_steps: true,
        pin_room: true,
        avoids: true,
        ports: 1.0,
        straps: true,
        all_wide: false,
    };

    /// From the best to the least that will do.
    pub(super) fn ladder() -> impl Iterator<Item = Rung> {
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
        let bare = Self { straps: false, whole_steps: false, ..rungs[rungs.len() - 1] };
        let all = with_straps.chain(rungs.map(|rung| Self { straps: false, ..rung })).chain([bare]);
        // Only the last rung with straps and the last of all are worth a long search.
        all.map(|clearances| Rung {
            clearances,
            persists: clearances.ports == 0.0 && clearances.straps == clearances.avoids,
        })
    }

    /// What both keep.
    pub fn and(self, other: Self) -> Self {
        Self {
            track_room: self.track_room && other.track_room,
            whole_steps: self.whole_steps && other.whole_steps,
            pin_room: self.pin_room && other.pin_room,
            avoids: self.avoids && other.avoids,
            ports: self.ports.min(other.ports),
            straps: self.straps && other.straps,
            all_wide: self.all_wide || other.all_wide,
        }
    }

    /// What is given up, as a number that is the greater the more that matters.
    pub fn concessions(&self) -> u8 {
        let given_up = [!self.avoids, !self.straps, self.all_wide, self.ports < 1.0];
        given_up.into_iter().fold(0, |number, is_given_up| 2 * number + u8::from(is_given_up))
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

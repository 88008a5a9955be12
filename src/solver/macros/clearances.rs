//! What macros keep to beyond legality, where there is room.

use crate::model::Chip;

#[derive(Clone, Copy, PartialEq)]
pub(crate) struct Clearances {
    /// Halos are widened, so that every macro has room to shift onto the tracks.
    pub track_room: bool,
    /// Without that, they take whole steps of the grids that options impose.
    pub whole_steps: bool,
    /// A side with connected pins has room for their wires to turn, and this share of what they need to run
    /// side by side.
    pub pin_room: bool,
    pub wire_room: f64,
    /// The metal of two macros is as far apart as its layers ask.
    pub spacing: bool,
    /// Macros keep off the wires and routing blockages that they clash with, and leave regions their rows.
    pub shuns: bool,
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

impl Default for Clearances {
    fn default() -> Self {
        Self::ALL
    }
}

impl Clearances {
    pub const ALL: Self = Self {
        track_room: true,
        whole_steps: true,
        pin_room: true,
        wire_room: 1.0,
        spacing: true,
        shuns: true,
        avoids: true,
        ports: 1.0,
        straps: true,
        all_wide: false,
    };

    /// What every legal placement keeps.
    pub const NONE: Self = Self {
        track_room: false,
        whole_steps: false,
        pin_room: false,
        wire_room: 0.0,
        spacing: false,
        shuns: false,
        avoids: false,
        ports: 0.0,
        straps: false,
        all_wide: false,
    };

    /// From the best to the least that will do. Few rungs are worth a long search.
    pub(super) fn ladder() -> impl Iterator<Item = Rung> {
        let brief = |clearances| Rung { clearances, persists: false };
        let long = |clearances| Rung { clearances, persists: true };
        let rungs = move |top: Self| {
            let snug = Self { track_room: false, ..top };
            let tight = Self { pin_room: false, wire_room: 0.0, ..snug };
            let rooms = [top, snug, Self { wire_room: 0.5, ..snug }, Self { wire_room: 0.0, ..snug }, tight];
            let closed = Self { ports: 0.0, ..tight };
            let least = Self { straps: false, avoids: false, ..closed };
            let without_straps = rooms.into_iter().chain([closed]).map(|rung| Self { straps: false, ..rung });
            (rooms.into_iter().map(brief).chain([long(closed)]))
                .chain(without_straps.chain([Self { ports: 1.0, ..least }]).map(brief))
                .chain([least, Self { whole_steps: false, ..least }].map(long))
        };
        rungs(Self::ALL).chain(rungs(Self { shuns: false, ..Self::ALL })).chain([long(Self::NONE)])
    }

    /// With the warnings of both.
    pub fn and(self, other: Self) -> Self {
        Self {
            avoids: self.avoids && other.avoids,
            ports: self.ports.min(other.ports),
            straps: self.straps && other.straps,
            all_wide: self.all_wide || other.all_wide,
            ..self
        }
    }

    /// What is given up, as a number that is the greater the more that matters.
    pub fn concessions(&self) -> u8 {
        let Self { spacing, shuns, avoids, straps, all_wide, ports, wire_room, .. } = *self;
        let given_up = [!spacing, !shuns, !avoids, !straps, all_wide, ports < 1.0, wire_room < 1.0];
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

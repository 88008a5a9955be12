//! Fills each room with modules that keep its constraint. `scale` is the share of each side that they take.

use pef::{Axis, ConstraintKind, Line, Polygon, Shape};

use super::grid::Cells;
use super::mix::Kind;
use super::planter::{Planter, Style};
use super::rooms::{Group, Room, Tenant, divide};

fn scaled(length: i64, scale: f64) -> i64 {
    ((length as f64 * scale) as i64).max(1)
}

impl Planter<'_> {
    /// Fills at most the share `fill` of all rooms. What one room leaves unused, the next may take.
    pub fn furnish(&mut self, rooms: &[Room], fill: f64) {
        let mut allowed = 0.0;
        for &Room { tenant, cells } in rooms {
            allowed += fill * cells.area();
            let scale = ((allowed - self.taken) / cells.area()).min(1.0).sqrt();
            match tenant {
                Tenant::Module => {
                    let footprint = self.shrunk(cells, scale);
                    let style = self.style(footprint.size);
                    self.plant(footprint, style);
                }
                Tenant::Notched => self.notched(cells, scale),
                Tenant::Blockage => {
                    let blockage = self.shrunk(cells, scale);
                    self.taken += blockage.area();
                    self.blockages.push(self.floor.rect(blockage));
                }
                Tenant::Group(group) => match group.kind {
                    Kind::Abut => self.abutting(cells, scale, group),
                    Kind::SameShape => self.equal(cells, scale, group),
                    Kind::Align => self.aligned(cells, scale, group),
                    Kind::Mirror => self.mirrored(cells, scale, group),
                    Kind::Array | Kind::OrderedArray => self.array(cells, scale, group),
                    Kind::Group => self.grouped(cells, scale, group),
                    Kind::Copies => self.copies(cells, scale, group),
                    kind => unreachable!("{kind:?} has no room"),
                },
            }
        }
    }

    /// A box of `size` in a corner of `room`, and at the outline's edge if the room is.
    fn in_corner(&mut self, room: Cells, size: [i64; 2]) -> Cells {
        let low = [0, 1].map(|axis| {
            let is_at_far_edge = room.high(axis) == self.floor.outline.high(axis);
            let is_low = room.low[axis] == 0 || (!is_at_far_edge && self.dice.chance(0.7));
            if is_low { room.low[axis] } else { room.high(axis) - size[axis] }
        });
        Cells { low, size }
    }

    pub fn shrunk(&mut self, room: Cells, scale: f64) -> Cells {
        self.in_corner(room, room.size.map(|side| scaled(side, scale)))
    }

    /// A style for a module whose far sides must be exact. Only sites make up for a short body.
    fn touching_style(&mut self, size: [i64; 2]) -> Style {
        let style = self.style(size);
        Style { is_short: style.is_short && !self.mix.grid.is_chip(), ..style }
    }

    pub fn tiles(&mut self, room: Cells, count: usize) -> Vec<Cells> {
        let rooms = divide(&self.floor, room, &mut vec![Tenant::Module; count], &mut self.dice);
        rooms.iter().map(|room| room.cells).collect()
    }

    /// Equal slots along the longer side of `room`.
    fn slots(&self, room: Cells, group: Group) -> Vec<Cells> {
        let along = self.floor.longer_axis(room);
        let count = (group.members + group.spacers) as i64;
        let length = room.size[along] / count;
        (0..count).map(|slot| room.slice(along, slot * length, length)).collect()
    }

    fn bind_some(&mut self, kind: ConstraintKind, mut planted: Vec<usize>, count: usize) {
        self.dice.shuffle(&mut planted);
        self.bind(kind, &planted[..count]);
    }

    fn abutting(&mut self, room: Cells, scale: f64, group: Group) {
        let whole = self.shrunk(room, scale);
        let mut members = Vec::new();
        for tile in self.tiles(whole, group.members) {
            let style = self.touching_style(tile.size);
            members.push(self.plant(tile, style));
        }
        self.bind_some(ConstraintKind::Abut, members, group.members);
    }

    /// The notch is at the top right, where a turned module has it too.
    fn notched(&mut self, room: Cells, scale: f64) {
        let whole = self.shrunk(room, scale);
        let size = whole.size.map(|side| scaled(side, self.dice.between(0.3, 0.6)));
        let style = Style { is_soft: false, is_short: false, ..self.style(size) };
        let around = self.plant(whole, style);
        let notch = Cells { low: [0, 1].map(|axis| whole.high(axis) - size[axis]), size };
        let module = &mut self.blocks[around].module;
        let Shape::Hard { width, height } = module.shape else { unreachable!("its style is hard") };
        let mut cut = [0, 1].map(|axis| self.floor.length(axis, size[axis]));
        cut.rotate_left(usize::from(module.placement.unwrap().orientation.is_turned()));
        let [x, y] = [width - cut[0], height - cut[1]];
        let corners = [(0.0, 0.0), (width, 0.0), (width, y), (x, y), (x, height), (0.0, height)];
        module.polygon = Some(Polygon::new(&corners).unwrap());
        self.taken -= notch.area();
        let style = self.style(size);
        self.plant(notch, style);
    }

    fn grouped(&mut self, room: Cells, scale: f64, group: Group) {
        let mut members = Vec::new();
        for tile in self.tiles(room, group.members) {
            let footprint = self.shrunk(tile, scale);
            let style = self.style(footprint.size);
            members.push(self.plant(footprint, style));
        }
        self.bind_some(ConstraintKind::Group, members, group.members);
    }

    fn equal(&mut self, room: Cells, scale: f64, group: Group) {
        let slots = self.slots(room, group);
        let footprints: Vec<Cells> = slots.into_iter().map(|slot| self.shrunk(slot, scale)).collect();
        let style = self.style(footprints[0].size);
        let planted = footprints.into_iter().map(|footprint| self.plant(footprint, style)).collect();
        self.bind_some(ConstraintKind::SameShape, planted, group.members);
    }

    fn aligned(&mut self, room: Cells, scale: f64, group: Group) {
        let across = 1 - self.floor.longer_axis(room);
        let lines = [[Line::Left, Line::CenterX, Line::Right], [Line::Bottom, Line::CenterY, Line::Top]];
        // How many halves of the room that a module leaves lie before it.
        let halves = self.dice.below(3);
        let mut footprints = Vec::new();
        for slot in self.slots(room, group) {
            let shrunk = self.shrunk(slot, scale);
            let depth = scaled(shrunk.size[across], self.dice.between(0.8, 1.0));
            // An even rest lets a centred module stand on whole cells.
            let half_rest = (room.size[across] - depth + 1) / 2;
            let offset = room.low[across] + half_rest * halves as i64 - shrunk.low[across];
            footprints.push(shrunk.slice(across, offset, room.size[across] - 2 * half_rest));
        }
        // Unlike halos would put the bodies out of line.
        let style = self.style(footprints[0].size);
        let planted = footprints.into_iter().map(|footprint| self.plant(footprint, style)).collect();
        self.bind_some(ConstraintKind::Align(lines[across][halves]), planted, group.members);
    }

    /// An odd number of members puts one on the axis.
    fn mirrored(&mut self, room: Cells, scale: f64, group: Group) {
        let across = self.floor.longer_axis(room);
        let half = room.slice(across, 0, room.size[across] / 2);
        let axis = half.high(across);
        let mut tiles = self.tiles(half, (group.members + group.spacers).div_ceil(2));
        let mut members = Vec::new();
        if group.members % 2 == 1 {
            let tile = tiles.pop().expect("the last tile is at the axis");
            let reach = scaled(tile.size[across], scale);
            let shrunk = self.shrunk(tile, scale);
            let footprint = shrunk.slice(across, axis - reach - shrunk.low[across], 2 * reach);
            let style = self.style(footprint.size);
            let middle = self.plant(footprint, Style { after: style.before, is_short: false, ..style });
            members.extend([middle, middle]);
        }
        let mut pairs = Vec::new();
        for tile in tiles {
            let footprint = self.shrunk(tile, scale);
            let style = Style { is_short: false, ..self.style(footprint.size) };
            let mut image = footprint;
            image.low[across] = 2 * axis - footprint.high(across);
            let mut image_style = style;
            image_style.before[across] = style.after[across];
            image_style.after[across] = style.before[across];
            pairs.push([self.plant(footprint, style), self.plant(image, image_style)]);
        }
        self.dice.shuffle(&mut pairs);
        members.extend(pairs[..group.members / 2].as_flattened());
        self.bind(ConstraintKind::Mirror([Axis::Vertical, Axis::Horizontal][across]), &members);
    }

    fn array(&mut self, room: Cells, scale: f64, group: Group) {
        let Group { members: count, .. } = group;
        let shape = self.floor.rect(room);
        let squarest = (count as f64 * shape.width / shape.height).sqrt();
        let columns = ((squarest * self.dice.between(0.8, 1.3)).round() as usize).clamp(1, count);
        let places = [columns, count.div_ceil(columns)].map(|places| places as i64);
        let pitch = [0, 1].map(|axis| scaled(room.size[axis] / places[axis], scale));
        let whole = self.in_corner(room, [0, 1].map(|axis| pitch[axis] * places[axis]));
        let style = self.touching_style(pitch);
        let mut members = Vec::new();
        for place in 0..count as i64 {
            let column = whole.slice(0, place % places[0] * pitch[0], pitch[0]);
            members.push(self.plant(column.slice(1, place / places[0] * pitch[1], pitch[1]), style));
        }
        let columns = self.dice.pick(&[0, columns as u32]);
        match group.kind {
            Kind::OrderedArray => self.bind(ConstraintKind::OrderedArray { columns }, &members),
            _ => self.bind_some(ConstraintKind::Array { columns }, members, count),
        }
    }
}

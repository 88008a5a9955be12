//! Designs whose constraints hold in a planted floorplan, and a check of constraints that shares nothing with
//! pef's.

use pef::{Axis, Constraint, ConstraintKind, Edges, Floorplan, Halo, Line, Module, ModuleId};
use pef::{Orientation, Orientations, Pin, Rect};

use crate::feasible::{Dice, cut};

struct Planter {
    plan: Floorplan,
    dice: Dice,
    /// The chances that a module is soft, fixed, turnable and fenced, and that a hard one has a halo.
    chances: [f64; 5],
    /// All lengths are multiples of this power of two, so that the planted floorplan is exact in doubles.
    grain: f64,
    /// Where each module is planted, with its halo.
    rooms: Vec<Rect>,
}

impl Planter {
    /// Modules of one kind that fill `rooms`, which have one size.
    fn plant(&mut self, rooms: &[Rect]) -> Vec<ModuleId> {
        let [soft, fixed, turnable, fence, halo] = self.chances;
        let (is_soft, is_turnable, has_halo) =
            (self.dice.chance(soft), self.dice.chance(turnable), self.dice.chance(halo));
        let (Rect { width, height, .. }, side) = (rooms[0], self.plan.outline().width);
        let margin = if has_halo && !is_soft { self.whole(0.1 * width.min(height)) } else { 0.0 };
        let mut plant = |&room: &Rect| {
            let (is_fixed, aspect) = (self.dice.chance(fixed), width / height);
            let mut module = match is_soft && !is_fixed {
                true => Module::soft(
                    "",
                    width * height,
                    aspect / self.dice.between(1.1, 3.0),
                    aspect * self.dice.between(1.1, 3.0),
                ),
                false => Module::hard("", width - 2.0 * margin, height - 2.0 * margin),
            };
            module = module.at(room.x + margin, room.y + margin, Orientation::N);
            module.placement.as_mut().unwrap().rect =
                Rect::new(room.x + margin, room.y + margin, width - 2.0 * margin, height - 2.0 * margin);
            (module.fixed, module.halo) =
                (is_fixed, Halo { left: margin, bottom: margin, right: margin, top: margin });
            module.orientations = if is_turnable { Orientations::all() } else { Orientations::N };
            let play = side * self.dice.between(0.1, 0.3);
            module.fence = self
                .dice
                .chance(fence)
                .then(|| Rect::new(room.x - play, room.y - play, width + 2.0 * play, height + 2.0 * play));
            self.rooms.push(room);
            self.plan.add_module(module).unwrap()
        };
        rooms.iter().map(&mut plant).collect()
    }

    fn whole(&self, length: f64) -> f64 {
        (length / self.grain).floor() * self.grain
    }

    fn require(&mut self, kind: ConstraintKind, modules: &[ModuleId]) {
        self.plan.add_constraint(Constraint::required(kind, modules.iter().copied())).unwrap();
    }

    fn grid(&self, room: Rect, [columns, rows]: [usize; 2]) -> Vec<Rect> {
        let (width, height) =
            (self.whole(room.width / columns as f64), self.whole(room.height / rows as f64));
        let slot = |at: usize| {
            Rect::new(
                room.x + (at % columns) as f64 * width,
                room.y + (at / columns) as f64 * height,
                width,
                height,
            )
        };
        (0..columns * rows).map(slot).collect()
    }

    /// Unlike modules side by side along the longer side of `room`, flush with its lower or left side.
    fn shelf(&mut self, room: Rect, count: usize) -> (Vec<ModuleId>, Line) {
        let is_wide = room.width > room.height;
        let slots = self.grid(room, if is_wide { [count, 1] } else { [1, count] });
        let mut plant = |slot: Rect| {
            let share = self.dice.between(0.9, 1.0);
            let room = if is_wide {
                Rect { height: self.whole(share * slot.height), ..slot }
            } else {
                Rect { width: self.whole(share * slot.width), ..slot }
            };
            self.plant(&[room])[0]
        };
        (slots.into_iter().map(&mut plant).collect(), if is_wide { Line::Bottom } else { Line::Left })
    }

    fn furnish(&mut self, room: Rect, kind: usize) {
        let count = 2 + self.dice.below(2);
        match kind {
            0 => {
                let (modules, _) = self.shelf(room, count);
                self.require(ConstraintKind::Abut, &modules);
            }
            1 => {
                let modules = self
                    .plant(&self.grid(room, if room.width > room.height { [count, 1] } else { [1, count] }));
                self.require(ConstraintKind::SameShape, &modules);
            }
            2 => {
                // Unlike halos would put the bodies out of line.
                let halo = std::mem::take(&mut self.chances[4]);
                let (modules, line) = self.shelf(room, count);
                self.chances[4] = halo;
                self.require(ConstraintKind::Align(line), &modules);
            }
            3 => {
                let (modules, axis) = (
                    self.plant(&self.grid(room, [2, 2])),
                    self.dice.pick(&[Axis::Vertical, Axis::Horizontal]),
                );
                let order = if axis == Axis::Vertical { [0, 1, 2, 3] } else { [0, 2, 1, 3] };
                self.require(ConstraintKind::Mirror(axis), &order.map(|at| modules[at]));
            }
            4 => {
                let (modules, columns) =
                    (self.plant(&self.grid(room, [count, 2])), self.dice.pick(&[0, count as u32]));
                self.require(ConstraintKind::Array { columns }, &modules);
            }
            5 => {
                let modules = self.plant(&self.grid(room, [1, 2]));
                let line = self.dice.pick(&[Line::Right, Line::CenterX]);
                self.require(ConstraintKind::Align(line), &modules);
            }
            _ => _ = self.plant(&[room]),
        }
    }
}

/// About `rooms` rooms, of which six or more hold a group with a constraint. `whitespace` is the least that
/// the outline has, as a share of the modules' area. The modules are where they were planted.
pub fn design(rooms: usize, whitespace: f64, seed: u64) -> Floorplan {
    let mut dice = Dice::new(seed);
    let (is_whole, stretch) = (dice.chance(0.3), dice.between(0.7, 1.4));
    let size = if is_whole { 2000.0 } else { 10f64.powf(dice.between(-1.0, 5.0)) };
    let grain = if is_whole { 1.0 } else { 2f64.powi(size.log2() as i32 - 46) };
    let whole = |length: f64| (length / grain).floor() * grain;
    let [x, y] = [(); 2].map(|()| whole(size * dice.pick(&[0.0, 1.0]) * dice.between(-1.0, 1.0)));
    let outline = Rect::new(x, y, whole(size * stretch), whole(size / stretch));
    let chances = [&[0.0, 0.3, 0.7, 1.0][..], &[0.0, 0.0, 0.05], &[0.0, 0.5], &[0.0, 0.0, 0.05], &[0.0, 0.3]]
        .map(|all| dice.pick(all));
    let (pieces, scale, kinds) =
        (cut(outline, rooms, 8, &mut dice), (1.0 + whitespace).sqrt().recip(), dice.pick(&[8, 16, 32]));
    let mut planter =
        Planter { plan: Floorplan::new(outline).unwrap(), dice, chances, grain, rooms: Vec::new() };
    let near = |a: f64, b: f64| (a - b).abs() < 1e-12 * size;
    for (index, piece) in pieces.into_iter().enumerate() {
        let (width, height) = (whole(scale * piece.width), whole(scale * piece.height));
        // A room at the right or top edge keeps to it.
        let x = if near(piece.right(), outline.right()) { outline.right() - width } else { -whole(-piece.x) };
        let y = if near(piece.top(), outline.top()) { outline.top() - height } else { -whole(-piece.y) };
        let kind = if index < 6 { index } else { planter.dice.below(kinds) };
        planter.furnish(Rect::new(x, y, width, height), kind);
    }
    let mut has_edge = false;
    for (room, id) in planter.rooms.clone().into_iter().zip((0..).map(ModuleId)) {
        let ends = [
            (room.x, outline.x),
            (room.y, outline.y),
            (room.right(), outline.right()),
            (room.top(), outline.top()),
        ];
        let edges: Edges = Edges::all()
            .iter()
            .zip(ends)
            .filter(|(_, (own, edge))| near(*own, *edge))
            .map(|(edge, _)| edge)
            .collect();
        if !edges.is_empty() && (!has_edge || planter.dice.chance(0.25)) {
            planter.require(ConstraintKind::Edge(edges), &[id]);
            has_edge = true;
        }
    }
    let Planter { mut plan, mut dice, rooms, .. } = planter;
    // The nets give the solution no help.
    for _ in 0..rooms.len() * dice.pick(&[0, 1, 3, 3]) {
        let pins: Vec<Pin> = (0..dice.pick(&[2, 2, 3]))
            .map(|_| Pin::at_center(ModuleId(dice.below(rooms.len()) as u32)))
            .collect();
        plan.add_net("", 1.0, &pins).unwrap();
    }
    if is_whole && dice.chance(0.5) {
        plan.set_option("site", "1x1").unwrap();
    }
    plan
}

/// The design of a seed: 6 to 60 rooms, and half of them with the least whitespace.
pub fn sampled(seed: u64) -> Floorplan {
    let mut dice = Dice::new(!seed);
    let rooms = (6.0 * 10f64.powf(dice.between(0.0, 1.0))).round() as usize;
    design(rooms, if dice.chance(0.5) { 0.1 } else { dice.between(0.1, 0.5) }, seed)
}

fn line_of(rect: &Rect, line: Line) -> f64 {
    match line {
        Line::Left => rect.x,
        Line::Bottom => rect.y,
        Line::Right => rect.x + rect.width,
        Line::Top => rect.y + rect.height,
        Line::CenterX => rect.x + rect.width / 2.0,
        _ => rect.y + rect.height / 2.0,
    }
}

/// Whether the rectangles form one piece. Only those with a halo may miss each other by rounding.
fn is_one_piece(rects: &[Rect], gap: f64) -> bool {
    let joins = |a: &Rect, b: &Rect| {
        let across = (a.x + a.width).min(b.x + b.width) - a.x.max(b.x);
        let upward = (a.y + a.height).min(b.y + b.height) - a.y.max(b.y);
        across.min(upward) >= -gap && across.max(upward) > gap
    };
    let mut reached = vec![0];
    while let Some(next) = (0..rects.len())
        .find(|at| !reached.contains(at) && reached.iter().any(|&old| joins(&rects[old], &rects[*at])))
    {
        reached.push(next);
    }
    reached.len() == rects.len()
}

/// Whether the placement keeps a constraint. Halos are the same on all sides.
pub fn keeps(plan: &Floorplan, constraint: &Constraint) -> bool {
    let (outline, modules) = (plan.outline(), constraint.modules.iter().map(|&id| plan.module(id).unwrap()));
    let (bodies, margins): (Vec<Rect>, Vec<f64>) =
        modules.map(|module| (module.placement.unwrap().rect, module.halo.left)).unzip();
    let grown = |(rect, by): (&Rect, &f64)| {
        Rect::new(rect.x - by, rect.y - by, rect.width + 2.0 * by, rect.height + 2.0 * by)
    };
    let rooms: Vec<Rect> = bodies.iter().zip(&margins).map(grown).collect();
    let rounding = 1e-9 * outline.width.max(outline.height);
    let near = |a: f64, b: f64| (a - b).abs() <= rounding;
    let alike = |a: &Rect, b: &Rect| near(a.width, b.width) && near(a.height, b.height);
    let on_grid = if plan.option("site") == Ok("auto") { 0.0 } else { 0.5 };
    match constraint.kind {
        ConstraintKind::Edge(edges) => {
            Edges::all().iter().zip([Line::Left, Line::Bottom, Line::Right, Line::Top]).all(|(edge, line)| {
                !edges.contains(edge)
                    || rooms.iter().all(|room| near(line_of(room, line), line_of(&outline, line)))
            })
        }
        ConstraintKind::Abut => {
            is_one_piece(&rooms, if margins.iter().all(|&by| by == 0.0) { 0.0 } else { 1e-3 * rounding })
        }
        ConstraintKind::SameShape => bodies.iter().all(|body| alike(body, &bodies[0])),
        ConstraintKind::Align(line) => bodies
            .iter()
            .all(|body| (line_of(body, line) - line_of(&bodies[0], line)).abs() <= rounding + on_grid),
        ConstraintKind::Mirror(axis) => {
            let [across, along] = if axis == Axis::Vertical {
                [Line::CenterX, Line::Bottom]
            } else {
                [Line::CenterY, Line::Left]
            };
            let middle = |pair: &[Rect]| (line_of(&pair[0], across) + line_of(&pair[1], across)) / 2.0;
            let is_level = |pair: &[Rect]| near(line_of(&pair[0], along), line_of(&pair[1], along));
            bodies.chunks(2).all(|pair| {
                alike(&pair[0], &pair[1]) && is_level(pair) && near(middle(pair), middle(&bodies))
            })
        }
        ConstraintKind::Array { columns } => {
            let corner =
                rooms.iter().fold([f64::MAX; 2], |least, room| [least[0].min(room.x), least[1].min(room.y)]);
            let places = rooms
                .iter()
                .map(|room| [(room.x - corner[0]) / room.width, (room.y - corner[1]) / room.height]);
            let is_on_place = places.clone().flatten().all(|place| (place - place.round()).abs() < 1e-6);
            let [across, upward] = places
                .fold([0.0; 2], |most, place| [0, 1].map(|k| f64::max(most[k], place[k].round() + 1.0)));
            let is_full = (across * (upward - 1.0)) < rooms.len() as f64
                && (columns == 0 || across == f64::from(columns));
            is_on_place && is_full && bodies.iter().all(|body| alike(body, &bodies[0]))
        }
        _ => unreachable!("there are six kinds"),
    }
}
